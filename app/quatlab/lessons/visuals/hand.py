"""A hand whose thumb is along an axis, and whose fingers curl the positive way."""

from functools import cache, reduce
from itertools import pairwise
from math import radians

import numpy as np

from quatlab.draw.drawlist import MeshInstance
from quatlab.draw.mesh import Mesh
from quatlab.draw.models.blobs import Capsule, grid_points, smooth_union, surface
from quatlab.draw.models.shapes import circles, loft
from quatlab.draw.palette import rgb
from quatlab.lessons.canvas import Canvas
from quatlab.rotation import Y_AXIS, Array, Quaternion, Vector

UP = Quaternion(0, 0, 1, 0)
SKIN_COLOUR = rgb("e3ac86")
CUFF_COLOUR = rgb("6f7fb8")
GRID_SPACING = 0.06
# From the viewer, so that the curled fingers show.
TURN_TOWARD_VIEWER = radians(-168)
CAMERA_YAW = radians(42)  # Of a step's default camera.

# A right hand: its arm comes along +x, its palm faces -z, and its thumb points along +y.
FINGERS = ((0.42, 1.0), (0.06, 1.06), (-0.3, 1.0), (-0.63, 0.84))  # Each one's height and size.
FINGER_JOINTS = ((0.22, 0.52), (0.72, 0.02), (0.42, -0.46), (-0.06, -0.56))  # x and z, from the knuckle.
FINGER_RADII = (0.215, 0.19, 0.17, 0.15)
WRIST = (-1.15, -0.15, 0.42)
THUMB_JOINTS = ((-0.85, 0.0, 0.25), (-0.38, 0.62, 0.14), (-0.16, 1.04, 0.04), (-0.22, 1.38, 0.02))
THUMB_RADII = (0.38, 0.28, 0.22, 0.185)
ARM_END = (-1.75, -0.2, 0.46)
CUFF_PROFILE = ((-0.5, 0), (-0.5, 0.48), (-0.46, 0.52), (0.06, 0.52), (0.1, 0.48), (0.1, 0))


def _chain(points: Array, joints: list[Vector], radii: list[float]) -> Array:
    """The distances to capsules that are joined end to end."""
    links = zip(pairwise(joints), pairwise(radii), strict=True)
    return reduce(np.minimum, [Capsule(*ends, *sizes).distances(points) for ends, sizes in links])


@cache
def _hand_mesh(handedness: int) -> Mesh:
    """A thumbs-up round the y axis. The fingers curl anticlockwise, or on a left hand clockwise."""
    mirror = (handedness, 1, 1)
    low_x, high_x = sorted((-2.3 * handedness, 1.1 * handedness))
    grid = grid_points((low_x, -1.0, -0.95), (high_x, 1.85, 1.05), GRID_SPACING)
    points = grid.reshape(-1, 3) * mirror

    palm = [Capsule(WRIST, ARM_END, 0.4, 0.41).distances(points)]
    fingers = []
    for height, size in FINGERS:
        joints = [(size * x, height, 0.52 + size * (z - 0.52)) for x, z in FINGER_JOINTS]
        fingers.append(_chain(points, joints, [radius * size**0.5 for radius in FINGER_RADII]))
        heel = (WRIST[0] + 0.25, WRIST[1] + 0.5 * (height + 0.1), WRIST[2])
        palm.append(Capsule(heel, joints[0], 0.28, 0.19).distances(points))
    palm.append(_chain(points, list(THUMB_JOINTS), list(THUMB_RADII)))
    body = reduce(lambda a, b: smooth_union(a, b, 0.16), palm)
    skin = surface(grid, smooth_union(body, np.minimum.reduce(fingers), 0.06), SKIN_COLOUR)

    cuff = circles(CUFF_PROFILE, sides=28)[..., ::-1] + ARM_END
    return Mesh.joined([skin, loft(cuff * mirror, CUFF_COLOUR)])


def hand(canvas: Canvas, axis: Quaternion = UP) -> None:
    """A right or left hand, as the view's system is, with its thumb along an axis."""
    handedness = canvas.annotator.axes.handedness
    toward_viewer = Quaternion.from_axis_angle(Y_AXIS, CAMERA_YAW + handedness * TURN_TOWARD_VIEWER)
    orientation = Quaternion.between(Y_AXIS, canvas.position(axis)) * toward_viewer
    canvas.view.instances.append(MeshInstance(_hand_mesh(handedness), orientation.as_matrix4()))
