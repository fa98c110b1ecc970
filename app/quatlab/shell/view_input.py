"""Turning ImGui's mouse and key state into actions and a page's input."""

from imgui_bundle import imgui

from quatlab.cameras.pose import INPUTS, Controls
from quatlab.cameras.projection import Point
from quatlab.pages.input import FrameInput
from quatlab.shell.actions import current_actions, run_pressed
from quatlab.ui import bindings
from quatlab.ui.actions.action import key_chord
from quatlab.ui.context import Ui
from quatlab.workspaces.application import Application

Key = imgui.Key
# Those that end a blank screen: all of the keyboard's but the modifiers, which Alt+Tab would press.
WAKING_KEYS = [
    key
    for key in Key
    if Key.tab.value < key.value <= Key.escape.value or Key._0.value <= key.value <= Key.f12.value
] + [Key.period]


def is_typing(ui: Ui) -> bool:
    """Whether a text or number field has the keyboard."""
    return imgui.get_io().want_text_input or ui.fields.typing is not None


def handle_keys(ui: Ui, application: Application) -> None:
    """Give this frame's key presses to the first thing that wants them."""
    page = ui.page
    escape = imgui.is_key_pressed(Key.escape, False)
    if ui.rebinding:
        bindings.capture_key(ui, ui.rebinding)
    elif ui.presenter.is_blank:
        ui.presenter.is_blank = not any(imgui.is_key_pressed(key, False) for key in WAKING_KEYS)
    elif is_typing(ui) or imgui.is_any_item_active():
        if page.files and not _is_any_popup_open() and imgui.is_key_chord_pressed(key_chord("Ctrl+S")):
            save = current_actions(application)["save"]  # Its fields apply each key as it is typed.
            if save.available(ui):
                save.invoke(ui)
    elif _is_any_popup_open():
        if escape:
            imgui.internal.close_popups_except_modals()
    elif ui.dialog or ui.file_request or ui.state.jobs.current:  # Its popup opens in this frame.
        return
    elif page.camera.flying and (escape or imgui.is_key_pressed(Key.f, False)):
        page.set_flying(False)
    elif page.pointer.drag:
        if escape:
            page.cancel_drag()
    elif escape:
        _escape(ui)
    elif page.always_steers:
        if page.duration or not _is_movement_key_pressed(ui):  # In a replay, Space pauses.
            run_pressed(ui, application)
    elif not page.camera.flying:
        run_pressed(ui, application)


def _escape(ui: Ui) -> None:
    """Put down the presenter's tool; or else close what the page has open; or else stop presenting."""
    if ui.presenter.tool:
        ui.presenter.tool = ""
    elif not ui.page.escape():
        ui.state.presenting = False


def _is_any_popup_open() -> bool:
    return imgui.is_popup_open("", imgui.PopupFlags_.any_popup)


def _is_movement_key_pressed(ui: Ui) -> bool:
    if imgui.get_io().key_ctrl:
        return False
    key_names = bindings.bound_keys(ui).values()
    return any(imgui.is_key_pressed(bindings.BINDABLE_KEYS[name], False) for name in key_names)


def read_input(ui: Ui, mouse_motion: Point) -> FrameInput:
    """This frame's input for the open page. The pointer is in points from the view's corner."""
    io = imgui.get_io()
    typing = is_typing(ui)
    x = (io.mouse_pos.x - ui.view.x) / ui.scale
    y = (io.mouse_pos.y - ui.view.y) / ui.scale
    width, height = ui.state.view_size
    is_inside = 0 <= x < width and 0 <= y < height
    right_down = imgui.is_mouse_down(imgui.MouseButton_.right)
    middle_down = imgui.is_mouse_down(imgui.MouseButton_.middle)

    key_axes = bindings.key_axes(ui)
    if typing or io.key_ctrl or ui.rebinding or _is_any_popup_open():  # The keys are not for flying.
        key_axes = dict.fromkeys(key_axes, 0.0)
    return FrameInput(
        pointer=(x, y) if imgui.is_mouse_pos_valid() else ui.page.pointer.position,
        # The click that ends typing only ends it: selecting would hand the number to another object.
        over_view=is_inside and not io.want_capture_mouse and not typing,
        primary=imgui.is_mouse_down(imgui.MouseButton_.left),
        secondary=right_down or middle_down,
        shift=io.key_shift,
        ctrl=io.key_ctrl,
        scroll=(io.mouse_wheel_h, io.mouse_wheel),
        mouse_motion=mouse_motion,
        key_axes=Controls.of(key_axes[name] for name in INPUTS),
        sprint=bool(key_axes["sprint"]),
        jump=bool(key_axes["jump"]),
        gamepad=ui.gamepad,
    )


def set_cursor_shape(ui: Ui) -> None:
    """Set the mouse cursor's shape to suit what it is over."""
    target = ui.page.pointer.target
    is_over_object = target.object_id is not None
    if is_over_object and (ui.state.tool == "move" or imgui.get_io().key_shift):
        imgui.set_mouse_cursor(imgui.MouseCursor_.resize_all)
    elif (
        is_over_object
        or target.handle
        or target.ring
        or target.move_axis is not None
        or target.triad_end
        or target.paste_candidate is not None
    ):
        imgui.set_mouse_cursor(imgui.MouseCursor_.hand)
