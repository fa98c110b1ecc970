"""`quatlab convert`: read a rotation in any form, and write it in any other."""

import json
import sys
from argparse import Namespace
from typing import Any

from quatlab.cli.arguments import CommandParser, add_system, lines_of_input, print_note
from quatlab.errors import InputError, errors_prefixed_with
from quatlab.notation.euler_convention import EulerConvention, find_euler_convention
from quatlab.notation.numbers import format_tuple
from quatlab.notation.reading import ParseResult, read_rotation
from quatlab.notation.systems import DEFAULT_SYSTEM, EulerStyle, System, describe_axis_map
from quatlab.notation.writing import FORMS
from quatlab.rotation import Quaternion

EXAMPLES = """examples:
  quatlab convert 0 0.7071 0 0.7071 --from unity --to ros
  quatlab convert "P=10 Y=90 R=0" --to blender --as code
  quatlab convert "[[0,1,0],[-1,0,0],[0,0,1]]" --invert --euler 3-2-1
  quatlab convert - --from ros --as euler < quaternions.txt"""
LABEL_WIDTH = 12  # Of the table's first column.


def run(arguments: list[str]) -> int:
    """Run the command, and return its exit status. A bad line is reported, and the rest still run."""
    parser = CommandParser("convert", "Read a rotation in any form, and write it in any other.", EXAMPLES)
    parser.add_argument("text", metavar="TEXT", help="a rotation; - reads one a line from standard input")
    add_system(parser, "--from", "source", "the system that the text is in")
    add_system(parser, "--to", "target", "the system to write in (default: the same)")
    parser.add_argument("--as", dest="form", choices=FORMS, type=str.lower, help="print only this form")
    parser.add_argument(
        "--euler", metavar="ORDER", help='the order of the Euler angles written, such as "local zxz" or 3-1-3'
    )
    parser.add_argument(
        "--invert", action="store_true", help="invert what was read: a DCM, or a world-to-camera pose"
    )
    parser.add_argument("--json", action="store_true", help="print every form as JSON")
    options = parser.parse_with_text(arguments)
    if options.euler is not None:
        with errors_prefixed_with("--euler"):
            options.euler = find_euler_convention(options.euler)
    printed_notes: set[str] = set()
    if options.text != "-":
        _print_conversion(_read(options.text, options), options, printed_notes)
        return 0

    status = 0
    for line_prefix, line in lines_of_input():
        try:
            _print_conversion(_read(line, options), options, printed_notes, line_prefix)
        except InputError as error:
            print_note(f"{line_prefix}{error}")
            status = 2
    return status


def _read(text: str, options: Namespace) -> ParseResult:
    result = read_rotation(text, options.source)
    return result.inverse() if options.invert else result


def _print_conversion(
    result: ParseResult, options: Namespace, printed_notes: set[str], line_prefix: str = ""
) -> None:
    """Print one rotation, with its notes on standard error.

    `line_prefix` is given for a line of standard input. A note on how the lines are read is printed only
    once, and is then added to `printed_notes`.
    """
    source = result.system or DEFAULT_SYSTEM
    target = options.target or source
    if options.json:
        print(json.dumps(_json_record(result, source, target, options.euler)))
        return

    q = source.map_to(target).rotation(result.quaternion)
    notes = [note for note in _convention_notes(result, source, target) if note not in printed_notes]
    printed_notes.update(notes)
    notes += result.notes
    prints_euler = options.form in (None, "euler")
    if prints_euler and _euler_record(q, target, options.euler)["gimbal_lock"]:
        notes.append("Its Euler angles are at gimbal lock, so many other sets give the same rotation.")
    for note in notes:
        print_note(f"{line_prefix}{note}")

    if options.form:
        text = _form_text(options.form, q, target, options.euler)
        if line_prefix:
            text = text.replace("\n", "")  # One line out for each line in.
    else:
        text = _table(q, target, options.euler)
        if line_prefix:
            text += "\n"  # A blank line between tables.
    print(text)
    sys.stdout.flush()


def _convention_notes(result: ParseResult, source: System, target: System) -> list[str]:
    """How the text was read, and how its axes were mapped."""
    notes = [f"Read as {result.read_as}."]
    if source != target:
        notes.append(f"Axes: {describe_axis_map(source, target)}.")
        if result.system is None:
            notes.append(
                "Nothing names the text's system, so OpenGL's axes were assumed; --from overrules that."
            )
    return notes


def _form_text(form: str, q: Quaternion, system: System, convention: EulerConvention | None) -> str:
    """The rotation in one of FORMS, with Euler angles in the chosen convention if there is one."""
    if form == "euler" and convention:
        return convention.text(q)
    return FORMS[form](q, system)


def _table(q: Quaternion, system: System, convention: EulerConvention | None) -> str:
    """The rotation in every form. Its lines can be pasted back, one form at a time."""
    comments = {
        "euler": "degrees, in the order of the turns" if convention else _euler_comment(q, system.euler),
        "matrix": "for row vectors" if system.row_vectors else "rows, for column vectors",
    }
    indent = " " * LABEL_WIDTH
    lines = ["system".ljust(LABEL_WIDTH) + f"{system.title}, {system.summary}"]
    for form in FORMS:
        text = _form_text(form, q, system, convention).removeprefix(f"{form} ")
        lines.append(form.ljust(LABEL_WIDTH) + text.replace("\n", "\n" + indent))
        if form in comments:
            lines.append(f"{indent}# {comments[form]}")
    return "\n".join(lines)


def _euler_comment(q: Quaternion, style: EulerStyle) -> str:
    """What the table's Euler angles mean, and their values in degrees if the table has radians."""
    names = ", ".join(map(style.name, style.written_order))
    comment = f"{names}, turned local {'-'.join(style.order)}"
    if not style.degrees:
        comment += f"; in degrees {format_tuple(style.angles(q, degrees=True).angles, 6)}"
    return comment


def _euler_record(q: Quaternion, system: System, convention: EulerConvention | None) -> dict[str, Any]:
    """The Euler angles in the chosen convention, or else as the system's users type them."""
    if convention:
        angles, locked = convention.angles(q)
        axes = convention.order
        names = ["first", "second", "third"]
    else:
        convention = EulerConvention(system.euler.order, intrinsic=True)
        angles, locked = system.euler.angles(q, degrees=True)
        axes = system.euler.written_order
        names = [system.euler.name(axis) for axis in axes]
    return {
        "order": convention.order,
        "intrinsic": convention.intrinsic,
        "degrees": angles,
        "axes": list(axes),
        "names": names,
        "gimbal_lock": locked,
    }


def _json_record(
    result: ParseResult, source: System, target: System, convention: EulerConvention | None
) -> dict[str, Any]:
    """Everything that --json prints for one rotation."""
    mapping = source.map_to(target)
    q = mapping.rotation(result.quaternion)
    axis, angle = q.as_axis_angle(degrees=True)
    alternatives = []
    for other in result.alternatives:
        converted = mapping.rotation(other.quaternion)
        alternatives.append({"read_as": other.read_as, "wxyz": converted.wxyz, "xyzw": converted.xyzw})
    return {
        "read_as": result.read_as,
        "from": source.name,
        "to": target.name,
        "axis_map": describe_axis_map(source, target),
        "wxyz": q.wxyz,
        "xyzw": q.xyzw,
        "matrix": q.as_matrix().tolist(),
        "gl": q.as_matrix4().ravel(order="F").tolist(),
        "axis": axis,
        "angle_deg": angle,
        "rotvec": q.as_rotvec().tolist(),
        "euler": _euler_record(q, target, convention),
        "code": FORMS["code"](q, target),
        "notes": result.notes,
        "alternatives": alternatives,
    }
