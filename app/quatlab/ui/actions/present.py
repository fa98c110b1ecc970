"""The presenter's tools, which work on every page."""

from functools import partial

from quatlab.ui.actions.action import Action, only_where
from quatlab.ui.context import Ui


def _toggle_tool(tool: str, ui: Ui) -> None:
    ui.presenter.tool = "" if ui.presenter.tool == tool else tool


def _tool_action(tool: str, label: str, tip: str, key: str) -> Action:
    return Action(
        label, tip, partial(_toggle_tool, tool), (key,), checked=lambda ui: ui.presenter.tool == tool
    )


def _blank(ui: Ui) -> None:
    ui.presenter.is_blank = True


_TOOLS = {
    "laser": _tool_action("laser", "Pointer", "A red dot that the back row can see (Ctrl+L).", "Ctrl+L"),
    "pen": _tool_action("pen", "Pen", "Draw over the picture (Ctrl+P). Esc puts it down.", "Ctrl+P"),
    "erase": Action(
        "Erase the pen's lines",
        "Those on this step or page (X).",
        lambda ui: ui.ink.clear(),
        ("X",),
        enabled=lambda ui: bool(ui.ink),
    ),
    "blank": Action("Blank screen", "Go black, until the next key or click (B).", _blank, ("B", ".")),
}
PRESENT = only_where(lambda ui: ui.state.presenting, _TOOLS)
