"""The Calculator page's panel."""

from imgui_bundle import imgui

from quatlab.notation.calculator import FUNCTIONS
from quatlab.notation.limits import quoted
from quatlab.notation.writing import algebraic_text
from quatlab.rotation import Quaternion
from quatlab.ui import rotation_rows, widgets
from quatlab.ui.context import Ui
from quatlab.ui.object_bar import object_bar
from quatlab.ui.page_ui import PageUi
from quatlab.ui.theme import using_font
from quatlab.workspaces.inspect.calculator.page import CalculatorPage
from quatlab.workspaces.inspect.calculator.picture import RESULT_SERIES

OPERATORS = {"a * b": "b first, then a", "a / b": "a * inv(b)", "a \\ b": "inv(a) * b", "q ^ t": "a power"}


def calculator_panel(ui: Ui, page: CalculatorPage) -> None:
    """Draw the expression, its result, the variables, earlier results and a list of the functions."""
    object_bar(ui)
    imgui.begin_child("calculator")
    imgui.separator()
    _expression_field(ui, page)
    result = page.result()
    if isinstance(result, Quaternion):
        _result_rows(ui, page, result)
    elif page.expression.strip():
        widgets.note(ui, str(result), warning=True)

    widgets.heading(ui, "Variables")
    for name, value in page.variables().items():
        _definition_row(ui, name, _short_text(value))
    if page.kept_results:
        _kept_section(ui, page)
    _functions_section(ui)
    imgui.end_child()


def _expression_field(ui: Ui, page: CalculatorPage) -> None:
    imgui.set_next_item_width(widgets.column_width(1))
    with using_font(ui.fonts.mono, 19):
        _, page.expression = imgui.input_text_with_hint("##expression", "(1-i+2j)*(j-k)", page.expression)
    if widgets.enter_pressed():
        page.keep_result()
    widgets.tooltip("The result shows as you type. Enter keeps it below, and as “ans”.")


def _result_rows(ui: Ui, page: CalculatorPage, result: Quaternion) -> None:
    """Draw the result in full, what it is as a rotation, and a button that applies it."""
    state = ui.state
    colour = ui.palette.series_colour(RESULT_SERIES)
    widgets.copyable_code(ui, "result", algebraic_text(result, gap=" "), colour)
    length = abs(result)
    if length == 0:
        widgets.note(ui, "Zero is not a rotation.")
        return
    rotation = state.system.to_world.rotation(result)
    widgets.note(
        ui, f"Its length is {length:.6g}. As a rotation: {rotation_rows.axis_angle_text(ui, rotation)}."
    )
    tip = "Make this the selected object's quaternion."
    width = widgets.column_width(1)
    if widgets.button("Apply to the selected object", tip, width, enabled=state.selected is not None):
        page.keep_result()
        state.set_orientation(rotation)


def _kept_section(ui: Ui, page: CalculatorPage) -> None:
    """Draw the earlier expressions, each with a button that brings it back."""
    if not widgets.collapsing_section(
        ui, "kept", "Kept", "Earlier lines, the newest first.", open_at_first=True
    ):
        return
    for index, (expression, value) in enumerate(page.kept_results):
        if widgets.button(f"Use##line {index}", "Put this expression back."):
            page.expression = expression
        imgui.same_line()
        widgets.note(ui, f"{quoted(expression)} = {_short_text(value)}")


def _functions_section(ui: Ui) -> None:
    """Draw the list of operators and functions."""
    tip = "All that it knows."
    if not widgets.collapsing_section(ui, "functions", "Operators and functions", tip, open_at_first=True):
        return
    functions = {function.usage: function.description for function in FUNCTIONS.values()}
    for usage, meaning in (OPERATORS | functions).items():
        _definition_row(ui, usage, meaning)


def _definition_row(ui: Ui, name: str, meaning: str) -> None:
    """Draw a name and its meaning: beside it, or below it if the name is long."""
    with using_font(ui.fonts.mono, 15):
        widgets.text(name, ui.palette.text)
        fits_beside = imgui.calc_text_size(name).x < ui.px(144)
    if fits_beside:
        imgui.same_line(ui.px(150))
    widgets.note(ui, meaning)


def _short_text(q: Quaternion) -> str:
    """The quaternion as in a textbook, to three significant digits."""
    return algebraic_text(q, "{:.3g}".format, gap=" ")


UI = PageUi(calculator_panel)
