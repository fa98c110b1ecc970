"""Builds a rotation from numbers whose meaning is known, with a note of any repair that they needed."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from math import hypot, radians

import numpy as np

from quatlab.errors import InputError
from quatlab.notation.numbers import format_tuple
from quatlab.notation.systems import EulerStyle, System
from quatlab.notation.writing import describe_rotation
from quatlab.rotation import Array, Quaternion, Vector, vectors

MAX_ROTATIONS = 4  # How many are offered from one text.
MAX_SILENT_ERROR = 1e-9  # A length or a matrix entry that is off by less than this gets no note.
MAX_ROUNDING_ERROR = 0.05  # One that is off by more than this was not merely rounded.
SCALE_TOLERANCE = 2e-3  # For telling a scaled matrix from a rounded one.
DUPLICATE_TOLERANCE = 1e-7  # Results within this many radians are the same rotation.
ALTERNATIVE_NOTE_PREFIX = "It could also be"  # How a note about an alternative begins.
UNIT_NAMES = {"deg": "degrees", "rad": "radians"}


@dataclass(frozen=True)
class ParseResult:
    """One interpretation of a text as a rotation."""

    quaternion: Quaternion  # Unit, in the text's own axes.
    read_as: str  # Completes the sentence "Read as ...".
    label: str  # A few words that tell it from its alternatives.
    notes: tuple[str, ...] = ()
    alternatives: tuple[ParseResult, ...] = ()
    system: System | None = None  # The one that the user chose, or that the syntax implies.
    axis_angle: tuple[Vector, float] | None = None  # The axis and radians, if it was written that way.
    euler: tuple[str, bool, Vector] | None = None  # The order, whether intrinsic, and radians, likewise.

    def with_note(self, note: str) -> ParseResult:
        return replace(self, notes=(*self.notes, note))

    def with_alternative(self, parse: Callable[[], ParseResult], add_note: bool = True) -> ParseResult:
        """A copy that also offers what `parse` returns, unless that fails or is offered already."""
        try:
            other = parse()
        except ValueError:
            return self
        offered = (self, *self.alternatives)
        if any(other.quaternion.same_rotation(old.quaternion, DUPLICATE_TOLERANCE) for old in offered):
            return self
        result = replace(self, alternatives=(*self.alternatives, replace(other, alternatives=())))
        if add_note:
            return result.with_note(
                f"{ALTERNATIVE_NOTE_PREFIX} {other.read_as}: {describe_rotation(other.quaternion)}."
            )
        return result


def require_count(values: Sequence[float], subject: str, *counts: int) -> Sequence[float]:
    """The values, if their number is one of `counts`. Otherwise an error that begins with `subject`."""
    if len(values) not in counts:
        wanted = " or ".join(map(str, counts))
        noun = "number" if counts == (1,) else "numbers"
        raise InputError(f"{subject} needs {wanted} {noun}, not {len(values)}.")
    return values


def _to_radians(value: float, unit: str) -> float:
    """An angle in "deg" or "rad", in radians."""
    return radians(value) if unit == "deg" else value


def identity() -> ParseResult:
    """No rotation at all."""
    return ParseResult(Quaternion.identity(), "the identity", "identity")


def quaternion(values: Sequence[float], order: str) -> ParseResult:
    """Four components in the order "wxyz" or "xyzw", normalised."""
    require_count(values, "A quaternion", 4)
    q = Quaternion(**dict(zip(order, values, strict=True)))
    label = "w first" if order[0] == "w" else "w last"
    result = ParseResult(q.normalized(), f"a quaternion, {label} ({', '.join(order)})", label)
    error = abs(abs(q) - 1)
    if error <= MAX_SILENT_ERROR:
        return result
    note = f"Its length was {abs(q):.9g}, {error:.2g} from 1, so it was normalised."
    if error > MAX_ROUNDING_ERROR:
        note += " That is too far for rounding: is it really a quaternion?"
    return result.with_note(note)


def axis_angle(axis: Sequence[float], angle: float, unit: str) -> ParseResult:
    """An angle about an axis of any length."""
    direction = vectors.as_vector(axis, "The axis")
    return ParseResult(
        Quaternion.from_axis_angle(direction, angle, degrees=unit == "deg"),
        read_as=f"an angle in {UNIT_NAMES[unit]} about an axis",
        label=UNIT_NAMES[unit],
        axis_angle=(direction, _to_radians(angle, unit)),
    )


def rotvec(values: Sequence[float], unit: str) -> ParseResult:
    """A rotation vector: the axis times the angle."""
    require_count(values, "A rotation vector", 3)
    vector = vectors.as_vector([_to_radians(value, unit) for value in values])
    return ParseResult(
        Quaternion.from_rotvec(vector),
        read_as=f"a rotation vector in {UNIT_NAMES[unit]}",
        label="rotation vector",
        axis_angle=(vectors.unit(vector), hypot(*vector)) if any(vector) else None,
    )


def euler(values: Sequence[float], unit: str, order: str, intrinsic: bool) -> ParseResult:
    """Euler angles, listed in the order of their turns."""
    require_count(values, "A set of Euler angles", 3)
    q = Quaternion.from_euler(order, values, intrinsic, degrees=unit == "deg")
    frame = "local" if intrinsic else "world"
    angles = vectors.as_vector([_to_radians(value, unit) for value in values])
    return ParseResult(
        q,
        read_as=f"Euler angles in {UNIT_NAMES[unit]}, {frame} {'-'.join(order.lower())}",
        label=UNIT_NAMES[unit],
        euler=(order.lower(), intrinsic, angles),
    )


def styled_euler(values: Sequence[float], unit: str, style: EulerStyle) -> ParseResult:
    """Euler angles, ordered and signed as a system writes them."""
    require_count(values, "A set of Euler angles", 3)
    result = euler(style.to_turn_order(values), unit, style.order, intrinsic=True)
    names = []
    for axis in style.written_order:
        sign = "-" if axis in style.negated_axes else ""
        names.append(f"{style.name(axis)} ({sign}{axis})")
    return replace(result, read_as=f"{result.read_as}, given as {', '.join(names)}")


def matrix(
    values: Sequence[float], transposed: bool, row_lengths: Sequence[int] = (), ambiguous: bool = False
) -> ParseResult:
    """A matrix for column vectors, of 9, 12 or 16 numbers listed by rows, or by columns if `transposed`.

    A translation shows the layout, and overrules `transposed`. Without one, the other layout is offered as
    an alternative, and a note says so if the text was `ambiguous`.
    """
    require_count(values, "A matrix", 9, 12, 16)
    grid = _as_grid(values, row_lengths)
    translation_in_column = grid[:3, 3:].any()
    translation_in_row = grid[3:, :3].any()
    if translation_in_column and translation_in_row:
        raise InputError(
            "The matrix has numbers in both its last row and its last column, like a projection."
        )
    if len(values) == 16 and not grid[3, 3] > 0:
        raise InputError(f"The matrix ends in {grid[3, 3]:g}, where a rotation's has 1.")

    block = grid[:3, :3]
    size = f"{len(grid)}x{len(grid[0])}"
    if translation_in_column or translation_in_row:
        result = _rotation_block(block, size, transposed=bool(translation_in_row))
        translation = format_tuple(grid[3, :3] if translation_in_row else grid[:3, 3], 6)
        return result.with_note(
            f"Its translation {translation} shows which way it is laid out, and was left out."
        )
    result = _rotation_block(block, size, transposed)
    return result.with_alternative(lambda: _rotation_block(block, size, not transposed), add_note=ambiguous)


def _as_grid(values: Sequence[float], row_lengths: Sequence[int]) -> Array:
    """The numbers in rows. Twelve with no layout are 3x4 or 4x3, whichever is more like a rotation."""
    numbers = np.array(values)
    if len(values) == 9:
        return numbers.reshape(3, 3)
    if len(values) == 16:
        return numbers.reshape(4, 4)
    wide = numbers.reshape(3, 4)
    tall = numbers.reshape(4, 3)
    if list(row_lengths) == [4, 4, 4]:
        return wide
    if list(row_lengths) == [3, 3, 3, 3]:
        return tall
    return wide if _distortion(wide[:, :3]) <= _distortion(tall[:3]) + 1e-3 else tall


def _distortion(m: Array) -> float:
    """How unevenly a matrix stretches space: 0 for a rotation at any scale, and 1 if it is singular."""
    stretches = np.linalg.svd(m / (np.abs(m).max() or 1), compute_uv=False)
    return float(1 - stretches[2] / stretches[0]) if stretches[0] else 1.0


def _rotation_block(m: Array, size: str, transposed: bool) -> ParseResult:
    """The rotation nearest to the 3x3 block of a matrix whose whole size is `size`."""
    if transposed:
        m = m.T
        layout = "by columns (or by rows, for row vectors)"
        label = "by columns"
    else:
        layout = "by rows, for column vectors"
        label = "by rows"
    q = Quaternion.from_matrix(m)
    result = ParseResult(q, f"a {size} matrix {layout}", label)
    note = _matrix_repair_note(m, q.as_matrix())
    return result.with_note(note) if note else result


def _matrix_repair_note(m: Array, rotation: Array) -> str:
    """How a matrix differs from the rotation that was taken for it. It is empty if they agree."""
    error = float(np.abs(m - rotation).max())
    if error <= MAX_SILENT_ERROR:
        return ""
    with np.errstate(all="ignore"):
        scales = np.linalg.norm(m, axis=0)
        determinant = np.linalg.det(m)
        is_scaled_rotation = np.abs(m / scales - rotation).max() < SCALE_TOLERANCE
    if is_scaled_rotation and np.abs(scales - 1).max() > SCALE_TOLERANCE:
        factors = ", ".join(f"{scale:.4g}" for scale in scales)
        return f"It was scaled by ({factors}), {error:.2g} off a rotation; the scale was taken out."
    if error > MAX_ROUNDING_ERROR:
        return (
            f"Warning: it is far from a rotation (determinant {determinant:.4g}, "
            f"entries up to {error:.2g} off); the nearest rotation was taken."
        )
    return f"Its entries were up to {error:.2g} off a rotation; the nearest one was taken."
