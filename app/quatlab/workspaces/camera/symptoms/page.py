"""A camera that is broken on purpose, beside its fixed twin."""

from dataclasses import replace
from functools import lru_cache
from math import radians

from quatlab.cameras import jitter
from quatlab.cameras.jitter import JITTERS, JitterSymptom, LoopTiming
from quatlab.cameras.symptoms import SYMPTOMS, Symptom
from quatlab.draw.drawlist import TextRun
from quatlab.formats.camera_input import shipped_input
from quatlab.pages.base import Page
from quatlab.pages.camera_viewports import CameraViewport, ViewportsRenderState
from quatlab.pages.input import FrameInput
from quatlab.pages.view_settings import RenderState, ViewSettings
from quatlab.state.app_state import AppState

CASES: tuple[Symptom | JitterSymptom, ...] = (*SYMPTOMS[:2], *JITTERS, *SYMPTOMS[2:])
VARIANTS = (("Broken", 4), ("Fixed", 1))  # With their places in the palette's series.


def _fixed(timing: LoopTiming) -> LoopTiming:
    return replace(timing, interpolate=True, camera_first=False)


@lru_cache(maxsize=2)
def _runs(case: Symptom | JitterSymptom, timing: LoopTiming) -> list[jitter.SimulationResult]:
    if isinstance(case, JitterSymptom):
        return [jitter.simulate_jitter(timing), jitter.simulate_jitter(_fixed(timing))]
    return [jitter.simulate_recording(rig, shipped_input(case.recording_name), timing) for rig in case.rigs()]


class SymptomsPage(Page):
    edits_document = has_orbit_camera = False

    def __init__(self, state: AppState) -> None:
        super().__init__(state)
        self.playhead.looping = True
        self.choose(CASES[0])

    def choose(self, case: Symptom | JitterSymptom) -> None:
        self.case, self.timing = case, case.timing if isinstance(case, JitterSymptom) else LoopTiming()
        self.playhead.time, self.playhead.playing = 0.0, True

    @property
    def results(self) -> list[jitter.SimulationResult]:
        return _runs(self.case, self.timing)

    @property
    def duration(self) -> float:
        return (
            jitter.JITTER_SECONDS
            if isinstance(self.case, JitterSymptom)
            else shipped_input(self.case.recording_name).duration
        )

    def code(self) -> list[str]:
        return (
            [self.timing.code(), _fixed(self.timing).code()]
            if isinstance(self.case, JitterSymptom)
            else self.case.code()
        )

    def update(self, given: FrameInput, dt: float) -> None:
        self.playhead.advance(dt, self.duration)

    def render_state(self, view: ViewSettings) -> RenderState:
        stage, cockpits = view, []
        for (name, place), run, code in zip(VARIANTS, self.results, self.code(), strict=True):
            index, colour = run.trajectory.index_at(self.playhead.time), stage.palette.series_colour(place)
            caption, detail = (
                TextRun(name, colour, 20, bold=True),
                TextRun(code.replace("\n", ";  "), stage.palette.text, 15),
            )
            cockpits.append(
                CameraViewport(
                    run.trajectory.states[index].pose, run.targets[index], colour, (caption,), (detail,)
                )
            )
        cause = (
            self.case.cause
            if self.case.cause.startswith("Euler")
            else self.case.cause[0].lower() + self.case.cause[1:]
        )
        headline = stage.styled_text(f"{self.case.complaint}: ", (cause, stage.palette.accent))
        return ViewportsRenderState(
            stage, cockpits, headline, radians(32 if isinstance(self.case, JitterSymptom) else 60)
        )
