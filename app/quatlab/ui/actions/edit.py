"""Copying, pasting and undoing, and the tools that change an object."""

from collections.abc import Callable
from functools import partial

from imgui_bundle import imgui

from quatlab.draw.models import BUILT_IN_MODELS
from quatlab.notation.writing import FORMS
from quatlab.rotation import Quaternion
from quatlab.state.app_state import Tool
from quatlab.ui.actions.action import Action, has_rotation, only_where, request, setting_toggle
from quatlab.ui.context import Ui


def _has_object(ui: Ui) -> bool:
    return ui.state.selected is not None and ui.page.has_objects


def _tool(tool: Tool, label: str, tip: str, key: str) -> Action:
    return Action(
        label,
        tip,
        lambda ui: setattr(ui.state, "tool", tool),
        (key,),
        checked=lambda ui: ui.state.tool == tool,
    )


def _rewrite(label: str, tip: str, formula: Callable[[Quaternion], Quaternion], *keys: str) -> Action:
    def run(ui: Ui) -> None:
        if item := ui.state.selected:
            ui.state.set_orientation(formula(item.orientation))

    return Action(label, tip, run, keys, _has_object)


def _add(model: str) -> Action:
    return Action(
        model.capitalize(),
        f"Add a new {model} to the scene.",
        lambda ui: ui.page.add_model(model),
        enabled=lambda ui: ui.page.has_objects,
    )


def _copy(ui: Ui) -> None:
    if ui.hovered_number is not None:
        ui.copy(ui.hovered_number)
    else:
        _copy_as(ui.state.system.component_order, ui)


def _copy_as(form: str, ui: Ui) -> None:
    system = ui.state.system
    if q := ui.page.current_rotation():
        ui.copy(FORMS[form](system.from_world.rotation(q), system))


def _paste(ui: Ui) -> None:
    ui.notice = None
    with ui.reporting_errors():
        ui.page.paste(imgui.get_clipboard_text() or "")


EDIT: dict[str, Action] = {
    **only_where(
        lambda ui: ui.page.edits_document,
        {
            "undo": Action(
                "Undo",
                "Take back the last change to the scene.",
                lambda ui: ui.state.step_history(forward=False),
                ("Ctrl+Z",),
                lambda ui: ui.state.history.can_undo,
            ),
            "redo": Action(
                "Redo",
                "Bring back what was undone.",
                lambda ui: ui.state.step_history(forward=True),
                ("Ctrl+Shift+Z", "Ctrl+Y"),
                lambda ui: ui.state.history.can_redo,
            ),
            "paste": Action(
                "Paste",
                "Read a rotation from the clipboard, as any engine prints it or as it stands in code.",
                _paste,
                ("Ctrl+V",),
            ),
        },
    ),
    "copy": Action(
        "Copy", "Copy the quaternion, or the number under the pointer.", _copy, ("Ctrl+C",), has_rotation
    ),
    "copy code": Action(
        "Copy as code",
        "Copy a line that makes this rotation in the system in use, or a rig's update function.",
        partial(_copy_as, "code"),
        ("Ctrl+Shift+C",),
        has_rotation,
    ),
    **{
        f"copy {form}": Action(
            form, "Copy the rotation in this form.", partial(_copy_as, form), (), has_rotation
        )
        for form in FORMS
        if form != "code"
    },
    "normalise": _rewrite(
        "Normalise", "Make the length 1. The rotation stays the same.", Quaternion.normalized
    ),
    "negate": _rewrite("Negate", "−q: the same orientation, reached the other way round.", lambda q: -q),
    **{f"add {model}": _add(model) for model in BUILT_IN_MODELS},
    **only_where(
        lambda ui: ui.page.has_objects,
        {
            "invert": _rewrite("Invert", "The rotation that undoes this one.", Quaternion.inverse, "I"),
            "reset": _rewrite("Reset", "No rotation at all: q = 1.", lambda q: Quaternion.identity(), "R"),
            "rename": Action(
                "Rename", "Give the selected object another name.", request("rename"), ("F2",), _has_object
            ),
            "remove": Action(
                "Remove",
                "Remove the selected object.",
                lambda ui: ui.state.remove_selected(),
                ("Delete", "Backspace"),
                _has_object,
            ),
            "turn": _tool("turn", "Turn freely", "Drag a model to roll it like a ball.", "T"),
            "world": _tool(
                "world", "World rings", "Drag a ring to turn about a fixed world axis: turn * q.", "G"
            ),
            "local": _tool(
                "local", "Local rings", "Drag a ring to turn about the model's own axis: q * turn.", "L"
            ),
            "move": _tool(
                "move", "Move", "Drag a model to move it. Shift-drag does this with any tool.", "M"
            ),
            "snap": setting_toggle(
                "Snap rings", "Rings turn in whole steps. Holding Ctrl does the opposite.", "snap", "N"
            ),
        },
    ),
}
