"""Number formatting. Nothing is ever written as -0."""

from collections.abc import Iterable
from math import degrees


def format_fixed(value: float, decimals: int = 3) -> str:
    """The number with exactly this many decimals."""
    return f"{value:z.{decimals}f}"


def format_trimmed(value: float, decimals: int = 3) -> str:
    """The number with at most this many decimals, and no trailing zeros: 40, not 40.000."""
    text = format_fixed(value, decimals)
    return text.rstrip("0").rstrip(".") if "." in text else text


def format_precise(value: float) -> str:
    """The number to fifteen significant digits: all that survive a trip through degrees and back."""
    return f"{value:z.15g}"


def denoised(values: Iterable[float]) -> list[float]:
    """The values, with 0 for any that is only rounding noise beside the largest."""
    numbers = list(map(float, values))
    noise = 1e-15 * max(map(abs, numbers))
    return [number if abs(number) > noise else 0.0 for number in numbers]


def format_precise_list(values: Iterable[float], separator: str = ", ") -> str:
    """The values at full precision, for copying, with rounding noise written as 0."""
    return separator.join(map(format_precise, denoised(values)))


def format_tuple(values: Iterable[float], decimals: int = 3) -> str:
    """The values rounded and in brackets, for messages: (0.707, 0, 1)."""
    return "(" + ", ".join(format_trimmed(value, decimals) for value in values) + ")"


def format_to_width(value: float, decimals: int, width: int) -> str:
    """The number in at most `width` characters if possible: with fewer decimals, or else with an exponent."""
    for places in range(decimals, -1, -1):
        text = format_fixed(value, places)
        if len(text) <= width:
            return text
    for places in (2, 1, 0):
        text = f"{value:.{places}e}".replace("e+0", "e").replace("e+", "e")
        if len(text) <= width:
            break
    return text


def angle_text(radians: float, in_degrees: bool = True) -> str:
    """An angle with its unit, for prose and labels. A tiny one gets more digits, rather than showing as 0."""
    if in_degrees:
        value = degrees(radians)
        text = format_trimmed(value, 1)
    else:
        value = radians
        text = format_trimmed(value, 3)
    if text == "0" and abs(radians) > 1e-12:
        text = f"{value:.2g}"
    unit = "°" if in_degrees else " rad"
    return text.replace("-", "−") + unit
