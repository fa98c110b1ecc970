"""Long work, done a slice in each frame under a progress bar that can cancel it."""

import time
from collections.abc import Generator
from dataclasses import dataclass

from imgui_bundle import ImVec2, imgui

from quatlab.errors import InputError, MachineError
from quatlab.ui import widgets
from quatlab.ui.context import Ui
from quatlab.ui.theme import using_colours

SLICE = 0.12


@dataclass
class Progress:
    title: str
    work: Generator[float, None, None]  # It yields how far it has got, and is closed to cancel it.
    ending: str = ""
    share: float = 0.0

    def __call__(self, ui: Ui) -> bool:
        with widgets.modal(ui, widgets.escape_label(self.title), "progress", (420, 108)) as shown:
            if shown:
                with using_colours(plot_histogram=widgets.highlight_colour(ui)):
                    imgui.progress_bar(self.share, ImVec2(-1, 0))
            if shown and not widgets.button("Cancel", "Stop, and leave everything as it was."):
                return self._advance(ui)
        self.work.close()
        return False

    def _advance(self, ui: Ui) -> bool:
        until = time.perf_counter() + SLICE
        try:
            for share in self.work:
                self.share = share
                if time.perf_counter() > until:
                    return True
        except (InputError, MachineError) as error:
            ui.notify(str(error), problem=True)
        else:
            if self.ending:
                ui.notify(self.ending)
        return False
