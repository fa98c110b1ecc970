"""BVH motion capture: a skeleton, and one clip of Euler angles."""

import re
from collections.abc import Generator, Iterator
from dataclasses import dataclass, field
from math import isfinite
from typing import NoReturn

import numpy as np

from quatlab.errors import InputError
from quatlab.formats.text import CP1252_FALLBACK, cut_number_note, encoding_of
from quatlab.notation.limits import quoted
from quatlab.rotation import ORIGIN, Array, Vector, rows, vectors
from quatlab.scene.clips import Channel, Clip, EulerKeys
from quatlab.scene.node_tree import MAX_DEPTH, MAX_NODES, Node, NodeTree

CLIP_NAME = "motion"
CHANNEL = re.compile(r"([xyz])(position|rotation|scale)")
MAX_MAGNITUDE = 1e12
MAX_NUMBERS = 50_000_000
FRAME_TIME_RANGE = (1e-6, 1e3)
MAX_SECONDS = 1e6
LINES_PER_STEP = 500


@dataclass
class _Joint:
    name: str
    parent: int | None
    kind: str = "joint"
    offset: Vector = ORIGIN
    columns: list[tuple[str, str, int]] = field(default_factory=list)  # Each one's kind, axis and index.


class _Words:
    """The words of the hierarchy, with the line that the last was on."""

    def __init__(self, lines: list[str]) -> None:
        self._lines = iter(enumerate(lines, 1))
        self._pending: list[str] = []
        self.line_number = 0

    def next(self) -> str:
        while not self._pending:
            self.line_number, line = next(self._lines, (0, ""))
            if not self.line_number:
                raise InputError("It ends before its frames begin, as if it were truncated.")
            self._pending = re.findall(r"[{}]|[^\s{}]+", line)[::-1]
        return self._pending.pop()

    def name(self) -> str:
        """The rest of the line, up to any brace. A name may have spaces."""
        words = []
        while self._pending and self._pending[-1] != "{":
            words.append(self._pending.pop())
        return " ".join(words)

    def expect(self, *expected: str) -> None:
        for word in expected:
            found = self.next()
            while found == ":":
                found = self.next()
            label, colon, rest = found.partition(":")
            if label.lower() != word.lower():
                self.refuse(f"“{word}” belongs where {quoted(found)} is")
            if colon and rest:
                self._pending.append(rest)

    def number(self) -> float:
        word = self.next().lstrip(":") or self.next()
        try:
            number = float(word.replace(",", "."))
        except ValueError:
            number = float("nan")
        if not (isfinite(number) and abs(number) < MAX_MAGNITUDE):
            self.refuse(f"{quoted(word)} is not a number within ±{MAX_MAGNITUDE:g}")
        return number

    def refuse(self, problem: str) -> NoReturn:
        raise InputError(f"On line {self.line_number}, {problem}.")

    def remaining_lines(self) -> Iterator[tuple[int, str]]:
        return self._lines


def read_bvh(data: bytes) -> Generator[float, None, tuple[NodeTree, list[str]]]:
    """The joints, their clip, and notes, yielding the fraction done. An end site is a node too."""
    lines = re.split(r"\r\n?|\n", data.decode(encoding_of(data), CP1252_FALLBACK))
    words = _Words(lines)
    joints, width = _read_hierarchy(words)
    words.expect("Frames")
    stated_count = words.number()
    words.expect("Frame", "Time")
    frame_time = words.number()
    notes: list[str] = []
    numbers, frames = yield from _read_frames(words.remaining_lines(), len(lines), width, notes)
    if frames and lines[-1].strip() and not notes:
        notes += cut_number_note(lines[-min(len(frames), 5) :])
    frame_count = frames[-1] + 1 if frames else 0
    if frame_count != stated_count:
        cause = "It is truncated" if frame_count < stated_count else "Its count is wrong"
        notes.append(
            f"{cause}: it says that it has {stated_count:,.0f} frames, and {frame_count:,} were found."
        )
    nodes = tuple(Node(joint.name, joint.parent, joint.offset, kind=joint.kind) for joint in joints)
    if not frames:
        return NodeTree(nodes), notes
    low, high = FRAME_TIME_RANGE
    if frame_count > 1 and not (low <= frame_time <= high and frame_time * frame_count <= MAX_SECONDS):
        words.refuse(
            f"the frame time must be from {low:g} to {high:g} s, and the whole within {MAX_SECONDS:g} s"
        )
    times = np.array(frames) * frame_time
    channels = [
        channel for index, joint in enumerate(joints) for channel in _channels(index, joint, times, numbers)
    ]
    return NodeTree(nodes, (Clip(CLIP_NAME, tuple(channels)),)), notes


def _read_hierarchy(words: _Words) -> tuple[list[_Joint], int]:
    """The joints, and how many numbers a frame has."""
    words.expect("HIERARCHY")
    joints: list[_Joint] = []
    open_joints: list[int] = []
    width = 0
    while (word := words.next()).lower() != "motion" or open_joints or not joints:
        keyword = word.lower()
        parent = open_joints[-1] if open_joints else None
        if keyword == "root" or (keyword in ("joint", "end") and parent is not None):
            if len(joints) >= MAX_NODES or len(open_joints) >= MAX_DEPTH:
                words.refuse(
                    f"there are more than the limit of {MAX_NODES:,} joints, or {MAX_DEPTH:,} levels"
                )
            joint = _Joint(words.name(), parent)
            if keyword == "end" and parent is not None:
                joint = _Joint(f"{joints[parent].name} end", parent, "empty")
            words.expect("{")
            open_joints.append(len(joints))
            joints.append(joint)
        elif keyword == "}" and open_joints:
            open_joints.pop()
        elif keyword == "offset" and parent is not None:
            joints[parent].offset = vectors.as_vector([words.number() for _ in range(3)])
        elif keyword == "channels" and parent is not None:
            for _ in range(int(words.number())):
                joints[parent].columns.append((*_read_channel_name(words, joints[parent]), width))
                width += 1
        else:
            words.refuse(f"{quoted(word)} does not belong in the hierarchy")
    return joints, width


def _read_channel_name(words: _Words, joint: _Joint) -> tuple[str, str]:
    """A channel's kind and axis."""
    name = words.next()
    match = CHANNEL.fullmatch(name.lower())
    if match is None or len(joint.columns) >= 9:
        words.refuse(f"{quoted(name)} is not one of a joint's channels, such as Xposition or Zrotation")
    return match[2], match[1]


def _read_frames(
    lines: Iterator[tuple[int, str]], line_count: int, width: int, notes: list[str]
) -> Generator[float, None, tuple[Array, list[int]]]:
    """The numbers of each whole frame, and its number. A bad one is skipped, and keeps its place in time."""
    numbers = bytearray()
    frames: list[int] = []
    skipped: list[int] = []
    for line_number, line in lines:
        cells = line.replace(",", ".").split()
        if not cells:
            continue
        try:
            row = np.array(cells, float)
        except ValueError:
            row = np.empty(0)
        if len(row) == width and (np.abs(row) < MAX_MAGNITUDE).all():
            numbers += row.tobytes()
            frames.append(len(frames) + len(skipped))
        else:
            skipped.append(line_number)
        if line_number % LINES_PER_STEP == 0:
            if len(frames) * width > MAX_NUMBERS:
                raise InputError(f"Its frames have more than the limit of {MAX_NUMBERS:,} numbers.")
            yield line_number / line_count
    if skipped and not frames:
        raise InputError(f"No frame has the {width} numbers that its channels need, from line {skipped[0]}.")
    if skipped:
        notes.append(
            f"Frames skipped for not being {width} numbers: {len(skipped):,}, from line {skipped[0]}."
        )
    return np.frombuffer(numbers).reshape(len(frames), width), frames


def _channels(index: int, joint: _Joint, times: Array, numbers: Array) -> Iterator[Channel]:
    """A joint's channels. It turns about local axes in the order listed. A position replaces its offset."""
    turns = [(axis, column) for kind, axis, column in joint.columns if kind == "rotation"]
    if turns:
        order = "".join(axis for axis, _ in turns)
        angles = np.radians(numbers[:, [column for _, column in turns]])
        wxyz = rows.from_euler(order, angles)
        rows.make_continuous(wxyz)  # Angles have no sign of their own to keep.
        yield Channel(index, "orientation", times, wxyz, euler=EulerKeys(order, angles))
    for target, rest in (("position", joint.offset), ("scale", (1.0, 1.0, 1.0))):
        columns = [(axis, column) for kind, axis, column in joint.columns if kind == target]
        if columns:
            values = np.tile(rest, (len(times), 1))
            for axis, column in columns:
                values[:, "xyz".index(axis)] = numbers[:, column]
            yield Channel(index, "position" if target == "position" else "scale", times, values)
