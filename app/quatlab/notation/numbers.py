"""Numbers as people want to read them. None ever comes out as -0."""

from collections.abc import Iterable
from math import degrees


def fixed(value: float, decimals: int = 3) -> str:
    return f"{value:z.{decimals}f}"


def trimmed(value: float, decimals: int = 3) -> str:
    """Without trailing zeros: 40, not 40.000."""
    text = fixed(value, decimals)
    return text.rstrip("0").rstrip(".") if "." in text else text


def precise(value: float) -> str:
    """Fifteen digits: all that survive a trip through degrees and back."""
    return f"{value:z.15g}"


def denoised(values: Iterable[float]) -> list[float]:
    """Numbers that belong together; one that is only rounding noise beside the others is 0."""
    numbers = list(map(float, values))
    noise = 1e-15 * max(map(abs, numbers))
    return [number if abs(number) > noise else 0.0 for number in numbers]


def precise_list(values: Iterable[float], separator: str = ", ") -> str:
    return separator.join(map(precise, denoised(values)))


def short_list(values: Iterable[float], decimals: int = 3) -> str:
    return "(" + ", ".join(trimmed(value, decimals) for value in values) + ")"


def fit_width(value: float, decimals: int, width: int) -> str:
    """At most `width` characters if it can be done: decimals go first, then an exponent comes in."""
    for places in range(decimals, -1, -1):
        if len(form := fixed(value, places)) <= width:
            return form
    forms = [f"{value:.{places}e}".replace("e+0", "e").replace("e+", "e") for places in (2, 1, 0)]
    return next((form for form in forms if len(form) <= width), forms[-1])


def angle_text(radians: float, in_degrees: bool = True) -> str:
    """For prose and labels. A turn too small for the usual decimals still shows as a turn."""
    value, decimals, unit = (degrees(radians), 1, "°") if in_degrees else (radians, 3, " rad")
    text = trimmed(value, decimals)
    if text == "0" and abs(radians) > 1e-12:
        text = f"{value:.2g}"
    return text.replace("-", "−") + unit
