"""What a column's name means, so that a format never seen before can be read."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from math import pi
from typing import NamedTuple

TIME_UNITS = {"s": 10**9, "ms": 10**6, "us": 10**3, "ns": 1}
ANGLE_UNITS = {"deg": pi / 180, "cdeg": pi / 18_000, "mdeg": pi / 180_000, "rad": 1.0, "mrad": 1e-3}
# Apart from the other units, because "min" and "h" mean something else in most headings.
LONG_TIME_UNITS = {60 * 10**9: r"min|mins|minutes?", 3600 * 10**9: r"h|hrs?|hours?"}
UNIT_WORDS = {
    **dict.fromkeys("s sec secs second seconds".split(), "s"),
    **dict.fromkeys("ms msec millis millisec millisecond milliseconds".split(), "ms"),
    **dict.fromkeys("us µs μs usec micros microsecond microseconds".split(), "us"),
    **dict.fromkeys("ns nsec nsecs nanos nanosec nanosecond nanoseconds".split(), "ns"),
    **dict.fromkeys("deg degs degree degrees °".split(), "deg"),
    **dict.fromkeys("rad rads radian radians".split(), "rad"),
    **dict.fromkeys("cdeg cd centideg centidegrees".split(), "cdeg"),
    **dict.fromkeys("mdeg millideg millidegrees".split(), "mdeg"),
    **dict.fromkeys("mrad millirad milliradians".split(), "mrad"),
}
ROLES = {
    **{letter: letter for letter in "wxyz"},
    "real": "w",
    "scalar": "w",
    "i": "x",
    "j": "y",
    "k": "z",
    "roll": "roll",
    "bank": "roll",
    "phi": "roll",
    "pitch": "pitch",
    "theta": "pitch",
    "yaw": "yaw",
    "heading": "yaw",
    "azimuth": "yaw",
    "psi": "yaw",
}
JOINED = re.compile(
    r"(q|quat|quaternion|rot|rotation|ori|orientation|euler|angle|pos|position|[prt])([wxyzijk])"
)
TURNING = re.compile(r"\b(q|r|m|quat\w*|rot\w*|ori\w*|att\w*|euler|angles?|mat\w*|dcm|element|rvec)\b")
QUATERNION = re.compile(r"\b(q|quat\w*)\b")
PLACE = re.compile(r"\b(p|t|pos|position|translation|location|loc)\b|^$")
OTHER = re.compile(
    r"\b(d|delta|reset|err\w*|cov\w*|std\w*|var\w*|speed|rate|vel\w*|acc\w*|gyro?\w*|mag\w*|bias|des\w*)\b|/"
)
TIME = re.compile(r"\b(t|ts|tv|time\w*|\w*stamp|elapsed|date\w*|clock|epoch|millis|micros)\b")
COUNTER = re.compile(r"\b(counter|count|packet|frame|sample|seq|index|idx|n)\b")


@dataclass(frozen=True)
class Name:
    group: str  # Its words, without the role or the unit.
    role: str  # w, x, y, z; roll, pitch, yaw; or digits.
    unit: str


class RotationColumns(NamedTuple):
    """The columns that hold one rotation."""

    kind: str
    columns: tuple[int, ...]
    group: str = ""  # The words that their headings share.


def meaning(heading: str) -> Name:
    bracketed = " ".join(re.findall(r"[(\[]([^\d)\]][^)\]]*)[)\]]", heading)).lower()
    bare = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", re.sub(r"[(\[][^\d)\]][^)\]]*[)\]]", " ", heading)).lower()
    words = [part for word in re.findall(r"[^\W\d_]+|\d+|[°/]", bare) for part in _parts(word)]
    unit = next((UNIT_WORDS[word] for word in [bracketed.strip(), *words[::-1]] if word in UNIT_WORDS), "")
    if bracketed.strip() in ROLES:  # As phone apps have it: "Quaternion (w)".
        words.append(bracketed.strip())
    digits = [word for word in words if word.isdecimal()]
    role = next((word for word in words[::-1] if word in ROLES), "")
    if not role and words[-1:] == digits[-1:]:
        ending = digits[-2:] if words[-2:] == digits[-2:] else digits[-1:]
        return Name(" ".join(words[: len(words) - len(ending)]), "".join(ending), unit)
    rest = [word for word in words if word != role and (not role or word not in UNIT_WORDS)]
    return Name(" ".join(rest + ["/"] * ("/" in bracketed)), ROLES.get(role, ""), unit)


def long_time_unit(heading: str) -> int | None:
    words = re.findall("[a-z]+", heading.lower())[1:]
    return next(
        (unit for unit, name in LONG_TIME_UNITS.items() if re.fullmatch(name, "".join(words[-1:]))), None
    )


def _parts(word: str) -> Sequence[str]:
    joined = JOINED.fullmatch(word)
    return joined.groups() if joined else [word]


def groups(names: Sequence[Name]) -> list[tuple[str, dict[str, int]]]:
    """Columns that belong together, by role. A role that comes again begins another group."""
    found: list[tuple[str, dict[str, int]]] = []
    for column, name in enumerate(names):
        if name.role and not OTHER.search(name.group):
            last = next((roles for group, roles in found[::-1] if group == name.group), None)
            if last is None or name.role in last:
                found.append((name.group, last := {}))
            last[name.role] = column
    return found


def rotations(names: Sequence[Name]) -> list[RotationColumns]:
    """Each kind, its columns, and its group's words: quaternions first, and then matrices and angles."""
    found = []
    for group, roles in groups(names):
        named = bool(TURNING.search(group))
        angles = named and not QUATERNION.search(group) and "w" not in roles
        cells = sorted(role for role in roles if len(role) == 2 and role.isdecimal())
        first = cells[0][0] if cells else "0"
        square = [f"{int(first) + row}{int(first) + column}" for row in range(3) for column in range(3)]
        forms = [
            (0, "wxyz", list("wxyz"), True),
            (1, "numbered", list("0123"), named and len(roles) == 4),
            (1, "numbered", list("1234"), named and len(roles) == 4),
            (2, "matrix", square, named),
            (2, "matrix", list("012345678"), named and len(roles) == 9),
            (3, "flight", ["yaw", "pitch", "roll"], True),
            (4, "rotvec" if re.search(r"rvec|rotvec|vector", group) else "euler", list("xyz"), angles),
        ]
        for rank, kind, needed, allowed in forms:
            if allowed and roles.keys() >= set(needed):
                found.append(((rank, not named), kind, [roles[role] for role in needed], group))
    axis = next(
        (
            [roles[letter] for letter in "xyz"]
            for group, roles in groups(names)
            if group == "axis" and roles.keys() == set("xyz")
        ),
        [],
    )
    angle = [
        column
        for column, name in enumerate(names)
        if re.fullmatch(r"angle( \w+)?", name.group) and not name.role
    ]
    found += [((5, False), "axis-angle", axis + angle[:1], "axis")] * bool(axis and angle)
    found.sort(key=lambda each: each[0])
    return [RotationColumns(kind, tuple(columns), group) for _, kind, columns, group in found]


def is_no_angle(names: Sequence[Name], column: int) -> bool:
    """A part of a quaternion or a position. A plain x is one too, if it stands beside a yaw."""
    name, flying = names[column], any(each.role in ("yaw", "pitch", "roll") for each in names)
    placed = name.role in ("x", "y", "z") and PLACE.search(name.group) and (name.group or flying)
    return bool(placed or QUATERNION.search(name.group))


def position(names: Sequence[Name], taken: Sequence[int]) -> list[int]:
    for group, roles in groups(names):
        if PLACE.search(group) and roles.keys() >= set("xyz") and roles["x"] not in taken:
            return [roles[axis] for axis in "xyz"]
    return []


def times(names: Sequence[Name]) -> list[int]:
    """The likeliest first: a message's own stamp says when it was measured, not when it was logged."""
    timed = [
        column
        for column, name in enumerate(names)
        if not name.role
        and not OTHER.search(name.group)
        and (TIME.search(name.group) or (name.group in UNIT_WORDS and name.unit in TIME_UNITS))
    ]
    return sorted(
        timed, key=lambda column: ("header" not in names[column].group, names[column].group in UNIT_WORDS)
    )
