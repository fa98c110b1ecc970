"""A list of steps played one after another, beside the same steps in reverse order."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import inf

from quatlab.draw.annotator import Annotator, AxisAngleTurn
from quatlab.draw.drawlist import DrawList, TextRun
from quatlab.draw.palette import Palette
from quatlab.errors import InputError
from quatlab.notation.numbers import angle_text
from quatlab.notation.reading import ParseResult
from quatlab.pages.base import Page
from quatlab.pages.view_settings import RenderState, ViewSettings
from quatlab.rotation import AXES, Quaternion, vectors
from quatlab.rotation.interpolation import find_segment
from quatlab.scene.document import SceneObject
from quatlab.scene.steps import MAX_STEPS, RotationStep, in_product_order, orientations_after
from quatlab.state.app_state import AppState

MAX_GHOSTS = 3  # Those nearest to the playhead: more would be a heap.
Numbered = Sequence[tuple[int, RotationStep]]


def formula(numbered: Numbered, palette: Palette, size: float) -> list[TextRun]:
    runs = [TextRun("q = " if numbered else "q = 1", palette.text, size)]
    for place, (index, step) in enumerate(in_product_order(numbered)):
        colour = palette.series_colour(index)
        runs += [TextRun(" · ", palette.text, size)] * bool(place)
        runs += [
            TextRun("q", colour, size, bold=True),
            TextRun(str(index + 1), colour, 0.66 * size, True, -0.25),
        ]
        runs += [TextRun("−1", colour, 0.6 * size, True, 0.65)] * step.inverted
    return runs


def play(pen: Annotator, model: SceneObject, numbered: Numbered, time: float, parts: frozenset[str]) -> None:
    """The model part way through the steps, the step in hand, and a ghost where each one ends."""
    reached = [replace(model, orientation=q) for q in orientations_after([step for _, step in numbered])]
    now = reached[0]
    if numbered:
        place, share = find_segment(len(reached), time)
        (index, step), before = numbered[place], reached[place]
        now = replace(model, orientation=step.apply_to(before.orientation, share))
        if "turn" in parts and any(step.axis):
            axis = vectors.unit(step.axis)
            axis = vectors.as_vector(before.orientation.rotate(axis)) if step.local else axis
            turn = AxisAngleTurn(before, axis, step.signed_angle * share * pen.axes.handedness)
            pen.draw_swept_arc(turn, pen.palette.series_colour(index))
            pen.draw_axis_arrow(turn, pen.palette.series_colour(index))
    pen.draw_model(now)
    if "body axes" in parts:
        pen.draw_body_axes(now)
    ends = list(zip(numbered, reached[1:], strict=True))
    first = max(0, min(int(time) - 1, len(ends) - MAX_GHOSTS))
    for (index, _), stop in ends[first : first + MAX_GHOSTS]:
        if "ghost" in parts and not stop.orientation.same_rotation(now.orientation, 1e-3):
            pen.draw_ghost(stop, pen.palette.series_colour(index), f"after {index + 1}")


@dataclass(frozen=True)
class StepsRenderState:
    view_settings: ViewSettings
    model: SceneObject
    numbered: Numbered
    time: float
    with_reverse: bool

    def draw_list(self) -> DrawList:
        stage = self.view_settings
        orders = {"In order": self.numbered} | (
            {"Reversed": self.numbered[::-1]} if self.with_reverse else {}
        )
        views, captions = [], []
        for box, (name, numbered) in zip(stage.split(len(orders)), orders.items(), strict=True):
            pen = stage.begin_scene(box, zoom=1.08)
            play(pen, self.model, numbered, self.time, stage.visible_parts)
            views.append(pen.view)
            captions.append(
                [TextRun(f"{name}    ", stage.palette.muted, 18), *formula(numbered, stage.palette, 24)]
            )
        return stage.compose(views, self._headline(), captions)

    def _headline(self) -> list[TextRun]:
        stage, steps = self.view_settings, [step for _, step in self.numbered]
        if not steps:
            return stage.styled_text("No steps yet: add one")
        end, other = (
            orientations_after(steps)[-1],
            orientations_after(steps[::-1])[-1] if self.with_reverse else Quaternion.identity(),
        )
        gap = angle_text(end.angle_to(other), stage.degrees), stage.palette.accent
        if not self.with_reverse:
            return stage.styled_text("Together they make one turn of ", gap)
        if end.same_rotation(other) and len(steps) == 2 and steps[0].local != steps[1].local:
            return stage.styled_text("Either order: one joins on the left, one on the right")
        if end.same_rotation(other):
            return stage.styled_text("These steps end the same in either order")
        return stage.styled_text("Order matters: reversed, it ends ", gap, " away")


class StepsPage(Page):
    def __init__(self, state: AppState) -> None:
        super().__init__(state)
        self.with_reverse = True
        self.playhead.time = inf

    @property
    def numbered(self) -> Numbered:
        return tuple((index, step) for index, step in enumerate(self.state.document.steps) if step.enabled)

    @property
    def duration(self) -> float:
        return len(self.numbered)

    @property
    def has_bottom_panel(self) -> bool:
        return True

    def current_rotation(self) -> Quaternion:
        return orientations_after(self.state.document.steps)[-1]

    def set_steps(self, steps: Sequence[RotationStep]) -> None:
        """A playhead at the end stays at the end."""
        if len(steps) > MAX_STEPS:
            raise InputError(f"There is room for {MAX_STEPS} steps: remove one first.")
        if self.playhead.time >= self.duration:
            self.playhead.time = inf
        self.state.update_document(steps=tuple(steps))

    def apply_parsed(self, reading: ParseResult) -> None:
        """Euler angles come in as their three turns."""
        axes = self.state.system.to_world
        if reading.euler:
            order, local, angles = reading.euler
            turns = [(AXES["xyz".index(letter)], angle) for letter, angle in zip(order, angles, strict=True)]
        else:
            local, turns = False, [reading.axis_angle or reading.quaternion.as_axis_angle()]
        new = [RotationStep(axes.vector(axis), angle * axes.handedness, local) for axis, angle in turns]
        self.set_steps([*self.state.document.steps, *new])

    def render_state(self, view: ViewSettings) -> RenderState:
        state, time = self.state, min(self.playhead.time, self.duration)
        return StepsRenderState(view, state.posable_model(), self.numbered, time, self.with_reverse)
