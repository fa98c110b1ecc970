"""The row at the top of a panel for selecting, renaming, adding and removing objects."""

from imgui_bundle import icons_fontawesome_6 as icons
from imgui_bundle import imgui

from quatlab.draw.models import BUILT_IN_MODELS
from quatlab.scene.objects import SceneObject
from quatlab.ui import widgets
from quatlab.ui.actions.action import action_button, action_menu_item
from quatlab.ui.actions.edit import EDIT
from quatlab.ui.context import Ui
from quatlab.ui.theme import using_font

BUTTONS_WIDTH = 204  # In points: all that follows the name.


def object_bar(ui: Ui) -> None:
    """Draw the selected object's name and the buttons after it, or in an empty scene the models to add."""
    item = ui.state.selected
    if item is None:
        _empty_scene_buttons(ui)
        return
    _name_field(ui, item)
    imgui.same_line(0, ui.px(1))
    _object_list(ui, item)
    imgui.same_line()
    _add_menu(ui)
    imgui.same_line(0, 0)
    if widgets.icon_button(ui, icons.ICON_FA_TRASH, "remove", EDIT["remove"].tooltip):
        EDIT["remove"].run(ui)
    imgui.same_line()
    width = widgets.column_width(2)
    action_button(ui, EDIT["paste"], width)
    imgui.same_line()
    action_button(ui, EDIT["copy"], width)


def _empty_scene_buttons(ui: Ui) -> None:
    """Draw a button to add each built-in model."""
    widgets.note(ui, "The scene is empty. Add something to turn:")
    width = widgets.column_width(len(BUILT_IN_MODELS))
    for model in BUILT_IN_MODELS:
        action_button(ui, EDIT[f"add {model}"], width)
        imgui.same_line()
    imgui.new_line()


def _name_field(ui: Ui, item: SceneObject) -> None:
    """Draw the selected object's name, to edit."""
    imgui.set_next_item_width(max(ui.px(40), imgui.get_content_region_avail().x - ui.px(BUTTONS_WIDTH)))
    if ui.consume_request("rename"):
        imgui.set_keyboard_focus_here()
    imgui.push_item_flag(imgui.ItemFlags_.no_tab_stop, True)
    with using_font(ui.fonts.bold):
        _, name = imgui.input_text("##name", item.name, imgui.InputTextFlags_.auto_select_all)
    imgui.pop_item_flag()
    if imgui.is_item_deactivated_after_edit():
        ui.state.rename_selected(name)
    widgets.tooltip("The selected object. Click to rename it.")


def _object_list(ui: Ui, selected: SceneObject) -> None:
    """Draw the arrow that drops down a list of all the objects."""
    objects = ui.state.document.objects
    ids = [item.id for item in objects]
    names = [item.name for item in objects]
    tip = "Select another object. A click on its model does too."
    index = widgets.combo(ui, "objects", names, ids.index(selected.id), tip, preview=False)
    ui.state.select(ids[index])


def _add_menu(ui: Ui) -> None:
    """Draw the button that opens a menu of the built-in models."""
    if widgets.icon_button(ui, icons.ICON_FA_SQUARE_PLUS, "add", "Add an airplane, a book or a cube."):
        imgui.open_popup("add")
    if imgui.begin_popup("add"):
        for model in BUILT_IN_MODELS:
            action_menu_item(ui, EDIT[f"add {model}"])
        imgui.end_popup()
