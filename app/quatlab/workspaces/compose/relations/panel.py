"""The Relations page's panel: an object's parent, its local and world rotations, and three tools."""

from dataclasses import replace

from imgui_bundle import imgui

from quatlab.rotation import vectors
from quatlab.rotation.quaternion import short_way
from quatlab.scene.objects import SceneObject
from quatlab.ui import rotation_rows, widgets
from quatlab.ui.context import Ui
from quatlab.ui.object_bar import object_bar
from quatlab.ui.page_ui import PageUi
from quatlab.workspaces.compose.relations.page import RelationsPage

HALF_TURN_TOLERANCE = 1e-12  # For w, which is zero in a half turn.
TOOL_BUTTONS = {
    "between": ("Between two", "The rotation and the angle from this object to another."),
    "vectors": ("Vector to vector", "The least turn that points one direction along another."),
    "look at": ("Look at", "Point the nose at a target, keeping the top up."),
}


def relations_panel(ui: Ui, page: RelationsPage) -> None:
    """Draw the selected object's parent and rotations, and then the chosen tool."""
    state = ui.state
    object_bar(ui)
    selected = state.selected
    if selected is None:
        return
    imgui.begin_child("relations")
    _parent_row(ui, selected)
    _local_rows(ui, page, selected)
    _world_rows(ui, page, selected)

    imgui.separator()
    tools = list(TOOL_BUTTONS)
    tool_index = widgets.radio_buttons(ui, list(TOOL_BUTTONS.values()), tools.index(page.tool))
    page.tool = tools[tool_index]
    if in_world := state.selected_in_world:
        if page.tool == "vectors":
            _vectors_tool(ui, page, in_world)
        elif page.tool == "look at":
            _look_at_tool(ui, page, in_world)
        else:
            _between_tool(ui, page, in_world)
    imgui.end_child()


def _parent_row(ui: Ui, item: SceneObject) -> None:
    """Draw the choice of the object's parent."""
    document = ui.state.document
    if item.is_node and (parent := document.find(item.parent)):
        widgets.note(
            ui, f"Its parent is {parent.name}. A model's node keeps the parent that its file gives it."
        )
        return
    parents = document.possible_parents(item)
    ids = [None, *(parent.id for parent in parents)]
    names = ["None: the world", *(parent.name for parent in parents)]
    widgets.row_label(ui, "parent")
    imgui.set_next_item_width(widgets.column_width(1))
    tip = "A child moves and turns with its parent. It stays where it is when you choose one."
    index = widgets.combo(ui, "parent", names, ids.index(item.parent), tip)
    if ids[index] != item.parent:
        ui.state.document = document.reparented(document.find(item.id) or item, ids[index])


def _local_rows(ui: Ui, page: RelationsPage, item: SceneObject) -> None:
    """Draw the object's rotation relative to its parent, to edit."""
    widgets.heading(ui, "Local: as its parent sees it")
    edited = rotation_rows.euler_row(ui, "local", item.orientation, page.local_editor)
    rotation_rows.quaternion_row(ui, "local q", item.orientation, "What the object holds.")
    if edited != item.orientation:
        ui.state.update_object(replace(item, orientation=edited))


def _world_rows(ui: Ui, page: RelationsPage, item: SceneObject) -> None:
    """Draw the object's rotation in the world, to edit."""
    document = ui.state.shown
    in_world = document.in_world(item)
    widgets.heading(ui, "World: parent's world * local")
    edited = rotation_rows.euler_row(ui, "world", in_world.orientation, page.world_editor)
    rotation_rows.quaternion_row(
        ui, "world q", in_world.orientation, "The product down the chain of parents."
    )
    if edited != in_world.orientation:
        in_parent = document.in_parent(replace(in_world, orientation=edited))
        ui.state.update_object(replace(item, orientation=in_parent.orientation))


def _other_object_row(ui: Ui, page: RelationsPage, label: str) -> SceneObject | None:
    """Draw the choice of another object, if there is one, and return it in world coordinates."""
    other = page.other
    if other is None:
        return None
    selected = ui.state.selected
    others = [item for item in ui.state.shown.objects if item != selected]
    ids = [item.id for item in others]
    names = [item.name for item in others]
    widgets.row_label(ui, label)
    imgui.set_next_item_width(widgets.column_width(1))
    index = widgets.combo(ui, "other", names, ids.index(other.id), "The other object.")
    page.other_id = ids[index]
    return page.other


# The tools. Each is given the selected object in world coordinates.


def _between_tool(ui: Ui, page: RelationsPage, item: SceneObject) -> None:
    """Draw the turn from this object's orientation to another's, about world axes and about its own."""
    other = _other_object_row(ui, page, "to")
    if other is None:
        widgets.note(ui, "This needs a second object.")
        if widgets.button("Add a cube", "Add a second object to the scene."):
            page.add_model("cube")
        return
    a = item.orientation
    b = other.orientation
    tip = "The turn that gives this object, a, the orientation of the other, b."
    for key, title, turn in (
        ("in world", "About world axes, b * inv(a)", short_way(b * a.conjugate()).normalized()),
        ("in local", "About its own axes, inv(a) * b", short_way(a.conjugate() * b).normalized()),
    ):
        widgets.note(ui, f"{title}:\n{rotation_rows.axis_angle_text(ui, turn)}")
        rotation_rows.quaternion_row(ui, key, turn, tip)


def _vectors_tool(ui: Ui, page: RelationsPage, item: SceneObject) -> None:
    """Draw two vectors, the shortest arc between them, and buttons that apply it."""
    start = rotation_rows.vector_row(ui, "this", page.aim.start, "A direction in the world.")
    end = rotation_rows.vector_row(ui, "that", page.aim.end, "Where it should point.")
    page.aim = replace(page.aim, start=start, end=end)
    if not page.aim.has_directions():
        widgets.note(ui, "Neither vector may be (0, 0, 0).", warning=True)
        return
    turn = page.aim.shortest_arc()
    rotation_rows.quaternion_row(ui, "least", turn, "The least turn.")
    description = f"{rotation_rows.axis_angle_text(ui, turn).capitalize()}."
    if abs(turn.w) < HALF_TURN_TOLERANCE:
        description += " They are opposite, so any axis across them would do."
    widgets.note(ui, description)
    width = widgets.column_width(2)
    if widgets.button("Set the object to it", "Make this its rotation in the world.", width):
        ui.state.update_in_world(replace(item, orientation=turn))
    imgui.same_line()
    if widgets.button("Turn the object by it", "Add this turn to its rotation, about world axes.", width):
        ui.state.update_in_world(replace(item, orientation=turn * item.orientation))


def _look_at_tool(ui: Ui, page: RelationsPage, item: SceneObject) -> None:
    """Draw a target and an up vector, the rotation that faces the target, and a button that applies it."""
    target = rotation_rows.vector_row(ui, "target", page.aim.target, "The point to face.")
    up = rotation_rows.vector_row(ui, "up", page.aim.up, "The model's top comes as near to this as it can.")
    other = _other_object_row(ui, page, "object")
    if other and widgets.button("Make it the target", "Face that object's centre."):
        target = other.pivot
    page.aim = replace(page.aim, target=target, up=up)
    if not page.aim.can_look_at(item):
        widgets.note(ui, "The target must be away from the object, and up cannot be zero.", warning=True)
        return
    facing = page.aim.look_at(item)
    rotation_rows.quaternion_row(ui, "facing", facing, "The rotation that faces the target.")
    forward = vectors.subtract(target, item.pivot)
    if not any(vectors.cross(forward, up)):
        message = "It looks along up, which leaves the heading open: the last one is kept."
        widgets.note(ui, message, warning=True)
    tip = "Make this the object's rotation in the world."
    if widgets.button("Face the target", tip, widgets.column_width(1)):
        ui.state.update_in_world(replace(item, orientation=facing))


UI = PageUi(relations_panel)
