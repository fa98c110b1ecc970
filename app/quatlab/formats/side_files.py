"""Finding the files that a model names, such as its textures, however their paths were written."""

import re
from pathlib import Path

from quatlab.errors import InputError

MAX_MODEL_BYTES = 300 * 2**20  # Of a model or a file that it names. For glTF, of them all together.
MAX_NAME_LENGTH = 1000


def check_model_size(path: Path) -> None:
    if path.stat().st_size > MAX_MODEL_BYTES:
        raise InputError(f"It is larger than the limit of {MAX_MODEL_BYTES // 2**20} MB.")


def find_side_file(folder: Path, name: str) -> Path | None:
    """The file that a name means, in any letter case and with either kind of slash.

    A path from another machine, such as C:\\Users\\me\\maps\\wood.png, is tried as each of its endings under
    the model's folder. It is never opened as it stands, because on Windows that could reach a network.
    """
    parts = [part for part in re.split(r"[/\\]", name[:MAX_NAME_LENGTH].strip().strip('"')) if part]
    for start in range(len(parts)):
        if found := _follow(folder, parts[start:]):
            return found
    return None


def _follow(folder: Path, parts: list[str]) -> Path | None:
    path = folder
    try:
        for part in parts:
            if ":" in part or "\0" in part:
                return None
            if (path / part).exists():
                path = path / part
            else:
                path = next(entry for entry in sorted(path.iterdir()) if entry.name.lower() == part.lower())
        return path if path.is_file() else None
    except (OSError, StopIteration, ValueError):
        return None
