"""A step's sliders, choices and buttons, side by side in as few rows as they fit in."""

from math import ceil

from imgui_bundle import imgui

from quatlab.lessons.colours import colour_of
from quatlab.lessons.lesson import Control, LessonStep
from quatlab.ui import number_field, widgets
from quatlab.ui.context import Ui
from quatlab.ui.number_field import FieldStyle
from quatlab.workspaces.lessons.lesson.player import StepPlayer

MAX_PRESSES_LISTED = 6
# These are in points.
MIN_SLIDER_WIDTH = 100
MAX_SLIDER_WIDTH = 420
CONTROL_GAP = 16
BUTTON_PADDING = 22
PRESS_LIST_WIDTH = 260
BAR_MARGIN = 30


def control_rows(ui: Ui, step: LessonStep) -> list[list[int]]:
    """The indices of the controls in each row. If there are several rows, they are filled about evenly."""
    widths = [_least_width(ui, control) for control in step.controls]
    room = ui.view.width - ui.px(BAR_MARGIN)
    per_row = ceil(len(widths) / max(ceil(sum(widths) / max(room, 1)), 1))
    rows: list[list[int]] = []
    for index, width in enumerate(widths):
        if not rows or len(rows[-1]) == per_row or sum(widths[other] for other in rows[-1]) + width > room:
            rows.append([])
        rows[-1].append(index)
    return rows


def height_of_rows(ui: Ui, count: int) -> float:
    """The height of a bar with so many rows of widgets, in points."""
    style = imgui.get_style()
    height = count * imgui.get_frame_height_with_spacing() - style.item_spacing.y + 2 * style.window_padding.y
    return height / ui.scale


def draw_control_row(ui: Ui, page: StepPlayer, indices: list[int]) -> None:
    """Draw some controls in a row. The sliders share the room that is left over."""
    controls = [page.step.controls[index] for index in indices]
    spare = imgui.get_content_region_avail().x + ui.px(CONTROL_GAP)
    spare -= sum(_least_width(ui, control) for control in controls)
    slider_count = max(sum(control.is_slider for control in controls), 1)
    slider_width = min(ui.px(MIN_SLIDER_WIDTH) + spare // slider_count, ui.px(MAX_SLIDER_WIDTH))
    for position, (index, control) in enumerate(zip(indices, controls, strict=True)):
        if position:
            imgui.same_line(0, ui.px(CONTROL_GAP))
        if control.buttons:
            _buttons(ui, page, index, control)
            continue
        colour = None if control.colour == "accent" else colour_of(control.colour, ui.palette)
        widgets.row_label(ui, control.label, _label_width(ui, control) / ui.scale, colour)
        if control.options:
            _choice(ui, page, index, control)
        else:
            _slider(ui, page, index, control, slider_width)


def _label_width(ui: Ui, control: Control) -> float:
    return imgui.calc_text_size(control.label).x + ui.px(8)


def _least_width(ui: Ui, control: Control) -> float:
    entries = control.options or control.buttons
    width = sum(imgui.calc_text_size(entry.name).x + ui.px(BUTTON_PADDING) for entry in entries)
    if control.buttons:
        return width + ui.px(PRESS_LIST_WIDTH + CONTROL_GAP)
    return _label_width(ui, control) + (width or ui.px(MIN_SLIDER_WIDTH)) + ui.px(CONTROL_GAP)


def _buttons(ui: Ui, page: StepPlayer, index: int, control: Control) -> None:
    """Draw a control's buttons, and list the last few presses."""
    for button_index, button in enumerate(control.buttons):
        label = f"{widgets.escape_label(button.name)}###{control.name} {button_index}"
        if widgets.button(label, "Apply this to what is there."):
            page.press(index, button_index)
        imgui.same_line()
    recent_presses = page.step_state.presses[-MAX_PRESSES_LISTED:]
    pressed = ", ".join(control.buttons[press].name for press in recent_presses)
    widgets.text(f"So far: {pressed}. R starts again." if pressed else "No presses yet.", ui.palette.muted)


def _choice(ui: Ui, page: StepPlayer, index: int, control: Control) -> None:
    tip = f"Set {control.label} to this."
    options = [(widgets.escape_label(option.name), tip) for option in control.options]
    current = round(page.step_state.values[index])
    chosen = widgets.radio_buttons(ui, options, current, control.name)
    if chosen != current:
        page.set_control(index, chosen)


def _slider(ui: Ui, page: StepPlayer, index: int, control: Control, width: float) -> None:
    style = FieldStyle(
        colour=colour_of(control.colour, ui.palette),
        slider_range=control.bounds,
        bounds=control.bounds,
        may_type_beyond=True,
        decimals=control.decimals,
        suffix="°" if control.degrees else "",
    )
    value = page.step_state.values[index]
    edited = number_field.number(
        ui, control.name, value, width, f"Change {control.label}. Type to go beyond its range.", style
    )
    if edited is not None:
        page.set_control(index, edited)
