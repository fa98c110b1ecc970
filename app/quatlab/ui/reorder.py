"""A list whose rows can be dragged into another order."""

from collections.abc import Callable, Sequence
from typing import TypeVar

from imgui_bundle import icons_fontawesome_6 as icons
from imgui_bundle import imgui

from quatlab.ui import widgets
from quatlab.ui.context import Ui

Item = TypeVar("Item")


def reorderable_rows(
    ui: Ui, kind: str, items: Sequence[Item], draw: Callable[[int, Item], Item | None]
) -> list[Item]:
    """`draw` fills a row after its grip, and gives back its item, changed or not; or None to remove it."""
    edited, move = [], None
    for index, item in enumerate(items):
        imgui.begin_group()
        widgets.icon_button(
            ui, icons.ICON_FA_GRIP_VERTICAL, f"grip {index}", f"Drag to move this {kind} up or down."
        )
        if imgui.begin_drag_drop_source():
            imgui.set_drag_drop_payload_py_id(kind, index)
            widgets.text(f"Move {kind} {index + 1}", ui.palette.text)
            imgui.end_drag_drop_source()
        imgui.same_line(0, 0)
        imgui.begin_group()
        edited.append(draw(index, item))
        imgui.end_group()
        imgui.end_group()
        if imgui.begin_drag_drop_target():
            if payload := imgui.accept_drag_drop_payload_py_id(kind):
                move = payload.data_id, index
            imgui.end_drag_drop_target()
        imgui.spacing()
    if move and move[0] < len(edited):
        edited.insert(move[1], edited.pop(move[0]))
    return [item for item in edited if item is not None]
