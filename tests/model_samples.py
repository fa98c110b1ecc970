"""Small glTF and BVH files, whose right answers are known in closed form."""

import base64
import io
import json
import struct

import numpy as np
from PIL import Image
from scipy.spatial.transform import Rotation

COMPONENT_TYPES = {
    "int8": 5120,
    "uint8": 5121,
    "int16": 5122,
    "uint16": 5123,
    "uint32": 5125,
    "float32": 5126,
}
TYPES = {1: "SCALAR", 2: "VEC2", 3: "VEC3", 4: "VEC4", 16: "MAT4"}
SQUARE = [(-1, -1, 0), (1, -1, 0), (1, 1, 0), (-1, 1, 0)]
SQUARE_UVS = [(0, 1), (1, 1), (1, 0), (0, 0)]
FAN = 6
BVH = b"""HIERARCHY
ROOT hips
{
  OFFSET 0 9 0
  CHANNELS 6 Xposition Yposition Zposition Zrotation Xrotation Yrotation
  JOINT left knee
  {
    OFFSET 1 -4 0
    CHANNELS 3 Xrotation Yrotation Zrotation
    End Site
    {
      OFFSET 0 -4 0
    }
  }
}
MOTION
Frames: 3
Frame Time: 0.5
0 9 0 10 20 30 0 0 170
0 9 20 10 20 30 0 0 -170
0 9 40 10 20 35 40 50 60
"""


def about(axis, degrees):
    """A rotation as glTF stores it."""
    return Rotation.from_euler(axis, degrees, degrees=True).as_quat().tolist()


class Gltf:
    """A glTF that is built piece by piece. Its JSON is `values`."""

    def __init__(self, **values):
        self.values = {"asset": {"version": "2.0"}, **values}
        self.data = b""

    def add(self, list_name, **item):
        self.values.setdefault(list_name, []).append(item)
        return len(self.values[list_name]) - 1

    def view(self, data, **keys):
        index = self.add("bufferViews", buffer=0, byteOffset=len(self.data), byteLength=len(data), **keys)
        self.data += data + bytes(-len(data) % 4)
        return index

    def accessor(self, rows, dtype="float32", **keys):
        array = np.array(rows, dtype).reshape(len(rows), -1)
        if "sparse" not in keys and "bufferView" not in keys:
            keys["bufferView"] = self.view(array.tobytes())
        kind = TYPES[array.shape[1]]
        return self.add(
            "accessors", componentType=COMPONENT_TYPES[dtype], count=len(array), type=kind, **keys
        )

    def square(self, material=None, **attributes):
        """A mesh of one square, which faces +z."""
        attributes = {
            "POSITION": self.accessor(SQUARE),
            "TEXCOORD_0": self.accessor(SQUARE_UVS),
            **attributes,
        }
        primitive = {"attributes": attributes, "mode": FAN}
        if material:
            primitive["material"] = self.add("materials", **material)
        return self.add("meshes", primitives=[primitive])

    def texture(self, pixels, **sampler):
        file = io.BytesIO()
        Image.fromarray(np.array(pixels, np.uint8)).save(file, "PNG")
        image = self.add("images", bufferView=self.view(file.getvalue()), mimeType="image/png")
        return self.add("textures", source=image, sampler=self.add("samplers", magFilter=9728, **sampler))

    def clip(self, name, *channels):
        """Add a clip. Each channel is a node, a path, times, values and an interpolation."""
        samplers = [
            {"input": self.accessor(times), "output": self.accessor(values), "interpolation": interpolation}
            for _, _, times, values, interpolation in channels
        ]
        targets = [
            {"sampler": index, "target": {"node": node, "path": path}}
            for index, (node, path, *_) in enumerate(channels)
        ]
        self.add("animations", name=name, samplers=samplers, channels=targets)

    def text(self):
        uri = "data:application/octet-stream;base64," + base64.b64encode(self.data).decode()
        return json.dumps(
            {"buffers": [{"byteLength": len(self.data), "uri": uri}], **self.values}, indent=1
        ).encode()

    def glb(self):
        text = json.dumps({"buffers": [{"byteLength": len(self.data)}], **self.values}).encode()
        text += b" " * (-len(text) % 4)
        chunks = (
            struct.pack("<I4s", len(text), b"JSON") + text + struct.pack("<I4s", len(self.data), b"BIN\0")
        )
        return struct.pack("<4sII", b"glTF", 2, 12 + len(chunks) + len(self.data)) + chunks + self.data

    def save(self, path):
        path.write_bytes(self.glb() if path.suffix == ".glb" else self.text())
        return path


def arm():
    """A red strip from y = 0 to 4, on a shoulder at 0 and an elbow at 2. The elbow is listed first.

    "Bend" turns the elbow by 90° about z in a second. "Flip" does too, but its last key has the other sign.
    """
    gltf = Gltf(scenes=[{"nodes": [1, 2]}])
    heights = np.repeat([0, 1.8, 2, 2.2, 4], 2)
    elbow_weights = np.repeat([0, 0, 0.5, 1, 1], 2)
    attributes = {
        "POSITION": gltf.accessor([(0.3 * (-1) ** row, y, 0) for row, y in enumerate(heights)]),
        "JOINTS_0": gltf.accessor([(0, 1, 0, 0)] * 10, "uint8"),
        "WEIGHTS_0": gltf.accessor([(1 - weight, weight, 0, 0) for weight in elbow_weights]),
    }
    red = gltf.add("materials", pbrMetallicRoughness={"baseColorFactor": [1, 0, 0, 1]})
    mesh = gltf.add("meshes", primitives=[{"attributes": attributes, "mode": 5, "material": red}])
    gltf.add("nodes", name="elbow", translation=[0, 2, 0])
    gltf.add("nodes", name="shoulder", children=[0])
    gltf.add("nodes", name="skin", mesh=mesh, skin=0, translation=[50, 0, 0])  # Which a skin must ignore.
    binds = np.tile(np.eye(4), (2, 1, 1))
    binds[1, 3, 1] = -2
    gltf.add("skins", joints=[1, 0], inverseBindMatrices=gltf.accessor(binds))
    gltf.clip("Bend", (0, "rotation", [0, 1], [about("z", 0), about("z", 90)], "LINEAR"))
    gltf.clip("Flip", (0, "rotation", [0, 1], [about("z", 0), np.negative(about("z", 90))], "LINEAR"))
    return gltf


def textured_square():
    """A square whose texture's quarters are red, green, blue and white, in reading order."""
    gltf = Gltf()
    texture = gltf.texture([[(255, 0, 0), (0, 255, 0)], [(0, 0, 255), (255, 255, 255)]])
    gltf.add("nodes", mesh=gltf.square({"pbrMetallicRoughness": {"baseColorTexture": {"index": texture}}}))
    return gltf
