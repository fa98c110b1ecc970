"""The centre of rotation, and where the object stands."""

from dataclasses import replace

from quatlab.rotation import ORIGIN
from quatlab.rotation.vectors import DIRECTIONS
from quatlab.scene.document import MeshFile, SceneObject
from quatlab.ui import number_field, widgets
from quatlab.ui.context import Ui
from quatlab.ui.number_field import FieldStyle


def placement_section(ui: Ui, item: SceneObject) -> None:
    tip = "The point that the object turns about, and where it stands."
    if not widgets.collapsing_section(ui, "centre", "Centre and position", tip, False):
        return
    widgets.row_label(ui, "centre", 58)
    tip = "The point of the model that stays still as it turns."
    if centre := number_field.vector(ui, "centre", item.centre, tip, FieldStyle(drag_speed=0.01)):
        ui.state.update_in_convention(replace(item, centre=centre))
    widgets.row_label(ui, "position", 58)
    tip = "Where the model stands before it turns."
    if position := number_field.vector(ui, "position", item.position, tip, FieldStyle(drag_speed=0.01)):
        ui.state.update_in_convention(replace(item, position=position))
    moved = (item.centre, item.position) != (ORIGIN, ORIGIN)
    if widgets.button("Back to the origin", "Set both to zero.", enabled=moved):
        ui.state.update_in_convention(replace(item, centre=ORIGIN, position=ORIGIN))


def model_section(ui: Ui, item: SceneObject) -> None:
    """Only for a user's own model."""
    mesh, held = item.model, ui.state.selected
    if not (
        isinstance(mesh, MeshFile)
        and held
        and widgets.collapsing_section(ui, "model", "Model", "Which way the file's model faces.", True)
    ):
        return
    if ui.state.meshes.is_missing(mesh):
        widgets.note(ui, f"{mesh.path} could not be read, so a crate stands in for it.", warning=True)
    names, chosen = list(DIRECTIONS), {}
    for part, now in (("nose", mesh.nose), ("top", mesh.top)):
        widgets.row_label(ui, f"its {part} is", 84)
        options = [
            (name if "-" in name else f"+{name}", f"In the file, its {part} points along {name}.")
            for name in names
        ]
        chosen[part] = names[widgets.radio_buttons(ui, options, names.index(now), part)]
    if chosen["nose"][-1] == chosen["top"][-1]:  # They cannot share an axis, so the other one gives way.
        chosen |= {"top": mesh.nose} if chosen["nose"] != mesh.nose else {"nose": mesh.top}
    if (chosen["nose"], chosen["top"]) != (mesh.nose, mesh.top):
        ui.state.document = ui.state.document.with_model_axes(
            held, replace(mesh, nose=chosen["nose"], top=chosen["top"])
        )
    widgets.note(
        ui,
        "These are the file's own axes. They turn the mesh once and for all, and leave "
        "the rotation's numbers. For the turn to add in an engine, use Diagnose.",
    )
