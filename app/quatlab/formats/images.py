"""Writing image files."""

from pathlib import Path

from PIL.Image import Image

from quatlab.formats.atomic import atomic_write


def save_png(image: Image, path: Path) -> None:
    """Write an image as a PNG, whatever the path's suffix."""
    with atomic_write(path) as file:
        image.save(file, "PNG")
