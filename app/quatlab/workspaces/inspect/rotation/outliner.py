"""The outliner: the scene's tree of objects, with each one's rotation from its parent."""

from imgui_bundle import ImVec2, imgui
from imgui_bundle import icons_fontawesome_6 as icons

from quatlab.notation.numbers import format_tuple
from quatlab.notation.summaries import scale_summary, turn_summary
from quatlab.scene.objects import SceneObject
from quatlab.ui import widgets
from quatlab.ui.context import Ui
from quatlab.ui.theme import packed_colour, using_font
from quatlab.workspaces.inspect.rotation.page import OutlineRow, RotationPage

# In points.
WIDTH = 290
FOLDED_WIDTH = 52
MAX_WIDTH_FRACTION = 0.36  # Of the view.
MIN_VIEW_WIDTH = 500
INDENT = 11  # Less in a deep tree.
CARET_WIDTH = 15
MAX_INDENT_FRACTION = 0.24  # Of a row.
FONT_SIZE = 15


def outliner_width(ui: Ui, page: RotationPage) -> float:
    """There is an outliner if any object has a parent, and there is room."""
    room = ui.view.width / ui.scale
    if room < MIN_VIEW_WIDTH or ui.state.presenting or page.camera.flying or not page.has_hierarchy:
        return 0
    return min(WIDTH, MAX_WIDTH_FRACTION * room) if _is_open(ui) else FOLDED_WIDTH


def _is_open(ui: Ui) -> bool:
    return ui.state.settings.sections.get("outliner", True)


def outliner(ui: Ui, page: RotationPage) -> None:
    is_open = _is_open(ui)
    if widgets.icon_button(ui, icons.ICON_FA_FOLDER_TREE, "outliner", "Fold or unfold the tree of objects."):
        ui.state.settings.sections["outliner"] = not is_open
    if not is_open:
        return
    imgui.same_line()
    with using_font(ui.fonts.bold):
        imgui.align_text_to_frame_padding()
        widgets.text("Outliner", ui.palette.text)
    with using_font(None, FONT_SIZE):
        _draw_rows(ui, page)


def _draw_rows(ui: Ui, page: RotationPage) -> None:
    """Draw the rows that are in sight. One that was selected elsewhere is scrolled to."""
    newly_selected = page.reveal_selection()
    rows = page.outline()
    row_height = imgui.get_text_line_height() + ui.px(3)
    imgui.push_style_var(imgui.StyleVar_.item_spacing, ImVec2(0, 0))
    imgui.begin_child("rows")
    size = imgui.get_window_size()
    indent = min(ui.px(INDENT), MAX_INDENT_FRACTION * size.x / max([1, *(row.depth for row in rows)]))
    scroll = imgui.get_scroll_y()
    selected_id = ui.state.selected.id if ui.state.selected else None
    for index, row in enumerate(rows):
        top = index * row_height
        if row.item.id == newly_selected and not scroll <= top <= scroll + size.y - row_height:
            imgui.set_scroll_y(top - size.y / 2)
        if scroll - row_height < top < scroll + size.y:
            _draw_row(ui, page, row, row_height, indent, is_selected=row.item.id == selected_id)
        else:
            imgui.dummy(ImVec2(1, row_height))
    imgui.end_child()
    imgui.pop_style_var()


def _draw_row(
    ui: Ui, page: RotationPage, row: OutlineRow, height: float, indent: float, is_selected: bool
) -> None:
    state = ui.state
    palette = ui.palette
    item = row.item.in_axes(state.system.from_world)
    corner = imgui.get_cursor_screen_pos()
    width = imgui.get_content_region_avail().x
    caret_left = corner.x + round(indent * row.depth)
    name_left = caret_left + ui.px(CARET_WIDTH)
    clicked, _ = imgui.selectable(f"##object {item.id}", is_selected, size=ImVec2(width, height))
    if clicked and row.has_children and caret_left <= imgui.get_io().mouse_pos.x < name_left:
        page.folded ^= {item.id}
    elif clicked:
        state.select(item.id)
    if imgui.is_item_hovered():
        widgets.tooltip(_details(ui, item))

    draw_list = imgui.get_window_draw_list()
    top = corner.y + ui.px(1)
    if row.has_children:
        caret = icons.ICON_FA_CARET_RIGHT if item.id in page.folded else icons.ICON_FA_CARET_DOWN
        draw_list.add_text(ImVec2(caret_left + ui.px(2), top), packed_colour(palette.muted), caret)
    right = corner.x + width - ui.px(3)
    scale = scale_summary(item.scale)
    marks = [(turn_summary(item.orientation, state.settings.degrees, with_any_axis=False), palette.turn)]
    if scale:
        is_mirrored = scale.endswith("mirrored")
        marks.append(
            (icons.ICON_FA_LEFT_RIGHT, palette.warning)
            if is_mirrored
            else (icons.ICON_FA_EXPAND, palette.muted)
        )
    for text, colour in marks:
        text = text.replace(" about", "")
        if text:
            right -= imgui.calc_text_size(text).x
            draw_list.add_text(ImVec2(right, top), packed_colour(colour), text)
            right -= ui.px(6)
    name = widgets.elided(item.name, right - name_left)
    draw_list.add_text(ImVec2(name_left, top), packed_colour(palette.text), name)


def _details(ui: Ui, item: SceneObject) -> str:
    turn = turn_summary(item.orientation, ui.state.settings.degrees)
    lines = [
        item.name,
        turn or "not turned",
        f"at {format_tuple(item.position, 4)}",
        scale_summary(item.scale),
    ]
    return "\n".join(filter(None, lines))
