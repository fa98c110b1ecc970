"""Quaternion formulas on components. They have no branches, so most work on floats and on numpy columns."""

from math import cos, sin
from typing import TypeVar

from quatlab.rotation.vectors import Array, Components, Vector

Number = TypeVar("Number", float, Array)
Vec3 = tuple[Number, Number, Number]
Vec4 = tuple[Number, Number, Number, Number]


def product(a: Vec4[Number], b: Vec4[Number]) -> Vec4[Number]:
    """Hamilton's product: 16 multiplications and 12 sums."""
    aw, ax, ay, az = a
    bw, bx, by, bz = b
    return (
        aw * bw - ax * bx - ay * by - az * bz,
        aw * bx + ax * bw + ay * bz - az * by,
        aw * by - ax * bz + ay * bw + az * bx,
        aw * bz + ax * by - ay * bx + az * bw,
    )


def sandwich(q: Vec4[Number], p: Vec3[Number]) -> Vec3[Number]:
    """The sandwich product q p q*. It rotates p, and scales it by |q|²."""
    w, x, y, z = q
    px, py, pz = p
    # The product q p, where p is a quaternion with no real part.
    tw = -x * px - y * py - z * pz
    tx = w * px + y * pz - z * py
    ty = w * py - x * pz + z * px
    tz = w * pz + x * py - y * px
    # That times q*. Its real part is zero.
    return (
        tx * w - tw * x - ty * z + tz * y,
        tx * z - tw * y + ty * w - tz * x,
        -tw * z - tx * y + ty * x + tz * w,
    )


def turn_components(axis: Vector, angle: float) -> Components:
    """The quaternion of a turn about a unit axis. It takes only floats, and checks nothing."""
    sine = sin(angle / 2)
    return cos(angle / 2), axis[0] * sine, axis[1] * sine, axis[2] * sine


def matrix_rows(q: Vec4[Number]) -> tuple[Vec3[Number], Vec3[Number], Vec3[Number]]:
    """The rows of the rotation matrix. Dividing by |q|² makes it right at any length, with no square root."""
    w, x, y, z = q
    s = 2 / (w * w + x * x + y * y + z * z)
    return (
        (1 - s * (y * y + z * z), s * (x * y - w * z), s * (x * z + w * y)),
        (s * (x * y + w * z), 1 - s * (x * x + z * z), s * (y * z - w * x)),
        (s * (x * z - w * y), s * (y * z + w * x), 1 - s * (x * x + y * y)),
    )


def quaternion_candidates(
    first: Vec3[Number], second: Vec3[Number], third: Vec3[Number]
) -> tuple[Vec4[Number], ...]:
    """Four multiples of the quaternion of a rotation matrix, given the matrix's rows.

    Candidate n is q times 4 q[n]. The one whose own component n is the largest is the accurate one.
    """
    xx, xy, xz = first
    yx, yy, yz = second
    zx, zy, zz = third
    return (
        (1 + xx + yy + zz, zy - yz, xz - zx, yx - xy),
        (zy - yz, 1 + xx - yy - zz, xy + yx, xz + zx),
        (xz - zx, xy + yx, 1 - xx + yy - zz, yz + zy),
        (yx - xy, xz + zx, yz + zy, 1 - xx - yy + zz),
    )
