import shutil

import numpy as np
import pytest
import trimesh
from PIL import Image
from scipy.spatial.transform import Rotation

from quatlab.cli.arguments import CommandParser
from quatlab.cli.scene_options import parse
from quatlab.cli.startup import start
from quatlab.errors import InputError
from quatlab.formats.mesh_conversion import DEFAULT_COLOUR
from quatlab.formats.meshes import load_model
from quatlab.formats.progress import run_to_end
from quatlab.notation.axes import AxisMap
from quatlab.render.export import render_page
from quatlab.render.renderer import Renderer
from quatlab.workspaces.application import Application
from quatlab.workspaces.opening import open_now
from tests.truth import angle_between


def plank():
    """Along +x from its origin, and red."""
    mesh = trimesh.creation.box(bounds=[(0, -10, -10), (80, 10, 10)])
    mesh.visual.vertex_colors = (255, 0, 0, 255)
    return mesh


@pytest.mark.parametrize("suffix", ["obj", "stl", "ply"])
def test_it_is_scaled_to_fit_and_keeps_its_origin_axes_and_colour(tmp_path, suffix):
    plank().export(tmp_path / f"m.{suffix}")
    [item], meshes, _ = run_to_end(load_model(tmp_path / f"m.{suffix}"))
    mesh = meshes.mesh(item.model, AxisMap())
    assert mesh.radius == pytest.approx(1.6)
    assert mesh.bounds / mesh.bounds[1, 1] == pytest.approx(np.array([(0, -1, -1), (8, 1, 1)]))
    colour = DEFAULT_COLOUR if suffix == "stl" else (1, 0, 0)  # STL holds no colours.
    assert mesh.vertices[:, 6:9] == pytest.approx(np.tile(colour, (len(mesh.vertices), 1)))


def test_a_texture_is_drawn_the_right_way_up(tmp_path, gl):
    picture = Image.new("RGB", (8, 8), "blue")
    picture.paste("red", (0, 0, 8, 4))
    corners = np.array([(-1, -1, 0), (1, -1, 0), (1, 1, 0), (-1, 1, 0)])
    paint = trimesh.visual.TextureVisuals(uv=(corners[:, :2] + 1) / 2, image=picture)
    # It faces away.
    trimesh.Trimesh(corners, [(0, 2, 1), (0, 3, 2)], visual=paint).export(tmp_path / "m.glb")
    application = Application()
    open_now(application, tmp_path / "m.glb")
    pixels = np.asarray(render_page(Renderer(gl), application.page, (720, 720))).astype(int)
    application.state.view_size = 720, 720
    upper, lower = (
        pixels[int(y), int(x)]
        for x, y in application.page.projection().project([(-0.6, 0.6, 0), (-0.6, -0.6, 0)])
    )
    assert upper[0] > 3 * upper[2]
    assert lower[2] > 3 * lower[0]


def test_gltf_nodes_keep_their_parents_and_rotations(tmp_path):
    scene = trimesh.Scene()
    turns = Rotation.random(2, rng=0)
    for name, parent, turn in zip(("upper", "lower"), (None, "upper"), turns, strict=True):
        matrix = np.eye(4)
        matrix[:3, :3] = 2 * turn.as_matrix()
        matrix[0, 3] = 80
        scene.add_geometry(plank(), node_name=name, parent_node_name=parent, transform=matrix)
    scene.export(tmp_path / "arm.glb")
    application = Application()
    open_now(application, tmp_path / "arm.glb")
    root, upper, lower = application.state.document.objects
    assert [(item.name, item.parent) for item in (upper, lower)] == [("upper", root.id), ("lower", upper.id)]
    assert angle_between(lower.orientation, turns[1]) < 1e-6
    assert (lower.position, lower.scale) == ((80, 0, 0), pytest.approx((2, 2, 2)))
    expected = root.scale[0] * (np.array([80, 0, 0]) + 2 * turns[0].apply([80, 0, 0]))
    assert application.state.document.in_world(lower).position == pytest.approx(expected)


def test_a_correction_and_a_moved_folder(app, tmp_path):
    (tmp_path / "a" / "parts").mkdir(parents=True)
    plank().export(tmp_path / "a" / "parts" / "m.stl")
    app.ui.open_file(tmp_path / "a" / "parts" / "m.stl")
    app.step(3)
    app.click("nose is +x", "top is +z")
    app.choose_file(tmp_path / "a" / "scene", "File", "Save")
    shutil.move(tmp_path / "a", tmp_path / "b")
    other = Application()
    open_now(other, tmp_path / "b" / "scene.json")
    assert not other.state.meshes.is_missing(other.state.selected.model)
    assert other.state.meshes.mesh(other.state.selected.model, AxisMap()).bounds[:, 2] == pytest.approx(
        (-1.6, 0), abs=0.03
    )


@pytest.mark.parametrize("suffix", ["obj", "stl", "ply", "glb", "gltf"])
@pytest.mark.parametrize("content", [b"", b"\x00\xffnonsense" * 30])
def test_a_damaged_model_gets_a_sentence(tmp_path, suffix, content):
    (tmp_path / f"m.{suffix}").write_bytes(content)
    with pytest.raises(InputError, match=f"m.{suffix}: It"):
        run_to_end(load_model(tmp_path / f"m.{suffix}"))


def test_a_model_opened_with_a_ros_log_has_its_x_along_ross(tmp_path):
    plank().export(tmp_path / "m.stl")
    (tmp_path / "imu.csv").write_text("t,roll,pitch,yaw\n0,0,0,0\n")
    application = Application()
    files = [str(tmp_path / "m.stl"), str(tmp_path / "imu.csv")]
    start(application, parse(CommandParser("", "", ""), files))
    application.state.jobs.finish()
    assert application.page_name == "log"
    assert application.state.meshes.mesh(application.state.selected.model, AxisMap()).bounds[
        :, 2
    ] == pytest.approx((-1.6, 0), abs=0.03)


def test_a_model_with_a_latin_1_comment(tmp_path):
    (tmp_path / "m.obj").write_bytes(
        "# Würfel für Jörg\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n".encode("latin-1")
    )
    [item], meshes, _ = run_to_end(load_model(tmp_path / "m.obj"))
    assert len(meshes.mesh(item.model, AxisMap()).triangles) == 1


def test_reopening_a_scene_draws_a_model_file_that_was_replaced(tmp_path, gl):
    renderer = Renderer(gl)
    plank().export(tmp_path / "m.stl")
    application = Application()
    open_now(application, tmp_path / "m.stl")
    application.files.save(tmp_path / "scene.json")
    open_now(application, tmp_path / "scene.json")
    with_plank = render_page(renderer, application.page, (160, 120))

    trimesh.creation.icosphere().export(tmp_path / "m.stl")
    fresh = Application()
    open_now(fresh, tmp_path / "scene.json")
    with_ball = render_page(renderer, fresh.page, (160, 120))
    assert with_ball != with_plank
    assert render_page(renderer, application.page, (160, 120)) == with_plank

    open_now(application, tmp_path / "scene.json")
    assert render_page(renderer, application.page, (160, 120)) == with_ball


@pytest.mark.parametrize(
    ("faces", "with_uvs"),
    [
        (["3 0 1 2", "3 1 4 2"], False),
        (["3 0 1 2", "3 1 4 2"], True),
        (["4 0 1 2 3", "4 1 4 5 2"], False),
        (["4 0 1 2 3", "4 1 4 5 2"], True),
        (["4 0 1 2 3", "3 1 4 2"], False),
    ],
)
def test_a_ply_keeps_the_colours_of_its_faces(tmp_path, faces, with_uvs):
    lines = ["ply", "format ascii 1.0", "element vertex 6", *(f"property float {axis}" for axis in "xyz")]
    lines += ["element face 2", "property list uchar int vertex_indices"]
    lines += ["property list uchar float texcoord"] * with_uvs
    lines += [*(f"property uchar {name}" for name in ("red", "green", "blue")), "end_header"]
    lines += ["-1 0 0", "0 0 0", "0 1 0", "-1 1 0", "1 0 0", "1 1 0"]
    for face, colour in zip(faces, ("255 0 0", "0 0 255"), strict=True):
        count = 2 * int(face[0])
        lines.append(" ".join([face, *[f"{count}" + " 0.5" * count] * with_uvs, colour]))
    (tmp_path / "m.ply").write_text("\n".join(lines) + "\n")
    [item], meshes, _ = run_to_end(load_model(tmp_path / "m.ply"))
    mesh = meshes.mesh(item.model, AxisMap())
    corners = mesh.vertices[mesh.triangles]
    assert len(corners) == sum(int(face[0]) - 2 for face in faces)
    assert corners[:, 0, 6:9].tolist() == [
        [1, 0, 0] if x < 0 else [0, 0, 1] for x in corners[..., 0].mean(axis=1)
    ]


@pytest.mark.parametrize(
    "name",
    [
        "maps\\Red wood.png",
        ".\\MAPS\\red wood.PNG",
        "C:\\Users\\me\\maps\\Red wood.png",
        "-s 1 1 1 maps\\\\Red wood.png",
    ],
)
def test_an_mtl_finds_its_texture_by_a_windows_path(tmp_path, name):
    (tmp_path / "maps").mkdir()
    Image.new("RGB", (8, 8), "red").save(tmp_path / "maps" / "Red wood.png")
    (tmp_path / "m.mtl").write_text(f"newmtl wood\nKd 1 1 1\nmap_Kd {name}\n")
    (tmp_path / "m.obj").write_text(
        "mtllib m.mtl\nusemtl wood\nv 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nf 1/1 2/1 3/1\n"
    )
    [item], meshes, notes = run_to_end(load_model(tmp_path / "m.obj"))
    assert (meshes.mesh(item.model, AxisMap()).texture.getpixel((0, 0)), notes) == ((255, 0, 0), ())
    shutil.rmtree(tmp_path / "maps")
    assert "Not found" in run_to_end(load_model(tmp_path / "m.obj")).notes[0]
