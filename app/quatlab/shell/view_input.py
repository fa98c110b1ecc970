"""From ImGui's record of mouse and keys to a page's input."""

from imgui_bundle import imgui

from quatlab.cameras.pose import INPUTS, Controls
from quatlab.cameras.projection import Point
from quatlab.pages.input import FrameInput
from quatlab.shell.actions import run_pressed
from quatlab.ui import bindings
from quatlab.ui.context import Ui
from quatlab.workspaces.application import Application

Key = imgui.Key


def is_typing(ui: Ui) -> bool:
    """Whether a text or number field has the keyboard."""
    return imgui.get_io().want_text_input or ui.fields.typing is not None


def handle_keys(ui: Ui, application: Application) -> None:
    """Give this frame's key presses to the first thing that wants them."""
    page = ui.page
    escape = imgui.is_key_pressed(Key.escape, False)
    if ui.rebinding:
        bindings.capture_key(ui, ui.rebinding)
    elif is_typing(ui) or imgui.is_any_item_active():
        return
    elif imgui.is_popup_open("", imgui.PopupFlags_.any_popup):
        if escape:
            imgui.internal.close_popups_except_modals()
    elif ui.dialog or ui.file_request or ui.state.jobs.current:  # Its popup opens in this frame.
        return
    elif page.camera.flying and (escape or imgui.is_key_pressed(Key.f, False)):
        page.set_flying(False)
    elif page.pointer.drag:
        if escape:
            page.cancel_drag()
    elif escape and page.is_slide:
        ui.state.presenting = False
    elif page.always_steers:
        if not _is_movement_key_pressed(ui):
            run_pressed(ui, application)
    elif not page.camera.flying:
        run_pressed(ui, application)


def _is_movement_key_pressed(ui: Ui) -> bool:
    if imgui.get_io().key_ctrl:
        return False
    return any(
        imgui.is_key_pressed(bindings.KEYBOARD[key], False) for key in bindings.bound_keys(ui).values()
    )


def read_input(ui: Ui, mouse_motion: Point) -> FrameInput:
    io, view, typing = imgui.get_io(), ui.view, is_typing(ui)
    pointer = (io.mouse_pos.x - view.x) / ui.scale, (io.mouse_pos.y - view.y) / ui.scale
    inside = 0 <= pointer[0] < ui.state.view_size[0] and 0 <= pointer[1] < ui.state.view_size[1]

    busy = typing or io.key_ctrl or ui.rebinding or imgui.is_popup_open("", imgui.PopupFlags_.any_popup)
    held = {name: 0.0 if busy else amount for name, amount in bindings.key_axes(ui).items()}
    return FrameInput(
        pointer=pointer if imgui.is_mouse_pos_valid() else ui.page.pointer.position,
        # The click that ends typing only ends it: selecting would hand the number to another object.
        over_view=inside and not io.want_capture_mouse and not typing,
        primary=imgui.is_mouse_down(imgui.MouseButton_.left),
        secondary=imgui.is_mouse_down(imgui.MouseButton_.right)
        or imgui.is_mouse_down(imgui.MouseButton_.middle),
        shift=io.key_shift,
        ctrl=io.key_ctrl,
        scroll=(io.mouse_wheel_h, io.mouse_wheel),
        mouse_motion=mouse_motion,
        key_axes=Controls.of(held[name] for name in INPUTS),
        sprint=bool(held["sprint"]),
        gamepad=ui.gamepad,
    )


def show_cursor(ui: Ui) -> None:
    target = ui.page.pointer.target
    if target.object_id is not None and (ui.state.tool == "move" or imgui.get_io().key_shift):
        imgui.set_mouse_cursor(imgui.MouseCursor_.resize_all)
    elif (
        target.object_id is not None or target.ring or target.triad_end or target.paste_candidate is not None
    ):
        imgui.set_mouse_cursor(imgui.MouseCursor_.hand)
