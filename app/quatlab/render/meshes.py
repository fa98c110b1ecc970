"""Draws meshes. Each gets its model matrix as a `mat4` uniform."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, TypeVar, cast
from weakref import ref

import moderngl
import numpy as np
from PIL.Image import Image

from quatlab.cameras.projection import Projection
from quatlab.draw.drawlist import InstanceBatch, Material, MeshInstance
from quatlab.draw.mesh import DETAIL_LEVELS, SHADOW_DETAIL, Mesh
from quatlab.draw.node_model import ColourMap, NodeMesh
from quatlab.draw.palette import WHITE, mixed
from quatlab.render.gl import DynamicBatch, InstanceShape, Shader
from quatlab.rotation import Array, Vector, formulas, vectors

VERTEX_ATTRIBUTES = (("in_position", 3), ("in_normal", 3), ("in_colour", 3), ("in_uv", 2))
INFLUENCE_ATTRIBUTES = ("4f 4f", "in_joints", "in_weights")
JOINTS_TEXTURE_UNIT = 1
CAMERA_LIGHT = vectors.unit((-0.45, 0.7, 0.55))  # In the camera's axes: up, to the left and behind.
GHOST_DEPTH_OFFSET = 4e-6  # Pushes a ghost just behind a model that it coincides with.
CUBE_FAN = InstanceShape(moderngl.TRIANGLE_FAN, 8)  # The three visible faces: see crowd.vert.
NEGATIVE_FACE_WHITENING = 0.72


class GpuMesh(NamedTuple):
    """The GL objects of one mesh."""

    vertices: moderngl.Buffer
    indices: moderngl.Buffer
    influences: moderngl.Buffer | None
    vertex_arrays: dict[Material, moderngl.VertexArray]  # Each is made when it is first needed.

    def release(self) -> None:
        for vertex_array in self.vertex_arrays.values():
            vertex_array.release()
        for gl_object in (self.vertices, self.indices, self.influences):
            if gl_object is not None:
                gl_object.release()


Source = TypeVar("Source", Mesh, Image, ColourMap)
Upload = TypeVar("Upload", GpuMesh, moderngl.Texture)


class MeshPainter:
    """Draws mesh instances and batches of cubes. A mesh is uploaded when it is first drawn."""

    def __init__(self, gl: moderngl.Context) -> None:
        self._gl = gl
        self._shaders = {material: Shader(gl, "mesh", material.name.lower()) for material in Material}
        self._node_shaders = {
            material: Shader(gl, "node", material.name.lower(), define="COLOUR_MAP") for material in Material
        }
        self._cubes = DynamicBatch(gl, "crowd", "4f 3f/i", ("in_wxyz", "in_place"), CUBE_FAN)
        self._camera_uniforms: dict[str, object] = {}
        # By the id of what each was made from. They outlive that, so that they can be released.
        self._uploads: dict[int, tuple[ref[Any], GpuMesh | moderngl.Texture]] = {}
        self._camera: tuple[Projection, Vector | None] | None = None
        self._joint_textures: dict[int, moderngl.Texture] = {}  # By their number of joints.
        self._white_texture = gl.texture((1, 1), 4, b"\xff" * 4)  # Some drivers warn of a sampler with none.
        self._texture = self._white_texture  # The one on unit 0.

    def set_camera(self, projection: Projection, light_direction: Vector | None) -> None:
        """Set the camera and light for the draws that follow. With no light given, it follows the camera."""
        if self._camera == (projection, light_direction):
            return
        self._camera = projection, light_direction
        pose = projection.pose
        eye = (*pose.position, 1.0)
        if projection.orthographic:
            eye = (*vectors.scale(pose.forward, -1), 0.0)  # With w = 0 it is a direction.
        light = light_direction or formulas.sandwich(pose.orientation.normalized().wxyz, CAMERA_LIGHT)
        self._camera_uniforms = {"view_projection": projection.view_projection, "eye": eye, "light": light}

    def draw(
        self, instances: Sequence[MeshInstance], depth_only: bool, triangles: range | None = None
    ) -> None:
        """Draw instances, or only some triangles of each. This leaves face culling on.

        `depth_only` picks a cheap shader, for a pass whose colours are discarded.
        """
        count, first = (3 * len(triangles), 3 * triangles.start) if triangles else (-1, 0)
        last_mesh = None
        last_material = None
        for mesh, matrix, tint, material, joints in instances:
            if mesh is not last_mesh or material is not last_material:
                last_mesh = mesh
                last_material = material
                shader, vertex_array = self._bind(mesh, material, depth_only)
                self._set_culling(not mesh.two_sided)
            shader.set(model=matrix, tint=tint)
            if isinstance(mesh, NodeMesh):
                self._set_joints(shader, joints)
            vertex_array.render(moderngl.TRIANGLES, count, first)
        self._set_culling(True)

    def _set_culling(self, is_on: bool) -> None:
        if is_on:
            self._gl.enable(moderngl.CULL_FACE)
        else:
            self._gl.disable(moderngl.CULL_FACE)

    def _bind(self, mesh: Mesh, material: Material, depth_only: bool) -> tuple[Shader, moderngl.VertexArray]:
        """Set what all instances of a mesh and material share."""
        depth_offset = GHOST_DEPTH_OFFSET if material is Material.GHOST else 0.0
        if depth_only:
            material = Material.FLAT
        shader = self._shader(mesh, material)
        shader.set(depth_offset=depth_offset, **self._camera_uniforms)
        if material is Material.LIT:
            colour_map = mesh.colour_map if isinstance(mesh, NodeMesh) else None
            self._texture = self._white_texture
            if colour_map:
                self._texture = self._uploaded(colour_map, self._upload_colour_map)
            elif mesh.texture:
                self._texture = self._uploaded(mesh.texture, self._upload_image)
            self._texture.use(0)
            alpha_cutoff = colour_map.alpha_cutoff if colour_map else 0.0
            shader.set(textured=self._texture is not self._white_texture, alpha_cutoff=alpha_cutoff)
        return shader, self._vertex_array(mesh, material)

    def draw_batch(self, batch: InstanceBatch) -> None:
        """Draw a batch of cubes. This leaves only the depth test enabled."""
        face_colours = []
        for side in (1, -1):
            for colour, positive_side in zip(batch.colours, batch.signs, strict=True):
                if side != positive_side:
                    colour = mixed(colour, WHITE, NEGATIVE_FACE_WHITENING)
                face_colours.append(colour[:3])
        self._cubes.shader.set(size=batch.size, paints=face_colours, **self._camera_uniforms)
        self._gl.enable_only(moderngl.DEPTH_TEST)
        self._cubes.draw(np.hstack([batch.wxyz, batch.positions]))

    def draw_silhouette(self, instance: MeshInstance, view_projection: Array) -> None:
        """Draw the instance's simplified mesh for a shadow, where only the pixels that it covers matter."""
        # Simplifying a skin that much would join limbs that lie close together at rest.
        mesh = instance.mesh.simplified(SHADOW_DETAIL if instance.joints is None else DETAIL_LEVELS[-1])
        shader = self._shader(mesh, Material.FLAT)
        shader.set(model=instance.matrix, view_projection=view_projection)
        if isinstance(mesh, NodeMesh):
            self._set_joints(shader, instance.joints)
        self._vertex_array(mesh, Material.FLAT).render()

    def _shader(self, mesh: Mesh, material: Material) -> Shader:
        return (self._node_shaders if isinstance(mesh, NodeMesh) else self._shaders)[material]

    def _set_joints(self, shader: Shader, joints: Array | None) -> None:
        shader.set(skinned=joints is not None, joint_matrices=JOINTS_TEXTURE_UNIT)
        texture = self._white_texture if joints is None else self._joint_texture(joints)
        texture.use(JOINTS_TEXTURE_UNIT)
        self._texture.use(0)  # This leaves unit 0 active, as other code expects.

    def _joint_texture(self, joints: Array) -> moderngl.Texture:
        """A texture with these matrices in it, since a uniform array could not hold so many."""
        count = len(joints)
        if count not in self._joint_textures:
            self._joint_textures[count] = self._gl.texture((4, count), 4, dtype="f4")
            self._joint_textures[count].filter = moderngl.NEAREST, moderngl.NEAREST
        self._joint_textures[count].write(joints.transpose(0, 2, 1).astype(np.float32).tobytes())
        return self._joint_textures[count]

    def _uploaded(self, source: Source, upload: Callable[[Source], Upload]) -> Upload:
        """The GL objects of a mesh or an image, which are made the first time."""
        entry = self._uploads.get(id(source))
        if entry and entry[0]() is not source:  # It has the id of an object that is gone.
            self.release_unused()
            entry = None
        if entry is None:
            entry = ref(source), upload(source)
            self._uploads[id(source)] = entry
        return cast("Upload", entry[1])

    def release_unused(self) -> None:
        """Free the GL objects of meshes that are gone. A lesson's belt is a new mesh in every frame."""
        for key in [key for key, (source, _) in self._uploads.items() if source() is None]:
            _, upload = self._uploads.pop(key)
            if upload is self._texture:
                self._texture = self._white_texture
            upload.release()

    def _upload_colour_map(self, colour_map: ColourMap) -> moderngl.Texture:
        texture = self._upload_image(colour_map.image)
        texture.repeat_x, texture.repeat_y = colour_map.repeats
        if colour_map.is_nearest:
            texture.filter = moderngl.LINEAR_MIPMAP_LINEAR, moderngl.NEAREST
        return texture

    def _upload_image(self, image: Image) -> moderngl.Texture:
        rgba = image if image.mode == "RGBA" else image.convert("RGBA")
        texture = self._gl.texture(image.size, 4, rgba.tobytes())
        texture.build_mipmaps()
        return texture

    def _upload_mesh(self, mesh: Mesh) -> GpuMesh:
        influences = None
        if isinstance(mesh, NodeMesh) and mesh.influences is not None:
            influences = self._gl.buffer(np.ascontiguousarray(mesh.influences))
        vertices = self._gl.buffer(np.ascontiguousarray(mesh.vertices))
        indices = self._gl.buffer(np.ascontiguousarray(mesh.triangles))
        return GpuMesh(vertices, indices, influences, vertex_arrays={})

    def _vertex_array(self, mesh: Mesh, material: Material) -> moderngl.VertexArray:
        """The vertex array that binds the mesh to the material's program."""
        gpu_mesh = self._uploaded(mesh, self._upload_mesh)
        if material not in gpu_mesh.vertex_arrays:
            program = self._shader(mesh, material).program
            # A driver drops the attributes that a program does not use, so those are skipped as padding.
            used = [name for name, _ in VERTEX_ATTRIBUTES if program.get(name, None) is not None]
            layout = " ".join(f"{size}f" if name in used else f"{size}x4" for name, size in VERTEX_ATTRIBUTES)
            buffers = [(gpu_mesh.vertices, layout, *used)]
            if gpu_mesh.influences is not None:
                buffers.append((gpu_mesh.influences, *INFLUENCE_ATTRIBUTES))
            gpu_mesh.vertex_arrays[material] = self._gl.vertex_array(program, buffers, gpu_mesh.indices)
        return gpu_mesh.vertex_arrays[material]
