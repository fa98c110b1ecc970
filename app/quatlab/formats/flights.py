"""Writing a camera's flight: as a CSV of poses, or as an animated camera in a binary glTF."""

import json
import struct
from collections.abc import Generator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from quatlab.cameras.lens import STANDARD_ASPECT
from quatlab.cameras.replay import InputRecording
from quatlab.cameras.rig import Rig
from quatlab.cameras.simulation import RigState, replay_frames, start_state
from quatlab.cameras.world import World
from quatlab.errors import InputError
from quatlab.formats.atomic import atomic_write
from quatlab.rotation import Array, Quaternion, Vector, rows
from quatlab.version import __version__

SUFFIXES = (".csv", ".glb")
GL_FLOAT = 5126
FOV_EXTENSION = "KHR_animation_pointer"  # Plain glTF cannot animate a field of view.


class FlightFrame(NamedTuple):
    """One frame of a flight."""

    time: float
    position: Vector
    orientation: Quaternion
    fov: float  # Vertical, in degrees.
    feet: Vector | None = None

    @classmethod
    def of(cls, time: float, state: RigState, rig: Rig) -> "FlightFrame":
        pose = state.pose
        _, fov = rig.lens_at(pose).angles()
        return cls(time, pose.position, pose.orientation, fov, state.body.feet if state.body else None)


def replayed_frames(
    recording: InputRecording, rig: Rig, world: World
) -> Generator[float, None, list[FlightFrame]]:
    """Replay input on a rig, yielding the fraction done."""
    # Its Python may have flown, and kept globals.
    rig = rig.with_programs(lambda stage: stage.program.run_again() if stage.program else None)
    frames = [FlightFrame.of(0.0, start_state(rig, world), rig)]
    for time, states in replay_frames(recording, rig, world):
        frames.append(FlightFrame.of(time, states[-1], rig))
        yield time / (recording.duration or 1)
    return frames


def check_suffix(path: Path) -> None:
    if path.suffix.lower() not in SUFFIXES:
        raise InputError(f"“{path}” must end in {' or '.join(SUFFIXES)}.")


def save_flight(frames: Sequence[FlightFrame], path: Path) -> None:
    """Write a flight in the format that its suffix names, on OpenGL's axes and in metres."""
    check_suffix(path)
    if frames[-1].time == frames[0].time:  # Times must rise, so input that takes no time gives one row.
        frames = frames[-1:]
    data = _csv(frames) if path.suffix.lower() == ".csv" else _glb(frames)
    with atomic_write(path) as file:
        file.write(data)


def _continuous_wxyz(frames: Sequence[FlightFrame]) -> Array:
    """The unit quaternions, each with the sign that is nearer to the one before."""
    wxyz = np.array([frame.orientation.wxyz for frame in frames])
    wxyz /= np.linalg.norm(wxyz, axis=1, keepdims=True)
    rows.make_continuous(wxyz)
    return wxyz


def _csv(frames: Sequence[FlightFrame]) -> bytes:
    lines = ["time,x,y,z,qw,qx,qy,qz,fov_deg" + (",body_x,body_y,body_z" if frames[0].feet else "")]
    for frame, wxyz in zip(frames, _continuous_wxyz(frames).tolist(), strict=True):
        values = (frame.time, *frame.position, *wxyz, frame.fov, *(frame.feet or ()))
        lines.append(",".join(f"{value:z.12g}" for value in values))
    return "\n".join([*lines, ""]).encode()


def _glb(frames: Sequence[FlightFrame]) -> bytes:
    times = np.array([frame.time for frame in frames], "<f4")
    is_distinct = np.append(np.diff(times) > 0, True)  # In single precision, which is all that glTF has.
    frames = [frame for frame, keep in zip(frames, is_distinct, strict=True) if keep]
    positions = np.array([frame.position for frame in frames], "<f4")
    rotations = np.roll(_continuous_wxyz(frames), -1, axis=1).astype("<f4")
    fovs = np.radians([frame.fov for frame in frames]).astype("<f4")
    arrays = [times[is_distinct], positions, rotations]
    targets: list[dict[str, Any]] = [{"node": 0, "path": "translation"}, {"node": 0, "path": "rotation"}]
    document: dict[str, Any] = {"asset": {"version": "2.0", "generator": f"quatlab {__version__}"}}
    if np.ptp(fovs) > 0:
        arrays.append(fovs)
        pointer = {FOV_EXTENSION: {"pointer": "/cameras/0/perspective/yfov"}}
        targets.append({"path": "pointer", "extensions": pointer})
        document["extensionsUsed"] = [FOV_EXTENSION]

    data = b""
    views = []
    accessors = []
    for index, array in enumerate(arrays):
        views.append({"buffer": 0, "byteOffset": len(data), "byteLength": array.nbytes})
        kind = "SCALAR" if array.ndim == 1 else f"VEC{array.shape[1]}"
        accessors.append({"bufferView": index, "componentType": GL_FLOAT, "count": len(array), "type": kind})
        data += array.tobytes()
    accessors[0] |= {"min": [float(arrays[0][0])], "max": [float(arrays[0][-1])]}
    perspective = {"yfov": float(fovs[0]), "aspectRatio": STANDARD_ASPECT, "znear": 0.05, "zfar": 10_000}
    node = {
        "name": "Camera",
        "camera": 0,
        "translation": positions[0].tolist(),
        "rotation": rotations[0].tolist(),
    }
    animation = {
        "name": "Flight",
        "channels": [{"sampler": index, "target": target} for index, target in enumerate(targets)],
        "samplers": [
            {"input": 0, "output": index + 1, "interpolation": "LINEAR"} for index in range(len(targets))
        ],
    }
    document |= {
        "scene": 0,
        "scenes": [{"nodes": [0]}],
        "nodes": [node],
        "cameras": [{"name": "Camera", "type": "perspective", "perspective": perspective}],
        "animations": [animation],
        "accessors": accessors,
        "bufferViews": views,
        "buffers": [{"byteLength": len(data)}],
    }
    text = json.dumps(document).encode()
    text += b" " * (-len(text) % 4)
    chunks = struct.pack("<I4s", len(text), b"JSON") + text + struct.pack("<I4s", len(data), b"BIN\0") + data
    return struct.pack("<4sII", b"glTF", 2, 12 + len(chunks)) + chunks
