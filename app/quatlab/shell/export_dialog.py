"""Exporting what the view shows as a picture or a film, with a progress bar."""

from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from imgui_bundle import imgui

from quatlab.errors import InputError
from quatlab.formats.images import save_png
from quatlab.formats.video import FRAME_RATES
from quatlab.pages.base import Page
from quatlab.pages.frame_sequence import FrameSequence
from quatlab.render.export import SIDE_LIMITS, export_film, render_page
from quatlab.ui import number_field, overlays, widgets
from quatlab.ui.context import FileRequest, Ui
from quatlab.ui.number_field import FieldStyle
from quatlab.ui.page_ui import PageUi
from quatlab.ui.progress import SlicedWork

FORMATS = {
    ".png": "This moment.",
    ".gif": "The animation, for a web page.",
    ".mp4": "The animation, as video.",
}
SIZES = ((960, 540), (1280, 720), (1920, 1080), (3840, 2160))
DEFAULT_SIZES = {".png": (1920, 1080), ".gif": (960, 540), ".mp4": (1280, 720)}


@dataclass
class ExportDialog:
    """Asks for a format and a size, and exports a snapshot of the page as it was when the dialog opened."""

    page: Page
    page_ui: PageUi[Any]
    suffix: str = ".png"
    size: tuple[int, int] = DEFAULT_SIZES[".png"]
    transparent: bool = False

    def __call__(self, ui: Ui) -> bool:
        """Draw it. Says whether it stays open."""
        height = 222 if self.page_ui.export_options else 190
        with overlays.modal(ui, "Export", "export", (470, height)) as shown:
            return shown and self._contents(ui)

    def _contents(self, ui: Ui) -> bool:
        self._format_row(ui)
        self._size_row(ui)
        is_film = self.suffix in FRAME_RATES
        if not is_film:
            self.transparent = widgets.checkbox(
                "Transparent background", "To lay over a slide.", self.transparent
            )
        if self.page_ui.export_options:
            self.page_ui.export_options(ui, self.page, is_film)
        can_export = self._frame_count_note(ui) if is_film else True

        imgui.spacing()
        accepted = widgets.button("Choose a file…", "Say where it goes, and start.", 0, can_export)
        if accepted:
            name = self.page.export_name(is_film) + self.suffix
            ui.file_request = FileRequest(
                "Export", (self.suffix,), partial(self._start, ui), saving=True, name=name
            )
        imgui.same_line()
        cancelled = widgets.button("Cancel", "Export nothing.")
        return not (accepted or cancelled)

    def _format_row(self, ui: Ui) -> None:
        widgets.row_label(ui, "as", 58)
        suffixes = list(FORMATS)
        options = [(suffix[1:].upper(), tooltip) for suffix, tooltip in FORMATS.items()]
        suffix = suffixes[widgets.radio_buttons(ui, options, suffixes.index(self.suffix))]
        if suffix != self.suffix:
            self.suffix = suffix
            self.size = DEFAULT_SIZES[suffix]

    def _frame_count_note(self, ui: Ui) -> bool:
        """Say how long the film is, or why there can be none. Returns whether there can be one."""
        try:
            frames = FrameSequence(self.page, FRAME_RATES[self.suffix])
        except InputError as error:
            widgets.note(ui, str(error), warning=True)
            return False
        widgets.note(ui, f"{frames.count} frames, at {frames.rate} a second.")
        return True

    def _size_row(self, ui: Ui) -> None:
        widgets.row_label(ui, "pixels", 58)
        style = FieldStyle(decimals=0, drag_speed=2, bounds=SIDE_LIMITS)
        sides = []
        for key, side in zip(("width", "height"), self.size, strict=True):
            edited = number_field.number(ui, key, side, ui.px(62), f"Its {key}.", style)
            sides.append(side if edited is None else round(edited))
            imgui.same_line()
        self.size = sides[0], sides[1]
        options = [(f"{height}p", f"{width} by {height}.") for width, height in SIZES]
        chosen = widgets.radio_buttons(ui, options, SIZES.index(self.size) if self.size in SIZES else -1)
        if chosen >= 0:
            self.size = SIZES[chosen]

    def _start(self, ui: Ui, path: Path) -> None:
        message = f"Saved {path.name}."
        if self.suffix not in FRAME_RATES:
            save_png(render_page(ui.renderer, self.page, self.size, self.transparent), path)
            ui.notify(message)
            return
        frames = FrameSequence(self.page, FRAME_RATES[self.suffix])
        work = export_film(frames, path, self.size, partial(render_page, ui.renderer, size=self.size))
        ui.dialog = SlicedWork(f"Exporting {path.name}", work, message)
