"""The Compose workspace, driven through its real widgets."""

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from quatlab import Quaternion
from quatlab.formats.scenes import load_scene, save_scene
from quatlab.notation.systems import DEFAULT_SYSTEM
from quatlab.scene.document import MAX_ANCESTORS, Document
from quatlab.scene.keyframes import INTERPOLATION_METHODS, angular_speeds
from quatlab.scene.objects import SceneObject
from quatlab.scene.saved import SavedScene
from tests.truth import angle_between, to_scipy


def product(app):
    """The product of the steps, as the panel shows it."""
    return Rotation.from_quat(app.row("product", "xyzw"))


def turns(order, *angles):
    """Turns in degrees, one after another: about world axes in lower case, and local ones in upper."""
    return Rotation.from_euler(order, angles if len(angles) > 1 else angles[0], degrees=True)


def drawn_rotation(view):
    """The rotation of the first solid model in a view of the draw list."""
    models = [instance for instance in view.instances if instance.material.name == "LIT"]
    return Rotation.from_matrix(models[0].matrix[:3, :3])


def test_steps_can_be_edited_switched_inverted_and_dragged(app):
    app.click("tab Compose")
    assert angle_between(product(app), turns("xy", 45, 90)) < 1e-12
    assert {"In order    q = q2 · q1", "Reversed    q = q1 · q2"} <= set(app.labels)
    app.click("step 1 is local")
    assert angle_between(product(app), turns("XY", 45, 90)) < 1e-12
    app.click("step 1 is world", "add step", "step 0 invert")
    app.enter("step 2 angle", "10")
    assert angle_between(product(app), turns("xyz", -45, 90, 10)) < 1e-12
    app.drag("grip 2", np.subtract(app.place("grip 0"), app.place("grip 2")))
    assert angle_between(product(app), turns("zxy", 10, -45, 90)) < 1e-12
    app.click("step 1 on", "step 0 remove")
    assert angle_between(product(app), turns("y", 90)) < 1e-12
    app.click("Give it to the object")
    assert angle_between(app.q, turns("y", 90)) < 1e-12


def test_pasted_euler_angles_become_three_steps(app):
    app.click("tab Compose", "step 0 remove", "step 0 remove")
    assert "No steps yet: add one" in app.labels
    app.paste("local zyx 40 30 20")
    assert len(app.state.document.steps) == 3
    assert angle_between(product(app), turns("ZYX", 40, 30, 20)) < 1e-12


def test_the_animation_plays_and_scrubs(app):
    def shown():
        return drawn_rotation(app.application.draw_list().views[0])

    app.click("tab Compose", "scrub")
    assert angle_between(shown(), turns("x", 45)) < 1e-12
    app.hold("Space", True)
    app.step(5, 0.1)
    assert angle_between(shown(), turns("xy", 45, 45)) < 1e-12
    app.step(8, 0.1)
    assert not app.interface.busy


def test_keyframes_are_edited_added_and_compared(app):
    app.click("tab Compose", "tab Keyframes", "slerp, long way", "add key")
    assert len(app.application.draw_list().views) == 6  # Five methods and the overlay.
    app.enter("key 1 x", "100")
    assert app.row("key 1") == pytest.approx([100, 50, 60])
    for view in app.application.draw_list().views[:5]:
        assert angle_between(drawn_rotation(view), turns("YXZ", 50, 100, 60)) < 1e-12
    app.click("key 0 remove", "key 0 remove", "key 0 remove")
    assert len(app.state.document.keyframes) == 2


def test_a_child_stays_put_when_given_a_parent_and_then_follows(app):
    app.click("tab Compose", "tab Relations", "Add a cube", "parent", "parent 1")
    plane, cube = app.state.document.objects
    assert cube.parent == plane.id
    assert app.row("world") == pytest.approx([0, 0, 0], abs=1e-9)
    local = Rotation.from_quat(app.row("local q", "xyzw"))
    assert angle_between(local, to_scipy(plane.orientation).inv()) < 1e-12
    assert app.state.selected_in_world.position == pytest.approx((4, 0, 0))
    assert "Cube is 80° from Airplane" in app.labels

    app.click("objects", "objects 0")
    assert app.state.document.possible_parents(plane) == []
    app.paste("wxyz 1 0 0 0")
    moved = app.state.document.in_world(cube)
    assert moved.position == pytest.approx(to_scipy(plane.orientation).inv().apply((4, 0, 0)))
    app.click("remove")
    assert app.state.selected.matrix() == pytest.approx(moved.matrix())


def test_vector_to_vector_and_look_at(app):
    app.click("tab Compose", "tab Relations", "Vector to vector", "Set the object to it")
    assert app.q.rotate((0, 0, 1)) == pytest.approx([0.5**0.5, 0.5**0.5, 0])
    app.click("Look at", "Face the target")
    assert app.q.rotate((0, 0, -1)) == pytest.approx(np.array([2, 1, 1.5]) / 7.25**0.5)
    right = app.q.rotate((1, 0, 0))
    app.enter("target x", "0")
    app.enter("target z", "0")
    assert "the last one is kept" in app.text
    app.click("Face the target")
    assert app.q.rotate((1, 0, 0)) == pytest.approx(right)


def test_the_long_way_covers_the_rest_of_the_circle():
    keys = (Quaternion.identity(), -Quaternion.from_axis_angle((1, 1, 0), 1))
    short_way = INTERPOLATION_METHODS[0]
    long_way = INTERPOLATION_METHODS[-1]
    assert angular_speeds(short_way, keys, DEFAULT_SYSTEM) == pytest.approx([1] * 48)
    assert angular_speeds(long_way, keys, DEFAULT_SYSTEM) == pytest.approx([2 * np.pi - 1] * 48)


def chain_of_cubes(first_id, count):
    """Cubes with consecutive ids, each the parent of the next."""
    cubes = [SceneObject(first_id, "Root", "cube")]
    for object_id in range(first_id + 1, first_id + count):
        cubes.append(SceneObject(object_id, f"Cube {object_id}", "cube", parent=object_id - 1))
    return cubes


def test_the_deepest_parent_on_offer_gives_a_scene_that_loads(tmp_path):
    top = chain_of_cubes(1, 40)
    middle = chain_of_cubes(41, 40)
    bottom = chain_of_cubes(81, 40)
    document = Document((*top, *middle, *bottom))
    for root in (bottom[0], middle[0]):
        earlier = [parent.id for parent in document.possible_parents(root) if parent.id < root.id]
        document = document.reparented(root, max(earlier))
    save_scene(SavedScene(document), tmp_path / "scene.json")
    assert load_scene(tmp_path / "scene.json").document == document
    assert len(list(document.ancestors(bottom[-1]))) == MAX_ANCESTORS


def test_the_relations_panel_shows_the_most_deeply_nested_object(app):
    app.click("tab Compose", "tab Relations")
    cubes = chain_of_cubes(1, MAX_ANCESTORS + 1)
    app.state.document = Document(tuple(cubes))
    app.state.select(cubes[-1].id)
    app.step()
    assert "local q w" in app.numbers
    assert app.state.selected.parent == cubes[-2].id
