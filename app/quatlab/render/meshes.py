"""Meshes: each gets its model matrix as a `mat4` uniform."""

from typing import NamedTuple
from weakref import WeakKeyDictionary, ref

import moderngl
import numpy as np

from quatlab.cameras.projection import Projection
from quatlab.draw.drawlist import InstanceBatch, Material, MeshInstance
from quatlab.draw.mesh import Mesh
from quatlab.draw.palette import WHITE, mixed
from quatlab.render.gl import DynamicBatch, Shader
from quatlab.rotation import Array, Vector, vectors

ATTRIBUTES = (("in_position", 3), ("in_normal", 3), ("in_colour", 3), ("in_uv", 2))
LAMP = vectors.unit((-0.45, 0.7, 0.55))  # As the camera sees it: up, to the left and behind.
GHOST_OFFSET = 4e-6  # Pushes a ghost just behind a model that it coincides with.


class Uploaded(NamedTuple):
    vertices: moderngl.Buffer
    indices: moderngl.Buffer
    texture: moderngl.Texture | None
    arrays: dict[Material, moderngl.VertexArray]


class MeshPainter:
    def __init__(self, gl: moderngl.Context) -> None:
        self._gl = gl
        self._shaders = {finish: Shader(gl, "mesh", finish.name.lower()) for finish in Material}
        self._crowds = DynamicBatch(gl, "crowd", "4f 3f/i", "in_wxyz in_place", (moderngl.TRIANGLE_FAN, 8))
        self._seen: dict[str, object] = {}
        self._held: WeakKeyDictionary[Mesh, Uploaded] = WeakKeyDictionary()
        self._uploads: list[tuple[ref[Mesh], Uploaded]] = []
        self._blank = gl.texture((1, 1), 4, b"\xff" * 4)  # Some drivers warn of a sampler with none.

    def look_through(self, lens: Projection, sun: Vector | None) -> None:
        pose = lens.pose
        eye = (*vectors.scale(pose.forward, -1), 0.0) if lens.orthographic else (*pose.position, 1.0)
        light = sun or tuple(pose.orientation.rotate(LAMP))
        self._seen = {"view_projection": lens.view_projection, "eye": eye, "light": light}

    def draw(self, solid: MeshInstance, depth_only: bool = False) -> None:
        mesh, finish = solid.mesh, Material.FLAT if depth_only else solid.material
        shader, offset = self._shaders[finish], GHOST_OFFSET * (solid.material is Material.GHOST)
        shader.set(model=solid.matrix, tint=solid.tint, textured=mesh.texture is not None)
        shader.set(depth_offset=offset, **self._seen)
        (self._uploaded(mesh).texture or self._blank).use(0)
        if mesh.two_sided:
            self._gl.disable(moderngl.CULL_FACE)
        self._array(mesh, finish).render()
        if mesh.two_sided:
            self._gl.enable(moderngl.CULL_FACE)

    def draw_crowd(self, crowd: InstanceBatch) -> None:
        faces = [
            (colour, sign * side)
            for side in (1, -1)
            for colour, sign in zip(crowd.colours, crowd.signs, strict=True)
        ]
        paints = [(colour if sign > 0 else mixed(colour, WHITE, 0.72))[:3] for colour, sign in faces]
        self._crowds.shader.set(size=crowd.size, paints=paints, **self._seen)
        self._gl.enable_only(moderngl.DEPTH_TEST)
        self._crowds.draw(np.hstack([crowd.wxyz, crowd.positions]))

    def draw_outline(self, solid: MeshInstance, view_projection: Array) -> None:
        """Only the pixels that it covers matter."""
        self._shaders[Material.FLAT].set(model=solid.matrix, view_projection=view_projection)
        self._array(solid.mesh.coarse, Material.FLAT).render()

    def release_unused(self) -> None:
        """A belt is a new mesh in every frame, so the GL objects of one that has gone must go too."""
        for mesh, uploaded in self._uploads:
            if mesh() is None:
                for held in (
                    *uploaded.arrays.values(),
                    uploaded.vertices,
                    uploaded.indices,
                    uploaded.texture,
                ):
                    if held is not None:
                        held.release()
        self._uploads = [entry for entry in self._uploads if entry[0]() is not None]

    def _uploaded(self, mesh: Mesh) -> Uploaded:
        if mesh not in self._held:
            gl, texture = self._gl, None
            if mesh.texture:
                texture = gl.texture(mesh.texture.size, 4, mesh.texture.convert("RGBA").tobytes())
                texture.build_mipmaps()
            self._held[mesh] = Uploaded(
                gl.buffer(mesh.vertices.tobytes()), gl.buffer(mesh.triangles.tobytes()), texture, {}
            )
            self._uploads.append((ref(mesh), self._held[mesh]))
        return self._held[mesh]

    def _array(self, mesh: Mesh, finish: Material) -> moderngl.VertexArray:
        uploaded = self._uploaded(mesh)
        if finish not in uploaded.arrays:
            program = self._shaders[finish].program
            used = [name for name, _ in ATTRIBUTES if program.get(name, None) is not None]
            layout = " ".join(f"{size}f" if name in used else f"{size}x4" for name, size in ATTRIBUTES)
            uploaded.arrays[finish] = self._gl.vertex_array(
                program, [(uploaded.vertices, layout, *used)], uploaded.indices
            )
        return uploaded.arrays[finish]
