"""The Steps page's picture: the steps played in order and, beside them, in reverse."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from quatlab.draw.annotator import Annotator, AxisAngleTurn
from quatlab.draw.drawlist import DrawList, TextRun
from quatlab.draw.palette import Palette
from quatlab.notation.numbers import angle_text
from quatlab.pages.view_settings import ViewSettings
from quatlab.rotation import Quaternion, vectors
from quatlab.rotation.interpolation import find_segment
from quatlab.scene.objects import SceneObject
from quatlab.scene.steps import RotationStep, in_product_order, orientations_after

MAX_GHOSTS = 3  # Only those nearest to the playhead are drawn: more would hide each other.
GHOST_TOLERANCE = 1e-3  # In radians. A ghost this near to the model is left out.
# Steps, each with its index in the document, which gives it its number and its colour.
IndexedSteps = Sequence[tuple[int, RotationStep]]


def product_formula(steps: IndexedSteps, palette: Palette, size: float) -> list[TextRun]:
    """The steps' product as a formula, such as q = q₂ · q₁, with each factor in its step's colour."""
    if not steps:
        return [TextRun("q = 1", palette.text, size)]
    runs = [TextRun("q = ", palette.text, size)]
    for position, (index, step) in enumerate(in_product_order(steps)):
        colour = palette.series_colour(index)
        if position:
            runs.append(TextRun(" · ", palette.text, size))
        runs.append(TextRun("q", colour, size, bold=True))
        runs.append(TextRun(str(index + 1), colour, 0.66 * size, bold=True, rise=-0.25))
        if step.inverted:
            runs.append(TextRun("−1", colour, 0.6 * size, bold=True, rise=0.65))
    return runs


@dataclass(frozen=True)
class StepsRenderState:
    """Everything that the Steps page's picture depends on."""

    view_settings: ViewSettings
    model: SceneObject
    steps: IndexedSteps  # Only those that are enabled.
    time: float  # Each step takes a second.
    show_reversed: bool

    def draw_list(self) -> DrawList:
        view = self.view_settings
        orders = {"In order": self.steps}
        if self.show_reversed:
            orders["Reversed"] = self.steps[::-1]
        views = []
        captions = []
        for box, (name, steps) in zip(view.split_into_boxes(len(orders)), orders.items(), strict=True):
            annotator = view.begin_scene(box, zoom=1.08)
            self._draw_steps(annotator, steps)
            views.append(annotator.view)
            title = TextRun(f"{name}    ", view.palette.muted, size=18)
            captions.append([title, *product_formula(steps, view.palette, size=24)])
        return view.make_draw_list(views, self._headline(), captions)

    def _draw_steps(self, annotator: Annotator, steps: IndexedSteps) -> None:
        """Draw the model part way through the steps, the turn in progress, and ghosts where steps end."""
        visible_parts = self.view_settings.visible_parts
        orientations = orientations_after([step for _, step in steps])
        poses = [replace(self.model, orientation=q) for q in orientations]
        current = poses[0]
        if steps:
            segment, fraction = find_segment(len(poses), self.time)
            index, step = steps[segment]
            before = poses[segment]
            current = replace(self.model, orientation=step.apply_to(before.orientation, fraction))
            if "turn" in visible_parts and any(step.axis):
                _draw_turn(annotator, before, index, step, fraction)
        annotator.draw_model(current)
        if "body axes" in visible_parts:
            annotator.draw_body_axes(current)
        if "ghost" in visible_parts:
            first = max(0, min(int(self.time) - 1, len(steps) - MAX_GHOSTS))
            step_ends = list(zip(steps, poses[1:], strict=True))
            for (index, _), pose in step_ends[first : first + MAX_GHOSTS]:
                if not pose.orientation.same_rotation(current.orientation, GHOST_TOLERANCE):
                    annotator.draw_ghost(pose, annotator.palette.series_colour(index), f"after {index + 1}")

    def _headline(self) -> list[TextRun]:
        view = self.view_settings
        steps = [step for _, step in self.steps]
        if not steps:
            return view.styled_text("No steps yet: add one")
        end = orientations_after(steps)[-1]
        if not self.show_reversed:
            angle = angle_text(end.angle_to(Quaternion.identity()), view.degrees)
            return view.styled_text("Together they make one turn of ", (angle, view.palette.accent))
        reversed_end = orientations_after(steps[::-1])[-1]
        if not end.same_rotation(reversed_end):
            angle = angle_text(end.angle_to(reversed_end), view.degrees)
            return view.styled_text(
                "Order matters: reversed, it ends ", (angle, view.palette.accent), " away"
            )
        if len(steps) == 2 and steps[0].local != steps[1].local:
            return view.styled_text("Either order: one joins on the left, one on the right")
        return view.styled_text("These steps end the same in either order")


def _draw_turn(
    annotator: Annotator, before: SceneObject, index: int, step: RotationStep, fraction: float
) -> None:
    """Draw a step's axis, and the arc of the fraction of it that is done."""
    axis = vectors.unit(step.axis)
    if step.local:
        axis = vectors.as_vector(before.orientation.rotate(axis))
    turn = AxisAngleTurn(before, axis, step.signed_angle * fraction * annotator.axes.handedness)
    colour = annotator.palette.series_colour(index)
    annotator.draw_swept_arc(turn, colour)
    annotator.draw_axis_arrow(turn, colour)
