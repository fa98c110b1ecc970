"""The Path page's panel: the keys, the selected one's numbers, the look-at point, and export."""

from dataclasses import replace
from math import degrees, radians

from imgui_bundle import icons_fontawesome_6 as icons
from imgui_bundle import imgui

from quatlab.cameras.lens import FOV
from quatlab.cameras.path import MAX_COORDINATE, MAX_SECONDS, Key
from quatlab.cameras.pose import TURN_INPUTS, Pose
from quatlab.rotation import Quaternion, Vector
from quatlab.ui import number_field, widgets
from quatlab.ui.actions.action import Action
from quatlab.ui.context import Ui
from quatlab.ui.hints import HELP_HINT, ORBIT_HINTS
from quatlab.ui.number_field import FieldStyle
from quatlab.ui.page_ui import PageUi
from quatlab.ui.playback import playback_bar
from quatlab.workspaces.camera.path.page import PathPage
from quatlab.workspaces.camera.shared_widgets import flight_export_row, overlays_checkbox, world_combo

LABEL_WIDTH = 70  # In points.
TIME_STYLE = FieldStyle(decimals=2, drag_speed=0.02, bounds=(0, MAX_SECONDS), suffix=" s")
FOV_STYLE = FieldStyle(decimals=1, drag_speed=0.3, bounds=(FOV.low, FOV.high), suffix="°")
POSITION_STYLE = FieldStyle(decimals=2, drag_speed=0.03, bounds=(-MAX_COORDINATE, MAX_COORDINATE))
ANGLE_STYLE = FieldStyle(decimals=1, drag_speed=0.4, suffix="°")


def path_panel(ui: Ui, page: PathPage) -> None:
    """Draw the side panel."""
    widgets.row_label(ui, "world")
    world_combo(ui, page)
    if page.world_problem:
        widgets.note(ui, page.world_problem, warning=True)
    page.see_through = widgets.checkbox("See through the world", "To edit a path indoors.", page.see_through)
    flight_export_row(ui, page, page.duration > 0, "A path needs two keys.")
    if (time := page.collision_time()) is not None:
        widgets.note(ui, f"The path goes through a surface at about {time:.1f} s.", warning=True)
    with ui.reporting_errors():
        _key_buttons(page)
    if not page.path.keys:
        widgets.note(
            ui, "Each view that you keep on the Fly page becomes a key, three seconds after the last."
        )
        return
    with ui.reporting_errors():
        _selected_key(ui, page)
    _look_at(ui, page)
    widgets.heading(ui, "Keys")
    imgui.begin_child("keys")
    for index, key in enumerate(page.path.keys):
        with ui.reporting_errors():
            _key_row(ui, page, index, key)
    imgui.end_child()


def _key_buttons(page: PathPage) -> None:
    imgui.separator()
    width = widgets.column_width(2)
    tip = "Where the camera is now; or at a key, after the last one (K)."
    is_added = widgets.button(f"{icons.ICON_FA_PLUS}  Add a key###add key", tip, width)
    imgui.same_line()
    which = f"key {page.selected + 1}" if page.path.keys else "a key"
    label = f"{icons.ICON_FA_TRASH}  Delete {which}###delete key"
    if widgets.button(label, "Delete the selected key (Delete).", width, enabled=bool(page.path.keys)):
        page.remove_key()
    if is_added:
        page.add_key()


def _key_row(ui: Ui, page: PathPage, index: int, key: Key) -> None:
    """Draw a key's number, which selects it, and its time and field of view."""
    tip = "Select it, and look through it."
    if widgets.toggle_button(ui, f"{index + 1}###key {index + 1}", tip, index == page.selected, ui.px(44)):
        page.select(index)
    imgui.same_line()
    widgets.row_label(ui, "at", 22)
    tip = "When the camera is here."
    time = number_field.number(ui, f"time {index + 1}", key.time, ui.px(110), tip, TIME_STYLE)
    imgui.same_line(0, ui.px(14))
    widgets.row_label(ui, "fov", 30)
    tip = "The vertical field of view."
    fov = number_field.number(ui, f"fov {index + 1}", key.pose.fov, widgets.column_width(1), tip, FOV_STYLE)
    if fov is not None:
        page.set_key(index, key._replace(pose=replace(key.pose, fov=fov)))
    elif time is not None:
        if imgui.is_mouse_down(imgui.MouseButton_.left):  # In a drag, a new order would swap the field's key.
            time = page.path.time_between_neighbours(index, time)
        page.set_key(index, key._replace(time=time))


def _selected_key(ui: Ui, page: PathPage) -> None:
    """Draw the selected key's position and angles, in the system in use."""
    key = page.path.keys[page.selected]
    position = _position_row(ui, "position", key.pose.position, "In metres.")
    orientation = None if page.path.look_at else _angles_row(ui, key.pose)
    if position or orientation:
        pose = key.pose.placed(position or key.pose.position).turned(orientation or key.pose.orientation)
        page.set_key(page.selected, key._replace(pose=pose))


def _position_row(ui: Ui, label: str, position: Vector, tip: str) -> Vector | None:
    system = ui.state.system
    widgets.row_label(ui, label, LABEL_WIDTH)
    edited = number_field.vector(ui, label, system.from_world.vector(position), tip, POSITION_STYLE)
    return system.to_world.vector(edited) if edited else None


def _angles_row(ui: Ui, pose: Pose) -> Quaternion | None:
    signs = ui.state.system.yaw_pitch_roll_signs
    angles = dict(zip(TURN_INPUTS, pose.yaw_pitch_roll, strict=True))
    widgets.row_label(ui, "angles", LABEL_WIDTH)
    width = widgets.column_width(len(angles))
    is_edited = False
    for index, name in enumerate(TURN_INPUTS):
        if index:
            imgui.same_line()
        style = ANGLE_STYLE._replace(letter=name[0], colour=ui.palette.muted)
        edited = number_field.number(
            ui, f"key {name}", signs[name] * degrees(angles[name]), width, f"Its {name}.", style
        )
        if edited is not None:
            angles[name] = signs[name] * radians(edited)
            is_edited = True
    return Quaternion.from_euler("yxz", list(angles.values()), intrinsic=True) if is_edited else None


def _look_at(ui: Ui, page: PathPage) -> None:
    was_on = page.path.look_at is not None
    tip = "The camera faces it all the way, in place of the keys' own rotations."
    if widgets.checkbox("Look at one point", tip, was_on) != was_on:
        page.set_look_at(not was_on)
    if page.path.look_at and (
        point := _position_row(ui, "point", page.path.look_at, "What the camera faces.")
    ):
        page.path = replace(page.path, look_at=point)


def path_actions(page: PathPage) -> dict[str, Action]:
    return {
        "add key": Action("Add a key", "Add one to the path.", lambda ui: page.add_key(), ("K",)),
        "delete key": Action(
            "Delete the key",
            "Delete the selected key.",
            lambda ui: page.remove_key(),
            ("Delete", "Backspace"),
            enabled=lambda ui: bool(page.path.keys),
        ),
    }


def path_hints(ui: Ui, page: PathPage) -> list[str]:
    return ["Space: play", "Drag a dot: move it", "Shift-drag it: up, down", *ORBIT_HINTS, HELP_HINT]


UI = PageUi(
    panel=path_panel,
    bottom_panel=playback_bar,
    actions=path_actions,
    hints=path_hints,
    mouse_help={"Drag a dot": "Move a key or its aim, level", "Shift-drag a dot": "Move it up or down"},
    export_options=overlays_checkbox,
)
