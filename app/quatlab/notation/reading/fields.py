"""Numbers that each carry a name: x, y, z, w; yaw, pitch, roll; an axis and an angle."""

import re
from dataclasses import dataclass, field, replace

from quatlab.errors import InputError
from quatlab.notation.limits import quoted
from quatlab.notation.reading import bare, forms, readers
from quatlab.notation.reading.forms import ParseResult
from quatlab.notation.reading.phrases import Phrase, levels, phrases
from quatlab.notation.reading.tree import UNITS, Group, Node, Number, Word
from quatlab.notation.systems import DEFAULT_SYSTEM, System
from quatlab.rotation import AXES

COMPONENT = re.compile(r"(?:_|q_?|.*[._])?([xyzw])|q_?([0-3])")
ENTRY = re.compile(r"[me]([0-3][0-3])")
FLIGHT = ("yaw", "pitch", "roll")
ZERO = Phrase([], Group([Number(0.0)]))
GREEK = dict(zip(("psi", "theta", "phi"), FLIGHT, strict=True))
SYNONYMS = {
    **GREEK,
    **dict.fromkeys(("heading", "azimuth"), "yaw"),
    "elevation": "pitch",
    "bank": "roll",
    **dict.fromkeys(("scalar", "real"), "w"),
    "q_4": "q4",
}


@dataclass
class Record:
    """Named values that stand together."""

    title: str
    fields: dict[str, Phrase] = field(default_factory=dict)

    def joined(self, names: str | list[str], *words: str) -> Phrase:
        numbers: list[Node] = []
        for name in names:
            phrase = self.fields[name]
            numbers += [replace(number, unit=phrase.unit) for number in phrase.body.numbers]
        return Phrase([], Group([*numbers, *map(Word, words)]))


def _key(name: str) -> str:
    name = re.sub(r"_(deg|rad)\w*$", "", name.lower())
    if found := COMPONENT.fullmatch(name):
        return found[1] or "wxyz"[int(found[2])]
    if found := ENTRY.fullmatch(name):
        return found[1]
    name = SYNONYMS.get(name, name)
    return name if name in (*FLIGHT, "w", "q4", "p", "r", "o", "axis", "angle") else ""


def records(tree: Group) -> list[Record]:
    found: list[Record] = []

    def gather(group: Group, title: str) -> None:
        record = None
        for phrase in phrases(group):
            names = [name for name in phrase.names if name.lower() not in UNITS]
            key = _key(names[-1]) if names and phrase.count in (1, 3) else ""
            if not key:
                record = None
                for part in [phrase.body] if phrase.is_call else phrase.body.parts:
                    if isinstance(part, Group):
                        gather(part, names[-1] if names else title)
                continue
            prefix = names[-1].rpartition(".")[0]
            if record is None or key in record.fields or len(names) > 1 or prefix not in ("", record.title):
                record = Record(prefix or (names[-2] if len(names) > 1 else title))
                found.append(record)
            record.fields[key] = phrase

    gather(tree, "")
    return found


def quaternions(found: list[Record], system: System | None) -> list[ParseResult]:
    # MAVLink's q1 is w, and a spacecraft's q4 is.
    for record in (record for record in found if record.fields.keys() == {*"xyz", "q4"}):
        return [bare.read_phrase(record.joined([*"xyz", "q4"]), system)]
    whole = [record for record in found if record.fields.keys() == set("wxyz")]
    readings = (forms.quaternion(record.joined("wxyz").values, "wxyz") for record in whole[:4])
    return [replace(reading, read_as="a quaternion with named parts") for reading in readings]


def others(found: list[Record], tree: Group, system: System | None) -> list[ParseResult]:
    rotations = [record for record in found if not bare.PLACE_NAME.search(record.title)]
    readings = (_other(record, tree, system) for record in rotations[:50])
    return [reading for reading in readings if reading][:4]


def _other(record: Record, tree: Group, system: System | None) -> ParseResult | None:
    names, style = set(record.fields), (system or DEFAULT_SYSTEM).euler
    sizes = {phrase.count for phrase in record.fields.values()}
    if names == {"axis", "angle"}:
        angle, axis = record.fields["angle"], record.fields["axis"].values
        return readers.own_angles(lambda unit: forms.axis_angle(axis, angle.values[0], unit), angle)
    if sizes == {3}:
        return (
            forms.matrix(record.joined("xyz").values, transposed=True)
            if names - {"o"} == set("xyz")
            else None
        )
    if names == set("pyr"):
        record = Record("", {name: record.fields[name[0]] for name in FLIGHT})
    # On their own, Greek letters could be any angles.
    greek = any(name.lower() in GREEK for phrase in record.fields.values() for name in phrase.names[-1:])
    if record.fields.keys() <= set(FLIGHT) and (len(names) == 3 or not greek):
        angles = Record("", {**dict.fromkeys(FLIGHT, ZERO), **record.fields}).joined(
            list(map(style.name, style.written_order))
        )
        reading = readers.own_angles(lambda unit: forms.styled_euler(angles.values, unit, style), angles)
        if len(record.fields) < 3 and len(tree.numbers) > len(record.fields):
            missing = " or ".join(name for name in FLIGHT if name not in record.fields)
            return reading.with_note(f"No {missing} was found among its other numbers, so 0 was taken.")
        return reading
    if names < set("xyz") and record.title.endswith(".rotation") and system and system.name == "threejs":
        record, names = Record("", {**dict.fromkeys("xyz", ZERO), **record.fields}), set("xyz")
    if names == set("xyz"):
        if system and system.name in ("threejs", "blender"):
            order = [word for word in tree.words if re.fullmatch("[XYZ]{3}", word)]
            return readers.euler_of(system.name)(record.joined("xyz", *order), system)
        if system and system.name != "opencv":
            system = replace(system, euler=replace(style, written_order="xyz"))
        return bare.three_numbers(record.joined("xyz"), system)
    if len(names) >= 9 and all(map(str.isdecimal, names)):
        return forms.matrix(record.joined(sorted(names)).values, bool(system and system.row_vectors))
    return None


def complain_of_parts(found: list[Record]) -> None:
    """For a text that has named parts, but no whole rotation."""
    for record in found:
        if "w" in record.fields and len(record.fields) > 1 and (missing := set("xyz") - record.fields.keys()):
            raise InputError(f"The quaternion has no number for {' or '.join(sorted(missing))}.")
    if found and all(bare.PLACE_NAME.search(record.title) for record in found):
        raise InputError(f"{quoted(found[0].title)} is not a rotation.")


def about(tree: Group) -> ParseResult | None:
    """90 about x; pi/2 rad about -y; 45 about 1 1 1."""
    level = next(levels(tree))
    starts = [
        n for n, phrase in enumerate(level) if phrase.head and phrase.head[0].last in ("about", "around")
    ]
    if not starts:
        return None
    angle, axis = level[0], level[starts[0]]
    if len(level) != 2 or starts != [1] or angle.count != 1 or any(word.text in "-+" for word in angle.head):
        raise InputError("Put one angle before “about” and one axis after it, as in “90 about x”.")
    words = "".join(word.text for word in axis.head[1:] if word.last not in ("the", "axis", ".")).lower()
    if (named := re.fullmatch(r"([-+]?)([xyz])-?", words)) and not axis.count:
        direction = [part * int(named[1] + "1") for part in AXES["xyz".index(named[2])]]
    elif words or not axis.count:
        raise InputError("After “about” comes an axis: x, -y, or three numbers such as 1 1 1.")
    else:
        direction = axis.values
    return readers.own_angles(lambda unit: forms.axis_angle(direction, angle.values[0], unit), angle)
