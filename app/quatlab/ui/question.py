"""A dialog that asks the user one question."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from imgui_bundle import imgui

from quatlab.notation.limits import printable
from quatlab.ui import overlays, widgets
from quatlab.ui.actions.action import key_chord, key_text
from quatlab.ui.context import Ui


class Answer(NamedTuple):
    """One button of a Question."""

    label: str
    tooltip: str
    run: Callable[[], object] = lambda: None
    key: str = ""


@dataclass
class Question:
    """A modal with a row of buttons, of which the first is highlighted. Esc closes it, and runs none."""

    title: str
    text: str
    answers: Sequence[Answer]

    def __call__(self, ui: Ui) -> bool:
        """Draw it. Says whether it stays open."""
        with overlays.modal(ui, widgets.escape_label(self.title), "question", (480, 0)) as shown:
            if not shown:
                return False
            answer = self._draw_contents(ui)
        if answer is None:
            return True
        with ui.reporting_errors():
            answer.run()
        return False

    def _draw_contents(self, ui: Ui) -> Answer | None:
        widgets.text(printable(self.text), ui.palette.text, wrap=True)
        imgui.spacing()
        width = widgets.column_width(len(self.answers))
        chosen = None
        for index, answer in enumerate(self.answers):
            if index:
                imgui.same_line()
            tooltip = f"{answer.tooltip} ({key_text(answer.key)})" if answer.key else answer.tooltip
            if widgets.toggle_button(ui, answer.label, tooltip, index == 0, width) or _is_pressed(answer.key):
                chosen = answer
        return chosen


def _is_pressed(key: str) -> bool:
    """Whether a key was pressed, other than in the frame in which the dialog appears."""
    return bool(key) and imgui.is_key_chord_pressed(key_chord(key)) and not imgui.is_window_appearing()
