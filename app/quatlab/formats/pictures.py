"""Picture files."""

from pathlib import Path

from PIL.Image import Image

from quatlab.formats.atomic import atomic_write


def save_png(picture: Image, path: Path) -> None:
    with atomic_write(path) as file:
        picture.save(file, "PNG")
