"""An object's parent, its local and world rotations, and three tools that relate it to other things."""

from dataclasses import replace

from imgui_bundle import imgui

from quatlab.rotation import vectors
from quatlab.scene.document import SceneObject
from quatlab.ui import rotation_rows, widgets
from quatlab.ui.context import Ui
from quatlab.ui.object_bar import object_bar
from quatlab.ui.page_ui import PageUi
from quatlab.workspaces.compose.relations.page import RelationsPage, shortest

TOOLS = {
    "between": ("Between two", "The rotation and the angle from this object to another."),
    "vectors": ("Vector to vector", "The least turn that points one direction along another."),
    "look at": ("Look at", "Point the nose at a target, keeping the top up."),
}


def relations_panel(ui: Ui, page: RelationsPage) -> None:
    state = ui.state
    object_bar(ui)
    if state.selected is None:
        return
    imgui.begin_child("relations")
    _parent(ui, page, state.selected)
    imgui.separator()
    page.tool = list(TOOLS)[widgets.radio_buttons(ui, list(TOOLS.values()), list(TOOLS).index(page.tool))]
    if item := state.selected_in_world:
        {"between": _between, "vectors": _vectors, "look at": _look_at}[page.tool](ui, page, item)
    imgui.end_child()


def _parent(ui: Ui, page: RelationsPage, item: SceneObject) -> None:
    state = ui.state
    document = ui.state.document
    parents = {None: "None: the world"} | {other.id: other.name for other in document.possible_parents(item)}
    widgets.row_label(ui, "parent", 58)
    imgui.set_next_item_width(widgets.column_width(1))
    tip = "A child moves and turns with its parent. It stays where it is when you choose one."
    parent = list(parents)[
        widgets.combo(ui, "parent", list(parents.values()), list(parents).index(item.parent), tip)
    ]
    if parent != item.parent:
        state.document = document.reparented(item, parent)

    widgets.heading(ui, "Local: as its parent sees it")
    local = rotation_rows.euler_row(ui, "local", item.orientation, page.local_editor)
    rotation_rows.quaternion_row(ui, "local q", item.orientation, "What the object holds.")
    if local != item.orientation:
        state.update_object(replace(item, orientation=local))
    placed = document.in_world(item)
    widgets.heading(ui, "World: parent's world * local")
    world = rotation_rows.euler_row(ui, "world", placed.orientation, page.world_editor)
    rotation_rows.quaternion_row(ui, "world q", placed.orientation, "The product down the chain of parents.")
    if world != placed.orientation:
        state.update_object(
            replace(item, orientation=document.in_parent(replace(placed, orientation=world)).orientation)
        )


def _other(ui: Ui, page: RelationsPage, caption: str) -> SceneObject | None:
    state = ui.state
    others = {item.id: item.name for item in state.document.objects if item != state.selected}
    if page.other:
        widgets.row_label(ui, caption, 58)
        imgui.set_next_item_width(widgets.column_width(1))
        chosen = widgets.combo(
            ui, "other", list(others.values()), list(others).index(page.other.id), "The other object."
        )
        page.other_id = list(others)[chosen]
    return page.other


def _between(ui: Ui, page: RelationsPage, item: SceneObject) -> None:
    if not (other := _other(ui, page, "to")):
        widgets.note(ui, "This needs a second object.")
        if widgets.button("Add a cube", "Add a second object to the scene."):
            page.add_model("cube")
        return
    a, b = item.orientation, other.orientation
    for key, words, turn in (
        ("in world", "About world axes, b * inv(a)", shortest(b * a.conjugate())),
        ("in local", "About its own axes, inv(a) * b", shortest(a.conjugate() * b)),
    ):
        widgets.note(ui, f"{words}:\n{rotation_rows.axis_angle_text(ui, turn)}")
        rotation_rows.quaternion_row(
            ui, key, turn, "The turn that gives this object, a, the orientation of the other, b."
        )


def _vectors(ui: Ui, page: RelationsPage, item: SceneObject) -> None:
    start = rotation_rows.vector_row(ui, "this", page.aim.start, "A direction in the world.")
    end = rotation_rows.vector_row(ui, "that", page.aim.end, "Where it should point.")
    page.aim = replace(page.aim, start=start, end=end)
    if not (any(start) and any(end)):
        widgets.note(ui, "Neither vector may be (0, 0, 0).", warning=True)
        return
    turn = page.aim.turn()
    rotation_rows.quaternion_row(ui, "least", turn, "The least turn.")
    opposite = " They are opposite, so any axis across them would do." * (abs(turn.w) < 1e-12)
    widgets.note(ui, f"{rotation_rows.axis_angle_text(ui, turn).capitalize()}.{opposite}")
    width = widgets.column_width(2)
    if widgets.button("Set the object to it", "Make this its rotation in the world.", width):
        ui.state.update_in_world(replace(item, orientation=turn))
    imgui.same_line()
    if widgets.button("Turn the object by it", "Add this turn to its rotation, about world axes.", width):
        ui.state.update_in_world(replace(item, orientation=turn * item.orientation))


def _look_at(ui: Ui, page: RelationsPage, item: SceneObject) -> None:
    target = rotation_rows.vector_row(ui, "target", page.aim.target, "The point to face.")
    up = rotation_rows.vector_row(ui, "up", page.aim.up, "The model's top comes as near to this as it can.")
    if (other := _other(ui, page, "object")) and widgets.button(
        "Make it the target", "Face that object's centre."
    ):
        target = other.pivot
    page.aim = replace(page.aim, target=target, up=up)
    if not page.aim.can_look(item):
        widgets.note(ui, "The target must be away from the object, and up cannot be zero.", warning=True)
        return
    rotation_rows.quaternion_row(ui, "facing", page.aim.looking(item), "The rotation that faces the target.")
    if not any(vectors.cross(vectors.subtract(target, item.pivot), up)):
        widgets.note(
            ui, "It looks along up, which leaves the heading open: the last one is kept.", warning=True
        )
    if widgets.button(
        "Face the target", "Make this the object's rotation in the world.", widgets.column_width(1)
    ):
        ui.state.update_in_world(replace(item, orientation=page.aim.looking(item)))


UI = PageUi(relations_panel)
