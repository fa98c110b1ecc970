"""The Log page: playing a log, or two together."""

from dataclasses import replace
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from quatlab.cameras.projection import Point
from quatlab.errors import InputError
from quatlab.formats.logs.overrides import LogOverrides
from quatlab.notation.axes import AxisMap
from quatlab.notation.systems import DEFAULT_SYSTEM, System
from quatlab.pages.base import Page
from quatlab.pages.view_settings import RenderState, ViewSettings
from quatlab.recordings import comparing, curves
from quatlab.recordings.health import check_health
from quatlab.recordings.log import Log
from quatlab.rotation import Quaternion
from quatlab.state.app_state import AppState
from quatlab.workspaces.recordings.body_picture import BodyRenderState, fitted_path
from quatlab.workspaces.recordings.log.open_log import OpenLog
from quatlab.workspaces.recordings.log.picture import LogMoment, first_person_picture, third_person_picture

if TYPE_CHECKING:
    from quatlab.loaders.loader import LoadedFile

CURVES = ("components", "angles", "speed")
_cached_health = lru_cache(maxsize=1)(check_health)


@lru_cache(maxsize=4)
def _compared(first: Log, second: Log, sides: str, sync: bool) -> comparing.Comparison | str:
    """How two logs differ, or else why they cannot be compared."""
    try:
        return comparing.compare(first, second, sides, sync)
    except InputError as error:
        return str(error)


class TimeSpan(NamedTuple):
    """A range of playback time, in seconds."""

    start: float
    end: float

    @property
    def length(self) -> float:
        return self.end - self.start


class LogPage(Page):
    """Plays a log of orientations, and compares it with a second if one is open."""

    edits_document = False

    def __init__(self, state: AppState) -> None:
        super().__init__(state)
        self.logs: list[OpenLog] = []
        self.fit_side = "none"  # One of FITS.
        self.sync = False  # Whether the offset between the two logs' clocks is found.
        self.unwrap = False  # Whether the plot of Euler angles runs on past ±180°.
        self.follows_path = False
        self.first_person = False
        self.plot_span = TimeSpan(0.0, 1.0)
        self._expected: tuple[int, Path] | None = None

    @property
    def duration(self) -> float:
        return float(self.logs[0].log.playback_times[-1]) if self.logs else 0.0

    def prepare_file(self, file: "LoadedFile[Log]") -> None:
        _cached_health(file.value)
        if self._index_for(file.path) == 0:
            system = self._system_for(file.value)
            unwrap = False  # Passed by position, as the plots do, so that the cache's keys match.
            for name in CURVES:
                curves.plot_values(file.value, name, system, unwrap)

    def open_file(self, file: "LoadedFile[Log]") -> None:
        self.add_log(file.value, file.path, file.overrides)

    def add_log(self, log: Log, path: Path | None = None, overrides: LogOverrides | None = None) -> None:
        """Show a log. The first one also chooses the window's system, if it names one."""
        index = self._index_for(path)
        self._expected = None
        added = OpenLog(log, _cached_health(log), path, overrides or LogOverrides())
        self.logs = [*self.logs[:index], added, *self.logs[index + 1 :]]
        if index == 0 and self._system_for(log) != self.state.system:
            self.state.choose_system(log.system)
        self.rewind()

    def expect(self, index: int, path: Path) -> None:
        """Say where a file goes when it is next read, since both logs may be tracks of one file."""
        self._expected = index, path

    def _index_for(self, path: Path | None) -> int:
        """Where a log goes. A file that is read again keeps its position; a third log replaces the second."""
        if self._expected and self._expected[1] == path:
            return min(self._expected[0], len(self.logs))
        for index, open_log in enumerate(self.logs):
            if path and open_log.path == path:
                return index
        return min(len(self.logs), 1)

    def _system_for(self, log: Log) -> System:
        """The system that the window uses once this is its first log."""
        is_joint = log.is_clip  # Its numbers must stay as the model's panel shows them.
        return self.state.system if is_joint or log.system == DEFAULT_SYSTEM else log.system

    def close_log(self, index: int) -> None:
        del self.logs[index]
        self.rewind()

    def rewind(self) -> None:
        """Go to the start, and zoom the plots out to the whole log."""
        self.plot_span = TimeSpan(0.0, self.duration or 1.0)
        self.playhead.time = 0.0

    def comparison(self) -> comparing.Comparison | None:
        """How the two logs differ, if two are open and their rows can be paired."""
        outcome = self._comparison_outcome()
        return None if isinstance(outcome, str) else outcome

    def comparison_problem(self) -> str:
        """Why the two open logs cannot be compared, or ""."""
        outcome = self._comparison_outcome()
        return outcome if isinstance(outcome, str) else ""

    def _comparison_outcome(self) -> comparing.Comparison | str:
        if len(self.logs) != 2:
            return ""
        return _compared(self.logs[0].log, self.logs[1].log, self.fit_side, self.sync)

    def problems(self) -> list[str]:
        return [problem] if (problem := self.comparison_problem()) else []

    def go_to_next_fault(self, kind: str) -> None:
        """Go to the first log's next fault of this kind. After the last comes the first."""
        first = self.logs[0]
        fault_times = first.log.playback_times[first.health.fault_rows[kind]]
        later_times = fault_times[fault_times > self.playhead.time]
        time = later_times[0] if len(later_times) else fault_times[0]
        self._seek_and_reveal(float(time))

    def _seek_and_reveal(self, time: float) -> None:
        """Go to a time, and centre the plots on it if it is outside them."""
        self.seek(time)
        span = self.plot_span
        if not span.start <= time <= span.end:
            self.plot_span = TimeSpan(time - span.length / 2, time + span.length / 2)

    def shows_triad(self, size: Point) -> bool:
        return not (self.first_person and self.logs)

    @property
    def has_bottom_panel(self) -> bool:
        return bool(self.logs)

    def current_rotation(self) -> Quaternion | None:
        if not self.logs:
            return None
        log = self.logs[0].log
        return log.system.to_world.rotation(log.orientation_at(self.playhead.time))

    def render_state(self, view: ViewSettings) -> RenderState:
        if not self.logs:
            headline = view.styled_text("Open a log, or drop one on the window")
            return BodyRenderState(view, None, AxisMap(), headline)
        path = fitted_path(self.logs[0].log) if self.follows_path else None
        comparison = self.comparison()
        moment = LogMoment(self.logs if comparison else self.logs[:1], self.playhead.time, comparison, path)
        if self.first_person:
            return first_person_picture(view, moment, self.state.experiment.cameras[0].rig.lens)
        model = self.state.posable_model()
        if self.logs[0].log.is_clip:  # One joint's rotation, which the whole character does not make.
            model = replace(model, model="airplane")
        return third_person_picture(view, moment, model)
