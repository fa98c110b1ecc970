"""`quatlab convert`: read a rotation in any form, and write it in any other."""

import json
import sys
from argparse import Namespace
from typing import Any

from quatlab.cli.arguments import CommandParser, add_system, lines_of_input, print_note
from quatlab.errors import InputError
from quatlab.notation.numbers import short_list
from quatlab.notation.reading import ParseResult, read_rotation
from quatlab.notation.systems import DEFAULT_SYSTEM, System, map_text
from quatlab.notation.writing import FORMS
from quatlab.rotation import Quaternion

EXAMPLES = """examples:
  quatlab convert 0 0.7071 0 0.7071 --from unity --to ros
  quatlab convert "P=10 Y=90 R=0" --to blender --as code
  quatlab convert - --from ros --as euler < quaternions.txt"""


def run(words: list[str]) -> int:
    parser = CommandParser("convert", "Read a rotation in any form, and write it in any other.", EXAMPLES)
    parser.add_argument("text", metavar="TEXT", help="a rotation; - reads one a line from standard input")
    add_system(parser, "--from", "source", "the system that the text is in")
    add_system(parser, "--to", "target", "the system to write in (default: the same)")
    parser.add_argument("--as", dest="form", choices=FORMS, type=str.lower, help="print only this form")
    parser.add_argument("--json", action="store_true", help="print every form as JSON")
    options = parser.parse_with_text(words)
    if options.text != "-":
        _convert(read_rotation(options.text, options.source), options, set())
        return 0

    status, said = 0, set[str]()
    for place, line in lines_of_input():
        try:
            _convert(read_rotation(line, options.source), options, said, place)
        except InputError as error:
            print_note(f"{place}{error}")
            status = 2
    return status


def _convert(reading: ParseResult, options: Namespace, said: set[str], place: str = "") -> None:
    source = reading.system or DEFAULT_SYSTEM
    target = options.target or source
    q = source.map_to(target).rotation(reading.quaternion)
    if options.json:
        print(json.dumps(record(reading, source, target)))
        return
    general = [f"Read as {reading.read_as}.", *[f"Axes: {map_text(source, target)}."] * (source != target)]
    if source != target and reading.system is None:
        general.append(
            "Nothing names the text's system, so OpenGL's axes were assumed; --from overrules that."
        )
    for note in (note for note in general if note not in said):
        print_note(f"{place}{note}")
        said.add(note)
    for note in [*reading.notes, *(_lock_notes(q, target) if options.form in (None, "euler") else [])]:
        print_note(f"{place}{note}")
    if options.form:
        text = FORMS[options.form](q, target)
        print(text.replace("\n", "") if place else text)
    else:
        print(_table(q, target) + "\n" * bool(place))
    sys.stdout.flush()


def _lock_notes(q: Quaternion, system: System) -> list[str]:
    locked = system.euler.angles(q, True).gimbal_lock
    return ["Its Euler angles are at gimbal lock, so many other sets give the same rotation."] * locked


def _table(q: Quaternion, system: System) -> str:
    """Its lines can be pasted back, one form at a time."""
    style = system.euler
    texts = {form: write(q, system) for form, write in FORMS.items()}
    names = ", ".join(map(style.name, style.written_order))
    in_degrees = "" if style.degrees else f"; in degrees {short_list(style.angles(q, True).angles, 6)}"
    remarks = {
        "euler": f"{names}, turned local {'-'.join(style.order)}{in_degrees}",
        "matrix": "for row vectors" if system.row_vectors else "rows, for column vectors",
    }
    lines = [f"{'system':12}{system.title}, {system.summary}"]
    for form, text in texts.items():
        lines.append(f"{form:12}" + text.removeprefix(f"{form} ").replace("\n", "\n" + " " * 12))
        if form in remarks:
            lines.append(f"{'':12}# {remarks[form]}")
    return "\n".join(lines)


def record(reading: ParseResult, source: System, target: System) -> dict[str, Any]:
    def converted(found: ParseResult) -> Quaternion:
        return source.map_to(target).rotation(found.quaternion)

    q, style = converted(reading), target.euler
    (axis, angle), (angles, locked) = q.as_axis_angle(degrees=True), style.angles(q, degrees=True)
    return {
        "read_as": reading.read_as,
        "from": source.name,
        "to": target.name,
        "axis_map": map_text(source, target),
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
        "notes": reading.notes,
        "alternatives": [
            {"read_as": other.read_as, "wxyz": converted(other).wxyz, "xyzw": converted(other).xyzw}
            for other in reading.alternatives
        ],
    }
