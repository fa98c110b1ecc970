"""Adding, selecting, renaming, moving and removing objects."""

from dataclasses import replace

import pytest

from quatlab.scene.objects import SceneObject


def names(app):
    """The names of the document's objects."""
    return [item.name for item in app.state.document.objects]


def test_a_click_selects_and_changes_nothing(app):
    app.click("add", "Cube")
    app.rest()
    assert app.state.selected.name == "Cube"
    before = app.state.document
    app.click(app.on_screen((0, 0, 0)))
    assert app.state.selected.name == "Airplane"
    assert app.state.document == before


@pytest.mark.parametrize("name", ["%s %d", "a##b", "Ωμέγα"])
def test_a_name_stays_text_and_its_letters_are_not_shortcuts(app, name):
    app.click("add", "Book")
    app.press("F2")
    app.press("R", "F")
    app.write(name)
    app.press("Enter")
    assert names(app) == ["Airplane", name]
    assert name in app.labels
    assert not app.page.camera.flying
    app.press("Ctrl+Z")
    assert names(app) == ["Airplane", "Book"]


def test_a_click_on_another_model_ends_a_rename_without_renaming_that_one(app):
    app.click("add", "Book")
    app.rest()
    app.click("name")
    app.write("Atlas")
    app.click(app.on_screen((0, 0, 0)))
    assert names(app) == ["Airplane", "Atlas"]


def test_the_move_tool_keeps_the_model_under_the_pointer(app):
    app.press("M")
    x, y = app.on_screen((0, 0, 0))
    app.drag((x, y), (120, -40))
    assert app.on_screen(app.state.selected.position) == pytest.approx((x + 120, y - 40), abs=1)


def test_an_empty_scene_offers_the_models_and_undo_brings_back_the_removed(app):
    before = app.state.document
    app.click("remove")
    assert "The scene is empty" in app.text
    app.click("Book")
    assert names(app) == ["Book"]
    app.press("Ctrl+Z", "Ctrl+Z")
    assert app.state.document == before


def test_a_parent_whose_id_is_zero_counts_as_a_parent(app):
    parent = SceneObject(0, "Base", "cube")
    app.state.update_document(objects=(parent, replace(app.state.selected, parent=0)))
    app.unfold("test point")
    assert any("from its parent" in label for label in app.labels)
    assert "in its parent's coordinates" in app.text
