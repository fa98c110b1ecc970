"""Large scenes on software OpenGL: a draft while they move, and then the whole picture, a slice at a time."""

from contextlib import closing
from dataclasses import replace

import numpy as np
import pytest
import trimesh

from quatlab.pages.objects import MAX_NAME_TAGS
from quatlab.render import detail
from quatlab.render.export import read_pixels
from quatlab.render.renderer import Renderer
from quatlab.scene.document import Document
from quatlab.scene.saved import SavedScene
from quatlab.shell.headless import HeadlessInterface
from quatlab.workspaces.application import Application
from quatlab.workspaces.opening import open_now
from tests.driver import Driver

SIZE = (400, 300)
AREA = (0, 0, *SIZE)


@pytest.fixture
def application(tmp_path):
    """A turned ring of 120,000 triangles, with its ghost."""
    trimesh.creation.torus(1, 0.3, 300, 200).export(tmp_path / "ring.ply")
    application = Application()
    turned = application.state.selected.orientation
    open_now(application, tmp_path / "ring.ply")
    application.state.set_orientation(turned)
    application.page.camera.finish_glide()
    application.state.view_size = SIZE
    return application


def pixels(framebuffer):
    return np.asarray(read_pixels(framebuffer)).astype(int)


def test_slices_with_drafts_between_them_make_the_same_picture_as_one_draw(gl, application):
    draw_list = application.draw_list()
    whole = pixels(Renderer(gl).draw(draw_list, AREA))
    renderer = Renderer(gl)
    window = gl.framebuffer(gl.renderbuffer(SIZE), gl.depth_renderbuffer(SIZE))
    slice_count = 1
    while (picture := renderer.draw_slice(draw_list, AREA)) is None:
        renderer.draw_on(window, draw_list, AREA, is_draft=True)
        slice_count += 1
    assert slice_count > 9  # The ring and its ghost's two passes, each in three.
    assert np.array_equal(pixels(picture), whole)
    assert (np.abs(pixels(window) - whole).max(axis=2) > 40).mean() < 0.02
    assert detail.triangle_count(detail.draft_instances(draw_list.views[0])) < 240_000 / 3


def test_a_picture_that_is_given_up_leaves_nothing_in_the_next(gl, application):
    renderer = Renderer(gl)
    for _ in range(8):
        assert renderer.draw_slice(application.draw_list(), AREA) is None
    application.new_scene()
    expected = pixels(Renderer(gl).draw(application.draw_list(), AREA))
    assert np.array_equal(pixels(renderer.draw(application.draw_list(), AREA)), expected)


def test_the_window_stays_awake_until_the_picture_is_whole_and_then_sleeps(gl, monkeypatch, application):
    with closing(Driver(gl, monkeypatch, application, (800, 480), HeadlessInterface)) as app:
        if not app.ui.renderer.is_software:
            pytest.skip("A GPU draws no drafts.")
        app.step(dt=0.3)
        frame_count = 0
        while app.interface.busy:
            app.step()
            frame_count += 1
        assert 8 < frame_count < 20
        assert not app.interface._backdrop.drew_draft


def test_among_hundreds_the_nearest_are_named_and_any_can_be_picked(app):
    (airplane,) = app.state.document.objects
    objects = [
        replace(airplane, id=n + 1, name=f"plane {n}", position=(4.0 * (n % 15), 0.0, 4.0 * (n // 15)))
        for n in range(225)
    ]
    app.application.open_scene(SavedScene(Document(tuple(objects))))
    app.step(3)
    app.click(app.on_screen(objects[112].position))
    assert app.state.selected.name == "plane 112"
    five_by_five = {f"plane {112 + 15 * row + column}" for row in range(-2, 3) for column in range(-2, 3)}
    assert {label for label in app.labels if label.startswith("plane")} == five_by_five
    assert len(five_by_five) == MAX_NAME_TAGS
