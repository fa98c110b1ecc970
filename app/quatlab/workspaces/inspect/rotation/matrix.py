"""The section for the 3x3 matrix, beside the 16 floats that the GPU gets."""

from dataclasses import replace
from functools import cache
from typing import NamedTuple

import numpy as np
from imgui_bundle import ImVec2, imgui

from quatlab.draw.palette import Palette
from quatlab.notation.numbers import format_precise_list
from quatlab.notation.writing import matrix_text
from quatlab.render.gl import column_major
from quatlab.scene.editors import Values
from quatlab.scene.objects import SceneObject
from quatlab.ui import number_field, widgets
from quatlab.ui.context import Ui
from quatlab.ui.number_field import FieldStyle
from quatlab.ui.theme import packed_colour, using_font
from quatlab.workspaces.inspect.rotation.editor_error import editor_error_note

# Lengths are in points.
CELL_WIDTH = 49  # What a cell needs for the two grids to go side by side.
CELL_GAP = 2
GUTTER_WIDTH = 22  # To the left of the floats, for their indices.
MIN_HEIGHT_TO_OPEN = 700  # In a lower window the section starts folded, so that every heading shows.

MAX_DEVIATION = 5e-4  # An entry typed further than this from the nearest rotation's gets a warning.
TRANSLATION_COLUMN = 3
BOTTOM_ROW = 3


def matrix_section(ui: Ui, item: SceneObject) -> None:
    """Draw the rotation matrix and the 4x4 model matrix, to edit: side by side if there is room."""
    entries = ui.state.editors.matrix.values(item.orientation)
    row_vectors = ui.state.system.row_vectors

    def copy_text() -> str:
        matrix = np.reshape(entries, (3, 3))
        return matrix_text(matrix.T if row_vectors else matrix)

    if row_vectors:
        tip = "Each row is where one of the model's own axes now points."
    else:
        tip = "Each column is where one of the model's own axes now points."
    open_at_first = ui.view.height >= ui.px(MIN_HEIGHT_TO_OPEN)
    if not widgets.collapsing_section(ui, "matrix", "Matrix", tip, open_at_first, copy_text):
        return

    width = imgui.get_content_region_avail().x
    gap = ui.px(CELL_GAP)
    # Side by side there are 3 + 4 cells across, with 2 + 3 gaps. They may be squeezed a little.
    side_by_side = width >= ui.px(7 * CELL_WIDTH + 5 * CELL_GAP + GUTTER_WIDTH) - ui.px(8)
    if side_by_side:
        cell_width = (width - ui.px(GUTTER_WIDTH) - 5 * gap) // 7
    else:
        cell_width = (width - ui.px(GUTTER_WIDTH) - 3 * gap) // 4
    imgui.push_style_var(imgui.StyleVar_.item_spacing, ImVec2(gap, gap))
    _rotation_grid(ui, entries, cell_width)
    if side_by_side:
        imgui.same_line(0, 0)
    _float_grid(ui, item, cell_width)
    imgui.pop_style_var()
    imgui.spacing()
    _warn_if_not_a_rotation(ui, item)


def _warn_if_not_a_rotation(ui: Ui, item: SceneObject) -> None:
    """If the entries typed are not a rotation, say so, with a button that discards them."""
    editor = ui.state.editors.matrix
    if editor.error:
        editor_error_note(ui, editor)
    else:
        deviation = editor.deviation(item.orientation)
        if deviation <= MAX_DEVIATION:
            return
        message = f"This is up to {deviation:.3g} off a rotation. The model takes the nearest one."
        widgets.note(ui, message, warning=True)
    if widgets.button("Show the model's matrix", "Replace what was typed by the rotation in use."):
        editor.reset()


class _Cell(NamedTuple):
    """What stays the same about one field of a grid."""

    index_in_values: int
    row: int
    column: int
    key: str
    tip: str
    style: FieldStyle


def _cell_style(palette: Palette, column: int, read_only: bool = False) -> FieldStyle:
    """The style of an entry, in the colour of the body axis that its column holds."""
    colour = palette.muted if column == TRANSLATION_COLUMN else palette.axes[column]
    return FieldStyle(colour=colour, tinted=True, size=14.5, read_only=read_only)


@cache
def _rotation_cells(palette: Palette, row_vectors: bool) -> list[_Cell]:
    cells = []
    for row, column in np.ndindex(3, 3):
        body_axis = row if row_vectors else column
        component = column if row_vectors else row
        index = 3 * component + body_axis  # The editor always has the body axes as its columns.
        meaning = f"how far {'xyz'[body_axis]}′ points along {'xyz'[component]}"
        tip = f"Row {row + 1}, column {column + 1}: {meaning}."
        cells.append(
            _Cell(index, row, column, f"matrix {row} {column}", tip, _cell_style(palette, body_axis))
        )
    return cells


@cache
def _float_cells(palette: Palette) -> list[_Cell]:
    cells = []
    for index, (column, row) in enumerate(np.ndindex(4, 4)):
        tip = f"Float {index}: column {column + 1}, row {row + 1}; {_entry_role(row, column)}."
        style = _cell_style(palette, column, read_only=row == BOTTOM_ROW)
        cells.append(_Cell(index, row, column, f"float {index}", tip, style))
    return cells


def _rotation_grid(ui: Ui, entries: Values, cell_width: float) -> None:
    """Draw the 3x3 matrix, transposed for a system that uses row vectors."""
    imgui.begin_group()
    _axis_headings(ui, cell_width)
    for index, _, column, key, tip, style in _rotation_cells(ui.palette, ui.state.system.row_vectors):
        if column:
            imgui.same_line()
        edited = number_field.number(ui, key, entries[index], cell_width, tip, style)
        if edited is not None:
            ui.state.apply_editor(ui.state.editors.matrix, index, edited)
    imgui.end_group()


def _axis_headings(ui: Ui, cell_width: float) -> None:
    """Write x′, y′ and z′ above their columns, or list them if they are the rows."""
    row_vectors = ui.state.system.row_vectors
    corner = imgui.get_cursor_screen_pos()
    draw_list = imgui.get_window_draw_list()
    top = corner.y + ui.px(4)
    imgui.dummy(ImVec2(1, imgui.get_frame_height()))
    with using_font(ui.fonts.bold):
        for axis, letter in enumerate("xyz"):
            if row_vectors:
                offset = ui.px(74 + 24 * axis)
            else:
                offset = axis * (cell_width + ui.px(CELL_GAP)) + cell_width // 2 - ui.px(4)
            draw_list.add_text(
                ImVec2(corner.x + offset, top), packed_colour(ui.palette.axes[axis]), f"{letter}′"
            )
    if row_vectors:
        draw_list.add_text(ImVec2(corner.x, top), packed_colour(ui.palette.muted), "The rows:")


def _float_grid(ui: Ui, item: SceneObject, cell_width: float) -> None:
    """Draw the 4x4 model matrix as it lies in memory, so that each line on screen is one of its columns."""
    matrix = item.model_matrix
    imgui.begin_group()
    imgui.indent(ui.px(GUTTER_WIDTH))
    with using_font(None, 15):
        imgui.align_text_to_frame_padding()
        widgets.text("16 floats, in the GPU's order", ui.palette.muted)
    widgets.align_right(imgui.get_frame_height())
    if widgets.icon_button(ui, widgets.COPY_ICON, "copy floats", "Copy the 16 floats, column by column."):
        ui.copy(format_precise_list(matrix.ravel(order="F")))

    floats = column_major(matrix).tolist()
    for index, row, column, key, tip, style in _float_cells(ui.palette):
        if row == 0:
            _gutter_index(ui, index)
        else:
            imgui.same_line()
        edited = number_field.number(ui, key, floats[index], cell_width, tip, style)
        if edited is None:
            continue
        if column == TRANSLATION_COLUMN:
            # The translation also depends on the centre, so the position moves by the difference.
            position = list(item.position)
            position[row] += edited - matrix[row, column]
            x, y, z = map(float, position)
            ui.state.update_in_convention(replace(item, position=(x, y, z)))
        else:
            ui.state.apply_editor(ui.state.editors.matrix, 3 * row + column, edited)
    imgui.unindent(ui.px(GUTTER_WIDTH))
    imgui.end_group()


def _gutter_index(ui: Ui, index: int) -> None:
    """Write the index of a line's first float to the left of it."""
    corner = imgui.get_cursor_screen_pos()
    text = str(index)
    with using_font(ui.fonts.mono, 12):
        position = ImVec2(corner.x - ui.px(3) - imgui.calc_text_size(text).x, corner.y + ui.px(6))
        imgui.get_window_draw_list().add_text(position, packed_colour(ui.palette.muted), text)


def _entry_role(row: int, column: int) -> str:
    """What an entry of the 4x4 matrix is for, to end its tooltip."""
    if row == BOTTOM_ROW:
        return "always this, for a rotation"
    if column == TRANSLATION_COLUMN:
        return "the translation"
    return "the rotation"
