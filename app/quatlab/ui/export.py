"""Exporting what the view shows as a picture or a film, with a progress bar."""

from dataclasses import dataclass
from functools import partial
from pathlib import Path

from imgui_bundle import imgui
from PIL.Image import Image

from quatlab.errors import InputError
from quatlab.formats.pictures import save_png
from quatlab.formats.video import FRAME_RATES
from quatlab.render.export import SIDE_LIMITS, filming, scene_picture
from quatlab.studio.film import FrameSequence
from quatlab.ui import number_field, widgets
from quatlab.ui.context import FileRequest, Ui
from quatlab.ui.number_field import FieldStyle
from quatlab.ui.progress import Progress

KINDS = {".png": "This moment.", ".gif": "The animation, for a web page.", ".mp4": "The animation, as video."}
SIZES = ((960, 540), (1280, 720), (1920, 1080), (3840, 2160))


@dataclass
class ExportDialog:
    kind: str = ".png"
    size: tuple[int, int] = (1920, 1080)
    transparent: bool = False
    whole_lesson: bool = False
    worded: bool = False

    def __call__(self, ui: Ui) -> bool:
        with widgets.modal(
            ui, "Export", "export", (470, 190 + 32 * (ui.studio.page_name == "lesson"))
        ) as shown:
            return shown and self._contents(ui)

    def _contents(self, ui: Ui) -> bool:
        widgets.caption(ui, "as", 58)
        options = [(kind[1:].upper(), tip) for kind, tip in KINDS.items()]
        kind = list(KINDS)[widgets.radio_buttons(ui, options, list(KINDS).index(self.kind))]
        if kind != self.kind:
            self.kind, self.size = kind, SIZES[{".gif": 0, ".mp4": 1}.get(kind, 2)]
        self._size(ui)
        if kind == ".png":
            self.transparent = widgets.checkbox(
                "Transparent background", "To lay over a slide.", self.transparent
            )
        elif ui.studio.page_name == "lesson":
            self.whole_lesson = widgets.checkbox(
                "Every step of the lesson", "Otherwise, only this step.", self.whole_lesson
            )
        name = "quatlab"
        if ui.studio.page_name == "lesson":
            tip, page = "Its text, and its answer once that is revealed.", ui.studio.lesson
            self.worded = widgets.checkbox("With the step's words", tip, self.worded)
            name = page.lesson.id + f"-{page.step_index + 1}" * (kind == ".png" or not self.whole_lesson)
        problem = ""
        try:
            if kind in FRAME_RATES:
                widgets.note(ui, f"{self._film(ui).frame_count()} frames, at {FRAME_RATES[kind]} a second.")
        except InputError as error:
            widgets.note(ui, problem := str(error), warning=True)
        imgui.spacing()
        if done := widgets.button("Choose a file…", "Say where it goes, and start.", 0, not problem):
            ui.file_request = FileRequest("Export", (kind,), partial(self._start, ui), True, name + kind)
        imgui.same_line()
        return not (widgets.button("Cancel", "Export nothing.") or done)

    def _size(self, ui: Ui) -> None:
        widgets.caption(ui, "pixels", 58)
        look, sides = FieldStyle(decimals=0, drag_speed=2, bounds=SIDE_LIMITS), []
        for key, side in zip(("width", "height"), self.size, strict=True):
            sides.append(round(number_field.number(ui, key, side, ui.px(62), f"Its {key}.", look) or side))
            imgui.same_line()
        self.size = sides[0], sides[1]
        options = [(f"{height}p", f"{width} by {height}.") for width, height in SIZES]
        if (
            chosen := widgets.radio_buttons(ui, options, SIZES.index(self.size) if self.size in SIZES else -1)
        ) >= 0:
            self.size = SIZES[chosen]

    def _film(self, ui: Ui) -> FrameSequence:
        return FrameSequence(ui.studio, FRAME_RATES[self.kind], self.whole_lesson)

    def _shoot(self, ui: Ui) -> Image:
        take = partial(
            scene_picture, ui.renderer, ui.studio, self.size, self.transparent and self.kind == ".png"
        )
        if not self.worded:
            return take()
        ui.studio.lesson.with_prose = True
        try:
            return take()
        finally:
            ui.studio.lesson.with_prose = False

    def _start(self, ui: Ui, path: Path) -> None:
        shoot = partial(self._shoot, ui)
        if self.kind == ".png":
            save_png(shoot(), path)
            ui.notify(f"Saved {path.name}.")
        else:
            ui.dialog = Progress(
                f"Exporting {path.name}",
                filming(self._film(ui), path, self.size, shoot),
                f"Saved {path.name}.",
            )
