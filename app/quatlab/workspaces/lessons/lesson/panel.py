"""A step's words, its controls and its challenge."""

from contextlib import suppress
from functools import partial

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

PROSE = 18


def lesson_panel(ui: Ui, page: LessonPage) -> None:
    _heading(ui, page)
    step = page.step
    imgui.begin_child(
        "step", ImVec2(0, -(1 if ui.page.is_slide else 2) * imgui.get_frame_height_with_spacing())
    )
    if page.problem:
        widgets.note(ui, f"{page.problem} The last good version is shown.", warning=True)
    _prose(ui, page, step.text)
    imgui.spacing()
    for index, control in enumerate(step.controls):
        _control(ui, page, index, control)
    if step.answer:
        imgui.spacing()
        if page.revealed:
            imgui.separator()
            _prose(ui, page, step.answer)
        elif widgets.button("Reveal the answer", "Make your own guess first.", widgets.column_width(1)):
            page.revealed = True
    if step.challenge:
        _challenge(ui, page, step.challenge)
    imgui.end_child()
    _foot(ui, page)


def _heading(ui: Ui, page: LessonPage) -> None:
    with using_font(ui.fonts.bold, 20):
        widgets.text(page.lesson.title, ui.palette.text, wrap=True)
    done = steps_done(page.lesson, ui.state.settings)
    for number, step in enumerate(page.lesson.steps):
        if abs(number - page.step_index) < 6 or len(done) <= 10:
            with using_colours(
                text=ui.palette.text if done[number] or number == page.step_index else ui.palette.muted
            ):
                if widgets.toggle_button(
                    ui, f"{number + 1}###step {number + 1}", step.title, number == page.step_index, ui.px(28)
                ):
                    page.go_to_step(number)
            imgui.same_line(0, ui.px(3))
    imgui.new_line()
    imgui.spacing()


def _prose(ui: Ui, page: LessonPage, text: str, colour: str = "text") -> None:
    with suppress(ValueError):  # The picture says what is wrong.
        if words := markup.parse_prose(text, page.variables() or {}, ui.palette, _size(ui, page), colour):
            widgets.styled_text(ui, words)


def _size(ui: Ui, page: LessonPage) -> float:
    """On a slide, as large as lets the whole step show."""
    step = page.step
    challenge = 190 + len(step.challenge.task + step.challenge.hint) if step.challenge else 0
    load = len(step.text + step.answer) + 45 * len(step.controls) + challenge
    return PROSE if not ui.page.is_slide or load > 460 else 21 if load > 360 else 23


def _control(ui: Ui, page: LessonPage, index: int, control: Control) -> None:
    colour = markup.colour_of(control.colour, ui.palette)
    value, key = page.step_state.values[index], control.name
    if control.buttons:
        across = 2 if len(control.buttons) in (2, 4) else 3
        width = widgets.column_width(across)
        for place, (label, _) in enumerate(control.buttons):
            if place % across:
                imgui.same_line()
            if widgets.button(
                f"{widgets.escape_label(label)}###{key} {place}", "Apply this to what is there.", width
            ):
                page.press(index, place)
        pressed = ", ".join(control.buttons[press][0] for press in page.step_state.presses[-8:])
        widgets.note(ui, f"So far: {pressed}. R starts again." if pressed else "No presses yet.")
        return
    widgets.row_label(
        ui,
        control.label,
        max(86, imgui.calc_text_size(control.label).x / ui.scale + 8),
        None if control.colour == "accent" else colour,
    )
    if control.options:
        options = [
            (widgets.escape_label(label), f"Set {control.label} to this.") for label, _ in control.options
        ]
        if (chosen := widgets.radio_buttons(ui, options, round(value), key)) != round(value):
            page.set_control(index, chosen)
        return
    decimals = 0 if control.integer or control.degrees else 2
    look = FieldStyle(
        colour=colour,
        slider_range=control.bounds,
        bounds=control.bounds,
        decimals=decimals,
        suffix="°" * control.degrees,
    )
    if (
        new := number_field.number(ui, key, value, widgets.column_width(1), f"Change {control.label}.", look)
    ) is not None:
        page.set_control(index, new)


def _challenge(ui: Ui, page: LessonPage, challenge: Challenge) -> None:
    widgets.heading(ui, "Challenge")
    _prose(ui, page, challenge.task)
    if page.solved:
        with using_font(None, PROSE):
            widgets.text(
                f"{icons.ICON_FA_CIRCLE_CHECK}  {'That is one way.' if page.solution_shown else 'Solved!'}",
                ui.palette.axes[1],
            )
    elif challenge.max_presses and len(page.step_state.presses) > challenge.max_presses:
        widgets.note(ui, f"That is more than {challenge.max_presses} presses: R starts again.", warning=True)
    elif variables := page.variables():
        with suppress(ValueError):
            miss = challenge.error(variables)
            widgets.note(ui, f"{miss:.0f}° to go." if challenge.goal == "rotation" else "Not there yet.")
    width = widgets.column_width(2)
    page.hint_shown ^= widgets.button("Hint", "A nudge, not the answer.", width, bool(challenge.hint))
    imgui.same_line()
    if widgets.button("Show me", "Watch it being solved.", width):
        page.show_solution()
    if page.hint_shown:
        _prose(ui, page, challenge.hint)


def _foot(ui: Ui, page: LessonPage) -> None:
    if not ui.page.is_slide:
        width = widgets.column_width(3)
        actions = lesson_actions(page)
        action_button(ui, actions["reset step"], width)
        imgui.same_line()
        action_button(ui, actions["lab"], width)
        imgui.same_line()
        action_button(ui, ACTIONS["present"], width)
    button = partial(widgets.button, width=widgets.column_width(2))
    if button(
        f"{icons.ICON_FA_ARROW_LEFT}  Back###back", "The step before.", enabled=bool(page.neighbour(-1))
    ):
        page.go_to_neighbour(-1)
    imgui.same_line()
    words = "Next" if page.step_index + 1 < len(page.lesson.steps) else "Next lesson"
    with using_colours(button=widgets.highlight_colour(ui)):
        if button(
            f"{words}  {icons.ICON_FA_ARROW_RIGHT}###next", "The step after.", enabled=bool(page.neighbour(1))
        ):
            page.go_to_neighbour(1)


def _export_options(ui: Ui, page: LessonPage, is_film: bool) -> None:
    if is_film:
        tip = "Otherwise, only this step."
        page.films_all_steps = widgets.checkbox("Every step of the lesson", tip, page.films_all_steps)
    tip = "Its text, and its answer once that is revealed."
    page.with_prose = widgets.checkbox("With the step's words", tip, page.with_prose)


UI = PageUi(
    lesson_panel, playback_bar, actions=lesson_actions, hints=lesson_hints, export_options=_export_options
)
