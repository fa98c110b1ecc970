"""The maths of rotations, and quatlab's conventions for it.

- The product is Hamilton's: i² = j² = k² = ijk = -1. Components are (w, x, y, z).
- Rotations are active: they move points, p' = q p q⁻¹, in a right-handed frame.
- `a * b` applies `b` first. So `turn * q` turns about world axes and `q * turn` about local ones.
- Matrices multiply column vectors. Angles are radians. Numbers are float64.
- The world has x right, y up and z toward the viewer. Models and cameras face -z.
- Nothing normalises a quaternion or flips its sign unless asked. Any non-zero quaternion is a rotation.

Input that is not finite, a mirror, or zero used as a rotation raises `ValueError`.
"""

from quatlab.rotation.euler import EULER_ORDERS, EulerAngles
from quatlab.rotation.interpolation import mean, nlerp, slerp, spline
from quatlab.rotation.quaternion import AxisAngle, Quaternion
from quatlab.rotation.vectors import AXES, ORIGIN, X_AXIS, Y_AXIS, Z_AXIS, Array, Vector

__all__ = [
    "AXES",
    "EULER_ORDERS",
    "ORIGIN",
    "X_AXIS",
    "Y_AXIS",
    "Z_AXIS",
    "Array",
    "AxisAngle",
    "EulerAngles",
    "Quaternion",
    "Vector",
    "mean",
    "nlerp",
    "slerp",
    "spline",
]
