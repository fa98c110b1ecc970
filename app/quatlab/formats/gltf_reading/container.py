"""A .gltf or .glb file: its JSON, and the bytes that it refers to. Nothing is read from a network."""

import base64
import binascii
import re
import struct
from pathlib import Path
from urllib.parse import unquote

from quatlab.errors import InputError
from quatlab.formats.fields import Fields
from quatlab.formats.json_text import parse_json
from quatlab.formats.side_files import MAX_MODEL_BYTES, find_side_file
from quatlab.formats.text import CP1252_FALLBACK, encoding_of, open_for_reading
from quatlab.notation.limits import quoted

MAX_ITEMS = 1_000_000  # In any one of its lists.
GLB_HEADER = struct.Struct("<4sII")  # Its magic number, version and length.
CHUNK_HEADER = struct.Struct("<I4s")
# Each of the file's lists, and the name of one item.
LISTS = {
    "accessors": "accessor",
    "animations": "animation",
    "buffers": "buffer",
    "bufferViews": "buffer view",
    "images": "image",
    "materials": "material",
    "meshes": "mesh",
    "nodes": "node",
    "samplers": "sampler",
    "scenes": "scene",
    "skins": "skin",
    "textures": "texture",
}


class GltfFile:
    """The parsed JSON, with each buffer read when it is first needed."""

    def __init__(self, data: bytes, folder: Path) -> None:
        self._folder = folder
        self._bytes_read = len(data)
        self._buffers: dict[int, memoryview] = {}
        text, self._binary = _split_glb(memoryview(data)) if data.startswith(b"glTF") else (data, None)
        json_text = text.decode(encoding_of(text), CP1252_FALLBACK).rstrip("\0")
        values = parse_json(json_text) if json_text.lstrip().startswith("{") else None
        if not isinstance(values, dict) or "asset" not in values:
            raise InputError("It is not glTF: it begins with neither “glTF” nor JSON that has an “asset”.")
        self.top = Fields(values)
        version = self.top.table("asset").expression("version", "2.0")
        if not version.startswith("2"):
            raise InputError(
                f"It is glTF {quoted(version)}, and only 2.0 is read: gltf-pipeline upgrades it."
            )
        self.lists = {key: self.top.indexed_tables(key, name, MAX_ITEMS) for key, name in LISTS.items()}

    def index(self, fields: Fields, key: str, list_name: str) -> int:
        """The value of a key that refers to an item in one of the file's lists."""
        count = len(self.lists[list_name])
        index = fields.whole_number(key)
        if index >= count:
            fields.refuse(key, f"There is no {LISTS[list_name]} {index}.")
        return index

    def indices(self, fields: Fields, key: str, list_name: str) -> list[int]:
        """The same, for a list of them."""
        return [self.index(item, "value", list_name) for item in fields.list_items(key, MAX_ITEMS, [])]

    def item(self, fields: Fields, key: str, list_name: str) -> Fields:
        return self.lists[list_name][self.index(fields, key, list_name)]

    def view_bytes(self, owner: Fields) -> memoryview:
        """The bytes of the buffer view that something refers to."""
        view = self.item(owner, "bufferView", "bufferViews")
        index = self.index(view, "buffer", "buffers")
        if index not in self._buffers:
            self._buffers[index] = self._read_buffer(index)
        start = view.whole_number("byteOffset", 0)
        end = start + view.whole_number("byteLength")
        if end > len(self._buffers[index]):
            view.refuse("byteLength", "It runs past the end of its buffer, as if the file were truncated.")
        return self._buffers[index][start:end]

    def _read_buffer(self, index: int) -> memoryview:
        buffer = self.lists["buffers"][index]
        if buffer.has("uri") or index or self._binary is None:
            return memoryview(self.read_uri(buffer))
        return self._binary

    def read_uri(self, owner: Fields) -> bytes:
        """The bytes that a buffer's or an image's URI holds, or that are in the file which it names."""
        uri = owner.long_text("uri")
        if uri.startswith("data:"):
            try:
                return base64.b64decode(uri.partition(",")[2].encode(errors="replace") + b"==")
            except binascii.Error:
                owner.refuse("uri", "Its base64 is damaged.")
        if re.match(r"\w{2,}://|[/\\]{2}", uri):
            owner.refuse("uri", f"{quoted(uri)} is on a network, and a model loads nothing from one.")
        path = find_side_file(self._folder, unquote(uri)) or find_side_file(self._folder, uri)
        if path is None:
            owner.refuse("uri", f"The file {quoted(unquote(uri))} is not beside the model.")
        with open_for_reading(path) as file:
            self._bytes_read += path.stat().st_size
            if self._bytes_read > MAX_MODEL_BYTES:
                raise InputError(f"With it, the model is over the limit of {MAX_MODEL_BYTES // 2**20} MB.")
            return file.read()


def _split_glb(data: memoryview) -> tuple[bytes, memoryview | None]:
    """A GLB's JSON, and its binary chunk if it has one."""
    if len(data) < GLB_HEADER.size + CHUNK_HEADER.size:
        raise InputError("It is truncated.")
    _, version, _ = GLB_HEADER.unpack_from(data)
    if version != 2:
        raise InputError(f"It is a GLB of version {version}, and only 2 is read: gltf-pipeline upgrades it.")
    chunks: dict[bytes, memoryview] = {}
    position = GLB_HEADER.size
    while position + CHUNK_HEADER.size <= len(data) and len(chunks) < 2:
        size, kind = CHUNK_HEADER.unpack_from(data, position)
        position += CHUNK_HEADER.size + size
        if kind == b"JSON" and position > len(data):
            raise InputError("It is truncated.")
        if kind in chunks:
            break
        chunks[kind] = data[position - size : position]
    if b"JSON" not in chunks:
        raise InputError("It has no JSON chunk.")
    return bytes(chunks[b"JSON"]), chunks.get(b"BIN\0")
