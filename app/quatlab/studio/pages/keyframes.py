"""The same keyframes, passed through by several methods side by side."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from quatlab.draw.drawlist import DrawList, TextRun
from quatlab.draw.trails import draw_interpolation
from quatlab.errors import InputError
from quatlab.notation.reading import ParseResult
from quatlab.rotation import Quaternion
from quatlab.scene.document import SceneObject
from quatlab.scene.editors import EulerEditor
from quatlab.scene.keyframes import MAX_KEYS, METHODS, InterpolationMethod, Keys
from quatlab.studio.page import Page
from quatlab.studio.stage import Sight, Stage

if TYPE_CHECKING:
    from quatlab.studio.studio import Studio


@dataclass(frozen=True)
class KeyframesSight:
    stage: Stage
    model: SceneObject
    keys: Keys
    methods: tuple[InterpolationMethod, ...]
    time: float

    def picture(self) -> DrawList:
        stage, palette = self.stage, self.stage.palette
        views, captions = [], []
        for box, method in zip(stage.cells(len(self.methods)), self.methods, strict=True):
            pen = stage.scene(box, zoom=1.08, axes=len(self.methods) < 3)
            draw_interpolation(pen, self.model, method, self.keys, self.time, stage.system)
            views.append(pen.view)
            name = TextRun(method.name, palette.series_colour(METHODS.index(method)), 19, bold=True)
            captions.append(
                [name, TextRun(f"   {method.description}", palette.muted, 15)][: 1 + (box.width > 330)]
            )
        return stage.frame(views, stage.says("The path of the nose; dots mark equal times"), captions)


class KeyframesPage(Page):
    def __init__(self, studio: Studio) -> None:
        super().__init__(studio)
        self.methods: tuple[InterpolationMethod, ...] = METHODS[:4]
        self.editors: defaultdict[int, EulerEditor] = defaultdict(EulerEditor)
        self.playhead.time = 0.5

    @property
    def duration(self) -> float:
        return len(self.studio.document.keyframes) - 1

    @property
    def has_triad(self) -> bool:
        """In a small window it would cover the last method."""
        return self.studio.size[1] > 440

    def toggle(self, method: InterpolationMethod) -> None:
        """The last one stays."""
        self.methods = (
            tuple(each for each in METHODS if (each in self.methods) != (each == method)) or self.methods
        )

    def set_keys(self, keys: Sequence[Quaternion]) -> None:
        if len(keys) > MAX_KEYS:
            raise InputError(f"There is room for {MAX_KEYS} keyframes: remove one first.")
        self.studio.revise(keyframes=tuple(keys))

    def rotation(self) -> Quaternion:
        return self.methods[0].at(self.studio.document.keyframes, self.playhead.time, self.studio.system)

    def take(self, reading: ParseResult) -> None:
        self.set_keys(
            [*self.studio.document.keyframes, self.studio.system.to_world.rotation(reading.quaternion)]
        )
        self.playhead.seek(self.duration)

    def sight(self) -> Sight:
        studio, time = self.studio, min(self.playhead.time, self.duration)
        return KeyframesSight(
            studio.stage(), studio.stand_in(), studio.document.keyframes, self.methods, time
        )
