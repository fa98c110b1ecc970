"""Choosing, renaming, adding and removing objects."""

from imgui_bundle import icons_fontawesome_6 as icons
from imgui_bundle import imgui

from quatlab.draw.models import BUILT_IN_MODELS
from quatlab.ui import widgets
from quatlab.ui.actions.action import action_button, action_menu_item
from quatlab.ui.actions.edit import EDIT
from quatlab.ui.context import Ui
from quatlab.ui.theme import using_font


def object_bar(ui: Ui) -> None:
    item = ui.state.selected
    if item is None:
        widgets.note(ui, "The scene is empty. Add something to turn:")
        width = widgets.column_width(len(BUILT_IN_MODELS))
        for model in BUILT_IN_MODELS:
            action_button(ui, EDIT[f"add {model}"], width)
            imgui.same_line()
        imgui.new_line()
        return

    imgui.set_next_item_width(max(ui.px(40), imgui.get_content_region_avail().x - ui.px(204)))
    if ui.consume_request("rename"):
        imgui.set_keyboard_focus_here()
    imgui.push_item_flag(imgui.ItemFlags_.no_tab_stop, True)
    with using_font(ui.fonts.bold):
        _, name = imgui.input_text("##name", item.name, imgui.InputTextFlags_.auto_select_all)
    imgui.pop_item_flag()
    if imgui.is_item_deactivated_after_edit():
        ui.state.rename_selected(name)
    widgets.tooltip("The selected object. Click to rename it.")
    imgui.same_line(0, ui.px(1))
    objects, tip = ui.state.document.objects, "Select another object. A click on its model does too."
    place = [each.id for each in objects].index(item.id)
    ui.state.select(
        objects[widgets.combo(ui, "objects", [each.name for each in objects], place, tip, False)].id
    )
    imgui.same_line()
    if widgets.icon_button(ui, icons.ICON_FA_SQUARE_PLUS, "add", "Add an airplane, a book or a cube."):
        imgui.open_popup("add")
    if imgui.begin_popup("add"):
        for model in BUILT_IN_MODELS:
            action_menu_item(ui, EDIT[f"add {model}"])
        imgui.end_popup()
    imgui.same_line(0, 0)
    if widgets.icon_button(ui, icons.ICON_FA_TRASH, "remove", EDIT["remove"].tooltip):
        EDIT["remove"].run(ui)
    imgui.same_line()
    width = widgets.column_width(2)
    action_button(ui, EDIT["paste"], width)
    imgui.same_line()
    action_button(ui, EDIT["copy"], width)
