"""Draws meshes. Each gets its model matrix as a `mat4` uniform."""

from dataclasses import replace
from typing import NamedTuple
from weakref import WeakKeyDictionary, ref

import moderngl
import numpy as np

from quatlab.cameras.projection import Projection
from quatlab.draw.drawlist import InstanceBatch, Material, MeshInstance
from quatlab.draw.mesh import Mesh
from quatlab.draw.node_model import ColourMap, NodeMesh
from quatlab.draw.palette import WHITE, mixed
from quatlab.render.gl import DynamicBatch, InstanceShape, Shader
from quatlab.rotation import Array, Vector, vectors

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
    texture: moderngl.Texture | None
    influences: moderngl.Buffer | None
    vertex_arrays: dict[Material, moderngl.VertexArray]  # Each is made when it is first needed.

    def release(self) -> None:
        for vertex_array in self.vertex_arrays.values():
            vertex_array.release()
        for gl_object in (self.vertices, self.indices, self.texture, self.influences):
            if gl_object is not None:
                gl_object.release()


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
        self._gpu_meshes: WeakKeyDictionary[Mesh, GpuMesh] = WeakKeyDictionary()
        # The same GL objects, in a list that outlives their meshes so that they can be released.
        self._uploads: list[tuple[ref[Mesh] | ref[ColourMap], GpuMesh | moderngl.Texture]] = []
        self._colour_maps: WeakKeyDictionary[ColourMap, moderngl.Texture] = WeakKeyDictionary()
        self._joint_textures: dict[int, moderngl.Texture] = {}  # By their number of joints.
        self._white_texture = gl.texture((1, 1), 4, b"\xff" * 4)  # Some drivers warn of a sampler with none.

    def set_camera(self, projection: Projection, light_direction: Vector | None) -> None:
        """Set the camera and light for the draws that follow. With no light given, it follows the camera."""
        pose = projection.pose
        eye = (*pose.position, 1.0)
        if projection.orthographic:
            eye = (*vectors.scale(pose.forward, -1), 0.0)  # With w = 0 it is a direction.
        light = light_direction or tuple(pose.orientation.rotate(CAMERA_LIGHT))
        self._camera_uniforms = {"view_projection": projection.view_projection, "eye": eye, "light": light}

    def draw(self, instance: MeshInstance, depth_only: bool = False) -> None:
        """Draw one instance. `depth_only` picks a cheap shader, for a pass whose colours are discarded."""
        mesh = instance.mesh
        material = Material.FLAT if depth_only else instance.material
        depth_offset = GHOST_DEPTH_OFFSET if instance.material is Material.GHOST else 0.0
        shader = self._prepare_shader(instance, material)
        colour_map = mesh.colour_map if isinstance(mesh, NodeMesh) else None
        texture = self._colour_map_texture(colour_map) if colour_map else self._gpu_mesh(mesh).texture
        shader.set(tint=instance.tint, textured=texture is not None, depth_offset=depth_offset)
        shader.set(alpha_cutoff=colour_map.alpha_cutoff if colour_map else 0.0, **self._camera_uniforms)
        (texture or self._white_texture).use(0)
        if mesh.two_sided:
            self._gl.disable(moderngl.CULL_FACE)
        self._vertex_array(mesh, material).render()
        if mesh.two_sided:
            self._gl.enable(moderngl.CULL_FACE)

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
        """Draw the instance's coarse mesh for a shadow, where only the pixels that it covers matter."""
        if instance.joints is None:  # A coarse mesh has no weights.
            instance = replace(instance, mesh=instance.mesh.coarse)
        self._prepare_shader(instance, Material.FLAT).set(view_projection=view_projection)
        self._vertex_array(instance.mesh, Material.FLAT).render()

    def _shader(self, mesh: Mesh, material: Material) -> Shader:
        return (self._node_shaders if isinstance(mesh, NodeMesh) else self._shaders)[material]

    def _prepare_shader(self, instance: MeshInstance, material: Material) -> Shader:
        """The instance's shader, given its model matrix or its joints' matrices."""
        shader = self._shader(instance.mesh, material)
        shader.set(model=instance.matrix)
        if isinstance(instance.mesh, NodeMesh):
            shader.set(skinned=instance.joints is not None, joint_matrices=JOINTS_TEXTURE_UNIT)
            texture = self._white_texture if instance.joints is None else self._joint_texture(instance.joints)
            texture.use(JOINTS_TEXTURE_UNIT)
            self._white_texture.use(0)  # This leaves unit 0 active, as other code expects.
        return shader

    def _joint_texture(self, joints: Array) -> moderngl.Texture:
        """A texture with these matrices in it, since a uniform array could not hold so many."""
        count = len(joints)
        if count not in self._joint_textures:
            self._joint_textures[count] = self._gl.texture((4, count), 4, dtype="f4")
            self._joint_textures[count].filter = moderngl.NEAREST, moderngl.NEAREST
        self._joint_textures[count].write(joints.transpose(0, 2, 1).astype(np.float32).tobytes())
        return self._joint_textures[count]

    def _colour_map_texture(self, colour_map: ColourMap) -> moderngl.Texture:
        if colour_map not in self._colour_maps:
            texture = self._gl.texture(colour_map.image.size, 4, colour_map.image.tobytes())
            texture.build_mipmaps()
            texture.repeat_x, texture.repeat_y = colour_map.repeats
            if colour_map.is_nearest:
                texture.filter = moderngl.LINEAR_MIPMAP_LINEAR, moderngl.NEAREST
            self._colour_maps[colour_map] = texture
            self._uploads.append((ref(colour_map), texture))
        return self._colour_maps[colour_map]

    def release_unused(self) -> None:
        """Free the GL objects of meshes that are gone. A lesson's belt is a new mesh in every frame."""
        in_use = []
        for mesh_ref, gpu_mesh in self._uploads:
            if mesh_ref() is None:
                gpu_mesh.release()
            else:
                in_use.append((mesh_ref, gpu_mesh))
        self._uploads = in_use

    def _gpu_mesh(self, mesh: Mesh) -> GpuMesh:
        """The mesh's GL objects, which are uploaded the first time."""
        if mesh not in self._gpu_meshes:
            texture = None
            if mesh.texture:
                texture = self._gl.texture(mesh.texture.size, 4, mesh.texture.convert("RGBA").tobytes())
                texture.build_mipmaps()
            vertices = self._gl.buffer(mesh.vertices.tobytes())
            indices = self._gl.buffer(mesh.triangles.tobytes())
            influences = None
            if isinstance(mesh, NodeMesh) and mesh.influences is not None:
                influences = self._gl.buffer(mesh.influences.tobytes())
            gpu_mesh = GpuMesh(vertices, indices, texture, influences, vertex_arrays={})
            self._gpu_meshes[mesh] = gpu_mesh
            self._uploads.append((ref(mesh), gpu_mesh))
        return self._gpu_meshes[mesh]

    def _vertex_array(self, mesh: Mesh, material: Material) -> moderngl.VertexArray:
        """The vertex array that binds the mesh to the material's program."""
        gpu_mesh = self._gpu_mesh(mesh)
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
