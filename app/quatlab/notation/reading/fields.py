"""Reads numbers that each carry a name: x, y, z, w; yaw, pitch, roll; an axis and an angle."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace

from quatlab.errors import InputError
from quatlab.notation.limits import quoted
from quatlab.notation.reading import bare, forms, readers
from quatlab.notation.reading.forms import MAX_ROTATIONS, ParseResult
from quatlab.notation.reading.nodes import UNITS, Group, Node, Number, Word
from quatlab.notation.reading.phrases import Phrase, split_phrases
from quatlab.notation.systems import DEFAULT_SYSTEM, System
from quatlab.rotation import AXES

MAX_RECORDS = 50  # How many are tried as rotations.
UNIT_SUFFIX = re.compile(r"_(deg|rad)\w*$")
COMPONENT = re.compile(r"(?:_|q_?|.*[._])?(?P<letter>[xyzw])|q_?(?P<index>[0-3])")
MATRIX_ENTRY = re.compile(r"[me]([0-3][0-3])")
YAW_PITCH_ROLL = ("yaw", "pitch", "roll")
GREEK_ANGLES = {"psi": "yaw", "theta": "pitch", "phi": "roll"}
SYNONYMS = {
    **GREEK_ANGLES,
    "heading": "yaw",
    "azimuth": "yaw",
    "elevation": "pitch",
    "bank": "roll",
    "scalar": "w",
    "real": "w",
    "q_4": "q4",
}
# Unreal prints its pitch and roll as P and R, and Godot the origin of a transform as O.
OTHER_KEYS = (*YAW_PITCH_ROLL, "w", "q4", "p", "r", "o", "axis", "angle")
ZERO_FIELD = Phrase([], Group([Number(0.0)]))


@dataclass
class Record:
    """Named values that stand together, such as the x, y, z and w under "orientation"."""

    title: str
    fields: dict[str, Phrase] = field(default_factory=dict)

    def as_phrase(self, keys: Iterable[str], *extra_words: str) -> Phrase:
        """One phrase with the numbers of these fields, in this order."""
        nodes: list[Node] = []
        for key in keys:
            phrase = self.fields[key]
            nodes += [replace(number, unit=phrase.unit) for number in phrase.body.numbers]
        nodes += [Word(text) for text in extra_words]
        return Phrase([], Group(nodes))

    def with_zeros(self, keys: Iterable[str]) -> "Record":
        """A copy that has 0 for any of these fields that is missing."""
        return Record(self.title, dict.fromkeys(keys, ZERO_FIELD) | self.fields)


def _field_key(name: str) -> str:
    """The standard key for a field's name: "q_x" gives "x", and "Heading" "yaw". Empty if it is unknown."""
    name = UNIT_SUFFIX.sub("", name.lower())
    if match := COMPONENT.fullmatch(name):
        return match["letter"] or "wxyz"[int(match["index"])]
    if match := MATRIX_ENTRY.fullmatch(name):
        return match[1]
    name = SYNONYMS.get(name, name)
    return name if name in OTHER_KEYS else ""


def find_records(group: Group, title: str = "") -> list[Record]:
    """Each run of named values, at any depth. `title` is the name that stands before the group."""
    records: list[Record] = []
    record = None
    for phrase in split_phrases(group):
        names = [name for name in phrase.names if name.lower() not in UNITS]
        key = _field_key(names[-1]) if names and phrase.count in (1, 3) else ""
        if not key:
            record = None
            parts = [phrase.body] if phrase.is_call else phrase.body.parts
            for part in parts:
                if isinstance(part, Group):
                    records += find_records(part, names[-1] if names else title)
            continue
        owner = names[-1].rpartition(".")[0]  # As in pose.orientation.x.
        heading = names[-2] if len(names) > 1 else ""  # As in "orientation: x: 0".
        if record is None or key in record.fields or heading or owner not in ("", record.title):
            record = Record(owner or heading or title)
            records.append(record)
        record.fields[key] = phrase
    return records


def read_quaternions(records: list[Record], system: System | None) -> list[ParseResult]:
    """The quaternions among the records."""
    # q1 to q4 are read as bare numbers, because MAVLink's w is q1 and a spacecraft's is q4.
    numbered_from_one = ("x", "y", "z", "q4")
    for record in records:
        if record.fields.keys() == set(numbered_from_one):
            return [bare.read_phrase(record.as_phrase(numbered_from_one), system)]
    complete = [record for record in records if record.fields.keys() == set("wxyz")]
    results = []
    for record in complete[:MAX_ROTATIONS]:
        result = forms.quaternion(record.as_phrase("wxyz").values, "wxyz")
        results.append(replace(result, read_as="a quaternion with named parts"))
    return results


def read_other_forms(records: list[Record], tree: Group, system: System | None) -> list[ParseResult]:
    """The rotations among the records that are not quaternions."""
    candidates = [record for record in records if not bare.NON_ROTATION_NAME.search(record.title)]
    results = [_read_record(record, tree, system) for record in candidates[:MAX_RECORDS]]
    return [result for result in results if result][:MAX_ROTATIONS]


def _read_record(record: Record, tree: Group, system: System | None) -> ParseResult | None:
    """A record as an axis and angle, a matrix or Euler angles, or None if it is none of them."""
    keys = set(record.fields)
    if keys == {"axis", "angle"}:
        return _read_axis_angle(record.fields["axis"].values, record.fields["angle"])
    if all(phrase.count == 3 for phrase in record.fields.values()):
        if keys - {"o"} != set("xyz"):
            return None
        return forms.matrix(record.as_phrase("xyz").values, transposed=True)  # The columns of a basis.
    if keys == set("pyr"):
        spelled_out = Record("", {name: record.fields[name[0]] for name in YAW_PITCH_ROLL})
        return _read_yaw_pitch_roll(spelled_out, tree, system)
    if keys <= set(YAW_PITCH_ROLL):
        has_greek = any(phrase.last_name.lower() in GREEK_ANGLES for phrase in record.fields.values())
        if has_greek and len(keys) < 3:  # On their own, Greek letters could be any angles.
            return None
        return _read_yaw_pitch_roll(record, tree, system)
    if keys < set("xyz") and record.title.endswith(".rotation") and system and system.name == "threejs":
        return _read_xyz_angles(record.with_zeros("xyz"), tree, system)  # As in mesh.rotation.z = 1.
    if keys == set("xyz"):
        return _read_xyz_angles(record, tree, system)
    if len(keys) >= 9 and all(key.isdecimal() for key in keys):
        transposed = system is not None and system.row_vectors
        return forms.matrix(record.as_phrase(sorted(keys)).values, transposed)
    return None


def _read_axis_angle(axis: Sequence[float], angle: Phrase) -> ParseResult:
    """The phrase's angle about an axis, in degrees unless it is marked."""
    return readers.in_degrees_by_default(lambda unit: forms.axis_angle(axis, angle.values[0], unit), angle)


def _read_yaw_pitch_roll(record: Record, tree: Group, system: System | None) -> ParseResult:
    """The system's Euler angles by name. A missing one is 0."""
    style = (system or DEFAULT_SYSTEM).euler
    angles = record.with_zeros(YAW_PITCH_ROLL).as_phrase(map(style.name, style.written_order))
    result = readers.system_euler(angles, system)
    missing = [name for name in YAW_PITCH_ROLL if name not in record.fields]
    if missing and len(tree.numbers) > len(record.fields):
        return result.with_note(
            f"No {' or '.join(missing)} was found among its other numbers, so 0 was taken."
        )
    return result


def _read_xyz_angles(record: Record, tree: Group, system: System | None) -> ParseResult:
    """Three numbers named x, y and z. three.js and Blender print an order such as "XYZ" beside them."""
    if system and system.name in ("threejs", "blender"):
        orders = [word for word in tree.words if re.fullmatch("[XYZ]{3}", word)]
        return readers.engine_euler(system.name)(record.as_phrase("xyz", *orders), system)
    if system and system.name != "opencv":
        system = replace(system, euler=replace(system.euler, written_order="xyz"))
    return bare.read_three_numbers(record.as_phrase("xyz"), system)


def refuse_incomplete(records: list[Record]) -> None:
    """Raise an error if the records hold only part of a quaternion, or only things such as positions."""
    for record in records:
        missing = [axis for axis in "xyz" if axis not in record.fields]
        if "w" in record.fields and len(record.fields) > 1 and missing:
            raise InputError(f"The quaternion has no number for {' or '.join(missing)}.")
    if records and all(bare.NON_ROTATION_NAME.search(record.title) for record in records):
        raise InputError(f"{quoted(records[0].title)} is not a rotation.")


def read_angle_about_axis(tree: Group) -> ParseResult | None:
    """Read "90 about x", "pi/2 rad about -y" or "45 about 1 1 1". None if the text has no "about"."""
    phrases = split_phrases(tree)
    about_indices = [
        index
        for index, phrase in enumerate(phrases)
        if phrase.head and phrase.head[0].base_name in ("about", "around")
    ]
    if not about_indices:
        return None
    angle = phrases[0]
    has_stray_sign = any(word.text in ("-", "+") for word in angle.head)
    if len(phrases) != 2 or about_indices != [1] or angle.count != 1 or has_stray_sign:
        raise InputError("Put one angle before “about” and one axis after it, as in “90 about x”.")
    return _read_axis_angle(_axis_after_about(phrases[1]), angle)


def _axis_after_about(phrase: Phrase) -> list[float]:
    """The axis of a phrase such as "about -y", "about the z-axis" or "about 1 1 1"."""
    words = [word.text for word in phrase.head[1:] if word.base_name not in ("the", "axis", ".")]
    if phrase.count and not words:
        return phrase.values
    match = re.fullmatch(r"(?P<sign>[-+]?)(?P<letter>[xyz])-?", "".join(words).lower())
    if phrase.count or not match:
        raise InputError("After “about” comes an axis: x, -y, or three numbers such as 1 1 1.")
    sign = -1 if match["sign"] == "-" else 1
    return [sign * value for value in AXES["xyz".index(match["letter"])]]
