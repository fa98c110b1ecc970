"""How each kind of call or label gives its numbers a meaning."""

import re
from collections.abc import Callable
from dataclasses import replace
from itertools import pairwise
from math import tau

from quatlab.errors import InputError
from quatlab.notation.limits import quoted
from quatlab.notation.reading import bare, forms
from quatlab.notation.reading.forms import ParseResult
from quatlab.notation.reading.phrases import Phrase
from quatlab.notation.reading.tree import Group
from quatlab.notation.systems import DEFAULT_SYSTEM, SYSTEMS, System
from quatlab.rotation import AXES, Quaternion

Reader = Callable[[Phrase, System | None], ParseResult]
ORDER = re.compile(r"(?i)([xyz]{1,3})|.*(?:order[._]|euler(?:angle)?)([xyz]{3})")


def quaternion(order: str) -> Reader:
    return lambda phrase, system: forms.quaternion(phrase.values, order)


def matrix(transposed: bool) -> Reader:
    return lambda phrase, system: forms.matrix(phrase.values, transposed, phrase.rows)


def rotvec(phrase: Phrase, system: System | None) -> ParseResult:
    return forms.rotvec(phrase.values, phrase.unit or ("deg" if _flags(phrase) == [True] else "rad"))


def _flags(phrase: Phrase) -> list[bool]:
    """The arguments that are True or False with no keyword."""
    words = phrase.body.words
    return [word == "True" for last, word in pairwise(words) if word in ("True", "False") and last != "="]


def _order(phrase: Phrase) -> str:
    """Letters on their own, or at the end of a name such as EULER_ORDER_XYZ or eulerAngleYXZ."""
    found = (ORDER.fullmatch(word) for word in [*phrase.body.words, *phrase.names[-1:]])
    return next((order[1] or order[2] for order in found if order), "")


def euler_of(name: str, unit: str = "", typed: str = "") -> Reader:
    """An engine's own. Blender and Unity name an order by the world's axes, and others by the body's."""

    def read(phrase: Phrase, system: System | None) -> ParseResult:
        style, order = SYSTEMS[name].euler, _order(phrase).lower()
        if len(set(order)) == 3:
            style = replace(style, order=order[::-1] if name in ("blender", "unity") else order)
        own_unit = unit or ("deg" if style.degrees else "rad")
        return forms.styled_euler(
            phrase.values, phrase.unit or own_unit, replace(style, written_order=typed or style.written_order)
        )

    return read


def turn(unit: str, angle_first: bool) -> Reader:
    def read(phrase: Phrase, system: System | None) -> ParseResult:
        values = forms.counted(phrase.values, "An axis with an angle", 4)
        axis, angle = (values[1:], values[0]) if angle_first else (values[:3], values[3])
        return forms.axis_angle(axis, angle, phrase.unit or unit)

    return read


def about_named_axis(phrase: Phrase, system: System | None) -> ParseResult:
    """Matrix.Rotation(angle, size, "Z"), or with a vector for the axis."""
    name, values = _order(phrase).lower(), phrase.values
    return forms.axis_angle(AXES["xyz".index(name)] if len(name) == 1 else values[2:], values[0], "rad")


def from_euler(phrase: Phrase, system: System | None) -> ParseResult:
    """SciPy's, whose letter case says intrinsic or extrinsic; or else Godot's."""
    order, flags = _order(phrase), _flags(phrase)
    if not order or order not in phrase.body.words:
        return euler_of("godot")(phrase, system)
    words = [word for word in phrase.body.words if word.isidentifier()]
    intrinsic = "True" in words[words.index("intrinsic") :][:2] if "intrinsic" in words else order.isupper()
    if flags and "Quaternion" in phrase.names[-1]:  # quatlab's own takes intrinsic before degrees.
        intrinsic = flags.pop(0)
    unit = phrase.unit or ("deg" if flags == [True] else "rad")
    values = forms.counted(phrase.values, f"The order “{order}”", len(order))
    order = order.lower()
    while len(order) < 3:
        order += next(axis for axis in "xyz" if axis not in order)
    return forms.euler([*values, 0, 0][:3], unit, order, intrinsic)


def from_quat(phrase: Phrase, system: System | None) -> ParseResult:
    return forms.quaternion(phrase.values, "wxyz" if "True" in phrase.body.words else "xyzw")


def ros_euler(phrase: Phrase, system: System | None) -> ParseResult:
    """tf takes an order such as "rzyx": r for rotating axes, s for static ones."""
    if axes := next((word for word in phrase.body.words if re.fullmatch("[rs][xyz]{3}", word)), ""):
        return forms.euler(phrase.values, "rad", axes[1:], axes[0] == "r")
    return euler_of("ros")(phrase, system)


def local_turns(order: str) -> Reader:
    """Angles in the order of their turns, which is `order` unless the call names another."""
    return lambda phrase, system: forms.euler(
        phrase.values, phrase.unit or "rad", _order(phrase) or order, True
    )


def about_last_letter(unit: str) -> Reader:
    """makeRotationX(angle). With no `unit`, libraries disagree about it."""

    def read(phrase: Phrase, system: System | None) -> ParseResult:
        axis = AXES["xyz".index(phrase.names[-1][-1].lower())]
        [angle] = forms.counted(phrase.values, "A turn about one axis", 1)
        if unit:
            return forms.axis_angle(axis, angle, phrase.unit or unit)
        return own_angles(lambda unit: forms.axis_angle(axis, angle, unit), phrase)

    return read


def glm_rotate(phrase: Phrase, system: System | None) -> ParseResult:
    """It turns its first argument, which has been dropped by now if it is the identity."""
    if start := next((word for word in phrase.body.words if word.isidentifier()), None):
        raise InputError(f"The value of {quoted(start)} is not known here: paste the result instead.")
    return turn("rad", angle_first=True)(phrase, system)


def between(phrase: Phrase, system: System | None) -> ParseResult:
    values = forms.counted(phrase.values, "A turn from one vector to another", 6)
    return ParseResult(
        Quaternion.between(values[:3], values[3:]), "the turn from one vector to another", "turn"
    )


def look_rotation(phrase: Phrase, system: System | None) -> ParseResult:
    """Unity's points +z, where ours points -z."""
    values = forms.counted(phrase.values, "LookRotation", 3, 6)
    q = Quaternion.look_at([-value for value in values[:3]], values[3:] or AXES[1])
    return ParseResult(q, "a direction for z to point in", "look")


def matlab_quaternion(phrase: Phrase, system: System | None) -> ParseResult:
    """Its second argument may say that the numbers are angles."""
    words = phrase.body.words
    if not (kind := next((word for word in words if re.fullmatch("(euler|rotvec)d?", word)), None)):
        return forms.quaternion(phrase.values, "wxyz")
    unit = "deg" if kind.endswith("d") else "rad"
    if kind.startswith("rotvec"):
        return forms.rotvec(phrase.values, unit)
    return forms.euler(phrase.values, unit, _order(phrase), intrinsic="point" not in words)


def constructor(order: str = "", euler: str = "") -> Reader:
    """Most quaternion classes also take an axis with an angle, or a vector of Euler angles."""

    def read(phrase: Phrase, system: System | None) -> ParseResult:
        first = phrase.body.parts[0]
        if phrase.count == 4 and isinstance(first, Group) and len(first.numbers) == 3:
            return turn("rad", angle_first=False)(phrase, system)
        if phrase.count == 3 and euler:
            return euler_of(euler)(phrase, system)
        if order:
            return forms.quaternion(phrase.values, order)
        taken = system.components if system else "xyzw"
        reading = forms.quaternion(phrase.values, taken)
        doubtful = not system or system.name == "pyrr"  # pyquaternion has its spelling, with w first.
        return reading.with_alternative(
            lambda: forms.quaternion(phrase.values, bare.OTHER_ORDER[taken]), doubtful
        )

    return read


def eigen_quaternion(phrase: Phrase, system: System | None) -> ParseResult:
    from_vector = phrase.is_call and isinstance(phrase.body.parts[0], Group)
    return forms.quaternion(phrase.values, "xyzw" if from_vector else "wxyz")


def axis_first_or_last(phrase: Phrase, system: System | None) -> ParseResult:
    return turn("rad", angle_first=not isinstance(phrase.body.parts[0], Group))(phrase, system)


def three_set(phrase: Phrase, system: System | None) -> ParseResult:
    return {3: euler_of("threejs"), 4: quaternion("xyzw")}.get(phrase.count, matrix(False))(phrase, system)


def godot_basis(phrase: Phrase, system: System | None) -> ParseResult:
    """Vectors are columns; the plain numbers of a scene file are rows, and then the origin."""
    if phrase.count == 4:
        return constructor("xyzw")(phrase, system)
    values = forms.counted(phrase.values, "A Godot basis or transform", 9, 12)
    return forms.matrix(values[:9], transposed=isinstance(phrase.body.parts[0], Group))


def pyrr_matrix(phrase: Phrase, system: System | None) -> ParseResult:
    reading = forms.matrix(phrase.values, False, phrase.rows)
    if reading.alternatives:
        return reading.with_note(
            "That is the quaternion that pyrr makes it from; on a vector it acts as the inverse."
        )
    return reading


def own_angles(read: Callable[[str], ParseResult], phrase: Phrase) -> ParseResult:
    """Degrees unless marked. Small numbers with fractions may have been meant as radians."""
    reading = read(phrase.unit or "deg")
    if phrase.unit or max(map(abs, phrase.values)) > tau or all(value % 0.5 == 0 for value in phrase.values):
        return reading
    return reading.with_alternative(lambda: read("rad"))


def own_euler(phrase: Phrase, system: System | None) -> ParseResult:
    style = (system or DEFAULT_SYSTEM).euler
    return own_angles(lambda unit: forms.styled_euler(phrase.values, unit, style), phrase)


def flight_angles(phrase: Phrase, system: System | None) -> ParseResult:
    """In the order that their names give: "ypr", or "roll, pitch, yaw"."""
    words = re.sub("_| ?(deg|rad)\\w*$", " ", " ".join(phrase.names).lower()).split()
    initials = words[-1] if words[-1] in ("ypr", "rpy") else "".join(word[0] for word in words[-3:])
    named = dict(zip(initials, forms.counted(phrase.values, "A set of Euler angles", 3), strict=True))
    if len(named) < 3:
        raise InputError("Name each of yaw, pitch and roll once.")
    style = (system or DEFAULT_SYSTEM).euler
    values = [named[style.name(axis)[0]] for axis in style.written_order]
    return own_angles(lambda unit: forms.styled_euler(values, unit, style), phrase)


def euler_word(phrase: Phrase, system: System | None) -> ParseResult:
    """Euler(...) is three.js's or Blender's class; as a plain word it is quatlab's own form."""
    if not phrase.is_call or phrase.names[-1].islower():
        return own_euler(phrase, system)
    return euler_of("blender" if isinstance(phrase.body.parts[0], Group) else "threejs")(phrase, system)


def ordered_euler(phrase: Phrase, system: System | None) -> ParseResult:
    frame, order = phrase.names[-2:]
    intrinsic = frame.lower() in ("local", "intrinsic")
    return own_angles(lambda unit: forms.euler(phrase.values, unit, order, intrinsic), phrase)


def frameless_euler(phrase: Phrase, system: System | None) -> ParseResult:
    order = phrase.names[-1].lower()[-3:]
    raise InputError(f"Say whether {order} turns about local or world axes, as in “local {order} 40 30 20”.")
