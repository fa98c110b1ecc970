"""What a drag in the 3D view does, from the press to the release."""

from __future__ import annotations

from dataclasses import replace
from math import atan2, hypot, radians
from typing import TYPE_CHECKING, Protocol

import numpy as np

from quatlab.cameras.projection import Point, hit_plane
from quatlab.cameras.rigs import orbit
from quatlab.draw.gizmo import Gizmo, RingSweep
from quatlab.notation.numbers import angle_text
from quatlab.rotation import Quaternion, Vector, vectors
from quatlab.scene.document import SceneObject
from quatlab.studio.input import FrameInput

if TYPE_CHECKING:
    from quatlab.studio.studio import Studio

ORBIT_RATE = radians(0.35)  # For each point that the pointer moves.
TURN_RATE = radians(0.45)
EDGE_ON = 0.3  # A ring that faces the camera less than this is too thin to follow round.


class Gesture(Protocol):
    def __call__(self, studio: Studio, given: FrameInput, motion: Point) -> None: ...


def orbit_view(studio: Studio, given: FrameInput, motion: Point) -> None:
    studio.camera.finish_glide()
    studio.camera.pose = orbit.orbit(studio.camera.pose, -motion[0] * ORBIT_RATE, -motion[1] * ORBIT_RATE)


def pan_view(studio: Studio, given: FrameInput, motion: Point) -> None:
    studio.camera.finish_glide()
    pose = studio.camera.pose
    studio.camera.pose = pose.moved(studio.lens().screen_to_world_motion(motion, pose.pivot), -1)


def turn_object(studio: Studio, given: FrameInput, motion: Point) -> None:
    """Like rolling a ball: the near side follows the pointer."""
    if item := studio.selected_in_world:
        axis = studio.camera.pose.orientation.rotate((motion[1], motion[0], 0))
        turn = Quaternion.from_axis_angle(axis, hypot(*motion) * TURN_RATE)
        studio.update_in_world(replace(item, orientation=turn * item.orientation))


def slide_object(studio: Studio, given: FrameInput, motion: Point) -> None:
    if item := studio.selected_in_world:
        shift = studio.lens().screen_to_world_motion(motion, item.pivot)
        studio.update_in_world(replace(item, position=vectors.add(item.position, shift)))


class RingDrag:
    """Turns about one of the gizmo's axes, always from the orientation at the press."""

    def __init__(
        self, studio: Studio, item: SceneObject, gizmo: Gizmo, ring: int, spoke: Vector, pointer: Point
    ):
        self.gizmo, self.ring = gizmo, ring
        self.sweep = RingSweep(spoke, 0.0, angle_text(0, studio.settings.degrees), 0.0)
        self._start, self._angle, self._lens = item, 0.0, studio.lens()
        self._axis = gizmo.axes[ring]
        self._last = self._spoke_at(pointer)
        # Edge-on, the pointer pulls along the ring's direction on screen at its near side.
        self._edge_on = abs(self._lens.ray(pointer)[1] @ self._axis) < EDGE_ON
        pose = self._lens.pose
        tangent = vectors.cross(pose.forward, self._axis)
        pull = np.array([vectors.dot(tangent, pose.right), -vectors.dot(tangent, pose.up)])
        self._pull = pull * self._lens.metres_per_point(gizmo.centre) / gizmo.radius(self._lens)

    def __call__(self, studio: Studio, given: FrameInput, motion: Point) -> None:
        if self._edge_on:
            self._angle += float(self._pull @ motion)
        elif spoke := self._spoke_at(given.pointer):
            last = self._last or spoke
            self._angle += atan2(
                vectors.dot(vectors.cross(last, spoke), self._axis), vectors.dot(last, spoke)
            )
            self._last = spoke
        snap = radians(studio.settings.snap_degrees) if studio.settings.snap != given.ctrl else 0.0
        angle = round(self._angle / snap) * snap if snap else self._angle
        axes = studio.system.to_world
        self.sweep = RingSweep(
            self.sweep.spoke, angle, angle_text(angle * axes.handedness, studio.settings.degrees), snap
        )
        q, turn = self._start.orientation, Quaternion.from_axis_angle(axes.basis[self.ring], angle)
        studio.update_in_world(replace(self._start, orientation=q * turn if self.gizmo.local else turn * q))

    def _spoke_at(self, pointer: Point) -> Vector | None:
        hit = hit_plane(self._lens.ray(pointer), self.gizmo.centre, self._axis)
        return hit and vectors.subtract(hit, self.gizmo.centre)
