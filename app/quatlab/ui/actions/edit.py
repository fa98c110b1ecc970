"""The actions that copy, paste, undo and change an object."""

from collections.abc import Callable
from functools import partial

from imgui_bundle import imgui

from quatlab.draw.models import BUILT_IN_MODELS
from quatlab.notation.euler_convention import EulerConvention
from quatlab.notation.writing import FORMS
from quatlab.rotation import Quaternion
from quatlab.state.app_state import Tool
from quatlab.ui.actions.action import Action, has_rotation, only_where, request, setting_toggle
from quatlab.ui.context import Ui


def _has_selection(ui: Ui) -> bool:
    """Whether the open page shows a selected object."""
    return ui.state.selected is not None and ui.page.has_objects


def _tool_action(tool: Tool, label: str, tip: str, key: str) -> Action:
    """An action that chooses what a drag on an object does."""

    def run(ui: Ui) -> None:
        ui.state.tool = tool

    return Action(label, tip, run, keys=(key,), checked=lambda ui: ui.state.tool == tool)


def _orientation_action(
    label: str, tip: str, formula: Callable[[Quaternion], Quaternion], keys: tuple[str, ...] = ()
) -> Action:
    """An action that replaces the selected object's quaternion q with `formula(q)`."""

    def run(ui: Ui) -> None:
        if item := ui.state.selected:
            ui.state.set_orientation(formula(item.orientation))

    return Action(label, tip, run, keys, enabled=_has_selection)


def _add_model_action(model: str) -> Action:
    """An action that adds a built-in model to the scene."""
    return Action(
        model.capitalize(),
        f"Add a new {model} to the scene.",
        lambda ui: ui.page.add_model(model),
        enabled=lambda ui: ui.page.has_objects,
    )


def _copy_as_action(form: str) -> Action:
    """An action that copies the page's rotation in one of FORMS."""
    return Action(form, "Copy the rotation in this form.", partial(_copy_as, form), enabled=has_rotation)


def _copy(ui: Ui) -> None:
    """Copy the number under the pointer, or else the page's quaternion."""
    if ui.hovered_number is not None:
        ui.copy(ui.hovered_number)
    else:
        _copy_as(ui.state.system.component_order, ui)


def _copy_as(form: str, ui: Ui) -> None:
    """Copy the page's rotation in one of FORMS, on the system's axes and in the chosen Euler order."""
    system = ui.state.system
    in_world = ui.page.current_rotation()
    if in_world is None:
        return
    q = system.from_world.rotation(in_world)
    editor = ui.state.editors.euler
    convention = EulerConvention(editor.order, editor.intrinsic)
    if form == "euler" and convention != (system.euler.order, True):
        ui.copy(convention.text(q))
    else:
        ui.copy(FORMS[form](q, system))


def _paste(ui: Ui) -> None:
    """Hand the clipboard's text to the open page."""
    ui.notice = None
    with ui.reporting_errors():
        ui.page.paste(imgui.get_clipboard_text() or "")


_HISTORY_ACTIONS = {
    "undo": Action(
        "Undo",
        "Take back the last change to the scene.",
        lambda ui: ui.state.step_history(forward=False),
        keys=("Ctrl+Z",),
        enabled=lambda ui: ui.state.history.can_undo,
    ),
    "redo": Action(
        "Redo",
        "Bring back what was undone.",
        lambda ui: ui.state.step_history(forward=True),
        keys=("Ctrl+Shift+Z", "Ctrl+Y"),
        enabled=lambda ui: ui.state.history.can_redo,
    ),
}

_OBJECT_ACTIONS = {
    "invert": _orientation_action(
        "Invert", "The rotation that undoes this one.", Quaternion.inverse, keys=("I",)
    ),
    "reset": _orientation_action(
        "Reset", "No rotation at all: q = 1.", lambda q: Quaternion.identity(), keys=("R",)
    ),
    "rename": Action(
        "Rename",
        "Give the selected object another name.",
        request("rename"),
        keys=("F2",),
        enabled=_has_selection,
    ),
    "remove": Action(
        "Remove",
        "Remove the selected object.",
        lambda ui: ui.state.remove_selected(),
        keys=("Delete", "Backspace"),
        enabled=_has_selection,
    ),
    "turn": _tool_action("turn", "Turn freely", "Drag a model to roll it like a ball.", key="T"),
    "world": _tool_action(
        "world", "World rings", "Drag a ring to turn about a fixed world axis: turn * q.", key="G"
    ),
    "local": _tool_action(
        "local", "Local rings", "Drag a ring to turn about the model's own axis: q * turn.", key="L"
    ),
    "move": _tool_action(
        "move",
        "Move",
        "Drag an axis's handle, or the model itself. Shift-drag moves a model with any tool.",
        key="M",
    ),
    "snap": setting_toggle(
        "Snap rings",
        "Rings turn in whole steps. Holding Ctrl does the opposite.",
        setting="snap",
        keys=("N",),
    ),
}

EDIT: dict[str, Action] = {
    **only_where(lambda ui: ui.page.edits_document or ui.page.edits_experiment, _HISTORY_ACTIONS),
    "paste": Action(
        "Paste",
        "Read a rotation from the clipboard, as any engine prints it or as it stands in code.",
        _paste,
        keys=("Ctrl+V",),
        applies=lambda ui: ui.page.edits_document,
    ),
    "copy": Action(
        "Copy",
        "Copy the quaternion, or the number under the pointer.",
        _copy,
        keys=("Ctrl+C",),
        enabled=has_rotation,
    ),
    "copy code": Action(
        "Copy as code",
        "Copy a line that makes this rotation in the system in use, or a rig's source file.",
        partial(_copy_as, "code"),
        keys=("Ctrl+Shift+C",),
        enabled=has_rotation,
    ),
    **{f"copy {form}": _copy_as_action(form) for form in FORMS if form != "code"},
    "normalise": _orientation_action(
        "Normalise", "Make the length 1. The rotation stays the same.", Quaternion.normalized
    ),
    "negate": _orientation_action(
        "Negate", "−q: the same orientation, reached the other way round.", lambda q: -q
    ),
    **{f"add {model}": _add_model_action(model) for model in BUILT_IN_MODELS},
    **only_where(lambda ui: ui.page.has_objects, _OBJECT_ACTIONS),
}
