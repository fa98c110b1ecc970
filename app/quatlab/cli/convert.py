"""`quatlab convert`: read a rotation in any form, and write it in any other."""

import json
import sys
from argparse import Namespace
from typing import Any

from quatlab.cli.arguments import CommandParser, add_system, lines_of_input, print_note
from quatlab.errors import InputError
from quatlab.notation.numbers import format_tuple
from quatlab.notation.reading import ParseResult, read_rotation
from quatlab.notation.systems import DEFAULT_SYSTEM, EulerStyle, System, describe_axis_map
from quatlab.notation.writing import FORMS
from quatlab.rotation import Quaternion

EXAMPLES = """examples:
  quatlab convert 0 0.7071 0 0.7071 --from unity --to ros
  quatlab convert "P=10 Y=90 R=0" --to blender --as code
  quatlab convert - --from ros --as euler < quaternions.txt"""
LABEL_WIDTH = 12  # Of the table's first column.


def run(arguments: list[str]) -> int:
    """Run the command, and return its exit status. A bad line is reported, and the rest still run."""
    parser = CommandParser("convert", "Read a rotation in any form, and write it in any other.", EXAMPLES)
    parser.add_argument("text", metavar="TEXT", help="a rotation; - reads one a line from standard input")
    add_system(parser, "--from", "source", "the system that the text is in")
    add_system(parser, "--to", "target", "the system to write in (default: the same)")
    parser.add_argument("--as", dest="form", choices=FORMS, type=str.lower, help="print only this form")
    parser.add_argument("--json", action="store_true", help="print every form as JSON")
    options = parser.parse_with_text(arguments)
    printed_notes: set[str] = set()
    if options.text != "-":
        _print_conversion(read_rotation(options.text, options.source), options, printed_notes)
        return 0

    status = 0
    for line_prefix, line in lines_of_input():
        try:
            _print_conversion(read_rotation(line, options.source), options, printed_notes, line_prefix)
        except InputError as error:
            print_note(f"{line_prefix}{error}")
            status = 2
    return status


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
        print(json.dumps(_json_record(result, source, target)))
        return

    q = source.map_to(target).rotation(result.quaternion)
    notes = [note for note in _convention_notes(result, source, target) if note not in printed_notes]
    printed_notes.update(notes)
    notes += result.notes
    prints_euler = options.form in (None, "euler")
    if prints_euler and target.euler.angles(q, degrees=True).gimbal_lock:
        notes.append("Its Euler angles are at gimbal lock, so many other sets give the same rotation.")
    for note in notes:
        print_note(f"{line_prefix}{note}")

    if options.form:
        text = FORMS[options.form](q, target)
        if line_prefix:
            text = text.replace("\n", "")  # One line out for each line in.
    else:
        text = _table(q, target)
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


def _table(q: Quaternion, system: System) -> str:
    """The rotation in every form. Its lines can be pasted back, one form at a time."""
    comments = {
        "euler": _euler_comment(q, system.euler),
        "matrix": "for row vectors" if system.row_vectors else "rows, for column vectors",
    }
    indent = " " * LABEL_WIDTH
    lines = ["system".ljust(LABEL_WIDTH) + f"{system.title}, {system.summary}"]
    for form, write in FORMS.items():
        text = write(q, system).removeprefix(f"{form} ")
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


def _json_record(result: ParseResult, source: System, target: System) -> dict[str, Any]:
    """Everything that --json prints for one rotation."""
    mapping = source.map_to(target)
    q = mapping.rotation(result.quaternion)
    axis, angle = q.as_axis_angle(degrees=True)
    style = target.euler
    angles, locked = style.angles(q, degrees=True)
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
        "euler": {
            "order": style.order,
            "intrinsic": True,
            "degrees": angles,
            "axes": list(style.written_order),
            "names": list(map(style.name, style.written_order)),
            "gimbal_lock": locked,
        },
        "code": FORMS["code"](q, target),
        "notes": result.notes,
        "alternatives": alternatives,
    }
