"""The System menu, which chooses the engine whose conventions the window uses."""

from imgui_bundle import icons_fontawesome_6 as icons
from imgui_bundle import imgui

from quatlab.notation.axes import describe_axes, is_axis_code
from quatlab.notation.systems import SYSTEMS, System, find_system
from quatlab.ui import widgets
from quatlab.ui.context import Ui


def system_menu(ui: Ui) -> None:
    """Draw the menu at the right end of the menu bar."""
    label = f"System: {ui.state.system.title}  {icons.ICON_FA_CARET_DOWN}"
    spare_width = imgui.get_content_region_avail().x - imgui.calc_text_size(label).x - ui.px(16)
    imgui.set_cursor_pos_x(imgui.get_cursor_pos_x() + max(0.0, spare_width))
    if not imgui.begin_menu(f"{label}###system"):
        widgets.tooltip("Show every number and axis as this engine would. The scene itself stays as it is.")
        return
    for system in SYSTEMS.values():
        axes = describe_axes(system.axes) if system.axes else "no axes of its own"
        clicked, _ = imgui.menu_item(system.title, axes, system == ui.state.system)
        if clicked:
            ui.state.choose_system(system)
        widgets.tooltip(_describe_system(system))
    imgui.separator()
    imgui.set_next_item_width(ui.px(250))
    changed, letters = imgui.input_text_with_hint(
        "##letters", "Other: three letters, such as FRD", "", imgui.InputTextFlags_.chars_uppercase
    )
    widgets.tooltip("Where x, y and z point: Right or Left, Up or Down, Forward or Back.")
    if changed and is_axis_code(letters):
        ui.state.choose_system(find_system(letters))
        imgui.close_current_popup()
    imgui.end_menu()


def _describe_system(system: System) -> str:
    style = system.euler
    unit = "degrees" if style.degrees else "radians"
    return (
        f"{system.title} is {system.summary}.\nQuaternions: {', '.join(system.component_order)}.\n"
        f"Euler angles: local {'-'.join(style.order)}, in {unit}."
    )
