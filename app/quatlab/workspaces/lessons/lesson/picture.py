"""The picture of a lesson's step: its title, its panes, and a footer of formulas and prose."""

from dataclasses import dataclass, replace

from quatlab.cameras.pose import Pose
from quatlab.cameras.projection import Projection
from quatlab.draw import instruments
from quatlab.draw.drawlist import DrawList, Label, TextRun, View
from quatlab.draw.label_layout import Box
from quatlab.draw.palette import Colour, faded, mixed
from quatlab.lessons import markup, typeset
from quatlab.lessons.functions import Variables
from quatlab.lessons.lesson import LessonStep, StepState, step_variables
from quatlab.lessons.panes import draw_pane
from quatlab.pages.view_settings import (
    HEADLINE_CORNER,
    HEADLINE_HEIGHT,
    MARGIN,
    RenderState,
    ViewSettings,
    shrunk_label,
)

PRESENTING_LINE_SCALE = 1.35
MAX_PROSE_FRACTION = 0.4  # Of the picture's height.
MAX_FORMULAS_FRACTION = 0.38  # Of the height between the title and the prose.
ANSWER_GAP_LINES = 0.4  # The space between a step's text and its answer.

# These are in points.
TITLE_FONT_SIZE = 26
CAPTION_HEIGHT = 32.0
FOOTER_PADDING = 10.0
PREVIEW_OFFSET = 40.0  # A saved scene is moved down, so that its own headline goes under the step's title.
PROSE_FONT_SIZE = 19.0
PROSE_LINE_HEIGHT = 25.0
MAX_HORIZON_RADIUS = 44.0
UNLIMITED_WIDTH = 1e9


@dataclass(frozen=True)
class LessonRenderState:
    """One step of a lesson, with its controls and its animation in one state."""

    view_settings: ViewSettings
    step: LessonStep
    state: StepState
    revealed: bool  # Whether the answer is shown.
    solved: bool
    presenting: bool
    with_prose: bool = False  # Whether the picture holds the step's prose, as a slide with no panel needs.
    scene_preview: RenderState | None = None  # For a step that is a view of the lab.

    def draw_list(self) -> DrawList:
        try:
            draw_list = self._draw_step(step_variables(self.step, self.state))
        except ValueError as error:
            # A teacher's expression can fail at values that were not tried on loading.
            message = f"This step cannot be drawn with these values. {error}"
            headline = [TextRun(message, self.view_settings.palette.warning, 20)]
            draw_list = self.view_settings.make_draw_list([], headline)
        return replace(draw_list, line_scale=PRESENTING_LINE_SCALE if self.presenting else 1.0)

    def _draw_step(self, variables: Variables) -> DrawList:
        settings = self.view_settings
        overlay = View(Projection.screen_space(settings.size))
        footer_height = draw_footer(overlay, settings, self.step, variables, self.with_prose, self.revealed)
        title = markup.parse_prose(self.step.title, variables, settings.palette, TITLE_FONT_SIZE)
        if self.solved:
            green = settings.palette.axes[1]
            title.append(TextRun("   Solved!", green, TITLE_FONT_SIZE, bold=True))
        if self.scene_preview:
            views = self._preview_views(self.scene_preview)
        else:
            boxes = _without_bottom(settings, footer_height).split_into_boxes(len(self.step.panes))
            views = [self._draw_pane(overlay, index, box, variables) for index, box in enumerate(boxes)]
        return settings.make_draw_list(views, title, overlay=overlay)

    def _preview_views(self, preview: RenderState) -> list[View]:
        """The views of the step's saved scene, moved down to clear the title."""
        views = []
        for view in preview.draw_list().views:
            left, top = view.corner
            views.append(replace(view, corner=(left, top + PREVIEW_OFFSET)))
        if self.step.answer and not self.revealed:  # The scene's own headline would give the answer away.
            overlay = views[-1]
            overlay.labels = [label for label in overlay.labels if label.anchor[:2] != HEADLINE_CORNER]
        return views

    def _draw_pane(self, overlay: View, index: int, box: Box, variables: Variables) -> View:
        """Make one pane's view, and draw its caption, border and any horizon on the overlay."""
        palette = self.view_settings.palette
        pane = self.step.panes[index]
        area = box
        if any(other.caption for other in self.step.panes):  # All the panes leave room, so that they line up.
            caption_height = min(CAPTION_HEIGHT, box.height / 2)
            area = box._replace(top=box.top + caption_height, height=box.height - caption_height)
        view = draw_pane(self.step, index, variables, self.revealed, area, self.view_settings.pose, palette)

        if pane.caption:
            caption = markup.parse_prose(pane.caption, variables, palette, 20)
            corner = box.left + MARGIN, box.top + 4
            overlay.labels.append(shrunk_label(caption, corner, box.width - 1.5 * MARGIN))
        if box.left:
            left_side = box.outline()[[0, 3]]
            overlay.line(left_side, faded(palette.grid, 0.8), 1)
        if pane.through:
            self._draw_horizon(overlay, area, view.projection.pose)
        return view

    def _draw_horizon(self, overlay: View, area: Box, pose: Pose) -> None:
        """Draw the artificial horizon in a pane's bottom left corner."""
        radius = min(MAX_HORIZON_RADIUS, 0.13 * min(area.width, area.height))
        outer_radius = instruments.BEZEL_RADIUS * radius
        centre = area.left + outer_radius + 16, area.top + area.height - outer_radius - 10
        instruments.draw_horizon(overlay, centre, radius, pose, self.view_settings.palette)


def draw_footer(
    overlay: View,
    settings: ViewSettings,
    step: LessonStep,
    variables: Variables,
    with_prose: bool,
    revealed: bool,
) -> float:
    """Draw the step's formulas, and under them its prose if that is wanted. Returns their total height."""
    prose_height = _draw_prose(overlay, settings, step, variables, revealed) if with_prose else 0.0
    return prose_height + _draw_formulas(overlay, _without_bottom(settings, prose_height), step, variables)


def _draw_prose(
    overlay: View, settings: ViewSettings, step: LessonStep, variables: Variables, revealed: bool
) -> float:
    """Draw the step's text, task and answer in a band along the bottom. Returns its height.

    Room is kept for the answer while it is hidden, so that the picture holds still.
    """
    width, height = settings.size

    def wrap(text: str) -> list[tuple[TextRun, ...]]:
        runs = markup.parse_prose(text, variables, settings.palette, PROSE_FONT_SIZE)
        return typeset.wrap_prose(runs, width - 2 * MARGIN)

    text_lines = wrap(f"{step.text} {step.challenge.task}" if step.challenge else step.text)
    answer_lines = wrap(step.answer)
    line_count: float = len(text_lines) + len(answer_lines)
    if answer_lines:
        line_count += ANSWER_GAP_LINES
    band_height = min(PROSE_LINE_HEIGHT * line_count + 2 * FOOTER_PADDING, MAX_PROSE_FRACTION * height)
    band = Box(0, height - band_height, width, band_height)
    _fill_box(overlay, band, settings.palette.panel)

    def draw_lines(lines: list[tuple[TextRun, ...]], first_row: float) -> None:
        for index, line in enumerate(lines):
            top = band.top + FOOTER_PADDING + PROSE_LINE_HEIGHT * (first_row + index)
            overlay.labels.append(Label(line, (MARGIN, top, 0.0), align=(0, 0), halo=False))

    draw_lines(text_lines, first_row=0)
    if revealed:
        draw_lines(answer_lines, first_row=len(text_lines) + ANSWER_GAP_LINES)
    return band_height


def _draw_formulas(overlay: View, settings: ViewSettings, step: LessonStep, variables: Variables) -> float:
    """Draw the step's formulas in a band along the bottom. Returns its height."""
    if not step.formulas:
        return 0.0
    width, height = settings.size
    palette = settings.palette
    lines = [
        markup.parse_formula(formula, variables, palette, typeset.FORMULA_FONT_SIZE)
        for formula in step.formulas
    ]
    max_height = MAX_FORMULAS_FRACTION * (height - HEADLINE_HEIGHT)
    scales = typeset.scales_to_fit(lines, (width - 2 * MARGIN, max_height))
    # The band is sized before any line is narrowed to fit, so that the views above it hold still.
    common_scale = max(typeset.scales_to_fit(lines, (UNLIMITED_WIDTH, max_height)))
    line_heights = [typeset.formula_size(line, common_scale)[1] for line in lines]
    band_height = sum(line_heights) + 2 * FOOTER_PADDING
    band = Box(0, height - band_height, width, band_height)
    _fill_box(overlay, band, mixed(palette.background, palette.panel, 0.6))

    top = band.top + FOOTER_PADDING
    for line, scale, line_height in zip(lines, scales, line_heights, strict=True):
        typeset.draw_formula(overlay, line, MARGIN, top + line_height / 2, scale, palette)
        top += line_height
    return band_height


def _without_bottom(settings: ViewSettings, band_height: float) -> ViewSettings:
    """The settings for the part of the picture that is above a band of this height."""
    width, height = settings.size
    return replace(settings, size=(width, height - band_height))


def _fill_box(overlay: View, box: Box, colour: Colour) -> None:
    corners = box.outline()
    overlay.fan(corners[0], corners, colour, colour)
