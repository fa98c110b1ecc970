"""The names by which a lesson chooses a colour. Words and shapes of one colour light up together."""

from quatlab.draw.palette import Colour, Palette
from quatlab.errors import InputError
from quatlab.notation.limits import quoted

AXIS_COLOURS = ("x", "y", "z")
SERIES_COLOURS = ("a", "b", "c", "d")
PLAIN_COLOURS = ("muted", "text")  # These link nothing.
# The names besides the axes' and the series' are fields of the palette.
COLOURS = (*AXIS_COLOURS, "turn", "point", *SERIES_COLOURS, "accent", *PLAIN_COLOURS, "ghost")


def check_colour(name: str) -> str:
    """The name, if it is one of `COLOURS`."""
    if name not in COLOURS:
        raise InputError(f"{quoted(name)} is not a colour: use {', '.join(COLOURS)}.")
    return name


def colour_of(name: str, palette: Palette) -> Colour:
    """The colour that a lesson means by one of the names in `COLOURS`."""
    if name in AXIS_COLOURS:
        return palette.axes[AXIS_COLOURS.index(name)]
    if name in SERIES_COLOURS:
        return palette.series_colour(1 + SERIES_COLOURS.index(name))
    colour: Colour = getattr(palette, check_colour(name))
    return colour
