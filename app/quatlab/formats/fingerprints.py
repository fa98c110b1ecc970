"""Telling whether a file's contents have changed."""

from pathlib import Path


def fingerprint(path: Path, max_bytes: int) -> str:
    """A hash of a file's first bytes, or "" if it is missing or is no ordinary file that can be read."""
    import hashlib  # Most launches open no scene.

    try:
        if not path.is_file():
            return ""
        with path.open("rb") as file:
            return hashlib.sha256(file.read(max_bytes + 1)).hexdigest()
    except OSError:
        return ""
