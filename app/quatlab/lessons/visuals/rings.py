"""An airplane in gimbal rings, for any order of Euler angles."""

from functools import cache

import numpy as np

from quatlab.draw import primitives
from quatlab.draw.drawlist import MeshInstance
from quatlab.draw.mesh import Mesh
from quatlab.draw.models.shapes import tube
from quatlab.draw.palette import WHITE, faded
from quatlab.lessons.canvas import ONE, ZERO, Canvas, Grip
from quatlab.lessons.functions import euler_order
from quatlab.rotation import AXES, ORIGIN, Quaternion, vectors
from quatlab.rotation.euler import axis_indices

YAW_PITCH_ROLL = Quaternion(0, 2, 1, 3)
# The outer pins' ends, and then the rings from the outside in. Each ring's pins reach the one before.
RADII = (2.6, 2.3, 2.02, 1.74)
HINGE_LENGTH = 2.75
KNOB_DIRECTIONS = ((0.96, 0.28), (0.96, 0.28), (-0.96, 0.28))  # On each ring: across its hinge, and along it.


@cache
def _ring_mesh(index: int, hinge_axis: int, normal_axis: int) -> Mesh:
    """A ring, with two pins that stick out along the axis that it turns about."""
    pin_radius, radius = RADII[index : index + 2]
    rim = primitives.circle_points(ORIGIN, AXES[normal_axis], radius)
    parts = [tube(rim, [0.06] * len(rim), WHITE)]
    for side in (1, -1):
        pin = [vectors.scale(AXES[hinge_axis], side * distance) for distance in (radius, pin_radius)]
        parts.append(tube(np.array(pin), [0.08, 0.08], WHITE))
    return Mesh.joined(parts)


def rings(
    canvas: Canvas,
    yaw: Quaternion = ZERO,
    pitch: Quaternion = ZERO,
    roll: Quaternion = ZERO,
    order: Quaternion = YAW_PITCH_ROLL,
    names: str = "yaw, pitch, roll",
) -> None:
    """An airplane in three nested rings, which are its grips. Each is hinged in the one outside it.

    `yaw`, `pitch` and `roll` are the angles from the outside in, whichever axes `order` gives them.
    """
    view = canvas.view
    hinge_axes = axis_indices(euler_order(order))
    labels = [*names.split(","), "", ""]
    q = ONE
    for index, angle in enumerate((yaw, pitch, roll)):
        hinge_axis = hinge_axes[index]
        # A ring's plane holds its own hinge and the next ring's. The last lies in the middle one's plane.
        other_axis = hinge_axes[index + 1 if index < 2 else 1]
        normal_axis = 3 - hinge_axis - other_axis
        colour_name = "xyz"[hinge_axis]
        colour = canvas.colour(colour_name)
        q = q * Quaternion.from_axis_angle(AXES[hinge_axis], angle.w)
        matrix = q.as_matrix4()
        view.instances.append(MeshInstance(_ring_mesh(index, hinge_axis, normal_axis), matrix, colour))

        # An axis that is used twice is named at its other end, so that the names do not meet.
        tip = vectors.as_vector(q.rotate(AXES[hinge_axis]) * HINGE_LENGTH)
        if index == 2 and hinge_axis == hinge_axes[0]:
            tip = vectors.scale(tip, -1)
        view.dashes(np.linspace(np.negative(tip), tip, 36), faded(colour, 0.9), 1.8, hidden=0.3)
        if name := labels[index].strip():
            primitives.label_beyond(view, ORIGIN, tip, *canvas.label_runs(name, colour_name), aside=True)

        radius = RADII[index + 1]
        across, along = KNOB_DIRECTIONS[index]
        knob = vectors.add(
            vectors.scale(AXES[other_axis], radius * across), vectors.scale(AXES[hinge_axis], radius * along)
        )
        rim = primitives.circle_points(ORIGIN, AXES[normal_axis], radius)
        canvas.grips.append(Grip(matrix, knob, rim))
    view.instances.append(MeshInstance(canvas.annotator.mesh("airplane"), q.as_matrix4()))
