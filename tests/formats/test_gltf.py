"""Reading glTF by its specification."""

import json
import sys
from dataclasses import replace

import DracoPy
import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from quatlab import Quaternion
from quatlab.draw.placed_models import place_models
from quatlab.errors import InputError
from quatlab.formats.meshes import load_model
from quatlab.formats.progress import run_to_end
from quatlab.render.export import render_page
from quatlab.render.renderer import Renderer
from quatlab.workspaces.application import Application
from quatlab.workspaces.opening import open_now
from tests.commands import assert_one_sentence, quatlab
from tests.model_samples import SQUARE, SQUARE_UVS, Gltf, about, arm, textured_square

QUARTERS = [(-0.6, 0.4, 0), (0.6, 0.4, 0), (-0.6, -0.4, 0), (0.6, -0.4, 0)]
RED, GREEN, BLUE, WHITE, YELLOW, BLACK = "100", "010", "001", "111", "110", "000"


def opened(path):
    application = Application()
    application.state.settings.hidden = ["grid", "world axes", "body axes", "turn", "ghost"]
    application.state.view_size = 400, 400
    open_now(application, path)
    application.page.camera.finish_glide()
    return application


def colours_at(gl, application, points):
    """Which of red, green and blue are bright, at each of some points in the file's coordinates."""
    pixels = np.asarray(render_page(Renderer(gl), application.page, (400, 400)))
    scale = application.state.document.objects[0].scale[0]
    places = application.page.projection().project(scale * np.array(points)).astype(int)
    return ["".join(str(int(value > 100)) for value in pixels[y, x, :3]) for x, y in places]


def meshes_of(path):
    _, store, _ = run_to_end(load_model(path))
    return [mesh for meshes in store.node_model(path).meshes.values() for mesh in meshes]


def awkward_tree():
    """A mirrored and unevenly scaled parent, a turned child, a camera far away, and a matrix."""
    gltf = Gltf(cameras=[{"type": "perspective"}])
    mesh = gltf.square()
    matrix = np.eye(4)
    matrix[:3] = np.column_stack([Rotation.from_quat(about("y", 30)).as_matrix() * (2, 3, 4), (1, 2, 3)])
    gltf.add("nodes", name="Lamp ##1", mesh=mesh, rotation=about("z", 40), translation=[0.1, 0.2, 0.3])
    gltf.add("nodes", name="mirror", rotation=[0.5, 0.5, 0.5, 0.5], scale=[1, 2, -1], children=[0, 2])
    gltf.add("nodes", camera=0, translation=[4000, 0, 0], rotation=[0, 0, 0, -1])
    gltf.add("nodes", name="matrix", matrix=matrix.T.ravel().tolist(), children=[1])
    return gltf, matrix


def test_nodes_prints_every_transform_exactly(tmp_path):
    path = awkward_tree()[0].save(tmp_path / "m.glb")
    lamp, mirror, camera, matrix = json.loads(quatlab("nodes", path, "--json").stdout)
    assert lamp == {
        "index": 0, "name": "Lamp ##1", "parent": 1,
        "xyzw": about("z", 40), "position": [0.1, 0.2, 0.3], "scale": [1, 1, 1],
    }  # fmt: skip
    assert (mirror["xyzw"], mirror["scale"], mirror["parent"]) == ([0.5] * 4, [1, 2, -1], 3)
    assert (camera["name"], camera["xyzw"]) == ("", [0, 0, 0, -1])
    assert matrix["xyzw"] + matrix["scale"] == pytest.approx([*about("y", 30), 2, 3, 4])
    lines = quatlab("nodes", path).stdout.splitlines()
    assert [line.split()[0] for line in lines] == ["3", "1", "0", "2"]
    assert "mirrored" in lines[1]
    assert "40° about z" in lines[2]
    assert_one_sentence(quatlab("nodes", path, "--clip", "0"), 2, "m.glb", "no animation clips")


def test_a_mesh_is_placed_by_the_product_of_the_matrices_and_is_in_view(tmp_path):
    gltf, top = awkward_tree()
    application = opened(gltf.save(tmp_path / "m.gltf"))
    state = application.state
    points = Rotation.from_quat(about("z", 40)).apply(SQUARE) + np.array([0.1, 0.2, 0.3])
    points = Rotation.from_quat([0.5] * 4).apply(points * (1, 2, -1)) @ top[:3, :3].T + top[:3, 3]
    points *= state.document.objects[0].scale
    [instance] = place_models(state.shown, state.meshes)[0].instances
    assert np.c_[SQUARE, np.ones(4)] @ instance.matrix[:3].T == pytest.approx(points)
    on_screen = application.page.projection().project(points)
    assert 0 < on_screen.min() < on_screen.max() < 400
    assert np.ptp(on_screen, axis=0).max() > 100


def test_turning_a_node_under_a_mirror_turns_it_that_way_in_the_world(tmp_path):
    gltf = Gltf()
    gltf.add("nodes", name="wheel", mesh=gltf.square(), rotation=about("x", 25), translation=[1, 2, 3])
    gltf.add("nodes", scale=[-2, 2, 2], rotation=about("y", 70), children=[0])
    state = opened(gltf.save(tmp_path / "m.glb")).state
    state.select(state.document.objects[-1].id)
    before = state.shown.world_matrix(state.selected.id)
    turn = Rotation.from_rotvec([0.3, 0.2, 0.1])
    item = state.selected_in_world
    state.update_in_world(replace(item, orientation=Quaternion.from_xyzw(turn.as_quat()) * item.orientation))
    assert state.shown.world_matrix(item.id)[:3, :3] == pytest.approx(turn.as_matrix() @ before[:3, :3])
    assert (state.selected.position, state.selected.scale) == ((1, 2, 3), (1, 1, 1))


def test_sparse_strided_and_normalised_accessors(tmp_path):
    gltf = Gltf()
    records = np.zeros(4, [("padding", "<u4"), ("position", "<i2", 3), ("more", "<u2")])
    records["position"] = np.multiply(SQUARE, 32767)
    records["position"][0, 0] = -32768
    sparse = {
        "count": 1,
        "indices": {"bufferView": gltf.view(bytes([2])), "componentType": 5121},
        "values": {"bufferView": gltf.view(np.array([0, 32767, 32767], "<i2").tobytes())},
    }
    view = gltf.view(records.tobytes(), byteStride=12)
    positions = gltf.accessor(SQUARE, "int16", bufferView=view, byteOffset=4, normalized=True, sparse=sparse)
    gltf.add("nodes", mesh=gltf.square(POSITION=positions, NORMAL=gltf.accessor([(0, 0, 1)] * 4)))
    [mesh] = meshes_of(gltf.save(tmp_path / "m.glb"))
    assert mesh.vertices[:, :3].tolist() == [[-1, -1, 0], [1, -1, 0], [0, 1, 1], [-1, 1, 0]]


def test_the_base_colour_is_the_factor_times_the_texture_times_the_vertex_colour(tmp_path, gl):
    gltf = textured_square()
    assert colours_at(gl, opened(gltf.save(tmp_path / "m.glb")), QUARTERS) == [RED, GREEN, BLUE, WHITE]
    gltf.values["materials"][0]["pbrMetallicRoughness"]["baseColorFactor"] = [1, 1, 0, 1]
    assert colours_at(gl, opened(gltf.save(tmp_path / "m.glb")), QUARTERS) == [RED, GREEN, BLACK, YELLOW]
    cyan = gltf.accessor([(0, 255, 255, 255)] * 4, "uint8", normalized=True)
    gltf.values["meshes"][0]["primitives"][0]["attributes"]["COLOR_0"] = cyan
    assert colours_at(gl, opened(gltf.save(tmp_path / "m.glb")), QUARTERS) == [BLACK, GREEN, BLACK, GREEN]


@pytest.mark.parametrize(
    ("transform", "wrap", "expected"),
    [
        ({"offset": [0.5, 0]}, 10497, [GREEN, RED, WHITE, BLUE]),
        ({"offset": [-1, 0]}, 33071, [RED, RED, BLUE, BLUE]),
        ({"offset": [1, 0]}, 33648, [GREEN, RED, WHITE, BLUE]),
        ({"scale": [0.5, 1]}, 10497, [RED, RED, BLUE, BLUE]),
        ({"rotation": np.pi / 2}, 10497, [BLUE, RED, WHITE, GREEN]),  # The image turns clockwise.
        ({"texCoord": 1}, 10497, [BLUE, WHITE, RED, GREEN]),
    ],
)
def test_texture_transforms_and_wrapping(tmp_path, gl, transform, wrap, expected):
    gltf = textured_square()
    gltf.values["samplers"][0]["wrapS"] = wrap
    gltf.values["meshes"][0]["primitives"][0]["attributes"]["TEXCOORD_1"] = gltf.accessor(SQUARE_UVS[::-1])
    reference = gltf.values["materials"][0]["pbrMetallicRoughness"]["baseColorTexture"]
    reference["extensions"] = {"KHR_texture_transform": transform}
    assert colours_at(gl, opened(gltf.save(tmp_path / "m.glb")), QUARTERS) == expected


def test_a_mirrored_mesh_is_lit_as_the_plain_one_is(tmp_path, gl):
    pictures = []
    for scale in ([1, 1, 1], [-1, 1, 1], [1, 1, -1], [1, 1, 0.01]):
        gltf = Gltf()
        gltf.add("nodes", mesh=gltf.square(), scale=scale)
        pictures.append(
            np.array(render_page(Renderer(gl), opened(gltf.save(tmp_path / "m.glb")).page, (99, 99)), int)
        )
    assert np.ptp(pictures, axis=0).mean() < 0.1


def test_the_gpu_skins_by_the_joints(tmp_path, gl):
    application = opened(arm().save(tmp_path / "arm.glb"))
    places = [(0, 1, 0), (0, 3.2, 0), (-0.85, 2.85, 0), (-1.2, 2, 0)]
    assert colours_at(gl, application, places) == [RED, RED, BLACK, BLACK]
    application.page.choose_clip(application.state.selected, 0)
    application.page.seek(0.5)
    assert colours_at(gl, application, places) == [RED, BLACK, RED, BLACK]
    application.page.seek(1)
    assert colours_at(gl, application, places) == [RED, BLACK, BLACK, RED]


def test_draco_is_decoded_or_refused_by_name(tmp_path, monkeypatch):
    gltf = Gltf(extensionsRequired=["KHR_draco_mesh_compression"])
    data = DracoPy.encode(np.array(SQUARE, float), np.array([(0, 1, 2), (0, 2, 3)]))
    extension = {"bufferView": gltf.view(data), "attributes": {"POSITION": 0}}
    primitive = {
        "attributes": {"POSITION": gltf.add("accessors", componentType=5126, count=4, type="VEC3")},
        "indices": gltf.add("accessors", componentType=5123, count=6, type="SCALAR"),
        "extensions": {"KHR_draco_mesh_compression": extension},
    }
    gltf.add("nodes", mesh=gltf.add("meshes", primitives=[primitive]))
    [mesh] = meshes_of(gltf.save(tmp_path / "m.glb"))
    assert len(mesh.triangles) == 2
    assert mesh.bounds == pytest.approx(np.array([(-1, -1, 0), (1, 1, 0)]), abs=1e-3)
    monkeypatch.setitem(sys.modules, "DracoPy", None)
    with pytest.raises(InputError, match=r"Draco.*quatlab\[draco\]"):
        meshes_of(tmp_path / "m.glb")


def test_nodes_with_no_mesh_are_drawn_as_dots(tmp_path, gl):
    gltf = Gltf(nodes=[{"translation": [3, 0, 0], "children": [1]}, {"translation": [0, 2, 0]}])
    application = opened(gltf.save(tmp_path / "m.gltf"))
    assert colours_at(gl, application, [(3, 2, 0), (3.5, 2, 0)]) == [WHITE, BLACK]
    assert "no triangles" in application.state.messages[0]


def test_what_is_not_shown_is_named(tmp_path):
    gltf = textured_square()
    gltf.values |= {"extensionsUsed": ["KHR_materials_sheen"], "scenes": [{"nodes": [0]}]}
    gltf.values["images"] = [{"uri": "https://models.invalid/wood.png"}]
    gltf.values["materials"][0] |= {"alphaMode": "BLEND", "normalTexture": {"index": 0}}
    primitives = gltf.values["meshes"][0]["primitives"]
    primitives[0]["targets"] = [{"POSITION": 0}]
    primitives.append({"attributes": {"POSITION": 0}, "mode": 1})
    gltf.add("nodes", name="spare")
    gltf.clip("Smile", (0, "weights", [0, 1], [0, 1], "LINEAR"))
    notes = " ".join(opened(gltf.save(tmp_path / "m.gltf")).state.messages)
    for words in (
        "sheen",
        "on a network",
        "transparency",
        "normal maps",
        "lines",
        "default scene",
        "is not played",
    ):
        assert words in notes


@pytest.mark.parametrize(
    ("list_name", "change", "words"),
    [
        ("buffers", {"uri": "http://models.invalid/m.bin"}, "on a network"),
        ("buffers", {"uri": "\\\\server\\share\\m.bin"}, "on a network"),
        ("buffers", {"uri": "lost%20file.bin"}, "“lost file.bin” is not beside"),
        ("nodes", {"children": [1]}, "ring"),
        ("nodes", {"children": [9]}, "Node 0.*no node 9"),
        ("nodes", {"rotation": [0, 0, 0, 0]}, "Node 0, key “rotation”"),
        ("accessors", {"count": 4_000_000_000}, "over the limit"),
        ("accessors", {"count": 11}, "Accessor 0.*do not fit"),
        ("skins", {"joints": [1]}, "not among its 1"),
    ],
)
def test_a_fault_is_refused_with_its_place(tmp_path, list_name, change, words):
    gltf = arm()
    gltf.values.setdefault(list_name, [{}])[0] |= change
    with pytest.raises(InputError, match=f"^m.gltf: .*{words}"):
        meshes_of(gltf.save(tmp_path / "m.gltf"))


def test_a_scene_of_version_2_keeps_its_numbered_parts_beside_the_new_nodes(tmp_path):
    gltf = Gltf(scenes=[{"nodes": [0]}])
    gltf.add("nodes", name="panel", mesh=gltf.square(), scale=[2, 1, 1])
    gltf.values["meshes"][0]["primitives"][0] |= {
        "mode": 4,
        "indices": gltf.accessor([0, 1, 2, 0, 2, 3], "uint8"),
    }
    path = gltf.save(tmp_path / "m.glb")
    objects = [
        {"id": 1, "name": "m", "mesh": {"path": "m.glb", "part": ""}},
        {"id": 2, "name": "panel", "mesh": {"path": "m.glb", "part": "1"}, "parent": 1},
    ]
    (tmp_path / "old.json").write_text(json.dumps({"version": 2, "objects": objects}))
    application = opened(tmp_path / "old.json")
    open_now(application, path)
    application.files.save(tmp_path / "both.json")
    for state in (application.state, opened(tmp_path / "both.json").state):
        assert not any(state.meshes.is_missing(item.model) for item in state.document.objects)
        old_mesh = state.meshes.mesh(state.document.find(2).model, state.system.to_world)
        assert old_mesh.bounds[1] == pytest.approx(np.array([2, 1, 0]) * 1.6 / 5**0.5)
