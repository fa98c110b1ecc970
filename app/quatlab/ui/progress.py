"""Progress bars that can cancel their work."""

import time
from collections.abc import Generator
from dataclasses import dataclass

from imgui_bundle import ImVec2, imgui

from quatlab.ui import overlays, widgets
from quatlab.ui.context import Ui
from quatlab.ui.theme import using_colours

SLICE_SECONDS = 0.12


def progress_modal(ui: Ui, title: str, fraction: float) -> bool:
    """Draw a progress bar with a Cancel button. Says whether the work should go on."""
    with overlays.modal(ui, widgets.escape_label(title), "progress", (420, 108)) as shown:
        if not shown:
            return False
        with using_colours(plot_histogram=widgets.highlight_colour(ui)):
            if fraction:
                imgui.progress_bar(fraction, ImVec2(-1, 0))
            else:  # A negative value makes a moving bar, for work that has not said how far it has got.
                imgui.progress_bar(-imgui.get_time(), ImVec2(-1, 0), "")
        return not widgets.button("Cancel", "Stop, and leave everything as it was.")


@dataclass
class SlicedWork:
    """A dialog that does a slice of long work in each frame. It is for work that needs the GL context."""

    title: str
    work: Generator[float, None, None]  # It yields the fraction done, and is closed to cancel it.
    done_message: str
    fraction: float = 0.0

    def __call__(self, ui: Ui) -> bool:
        """Draw it, and do one slice. Says whether there is more to do."""
        if not progress_modal(ui, self.title, self.fraction):
            self.work.close()
            return False
        deadline = time.perf_counter() + SLICE_SECONDS
        with ui.reporting_errors():
            for fraction in self.work:
                self.fraction = fraction
                if time.perf_counter() > deadline:
                    return True
            ui.notify(self.done_message)
        return False
