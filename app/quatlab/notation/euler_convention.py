"""One of the 24 conventions of Euler angles, as a user names it: "local zxz" or "3-1-3"."""

import re
from typing import NamedTuple

from quatlab.errors import InputError
from quatlab.notation.limits import quoted
from quatlab.notation.numbers import format_precise_list
from quatlab.notation.systems import DEFAULT_SYSTEM, System
from quatlab.rotation import EULER_ORDERS, EulerAngles, Quaternion

IS_INTRINSIC = {"local": True, "intrinsic": True, "world": False, "extrinsic": False}
AXIS_OF_DIGIT = str.maketrans("123", "xyz", "-")  # As aerospace numbers them.


class EulerConvention(NamedTuple):
    """The axes of three turns, in the order in which they are made and written."""

    order: str
    intrinsic: bool

    @property
    def name(self) -> str:
        """Its name, such as "local zxz"."""
        return f"{'local' if self.intrinsic else 'world'} {self.order}"

    def angles(self, q: Quaternion) -> EulerAngles:
        """The angles of q, in degrees."""
        return q.as_euler(self.order, self.intrinsic, degrees=True)

    def text(self, q: Quaternion) -> str:
        """The angles of q after the name, which can be pasted back: "local zxz 10 20 30"."""
        return f"{self.name} {format_precise_list(self.angles(q).angles, ' ')}"


def find_euler_convention(name: str) -> EulerConvention:
    """The convention with this name. An order in digits is about local axes unless the name says not."""
    words = re.sub(r"\s*-\s*", "", name.lower()).split()
    frames = [IS_INTRINSIC[word] for word in words if word in IS_INTRINSIC]
    axes = "".join(word for word in words if word not in IS_INTRINSIC)
    order = axes.translate(AXIS_OF_DIGIT)
    if order not in EULER_ORDERS or len(frames) > 1:
        raise InputError(
            f"{quoted(name)} is not an Euler order: write one like “local zxz”, “world xyz” or “3-1-3”."
        )
    if not frames and not axes.isdecimal():
        raise InputError(f"Say whether {order} turns about local or world axes, as in “local {order}”.")
    return EulerConvention(order, intrinsic=all(frames))


class AngleRow(NamedTuple):
    """How one of the three angles is shown."""

    turn: int  # Its index in the order of the turns.
    axis: str
    label: str
    sign: float  # -1 where the system counts this angle the other way.


def angle_rows(system: System, order: str, intrinsic: bool) -> list[AngleRow]:
    """The three angles in the order in which they are shown.

    An engine's own angles are listed as its users type them, and any others in the order of their turns.
    """
    convention = system.euler
    intrinsic_order = order if intrinsic else order[::-1]
    if intrinsic_order != convention.order:
        return [AngleRow(turn, axis, f"about {axis}", sign=1) for turn, axis in enumerate(order)]
    rows = [
        AngleRow(turn, axis, f"{axis}  {convention.name(axis)}", convention.sign(axis))
        for turn, axis in enumerate(order)
    ]
    if system == DEFAULT_SYSTEM:
        return rows
    return [rows[order.index(axis)] for axis in convention.written_order]
