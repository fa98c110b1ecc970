"""The panel section that shows a rig's stack of stages, and edits it in flight."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from math import degrees, radians

from imgui_bundle import icons_fontawesome_6 as icons
from imgui_bundle import imgui

from quatlab.cameras.parameters import Number
from quatlab.cameras.rig import Rig
from quatlab.cameras.stage import Stage
from quatlab.cameras.stages import STAGES
from quatlab.cameras.stages.angles import Angles
from quatlab.cameras.stages.level import Level
from quatlab.cameras.stages.orbit import Orbit
from quatlab.cameras.stages.rules import Look, RuleTable, product_factors
from quatlab.cameras.stages.script import Script
from quatlab.rotation import euler
from quatlab.ui import reorder, widgets
from quatlab.ui.context import Ui
from quatlab.ui.theme import TRANSPARENT, packed_colour, using_colours, using_font
from quatlab.workspaces.camera.fly.page import FlyPage
from quatlab.workspaces.camera.fly.parameter_fields import parameter_fields, value_text
from quatlab.workspaces.camera.fly.rule_table import rule_table

OPEN_AT_FIRST = ("look", "angles", "orbit", "inertia", "arm", "python", "symptom")
TITLE_WIDTH = 130  # In points.
DEFAULT_AUTO_LEVEL = 0.25  # A half-life in seconds.
GIMBAL_LOCK_WARNING_ANGLE = radians(8)


def stages_section(ui: Ui, page: FlyPage) -> None:
    """Draw a row for each stage, which unfolds to its parameters, and the button that adds one."""
    tip = "What the rig does in each step, from the top down. Edit it while you fly."
    if not widgets.collapsing_section(ui, "rules", "Stages", tip, True):
        return
    rig = page.slot.rig
    imgui.push_style_var(imgui.StyleVar_.item_spacing, (ui.px(6), ui.px(1)))
    rows = reorder.reorderable_rows(ui, "stage", rig.stages, partial(_stage_row, ui, page), key="stage grip")
    imgui.pop_style_var()
    edited = rig
    if tuple(rows) != rig.stages:
        edited = _with_orbit_axis_levelled(rig, replace(rig, stages=tuple(rows)))
    with ui.reporting_errors():
        if added := _add_stage_button():
            edited = edited.with_stage_added(added)
            ui.state.settings.sections[f"stage {added.kind}"] = True
    if edited is not rig:
        page.edit_rig(edited)


def _stage_row(ui: Ui, page: FlyPage, index: int, stage: Stage) -> Stage | None:
    """Draw one stage. Gives it as the user leaves it, or None to remove it."""
    rig = page.slot.rig
    sections = ui.state.settings.sections
    section = f"stage {stage.kind}"
    is_open = sections.get(
        section, stage.kind in OPEN_AT_FIRST and not (stage.kind == "look" and rig.has_offsets)
    )
    imgui.push_id(index)
    enabled = widgets.checkbox(f"##{stage.kind} enabled", "Switch this stage on or off.", stage.enabled)
    imgui.same_line()
    if _title_button(ui, stage, index + 1, is_open):
        sections[section] = not is_open
    imgui.same_line()
    with using_font(None, 15):
        imgui.align_text_to_frame_padding()
        widgets.text(_summary(stage), ui.palette.muted)
    widgets.align_right(imgui.get_frame_height())
    is_removed = widgets.icon_button(ui, icons.ICON_FA_XMARK, f"remove {stage.kind}", "Remove this stage.")
    if is_open:
        with _shaded(ui):
            stage = _stage_contents(ui, page, stage)
    imgui.pop_id()
    if is_removed:
        return None
    return stage if enabled == stage.enabled else replace(stage, enabled=enabled)


@contextmanager
def _shaded(ui: Ui) -> Iterator[None]:
    """Put a darker band, as wide as the panel, behind what the block draws."""
    draw_list = imgui.get_window_draw_list()
    draw_list.channels_split(2)
    draw_list.channels_set_current(1)
    top = imgui.get_cursor_screen_pos().y
    imgui.dummy((0, ui.px(2)))
    try:
        yield
    finally:
        imgui.dummy((0, ui.px(1)))
        left = imgui.get_window_pos().x
        corner = (left + imgui.get_window_width(), imgui.get_cursor_screen_pos().y)
        draw_list.channels_set_current(0)
        draw_list.add_rect_filled((left, top), corner, packed_colour(ui.palette.bar))
        draw_list.channels_merge()


def _title_button(ui: Ui, stage: Stage, number: int, is_open: bool) -> bool:
    """Draw the button that unfolds a stage. Its number marks its pose in the view from outside."""
    caret = icons.ICON_FA_CARET_DOWN if is_open else icons.ICON_FA_CARET_RIGHT
    colour = ui.palette.text if stage.enabled else ui.palette.muted
    imgui.push_style_var(imgui.StyleVar_.button_text_align, (0, 0.5))
    with using_colours(button=TRANSPARENT, text=colour):
        label = f"{caret}  {number}  {stage.title}###stage {stage.kind}"
        pressed = widgets.button(label, stage.description, ui.px(TITLE_WIDTH))
    imgui.pop_style_var()
    return pressed


def _summary(stage: Stage) -> str:
    """A few words that say how a stage is set, without unfolding it."""
    if isinstance(stage, Look):
        return f"q ← {' · '.join(product_factors(stage.rules))}"
    if isinstance(stage, RuleTable):
        return ", ".join(dict.fromkeys(rule.space for rule in stage.rules if rule.gain))
    if isinstance(stage, Script):
        return ""
    numbers = [(name, kind) for name, kind, _ in stage.parameters() if isinstance(kind, Number)]
    return ", ".join(value_text(kind, stage.value(name)) for name, kind in numbers[:3])


def _stage_contents(ui: Ui, page: FlyPage, stage: Stage) -> Stage:
    """Draw what an unfolded stage shows, and give the stage as the user leaves it."""
    if isinstance(stage, RuleTable):
        imgui.unindent(imgui.get_frame_height())  # The table needs the panel's whole width.
        stage = rule_table(ui, page.slot.rig, stage, page.group.active_inputs)
        imgui.indent(imgui.get_frame_height())
    elif isinstance(stage, Angles):
        _stored_angles(ui, page)
    elif not stage.parameters():
        widgets.note(ui, stage.description)
    imgui.push_style_var(imgui.StyleVar_.item_spacing, (ui.px(6), ui.px(3)))
    changes = parameter_fields(ui, stage.parameters(), stage.value, as_declared=isinstance(stage, Script))
    imgui.pop_style_var()
    for name, value in changes.items():
        stage = stage.with_value(name, value)
    return stage


def _stored_angles(ui: Ui, page: FlyPage) -> None:
    """Show the angles that the stage keeps, and warn of gimbal lock."""
    stored = page.slot.state.memories.get((Angles.kind, 0))
    yaw, pitch, roll = stored.yaw_pitch_roll if stored else page.slot.pose.yaw_pitch_roll
    widgets.note(ui, "As it stores them. The instruments read theirs from q.")
    text = f"yaw {degrees(yaw):z7.1f}°  pitch {degrees(pitch):z6.1f}°  roll {degrees(roll):z7.1f}°"
    with using_font(ui.fonts.mono, 15):
        widgets.text(text, ui.palette.text)
    if euler.distance_to_lock("yxz", pitch) < GIMBAL_LOCK_WARNING_ANGLE:
        widgets.note(ui, "Gimbal lock: yaw and roll now turn about the same axis.", warning=True)


def _with_orbit_axis_levelled(before: Rig, after: Rig) -> Rig:
    """If the orbit's axis has changed, have the level stage ease the camera over to it."""
    old = before.find(Orbit)
    new = after.find(Orbit)
    level = after.find(Level)
    if not (old and new and level) or old == new:
        return after
    after = after.with_value("level.up", new.up).with_value("level.over_poles", new.over_poles)
    if new.up != old.up and not level.auto_level:
        return after.with_value("auto_level", DEFAULT_AUTO_LEVEL)
    return after


def _add_stage_button() -> Stage | None:
    """Draw the button and its menu. Gives the stage that the user chose, if any."""
    if widgets.button(f"{icons.ICON_FA_PLUS}  Add a stage###add stage", "It goes where it usually runs."):
        imgui.open_popup("stages")
    chosen = None
    if imgui.begin_popup("stages"):
        for stage_type in STAGES.values():
            stage = stage_type()
            clicked, _ = imgui.selectable(f"{stage.title}##add {stage.kind}", False)
            widgets.tooltip(stage.description)
            if clicked:
                chosen = stage
        imgui.end_popup()
    return chosen
