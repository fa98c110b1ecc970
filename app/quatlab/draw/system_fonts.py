"""The fonts that are installed on this machine, for characters that the bundled ones lack."""

import os
import shutil
import subprocess
import sys
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path

SUFFIXES = (".ttf", ".ttc", ".otf")
FOLDERS = (
    "/System/Library/Fonts",
    "/Library/Fonts",
    "~/Library/Fonts",
    "/usr/share/fonts",
    "~/.local/share/fonts",
)
# Plain sans-serif fonts of wide coverage, by the start of their files' names. They are tried first.
PREFERRED = (
    *("segoeui.", "msyh.", "yugothm.", "msjh.", "malgun.", "nirmala.", "leelawui.", "seguisym."),  # Windows
    *("hiragino sans gb", "pingfang", "applesdgothicneo", "arial unicode"),  # macOS
    *("notosanscjk-regular", "dejavusans."),
)


def candidates(character: str) -> Iterator[tuple[Path, int]]:
    """Font files that may have the character, likeliest first, each with the index of a face in it."""
    if sys.platform.startswith("linux") and shutil.which("fc-match"):
        yield from _ask_fontconfig(character)
    else:
        yield from ((path, 0) for path in _installed_files())


def _ask_fontconfig(character: str) -> Iterator[tuple[Path, int]]:
    pattern = f"sans-serif:charset={ord(character):x}:color=false:scalable=true"
    with suppress(OSError, ValueError, subprocess.TimeoutExpired):
        found = subprocess.run(
            ["fc-match", "-f", "%{index} %{file}", pattern], capture_output=True, timeout=5
        )
        index, file = os.fsdecode(found.stdout).split(" ", 1)
        yield Path(file), int(index)


@cache
def _installed_files() -> list[Path]:
    def rank(path: Path) -> int:
        name = path.name.lower()
        return next(
            (place for place, start in enumerate(PREFERRED) if name.startswith(start)), len(PREFERRED)
        )

    # macOS's LastResort has a labelled box for every character.
    files = {
        path for path in _listed_files() if path.suffix.lower() in SUFFIXES and path.stem != "LastResort"
    }
    return sorted(sorted(files), key=rank)


def _listed_files() -> Iterator[Path]:
    if sys.platform == "win32":
        import winreg

        folder = Path(os.environ.get("WINDIR", r"C:\Windows"), "Fonts")
        for root in (winreg.HKEY_LOCAL_MACHINE, winreg.HKEY_CURRENT_USER):
            with (
                suppress(OSError),
                winreg.OpenKey(root, r"Software\Microsoft\Windows NT\CurrentVersion\Fonts") as key,
            ):
                for number in range(winreg.QueryInfoKey(key)[1]):
                    yield folder / str(winreg.EnumValue(key, number)[1])  # A name, or a whole path.
    else:
        for name in FOLDERS:
            yield from Path(name).expanduser().rglob("*.*")
