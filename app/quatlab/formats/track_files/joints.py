"""The tracks of an animated model: each joint's keys in each clip, relative to its parent."""

from collections.abc import Collection
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np

from quatlab.errors import InputError, errors_prefixed_with
from quatlab.formats.logs.overrides import LogOverrides
from quatlab.formats.logs.track_names import unique_names
from quatlab.formats.node_files import read_node_tree
from quatlab.formats.track_files.checked_rows import stamps_from_seconds
from quatlab.formats.track_files.track_set import (
    TrackSet,
    TrackSetLoading,
    is_wanted,
    refuse_column_overrides,
)
from quatlab.notation.limits import quoted
from quatlab.notation.summaries import scale_summary
from quatlab.notation.systems import SYSTEMS
from quatlab.recordings.log import Log
from quatlab.recordings.relative import Frames
from quatlab.rotation import Array
from quatlab.scene.clips import Channel, Clip
from quatlab.scene.node_tree import NodeTree

MAX_TRACKS = 200_000
SCALE_TOLERANCE = 1e-3


def track_names(tree: NodeTree) -> dict[tuple[int, int], str]:
    """The name of each clip's track for each node, such as "Walk/hip"; or with one clip, "hip".

    Those that a clip turns come first. The others are the joints, and whatever lies above a turned node.
    """
    labels = unique_names([tree.label(index) for index in range(len(tree.nodes))])
    joints = [index for index in tree.depths if tree.nodes[index].kind == "joint"]
    names: dict[tuple[int, int], str] = {}
    for number, (clip, title) in enumerate(
        zip(tree.clips, unique_names([c.name for c in tree.clips]), strict=True)
    ):
        turned = {channel.node for channel in clip.channels if channel.target == "orientation"}
        nodes = dict.fromkeys(index for index in tree.depths if index in turned)
        for index in [*nodes, *joints]:
            nodes.setdefault(index)
            parent = tree.nodes[index].parent
            while parent is not None and parent not in nodes:
                nodes[parent] = None
                parent = tree.nodes[parent].parent
        prefix = f"{title}/" if len(tree.clips) > 1 else ""
        names |= {(number, index): prefix + labels[index] for index in nodes}
        if len(names) > MAX_TRACKS:
            raise InputError(f"Its clips have more than the limit of {MAX_TRACKS:,} tracks.")
    return names


def read_joints(path: Path, wanted: Collection[str], overrides: LogOverrides) -> TrackSetLoading:
    tree, notes = yield from read_node_tree(path)
    with errors_prefixed_with(path.name):
        refuse_column_overrides(overrides)
        names = track_names(tree)
        if not names:
            raise InputError("It has no clip that turns a node, so it has no track.")
        clips = {clip for (clip, _), name in names.items() if name in wanted}
        if overrides.relative_to and len(clips) > 1:
            raise InputError("A joint can be shown only relative to another of the same clip.")
        logs = {
            name: _log(tree, tree.clips[clip], node)
            for (clip, node), name in names.items()
            if is_wanted(name, wanted)
        }
    frames = {}
    for (clip, node), name in names.items():
        parent = tree.nodes[node].parent
        frames[name] = Frames("" if parent is None else names[clip, parent], name)
    return TrackSet(list(names.values()), logs, frames, tuple(notes))


def _log(tree: NodeTree, clip: Clip, node: int) -> Log:
    """A row for each key, with its stored sign and length. A node that the clip does not turn has one row."""
    channels = {channel.target: channel for channel in clip.channels if channel.node == node}
    is_bvh = clip.has_euler_keys
    log = Log(
        "",
        np.array([tree.nodes[node].orientation.wxyz]),
        np.zeros(1, np.int64),
        format="BVH" if is_bvh else "glTF animation",
        read_as="a node's rest rotation, relative to its parent, because the clip does not turn it",
        system=SYSTEMS["opengl" if is_bvh else "gltf"],
        axes_source="assumed" if is_bvh else "recognised",
        is_clip=True,
        notes=_scale_notes(tree, node),
    )
    channel = channels.get("orientation")
    if channel is None:
        return log
    keys = (
        f"local {channel.euler.order} angles" if channel.euler else f"{channel.interpolation} quaternion keys"
    )
    moves = channels.get("position")
    return replace(
        log,
        wxyz=channel.values,
        stamps=stamps_from_seconds(channel.times),
        positions=moves.values if moves and np.array_equal(moves.times, channel.times) else None,
        read_as=f"a joint's {keys}, relative to its parent",
        curve=None if channel.interpolation == "linear" else partial(_sampled, channel),
    )


def _sampled(channel: Channel, times: Array) -> Array:
    """A step or cubic channel's rotations, at some seconds after its first key."""
    # A key's time has been rounded to nanoseconds, which must not put it before its step.
    return np.array([channel.value_at(channel.times[0] + time + 2e-9) for time in times.tolist()]).reshape(
        -1, 4
    )


def _scale_notes(tree: NodeTree, node: int) -> tuple[str, ...]:
    """A note if a node's scale changes the directions of what lies under it."""
    scale = tree.nodes[node].scale
    if min(scale) > 0 and max(scale) < (1 + SCALE_TOLERANCE) * min(scale):
        return ()
    name = quoted(tree.label(node))
    return (f"Tracks hold only rotations, so this is left out: {name} has {scale_summary(scale)}.",)
