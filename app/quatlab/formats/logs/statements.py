"""What a log's comments and title lines state about it: units, orders, rate and axes."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, fields, replace
from math import isfinite
from typing import Any

from quatlab.formats.logs.stated_axes import StatedAxes, find_stated_axes
from quatlab.formats.table import parse_number
from quatlab.formats.units import (
    ALL_SPELLINGS,
    ANGLE_UNITS,
    MAX_SENTENCE_LENGTH,
    TIME_UNITS,
    Mention,
    find_mentions,
)

ANGLE_NAMES = ("yaw", "pitch", "roll")
ANGLE_SUBJECT = re.compile(
    r"angle|euler|rotat|orient|attitude|rotvec|yaw|pitch|roll|heading|\b(rpy|ypr|rot)\b"
)
OTHER_SUBJECT = re.compile(
    r"\b(lat|lon|temp|gyr|fov|err|accura|resol|noise|steer|joint|servo|wheel|mount|offset|declin|bias|"
    r"thresh|limit|range|delay|latency|duration|expos|period|interval|timeout|step|dt\b)"
)
TIME_SUBJECT = re.compile(r"time|stamp|clock|elapsed|\bts?\b")

AMOUNT = r"(\d{1,3}(?:,\d{3})+(?![\d,])|\d{1,9}(?:[.,]\d+)?|\.\d+)"
RATE_LABEL = r"rate|frequency|freq|fps|fs|odr|sampling|frames per second|samples per second"
LABELLED_RATE = re.compile(
    rf"(?:\b|(?<=frame)|(?<=sample)|(?<=update))(?:{RATE_LABEL})\b"
    rf"(?: ?[(\[]?(k?hz|fps)[)\]]?)?(?: is| of| was)?[^\w.-]{{1,4}}{AMOUNT} ?([^\W\d]*/?)"
)
BARE_RATE = re.compile(
    rf"(?<![\w.,]){AMOUNT} ?(k?hz|fps|(?:samples|frames|rows)(?:/s| per second| a second))"
)
PERIOD = re.compile(
    r"\b(?:dt|time ?step|(?:sampl\w+|frame|update|log\w*) (?:period|interval|time)|period|interval|every)"
    rf"(?: ?[(\[](\w+)[)\]])?(?: is| of)?[^\w.-]{{1,4}}{AMOUNT} ?([^\W\d]*)"
)
OTHER_RATE = re.compile(
    r"analog|baud|bit|filter|cut|pass|band|lpf|notch|cpu|clock|i2c|spi|pwm|heart|carrier|gps|drift"
)
PREFERRED_RATE = re.compile(r"export|output|orient|quat|attitude|\blog")
SENSOR_RATE = re.compile(r"capture|gyr|acc|mag|baro|internal")

AXIS_ORDER = r"([xyz])['′]?[- ,>]{0,3}([xyz])['′″\"]{0,2}[- ,>]{0,3}([xyz])['′″\"]{0,2}(?!\w|[- ,]+w\b)"
FRAME_WORD = r"intrinsic|extrinsic|local|fixed|static|rotating"
TURN_ORDER = re.compile(
    rf"\b(?:(?:rotation|euler|angles?) (?:type|order|sequence|convention)|order|sequence|{FRAME_WORD})"
    rf"(?: is| axes| euler| angles| rotations?)*\W{{1,4}}{AXIS_ORDER}"
    rf"|\b(?:euler|tait.bryan|angles|rpy|ypr)(?: angles)?\W{{0,3}}([xyz])-?([xyz])-?([xyz])\b"
    rf"|\b([xyz])-?([xyz])-?([xyz])\W{{1,2}}(?:euler|tait|order|sequence|convention|intrinsic|extrinsic)"
    r"|\b(?:order|sequence|euler(?: angles)?)\W{1,4}([123])-?([123])-?([123])\b"
    r"|\b([123])-?([123])-?([123]) (?:euler|order|sequence)"
)
WORDS_BEFORE_ORDER = {
    "the",
    "in",
    "with",
    "and",
    "axis",
    "turn",
    "deg",
    "degrees",
    "rad",
    "radians",
    "rotations",
}
IS_SCALAR = r"(?: is(?: the)? | ?[:=] ?| \()(?:scalar|real|w)\b"
QUATERNION_ORDERS = {
    "wxyz": re.compile(
        r"(?<!not )(\bq?w\W{0,2}q?x\W{0,2}q?y\W{0,2}q?z\b|(scalar|real|\bw)( part| is| comes)*\W?first"
        rf"|\bq[01]{IS_SCALAR})"
    ),
    "xyzw": re.compile(
        r"(?<!not )(\bq?x\W{0,2}q?y\W{0,2}q?z\W{0,2}q?w\b|(scalar|real|\bw)( part| is| comes)*\W?last"
        rf"|\bq[34]{IS_SCALAR})"
    ),
}
MATRIX_LAYOUTS = {
    "rows": re.compile(r"(?<!not )(\brow.?(major|wise)|\bby rows|row by row)"),
    "columns": re.compile(r"(?<!not )(\bcol(umn)?.?(major|wise)|\bby columns|column by column)"),
}
INVERSE_WORDS = re.compile(
    r"\b((world|global|earth|inertial)\W?(to|2)\W?(body|cam(era)?|sensor|local)|w2c|jpl)\b"
)
# Its letter case says which axes.
SCIPY_ORDER = re.compile(r"(?:as|from)_euler\(\W{1,3}([xyz]{3}|[XYZ]{3})\b")
UNIT_FLAG = re.compile(r"\b(deg|rad)(?:rees|ians)? ?[:=] ?(?:false|no)\b")
HAS_WORD = re.compile(r"[a-z]{2}|[°˚]|[wxyz]\W")


@dataclass(frozen=True)
class Stated:
    """What a log says of itself in words. Each field is empty or zero if it says nothing."""

    angle_unit: float = 0.0  # In radians.
    yaw_unit: float = 0.0
    pitch_unit: float = 0.0
    roll_unit: float = 0.0
    angles_are_rates: bool = False
    time_unit: str = ""
    rate: float = 0.0
    quaternion_order: str = ""
    turn_order: str = ""  # As written, which for fixed axes is the reverse of the local order.
    turn_axes: str = ""  # "local" or "fixed".
    angle_names: tuple[str, ...] = ()  # Yaw, pitch and roll, in the order that they are listed.
    matrix_layout: str = ""  # "rows" or "columns".
    axes: StatedAxes | None = None
    inverse_words: str = ""  # Words that may mean that it stores the inverse of the pose.

    def given(self) -> dict[str, Any]:
        """The fields that say something, by name."""
        return {field.name: value for field in fields(self) if (value := getattr(self, field.name))}

    def unit_of(self, angle_name: str) -> float:
        """The radians in one unit of the angle with this name, or of any angle; or 0."""
        own_units = {"yaw": self.yaw_unit, "pitch": self.pitch_unit, "roll": self.roll_unit}
        return own_units.get(angle_name) or self.angle_unit


def read_statements(lines: Iterable[str]) -> Stated:
    """What some lines state. Where they disagree, the later line holds."""
    texts = [text for text in map(_plain_text, lines) if HAS_WORD.search(text)]
    stated = Stated(rate=_rate(texts), axes=find_stated_axes(texts))
    for text in texts:
        stated = _with_orders(_with_units(stated, text), text)
    return stated


def _plain_text(line: str) -> str:
    """A line in lower case, with what it says in code put into words."""
    text = line[:MAX_SENTENCE_LENGTH]
    text = SCIPY_ORDER.sub(
        lambda call: f"{'ex' if call[1].islower() else 'in'}trinsic {call[1]} angles", text
    )
    text = text.lower().replace("_", " ").replace('"', "")
    return UNIT_FLAG.sub(lambda flag: "radians" if flag[1] == "deg" else "degrees", text)


def _with_units(stated: Stated, text: str) -> Stated:
    """Add the units of angles and time that a line gives."""
    mentions = find_mentions(text)
    for mention in mentions:
        topic = mention.subject.rpartition(",")[2]
        if OTHER_SUBJECT.search(topic):
            continue
        if mention.unit in TIME_UNITS and mention.scale == 1 and (not topic or TIME_SUBJECT.search(topic)):
            stated = replace(stated, time_unit=mention.unit)
        elif mention.unit in ANGLE_UNITS and (not topic or ANGLE_SUBJECT.search(topic)):
            stated = _with_angle_unit(stated, mention)
    return stated


def _with_angle_unit(stated: Stated, mention: Mention) -> Stated:
    """Add a unit of the angles that a mention names, or else of all of them."""
    if mention.is_rate:
        return replace(stated, angles_are_rates=True)
    size = ANGLE_UNITS[mention.unit] * mention.scale
    subject = mention.subject.replace("heading", "yaw")
    names = [name for name in ANGLE_NAMES if name in subject]
    if len(names) in (0, 3):
        return replace(stated, angle_unit=size, yaw_unit=0, pitch_unit=0, roll_unit=0)
    return replace(
        stated,
        yaw_unit=size if "yaw" in names else stated.yaw_unit,
        pitch_unit=size if "pitch" in names else stated.pitch_unit,
        roll_unit=size if "roll" in names else stated.roll_unit,
    )


def _with_orders(stated: Stated, text: str) -> Stated:
    """Add the orders of components, turns and matrix elements that a line gives."""
    stated = replace(
        stated,
        quaternion_order=_only_match(QUATERNION_ORDERS, text) or stated.quaternion_order,
        matrix_layout=_only_match(MATRIX_LAYOUTS, text) or stated.matrix_layout,
    )
    if order := _turn_order(text):
        stated = replace(stated, turn_order=order)
    if re.search(r"\bextrinsic\b(?! (cal|par|mat))|\b(fixed|static)\W(axes|axis|[xyz]-?[xyz])", text):
        stated = replace(stated, turn_axes="fixed")
    elif re.search(r"\bintrinsic\b(?! (cal|par|mat))|\b(local|rotating)\W(axes|axis|[xyz]-?[xyz])", text):
        stated = replace(stated, turn_axes="local")
    names = tuple(dict.fromkeys(re.findall(r"\b(?:yaw|pitch|roll)\b", text)))
    if len(names) == 3:
        stated = replace(stated, angle_names=names)
    if inverse := INVERSE_WORDS.search(text):
        stated = replace(stated, inverse_words=inverse[0])
    return stated


def _only_match(patterns: dict[str, re.Pattern[str]], text: str) -> str:
    """The name of the one pattern that is found in a text, or "" if none or several are."""
    names = [name for name, pattern in patterns.items() if pattern.search(text)]
    return names[0] if len(names) == 1 else ""


def _turn_order(text: str) -> str:
    """The order of Euler angles that a line gives, such as "zyx" for "Z-Y-X" or "3-2-1"; or ""."""
    match = TURN_ORDER.search(text)
    if not match:
        return ""
    word_before = re.search(r"(\w+) $", text[: match.start()])
    if (
        match[0].startswith(("order", "sequence"))
        and word_before
        and word_before[1] not in WORDS_BEFORE_ORDER
    ):
        return ""
    order = "".join(match.groups(default="")).translate(str.maketrans("123", "xyz"))
    return order if order[0] != order[1] != order[2] else ""


def _rate(texts: list[str]) -> float:
    """The samples a second that the lines give, or 0. Of several, the export's comes before a sensor's."""
    ranked = []
    for line_index, text in enumerate(texts):
        for start, rate in _rates_in(text):
            label = re.split(r"[,;\t]", text[:start])[-1][-30:]
            if OTHER_RATE.search(label) or not (isfinite(rate) and 1e-6 <= rate <= 1e9):
                continue
            is_preferred = PREFERRED_RATE.search(label) is not None
            is_sensor = SENSOR_RATE.search(label) is not None
            ranked.append((is_preferred, not is_sensor, line_index, -start, rate))
    return max(ranked)[-1] if ranked else 0.0


def _rates_in(text: str) -> list[tuple[int, float]]:
    """Each rate or period in a line, as where it starts and its samples a second."""
    rates = []
    for match in LABELLED_RATE.finditer(text):
        unit = match[3] or match[1] or "hz"
        if unit in ("hz", "khz", "fps"):
            rates.append((match.start(), _hertz(match[2], unit)))
    for match in BARE_RATE.finditer(text):
        if not OTHER_RATE.search(re.split(r"[,;\t]", text[match.end() :])[0][:12]):
            rates.append((match.start(), _hertz(match[1], match[2])))
    for match in PERIOD.finditer(text):
        unit = ALL_SPELLINGS.get(match[3] or match[1] or "", "")
        amount = _amount(match[2])
        if not unit and amount < 1:
            unit = "s"
        if unit in TIME_UNITS and amount:
            rates.append((match.start(), 1e9 / (amount * TIME_UNITS[unit])))
    return rates


def _hertz(amount: str, unit: str) -> float:
    return _amount(amount) * (1000 if unit == "khz" else 1)


def _amount(text: str) -> float:
    """A number in a sentence, where 1,000 is a thousand but 59,94 has a decimal comma."""
    if re.fullmatch(r"[1-9],\d00", text):
        text = text.replace(",", "")
    return parse_number(text) or 0.0
