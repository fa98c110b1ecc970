"""The Fly page's panel: which rigs are flying, and the chosen one's table and settings."""

from math import degrees, radians

from imgui_bundle import icons_fontawesome_6 as icons
from imgui_bundle import imgui

from quatlab.cameras.rig import HALF_LIFE_RANGE
from quatlab.cameras.rigs import RIGS
from quatlab.formats.rigs import base_rig_name
from quatlab.rotation import Quaternion, euler
from quatlab.rotation.vectors import DIRECTIONS
from quatlab.ui import number_field, widgets
from quatlab.ui.context import Ui
from quatlab.ui.page_ui import PageUi
from quatlab.ui.theme import using_colours, using_font
from quatlab.workspaces.camera.fly.actions import fly_actions, fly_hints
from quatlab.workspaces.camera.fly.attitude_plots import fly_bottom_panel
from quatlab.workspaces.camera.fly.controls_section import controls_section
from quatlab.workspaces.camera.fly.files_section import files_section
from quatlab.workspaces.camera.fly.page import MAX_SLOTS, FlyPage
from quatlab.workspaces.camera.fly.replay_section import replay_section, views_section
from quatlab.workspaces.camera.fly.rule_table import direction_names, rule_table
from quatlab.workspaces.camera.fly.slot import CameraSlot

MAX_BUTTON_NAME_LENGTH = 8
MAX_LEVEL_ROLL_DEGREES = 0.5  # With more roll than this, the fps rig offers to level itself.
DEFAULT_AUTO_LEVEL = 0.25  # A half-life in seconds.
GIMBAL_LOCK_WARNING_ANGLE = radians(8)


def fly_panel(ui: Ui, page: FlyPage) -> None:
    """Draw the side panel: the cameras, the chosen one's rig, and the folding sections."""
    _slot_buttons(ui, page)
    _rig_buttons(ui, page.slot)
    _rig_note(ui, page, page.slot)
    for slot in page.slots:
        if slot.error:
            widgets.note(ui, f"{slot.error} The last good rig is still flying.", warning=True)
    sections = [
        _rig_section,
        replay_section,
        _smoothing_section,
        controls_section,
        views_section,
        files_section,
    ]
    widgets.scrolling_sections(ui, page, sections)


def _slot_buttons(ui: Ui, page: FlyPage) -> None:
    """Draw a button for each camera, and those that add and remove one."""
    for index, slot in enumerate(page.slots):
        name = widgets.escape_label(slot.rig.name[:MAX_BUTTON_NAME_LENGTH])
        label = f"{icons.ICON_FA_VIDEO}  {name}###slot {index}"
        with using_colours(text=ui.palette.series_colour(index)):
            if widgets.toggle_button(ui, label, "The panel below edits this camera.", slot is page.slot):
                page.slot_index = index
        imgui.same_line()
    if len(page.slots) < MAX_SLOTS:
        _compare_button(page)
    else:
        imgui.dummy((0, 0))
    widgets.align_right(imgui.get_frame_height())
    can_remove = len(page.slots) > 1
    if widgets.icon_button(ui, icons.ICON_FA_TRASH, "remove slot", "Remove this camera.", can_remove):
        page.remove_slot()


def _compare_button(page: FlyPage) -> None:
    """Draw the button that adds a camera, with the first shipped rig that is not flying yet."""
    label = icons.ICON_FA_PLUS
    if len(page.slots) < 3:  # After that, the row has room only for the icon.
        label += "  Compare"
    if widgets.button(f"{label}###compare", "Split the screen: another rig gets the same input."):
        names_in_use = {slot.name for slot in page.slots}
        unused_rigs = [rig for rig in RIGS.values() if rig.name not in names_in_use]
        page.add_slot(unused_rigs[0])


def _rig_buttons(ui: Ui, slot: CameraSlot) -> None:
    """Draw a radio button for each shipped rig, and a last one for the slot's rig file if it has had one."""
    names = list(RIGS)
    options = [(rig.name, f"{rig.description} ({number})") for number, rig in enumerate(RIGS.values(), 1)]
    file_index = len(options)
    if slot.path:
        options.append(("file", f"Fly {slot.path.name}, as it is saved."))

    if slot.watcher:
        current = file_index
    elif slot.rig.name in RIGS:
        current = names.index(slot.rig.name)
    else:
        current = -1  # A rig from the Symptoms page has no button.
    chosen = widgets.radio_buttons(ui, options, current)
    if chosen == current:
        return
    with ui.reporting_errors():
        if chosen == file_index:
            slot.switch_to_file_rig()
        else:
            slot.switch_to_shipped_rig(names[chosen])


def _rig_note(ui: Ui, page: FlyPage, slot: CameraSlot) -> None:
    """Describe the rig, or offer to undo its edits, or to remove roll that the fps rig has inherited."""
    rig = slot.rig
    yaw, pitch, roll = slot.pose.yaw_pitch_roll
    roll_degrees = abs(degrees(roll))
    is_shipped_fps = slot.watcher is None and rig.name == "fps"
    imgui.align_text_to_frame_padding()
    if slot.is_edited:
        widgets.note(ui, f"This is {rig.name}, with your changes.")
        widgets.align_right(ui.px(100))
        if widgets.button("Put it back", "Go back to the table as it came.", ui.px(100)):
            slot.edit_rig(rules=RIGS[rig.name].rules)
    elif is_shipped_fps and roll_degrees > MAX_LEVEL_ROLL_DEGREES and not rig.auto_level:
        widgets.note(ui, f"It adds no roll, but keeps the {roll_degrees:.0f}° it came with.", warning=True)
        widgets.align_right(ui.px(70))
        if widgets.button("Level it", "Take the roll out of this camera.", ui.px(70)):
            level = Quaternion.from_euler("yxz", (yaw, pitch, 0), intrinsic=True)
            page.glide_to(slot.pose.turned(level), only=slot)
    else:
        widgets.note(ui, rig.description)


def _rig_section(ui: Ui, page: FlyPage) -> None:
    """Draw what is particular to this kind of rig."""
    slot = page.slot
    base_name = base_rig_name(slot.rig)
    if slot.rig.rules:
        rule_table(ui, page, slot)
    elif base_name == "orbit":
        _orbit_settings(ui, slot)
    elif base_name == "euler":
        _stored_angles(ui, slot)


def _orbit_settings(ui: Ui, slot: CameraSlot) -> None:
    rig = slot.rig
    imgui.separator()
    widgets.row_label(ui, "up axis", 120)
    directions = list(DIRECTIONS)
    options = [(name, f"Orbit about {name}, and level to it.") for name in direction_names(ui.state.system)]
    up = directions[widgets.radio_buttons(ui, options, directions.index(rig.up), "up")]
    if up != rig.up:
        # Auto-level eases the camera over to the new up axis.
        slot.edit_rig(up=up, auto_level=rig.auto_level or DEFAULT_AUTO_LEVEL)

    tip = "Past a pole, the world is upside down."
    over_poles = widgets.checkbox("Allow it over the poles", tip, rig.over_poles)
    if over_poles != rig.over_poles:
        slot.edit_rig(over_poles=over_poles)


def _stored_angles(ui: Ui, slot: CameraSlot) -> None:
    """Show the angles that the euler rig keeps, and warn of gimbal lock."""
    imgui.separator()
    yaw, pitch, roll = slot.pose.memory or slot.pose.yaw_pitch_roll
    widgets.note(ui, "Its stored angles. The instruments read theirs back from q.")
    text = f"yaw {degrees(yaw):z7.1f}°  pitch {degrees(pitch):z7.1f}°  roll {degrees(roll):z7.1f}°"
    with using_font(ui.fonts.mono):
        widgets.text(text, ui.palette.text)
    if euler.distance_to_lock("yxz", pitch) < GIMBAL_LOCK_WARNING_ANGLE:
        widgets.note(ui, "Gimbal lock: yaw and roll now turn about the same axis.", warning=True)


def _smoothing_section(ui: Ui, page: FlyPage) -> None:
    title = "Smoothing, levelling and drift"
    if not widgets.collapsing_section(ui, "feel", title, "This camera's own settings.", False):
        return
    slot = page.slot
    rig = slot.rig
    tip = "The half-life of input not yet acted on. 0 is off."
    smoothing = number_field.setting_slider(ui, "smoothing", rig.smoothing, HALF_LIFE_RANGE, tip, " s")
    tip = "The half-life of roll. 0 is off."
    auto_level = number_field.setting_slider(ui, "auto-level", rig.auto_level, HALF_LIFE_RANGE, tip, " s")
    if smoothing != rig.smoothing or auto_level != rig.auto_level:
        slot.edit_rig(smoothing=smoothing, auto_level=auto_level)
    if rig.rules:
        _drift_settings(ui, slot)


def _drift_settings(ui: Ui, slot: CameraSlot) -> None:
    rig = slot.rig
    tip = "Without it, rounding makes |q| drift from 1: see the last plot."
    renormalise = widgets.checkbox("Renormalise", tip, rig.renormalise)
    imgui.same_line(ui.px(160))
    options = (
        ("float64", "Products in double precision."),
        ("float32", "Products in single precision, as in most engines."),
    )
    float32 = widgets.radio_buttons(ui, options, 1 if rig.float32 else 0) == 1
    if renormalise != rig.renormalise or float32 != rig.float32:
        slot.edit_rig(renormalise=renormalise, float32=float32)


UI = PageUi(
    panel=fly_panel,
    bottom_panel=fly_bottom_panel,
    bottom_height=140,
    actions=fly_actions,
    hints=fly_hints,
    mouse_help={"Drag": "Look", "Scroll": "Go forward or back"},
)
