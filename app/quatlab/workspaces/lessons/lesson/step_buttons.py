"""A step's own buttons: to reveal its lines and answer, for its challenge, and for its question."""

from contextlib import suppress

from imgui_bundle import ImVec2, imgui
from imgui_bundle import icons_fontawesome_6 as icons

from quatlab.lessons.lesson import Challenge
from quatlab.lessons.questions.variants import Variant
from quatlab.ui import widgets
from quatlab.ui.context import Ui
from quatlab.ui.playback import playback_bar
from quatlab.ui.theme import using_colours, using_font
from quatlab.workspaces.lessons.lesson.answer_field import answer_field, how_it_reads
from quatlab.workspaces.lessons.lesson.page import LessonPage

# These are in points.
PLAYBACK_WIDTH = 360
REVEAL_WIDTH = 140
CHALLENGE_WIDTH = 330
QUESTION_BUTTONS_WIDTH = 370
MAX_ANSWER_WIDTH = 520


def activity_width(page: LessonPage) -> float:
    """The width that `activity` needs, in points."""
    step = page.step
    width = PLAYBACK_WIDTH if page.duration else 0
    if step.answer or step.derivation:
        width += REVEAL_WIDTH
    if step.challenge:
        width += CHALLENGE_WIDTH
    return width


def activity(ui: Ui, page: LessonPage, width: float) -> None:
    """Draw what the step has of a reveal button, a challenge's buttons, the playback bar and a status."""
    step = page.step
    imgui.begin_child("activity", ImVec2(width, imgui.get_frame_height()), 0, imgui.WindowFlags_.no_scrollbar)
    if step.answer or step.derivation:
        _reveal_button(ui, page)
        imgui.same_line()
    if step.challenge:
        _challenge_buttons(ui, page, step.challenge)
        imgui.same_line()
    if page.duration:
        playback_bar(ui, page)
    elif page.variant:
        _question_status(ui, page, page.variant)
    imgui.end_child()


def question_row(ui: Ui, page: LessonPage, variant: Variant) -> None:
    """Draw the answer's field, and the buttons that check it, show the solution and ask again."""
    width = min(imgui.get_content_region_avail().x - ui.px(QUESTION_BUTTONS_WIDTH), ui.px(MAX_ANSWER_WIDTH))
    is_entered = answer_field(ui, page, variant, width)
    imgui.same_line(0, ui.px(16))
    can_check = bool(page.given_answer.strip())
    with using_colours(button=widgets.highlight_colour(ui)):
        is_pressed = widgets.button("Check", "Mark this answer (Enter).", ui.px(70), can_check)
    if can_check and (is_pressed or is_entered):
        ui.notice = None
        with ui.reporting_errors():
            page.check_answer()
    imgui.same_line()
    if widgets.button("Show the solution", "Worked with these numbers (Right).", enabled=not page.revealed):
        page.revealed = True
    imgui.same_line()
    if widgets.button("Another like this", "The same question, with other numbers."):
        with ui.reporting_errors():
            page.ask_another()


def _question_status(ui: Ui, page: LessonPage, variant: Variant) -> None:
    imgui.align_text_to_frame_padding()
    if page.solved:
        _solved_text(ui)
    elif page.verdict and page.verdict.is_right:
        widgets.elided_text("Get another right at the first try, to solve it.", ui.palette.text)
    elif page.typed_answer.strip() and variant.question.kind != "choice":
        sentence, is_readable = how_it_reads(variant, page.typed_answer)
        widgets.elided_text(sentence if is_readable else variant.question.instruction, ui.palette.muted)


def _solved_text(ui: Ui) -> None:
    with using_font(ui.fonts.bold):
        widgets.text(f"{icons.ICON_FA_CIRCLE_CHECK}  Solved!", ui.palette.axes[1])


def _reveal_button(ui: Ui, page: LessonPage) -> None:
    width = ui.px(REVEAL_WIDTH - 8)
    with using_colours(button=widgets.highlight_colour(ui)):
        if page.lines_shown < page.step.line_count or not page.step.answer:
            has_more = page.lines_shown < page.step.line_count
            if widgets.button("Next line", "Try to write it yourself first (Right).", width, has_more):
                page.lines_shown += 1
        elif widgets.button("Reveal the answer", "Make your own guess first.", width, not page.revealed):
            page.revealed = True


def _challenge_buttons(ui: Ui, page: LessonPage, challenge: Challenge) -> None:
    if widgets.button("Hint", "A nudge, not the answer.", enabled=bool(challenge.hint)):
        page.hint_shown = not page.hint_shown
    imgui.same_line()
    if widgets.button("Show me", "Watch it being solved. That does not count: R starts again."):
        page.show_solution()
    imgui.same_line()
    imgui.align_text_to_frame_padding()
    if page.solved:
        _solved_text(ui)
    elif page.is_at_goal:
        widgets.text("That is one way.", ui.palette.text)
    elif challenge.max_presses and len(page.step_state.presses) > challenge.max_presses:
        widgets.text("Too many: R starts again.", ui.palette.warning)
    else:
        widgets.text(_distance_text(page, challenge), ui.palette.muted)


def _distance_text(page: LessonPage, challenge: Challenge) -> str:
    """How far off a challenge is. It says nothing while a control moves, which would give the answer away."""
    variables = page.variables()
    if variables is None or page.is_animating:
        return ""
    with suppress(ValueError):
        if challenge.goal == "rotation":
            return f"{challenge.error(variables):.0f}° to go."
    return "Not there yet."
