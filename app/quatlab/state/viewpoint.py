"""The camera that the user looks through: orbiting, gliding to a view, or in FPS mode."""

from dataclasses import replace
from math import asin, atan2, dist

from quatlab.cameras.pose import Controls, Pose
from quatlab.cameras.projection import Point, Projection
from quatlab.cameras.rigs import RIGS, orbit
from quatlab.cameras.simulation import RigState, advance_rig
from quatlab.rotation import ORIGIN, Quaternion, Vector, vectors

HOME = Pose.around((0.0, 0.15, 0.0), Quaternion.from_euler("yxz", (42, -22, 0), True, degrees=True), 8.0)
GLIDE_SECONDS = 0.35


class Viewpoint:
    def __init__(self) -> None:
        self.pose = HOME
        self.orthographic = False
        self.flying = False
        self.last_controls = Controls()
        self._glide: tuple[Pose, Pose] | None = None
        self._progress = 0.0

    @property
    def is_moving(self) -> bool:
        return self._glide is not None or self.last_controls != Controls()

    def projection(self, size: Point) -> Projection:
        return Projection.from_pose(self.pose, size, self.orthographic and not self.flying)

    def update(self, controls: Controls, dt: float) -> None:
        if self._glide:
            self._progress = t = min(1.0, self._progress + dt / GLIDE_SECONDS)
            self.pose = self._glide[0].toward(self._glide[1], t * t * (3 - 2 * t))
            if t == 1:
                self.finish_glide()
        self.last_controls = controls if self.flying else Controls()
        if self.last_controls != Controls():
            self.pose = advance_rig(RIGS["fps"], RigState(self.pose), [(controls, dt)], 0).pose

    def finish_glide(self) -> None:
        """End any glide at its goal: stopping half way could leave the horizon tilted."""
        if self._glide:
            self.pose, self._glide = self._glide[1], None

    def glide_to(self, goal: Pose) -> None:
        self._glide, self._progress = (self.pose, goal), 0.0

    def look_from(self, side: Vector) -> None:
        """Look along an axis from this side, or from the opposite one if already there."""
        goal = self.goal
        if vectors.dot(goal.forward, side) < -0.9999:
            side = vectors.scale(side, -1)
        angles = atan2(side[0] + 0.0, side[2] + 0.0), -asin(side[1]), 0.0
        self.glide_to(Pose.around(goal.pivot, Quaternion.from_euler("yxz", angles, True), goal.distance))

    def frame_points(self, points: list[Vector], home: bool = False) -> None:
        """Stand back far enough to see a model at each point."""
        corners = [[pick(column) for column in zip(*points or [ORIGIN], strict=True)] for pick in (min, max)]
        middle = vectors.as_vector([(low + high) / 2 for low, high in zip(*corners, strict=True)])
        distance = min(HOME.distance + 0.7 * dist(*corners), orbit.MAX_DISTANCE)
        orientation = (HOME if home else self.goal).orientation
        self.glide_to(Pose.around(vectors.add(middle, HOME.pivot), orientation, distance))

    def start_flying(self) -> None:
        self.finish_glide()
        self.flying = True

    def stop_flying(self, subject: Vector) -> None:
        """The camera stays put, and will orbit a point as far off as the subject."""
        self.flying = False
        distance = min(max(dist(subject, self.pose.position), orbit.MIN_DISTANCE), orbit.MAX_DISTANCE)
        self.pose = replace(self.pose, distance=distance)

    @property
    def goal(self) -> Pose:
        return self._glide[1] if self._glide else self.pose
