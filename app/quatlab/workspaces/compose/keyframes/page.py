"""The same keyframes, passed through by several methods side by side."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from quatlab.cameras.projection import Point
from quatlab.draw.drawlist import DrawList, TextRun
from quatlab.draw.trails import draw_interpolation
from quatlab.errors import InputError
from quatlab.notation.reading import ParseResult
from quatlab.pages.base import Page
from quatlab.pages.view_settings import RenderState, ViewSettings
from quatlab.rotation import Quaternion
from quatlab.scene.document import SceneObject
from quatlab.scene.editors import EulerEditor
from quatlab.scene.keyframes import INTERPOLATION_METHODS, MAX_KEYS, InterpolationMethod, Keyframes
from quatlab.state.app_state import AppState


@dataclass(frozen=True)
class KeyframesRenderState:
    view_settings: ViewSettings
    model: SceneObject
    keys: Keyframes
    methods: tuple[InterpolationMethod, ...]
    time: float

    def draw_list(self) -> DrawList:
        stage, palette = self.view_settings, self.view_settings.palette
        views, captions = [], []
        for box, method in zip(stage.split(len(self.methods)), self.methods, strict=True):
            pen = stage.begin_scene(box, zoom=1.08, axes=len(self.methods) < 3)
            draw_interpolation(pen, self.model, method, self.keys, self.time, stage.system)
            views.append(pen.view)
            name = TextRun(
                method.name, palette.series_colour(INTERPOLATION_METHODS.index(method)), 19, bold=True
            )
            captions.append(
                [name, TextRun(f"   {method.description}", palette.muted, 15)][: 1 + (box.width > 330)]
            )
        return stage.compose(
            views, stage.styled_text("The path of the nose; dots mark equal times"), captions
        )


class KeyframesPage(Page):
    def __init__(self, state: AppState) -> None:
        super().__init__(state)
        self.methods: tuple[InterpolationMethod, ...] = INTERPOLATION_METHODS[:4]
        self.editors: defaultdict[int, EulerEditor] = defaultdict(EulerEditor)
        self.playhead.time = 0.5

    @property
    def duration(self) -> float:
        return len(self.state.document.keyframes) - 1

    def shows_triad(self, size: Point) -> bool:
        return size[1] > 440  # In a smaller picture it would cover the last method.

    def toggle(self, method: InterpolationMethod) -> None:
        """The last one stays."""
        self.methods = (
            tuple(each for each in INTERPOLATION_METHODS if (each in self.methods) != (each == method))
            or self.methods
        )

    def set_keys(self, keys: Sequence[Quaternion]) -> None:
        if len(keys) > MAX_KEYS:
            raise InputError(f"There is room for {MAX_KEYS} keyframes: remove one first.")
        self.state.update_document(keyframes=tuple(keys))

    def current_rotation(self) -> Quaternion:
        return self.methods[0].at(self.state.document.keyframes, self.playhead.time, self.state.system)

    def apply_parsed(self, reading: ParseResult) -> None:
        self.set_keys(
            [*self.state.document.keyframes, self.state.system.to_world.rotation(reading.quaternion)]
        )
        self.playhead.seek(self.duration)

    def render_state(self, view: ViewSettings) -> RenderState:
        state, time = self.state, min(self.playhead.time, self.duration)
        return KeyframesRenderState(view, state.posable_model(), state.document.keyframes, self.methods, time)
