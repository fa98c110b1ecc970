"""A camera that is broken on purpose, beside its mended twin."""

from __future__ import annotations

from dataclasses import replace
from functools import lru_cache
from math import radians
from typing import TYPE_CHECKING

from quatlab.cameras import jitter
from quatlab.cameras.jitter import JITTERS, Jitter, Timing
from quatlab.cameras.rigs import RIGS
from quatlab.cameras.symptoms import SYMPTOMS, Symptom
from quatlab.draw.drawlist import TextRun
from quatlab.formats.camera_input import shipped_input
from quatlab.studio.cockpits import CameraViewport, ViewportsRenderState
from quatlab.studio.input import FrameInput
from quatlab.studio.page import Page
from quatlab.studio.pages.fly import MAX_SLOTS
from quatlab.studio.seat import CameraSlot
from quatlab.studio.stage import RenderState

if TYPE_CHECKING:
    from quatlab.studio.studio import Studio

CASES: tuple[Symptom | Jitter, ...] = (*SYMPTOMS[:2], *JITTERS, *SYMPTOMS[2:])
VARIANTS = (("Broken", 4), ("Mended", 1))  # With their places in the palette's series.


def _mended(timing: Timing) -> Timing:
    return replace(timing, interpolate=True, camera_first=False)


@lru_cache(maxsize=2)
def _runs(case: Symptom | Jitter, timing: Timing) -> list[jitter.SimulationResult]:
    if isinstance(case, Jitter):
        return [jitter.simulate_jitter(timing), jitter.simulate_jitter(_mended(timing))]
    return [jitter.simulate_recording(rig, shipped_input(case.recording_name), timing) for rig in case.rigs()]


class SymptomsPage(Page):
    edits_document = has_orbit_camera = False

    def __init__(self, studio: Studio) -> None:
        super().__init__(studio)
        self.playhead.looping = True
        self.choose(CASES[0])

    def choose(self, case: Symptom | Jitter) -> None:
        self.case, self.timing = case, case.timing if isinstance(case, Jitter) else Timing()
        self.playhead.time, self.playhead.playing = 0.0, True

    @property
    def results(self) -> list[jitter.SimulationResult]:
        return _runs(self.case, self.timing)

    @property
    def duration(self) -> float:
        return (
            jitter.SECONDS
            if isinstance(self.case, Jitter)
            else shipped_input(self.case.recording_name).duration
        )

    def code(self) -> list[str]:
        return (
            [self.timing.code(), _mended(self.timing).code()]
            if isinstance(self.case, Jitter)
            else self.case.code()
        )

    def fly_twins(self) -> None:
        if isinstance(self.case, Symptom):
            page = self.studio.fly
            broken, mended = self.case.editable_rigs()
            own = [
                seat
                for seat in page.slots
                if seat.rig not in RIGS.values() and seat.rig.name not in (broken.name, mended.name)
            ]
            page.slots, page.chosen = [CameraSlot(broken), CameraSlot(mended), *own[: MAX_SLOTS - 2]], 1
            page.play(None)
            page.restart()
            self.studio.open("fly")

    def update(self, given: FrameInput, dt: float) -> None:
        self.playhead.advance(dt, self.duration)

    def render_state(self) -> RenderState:
        stage, cockpits = self.studio.stage(), []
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
            stage, cockpits, headline, radians(32 if isinstance(self.case, Jitter) else 60)
        )
