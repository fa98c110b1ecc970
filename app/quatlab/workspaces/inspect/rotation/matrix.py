"""The matrix, beside the 16 floats that the GPU gets."""

from dataclasses import replace

import numpy as np
from imgui_bundle import ImVec2, imgui

from quatlab.notation.numbers import format_precise_list
from quatlab.notation.writing import matrix_text
from quatlab.render.gl import column_major
from quatlab.scene.document import SceneObject
from quatlab.ui import number_field, widgets
from quatlab.ui.context import Ui
from quatlab.ui.number_field import FieldStyle
from quatlab.ui.theme import packed_colour, using_font
from quatlab.workspaces.inspect.rotation.axis_angle import problem_note

CELL, GAP, GUTTER = 49, 2, 22  # In points. The gutter between the two holds the floats' indices.
MISFIT = 5e-4
ROOMY = 700  # In a lower window the section starts folded, so that every heading shows.


def matrix_section(ui: Ui, item: SceneObject) -> None:
    editor = ui.state.editors.matrix
    entries = editor.values(item.orientation)
    grid, for_rows = np.reshape(entries, (3, 3)), ui.state.system.row_vectors
    rows = matrix_text(grid.T if for_rows else grid)
    tip = f"Each {'row' if for_rows else 'column'} is where one of the model's own axes now points."
    if not widgets.collapsing_section(ui, "matrix", "Matrix", tip, ui.view.height >= ui.px(ROOMY), rows):
        return
    room, gap = imgui.get_content_region_avail().x, ui.px(GAP)
    beside = room >= ui.px(7 * CELL + 5 * GAP + GUTTER) - ui.px(8)
    cell = (room - ui.px(GUTTER) - 5 * gap) // 7 if beside else (room - ui.px(GUTTER) - 3 * gap) // 4
    imgui.push_style_var(imgui.StyleVar_.item_spacing, ImVec2(gap, gap))
    _entries(ui, entries, cell)
    if beside:
        imgui.same_line(0, 0)
    _floats(ui, item, cell)
    imgui.pop_style_var()
    imgui.spacing()

    problem_note(ui, editor.error)
    if not editor.error and (misfit := editor.deviation(item.orientation)) > MISFIT:
        widgets.note(
            ui, f"This is up to {misfit:.3g} off a rotation. The model takes the nearest one.", warning=True
        )
    if (editor.error or editor.deviation(item.orientation) > MISFIT) and widgets.button(
        "Show the model's matrix", "Replace what was typed by the rotation in use."
    ):
        editor.reset()


def _look(ui: Ui, column: int, fixed: bool = False) -> FieldStyle:
    colour = ui.palette.axes[column] if column < 3 else ui.palette.muted
    return FieldStyle(colour=colour, tinted=True, size=14.5, read_only=fixed)


def _entries(ui: Ui, entries: tuple[float, ...], cell: float) -> None:
    imgui.begin_group()
    corner, pen = imgui.get_cursor_screen_pos(), imgui.get_window_draw_list()
    for_rows = ui.state.system.row_vectors
    imgui.dummy(ImVec2(1, imgui.get_frame_height()))
    with using_font(ui.fonts.bold):
        for axis, letter in enumerate("xyz"):
            left = ui.px(74 + 24 * axis) if for_rows else axis * (cell + ui.px(GAP)) + cell // 2 - ui.px(4)
            pen.add_text(
                ImVec2(corner.x + left, corner.y + ui.px(4)),
                packed_colour(ui.palette.axes[axis]),
                f"{letter}′",
            )
    if for_rows:
        pen.add_text(ImVec2(corner.x, corner.y + ui.px(4)), packed_colour(ui.palette.muted), "The rows:")
    for row, column in np.ndindex(3, 3):
        along, axis = (column, row) if for_rows else (row, column)
        if column:
            imgui.same_line()
        tip = f"Row {row + 1}, column {column + 1}: how far {'xyz'[axis]}′ points along {'xyz'[along]}."
        new = number_field.number(
            ui, f"matrix {row} {column}", entries[3 * along + axis], cell, tip, _look(ui, axis)
        )
        if new is not None:
            ui.state.apply_editor(ui.state.editors.matrix, 3 * along + axis, new)
    imgui.end_group()


def _floats(ui: Ui, item: SceneObject, cell: float) -> None:
    matrix, editor = item.matrix(), ui.state.editors.matrix
    floats, pen = column_major(matrix).tolist(), imgui.get_window_draw_list()
    imgui.begin_group()
    imgui.indent(ui.px(GUTTER))
    with using_font(None, 15):
        imgui.align_text_to_frame_padding()
        widgets.text("16 floats, in the GPU's order", ui.palette.muted)
    widgets.align_right(imgui.get_frame_height())
    if widgets.icon_button(ui, widgets.COPY_ICON, "copy floats", "Copy the 16 floats, column by column."):
        ui.copy(format_precise_list(matrix.ravel(order="F")))
    for index, value in enumerate(floats):
        column, row = divmod(index, 4)
        if row:
            imgui.same_line()
        else:
            corner = imgui.get_cursor_screen_pos()
            with using_font(ui.fonts.mono, 12):
                place = ImVec2(corner.x - ui.px(3) - imgui.calc_text_size(str(index)).x, corner.y + ui.px(6))
                pen.add_text(place, packed_colour(ui.palette.muted), str(index))
        role = (
            "always this, for a rotation"
            if row == 3
            else "the translation"
            if column == 3
            else "the rotation"
        )
        tip = f"Float {index}: column {column + 1}, row {row + 1}; {role}."
        new = number_field.number(ui, f"float {index}", value, cell, tip, _look(ui, column, fixed=row == 3))
        if new is not None and column < 3:
            ui.state.apply_editor(editor, 3 * row + column, new)
        elif new is not None:
            x, y, z = (old + (new - matrix[row, 3]) * (axis == row) for axis, old in enumerate(item.position))
            ui.state.update_in_convention(replace(item, position=(float(x), float(y), float(z))))
    imgui.unindent(ui.px(GUTTER))
    imgui.end_group()
