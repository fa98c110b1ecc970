"""NeRF's transforms.json: a camera-to-world matrix for each image."""

import json
import re
from collections.abc import Collection
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np

from quatlab.errors import InputError
from quatlab.formats.json_text import parse_json
from quatlab.formats.logs.overrides import LogOverrides
from quatlab.formats.text import open_for_reading, read_text
from quatlab.formats.track_files.checked_rows import log_from_matrices, stamps_from_seconds
from quatlab.formats.track_files.track_set import TrackSet, TrackSetLoading, refuse_column_overrides
from quatlab.notation.systems import SYSTEMS
from quatlab.recordings.log import Log
from quatlab.rotation import Array

MAX_BYTES = 100 * 2**20
TRACK = "camera"
BEFORE_FRAME = re.compile(r"[\s,]*(?=\{)")


def read_transforms(path: Path, wanted: Collection[str], overrides: LogOverrides) -> TrackSetLoading:
    """Read the frames in the file's order."""
    yield 0.0
    with open_for_reading(path) as file:
        refuse_column_overrides(overrides)
        frames, notes = _read_frames(read_text(file, MAX_BYTES))
        if not isinstance(frames, list) or not frames:
            raise InputError("It has no list of “frames”.")
        poses = np.array([_pose(frame, number) for number, frame in enumerate(frames, 1)])
        times = [frame.get("time") for frame in frames]
        is_timed = all(type(time) in (int, float) and abs(time) < 1e18 for time in times)
        template = Log(
            "",
            np.empty((0, 4)),
            stamps_from_seconds(np.array(times, float)) if is_timed else None,
            format="NeRF transforms",
            read_as="each frame's camera-to-world transform_matrix, for a camera that faces -z with y up",
            system=SYSTEMS["blender"],
            axes_source="recognised",
            body_system=SYSTEMS["opengl"],
        )
        return TrackSet([TRACK], {TRACK: log_from_matrices(template, poses)}, notes=notes)


def _read_frames(text: str) -> tuple[Any, tuple[str, ...]]:
    """The value of "frames", and a note if the text stops within that list."""
    try:
        contents = parse_json(text)
    except InputError:
        start = re.search(r'"frames"\s*:\s*\[', text)
        frames = _whole_frames(text, start.end()) if start and text.count("{") > text.count("}") else []
        if not frames:
            raise
        return frames, ("It is truncated: the frames before the cut were read.",)
    return contents.get("frames") if isinstance(contents, dict) else None, ()


def _whole_frames(text: str, position: int) -> list[Any]:
    """The items of a JSON list from a position, as far as they are whole."""
    frames = []
    with suppress(ValueError, RecursionError):
        while gap := BEFORE_FRAME.match(text, position):
            frame, position = json.JSONDecoder().raw_decode(text, gap.end())
            frames.append(frame)
    return frames


def _pose(frame: Any, number: int) -> Array:
    """The top three rows of a frame's matrix."""
    try:
        matrix = np.array(frame["transform_matrix"], float)
    except (KeyError, TypeError, ValueError, OverflowError):
        matrix = np.empty(0)
    if matrix.shape not in ((3, 4), (4, 4)):
        raise InputError(f"Frame {number} has no “transform_matrix” of 4 rows of 4 numbers.")
    if (np.abs(matrix[3:, :3]) > 1e-5).any():
        raise InputError(f"The last row of frame {number}'s matrix is not 0, 0, 0, 1: it may be transposed.")
    return matrix[:3]
