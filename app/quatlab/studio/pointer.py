"""What is under the pointer, and which gesture a press there begins."""

from __future__ import annotations

from dataclasses import dataclass
from math import dist
from typing import TYPE_CHECKING

import numpy as np

from quatlab.cameras.projection import Point, Projection
from quatlab.cameras.rigs import orbit
from quatlab.draw import triad
from quatlab.draw.label_layout import Box
from quatlab.rotation import Vector
from quatlab.studio import gestures
from quatlab.studio.input import FrameInput

if TYPE_CHECKING:
    from quatlab.studio.studio import Studio

CLICK_SLACK = 3.0  # A press that moves fewer points than this is a click, and changes nothing.
ZOOM_STEP = 0.9
SCROLL_STEP = 24.0  # Points of pan for one step of the wheel.


@dataclass(frozen=True)
class Target:
    """At most one of these is set; none means the background."""

    reading: int | None = None
    triad_end: Vector | None = None
    ring: tuple[int, Vector] | None = None
    object_id: int | None = None


class Pointer:
    def __init__(self) -> None:
        self.target = Target()
        self.gesture: gestures.Gesture | None = None
        self.place: Point = (0.0, 0.0)
        self._was_down = False
        self._dragging = False
        self._last: Point = (0.0, 0.0)

    def update(self, studio: Studio, given: FrameInput) -> None:
        down, was_down = given.primary or given.secondary, self._was_down
        self._was_down, self.place = down, given.pointer
        if self.gesture:
            self._follow(studio, self.gesture, given)
            if not down:
                if self.target.triad_end and not self._dragging:
                    studio.camera.look_from(self.target.triad_end)
                elif self.target.reading is not None and not self._dragging:
                    studio.choose_reading(self.target.reading)
                self.gesture = None
        elif not given.over_view or (down and was_down):
            self.target = Target()
        else:
            self.target = _target_at(studio, given.pointer)
            if down:
                self.gesture, self._last, self._dragging = self._begin(studio, given), given.pointer, False
            elif any(given.scroll):
                _scroll(studio, given)

    def _follow(self, studio: Studio, gesture: gestures.Gesture, given: FrameInput) -> None:
        self._dragging = self._dragging or dist(given.pointer, self._last) >= CLICK_SLACK
        if self._dragging and given.pointer != self._last:
            gesture(studio, given, (given.pointer[0] - self._last[0], given.pointer[1] - self._last[1]))
            self._last = given.pointer

    def _begin(self, studio: Studio, given: FrameInput) -> gestures.Gesture:
        if given.secondary:
            self.target = Target()
            return gestures.pan_view
        if self.target.ring and (gizmo := studio.gizmo()) and (item := studio.selected_in_world):
            return gestures.RingDrag(studio, item, gizmo, *self.target.ring, given.pointer)
        if self.target.object_id is not None:
            studio.select(self.target.object_id)
            return gestures.slide_object if given.shift or studio.tool == "move" else gestures.turn_object
        return gestures.pan_view if given.shift else gestures.orbit_view


def _scroll(studio: Studio, given: FrameInput) -> None:
    if given.shift:
        gestures.pan_view(studio, given, (given.scroll[0] * SCROLL_STEP, given.scroll[1] * SCROLL_STEP))
    else:
        studio.camera.finish_glide()
        studio.camera.pose = orbit.zoom(studio.camera.pose, ZOOM_STEP ** min(max(given.scroll[1], -50), 50))


def _target_at(studio: Studio, pointer: Point) -> Target:
    stage, lens, gizmo = studio.stage(), studio.lens(), studio.gizmo()
    for index, box in enumerate(stage.candidate_boxes()):
        if box.overlaps(Box(*pointer, 0, 0)):
            return Target(reading=index)
    if stage.has_triad and (end := triad.pick(stage.pose, stage.size, stage.system.to_world, pointer)):
        return Target(triad_end=end)
    if gizmo and (ring := gizmo.pick(lens, pointer)):
        return Target(ring=ring)
    return Target(object_id=_nearest_object(studio, lens, pointer) if studio.page.has_objects else None)


def _nearest_object(studio: Studio, lens: Projection, pointer: Point) -> int | None:
    start, direction = lens.ray(pointer)
    hits = []
    for item in map(studio.document.in_world, studio.document.objects):
        matrix = item.matrix()
        own_ray = np.array([start - matrix[:3, 3], direction]) @ matrix[:3, :3]
        if (
            distance := studio.meshes.mesh(item.model, studio.system.to_world).ray_distance(own_ray)
        ) is not None:
            hits.append((distance, item.id))
    return min(hits)[1] if hits else None
