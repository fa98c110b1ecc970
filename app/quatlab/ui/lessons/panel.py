"""A step's words, its controls and its challenge."""

from contextlib import suppress
from functools import partial

from imgui_bundle import ImVec2, imgui
from imgui_bundle import icons_fontawesome_6 as icons

from quatlab.lessons import markup
from quatlab.lessons.lesson import Challenge, Control
from quatlab.studio.pages.library import steps_done
from quatlab.ui import number_field, widgets
from quatlab.ui.context import Ui
from quatlab.ui.inspect.object_bar import action_button
from quatlab.ui.number_field import FieldStyle
from quatlab.ui.theme import using_colours, using_font

PROSE = 18


def lesson_panel(ui: Ui) -> None:
    page = ui.studio.lesson
    _heading(ui)
    step = page.step
    imgui.begin_child("step", ImVec2(0, -(1 if ui.presenting else 2) * imgui.get_frame_height_with_spacing()))
    if page.problem:
        widgets.note(ui, f"{page.problem} The last good version is shown.", warning=True)
    _prose(ui, step.text)
    imgui.spacing()
    for index, control in enumerate(step.controls):
        _control(ui, index, control)
    if step.answer:
        imgui.spacing()
        if page.revealed:
            imgui.separator()
            _prose(ui, step.answer)
        elif widgets.button("Reveal the answer", "Make your own guess first.", widgets.column_width(1)):
            page.revealed = True
    if step.challenge:
        _challenge(ui, step.challenge)
    imgui.end_child()
    _foot(ui)


def _heading(ui: Ui) -> None:
    page = ui.studio.lesson
    with using_font(ui.fonts.bold, 20):
        widgets.text(page.lesson.title, ui.palette.text, wrap=True)
    done = steps_done(page.lesson, ui.studio.settings)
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


def _prose(ui: Ui, text: str, colour: str = "text") -> None:
    with suppress(ValueError):  # The picture says what is wrong.
        if words := markup.runs(text, ui.studio.lesson.variables() or {}, ui.palette, _size(ui), colour):
            widgets.styled_text(ui, words)


def _size(ui: Ui) -> float:
    """On a slide, as large as lets the whole step show."""
    step = ui.studio.lesson.step
    challenge = 190 + len(step.challenge.task + step.challenge.hint) if step.challenge else 0
    load = len(step.text + step.answer) + 45 * len(step.controls) + challenge
    return PROSE if not ui.presenting or load > 460 else 21 if load > 360 else 23


def _control(ui: Ui, index: int, control: Control) -> None:
    page, colour = ui.studio.lesson, markup.colour_of(control.colour, ui.palette)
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
    widgets.caption(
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
    decimals = 0 if control.whole or control.degrees else 2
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


def _challenge(ui: Ui, challenge: Challenge) -> None:
    page = ui.studio.lesson
    widgets.heading(ui, "Challenge")
    _prose(ui, challenge.task)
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
        _prose(ui, challenge.hint)


def _foot(ui: Ui) -> None:
    page = ui.studio.lesson
    if not ui.presenting:
        width = widgets.column_width(3)
        action_button(ui, "reset step", width)
        imgui.same_line()
        action_button(ui, "lab", width)
        imgui.same_line()
        action_button(ui, "present", width)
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
