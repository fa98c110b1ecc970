"""The one table of actions. It feeds the menus, the toolbar, the keys and the help overlay."""

from imgui_bundle import imgui

from quatlab.ui.actions.action import Action, chord, key_text
from quatlab.ui.actions.edit import EDIT
from quatlab.ui.actions.file import FILE
from quatlab.ui.actions.pages import PAGES
from quatlab.ui.actions.view import VIEW
from quatlab.ui.context import Ui

__all__ = ["ACTIONS", "Action", "chord", "key_text", "run_pressed"]

ACTIONS = FILE | EDIT | VIEW | PAGES


def run_pressed(ui: Ui) -> None:
    for action in ACTIONS.values():
        if any(imgui.is_key_chord_pressed(chord(keys)) for keys in action.keys) and action.available(ui):
            action.invoke(ui)
            return
