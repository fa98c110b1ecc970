"""Real pixels from real OpenGL, against where the maths says that things must be."""

from math import radians, tan

import numpy as np
import pytest

from quatlab import Quaternion
from quatlab.cameras.pose import Pose
from quatlab.cameras.projection import Projection
from quatlab.draw.drawlist import DrawList, Material, MeshInstance, View
from quatlab.draw.models import NO_MESHES
from quatlab.formats.settings import Settings
from quatlab.notation.axes import AxisMap
from quatlab.pages.view_settings import SCENE_PARTS
from quatlab.render.export import render_page
from quatlab.render.probe import ShaderProbe
from quatlab.render.renderer import Renderer
from quatlab.scene.document import Document
from quatlab.scene.objects import SceneObject
from quatlab.state.app_state import AppState
from quatlab.workspaces.application import Application

SIZE = 360
CAMERA_DISTANCE = 8
HALF_FIELD_OF_VIEW = radians(20)
CUBE_HALF_EDGE = 0.75


def render_from_front(gl, item, orthographic=True):
    """The pixels of one object alone, seen from +z."""
    application = Application(AppState(Document((item,)), Settings(hidden=list(SCENE_PARTS))))
    application.page.camera.pose = Pose((0, 0, CAMERA_DISTANCE), Quaternion.identity(), CAMERA_DISTANCE)
    application.page.camera.orthographic = orthographic
    return np.asarray(render_page(Renderer(gl), application.page, (SIZE, SIZE))).astype(int)


def pixel_at(picture, x, y, z=0.0):
    """The pixel that shows a point of the scene. For an orthographic picture, leave z at 0."""
    per_metre = SIZE / 2 / (tan(HALF_FIELD_OF_VIEW) * (CAMERA_DISTANCE - z))
    return picture[round(SIZE / 2 - y * per_metre), round(SIZE / 2 + x * per_metre)]


@pytest.mark.parametrize(
    ("axis", "angle", "channel"), [((0, 1, 0), -90, 0), ((1, 0, 0), 90, 1), ((0, 0, 1), 0, 2)]
)
def test_the_face_turned_to_the_camera_is_the_right_one(gl, axis, angle, channel):
    """A transposed uniform turns the other way, and shows the pale face opposite."""
    cube = SceneObject(1, "", "cube", Quaternion.from_axis_angle(axis, angle, degrees=True))
    colour = pixel_at(render_from_front(gl, cube), 0.58, 0.58)
    assert colour[channel] > 1.5 * np.delete(colour, channel).max()


@pytest.mark.parametrize("orthographic", [True, False])
def test_a_turn_about_a_centre_moves_the_model(gl, orthographic):
    quarter = Quaternion.from_axis_angle((0, 0, 1), 90, degrees=True)
    picture = render_from_front(gl, SceneObject(1, "", "cube", quarter, centre=(1.5, 0, 0)), orthographic)
    sky = picture[SIZE // 2, 2]
    depth = 0 if orthographic else CUBE_HALF_EDGE
    assert (pixel_at(picture, 2.2, -1.5, depth) != sky).any()
    assert (pixel_at(picture, 2.4, -1.5, depth) == sky).all()
    assert (pixel_at(picture, 1.5, 1.5) == sky).all()


def test_edges_are_smooth(gl):
    cube = SceneObject(1, "", "cube", Quaternion.from_axis_angle((0, 0, 1), 3, degrees=True))
    green = render_from_front(gl, cube)[SIZE // 2 - 30 : SIZE // 2 + 30, : SIZE // 2, 1]
    # In each row across the cube's left edge, the first pixel that is not sky should often be a blend.
    rows = np.arange(len(green))
    edge_columns = (green != green[0, 0]).argmax(axis=1)
    edge = green[rows, edge_columns]
    inside = green[rows, edge_columns + 3]
    assert (edge < 0.55 * inside).sum() > 10


def test_the_first_picture_has_its_sentence_and_arrow_in_yellow(gl):
    picture = np.asarray(render_page(Renderer(gl), Application().page, (1280, 720))).astype(int)
    yellow = np.abs(picture - (255, 216, 74)).max(axis=2) < 12
    assert yellow[:60, :500].sum() > 500
    assert yellow[100:].sum() > 500


def test_the_shader_agrees_with_the_cpu_to_float32(gl):
    assert 0 < ShaderProbe(gl).largest_error(200) < 1e-6


def test_a_ghost_shows_only_its_nearest_surface(gl):
    """Seen face on, a ghost is equally faint whether or not another stands behind it."""
    projection = Projection.from_pose(Pose((0.0, 0.0, 9.0), Quaternion.identity(), 9.0), (64, 64))
    mesh = NO_MESHES.mesh("cube", AxisMap())

    def centre_alpha(*model_matrices):
        ghosts = [MeshInstance(mesh, matrix, (1, 1, 1, 0.4), Material.GHOST) for matrix in model_matrices]
        draw_list = DrawList((64, 64), (0, 0, 0, 0), [View(projection, instances=ghosts)])
        picture = Renderer(gl).draw(draw_list, (0, 0, 64, 64))
        return picture.read((32, 32, 1, 1), components=4)[3]

    near = np.eye(4)
    far = np.eye(4)
    far[2, 3] = -3
    alone = centre_alpha(near)
    assert 20 < alone < 128
    assert centre_alpha(far, near) == alone
