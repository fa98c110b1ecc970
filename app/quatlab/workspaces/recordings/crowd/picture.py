"""The picture of the All at once page: a small cube for each row of a log."""

from dataclasses import dataclass
from functools import lru_cache
from math import ceil, sqrt

import numpy as np

from quatlab.draw.drawlist import DrawList, Float32Array, InstanceBatch
from quatlab.pages.view_settings import ViewSettings
from quatlab.recordings.log import Log
from quatlab.rotation import Array, Quaternion

MAX_INSTANCES = 100_000
GRID_WIDTH = 5.0
HALF_EDGE_PER_CELL = 0.27  # A cube then clears its neighbours however it is turned.
MAX_HALF_EDGE = 0.8


@dataclass(frozen=True)
class CrowdRenderState:
    """A grid of cubes, each turned by one row of a log and then spun about its own up axis."""

    view_settings: ViewSettings
    log: Log
    spin_angle: float

    def draw_list(self) -> DrawList:
        view = self.view_settings
        orientations = _sampled_orientations(self.log)
        spin = Quaternion.from_axis_angle((0, 1, 0), self.spin_angle)
        wxyz = (orientations @ spin.right_matrix().T).astype(np.float32)
        positions, half_edge = _grid_layout(len(wxyz))
        annotator = view.begin_scene()
        colours = [view.palette.axes[source] for source in annotator.axes.sources]
        annotator.view.batches.append(
            InstanceBatch(wxyz, positions, half_edge, colours, annotator.axes.signs)
        )

        count = f"{len(wxyz):,}"
        if len(wxyz) < len(self.log):
            count += f" of {len(self.log):,}"
        headline = view.styled_text((count, view.palette.accent), f" rotations: {self.log.name}")
        return view.make_draw_list([annotator.view], headline)


@lru_cache(maxsize=2)
def _sampled_orientations(log: Log) -> Array:
    """A log's orientations on the world's axes: all of them, or an even sample if there are too many."""
    evenly_spaced = np.linspace(0, len(log) - 1, min(len(log), MAX_INSTANCES))
    indices = np.unique(evenly_spaced.round().astype(np.intp))
    return log.system.to_world.rotations(log.row_orientations(indices))


@lru_cache(maxsize=2)
def _grid_layout(count: int) -> tuple[Float32Array, float]:
    """The positions of this many cubes, in reading order on a square of floor, and half a cube's edge."""
    side = ceil(sqrt(count))
    row, column = np.divmod(np.arange(count), side)
    cells = np.stack([column - (side - 1) / 2, np.zeros(count), row - row[-1] / 2], axis=-1)
    positions = cells * GRID_WIDTH / side
    return positions.astype(np.float32), min(MAX_HALF_EDGE, HALF_EDGE_PER_CELL * GRID_WIDTH / side)
