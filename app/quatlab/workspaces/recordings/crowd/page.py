"""The All at once page: many rotations, as a distribution or each on its own small cube."""

from functools import cache

import numpy as np

from quatlab.pages.base import Page
from quatlab.pages.view_settings import RenderState, ViewSettings
from quatlab.recordings.log import Log
from quatlab.rotation import rows
from quatlab.state.app_state import AppState
from quatlab.workspaces.recordings.crowd.distribution import DistributionRenderState
from quatlab.workspaces.recordings.crowd.picture import CrowdRenderState
from quatlab.workspaces.recordings.log.page import LogPage

SPIN_SECONDS = 4.0
# More are too small to read, so their distribution is shown until the user chooses.
MAX_CUBES_AT_FIRST = 1000


@cache
def _example_log() -> Log:
    """A grid of rotations in which yaw changes along each row, and pitch from row to row."""
    pitch, yaw = np.radians(np.mgrid[-90:90:13j, -180:180:13j]).reshape(2, -1)
    roll = np.zeros_like(yaw)
    return Log("Every yaw and pitch", rows.from_euler("yxz", np.stack([yaw, pitch, roll], axis=-1)))


class CrowdPage(Page):
    """Shows every row of the Log page's first log at once, or an example if none is open."""

    edits_document = False

    def __init__(self, state: AppState, log_page: LogPage) -> None:
        super().__init__(state)
        self.log_page = log_page
        self.playhead.looping = True
        self.prefers_cubes: bool | None = None

    @property
    def log(self) -> Log:
        open_logs = self.log_page.logs
        return open_logs[0].log if open_logs else _example_log()

    @property
    def shows_cubes(self) -> bool:
        return len(self.log) <= MAX_CUBES_AT_FIRST if self.prefers_cubes is None else self.prefers_cubes

    @property
    def duration(self) -> float:
        return SPIN_SECONDS if self.shows_cubes else 0.0

    def current_rotation(self) -> None:
        return None

    def render_state(self, view: ViewSettings) -> RenderState:
        if not self.shows_cubes:
            return DistributionRenderState(view, self.log)
        spin_angle = 2 * np.pi * self.playhead.time / SPIN_SECONDS
        return CrowdRenderState(view, self.log, spin_angle)
