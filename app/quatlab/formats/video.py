"""GIF and MP4, written a frame at a time. A film that is not finished leaves no file."""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np
from numpy.typing import NDArray
from PIL import GifImagePlugin, Image

from quatlab.errors import MachineError
from quatlab.formats.atomic import atomic_write

Add = Callable[[Image.Image], None]
Pixels = NDArray[np.uint8]
FRAME_RATES = {".gif": 25, ".mp4": 30}  # A GIF counts in hundredths of a second, so it cannot do 30.
SEE_THROUGH, MAX_FLAT = 255, 4
MP4_FILTERS = (
    "pad=ceil(iw/2)*2:ceil(ih/2)*2",  # The usual pixel format needs even sides, so an odd one gains a pixel.
    "scale=out_color_matrix=bt709:out_range=tv:flags=accurate_rnd",  # ffmpeg's default is BT.601.
    "format=yuv420p",
    "setparams=colorspace=bt709:color_primaries=bt709:color_trc=bt709:range=tv",
)
# Old releases of ffmpeg take the file's tags from these options, and new ones from setparams.
MP4_TAGS = "-colorspace bt709 -color_primaries bt709 -color_trc bt709 -color_range tv"


def video_writer(path: Path, size: tuple[int, int]) -> AbstractContextManager[Add]:
    return _gif(path) if path.suffix.lower() == ".gif" else _mp4(path, size)


def _flat_colours(pixels: Pixels) -> list[Pixels]:
    """Those of large even areas, such as the sky."""
    colours, counts = np.unique(pixels[::8, ::8].reshape(-1, 3), axis=0, return_counts=True)
    return list(colours[np.argsort(-counts)[:MAX_FLAT]])


def _indexed(picture: Image.Image, exact: list[Pixels]) -> Image.Image:
    """Each frame has its own palette: a sky rounded afresh in each would show trails."""
    free = SEE_THROUGH - MAX_FLAT
    patch = picture.quantize(free, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE)
    palette = [*(patch.getpalette() or []), *[0] * 768][:768]
    for index, colour in enumerate(exact, free):
        palette[3 * index : 3 * index + 3] = colour.tolist()
        patch.paste(index, mask=Image.fromarray((np.asarray(picture) == colour).all(axis=2)))
    patch.putpalette(palette)
    return patch


class _GifWriter:
    """Each frame holds only the pixels that changed, and a still picture is one long frame."""

    def __init__(self, file: BinaryIO) -> None:
        self._file = file
        self._last: Pixels | None = None
        self._held: tuple[Image.Image, tuple[int, int]] | None = None
        self._frames = 0

    def add(self, picture: Image.Image) -> None:
        pixels = np.asarray(picture)
        if self._last is None:
            self._file.writelines(GifImagePlugin.getheader(Image.new("P", picture.size), info={"loop": 0})[0])
        changed = (
            np.ones(pixels.shape[:2], bool) if self._last is None else (pixels != self._last).any(axis=2)
        )
        if box := Image.fromarray(changed).getbbox():
            self.flush()
            patch = _indexed(picture.crop(box), _flat_colours(pixels))
            patch.paste(SEE_THROUGH, mask=Image.fromarray(~changed).crop(box))
            self._held = patch, box[:2]
        elif self._frames >= 600 * FRAME_RATES[".gif"]:  # A delay has sixteen bits.
            self.flush()
        self._last, self._frames = pixels, self._frames + 1

    def flush(self) -> None:
        if self._held:
            duration = self._frames * 1000 // FRAME_RATES[".gif"]
            options: dict[str, Any] = {
                "transparency": SEE_THROUGH,
                "disposal": 1,
                "include_color_table": True,
            }
            self._file.writelines(GifImagePlugin.getdata(*self._held, duration=duration, **options))
        self._frames = 0


@contextmanager
def _gif(path: Path) -> Iterator[Add]:
    with atomic_write(path) as file:
        writer = _GifWriter(file)
        yield writer.add
        writer.flush()
        file.write(b";")


@contextmanager
def _mp4(path: Path, size: tuple[int, int]) -> Iterator[Add]:
    try:
        import imageio_ffmpeg
    except ImportError:
        raise MachineError(
            "MP4 needs the video extra, imageio-ffmpeg: install quatlab with “.[video]”."
        ) from None
    try:
        imageio_ffmpeg.get_ffmpeg_exe()
    except RuntimeError:  # The self-contained build comes without it.
        raise MachineError("MP4 needs the program ffmpeg: install it, and put it on the PATH.") from None
    options = (
        f"-f mp4 -crf 18 -preset fast -vf {','.join(MP4_FILTERS)} {MP4_TAGS} -movflags +faststart".split()
    )
    with atomic_write(path) as file:
        encoder = imageio_ffmpeg.write_frames(
            file.name,
            size,
            fps=FRAME_RATES[".mp4"],
            quality=None,
            macro_block_size=1,
            ffmpeg_log_level="quiet",
            output_params=options,
        )
        try:
            encoder.send(None)
            yield lambda picture: encoder.send(picture.tobytes())
        except (OSError, RuntimeError):
            raise MachineError(f"ffmpeg could not write {path}: is the disk full?") from None
        finally:
            encoder.close()
        if b"moov" not in _start_of(Path(file.name)):  # It is written last, and then moved to the front.
            raise MachineError(f"ffmpeg did not finish {path}: is the disk full?")


def _start_of(path: Path) -> bytes:
    with path.open("rb") as file:
        return file.read(256)
