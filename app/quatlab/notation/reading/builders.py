"""The builders that the table of signatures uses. Each makes a value from a call's arguments, by role."""

from collections.abc import Callable
from dataclasses import replace
from math import hypot

from quatlab.notation.expressions.values import Number, Numbers
from quatlab.notation.limits import quoted
from quatlab.notation.reading import forms
from quatlab.notation.reading.context import Context
from quatlab.notation.reading.result import Kind, ParseResult, conjugated, multiplied, product, transposed
from quatlab.notation.reading.signatures import (
    Arguments,
    Blank,
    Builder,
    PasteValue,
    Row,
    Unknown,
    as_rotation,
    unknown_value,
)
from quatlab.notation.reading.vocabulary import EULER_ORDER, UNITS
from quatlab.rotation import AXES, Y_AXIS, Quaternion, vectors

RotationBuilder = Callable[[Arguments, Context], ParseResult]


def for_each_axis(names: str, parameters: str, build: Callable[[str], Builder], gives: Kind) -> list[Row]:
    """Three rows for calls that are named after their axis. {X} and {x} in a name stand for its letter."""
    return [Row(names.format(X=axis.upper(), x=axis), parameters, build(axis), gives) for axis in "xyz"]


def for_each_order(
    names: str, parameters: str, build: Callable[[str], Builder], gives: Kind, distinct: bool = False
) -> list[Row]:
    """A row for each Euler order, which {XYZ} or {xyz} stands for. `distinct` leaves out those like zxz."""
    orders = [
        a + b + c for a in "xyz" for b in "xyz" for c in "xyz" if a != b != c and not (distinct and a == c)
    ]
    return [
        Row(names.format(XYZ=order.upper(), xyz=order), parameters, build(order), gives) for order in orders
    ]


def _unit(arguments: Arguments, unit: str) -> str:
    """The unit of a call's angles: its own, unless a `degrees` argument says otherwise."""
    if "degrees" in arguments:
        return "deg" if arguments["degrees"] else "rad"
    return unit


def _named_order(text: str) -> str:
    """An argument that must be three axes, in lower case."""
    if not EULER_ORDER.fullmatch(text.lower()):
        raise ValueError(f"{quoted(text)} is not an Euler order, such as XYZ or ZXZ.")
    return text.lower()


# Quaternions


def quaternion(arguments: Arguments, context: Context) -> ParseResult:
    """The roles w, x, y and z, in whichever order the row lists them."""
    order = "".join(role for role in arguments if role in ("w", "x", "y", "z"))
    context.agree("components", order)
    return forms.quaternion([arguments[role].value for role in order], order)


def quaternion_of_any_library(arguments: Arguments, context: Context) -> ParseResult:
    """Four numbers for a class that many libraries have: in the system's order, and usually with w last."""
    system = context.system
    order = system.component_order if system else "xyzw"
    is_doubtful = system is None or system.name == "pyrr"  # pyquaternion has pyrr's syntax, with w first.
    return forms.unnamed_quaternion([arguments[role].value for role in "abcd"], order, is_doubtful, context)


def quaternion_of(library: str, order: str) -> RotationBuilder:
    """Four numbers in a library's order, for a call whose name others use with w at the other end."""

    def build(arguments: Arguments, context: Context) -> ParseResult:
        values = [arguments[role].value for role in "abcd"]
        if library in context.libraries:
            return forms.quaternion(values, order)
        return forms.unnamed_quaternion(values, order, True, context)

    return build


def quaternion_of_airsim(arguments: Arguments, context: Context) -> ParseResult:
    """AirSim's Quaternionr, which has w last in Python but first in C++."""
    values = [arguments[role].value for role in "xyzw"]
    return forms.unnamed_quaternion(values, "xyzw", True, context)


def quaternion_or_same(arguments: Arguments, context: Context) -> ParseResult:
    """The roles w, x, y and z, or the rotation `q`."""
    return same(arguments, context) if "q" in arguments else quaternion(arguments, context)


def unit_vector3(arguments: Arguments) -> Numbers:
    """The roles x, y and z at length 1, and a fourth number of 0."""
    return Numbers.of([*vectors.unit(vectors.as_vector([arguments[role].value for role in "xyz"])), 0])


def blank(type_name: str) -> Builder:
    """An object with no rotation yet."""
    return lambda arguments, context: Blank(type_name)


def identity(arguments: Arguments, context: Context) -> ParseResult:
    """No rotation at all."""
    return forms.identity()


# An axis and an angle


def axis_angle(unit: str = "rad") -> RotationBuilder:
    """The role `angle`, about `axis` or about x, y and z."""

    def build(arguments: Arguments, context: Context) -> ParseResult:
        axis = arguments.get("axis") or [arguments[role].value for role in "xyz"]
        [angle], angle_unit = context.call_angles([arguments["angle"]], _unit(arguments, unit))
        return forms.axis_angle(axis, angle, angle_unit)

    return build


def unit_axis_angle(arguments: Arguments, context: Context) -> ParseResult:
    """As `axis_angle`, for a library that does not normalise the axis."""
    result = axis_angle()(arguments, context)
    assert result.axis_angle
    if abs(hypot(*result.axis_angle[0]) - 1) < forms.SCALE_TOLERANCE:
        return result
    return result.with_note(
        "Warning: this call needs an axis of length 1, and gives another rotation with this one. "
        "The axis was normalised."
    )


def about(axis: str, unit: str = "rad") -> RotationBuilder:
    """The role `angle`, about one of the axes. `unit` is empty where libraries disagree about it."""

    def build(arguments: Arguments, context: Context) -> ParseResult:
        if unit:
            [angle], angle_unit = context.call_angles([arguments["angle"]], _unit(arguments, unit))
        else:
            [angle], angle_unit = context.plain_angles([arguments["angle"]], "deg", always_offer=True)
        return forms.axis_angle(AXES["xyz".index(axis)], angle, angle_unit)

    return build


def about_in_named_unit(axis: str) -> RotationBuilder:
    """The role `angle` about one of the axes, in the unit that the role `text` names."""

    def build(arguments: Arguments, context: Context) -> ParseResult:
        if arguments["text"] not in UNITS:
            raise ValueError(f"{quoted(arguments['text'])} is not a unit: it must be deg or rad.")
        return about(axis, UNITS[arguments["text"]])(arguments, context)

    return build


def about_named_axis(arguments: Arguments, context: Context) -> ParseResult:
    """Radians about the axis whose letter is the role `text`."""
    letter = arguments["text"].lower()
    if letter not in ("x", "y", "z"):
        raise ValueError(f"{quoted(arguments['text'])} is not an axis: it must be X, Y or Z.")
    return about(letter)(arguments, context)


def rotation_vector(unit: str = "rad") -> RotationBuilder:
    """The roles x, y and z, as an axis times an angle."""

    def build(arguments: Arguments, context: Context) -> ParseResult:
        numbers = [arguments[role] for role in "xyz"]
        return forms.rotvec(*context.call_angles(numbers, _unit(arguments, unit)))

    return build


# Directions


def between(arguments: Arguments, context: Context) -> ParseResult:
    """The smallest turn from the vector `start` to the vector `end`."""
    forms.require_count([*arguments["start"], *arguments["end"]], "A turn from one vector to another", 6)
    q = Quaternion.between(arguments["start"], arguments["end"])
    return ParseResult(q, "the turn from one vector to another", "turn")


def look(nose: str) -> RotationBuilder:
    """The rotation that points "z" or "-z" along `forward`, with y as near as it can be to `up`."""

    def build(arguments: Arguments, context: Context) -> ParseResult:
        forward = vectors.as_vector(arguments["forward"], "The direction")
        up = vectors.as_vector(arguments.get("up", Y_AXIS), "The up vector")
        q = Quaternion.look_at(vectors.scale(forward, -1 if nose == "z" else 1), up=up)
        result = ParseResult(q, f"a direction for {nose} to point in", "look")
        if hypot(*vectors.cross(forward, up)) < 1e-9 * hypot(*forward) * hypot(*up):
            return result.with_note("It looks along its up vector, so its roll is not defined.")
        return result

    return build


# Euler angles


def euler(
    order: str, unit: str = "rad", negated: str = "", names_world_order: bool = False
) -> RotationBuilder:
    """The roles x, y and z, turned about local axes in `order`, or in the order that the call names.

    The angles about `negated` axes count the other way. With `names_world_order`, the call's own order is
    about the world's axes.
    """

    def build(arguments: Arguments, context: Context) -> ParseResult:
        local_order = order
        if "order" in arguments:
            local_order = _named_order(arguments["order"])[:: -1 if names_world_order else 1]
            if len(set(local_order)) < 3:
                raise ValueError(f"This call's order names each axis once, unlike {arguments['order']}.")
        numbers = [arguments.get(axis, Number(0.0)) for axis in local_order]
        angles, angle_unit = context.call_angles(numbers, _unit(arguments, unit))
        signed = [
            -angle if axis in negated else angle for axis, angle in zip(local_order, angles, strict=True)
        ]
        result = forms.euler(signed, angle_unit, local_order, intrinsic=True)
        given = [f"-{role}" if role in negated else role for role in arguments if role in ("x", "y", "z")]
        return replace(result, read_as=f"{result.read_as}, given about {', '.join(given)}")

    return build


def sequence(order: str, unit: str = "rad", intrinsic: bool = True) -> RotationBuilder:
    """The roles a, b and c, in the order of their turns: `order`, or the order that the call names."""

    def build(arguments: Arguments, context: Context) -> ParseResult:
        turns = _named_order(arguments.get("order", order))
        context.agree("order", turns)
        numbers = [arguments[role] for role in "abc"]
        return forms.euler(*context.call_angles(numbers, _unit(arguments, unit)), turns, intrinsic)

    return build


def gohlke_sequence(arguments: Arguments, context: Context) -> ParseResult:
    """Angles with an order such as "sxyz" or "rzyx": s for static axes, and r for rotating ones."""
    text = arguments.get("text", "sxyz")
    if text[:1].lower() not in ("s", "r"):
        raise ValueError(f"{quoted(text)} is not an Euler order, such as sxyz or rzyx.")
    return sequence(_named_order(text[1:]), intrinsic=text[0].lower() == "r")(arguments, context)


# Matrices


def matrix(by_columns: bool) -> RotationBuilder:
    """A matrix for column vectors, listed by rows or by columns. One for row vectors is the other way."""

    def build(arguments: Arguments, context: Context) -> ParseResult:
        numbers: Numbers = arguments.get("matrix") or arguments["numbers"]
        context.agree("layout", "columns" if by_columns else "rows")
        return forms.matrix(numbers.values, by_columns, context, numbers.row_lengths)

    return build


# Operations on rotations


def same(arguments: Arguments, context: Context) -> ParseResult:
    """The rotation that was given, in another type."""
    return as_rotation(arguments.get("q") or arguments["value"], context)


def inverse(arguments: Arguments, context: Context) -> ParseResult:
    """The opposite of the rotation that was given."""
    return same(arguments, context).inverse()


def conjugate(arguments: Arguments, context: Context) -> ParseResult:
    """The conjugate of the quaternion that was given."""
    return conjugated(same(arguments, context))


def inverse_of(build: RotationBuilder) -> RotationBuilder:
    """The opposite of what another builder gives."""
    return lambda arguments, context: build(arguments, context).inverse()


def transpose(arguments: Arguments, context: Context) -> PasteValue:
    """The transpose of a matrix. A vector stays as it is."""
    value = arguments["value"]
    if not isinstance(value, Numbers):
        return transposed(as_rotation(value, context))
    if value.is_matrix and min(value.as_array().shape) > 1:
        return Numbers.of(value.as_array().T)._replace(is_elementwise=value.is_elementwise)
    if len(value.items) > 4:
        raise ValueError(f"The transpose of {value.shape_text} is unclear: write the matrix in rows.")
    return value


def multiply(arguments: Arguments, context: Context) -> ParseResult:
    """q * p, as their type multiplies."""
    return multiplied("*", as_rotation(arguments["q"], context), as_rotation(arguments["p"], context))


def apply_p_first(arguments: Arguments, context: Context) -> ParseResult:
    """The rotation that applies p and then q, whatever their types."""
    return product(as_rotation(arguments["q"], context), as_rotation(arguments["p"], context))


def apply_q_first(arguments: Arguments, context: Context) -> ParseResult:
    """The rotation that applies q and then p, whatever their types."""
    return replace(
        product(as_rotation(arguments["p"], context), as_rotation(arguments["q"], context)),
        kind=as_rotation(arguments["q"], context).kind,
    )


def list_product(order: str) -> RotationBuilder:
    """The Hamilton product of two lists with their components in this order."""

    def build(arguments: Arguments, context: Context) -> ParseResult:
        left = forms.quaternion([arguments[role].value for role in "abcd"], order)
        right = forms.quaternion([arguments[role].value for role in "efgh"], order)
        return product(left, right)

    return build


def turn_further(build: RotationBuilder, local: bool) -> RotationBuilder:
    """The role `object`, turned further by what another builder gives, about local or world axes."""

    def turn(arguments: Arguments, context: Context) -> ParseResult:
        return turned(arguments["object"], build(arguments, context), local, context)

    return turn


def turned_copy(build: RotationBuilder, local: bool) -> RotationBuilder:
    """As `turn_further`, for a call that returns a copy. Only "m = rotate(m, …)" may leave m unknown."""

    def turn(arguments: Arguments, context: Context) -> ParseResult:
        start = arguments["object"]
        if isinstance(start, Unknown) and start.name != context.assigned_name:
            raise unknown_value(start.name)
        return turned(start, build(arguments, context), local, context)

    return turn


def turned(start: PasteValue, turn: ParseResult, local: bool, context: Context) -> ParseResult:
    """A rotation after a further turn. If it is not known, the turn alone is given, with a note."""
    if isinstance(start, Unknown):
        return turn.with_note(f"The rotation of {quoted(start.name)} is not known, so this is only the turn.")
    if isinstance(start, Blank):
        return turn
    before = as_rotation(start, context)
    return product(before, turn) if local else product(turn, before)
