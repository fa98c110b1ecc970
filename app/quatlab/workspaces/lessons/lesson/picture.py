"""The picture of a lesson's step: its title, its panes and its words."""

from dataclasses import dataclass, replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from quatlab.cameras.pose import Pose
from quatlab.cameras.projection import Projection
from quatlab.draw import instruments
from quatlab.draw.drawlist import DrawList, TextRun, View
from quatlab.draw.label_layout import Box
from quatlab.draw.palette import Palette, faded, mixed
from quatlab.lessons import highlights
from quatlab.lessons.colours import colour_of
from quatlab.lessons.functions import Variables
from quatlab.lessons.handles import DrawnHandle, Handle, drawn_handles
from quatlab.lessons.lesson import EMPTY_STEP, LessonStep, StepState, shader_variables, step_variables
from quatlab.lessons.panes import DrawnPane, draw_pane
from quatlab.lessons.text.runs import label_runs
from quatlab.notation.calculator import Result
from quatlab.pages.view_settings import (
    HEADLINE_CORNER,
    MARGIN,
    RenderState,
    ViewSettings,
    shrunk_label,
)
from quatlab.rotation import ORIGIN
from quatlab.state.app_state import VertexShader
from quatlab.workspaces.lessons.lesson.preview import preview_views
from quatlab.workspaces.lessons.lesson.slide import NOTHING_REVEALED, Revealed, Slide, lay_out

PRESENTING_LINE_SCALE = 1.35
TERM_OPACITY = 0.3

# These are in points.
TITLE_FONT_SIZE = 30
CAPTION_FONT_SIZE = 22
CAPTION_HEIGHT = 32.0
MAX_HORIZON_RADIUS = 44.0


class Pointed(NamedTuple):
    """What the pointer lights up."""

    colour: str = ""  # All the terms and shapes of this colour.
    handle: Handle | None = None
    control_index: int | None = None  # The numbers that drag this slider.


NOTHING_POINTED = Pointed()


@dataclass(frozen=True)
class LessonRenderState:
    """One step of a lesson, with its controls and its animation in one state."""

    view_settings: ViewSettings
    step: LessonStep
    state: StepState
    revealed: Revealed = NOTHING_REVEALED
    solved: bool = False
    presenting: bool = False
    with_words: bool = True  # Without them it has no title and no formulas either.
    with_prose: bool = True
    is_interactive: bool = False  # Whether it is in the window, and so has handles.
    pointed: Pointed = NOTHING_POINTED
    gpu_results: tuple[tuple[str, Result], ...] = ()  # Variables that were read back from the vertex shader.
    scene_preview: RenderState | None = None  # For a step that is a view of the lab.

    def slide(self) -> Slide:
        """Its layout. Like `panes`, it raises a ValueError if one of the step's expressions fails."""
        settings = self.view_settings
        step = self.step if self.with_words else EMPTY_STEP
        return lay_out(
            step, settings.size, settings.palette, self.revealed, self.with_prose, self.is_interactive
        )

    def pane_boxes(self) -> tuple[Box, ...]:
        """Where each pane is drawn. If any has a caption, all leave room for one, so that they line up."""
        picture = self.slide().picture
        area = replace(self.view_settings, size=(picture.width, picture.top + picture.height))
        boxes = area.split_into_boxes(len(self.step.panes))
        if not any(pane.caption for pane in self.step.panes):
            return tuple(boxes)
        room = min(CAPTION_HEIGHT, boxes[0].height / 2)
        return tuple(box._replace(top=box.top + room, height=box.height - room) for box in boxes)

    def panes(self) -> list[DrawnPane]:
        """Its panes, with nothing lit up."""
        if self.step.scene:
            return []
        settings = self.view_settings
        return _draw_panes(
            self.step, self.state, self.revealed.answer, self.pane_boxes(), settings.pose, settings.palette
        )

    def variables(self) -> Variables:
        return step_variables(self.step, self.state) | dict(self.gpu_results)

    def handles(self) -> list[DrawnHandle]:
        return list(drawn_handles(self.step, self.panes()))

    def draw_list(self) -> DrawList:
        try:
            draw_list = self._draw_step(self.variables())
        except ValueError as error:
            # A teacher's expression can fail at values that were not tried on loading.
            message = f"This step cannot be drawn with these values. {error}"
            headline = [TextRun(message, self.view_settings.palette.warning, 20)]
            draw_list = self.view_settings.make_draw_list([], headline)
        return replace(draw_list, line_scale=PRESENTING_LINE_SCALE if self.presenting else 1.0)

    def _draw_step(self, variables: Variables) -> DrawList:
        settings = self.view_settings
        slide = self.slide()
        overlay = View(Projection.screen_space(settings.size))
        if self.scene_preview:
            # The scene's own headline would give the answer away.
            has_answer = self.step.answer or self.step.question
            views = preview_views(self.scene_preview, self.revealed.answer or not has_answer)
        else:
            views = self._pane_views(overlay, variables)
        self._draw_words(overlay, slide, variables)
        title = label_runs(self.step.title, variables, settings.palette, TITLE_FONT_SIZE)
        if self.solved:
            title.append(TextRun("   Solved!", settings.palette.axes[1], TITLE_FONT_SIZE, bold=True))
        if slide.overflows:
            title.append(TextRun("   Some words do not fit.", settings.palette.warning, TITLE_FONT_SIZE))
        if title and self.with_words:
            overlay.labels.append(shrunk_label(title, HEADLINE_CORNER, slide.picture.width - 2 * MARGIN))
        return DrawList(settings.size, settings.palette.background, [*views, overlay])

    def _draw_words(self, overlay: View, slide: Slide, variables: Variables) -> None:
        palette = self.view_settings.palette
        if slide.backdrop:
            overlay.polygon(slide.backdrop.outline(), mixed(palette.background, palette.panel, 0.7))
        lit = [(term.box, term.colour) for term in slide.text.terms if term.colour == self.pointed.colour]
        for placed in slide.text.slots:
            slider = placed.slot.slider
            if slider and slider.control_index == self.pointed.control_index:
                lit.append((placed.box, placed.colour))
        for box, colour in lit:
            overlay.polygon(box.outline(), faded(colour_of(colour, palette), TERM_OPACITY))
        slide.text.draw(overlay, variables, with_handles=self.is_interactive)

    def _pane_views(self, overlay: View, variables: Variables) -> list[View]:
        """The panes' views. Their captions, borders and handles are drawn on the overlay."""
        settings = self.view_settings
        palette = settings.palette
        panes = self.panes()
        handles = self.handles() if self.is_interactive else []
        lit = next((drawn for drawn in handles if drawn.handle == self.pointed.handle), None)
        views = [highlights.lit_view(pane, self.pointed.colour, lit, palette) for pane in panes]
        for pane, box, view in zip(self.step.panes, self.pane_boxes(), views, strict=True):
            if caption := label_runs(pane.caption, variables, palette, CAPTION_FONT_SIZE):
                corner = box.left + MARGIN, box.top - CAPTION_HEIGHT + 4
                overlay.labels.append(shrunk_label(caption, corner, box.width - 1.5 * MARGIN))
            if box.left:
                overlay.line(box.outline()[[0, 3]], faded(palette.grid, 0.8), 1)
            if pane.through:
                _draw_horizon(overlay, box, view.projection.pose, palette)
            if "grid" not in settings.visible_parts:
                view.shadows = []
        highlights.draw_knobs(overlay, handles, lit, palette)
        return views


def read_back(step: LessonStep, state: StepState, run: VertexShader | None) -> tuple[tuple[str, Result], ...]:
    """What the vertex shader makes of a step's vertex. With no renderer to ask, it is the origin."""
    if step.shader_input is None:
        return ()
    arguments = step.shader_input.evaluate(step_variables(step, state))
    world, clip = run(*arguments) if run else (ORIGIN, np.array((*ORIGIN, 1)))
    return tuple(shader_variables(world, clip).items())


@lru_cache(maxsize=2)  # Picking needs the panes too, and the pointer's moves alone must not draw them again.
def _draw_panes(
    step: LessonStep, state: StepState, revealed: bool, boxes: tuple[Box, ...], pose: Pose, palette: Palette
) -> list[DrawnPane]:
    variables = step_variables(step, state)
    return [
        draw_pane(step, index, variables, revealed, box, pose, palette) for index, box in enumerate(boxes)
    ]


def _draw_horizon(overlay: View, area: Box, pose: Pose, palette: Palette) -> None:
    """Draw the artificial horizon in a pane's bottom left corner."""
    radius = min(MAX_HORIZON_RADIUS, 0.13 * min(area.width, area.height))
    outer_radius = instruments.BEZEL_RADIUS * radius
    centre = area.left + outer_radius + 16, area.top + area.height - outer_radius - 10
    instruments.draw_horizon(overlay, centre, radius, pose, palette)
