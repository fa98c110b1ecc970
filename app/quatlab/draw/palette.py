"""The colours of the two themes, shared by the scene and the panels."""

from dataclasses import dataclass
from functools import lru_cache

Colour = tuple[float, float, float, float]  # Red, green, blue and alpha, from 0 to 1.
WHITE: Colour = (1.0, 1.0, 1.0, 1.0)


def rgb(code: str, alpha: float = 1.0) -> Colour:
    """The colour for six hexadecimal digits, such as "ff6b6b"."""
    red, green, blue = bytes.fromhex(code)
    return red / 255, green / 255, blue / 255, alpha


def faded(colour: Colour, alpha: float) -> Colour:
    """The colour with its alpha multiplied by `alpha`."""
    return colour[0], colour[1], colour[2], colour[3] * alpha


@lru_cache(maxsize=1024)
def mixed(a: Colour, b: Colour, t: float) -> Colour:
    """The linear blend that is `a` at t = 0 and `b` at t = 1."""
    red, green, blue, alpha = (x + (y - x) * t for x, y in zip(a, b, strict=True))
    return red, green, blue, alpha


@dataclass(frozen=True, eq=False)
class Palette:
    """The colours of one theme. Lesson files name some of these fields: see `lessons.colours`."""

    background: Colour  # Behind the scene.
    grid: Colour
    shadow: Colour
    ghost: Colour
    panel: Colour
    bar: Colour  # Behind menus, tabs and plots.
    field: Colour  # Behind input fields and buttons.
    text: Colour
    muted: Colour  # Less important text.
    accent: Colour
    warning: Colour
    axes: tuple[Colour, Colour, Colour]
    turn: Colour  # The axis of rotation and its arc.
    point: Colour  # The test point.
    series: tuple[Colour, ...]  # For things side by side, and unlike the axes' colours.

    # The world that cameras fly in.
    zenith: Colour
    haze: Colour  # The sky at the horizon.
    ground: Colour

    def series_colour(self, index: int) -> Colour:
        return self.series[index % len(self.series)]


PALETTES = {
    "dark": Palette(
        background=rgb("252a36"),
        grid=rgb("9aa7c7", 0.3),
        shadow=rgb("07080c", 0.5),
        ghost=rgb("b9c6e8", 0.3),
        panel=rgb("191c24"),
        bar=rgb("13151b"),
        field=rgb("2a2f3c"),
        text=rgb("e9ecf3"),
        muted=rgb("98a1b5"),
        accent=rgb("9d8cff"),
        warning=rgb("ffab5e"),
        axes=(rgb("ff6b6b"), rgb("6fd672"), rgb("62a8ff")),
        turn=rgb("ffd84a"),
        point=rgb("f58ae0"),
        series=tuple(map(rgb, ("ffd84a", "4fdbe0", "f58ae0", "b3a4ff", "ffa05c"))),
        zenith=rgb("16234a"),
        haze=rgb("5b76a8"),
        ground=rgb("28403a"),
    ),
    "light": Palette(
        background=rgb("c5d2e5"),
        grid=rgb("46536e", 0.34),
        shadow=rgb("27324a", 0.24),
        ghost=rgb("3c4a6b", 0.24),
        panel=rgb("fafbfd"),
        bar=rgb("edf0f5"),
        field=rgb("e6eaf1"),
        text=rgb("1b2030"),
        muted=rgb("5b6478"),
        accent=rgb("6247e0"),
        warning=rgb("b34d00"),
        axes=(rgb("d22f36"), rgb("17853a"), rgb("1c66d8")),
        turn=rgb("946800"),
        point=rgb("b525a0"),
        series=tuple(map(rgb, ("a87a00", "007f8c", "b525a0", "6247e0", "c45200"))),
        zenith=rgb("8fbdf2"),
        haze=rgb("e4eefa"),
        ground=rgb("9fc48f"),
    ),
}
