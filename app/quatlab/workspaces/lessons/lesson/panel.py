"""The lesson page's panel: a step's text, its controls and its challenge."""

from contextlib import suppress

from imgui_bundle import ImVec2, imgui
from imgui_bundle import icons_fontawesome_6 as icons

from quatlab.lessons import markup
from quatlab.lessons.lesson import Challenge, Control
from quatlab.ui import number_field, widgets
from quatlab.ui.actions.action import action_button
from quatlab.ui.context import Ui
from quatlab.ui.number_field import FieldStyle
from quatlab.ui.page_ui import PageUi
from quatlab.ui.playback import playback_bar
from quatlab.ui.theme import using_colours, using_font
from quatlab.workspaces.lessons.actions import ACTIONS
from quatlab.workspaces.lessons.lesson.actions import lesson_actions, lesson_hints
from quatlab.workspaces.lessons.lesson.page import LessonPage
from quatlab.workspaces.lessons.library.page import steps_done

PROSE_FONT_SIZE = 18
# To estimate how full a slide is, a widget counts as this many characters of prose.
CHARACTERS_PER_CONTROL = 45
CHARACTERS_PER_CHALLENGE = 190
MAX_STEPS_ALL_SHOWN = 10  # A longer lesson has buttons only for the steps near the current one.
MAX_STEP_BUTTON_DISTANCE = 5
MAX_PRESSES_LISTED = 8


def lesson_panel(ui: Ui, page: LessonPage) -> None:
    """Draw the side panel: the lesson's title and steps, the current step, and the buttons that move on."""
    with using_font(ui.fonts.bold, 20):
        widgets.text(page.lesson.title, ui.palette.text, wrap=True)
    _step_buttons(ui, page)

    footer_rows = 1 if ui.page.is_slide else 2
    imgui.begin_child("step", ImVec2(0, -footer_rows * imgui.get_frame_height_with_spacing()))
    _step_contents(ui, page)
    imgui.end_child()

    if not ui.page.is_slide:
        _action_buttons(ui, page)
    _back_and_next_buttons(ui, page)


def _step_buttons(ui: Ui, page: LessonPage) -> None:
    """Draw a numbered button for each step. Those that are not done yet are muted."""
    steps = page.lesson.steps
    done = steps_done(page.lesson, ui.state.settings)
    for index, step in enumerate(steps):
        if len(steps) > MAX_STEPS_ALL_SHOWN and abs(index - page.step_index) > MAX_STEP_BUTTON_DISTANCE:
            continue
        is_current = index == page.step_index
        label = f"{index + 1}###step {index + 1}"
        with using_colours(text=ui.palette.text if done[index] or is_current else ui.palette.muted):
            if widgets.toggle_button(ui, label, step.title, is_current, ui.px(28)):
                page.go_to_step(index)
        imgui.same_line(0, ui.px(3))
    imgui.new_line()
    imgui.spacing()


def _step_contents(ui: Ui, page: LessonPage) -> None:
    step = page.step
    if page.error:
        widgets.note(ui, f"{page.error} The last good version is shown.", warning=True)
    _prose(ui, page, step.text)
    imgui.spacing()
    for index, control in enumerate(step.controls):
        if control.buttons:
            _button_control(ui, page, index, control)
        elif control.options:
            _option_control(ui, page, index, control)
        else:
            _slider_control(ui, page, index, control)
    if step.answer:
        imgui.spacing()
        if page.revealed:
            imgui.separator()
            _prose(ui, page, step.answer)
        elif widgets.button("Reveal the answer", "Make your own guess first.", widgets.column_width(1)):
            page.revealed = True
    if step.challenge:
        _challenge(ui, page, step.challenge)


def _prose(ui: Ui, page: LessonPage, text: str) -> None:
    """Draw text in the lessons' markup, with the step's current values filled in."""
    with suppress(ValueError):  # The picture says what is wrong.
        runs = markup.parse_prose(text, page.variables() or {}, ui.palette, _prose_font_size(ui, page))
        if runs:
            widgets.styled_text(ui, runs)


def _prose_font_size(ui: Ui, page: LessonPage) -> float:
    """The usual size, or on a slide the largest at which the whole step should fit."""
    if not ui.page.is_slide:
        return PROSE_FONT_SIZE
    step = page.step
    characters = len(step.text) + len(step.answer) + CHARACTERS_PER_CONTROL * len(step.controls)
    if step.challenge:
        characters += CHARACTERS_PER_CHALLENGE + len(step.challenge.task) + len(step.challenge.hint)
    if characters <= 360:
        return 23
    if characters <= 460:
        return 21
    return PROSE_FONT_SIZE


def _button_control(ui: Ui, page: LessonPage, index: int, control: Control) -> None:
    """Draw a control's buttons in a grid, and list the last few presses."""
    columns = 2 if len(control.buttons) in (2, 4) else 3
    width = widgets.column_width(columns)
    for button_index, button in enumerate(control.buttons):
        if button_index % columns:
            imgui.same_line()
        label = f"{widgets.escape_label(button.name)}###{control.name} {button_index}"
        if widgets.button(label, "Apply this to what is there.", width):
            page.press(index, button_index)
    recent_presses = page.step_state.presses[-MAX_PRESSES_LISTED:]
    pressed = ", ".join(control.buttons[press].name for press in recent_presses)
    widgets.note(ui, f"So far: {pressed}. R starts again." if pressed else "No presses yet.")


def _option_control(ui: Ui, page: LessonPage, index: int, control: Control) -> None:
    _control_label(ui, control)
    tip = f"Set {control.label} to this."
    options = [(widgets.escape_label(option.name), tip) for option in control.options]
    current = round(page.step_state.values[index])
    chosen = widgets.radio_buttons(ui, options, current, control.name)
    if chosen != current:
        page.set_control(index, chosen)


def _slider_control(ui: Ui, page: LessonPage, index: int, control: Control) -> None:
    _control_label(ui, control)
    style = FieldStyle(
        colour=markup.colour_of(control.colour, ui.palette),
        slider_range=control.bounds,
        bounds=control.bounds,
        decimals=0 if control.integer or control.degrees else 2,
        suffix="°" if control.degrees else "",
    )
    value = page.step_state.values[index]
    tip = f"Change {control.label}."
    edited = number_field.number(ui, control.name, value, widgets.column_width(1), tip, style)
    if edited is not None:
        page.set_control(index, edited)


def _control_label(ui: Ui, control: Control) -> None:
    """Draw a control's label at the start of its row, in its colour unless that is the default."""
    text_width = imgui.calc_text_size(control.label).x / ui.scale
    colour = None if control.colour == "accent" else markup.colour_of(control.colour, ui.palette)
    widgets.row_label(ui, control.label, max(86, text_width + 8), colour)


def _challenge(ui: Ui, page: LessonPage, challenge: Challenge) -> None:
    widgets.heading(ui, "Challenge")
    _prose(ui, page, challenge.task)
    _challenge_status(ui, page, challenge)
    width = widgets.column_width(2)
    if widgets.button("Hint", "A nudge, not the answer.", width, enabled=bool(challenge.hint)):
        page.hint_shown = not page.hint_shown
    imgui.same_line()
    if widgets.button("Show me", "Watch it being solved.", width):
        page.show_solution()
    if page.hint_shown:
        _prose(ui, page, challenge.hint)


def _challenge_status(ui: Ui, page: LessonPage, challenge: Challenge) -> None:
    """Say that the challenge is solved, or has had too many presses, or how far off it is."""
    if page.solved:
        verdict = "That is one way." if page.solution_shown else "Solved!"
        green = ui.palette.axes[1]
        with using_font(None, PROSE_FONT_SIZE):
            widgets.text(f"{icons.ICON_FA_CIRCLE_CHECK}  {verdict}", green)
    elif challenge.max_presses and len(page.step_state.presses) > challenge.max_presses:
        widgets.note(ui, f"That is more than {challenge.max_presses} presses: R starts again.", warning=True)
    elif variables := page.variables():
        with suppress(ValueError):
            error = challenge.error(variables)
            widgets.note(ui, f"{error:.0f}° to go." if challenge.goal == "rotation" else "Not there yet.")


def _action_buttons(ui: Ui, page: LessonPage) -> None:
    width = widgets.column_width(3)
    actions = lesson_actions(page)
    action_button(ui, actions["reset step"], width)
    imgui.same_line()
    action_button(ui, actions["lab"], width)
    imgui.same_line()
    action_button(ui, ACTIONS["present"], width)


def _back_and_next_buttons(ui: Ui, page: LessonPage) -> None:
    width = widgets.column_width(2)
    label = f"{icons.ICON_FA_ARROW_LEFT}  Back###back"
    if widgets.button(label, "The step before.", width, enabled=page.neighbour(-1) is not None):
        page.go_to_neighbour(-1)
    imgui.same_line()
    text = "Next lesson" if page.is_last_step else "Next"
    label = f"{text}  {icons.ICON_FA_ARROW_RIGHT}###next"
    with using_colours(button=widgets.highlight_colour(ui)):
        if widgets.button(label, "The step after.", width, enabled=page.neighbour(1) is not None):
            page.go_to_neighbour(1)


def _export_options(ui: Ui, page: LessonPage, is_film: bool) -> None:
    if is_film:
        tip = "Otherwise, only this step."
        page.films_all_steps = widgets.checkbox("Every step of the lesson", tip, page.films_all_steps)
    tip = "Its text, and its answer once that is revealed."
    page.with_prose = widgets.checkbox("With the step's words", tip, page.with_prose)


UI = PageUi(
    panel=lesson_panel,
    bottom_panel=playback_bar,
    actions=lesson_actions,
    hints=lesson_hints,
    export_options=_export_options,
)
