"""Accessors as arrays: strided, normalised and sparse ones too."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from quatlab.formats.fields import Fields
from quatlab.formats.gltf_reading.container import GltfFile
from quatlab.rotation import Array

COMPONENT_TYPES = {5120: "i1", 5121: "u1", 5122: "<i2", 5123: "<u2", 5125: "<u4", 5126: "<f4"}
COMPONENT_COUNTS = {"scalar": 1, "vec2": 2, "vec3": 3, "vec4": 4, "mat4": 16}
MAX_NUMBERS = 100_000_000  # In all the accessors that are read.
MAX_MAGNITUDE = 1e30


class Accessors:
    """Reads a file's accessors, each once."""

    def __init__(self, file: GltfFile) -> None:
        self._file = file
        self._arrays: dict[int, Array] = {}
        self._number_count = 0

    def read(self, owner: Fields, key: str, *widths: int) -> Array:
        """The accessor that a key refers to, with a row for each element. Its width must be among these."""
        index = self._file.index(owner, key, "accessors")
        if index not in self._arrays:
            self._arrays[index] = self._decode(self._file.lists["accessors"][index])
        array = self._arrays[index]
        if array.shape[1] not in widths:
            owner.refuse(key, f"Accessor {index} has {array.shape[1]} components, where {widths[0]} belong.")
        return array

    def _decode(self, accessor: Fields) -> Array:
        count = accessor.whole_number("count")
        width = COMPONENT_COUNTS[accessor.choice("type", COMPONENT_COUNTS)]
        self._number_count += count * width
        if not count or self._number_count > MAX_NUMBERS:
            accessor.refuse(
                "count", f"It must be at least 1, and all of them within {MAX_NUMBERS:,} numbers."
            )
        dtype = _component_type(accessor)
        values = np.zeros((count, width), dtype)
        if accessor.has("bufferView"):
            values[:] = self._elements(accessor, dtype, count, width)
        if accessor.has("sparse"):
            sparse = accessor.table("sparse")
            changed_count = sparse.whole_number("count")
            index_type = _component_type(sparse.table("indices"))
            indices = self._elements(sparse.table("indices"), index_type, changed_count, 1)[:, 0]
            if index_type.kind != "u" or (indices >= count).any():
                sparse.refuse("indices", "They must be whole numbers, each below the accessor's count.")
            values[indices] = self._elements(sparse.table("values"), dtype, changed_count, width)
        return as_floats(values, accessor)

    def _elements(self, owner: Fields, dtype: np.dtype[Any], count: int, width: int) -> NDArray[Any]:
        """Rows of numbers in the buffer view that something refers to, without copying them."""
        data = self._file.view_bytes(owner)
        row_size = width * dtype.itemsize
        stride = self._file.item(owner, "bufferView", "bufferViews").whole_number("byteStride", 0) or row_size
        offset = owner.whole_number("byteOffset", 0)
        if stride < row_size or offset + stride * max(count - 1, 0) + row_size > len(data):
            owner.refuse("bufferView", "The elements do not fit in it.")
        return np.ndarray((count, width), dtype, data, offset, (stride, dtype.itemsize))


def as_floats(values: NDArray[Any], accessor: Fields) -> Array:
    """An accessor's numbers. If it is normalised, its integers' range becomes 0 to 1, or -1 to 1."""
    with np.errstate(invalid="ignore"):
        floats: Array = values.astype(float)
    if not (np.abs(floats) <= MAX_MAGNITUDE).all():
        accessor.refuse("bufferView", "It holds a number that is not finite, or is absurdly large.")
    if accessor.flag("normalized") and values.dtype.kind in "iu":
        return np.maximum(floats / np.iinfo(values.dtype).max, -1)
    return floats


def _component_type(owner: Fields) -> np.dtype[Any]:
    code = owner.whole_number("componentType")
    if code not in COMPONENT_TYPES:
        owner.refuse("componentType", f"{code} is not one of glTF's.")
    return np.dtype(COMPONENT_TYPES[code])
