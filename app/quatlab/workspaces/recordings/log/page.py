"""Playing a log, or two together."""

from dataclasses import dataclass, replace
from functools import lru_cache
from math import radians
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from quatlab.cameras.pose import START_POSE
from quatlab.cameras.projection import Point
from quatlab.draw.drawlist import DrawList, TextRun
from quatlab.draw.palette import faded
from quatlab.formats.logs.layout import LogOverrides
from quatlab.notation.axes import AxisMap
from quatlab.notation.numbers import angle_text
from quatlab.notation.systems import DEFAULT_SYSTEM, System
from quatlab.pages.base import Page
from quatlab.pages.camera_viewports import CameraViewport, ViewportsRenderState
from quatlab.pages.view_settings import RenderState, ViewSettings
from quatlab.recordings import comparing, curves
from quatlab.recordings.health import Health, check_health
from quatlab.recordings.log import Log
from quatlab.rotation import ORIGIN, Array, Quaternion, vectors
from quatlab.scene.document import SceneObject
from quatlab.state.app_state import AppState

if TYPE_CHECKING:
    from quatlab.loaders.loader import LoadedFile

CURVES = ("components", "angles", "speed")
PATH_REACH, PATH_POINTS = 2.2, 600
_health = lru_cache(maxsize=1)(check_health)
_compare = lru_cache(maxsize=3)(comparing.compare)


@dataclass(frozen=True, eq=False)
class OpenLog:
    log: Log
    health: Health
    path: Path | None
    overrides: LogOverrides

    @property
    def body_axes(self) -> AxisMap:
        return (self.log.body_system or self.log.system).to_world

    def in_world(self, q: Quaternion) -> Quaternion:
        """The model's nose is the body's forward, even where body and world name their axes differently."""
        between = self.body_axes.inverse().then(self.log.system.to_world)
        return self.log.system.to_world.rotation(q) * Quaternion.from_matrix(np.transpose(between.basis))


@lru_cache(maxsize=2)
def _path(log: Log) -> tuple[Array, Array, float] | None:
    """In the world, centred and scaled to fit; with that centre and scale."""
    places = log.positions_at(np.linspace(0, log.playback_times[-1], PATH_POINTS))
    if places is None or not 1e-9 < (size := np.ptp(places, axis=0).max()) < 1e30:
        return None
    middle = (places.min(axis=0) + places.max(axis=0)) / 2
    return (
        (places - middle) @ np.array(log.system.to_world.basis) * (2 * PATH_REACH / size),
        middle,
        2 * PATH_REACH / size,
    )


@dataclass(frozen=True)
class BodyRenderState:
    """A measured body, and perhaps a second one as a ghost."""

    view_settings: ViewSettings
    body: SceneObject | None
    body_axes: AxisMap
    headline: list[TextRun]
    ghost: SceneObject | None = None
    travelled: Log | None = None

    def draw_list(self) -> DrawList:
        stage, path = self.view_settings, _path(self.travelled) if self.travelled else None
        pen = stage.begin_scene()
        if path:
            pen.view.line(path[0], faded(stage.palette.series_colour(0), 0.7), 1.6, hidden=0.3)
        if self.body:
            own = replace(pen, axes=self.body_axes)
            own.draw_model(self.body)
            if "body axes" in stage.visible_parts:
                own.draw_body_axes(self.body)
        if self.ghost:
            pen.draw_ghost(self.ghost, stage.palette.series_colour(1))
        return stage.compose([pen.view], self.headline)


class LogPage(Page):
    edits_document = False

    def __init__(self, state: AppState) -> None:
        super().__init__(state)
        self.logs: list[OpenLog] = []
        self.fit_side = "none"
        self.unwrap = self.follows_path = self.first_person = False
        self.span = (0.0, 1.0)  # Of the plots.

    @property
    def duration(self) -> float:
        return float(self.logs[0].log.playback_times[-1]) if self.logs else 0.0

    def prepare_file(self, file: "LoadedFile[Log]") -> None:
        _health(file.value)
        if self._index_for(file.path) == 0:
            for name in CURVES:
                curves.plot_values(file.value, name, self._system_for(file.value), False)

    def open_file(self, file: "LoadedFile[Log]") -> None:
        self.add_log(file.value, file.path, file.overrides)

    def add_log(self, log: Log, path: Path | None = None, overrides: LogOverrides | None = None) -> None:
        """Show a log. The first one also chooses the window's system, if it names one."""
        index = self._index_for(path)
        added = OpenLog(log, _health(log), path, overrides or LogOverrides())
        self.logs = [*self.logs[:index], added, *self.logs[index + 1 :]]
        if index == 0 and self._system_for(log) != self.state.system:
            self.state.choose_system(log.system)
        self.rewind()

    def _index_for(self, path: Path | None) -> int:
        """Where a log goes. A file that is read again keeps its position; a third log replaces the second."""
        for index, open_log in enumerate(self.logs):
            if path and open_log.path == path:
                return index
        return min(len(self.logs), 1)

    def _system_for(self, log: Log) -> System:
        return self.state.system if log.system == DEFAULT_SYSTEM else log.system

    def rewind(self) -> None:
        self.span, self.playhead.time = (0.0, self.duration or 1.0), 0.0

    def comparison(self) -> comparing.Comparison | None:
        return _compare(self.logs[0].log, self.logs[1].log, self.fit_side) if len(self.logs) == 2 else None

    def go_to_next(self, kind: str) -> None:
        log, rows = self.logs[0].log, self.logs[0].health.fault_rows[kind]
        later = rows[log.playback_times[rows] > self.playhead.time]
        self.go_to(float(log.playback_times[(later if len(later) else rows)[0]]))

    def go_to(self, time: float) -> None:
        """The plots follow, if it is outside them."""
        self.seek(time)
        if not self.span[0] <= time <= self.span[1]:
            half = (self.span[1] - self.span[0]) / 2
            self.span = time - half, time + half

    def shows_triad(self, size: Point) -> bool:
        return not (self.first_person and self.logs)

    @property
    def has_bottom_panel(self) -> bool:
        return bool(self.logs)

    def current_rotation(self) -> Quaternion | None:
        return (
            self.logs[0].log.system.to_world.rotation(self.logs[0].log.orientation_at(self.playhead.time))
            if self.logs
            else None
        )

    def render_state(self, view: ViewSettings) -> RenderState:
        stage, model, time = view, self.state.posable_model(), self.playhead.time
        if not self.logs:
            return BodyRenderState(
                stage, None, AxisMap(), stage.styled_text("Open a log, or drop one on the window")
            )
        first, place = self.logs[0], ORIGIN
        log, q = first.log, first.log.orientation_at(time)
        path, here = _path(log) if self.follows_path else None, log.positions_at(np.array([time]))
        if path and here is not None:
            place = log.system.to_world.vector(
                vectors.as_vector(np.clip((here[0] - path[1]) * path[2], -50, 50))
            )
        bodies = [replace(model, orientation=first.in_world(q), position=place)]
        headline = stage.styled_text(
            (log.name, stage.palette.series_colour(0)), f"   row {log.row_at(time) + 1:,} of {len(log):,}"
        )
        if comparison := self.comparison():
            second = self.logs[1].log
            other = comparison.fitted(
                second.system.map_to(log.system).rotation(
                    second.orientation_at(time - (comparing.start_delay(log, second) or 0))
                )
            )
            bodies.append(replace(bodies[0], orientation=first.in_world(other)))
            headline = stage.styled_text(
                (second.name, stage.palette.series_colour(1)),
                ", once fitted," * (self.fit_side != "none")
                + f" is {angle_text(round(q.angle_to(other), 5))} from ",
                (log.name, stage.palette.series_colour(0)),
            )
        if self.first_person:
            return self._eyes(stage, bodies, headline, path[0] if path else None)
        return BodyRenderState(
            stage,
            bodies[0],
            first.body_axes,
            headline,
            bodies[1] if comparison else None,
            log if path else None,
        )

    def _eyes(
        self, stage: ViewSettings, bodies: list[SceneObject], headline: list[TextRun], path: Array | None
    ) -> RenderState:
        """Its path is fitted into the flying world, clear of the ground."""
        scale, lift, cockpits = (4, 0.4, 4), (0, 0.5, 0), []
        for index, (body, opened) in enumerate(zip(bodies, self.logs, strict=True)):
            position, colour = (
                vectors.as_vector(np.multiply(body.position, scale) + lift),
                stage.palette.series_colour(index),
            )
            pose, trail = (
                replace(START_POSE, position=position, orientation=body.orientation),
                np.empty((0, 3)),
            )
            if path is not None:
                trail = (
                    path[: 1 + int(PATH_POINTS * self.playhead.time / (self.duration or 1))] * scale + lift
                )
            cockpits.append(
                CameraViewport(
                    pose, None, colour, (TextRun(opened.log.name, colour, 18, bold=True),), trail=trail
                )
            )
        return ViewportsRenderState(
            stage, cockpits, headline, radians(self.state.settings.field_of_view), "inset"
        )
