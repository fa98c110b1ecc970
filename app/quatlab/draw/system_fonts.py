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
    *("notosanscjk-regular", "dejavusans."),  # Linux
)


def candidates(character: str) -> Iterator[tuple[Path, int]]:
    """Font files that may have the character, likeliest first, each with the index of a face in it."""
    if sys.platform.startswith("linux") and shutil.which("fc-match"):
        yield from _ask_fontconfig(character)
    else:
        for path in _installed_files():
            yield path, 0


def _ask_fontconfig(character: str) -> Iterator[tuple[Path, int]]:
    """Yield fontconfig's best match for the character, or nothing if it fails."""
    pattern = f"sans-serif:charset={ord(character):x}:color=false:scalable=true"
    command = ["fc-match", "-f", "%{index} %{file}", pattern]
    with suppress(OSError, ValueError, subprocess.TimeoutExpired):
        result = subprocess.run(command, capture_output=True, timeout=5)
        index, file = os.fsdecode(result.stdout).split(" ", 1)
        yield Path(file), int(index)


@cache
def _installed_files() -> list[Path]:
    """Every usable font file: the preferred ones first, and the rest by path."""
    # macOS's LastResort has a labelled box for every character.
    files = {
        path for path in _listed_files() if path.suffix.lower() in SUFFIXES and path.stem != "LastResort"
    }
    return sorted(files, key=lambda path: (_preference_rank(path), path))


def _preference_rank(path: Path) -> int:
    """The file's index in PREFERRED, or one past the end."""
    name = path.name.lower()
    for index, prefix in enumerate(PREFERRED):
        if name.startswith(prefix):
            return index
    return len(PREFERRED)


def _listed_files() -> Iterator[Path]:
    """The files in the Windows registry's lists of fonts, or elsewhere in the font folders."""
    if sys.platform == "win32":
        import winreg

        folder = Path(os.environ.get("WINDIR", r"C:\Windows"), "Fonts")
        for root in (winreg.HKEY_LOCAL_MACHINE, winreg.HKEY_CURRENT_USER):
            with (
                suppress(OSError),
                winreg.OpenKey(root, r"Software\Microsoft\Windows NT\CurrentVersion\Fonts") as key,
            ):
                _, value_count, _ = winreg.QueryInfoKey(key)
                for index in range(value_count):
                    _, file, _ = winreg.EnumValue(key, index)
                    yield folder / str(file)  # It is a name, or an absolute path.
    else:
        for name in FOLDERS:
            yield from Path(name).expanduser().rglob("*.*")
