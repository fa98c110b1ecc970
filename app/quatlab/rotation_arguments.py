"""The public `mean` and `slerp`, and the many forms in which they and `show` take rotations."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from quatlab.rotation import Array, Quaternion, interpolation, rows

if TYPE_CHECKING:
    from quatlab.notation.systems import System

MAX_SHEAR_COSINE = 0.05  # Between two columns of what is taken for a rotation matrix.
MIN_DETERMINANT = 1e-6  # Of a matrix whose largest entry is 1, for it to be converted in a batch.


def slerp(a: object, b: object, t: float, shortest: bool = True) -> Quaternion:
    """The unit quaternion a fraction t of the way from a to b, at constant speed about one axis.

    With `shortest=False` the signs are taken as given, so b and -b lead opposite ways round.
    """
    return interpolation.slerp(_one_rotation(a), _one_rotation(b), t, shortest)


def nlerp(a: object, b: object, t: float) -> Quaternion:
    """Linear interpolation, normalised. It follows slerp's path, but is faster in the middle."""
    return interpolation.nlerp(_one_rotation(a), _one_rotation(b), t)


def mean(rotations: object, weights: ArrayLike | None = None) -> Quaternion:
    """The rotation whose matrix is nearest to all of theirs. Signs and lengths do not matter."""
    return interpolation.mean_of_rows(unit_rows(as_wxyz(rotations)), weights)


def unit_rows(wxyz: Array) -> Array:
    """Each row at length 1, even if its square would overflow."""
    return rows.normalized(wxyz / np.abs(wxyz).max(axis=1, keepdims=True))


def as_wxyz(value: Any, system: "System | None" = None) -> Array:
    """A Quaternion, a SciPy Rotation, a matrix, text or a log, or many of those, as rows of w, x, y, z."""
    if isinstance(value, str):
        value = _parse(value, system)
    if isinstance(value, Quaternion):
        value.normalized()  # Refuses zero.
        return np.array([value.wxyz])
    if hasattr(value, "as_quat"):
        return _from_xyzw(value.as_quat())
    if hasattr(value, "stores_inverse"):
        return _from_log(value, system)
    if not isinstance(value, Iterable):
        raise ValueError(
            f"Rotations are quaternions, SciPy rotations, matrices, text or logs, not {type(value).__name__}."
        )
    items = value if isinstance(value, np.ndarray) else list(value)
    is_numeric = isinstance(items, np.ndarray) and items.dtype.kind in "fiub"
    if len(items) and (is_numeric or not any(map(_is_object, items))):
        return _from_matrices(np.asarray(items, dtype=float))
    return np.concatenate([np.empty((0, 4)), *(as_wxyz(item, system) for item in items)])


def _is_object(item: object) -> bool:
    """Whether an item says what it is, unlike bare numbers."""
    return isinstance(item, str | Quaternion) or hasattr(item, "as_quat") or hasattr(item, "stores_inverse")


def _one_rotation(value: object) -> Quaternion:
    if isinstance(value, Quaternion):
        return value
    wxyz = as_wxyz(value)
    if len(wxyz) != 1:
        raise ValueError(f"Each end must be one rotation, not {len(wxyz)}.")
    return Quaternion(*wxyz[0])


def _from_xyzw(xyzw: ArrayLike) -> Array:
    wxyz: Array = np.reshape(xyzw, (-1, 4))[:, [3, 0, 1, 2]]
    return wxyz


def _from_log(log: Any, system: "System | None") -> Array:
    """The poses of what `read_log` gave, converted to the system's axes if there is one."""
    from quatlab.notation.systems import find_system

    wxyz = _from_xyzw(log.xyzw)
    if log.stores_inverse:
        wxyz = wxyz * rows.CONJUGATE
    return find_system(log.system).map_to(system).rotations(wxyz) if system else wxyz


def _parse(text: str, system: "System | None") -> Quaternion:
    """A rotation from text, converted to the system's axes if the text is in another engine's syntax."""
    from quatlab.notation.reading import read_in_own_system
    from quatlab.notation.systems import DEFAULT_SYSTEM

    result = read_in_own_system(text, system)
    source = result.system or DEFAULT_SYSTEM
    return source.map_to(system or DEFAULT_SYSTEM).rotation(result.quaternion)


def _from_matrices(numbers: Array) -> Array:
    if not _are_rotation_matrices(numbers):
        raise ValueError(
            f"Numbers of shape {numbers.shape} are no rotation matrices: for a quaternion, "
            "say its order with Quaternion.from_xyzw or from_wxyz."
        )
    matrices = numbers.reshape(-1, *numbers.shape[-2:])
    linear = matrices[:, :3, :3]
    with np.errstate(all="ignore"):
        determinants = np.linalg.det(linear / np.abs(linear).max(axis=(1, 2), keepdims=True))
    if len(matrices) > 1 and np.isfinite(matrices).all() and (determinants > MIN_DETERMINANT).all():
        return rows.from_matrices(linear)
    return np.array([Quaternion.from_matrix(matrix).wxyz for matrix in matrices])  # It says what is wrong.


def _are_rotation_matrices(numbers: Array) -> bool:
    """Whether these are matrices with perpendicular columns. Rows of quaternions have only the shape."""
    if numbers.shape[-2:] not in ((3, 3), (3, 4), (4, 4)):
        return False
    columns = numbers[..., :3, :3]
    dot_products = columns.swapaxes(-1, -2) @ columns
    lengths = np.sqrt(np.einsum("...ii->...i", dot_products))
    off_diagonal = np.abs(dot_products * (1 - np.eye(3)))
    return not (off_diagonal > MAX_SHEAR_COSINE * lengths[..., None] * lengths[..., None, :]).any()
