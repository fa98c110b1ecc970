"""GIF and MP4, written a frame at a time. A video that is not finished leaves no file."""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from pathlib import Path
from typing import BinaryIO, NamedTuple

import numpy as np
from numpy.typing import NDArray
from PIL import GifImagePlugin, Image

from quatlab.errors import MachineError
from quatlab.formats.atomic import atomic_write

AddFrame = Callable[[Image.Image], None]
Pixels = NDArray[np.uint8]
FRAME_RATES = {".gif": 25, ".mp4": 30}  # A GIF counts in hundredths of a second, so it cannot do 30.
MAX_GIF_DELAY_SECONDS = 600  # A delay has sixteen bits.
PALETTE_BYTES = 256 * 3
TRANSPARENT_INDEX = 255
MAX_EXACT_COLOURS = 4
MP4_FILTERS = (
    "pad=ceil(iw/2)*2:ceil(ih/2)*2",  # The usual pixel format needs even sides, so an odd one gains a pixel.
    "scale=out_color_matrix=bt709:out_range=tv:flags=accurate_rnd",  # ffmpeg's default is BT.601.
    "format=yuv420p",
    "setparams=colorspace=bt709:color_primaries=bt709:color_trc=bt709:range=tv",
)
# Old releases of ffmpeg take the file's tags from these options, and new ones from setparams.
MP4_TAGS = "-colorspace bt709 -color_primaries bt709 -color_trc bt709 -color_range tv"


def video_writer(path: Path, size: tuple[int, int]) -> AbstractContextManager[AddFrame]:
    """Open a GIF or an MP4, as the suffix says. The context gives a function that adds one RGB frame."""
    if path.suffix.lower() == ".gif":
        return _open_gif(path)
    return _open_mp4(path, size)


def _commonest_colours(pixels: Pixels) -> list[Pixels]:
    """The colours of a frame's large flat areas, such as the sky."""
    colours, counts = np.unique(pixels[::8, ::8].reshape(-1, 3), axis=0, return_counts=True)
    return list(colours[np.argsort(-counts)[:MAX_EXACT_COLOURS]])


def _quantize(image: Image.Image, exact_colours: list[Pixels]) -> Image.Image:
    """Give an image its own palette, in which some colours are kept exactly.

    A sky that was rounded afresh for each frame's palette would show trails.
    """
    first_exact_index = TRANSPARENT_INDEX - MAX_EXACT_COLOURS
    indexed = image.quantize(first_exact_index, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE)
    palette = indexed.getpalette() or []
    palette += [0] * (PALETTE_BYTES - len(palette))
    for index, colour in enumerate(exact_colours, first_exact_index):
        palette[3 * index : 3 * index + 3] = colour.tolist()
        has_colour = (np.asarray(image) == colour).all(axis=2)
        indexed.paste(index, mask=Image.fromarray(has_colour))
    indexed.putpalette(palette)
    return indexed


class _Patch(NamedTuple):
    image: Image.Image
    offset: tuple[int, int]


class _GifWriter:
    """Writes each frame as a patch of the pixels that changed. Frames that change nothing extend the last."""

    def __init__(self, file: BinaryIO) -> None:
        self._file = file
        self._previous_pixels: Pixels | None = None
        self._pending_patch: _Patch | None = None  # Held back until it is known how long it lasts.
        self._pending_frames = 0

    def add(self, image: Image.Image) -> None:
        pixels = np.asarray(image)
        if self._previous_pixels is None:
            header, _ = GifImagePlugin.getheader(Image.new("P", image.size), info={"loop": 0})
            self._file.writelines(header)
            changed = np.ones(pixels.shape[:2], bool)
        else:
            changed = (pixels != self._previous_pixels).any(axis=2)
        if box := Image.fromarray(changed).getbbox():
            self.flush()
            patch = _quantize(image.crop(box), _commonest_colours(pixels))
            patch.paste(TRANSPARENT_INDEX, mask=Image.fromarray(~changed).crop(box))
            self._pending_patch = _Patch(patch, offset=box[:2])
        elif self._pending_frames >= MAX_GIF_DELAY_SECONDS * FRAME_RATES[".gif"]:
            self.flush()
        self._previous_pixels = pixels
        self._pending_frames += 1

    def flush(self) -> None:
        """Write the pending patch, to last for as many frames as have been added since the last flush."""
        if self._pending_patch:
            chunks = GifImagePlugin.getdata(
                self._pending_patch.image,
                self._pending_patch.offset,
                duration=self._pending_frames * 1000 // FRAME_RATES[".gif"],
                transparency=TRANSPARENT_INDEX,
                disposal=1,  # Leave it in place under the next.
                include_color_table=True,
            )
            self._file.writelines(chunks)
        self._pending_frames = 0


@contextmanager
def _open_gif(path: Path) -> Iterator[AddFrame]:
    """Write a looping GIF."""
    with atomic_write(path) as file:
        writer = _GifWriter(file)
        yield writer.add
        writer.flush()
        file.write(b";")  # The trailer.


@contextmanager
def _open_mp4(path: Path, size: tuple[int, int]) -> Iterator[AddFrame]:
    """Write an MP4 by piping the frames to ffmpeg."""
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
            encoder.send(None)  # This starts ffmpeg.
            yield lambda image: encoder.send(image.tobytes())
        except (OSError, RuntimeError):
            raise MachineError(f"ffmpeg could not write {path}: is the disk full?") from None
        finally:
            encoder.close()
        if not _is_finished_mp4(Path(file.name)):
            raise MachineError(f"ffmpeg did not finish {path}: is the disk full?")


def _is_finished_mp4(path: Path) -> bool:
    """Whether a file starts with its index, the moov box, which is written last and moved to the front."""
    with path.open("rb") as file:
        return b"moov" in file.read(256)
