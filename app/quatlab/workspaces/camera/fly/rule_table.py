"""The table that edits a rig's rules. Each input has a row: its axis, local or world, gain and limit."""

from dataclasses import replace

from imgui_bundle import imgui

from quatlab.cameras.rig import GAIN_RANGE, LIMIT_RANGE, Rule
from quatlab.cameras.rigs.rules import FPS
from quatlab.draw.palette import Colour
from quatlab.notation.systems import System
from quatlab.rotation.vectors import DIRECTIONS
from quatlab.ui import number_field, reorder, widgets
from quatlab.ui.context import Ui
from quatlab.ui.number_field import FieldStyle
from quatlab.ui.theme import using_font
from quatlab.workspaces.camera.fly.page import FlyPage
from quatlab.workspaces.camera.fly.picture import AXIS_OF_TURN, formula_text
from quatlab.workspaces.camera.fly.slot import CameraSlot

COLUMN_LEFTS = {"input": 26, "axis": 88, "space": 150, "gain": 220, "limit": 282}  # In points.
DEFAULT_TURN_LIMIT = 89.0  # Degrees.
DEFAULT_SPEED_LIMIT = 5.0  # Metres a second.


def direction_names(system: System, for_turn: bool = False) -> list[str]:
    """Each of DIRECTIONS, as this system names it.

    In a system of the other handedness, the same turn is about the opposite axis.
    """
    axes = system.from_world
    sign = axes.handedness if for_turn else 1
    return [axes.direction(name, sign) for name in DIRECTIONS]


def rule_table(ui: Ui, page: FlyPage, slot: CameraSlot) -> None:
    """Draw the Rules section: the rig's formula, and rows that can be edited and dragged into order."""
    tip = "What each input does, from the top down. Edit it while you fly."
    if not widgets.collapsing_section(ui, "rules", "Rules", tip, True):
        return
    widgets.styled_text(ui, formula_text(slot.rig, page.active_inputs, ui.palette, 22))
    _column_headings(ui)

    # A file may leave inputs out. Their rows are there to be switched on.
    listed_inputs = {rule.input for rule in slot.rig.rules}
    missing_rules = [replace(rule, gain=0) for rule in FPS.rules if rule.input not in listed_inputs]
    rules = (*slot.rig.rules, *missing_rules)

    def draw_row(index: int, rule: Rule) -> Rule:
        return _rule_row(ui, rule, is_active=rule.input in page.active_inputs)

    imgui.push_style_var(imgui.StyleVar_.item_spacing, (ui.px(5), ui.px(2)))
    edited = tuple(reorder.reorderable_rows(ui, "rule", rules, draw_row))
    imgui.pop_style_var()
    if edited != rules:
        slot.edit_rig(rules=edited)


def _column_headings(ui: Ui) -> None:
    with using_font(None, 14):
        for index, (heading, left) in enumerate(COLUMN_LEFTS.items()):
            if index:
                imgui.same_line()
            imgui.set_cursor_pos_x(ui.px(left))
            widgets.text(heading, ui.palette.muted)


def _rule_row(ui: Ui, rule: Rule, is_active: bool) -> Rule:
    """Draw one rule's widgets, and return the rule as they leave it."""
    widgets.row_label(ui, rule.input, 60, _label_colour(ui, rule, is_active))
    axis = _axis_combo(ui, rule)
    imgui.same_line()
    local = _space_button(ui, rule)
    imgui.same_line()
    gain = _gain_field(ui, rule)
    imgui.same_line()
    limit = _limit_field(ui, rule)
    return replace(rule, axis=axis, local=local, gain=gain, limit=limit)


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
    imgui.set_next_item_width(ui.px(56))
    return directions[widgets.combo(ui, f"{rule.input} axis", names, directions.index(rule.axis), tip)]


def _space_button(ui: Ui, rule: Rule) -> bool:
    """Draw the button that flips between local and world. Returns whether the rule is now local."""
    space = "local" if rule.local else "world"
    meanings = "q * turn, or turn * q" if rule.turns else "the axis turned by q, or as it stands"
    tip = f"Click to flip between the camera's own axis and the world's: {meanings}."
    if widgets.toggle_button(ui, f"{space}###{rule.input} space", tip, not rule.local, ui.px(64)):
        return not rule.local
    return rule.local


def _gain_field(ui: Ui, rule: Rule) -> float:
    tip = "The input is multiplied by this. 0 switches the rule off."
    style = FieldStyle(decimals=2, drag_speed=0.01, bounds=GAIN_RANGE)
    edited = number_field.number(ui, f"{rule.input} gain", rule.gain, ui.px(58), tip, style)
    return rule.gain if edited is None else edited


def _limit_field(ui: Ui, rule: Rule) -> float | None:
    """Draw a checkbox, and while it is ticked the limit's number. Returns the limit, or None for none."""
    if rule.turns:
        tip = "Stop at this many degrees either way from level."
        default = DEFAULT_TURN_LIMIT
        style = FieldStyle(decimals=0, drag_speed=0.5, bounds=LIMIT_RANGE, suffix="°", size=15)
    else:
        tip = "Go no faster than this many metres a second."
        default = DEFAULT_SPEED_LIMIT
        style = FieldStyle(decimals=1, drag_speed=0.5, bounds=LIMIT_RANGE, suffix="m/s", size=15)
    if not widgets.checkbox(f"##{rule.input} limited", tip, rule.limit is not None):
        return None
    imgui.same_line()
    limit = default if rule.limit is None else rule.limit
    edited = number_field.number(ui, f"{rule.input} limit", limit, widgets.column_width(1), tip, style)
    return limit if edited is None else edited
