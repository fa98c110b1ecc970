"""The table that edits a stage's rules. Each input has a row: its axis, space, gain and limit."""

from dataclasses import replace

from imgui_bundle import imgui

from quatlab.cameras.rig import Rig
from quatlab.cameras.shipped_rigs import RIGS
from quatlab.cameras.stages.rules import GAIN, LIMIT, SPACES, Rule, RuleTable
from quatlab.draw.palette import Colour
from quatlab.rotation.vectors import DIRECTIONS
from quatlab.ui import number_field, reorder, widgets
from quatlab.ui.context import Ui
from quatlab.ui.number_field import FieldStyle
from quatlab.ui.theme import using_colours, using_font
from quatlab.workspaces.camera.fly.parameter_fields import direction_names
from quatlab.workspaces.camera.fly.picture import AXIS_OF_TURN

COLUMN_LEFTS = {"input": 24, "axis": 82, "space": 136, "gain": 228, "limit": 282}  # In points.
DEFAULT_TURN_LIMIT = 89.0  # Degrees.
DEFAULT_SPEED_LIMIT = 5.0  # Metres a second.
SPACE_TIP = "\n".join(["Whose axis it is.", *(f"{name}: {meaning}." for name, meaning in SPACES.items())])


def rule_table(ui: Ui, rig: Rig, table: RuleTable, active_inputs: frozenset[str]) -> RuleTable:
    """Draw a stage's rules, which can be edited and dragged into order. Gives the stage as they leave it."""
    _column_headings(ui)

    # A rig may leave inputs out. Their rows are there to be switched on.
    tables = [stage for stage in rig.stages if isinstance(stage, RuleTable)]
    unlisted = set(table.inputs) - {rule.input for stage in tables for rule in stage.rules}
    rules = (*table.rules, *(replace(rule, gain=0) for rule in RIGS["fps"].rules if rule.input in unlisted))

    def draw_row(index: int, rule: Rule) -> Rule:
        return _rule_row(ui, rule, is_active=rule.input in active_inputs)

    imgui.push_style_var(imgui.StyleVar_.item_spacing, (ui.px(3), ui.px(1)))
    edited = tuple(reorder.reorderable_rows(ui, "rule", rules, draw_row, key=f"{table.kind} grip"))
    imgui.pop_style_var()
    return table if edited == rules else replace(table, rules=edited)


def _column_headings(ui: Ui) -> None:
    start = imgui.get_cursor_pos_x()
    with using_font(None, 14):
        for index, (heading, left) in enumerate(COLUMN_LEFTS.items()):
            if index:
                imgui.same_line()
            imgui.set_cursor_pos_x(start + ui.px(left))
            widgets.text(heading, ui.palette.muted)


def _rule_row(ui: Ui, rule: Rule, is_active: bool) -> Rule:
    """Draw one rule's widgets, and return the rule as they leave it."""
    widgets.row_label(ui, rule.input, 57, _label_colour(ui, rule, is_active))
    axis = _axis_combo(ui, rule)
    imgui.same_line()
    space = _space_combo(ui, rule)
    imgui.same_line()
    gain = _gain_field(ui, rule)
    imgui.same_line()
    limit = _limit_field(ui, rule)
    return Rule(rule.input, axis, space, gain, limit)


def _label_colour(ui: Ui, rule: Rule, is_active: bool) -> Colour:
    if not rule.gain:
        return ui.palette.muted
    if not is_active:
        return ui.palette.text
    return ui.palette.axes[AXIS_OF_TURN[rule.input]] if rule.turns else ui.palette.accent


def _axis_combo(ui: Ui, rule: Rule) -> str:
    directions = list(DIRECTIONS)
    names = direction_names(ui.state.system, for_turn=rule.turns)
    tip = "What it turns about, or moves along."
    imgui.set_next_item_width(ui.px(50))
    return directions[widgets.combo(ui, f"{rule.input} axis", names, directions.index(rule.axis), tip)]


def _space_combo(ui: Ui, rule: Rule) -> str:
    """Draw the choice of space, highlighted unless it is local."""
    spaces = list(SPACES)
    colours = {} if rule.space == "local" else {"frame_bg": widgets.highlight_colour(ui)}
    imgui.set_next_item_width(ui.px(88))
    with using_colours(**colours):
        return spaces[widgets.combo(ui, f"{rule.input} space", spaces, spaces.index(rule.space), SPACE_TIP)]


def _gain_field(ui: Ui, rule: Rule) -> float:
    style = FieldStyle(decimals=2, drag_speed=0.01, bounds=(GAIN.low, GAIN.high))
    edited = number_field.number(ui, f"{rule.input} gain", rule.gain, ui.px(52), GAIN.tip, style)
    return rule.gain if edited is None else edited


def _limit_field(ui: Ui, rule: Rule) -> float | None:
    """Draw a checkbox, and while it is ticked the limit's number. Returns the limit, or None for none."""
    bounds = (LIMIT.low, LIMIT.high)
    if rule.turns:
        tip = "Stop at this many degrees either way from level."
        default = DEFAULT_TURN_LIMIT
        style = FieldStyle(decimals=0, drag_speed=0.5, bounds=bounds, suffix="°", size=15)
    else:
        tip = "Go no faster than this many metres a second."
        default = DEFAULT_SPEED_LIMIT
        style = FieldStyle(decimals=1, drag_speed=0.5, bounds=bounds, suffix="m/s", size=15)
    if not widgets.checkbox(f"##{rule.input} limited", tip, rule.limit is not None):
        return None
    imgui.same_line()
    limit = default if rule.limit is None else rule.limit
    edited = number_field.number(ui, f"{rule.input} limit", limit, widgets.column_width(1), tip, style)
    return limit if edited is None else edited
