"""The readers that `spellings` lists. Each gives the numbers of one kind of call or label their meaning."""

import re
from collections.abc import Callable
from dataclasses import replace
from itertools import pairwise
from math import tau

from quatlab.errors import InputError
from quatlab.notation.limits import quoted
from quatlab.notation.reading import bare, forms
from quatlab.notation.reading.forms import ParseResult
from quatlab.notation.reading.nodes import Group
from quatlab.notation.reading.phrases import Phrase
from quatlab.notation.systems import DEFAULT_SYSTEM, SYSTEMS, System
from quatlab.rotation import AXES, Y_AXIS, Quaternion

Reader = Callable[[Phrase, System | None], ParseResult]
AXIS_LETTERS = re.compile(r"(?i)(?P<alone>[xyz]{1,3})|.*(?:order[._]|euler(?:angle)?)(?P<suffix>[xyz]{3})")


def _positional_booleans(phrase: Phrase) -> list[bool]:
    """The arguments that are True or False, and have no keyword."""
    return [
        word == "True"
        for previous, word in pairwise(phrase.body.words)
        if word in ("True", "False") and previous != "="
    ]


def _axis_letters(phrase: Phrase) -> str:
    """The order or axis that a call names, as in "ZYX", EULER_ORDER_XYZ or eulerAngleYXZ. It may be empty."""
    for word in [*phrase.body.words, phrase.last_name]:
        if match := AXIS_LETTERS.fullmatch(word):
            return match["alone"] or match["suffix"]
    return ""


def in_degrees_by_default(read: Callable[[str], ParseResult], phrase: Phrase) -> ParseResult:
    """Call `read` with the phrase's unit, or else with degrees.

    Small numbers with fractions may have been meant as radians, so that is offered as an alternative.
    """
    if phrase.unit:
        return read(phrase.unit)
    result = read("deg")
    if max(map(abs, phrase.values)) > tau or all(value % 0.5 == 0 for value in phrase.values):
        return result
    return result.with_alternative(lambda: read("rad"))


# Quaternions


def quaternion(order: str) -> Reader:
    """A reader of four components in this order."""
    return lambda phrase, system: forms.quaternion(phrase.values, order)


def quaternion_constructor(order: str = "", euler_system: str = "") -> Reader:
    """A reader for a quaternion class, whose components are in `order`, or else in the system's.

    Most also take an axis and an angle. With `euler_system`, three numbers are that system's Euler angles.
    """

    def read(phrase: Phrase, system: System | None) -> ParseResult:
        first = phrase.body.parts[0]
        if phrase.count == 4 and isinstance(first, Group) and len(first.numbers) == 3:
            return axis_angle("rad", angle_first=False)(phrase, system)
        if phrase.count == 3 and euler_system:
            return engine_euler(euler_system)(phrase, system)
        if order:
            return forms.quaternion(phrase.values, order)
        assumed_order = system.component_order if system else "xyzw"
        result = forms.quaternion(phrase.values, assumed_order)
        ambiguous = system is None or system.name == "pyrr"  # pyquaternion has pyrr's syntax, with w first.
        return result.with_alternative(
            lambda: forms.quaternion(phrase.values, bare.OTHER_ORDER[assumed_order]), add_note=ambiguous
        )

    return read


def scipy_from_quat(phrase: Phrase, system: System | None) -> ParseResult:
    """SciPy's from_quat, which has w last unless scalar_first=True."""
    return forms.quaternion(phrase.values, "wxyz" if "True" in phrase.body.words else "xyzw")


def eigen_quaternion(phrase: Phrase, system: System | None) -> ParseResult:
    """Eigen's constructor, which takes four numbers with w first, but a vector with w last."""
    from_vector = phrase.is_call and phrase.starts_with_group
    return forms.quaternion(phrase.values, "xyzw" if from_vector else "wxyz")


def matlab_quaternion(phrase: Phrase, system: System | None) -> ParseResult:
    """MATLAB's constructor, whose second argument may say that the numbers are angles."""
    words = phrase.body.words
    for word in words:
        unit = "deg" if word.endswith("d") else "rad"
        if word in ("rotvec", "rotvecd"):
            return forms.rotvec(phrase.values, unit)
        if word in ("euler", "eulerd"):
            return forms.euler(phrase.values, unit, _axis_letters(phrase), intrinsic="point" not in words)
    return forms.quaternion(phrase.values, "wxyz")


# An axis and an angle


def axis_angle(unit: str, angle_first: bool) -> Reader:
    """A reader of an axis and an angle, in `unit` unless the text gives another."""

    def read(phrase: Phrase, system: System | None) -> ParseResult:
        values = forms.require_count(phrase.values, "An axis with an angle", 4)
        if angle_first:
            angle, *axis = values
        else:
            *axis, angle = values
        return forms.axis_angle(axis, angle, phrase.unit or unit)

    return read


def axis_angle_in_either_order(phrase: Phrase, system: System | None) -> ParseResult:
    """An axis and radians. The angle comes first, unless the first argument is a vector."""
    return axis_angle("rad", angle_first=not phrase.starts_with_group)(phrase, system)


def rotvec(phrase: Phrase, system: System | None) -> ParseResult:
    """A rotation vector, in radians unless it is marked. SciPy's second argument asks for degrees."""
    default_unit = "deg" if _positional_booleans(phrase) == [True] else "rad"
    return forms.rotvec(phrase.values, phrase.unit or default_unit)


def blender_matrix_rotation(phrase: Phrase, system: System | None) -> ParseResult:
    """Blender's Matrix.Rotation(angle, size, "Z"), which may have a vector for the axis."""
    letter = _axis_letters(phrase).lower()
    values = phrase.values
    axis = AXES["xyz".index(letter)] if len(letter) == 1 else values[2:]
    return forms.axis_angle(axis, values[0], "rad")


def single_axis(unit: str) -> Reader:
    """A reader for calls named after their axis, such as makeRotationX(angle).

    `unit` is empty where libraries disagree about it.
    """

    def read(phrase: Phrase, system: System | None) -> ParseResult:
        axis = AXES["xyz".index(phrase.last_name[-1].lower())]
        [angle] = forms.require_count(phrase.values, "A turn about one axis", 1)
        if unit:
            return forms.axis_angle(axis, angle, phrase.unit or unit)
        return in_degrees_by_default(lambda guess: forms.axis_angle(axis, angle, guess), phrase)

    return read


def glm_rotate(phrase: Phrase, system: System | None) -> ParseResult:
    """glm::rotate(matrix, angle, axis). The parser has dropped the matrix if it is the identity."""
    for word in phrase.body.words:
        if word.isidentifier():
            raise InputError(f"The value of {quoted(word)} is not known here: paste the result instead.")
    return axis_angle("rad", angle_first=True)(phrase, system)


# Directions


def between(phrase: Phrase, system: System | None) -> ParseResult:
    """The smallest turn from one vector to another."""
    values = forms.require_count(phrase.values, "A turn from one vector to another", 6)
    q = Quaternion.between(values[:3], values[3:])
    return ParseResult(q, "the turn from one vector to another", "turn")


def look_rotation(phrase: Phrase, system: System | None) -> ParseResult:
    """Unity's LookRotation(forward, up). It points +z, where `look_at` points -z."""
    values = forms.require_count(phrase.values, "LookRotation", 3, 6)
    q = Quaternion.look_at([-value for value in values[:3]], up=values[3:] or Y_AXIS)
    return ParseResult(q, "a direction for z to point in", "look")


# Euler angles


def engine_euler(system_name: str, unit: str = "", written_order: str = "") -> Reader:
    """A reader of one engine's Euler angles. `unit` and `written_order` override those of its system."""

    def read(phrase: Phrase, system: System | None) -> ParseResult:
        style = SYSTEMS[system_name].euler
        order = _axis_letters(phrase).lower()
        if len(set(order)) == 3:
            # Blender and Unity name an order by the world's axes, and others by the body's.
            style = replace(style, order=order[::-1] if system_name in ("blender", "unity") else order)
        if written_order:
            style = replace(style, written_order=written_order)
        return forms.styled_euler(phrase.values, phrase.unit or unit or style.unit, style)

    return read


def intrinsic_euler(default_order: str) -> Reader:
    """A reader of angles about local axes, listed in the order of their turns. A call may name its order."""

    def read(phrase: Phrase, system: System | None) -> ParseResult:
        order = _axis_letters(phrase) or default_order
        return forms.euler(phrase.values, phrase.unit or "rad", order, intrinsic=True)

    return read


def from_euler(phrase: Phrase, system: System | None) -> ParseResult:
    """SciPy's from_euler, where upper case means intrinsic, or quatlab's. With no order, it is Godot's."""
    order = _axis_letters(phrase)
    if order not in phrase.body.words:
        return engine_euler("godot")(phrase, system)

    names = [word for word in phrase.body.words if word.isidentifier()]
    booleans = _positional_booleans(phrase)
    if booleans and "Quaternion" in phrase.last_name:  # quatlab's own takes intrinsic before degrees.
        intrinsic = booleans.pop(0)
    elif "intrinsic" in names:
        keyword_index = names.index("intrinsic")
        intrinsic = names[keyword_index : keyword_index + 2] == ["intrinsic", "True"]
    else:
        intrinsic = order.isupper()
    default_unit = "deg" if booleans == [True] else "rad"

    angles = list(forms.require_count(phrase.values, f"The order “{order}”", len(order)))
    order = order.lower()
    for axis in "xyz":  # SciPy allows one or two turns. The rest are zero.
        if len(order) < 3 and axis not in order:
            order += axis
            angles.append(0)
    return forms.euler(angles, phrase.unit or default_unit, order, intrinsic)


def ros_euler(phrase: Phrase, system: System | None) -> ParseResult:
    """tf's Euler angles, which may have an order such as "rzyx": r for rotating axes, s for static ones."""
    for word in phrase.body.words:
        if re.fullmatch("[rs][xyz]{3}", word):
            return forms.euler(phrase.values, "rad", order=word[1:], intrinsic=word[0] == "r")
    return engine_euler("ros")(phrase, system)


def system_euler(phrase: Phrase, system: System | None) -> ParseResult:
    """Angles in the order that the system writes them, as in "euler 10 20 30"."""
    style = (system or DEFAULT_SYSTEM).euler
    return in_degrees_by_default(lambda unit: forms.styled_euler(phrase.values, unit, style), phrase)


def yaw_pitch_roll(phrase: Phrase, system: System | None) -> ParseResult:
    """Angles in the order that their label gives: "ypr", or "roll, pitch, yaw"."""
    label = " ".join(phrase.names).lower()
    words = re.sub(r"_| ?(deg|rad)\w*$", " ", label).split()
    initials = words[-1] if words[-1] in ("ypr", "rpy") else "".join(word[0] for word in words[-3:])
    angles = forms.require_count(phrase.values, "A set of Euler angles", 3)
    by_initial = dict(zip(initials, angles, strict=True))
    if len(by_initial) < 3:
        raise InputError("Name each of yaw, pitch and roll once.")
    style = (system or DEFAULT_SYSTEM).euler
    values = [by_initial[style.name(axis)[0]] for axis in style.written_order]
    return in_degrees_by_default(lambda unit: forms.styled_euler(values, unit, style), phrase)


def euler_constructor(phrase: Phrase, system: System | None) -> ParseResult:
    """Euler(...) is three.js's class, or Blender's if it takes a tuple. A plain "euler" is quatlab's own."""
    if not phrase.is_call or phrase.last_name.islower():
        return system_euler(phrase, system)
    return engine_euler("blender" if phrase.starts_with_group else "threejs")(phrase, system)


def euler_with_frame(phrase: Phrase, system: System | None) -> ParseResult:
    """Angles after a frame and an order, as in "local zyx 40 30 20"."""
    frame, order = phrase.names[-2:]
    intrinsic = frame.lower() in ("local", "intrinsic")
    return in_degrees_by_default(lambda unit: forms.euler(phrase.values, unit, order, intrinsic), phrase)


def refuse_euler_without_frame(phrase: Phrase, system: System | None) -> ParseResult:
    """Refuse "zyx 40 30 20", which could be about local axes or world axes."""
    order = phrase.last_name.lower()[-3:]
    raise InputError(f"Say whether {order} turns about local or world axes, as in “local {order} 40 30 20”.")


# Matrices


def matrix(transposed: bool) -> Reader:
    """A reader of a matrix that is listed by rows, or by columns if `transposed`."""
    return lambda phrase, system: forms.matrix(phrase.values, transposed, phrase.row_lengths)


def threejs_set(phrase: Phrase, system: System | None) -> ParseResult:
    """three.js's set(...), which fills an Euler, a Quaternion or a matrix."""
    if phrase.count == 3:
        return engine_euler("threejs")(phrase, system)
    if phrase.count == 4:
        return forms.quaternion(phrase.values, "xyzw")
    return forms.matrix(phrase.values, transposed=False, row_lengths=phrase.row_lengths)


def godot_basis(phrase: Phrase, system: System | None) -> ParseResult:
    """Godot's Basis or Transform3D.

    Vectors are columns. The plain numbers of a scene file are rows, and then the origin.
    """
    if phrase.count == 4:
        return quaternion_constructor("xyzw")(phrase, system)
    values = forms.require_count(phrase.values, "A Godot basis or transform", 9, 12)
    return forms.matrix(values[:9], transposed=phrase.starts_with_group)


def pyrr_matrix(phrase: Phrase, system: System | None) -> ParseResult:
    """pyrr's Matrix33 or Matrix44, as the quaternion that pyrr makes it from."""
    result = forms.matrix(phrase.values, transposed=False, row_lengths=phrase.row_lengths)
    if result.alternatives:
        return result.with_note(
            "That is the quaternion that pyrr makes it from; on a vector it acts as the inverse."
        )
    return result
