"""The loaders of logs that are not tables of text."""

import re
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from quatlab.formats.logs.overrides import LogOverrides
from quatlab.loaders.loader import Confidence, FileStart, LoadedFile, Loader, Loading, LoadOptions
from quatlab.loaders.scene import is_node_tree
from quatlab.recordings.log import Log

if TYPE_CHECKING:
    from quatlab.formats.track_files.track_set import TrackReader

ROS_BAG_START = rb"#ROSBAG V|\x89MCAP|SQLite format 3\0.*serialization_format"


def _loader(
    description: str,
    suffixes: tuple[str, ...],
    is_match: Callable[[FileStart], object],
    import_reader: Callable[[], "TrackReader"],
) -> Loader[Log]:
    def probe(start: FileStart) -> Confidence:
        return Confidence.CERTAIN if is_match(start) else Confidence.NONE

    return Loader(
        "log", description, suffixes, probe, partial(_load, import_reader), partial(_list, import_reader)
    )


def _load(import_reader: Callable[[], "TrackReader"], path: Path, options: LoadOptions) -> Loading[Log]:
    from quatlab.formats.track_files.track_set import load_track

    log = yield from load_track(import_reader(), path, options.overrides)
    return LoadedFile(path, log, overrides=options.overrides)


def _list(import_reader: Callable[[], "TrackReader"], path: Path, overrides: LogOverrides) -> list[str]:
    from quatlab.formats.track_files.track_set import list_tracks

    return list_tracks(import_reader(), path, overrides)


def is_bag(start: FileStart) -> bool:
    is_index = start.text.lstrip().startswith("rosbag2_bagfile_information:")
    return is_index or bool(re.match(ROS_BAG_START, start.data, re.DOTALL))


def _is_opensim_table(start: FileStart) -> bool:
    """Whether it has OpenSim's header. One that holds other things is left to the reader of tables."""
    text = start.text.lower()
    if not re.search(r"^\s*endheader\s*$", text, re.MULTILINE):
        return False
    return bool(re.search(r"datatype\s*=\s*quaternion", text))


def _is_nerf(start: FileStart) -> bool:
    text = start.text
    has_frames = '"frames"' in text and '"transform_matrix"' in text
    # A long list may come before the frames.
    is_named_so = (
        re.fullmatch(r"transforms\w*\.json", start.path.name)
        and "\n{" not in text
        and '"objects"' not in text
    )
    return text.lstrip().startswith("{") and (has_frames or bool(is_named_so))


def _bag_reader() -> "TrackReader":
    from quatlab.formats.track_files.ros_bags import read_bag

    return read_bag


def _ulog_reader() -> "TrackReader":
    from quatlab.formats.track_files.ulog import read_ulog

    return read_ulog


def _array_reader() -> "TrackReader":
    from quatlab.formats.track_files.arrays import read_array

    return read_array


def _nerf_reader() -> "TrackReader":
    from quatlab.formats.track_files.nerf import read_transforms

    return read_transforms


def _opensim_reader() -> "TrackReader":
    from quatlab.formats.track_files.opensim import read_storage

    return read_storage


def _joint_reader() -> "TrackReader":
    from quatlab.formats.track_files.joints import read_joints

    return read_joints


def _probe_joints(start: FileStart) -> Confidence:
    """Less than the model's own loader, so that such a file opens as a model unless a log is asked for."""
    return Confidence.STRONG if is_node_tree(start) else Confidence.NONE


LOADERS = [
    Loader(
        "log",
        "a model's animation",
        (),
        _probe_joints,
        partial(_load, _joint_reader),
        partial(_list, _joint_reader),
        part_of="model",
    ),
    _loader("a ROS bag", (".bag", ".mcap", ".db3"), is_bag, _bag_reader),
    _loader("a PX4 ULog", (".ulg",), lambda start: start.data.startswith(b"ULog\x01\x12\x35"), _ulog_reader),
    _loader("a NumPy array", (".npy",), lambda start: start.data.startswith(b"\x93NUMPY"), _array_reader),
    _loader("NeRF's camera poses", (".json",), _is_nerf, _nerf_reader),
    _loader("an OpenSim table", (".sto",), _is_opensim_table, _opensim_reader),
]
