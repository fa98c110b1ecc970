"""A character that its clip carries across the floor, which the camera follows."""

from typing import NamedTuple

import numpy as np

from quatlab.rotation import Array, Vector, vectors
from quatlab.scene.clips import Channel
from quatlab.scene.posing import playing_models
from quatlab.state.app_state import AppState

MIN_DISTANCE = 2.0  # In the scene. A clip that moves less stays in view by itself.
MAX_DISTANCE = 1e6


class Travel(NamedTuple):
    """The keys that move a skeleton's top joint."""

    channel: Channel
    to_floor: Array  # From their coordinates to the world's, with the height left out.

    def between(self, start: float, end: float) -> Vector:
        return vectors.as_vector(self.to_floor @ (self.channel.value_at(end) - self.channel.value_at(start)))


def find_travel(state: AppState) -> Travel | None:
    """The travel of a model that is alone in the scene, if it goes far."""
    document = state.document
    models = list(playing_models(document, state.meshes.tree))
    if len(models) != 1 or document.top_level_count > 1:
        return None
    root, tree, clip, _ = models[0]
    channels = [
        channel
        for channel in tree.clips[clip].channels
        if channel.target == "position" and tree.nodes[channel.node].kind == "joint"
    ]
    top = min(channels, key=lambda channel: tree.depths[channel.node], default=None)
    item = document.nodes_of(root).get(top.node) if top else None
    if top is None or item is None or item.parent is None:
        return None
    to_floor = np.diag([1, 0, 1]) @ document.matrix_for_children(item.parent)[:3, :3]
    distance = np.linalg.norm(np.abs(to_floor) @ top.extent)
    return Travel(top, to_floor) if MIN_DISTANCE < distance < MAX_DISTANCE else None
