"""From numbers whose meaning is known to a rotation, with an account of any repair."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from math import hypot, radians

import numpy as np

from quatlab.errors import InputError
from quatlab.notation.numbers import angle_text, short_list
from quatlab.notation.systems import EulerStyle, System
from quatlab.rotation import Array, Quaternion, Vector, vectors

EXACT = 1e-9  # Nearer than this to unit needs no remark.
FAR = 0.05  # Further than this is no rounding.
OTHER_READING = "It could also be"
UNIT_NAMES = {"deg": "degrees", "rad": "radians"}


@dataclass(frozen=True)
class ParseResult:
    quaternion: Quaternion  # Unit, in the text's own axes.
    read_as: str
    label: str  # A few words that tell it from its alternatives.
    notes: tuple[str, ...] = ()
    alternatives: tuple[ParseResult, ...] = ()
    system: System | None = None  # The one that was given, or that the text gives away.
    axis_angle: tuple[Vector, float] | None = None  # The axis and angle, or
    euler: tuple[str, bool, Vector] | None = None  # the order, frame and angles, as they were written.

    def with_note(self, note: str) -> ParseResult:
        return replace(self, notes=(*self.notes, note))

    def with_alternative(self, other: Callable[[], ParseResult], say: bool = True) -> ParseResult:
        """With another way to read the text, if that gives another rotation."""
        with suppress(ValueError):
            found = other()
            if not any(
                found.quaternion.same_rotation(r.quaternion, 1e-7) for r in (self, *self.alternatives)
            ):
                both = replace(self, alternatives=(*self.alternatives, replace(found, alternatives=())))
                return (
                    both.with_note(f"{OTHER_READING} {found.read_as}: {gist(found.quaternion)}.")
                    if say
                    else both
                )
        return self


def gist(q: Quaternion) -> str:
    """The short way round, in a few words."""
    axis, angle = (-q if q.w < 0 else q).as_axis_angle()
    return f"{angle_text(angle)} about {short_list(axis)}" if angle > 1e-12 else "no turn at all"


def counted(values: Sequence[float], what: str, *counts: int) -> Sequence[float]:
    if len(values) not in counts:
        wanted = " or ".join(map(str, counts))
        raise InputError(f"{what} needs {wanted} number{'s' * (counts != (1,))}, not {len(values)}.")
    return values


def in_radians(values: Sequence[float], unit: str) -> list[float]:
    return [radians(value) if unit == "deg" else value for value in values]


def quaternion(values: Sequence[float], order: str) -> ParseResult:
    named = dict(zip(order, counted(values, "A quaternion", 4), strict=True))
    q, label = Quaternion(**named), "w first" if order[0] == "w" else "w last"
    reading = ParseResult(q.normalized(), f"a quaternion, {label} ({', '.join(order)})", label)
    if abs(abs(q) - 1) <= EXACT:
        return reading
    doubt = " That is too far for rounding: is it really a quaternion?" if abs(abs(q) - 1) > FAR else ""
    return reading.with_note(
        f"Its length was {abs(q):.9g}, {abs(abs(q) - 1):.2g} from 1, so it was normalised.{doubt}"
    )


def axis_angle(axis: Sequence[float], angle: float, unit: str) -> ParseResult:
    direction, turn = vectors.as_vector(axis, "The axis"), in_radians([angle], unit)[0]
    q = Quaternion.from_axis_angle(direction, angle, degrees=unit == "deg")
    return ParseResult(
        q, f"an angle in {UNIT_NAMES[unit]} about an axis", UNIT_NAMES[unit], axis_angle=(direction, turn)
    )


def rotvec(values: Sequence[float], unit: str) -> ParseResult:
    vector = vectors.as_vector(in_radians(counted(values, "A rotation vector", 3), unit))
    turn = (vectors.unit(vector), hypot(*vector)) if any(vector) else None
    name = "rotation vector"
    return ParseResult(
        Quaternion.from_rotvec(vector), f"a {name} in {UNIT_NAMES[unit]}", name, axis_angle=turn
    )


def euler(values: Sequence[float], unit: str, order: str, intrinsic: bool) -> ParseResult:
    q = Quaternion.from_euler(order, counted(values, "A set of Euler angles", 3), intrinsic, unit == "deg")
    words = (
        f"Euler angles in {UNIT_NAMES[unit]}, {'local' if intrinsic else 'world'} {'-'.join(order.lower())}"
    )
    angles = vectors.as_vector(in_radians(values, unit))
    return ParseResult(q, words, UNIT_NAMES[unit], euler=(order.lower(), intrinsic, angles))


def styled_euler(values: Sequence[float], unit: str, style: EulerStyle) -> ParseResult:
    reading = euler(style.turns(counted(values, "A set of Euler angles", 3)), unit, style.order, True)
    names = ", ".join(
        f"{style.name(axis)} ({'-' * (axis in style.backward)}{axis})" for axis in style.written_order
    )
    return replace(reading, read_as=f"{reading.read_as}, given as {names}")


def matrix(
    values: Sequence[float], transposed: bool, rows: Sequence[int] = (), sure: bool = True
) -> ParseResult:
    """The numbers run along the rows, or if `transposed` down the columns, of a matrix for column vectors."""
    grid = _grid(counted(values, "A matrix", 9, 12, 16), rows)
    at_right, below = grid[:3, 3:].any(), grid[3:, :3].any()
    if at_right and below:
        raise InputError(
            "The matrix has numbers in both its last row and its last column, like a projection."
        )
    if len(values) == 16 and not grid[3, 3] > 0:
        raise InputError(f"The matrix ends in {grid[3, 3]:g}, where a rotation's has 1.")
    if at_right or below:
        transposed = bool(below)
    reading = _square(grid[:3, :3], transposed, f"{len(grid)}x{len(grid[0])}")
    if at_right or below:
        shift = short_list(grid[3, :3] if below else grid[:3, 3], 6)
        return reading.with_note(f"Its translation {shift} shows which way it is laid out, and was left out.")
    return reading.with_alternative(
        lambda: _square(grid[:3, :3], not transposed, f"{len(grid)}x{len(grid[0])}"), not sure
    )


def _grid(values: Sequence[float], rows: Sequence[int]) -> Array:
    numbers = np.array(values)
    if len(values) != 12:
        return numbers.reshape(3, 3) if len(values) == 9 else numbers.reshape(4, 4)
    wide, tall = numbers.reshape(3, 4), numbers.reshape(4, 3)
    if list(rows) in ([4] * 3, [3] * 4):
        return wide if len(rows) == 3 else tall
    return wide if _skew(wide[:, :3]) <= _skew(tall[:3]) + 1e-3 else tall


def _skew(m: Array) -> float:
    """0 for a rotation at any scale, and up to 1."""
    stretches = np.linalg.svd(m / (np.abs(m).max() or 1), compute_uv=False)
    return float(1 - stretches[2] / stretches[0]) if stretches[0] else 1.0


def _square(m: Array, transposed: bool, size: str) -> ParseResult:
    m = m.T if transposed else m
    q = Quaternion.from_matrix(m)
    layout = "by columns (or by rows, for row vectors)" if transposed else "by rows, for column vectors"
    reading = ParseResult(q, f"a {size} matrix {layout}", "by columns" if transposed else "by rows")
    misfit = float(np.abs(m - q.as_matrix()).max())
    if misfit <= EXACT:
        return reading
    with np.errstate(all="ignore"):
        scales, determinant = np.linalg.norm(m, axis=0), np.linalg.det(m)
        only_scaled = np.abs(m / scales - q.as_matrix()).max() < 2e-3
    if only_scaled and np.abs(scales - 1).max() > 2e-3:
        sizes = ", ".join(f"{scale:.4g}" for scale in scales)
        return reading.with_note(
            f"It was scaled by ({sizes}), {misfit:.2g} off a rotation; the scale was taken out."
        )
    if misfit > FAR:
        far = f"far from a rotation (determinant {determinant:.4g}, entries up to {misfit:.2g} off)"
        return reading.with_note(f"Warning: it is {far}; the nearest rotation was taken.")
    return reading.with_note(
        f"Its entries were up to {misfit:.2g} off a rotation; the nearest one was taken."
    )
