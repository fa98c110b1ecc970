"""From ImGui's record of mouse and keys to the Studio's input."""

from imgui_bundle import imgui

from quatlab.cameras.pose import INPUTS, Controls
from quatlab.cameras.projection import Point
from quatlab.studio import FrameInput
from quatlab.ui import actions, bindings
from quatlab.ui.context import Ui

Key = imgui.Key


def is_typing(ui: Ui) -> bool:
    return imgui.get_io().want_text_input or ui.fields.typing is not None


def handle_keys(ui: Ui) -> None:
    studio = ui.studio
    escape = imgui.is_key_pressed(Key.escape, False)
    if ui.rebinding:
        bindings.capture_key(ui, ui.rebinding)
    elif is_typing(ui) or imgui.is_any_item_active():
        return
    elif imgui.is_popup_open("", imgui.PopupFlags_.any_popup):
        if escape:
            imgui.internal.close_popups_except_modals()
    elif ui.dialog or ui.file_request:  # Its popup opens in this frame.
        return
    elif studio.camera.flying and (escape or imgui.is_key_pressed(Key.f, False)):
        studio.set_flying(False)
    elif studio.pointer.gesture:
        if escape:
            studio.cancel_gesture()
    elif escape and ui.presenting:
        studio.presenting = False
    elif studio.page_name == "fly":
        steering = any(
            imgui.is_key_pressed(bindings.KEYBOARD[key], False) for key in bindings.bound_keys(ui).values()
        )
        if imgui.get_io().key_ctrl or not steering:
            actions.run_pressed(ui)
    elif not studio.camera.flying:
        actions.run_pressed(ui)


def read_input(ui: Ui, mouse_motion: Point) -> FrameInput:
    io, view, typing = imgui.get_io(), ui.view, is_typing(ui)
    pointer = (io.mouse_pos.x - view.x) / ui.scale, (io.mouse_pos.y - view.y) / ui.scale
    inside = 0 <= pointer[0] < ui.studio.view_size[0] and 0 <= pointer[1] < ui.studio.view_size[1]

    busy = typing or io.key_ctrl or ui.rebinding or imgui.is_popup_open("", imgui.PopupFlags_.any_popup)
    held = {name: 0.0 if busy else amount for name, amount in bindings.key_axes(ui).items()}
    return FrameInput(
        pointer=pointer if imgui.is_mouse_pos_valid() else ui.studio.pointer.place,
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
    target = ui.studio.pointer.target
    if target.object_id is not None and (ui.studio.tool == "move" or imgui.get_io().key_shift):
        imgui.set_mouse_cursor(imgui.MouseCursor_.resize_all)
    elif target.object_id is not None or target.ring or target.triad_end or target.reading is not None:
        imgui.set_mouse_cursor(imgui.MouseCursor_.hand)
