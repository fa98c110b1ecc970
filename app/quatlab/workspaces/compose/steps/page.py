"""The Steps page: a list of turns played one after another, beside the same turns in reverse order."""

from collections.abc import Sequence
from math import inf

from quatlab.errors import InputError
from quatlab.notation.reading import ParseResult
from quatlab.pages.base import Page
from quatlab.pages.view_settings import RenderState, ViewSettings
from quatlab.rotation import AXES, Quaternion
from quatlab.scene.steps import MAX_STEPS, RotationStep, orientations_after
from quatlab.state.app_state import AppState
from quatlab.workspaces.compose.steps.picture import IndexedSteps, StepsRenderState


class StepsPage(Page):
    """Plays the document's steps, one a second."""

    def __init__(self, state: AppState) -> None:
        super().__init__(state)
        self.show_reversed = True
        self.playhead.time = inf  # At the end, however many steps there are.

    @property
    def enabled_steps(self) -> IndexedSteps:
        """The steps that are switched on, each with its index in the document."""
        return tuple((index, step) for index, step in enumerate(self.state.document.steps) if step.enabled)

    @property
    def duration(self) -> float:
        return len(self.enabled_steps)

    @property
    def has_bottom_panel(self) -> bool:
        return True

    def current_rotation(self) -> Quaternion:
        """The product of all the steps, wherever the playhead is."""
        return orientations_after(self.state.document.steps)[-1]

    def set_steps(self, steps: Sequence[RotationStep]) -> None:
        """Replace the document's steps. A playhead at the end stays at the end."""
        if len(steps) > MAX_STEPS:
            raise InputError(f"There is room for {MAX_STEPS} steps: remove one first.")
        if self.playhead.time >= self.duration:
            self.playhead.time = inf
        self.state.update_document(steps=tuple(steps))

    def apply_parsed(self, result: ParseResult) -> None:
        """Add a pasted rotation as the last step. Euler angles become three steps."""
        if result.euler:
            order, local, angles = result.euler
            turns = [(AXES["xyz".index(letter)], angle) for letter, angle in zip(order, angles, strict=True)]
        else:
            local = False
            turns = [result.axis_angle or result.quaternion.as_axis_angle()]
        to_world = self.state.system.to_world
        added = [
            RotationStep(to_world.vector(axis), angle * to_world.handedness, local) for axis, angle in turns
        ]
        self.set_steps([*self.state.document.steps, *added])

    def render_state(self, view: ViewSettings) -> RenderState:
        return StepsRenderState(
            view_settings=view,
            model=self.state.posable_model(),
            steps=self.enabled_steps,
            time=min(self.playhead.time, self.duration),
            show_reversed=self.show_reversed,
        )
