"""What quatlab is measured against. The argument names the function to run."""

import ctypes
import sys
from types import SimpleNamespace

import numpy as np

from tests.benchmarks.timing import SIZE, report, seconds_since_launch, time_frames

PANEL_WIDTH = 340
SHADERS = {
    "vertex_shader": """#version 330
        uniform mat4 camera, model;
        in vec3 in_position, in_normal;
        out float light;
        void main() {
            light = 0.6 + 0.4 * (mat3(model) * in_normal).y;
            gl_Position = camera * model * vec4(in_position, 1);
        }""",
    "fragment_shader": (
        "#version 330\nin float light; out vec4 pixel; void main() { pixel = vec4(vec3(light), 1); }"
    ),
}


def minimal_program(direct=False):
    """The least program that shows one cube and one docked panel, with the libraries that quatlab uses.

    Gives its context `gl`, and its functions `draw_frame` and `draw_cubes`.
    The view is drawn off screen and copied into the window, unless `direct`.
    """
    from imgui_bundle import imgui  # noqa: I001 (first, so that one GLFW is loaded)
    import moderngl
    import moderngl_window
    from moderngl_window import geometry
    from pyrr import matrix44

    window = moderngl_window.get_local_window_cls("glfw")(size=SIZE, gl_version=(3, 3), vsync=False)
    moderngl_window.activate_context(window=window)
    gl = window.ctx
    imgui.create_context()
    imgui.get_io().set_ini_filename("")
    imgui.get_io().config_flags |= imgui.ConfigFlags_.docking_enable
    imgui.backends.glfw_init_for_opengl(ctypes.cast(window._window, ctypes.c_void_p).value, True)
    imgui.backends.opengl3_init("#version 330")
    program = gl.program(**SHADERS)
    cube = geometry.cube()
    projection = matrix44.create_perspective_projection(40, SIZE[0] / SIZE[1], 0.1, 100)
    view_matrix = matrix44.create_look_at((5, 3, 5.5), (0, 0, 0), (0, 1, 0))
    program["camera"].write((view_matrix @ projection).astype("f4").tobytes())
    vertex_array = cube.instance(program)
    if direct:
        target = window.fbo
    else:
        view_size = (SIZE[0] - PANEL_WIDTH, SIZE[1])
        target = gl.framebuffer(gl.renderbuffer(view_size), gl.depth_renderbuffer(view_size))

    def draw_cubes(half_angle, model_matrices):
        target.use()
        target.clear(0.1, 0.1, 0.1)
        gl.enable_only(moderngl.DEPTH_TEST | moderngl.CULL_FACE)
        for model_matrix in model_matrices:
            # Made afresh for each cube, as it must be when each has a rotation of its own.
            rotation = matrix44.create_from_quaternion([0, np.sin(half_angle), 0, np.cos(half_angle)])
            program["model"].write((rotation @ model_matrix).astype("f4").tobytes())
            vertex_array.render()

    def draw_frame(frame_index):
        draw_cubes(frame_index / 50, [np.diag([2, 2, 2, 1])])
        if not direct:
            window.use()
            window.clear()
            gl.copy_framebuffer(window.fbo, target)
        imgui.backends.opengl3_new_frame()
        imgui.backends.glfw_new_frame()
        imgui.new_frame()
        dock = imgui.dock_space_over_viewport(flags=imgui.DockNodeFlags_.passthru_central_node)
        if frame_index == 0:
            _, side, _ = imgui.internal.dock_builder_split_node_py(
                dock, imgui.Dir.right, PANEL_WIDTH / SIZE[0]
            )
            imgui.internal.dock_builder_dock_window("Rotation", side)
            imgui.internal.dock_builder_finish(dock)
        imgui.begin("Rotation")
        imgui.slider_angle("angle", frame_index / 25)
        imgui.end()
        imgui.render()
        imgui.backends.opengl3_render_draw_data(imgui.get_draw_data())
        window.swap_buffers()
        gl.finish()

    return SimpleNamespace(gl=gl, draw_frame=draw_frame, draw_cubes=draw_cubes)


def floor():
    """Time a frame of the minimal program."""
    report(**time_frames(minimal_program().draw_frame))


def direct():
    """Time a frame of the minimal program, with no copy into the window."""
    report(**time_frames(minimal_program(direct=True).draw_frame))


def launch():
    """Time the minimal program from its launch to its first frame."""
    minimal_program().draw_frame(0)
    report(first_s=seconds_since_launch())


def cubes():
    """Time 10,000 cubes, with a matrix and a draw call each."""
    program = minimal_program(direct=True)
    model_matrices = np.tile(np.diag([0.027, 0.027, 0.027, 1]), (10_000, 1, 1))
    model_matrices[:, 3, [0, 2]] = np.mgrid[-2.5:2.5:100j, -2.5:2.5:100j].reshape(2, -1).T

    def draw(frame_index):
        program.draw_cubes(frame_index / 50, model_matrices)
        program.gl.finish()

    report(**time_frames(draw, 5))


def polyscope(model="airplane"):
    """Time a frame of Polyscope, turning quatlab's airplane or the large mesh."""
    import polyscope as viewer

    from quatlab import Quaternion
    from quatlab.draw.models.airplane import airplane
    from tests.benchmarks.inputs import large_mesh

    viewer.set_use_prefs_file(False)
    viewer.set_window_size(*SIZE)
    viewer.set_enable_vsync(False)
    viewer.set_max_fps(-1)
    viewer.init()
    positions, triangles = airplane().vertices[:, :3], airplane().triangles
    if model == "large":
        positions, triangles = large_mesh()
    mesh = viewer.register_surface_mesh(model, positions, triangles, smooth_shade=True)

    def draw(frame_index):
        mesh.set_transform(Quaternion.from_axis_angle((1, 2, 0), frame_index / 25).as_matrix4())
        viewer.frame_tick()

    report(**time_frames(draw, 30 if model == "airplane" else 5))


function_name, *arguments = sys.argv[1:]
globals()[function_name](*arguments)
