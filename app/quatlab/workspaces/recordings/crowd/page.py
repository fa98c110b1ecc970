"""Many rotations at once, each on its own small cube."""

from dataclasses import dataclass
from functools import cache, lru_cache
from math import ceil, sqrt

import numpy as np

from quatlab.draw.drawlist import DrawList, Float32Array, InstanceBatch
from quatlab.pages.base import Page
from quatlab.pages.view_settings import RenderState, ViewSettings
from quatlab.recordings.log import Log
from quatlab.rotation import Array, Quaternion, rows
from quatlab.state.app_state import AppState
from quatlab.workspaces.recordings.log.page import LogPage

MAX_INSTANCES = 100_000
WIDTH, SPIN_SECONDS = 5.0, 4.0


@lru_cache(maxsize=2)
def grid_positions(count: int) -> tuple[Float32Array, float]:
    """In reading order on a square of floor, and the size of each."""
    side = ceil(sqrt(count))
    row, column = np.divmod(np.arange(count), side)
    grid = np.stack([column - (side - 1) / 2, 0 * row, row - row[-1] / 2], axis=-1) * WIDTH / side
    return grid.astype(np.float32), min(0.8, 0.27 * WIDTH / side)


@cache
def _example() -> Log:
    """Yaw changes along each row, and pitch from row to row."""
    pitch, yaw = np.radians(np.mgrid[-90:90:13j, -180:180:13j]).reshape(2, -1)
    return Log("Every yaw and pitch", rows.from_euler("yxz", np.stack([yaw, pitch, 0 * yaw], axis=-1)))


@lru_cache(maxsize=2)
def _members(log: Log) -> Array:
    """An even sample, if there are too many."""
    chosen = np.unique(np.linspace(0, len(log) - 1, min(len(log), MAX_INSTANCES)).round().astype(np.intp))
    return log.system.to_world.rotations(log.row_orientations(chosen))


@dataclass(frozen=True)
class CrowdRenderState:
    view_settings: ViewSettings
    log: Log
    spin: float

    def draw_list(self) -> DrawList:
        stage, members = self.view_settings, _members(self.log)
        pen, turn = stage.begin_scene(), Quaternion.from_axis_angle((0, 1, 0), self.spin)
        turned = (members @ turn.right_matrix().T).astype(np.float32)
        colours = [stage.palette.axes[source] for source in pen.axes.sources]
        pen.view.batches.append(InstanceBatch(turned, *grid_positions(len(members)), colours, pen.axes.signs))
        sampled = f" of {len(self.log):,}" * (len(members) < len(self.log))
        return stage.compose(
            [pen.view],
            stage.styled_text(
                (f"{len(members):,}{sampled}", stage.palette.accent), f" rotations: {self.log.name}"
            ),
        )


class CrowdPage(Page):
    edits_document = False

    def __init__(self, state: AppState, log_page: LogPage) -> None:
        super().__init__(state)
        self.log_page = log_page
        self.playhead.looping = True

    @property
    def duration(self) -> float:
        return SPIN_SECONDS

    def current_rotation(self) -> None:
        return None

    def render_state(self, view: ViewSettings) -> RenderState:
        opened = self.log_page.logs
        return CrowdRenderState(
            view,
            opened[0].log if opened else _example(),
            2 * np.pi * self.playhead.time / SPIN_SECONDS,
        )
