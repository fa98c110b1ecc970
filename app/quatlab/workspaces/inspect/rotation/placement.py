"""The sections for the object's centre and position, and for which way an imported model faces."""

from dataclasses import replace

from imgui_bundle import imgui

from quatlab.notation.summaries import scale_summary
from quatlab.rotation import ORIGIN
from quatlab.rotation.vectors import DIRECTIONS
from quatlab.scene.objects import MeshFile, SceneObject
from quatlab.ui import number_field, widgets
from quatlab.ui.context import Ui
from quatlab.ui.number_field import FieldStyle


def placement_section(ui: Ui, item: SceneObject) -> None:
    """Draw the object's centre of rotation and its position, to edit."""
    tip = "The point that the object turns about, and where it stands."
    if not widgets.collapsing_section(ui, "centre", "Centre and position", tip, open_at_first=False):
        return
    style = FieldStyle(drag_speed=0.01)
    widgets.row_label(ui, "centre")
    tip = "The point of the model that stays still as it turns."
    if centre := number_field.vector(ui, "centre", item.centre, tip, style):
        ui.state.update_in_convention(replace(item, centre=centre))
    widgets.row_label(ui, "position")
    tip = "Where the model stands before it turns."
    if position := number_field.vector(ui, "position", item.position, tip, style):
        ui.state.update_in_convention(replace(item, position=position))
    if isinstance(item.model, MeshFile) and item.model.is_in_tree:
        widgets.row_label(ui, "scale")
        tip = (
            "Along its own axes, before it turns. A negative one mirrors it. The matrices above leave it out."
        )
        if scale := number_field.vector(ui, "scale", item.scale, tip, style):
            ui.state.update_in_convention(replace(item, scale=scale))
    moved = item.centre != ORIGIN or item.position != ORIGIN
    if widgets.button("Back to the origin", "Set both to zero.", enabled=moved):
        ui.state.update_in_convention(replace(item, centre=ORIGIN, position=ORIGIN))


def model_section(ui: Ui, item: SceneObject) -> None:
    """Draw the choice of an imported model's nose and top. A built-in model has no such section."""
    mesh = item.model
    selected = ui.state.selected  # As the document holds it: `item` is on the system's axes.
    if not isinstance(mesh, MeshFile) or selected is None:
        return
    if mesh.node is not None:
        _node_rows(ui, item, selected, mesh)
        return
    if not widgets.collapsing_section(
        ui, "model", "Model", "Which way the file's model faces.", open_at_first=True
    ):
        return
    if ui.state.meshes.is_missing(mesh):
        widgets.note(ui, f"{mesh.path} could not be read, so a crate stands in for it.", warning=True)
    tree_model = ui.state.meshes.node_model(mesh.path) if mesh.is_tree_root else None
    for note in tree_model.notes if tree_model else ():
        widgets.note(ui, note, warning=True)
    if tree_model and not tree_model.tree.clips:  # Otherwise it is beside the clips.
        tip = "Draw the joints, or with none all the nodes, through the model. Click one to select it."
        ui.state.shows_skeleton = widgets.checkbox("Show the skeleton", tip, ui.state.shows_skeleton)
    nose = _direction_row(ui, "nose", mesh.nose)
    top = _direction_row(ui, "top", mesh.top)
    # They cannot share an axis, so the one that was not clicked takes the other's old direction.
    if nose.removeprefix("-") == top.removeprefix("-"):
        if nose != mesh.nose:
            top = mesh.nose
        else:
            nose = mesh.top
    if nose != mesh.nose or top != mesh.top:
        ui.state.document = ui.state.document.with_model_axes(selected, replace(mesh, nose=nose, top=top))
    widgets.note(
        ui,
        "These are the file's own axes. They turn the mesh once and for all, and leave "
        "the rotation's numbers. For the turn to add in an engine, use Diagnose.",
    )


def _node_rows(ui: Ui, item: SceneObject, selected: SceneObject, mesh: MeshFile) -> None:
    """Say which of its file's nodes an object is, with a button to take back any edits."""
    tree = ui.state.meshes.tree(mesh.path)
    stored = ui.state.document.find(selected.id)
    if tree is None or stored is None or mesh.node is None or mesh.node >= len(tree.nodes):
        widgets.note(ui, f"{mesh.path} could not be read, or no longer has this node.", warning=True)
        return
    node = tree.nodes[mesh.node]
    original = replace(
        stored, orientation=node.orientation, position=node.position, scale=node.scale, centre=ORIGIN
    )
    tip = "Give it the file's own transform again. Until then, your edit is applied on top of any clip."
    if widgets.button("As in the file", tip, enabled=stored != original):
        ui.state.document = ui.state.document.with_object(original)
        ui.state.editors.reset()
    imgui.same_line()
    description = "; ".join(filter(None, [f"node {mesh.node}, {node.kind}", scale_summary(item.scale)]))
    widgets.elided_text(description, ui.palette.muted)


def _direction_row(ui: Ui, part: str, current: str) -> str:
    """Draw a button for each of the six directions, and return the name of the one now chosen."""
    widgets.row_label(ui, f"its {part} is", width=84)
    names = list(DIRECTIONS)
    options = []
    for name in names:
        label = name if name.startswith("-") else f"+{name}"
        options.append((label, f"In the file, its {part} points along {name}."))
    return names[widgets.radio_buttons(ui, options, names.index(current), key=part)]
