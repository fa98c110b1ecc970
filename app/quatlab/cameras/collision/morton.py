"""Sorting points so that neighbours in space are neighbours in the list."""

import numpy as np
from numpy.typing import NDArray

from quatlab.rotation import Array

MORTON_BITS = 20  # For each axis.


def morton_order(points: Array) -> NDArray[np.intp]:
    """The order along a Z-shaped curve, which keeps nearby points together."""
    if not len(points):
        return np.zeros(0, np.intp)
    offsets = points - points.min(axis=0)
    cells = (offsets / max(offsets.max(), 1e-30) * (2**MORTON_BITS - 1)).astype(np.int64)
    half_cells = np.arange(2 ** (MORTON_BITS // 2))
    spread = np.sum([(half_cells >> bit & 1) << (3 * bit) for bit in range(MORTON_BITS // 2)], axis=0)
    high, low = np.divmod(cells.T, len(half_cells))
    x, y, z = spread[high] << (3 * MORTON_BITS // 2) | spread[low]  # With two zeros after each bit.
    codes = x | y << 1 | z << 2
    return np.argsort(codes, kind="stable")
