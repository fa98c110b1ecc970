"""The picture of a lesson's step: its title, its views, and a band of formulas."""

from dataclasses import dataclass, replace

from quatlab.cameras.projection import Projection
from quatlab.draw import instruments
from quatlab.draw.drawlist import DrawList, Label, TextRun, View
from quatlab.draw.label_layout import Box
from quatlab.draw.palette import faded, mixed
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

CAPTION, PADDING = 32.0, 10.0
PREVIEW_OFFSET = 40.0  # The lab's own headline goes under the step's title.
PROSE, PROSE_PITCH = 19.0, 25.0
PRESENTED_WEIGHT = 1.35


@dataclass(frozen=True)
class LessonRenderState:
    view_settings: ViewSettings
    step: LessonStep
    state: StepState
    revealed: bool
    solved: bool
    presenting: bool
    with_prose: bool = False  # Whether the picture holds the step's prose, as a slide with no panel needs.
    scene_preview: RenderState | None = None  # For a step that is a view of the lab.

    def draw_list(self) -> DrawList:
        try:
            frame = self._picture(step_variables(self.step, self.state))
        except ValueError as error:
            # A teacher's expression can fail at values that were not tried on loading.
            problem = TextRun(
                f"This step cannot be drawn with these values. {error}",
                self.view_settings.palette.warning,
                20,
            )
            frame = self.view_settings.compose([], [problem])
        return replace(frame, line_scale=PRESENTED_WEIGHT if self.presenting else 1.0)

    def _picture(self, variables: Variables) -> DrawList:
        stage, step, palette = self.view_settings, self.step, self.view_settings.palette
        overlay = View(Projection.screen_space(stage.size))
        band = draw_footer(overlay, stage, step, variables, self.with_prose, self.revealed)
        above = replace(stage, size=(stage.size[0], stage.size[1] - band))
        title = markup.parse_prose(step.title, variables, palette, 26)
        title += [TextRun("   Solved!", palette.axes[1], 26, bold=True)] * self.solved
        if self.scene_preview:
            views = [
                replace(view, corner=(view.corner[0], view.corner[1] + PREVIEW_OFFSET))
                for view in self.scene_preview.draw_list().views
            ]
            if step.answer and not self.revealed:  # The lab's headline would give it away.
                views[-1].labels = [
                    label for label in views[-1].labels if label.anchor[:2] != HEADLINE_CORNER
                ]
            return stage.compose(views, title, overlay=overlay)
        views = []
        for index, (box, pane) in enumerate(zip(above.split(len(step.panes)), step.panes, strict=True)):
            drop = min(CAPTION, box.height / 2) if any(each.caption for each in step.panes) else 0
            window = Box(box.left, box.top + drop, box.width, box.height - drop)
            views.append(draw_pane(step, index, variables, self.revealed, window, stage.pose, palette))
            if pane.caption:
                caption = markup.parse_prose(pane.caption, variables, palette, 20)
                overlay.labels.append(
                    shrunk_label(caption, (box.left + MARGIN, box.top + 4), box.width - 1.5 * MARGIN)
                )
            if box.left:
                overlay.line(box.outline()[[0, 3]], faded(palette.grid, 0.8), 1)
            if pane.through:
                radius = min(44.0, 0.13 * min(window[2:]))
                middle = box.left + 1.24 * radius + 16, box.top + box.height - 1.24 * radius - 10
                instruments.draw_horizon(overlay, middle, radius, views[-1].projection.pose, palette)
        return stage.compose(views, title, overlay=overlay)


def draw_footer(
    overlay: View, stage: ViewSettings, step: LessonStep, variables: Variables, worded: bool, revealed: bool
) -> float:
    """The formulas, and under them perhaps the prose. Gives the height that they take."""
    prose = _set_prose(overlay, stage, step, variables, revealed) if worded else 0.0
    rest = replace(stage, size=(stage.size[0], stage.size[1] - prose))
    return prose + _set_formulas(overlay, rest, step, variables)


def _set_prose(
    overlay: View, stage: ViewSettings, step: LessonStep, variables: Variables, revealed: bool
) -> float:
    """The answer has its room even while it is hidden, so that the picture holds still."""
    width, height = stage.size
    text, answer = (
        typeset.wrap_prose(markup.parse_prose(words, variables, stage.palette, PROSE), width - 2 * MARGIN)
        for words in (f"{step.text} {step.challenge.task}" if step.challenge else step.text, step.answer)
    )
    band = min(PROSE_PITCH * (len(text) + len(answer) + 0.4 * bool(answer)) + 2 * PADDING, 0.4 * height)
    corners = Box(0, height - band, width, band).outline()
    overlay.fan(corners[0], corners, stage.palette.panel, stage.palette.panel)
    for number, line in enumerate([*text, *answer * revealed]):
        top = height - band + PADDING + PROSE_PITCH * (number + 0.4 * (number >= len(text)))
        overlay.labels.append(Label(line, (MARGIN, top, 0.0), align=(0, 0), halo=False))
    return band


def _set_formulas(overlay: View, stage: ViewSettings, step: LessonStep, variables: Variables) -> float:
    width, height = stage.size
    lines = [
        markup.parse_formula(formula, variables, stage.palette, typeset.FORMULA_FONT_SIZE)
        for formula in step.formulas
    ]
    scales = typeset.scales_to_fit(lines, (width - 2 * MARGIN, 0.38 * (height - HEADLINE_HEIGHT)))
    # The band is sized before any line is narrowed to fit, so that the views above it hold still.
    common = max(typeset.scales_to_fit(lines, (1e9, 0.38 * (height - HEADLINE_HEIGHT))), default=1)
    heights = [typeset.formula_size(line, common)[1] for line in lines]
    band = sum(heights) + 2 * PADDING * bool(lines)
    if lines:
        corners, ground = (
            Box(0, height - band, width, band).outline(),
            mixed(stage.palette.background, stage.palette.panel, 0.6),
        )
        overlay.fan(corners[0], corners, ground, ground)
    for number, (line, scale) in enumerate(zip(lines, scales, strict=True)):
        middle = height - band + PADDING + sum(heights[:number]) + heights[number] / 2
        typeset.draw_formula(overlay, line, MARGIN, middle, scale, stage.palette)
    return band
