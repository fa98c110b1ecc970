"""One row for each input: its axis, local or world, its gain and its limit."""

from dataclasses import replace
from functools import partial

from imgui_bundle import imgui

from quatlab.cameras.rig import GAIN_RANGE, LIMIT_RANGE, Rule
from quatlab.cameras.rigs.rules import FPS
from quatlab.notation.systems import System
from quatlab.rotation.vectors import DIRECTIONS
from quatlab.ui import number_field, reorder, widgets
from quatlab.ui.context import Ui
from quatlab.ui.number_field import FieldStyle
from quatlab.ui.theme import using_font
from quatlab.workspaces.camera.fly.page import INPUT_AXES, FlyPage, formula_text
from quatlab.workspaces.camera.fly.slot import CameraSlot

COLUMNS = {"input": 26, "axis": 88, "space": 150, "gain": 220, "limit": 282}


def spoken_axes(system: System, turning: bool = False) -> list[str]:
    """Each of DIRECTIONS, as that system names it. With the other hand, a turn is about the opposite axis."""
    axes = system.from_world
    return [axes.direction(name, axes.handedness if turning else 1) for name in DIRECTIONS]


def rule_table(ui: Ui, page: FlyPage, seat: CameraSlot) -> None:
    if not widgets.collapsing_section(
        ui, "rules", "Rules", "What each input does, from the top down. Edit it while you fly.", True
    ):
        return
    widgets.styled_text(ui, formula_text(seat.rig, page.active_inputs, ui.palette, 22))
    with using_font(None, 14):
        for place, (name, left) in enumerate(COLUMNS.items()):
            if place:
                imgui.same_line()
            imgui.set_cursor_pos_x(ui.px(left))
            widgets.text(name, ui.palette.muted)
    imgui.push_style_var(imgui.StyleVar_.item_spacing, (ui.px(5), ui.px(2)))
    # A file may leave inputs out. Their rows are there to be switched on.
    taken = {rule.input for rule in seat.rig.rules}
    rules = (*seat.rig.rules, *(replace(rule, gain=0) for rule in FPS.rules if rule.input not in taken))
    edited = tuple(reorder.reorderable_rows(ui, "rule", rules, partial(_rule, ui, page)))
    if edited != rules:
        seat.tune(rules=edited)
    imgui.pop_style_var()


def _rule(ui: Ui, page: FlyPage, index: int, rule: Rule) -> Rule:
    palette, key = ui.palette, rule.input
    lit = palette.axes[INPUT_AXES[key]] if rule.turns else palette.accent
    acting = key in page.active_inputs and rule.gain
    widgets.row_label(ui, key, 60, lit if acting else palette.text if rule.gain else palette.muted)
    imgui.set_next_item_width(ui.px(56))
    axes, names = list(DIRECTIONS), spoken_axes(ui.state.system, rule.turns)
    tip = "What it turns about, or moves along."
    axis = axes[widgets.combo(ui, f"{key} axis", names, axes.index(rule.axis), tip)]
    imgui.same_line()
    sides = "q * turn, or turn * q" if rule.turns else "the axis turned by q, or as it stands"
    tip = f"Click to flip between the camera's own axis and the world's: {sides}."
    flipped = widgets.toggle_button(
        ui, f"{'local' if rule.local else 'world'}###{key} space", tip, not rule.local, ui.px(64)
    )
    imgui.same_line()
    tip = "The input is multiplied by this. 0 switches the rule off."
    gain = number_field.number(
        ui,
        f"{key} gain",
        rule.gain,
        ui.px(58),
        tip,
        FieldStyle(decimals=2, drag_speed=0.01, bounds=GAIN_RANGE),
    )
    imgui.same_line()
    tip = (
        "Stop at this many degrees either way from level."
        if rule.turns
        else "Go no faster than this many metres a second."
    )
    limit = (89.0 if rule.turns else 5.0) if rule.limit is None else rule.limit
    limited = widgets.checkbox(f"##{key} limited", tip, rule.limit is not None)
    if limited:
        imgui.same_line()
        look = FieldStyle(
            decimals=0 if rule.turns else 1,
            drag_speed=0.5,
            bounds=LIMIT_RANGE,
            suffix="°" if rule.turns else "m/s",
            size=15,
        )
        new = number_field.number(ui, f"{key} limit", limit, widgets.column_width(1), tip, look)
        limit = limit if new is None else new
    return replace(
        rule,
        axis=axis,
        local=rule.local != flipped,
        gain=rule.gain if gain is None else gain,
        limit=limit if limited else None,
    )
