"""The calculator: an expression, its result, and what can be done with it."""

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

OPERATORS = {"a * b": "b first, then a", "a / b": "a * inv(b)", "a \\ b": "inv(a) * b", "q ^ t": "a power"}


def calculator_panel(ui: Ui, page: CalculatorPage) -> None:
    object_bar(ui)
    imgui.begin_child("calculator")
    imgui.separator()
    imgui.set_next_item_width(widgets.column_width(1))
    with using_font(ui.fonts.mono, 19):
        _, page.expression = imgui.input_text_with_hint("##expression", "(1-i+2j)*(j-k)", page.expression)
    if widgets.enter_pressed():
        page.keep_result()
    widgets.tooltip("The result shows as you type. Enter keeps it below, and as “ans”.")
    if isinstance(result := page.result(), Quaternion):
        _result(ui, page, result)
    elif page.expression.strip():
        widgets.note(ui, str(result), warning=True)

    widgets.heading(ui, "Variables")
    for name, value in page.variables().items():
        _entry(ui, name, _brief(value))
    if page.kept_results and widgets.collapsing_section(
        ui, "kept", "Kept", "Earlier lines, the newest first.", True
    ):
        for number, (expression, value) in enumerate(page.kept_results):
            if widgets.button(f"Use##line {number}", "Put this expression back."):
                page.expression = expression
            imgui.same_line()
            widgets.note(ui, f"{quoted(expression)} = {_brief(value)}")
    if widgets.collapsing_section(ui, "functions", "Operators and functions", "All that it knows.", True):
        for usage, meaning in (
            OPERATORS | {each.usage: each.description for each in FUNCTIONS.values()}
        ).items():
            _entry(ui, usage, meaning)
    imgui.end_child()


def _brief(q: Quaternion) -> str:
    return algebraic_text(q, "{:.3g}".format, " ")


def _entry(ui: Ui, name: str, meaning: str) -> None:
    with using_font(ui.fonts.mono, 15):
        widgets.text(name, ui.palette.text)
        beside = imgui.calc_text_size(name).x < ui.px(144)
    if beside:
        imgui.same_line(ui.px(150))
    widgets.note(ui, meaning)


def _result(ui: Ui, page: CalculatorPage, result: Quaternion) -> None:
    state = ui.state
    widgets.copyable_code(ui, "result", algebraic_text(result, gap=" "), ui.palette.series_colour(1))
    if not abs(result):
        widgets.note(ui, "Zero is not a rotation.")
        return
    turn = state.system.to_world.rotation(result)
    widgets.note(
        ui, f"Its length is {abs(result):.6g}. As a rotation: {rotation_rows.axis_angle_text(ui, turn)}."
    )
    tip = "Make this the selected object's quaternion."
    if widgets.button("Apply to the selected object", tip, widgets.column_width(1), bool(state.selected)):
        page.keep_result()
        state.set_orientation(turn)


UI = PageUi(calculator_panel)
