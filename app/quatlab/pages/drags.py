"""What a drag in the 3D view does, from the press to the release."""

from dataclasses import replace
from math import atan2, hypot, radians
from typing import Protocol

import numpy as np

from quatlab.cameras import orbiting
from quatlab.cameras.projection import Point, Projection, hit_plane
from quatlab.draw.gizmo import Gizmo, RingSweep
from quatlab.notation.numbers import angle_text
from quatlab.pages.input import FrameInput
from quatlab.rotation import Quaternion, Vector, vectors
from quatlab.scene.objects import SceneObject
from quatlab.state.app_state import AppState
from quatlab.state.viewpoint import Viewpoint

ORBIT_RADIANS_PER_POINT = radians(0.35)
TURN_RADIANS_PER_POINT = radians(0.45)
MAX_PARALLEL_COSINE = 0.9995
EDGE_ON_COSINE = 0.3  # A ring that faces the camera less than this is too thin for the pointer to follow.


class Drag(Protocol):
    """A drag in progress."""

    def move(self, frame_input: FrameInput, motion: Point) -> None:
        """Respond to the pointer's motion since the last call, in points."""


class OrbitDrag:
    """Swings the camera round its pivot."""

    def __init__(self, camera: Viewpoint) -> None:
        self._camera = camera

    def move(self, frame_input: FrameInput, motion: Point) -> None:
        self._camera.finish_glide()
        yaw = -motion[0] * ORBIT_RADIANS_PER_POINT
        pitch = -motion[1] * ORBIT_RADIANS_PER_POINT
        self._camera.pose = orbiting.orbit(self._camera.pose, yaw, pitch)


class PanDrag:
    """Slides the camera sideways, so that its pivot follows the pointer."""

    def __init__(self, state: AppState, camera: Viewpoint) -> None:
        self._state = state
        self._camera = camera

    def move(self, frame_input: FrameInput, motion: Point) -> None:
        camera = self._camera
        camera.finish_glide()
        shift = camera.projection(self._state.view_size).screen_to_world_motion(motion, camera.pose.pivot)
        camera.pose = camera.pose.moved(shift, -1)


class TurnDrag:
    """Rolls the selected object like a ball: its near side follows the pointer."""

    def __init__(self, state: AppState, camera: Viewpoint) -> None:
        self._state = state
        self._camera = camera

    def move(self, frame_input: FrameInput, motion: Point) -> None:
        if item := self._state.selected_in_world:
            axis = self._camera.pose.orientation.rotate((motion[1], motion[0], 0))
            turn = Quaternion.from_axis_angle(axis, hypot(*motion) * TURN_RADIANS_PER_POINT)
            self._state.update_in_world(replace(item, orientation=turn * item.orientation))


class MoveDrag:
    """Moves the selected object with the pointer, parallel to the screen."""

    def __init__(self, state: AppState, camera: Viewpoint) -> None:
        self._state = state
        self._camera = camera

    def move(self, frame_input: FrameInput, motion: Point) -> None:
        if item := self._state.selected_in_world:
            shift = self._camera.projection(self._state.view_size).screen_to_world_motion(motion, item.pivot)
            self._state.update_in_world(replace(item, position=vectors.add(item.position, shift)))


class AxisDrag:
    """Moves an object along one axis, keeping the grabbed point of that line nearest to the pointer."""

    def __init__(
        self, state: AppState, projection: Projection, item: SceneObject, axis: Vector, pointer: Point
    ) -> None:
        self._state = state
        self._projection = projection
        self._start = item
        self._axis = axis
        self._grabbed = self._distance_at(pointer) or 0.0

    def move(self, frame_input: FrameInput, motion: Point) -> None:
        distance = self._distance_at(frame_input.pointer)
        item = self._state.selected_in_world
        if distance is not None and item:
            position = vectors.add_scaled(self._start.position, self._axis, distance - self._grabbed)
            self._state.update_in_world(replace(item, position=position))

    def _distance_at(self, pointer: Point) -> float | None:
        """How far along the axis its nearest point to the pointer's ray is. None past its vanishing point."""
        origin, direction = self._projection.ray(pointer)
        offset = self._start.pivot - origin
        cosine = direction @ self._axis
        if abs(cosine) > MAX_PARALLEL_COSINE:
            return None
        distance = float((cosine * (direction @ offset) - offset @ self._axis) / (1 - cosine**2))
        return distance if direction @ offset + cosine * distance > 0 else None


class RingDrag:
    """Turns an object about one of the gizmo's axes, always from its orientation at the press."""

    def __init__(
        self,
        state: AppState,
        projection: Projection,
        item: SceneObject,
        gizmo: Gizmo,
        ring: tuple[int, Vector],
        pointer: Point,
    ) -> None:
        self.gizmo = gizmo
        self._state = state
        self._projection = projection
        self._start = item
        self._ring_index, self._grab_direction = ring
        self._axis = gizmo.axes[self._ring_index]
        self._angle = 0.0
        self._last_direction = self._direction_at(pointer)
        self.sweep = RingSweep(self._grab_direction, 0.0, angle_text(0, state.settings.degrees), 0.0)

        # Seen edge-on, the ring turns with the motion along its tangent at the near side.
        self._edge_on = abs(projection.ray(pointer)[1] @ self._axis) < EDGE_ON_COSINE
        pose = projection.pose
        tangent = vectors.cross(pose.forward, self._axis)
        on_screen = np.array([vectors.dot(tangent, pose.right), -vectors.dot(tangent, pose.up)])
        self._radians_per_point = (
            on_screen * projection.metres_per_point(gizmo.centre) / gizmo.radius(projection)
        )

    def move(self, frame_input: FrameInput, motion: Point) -> None:
        settings = self._state.settings
        axes = self._state.system.to_world
        self._angle += self._angle_moved(frame_input.pointer, motion)

        angle = self._angle
        snap = 0.0
        if settings.snap != frame_input.ctrl:  # Ctrl does the opposite of the setting.
            snap = radians(settings.snap_degrees)
            angle = round(angle / snap) * snap
        self.sweep = RingSweep(
            self._grab_direction, angle, angle_text(angle * axes.handedness, settings.degrees), snap
        )

        q = self._start.orientation
        turn = Quaternion.from_axis_angle(axes.basis[self._ring_index], angle)
        orientation = q * turn if self.gizmo.local else turn * q
        self._state.update_in_world(replace(self._start, orientation=orientation))

    def _angle_moved(self, pointer: Point, motion: Point) -> float:
        if self._edge_on:
            return float(self._radians_per_point @ motion)
        direction = self._direction_at(pointer)
        if direction is None:
            return 0.0
        last = self._last_direction or direction
        self._last_direction = direction
        return atan2(vectors.dot(vectors.cross(last, direction), self._axis), vectors.dot(last, direction))

    def _direction_at(self, pointer: Point) -> Vector | None:
        """From the gizmo's centre to where the pointer's ray meets the ring's plane."""
        hit = hit_plane(self._projection.ray(pointer), self.gizmo.centre, self._axis)
        return None if hit is None else vectors.subtract(hit, self.gizmo.centre)
