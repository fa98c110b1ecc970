"""The bottom panel for an animated model: its clip, how that is interpolated, and the playback bar."""

from dataclasses import replace
from functools import lru_cache

from imgui_bundle import imgui

from quatlab.formats.logs.overrides import LogOverrides
from quatlab.notation.numbers import angle_text
from quatlab.scene.clips import METHODS, Clip
from quatlab.scene.node_tree import NodeTree
from quatlab.scene.objects import MeshFile, SceneObject
from quatlab.ui import widgets
from quatlab.ui.context import Ui
from quatlab.ui.playback import playback_bar
from quatlab.workspaces.inspect.rotation.page import RotationPage

METHOD_NAMES = ("slerp", "nlerp", "lerp, no sign check", "Euler lerp")  # In the order of METHODS.
METHOD_TIP = (
    "How rotations are interpolated between linear keys. glTF specifies slerp; choose what your engine does, "
    "to see its glitch. Euler lerp uses a BVH's own angles, or else those of the system in use."
)
REST_POSE = "Rest pose"
# In points.
ROW_HEIGHT = 36
PADDING = 8
COMBO_WIDTH = 170
_deviation = lru_cache(maxsize=4)(Clip.deviation)


def bottom_height(ui: Ui, page: RotationPage) -> float:
    found = page.animated_model()
    compares = found is not None and found.model.clip is not None and found.model.interpolation != "slerp"
    return PADDING + ROW_HEIGHT * (1 + (found is not None) + compares)


def animation_panel(ui: Ui, page: RotationPage) -> None:
    if found := page.animated_model():
        root, model, tree = found
        _clip_row(ui, page, root, model, tree)
        if model.clip is not None and model.clip < len(tree.clips) and model.interpolation != "slerp":
            _deviation_row(ui, page, root, tree.clips[model.clip], model.interpolation)
    playback_bar(ui, page)


def _clip_row(ui: Ui, page: RotationPage, root: SceneObject, model: MeshFile, tree: NodeTree) -> None:
    state = ui.state
    width = min(ui.px(COMBO_WIDTH), widgets.column_width(4))
    clip = model.clip if model.clip is not None and model.clip < len(tree.clips) else None
    widgets.row_label(ui, "clip", 36)
    imgui.set_next_item_width(width)
    current = 0 if clip is None else clip + 1
    names = [REST_POSE, *(item.name for item in tree.clips)]
    chosen = widgets.combo(ui, "clip", names, current, "The file's animation clips.")
    if chosen != current:
        page.choose_clip(root, chosen - 1 if chosen else None)
        page.playhead.playing = bool(chosen)

    imgui.same_line()
    imgui.set_next_item_width(width)
    method = METHODS[
        widgets.combo(ui, "interpolation", METHOD_NAMES, METHODS.index(model.interpolation), METHOD_TIP)
    ]
    if method != model.interpolation:
        state.update_object(replace(root, model=replace(model, interpolation=method)))

    imgui.same_line()
    tip = "Draw the joints through the skin. Click one to select it."
    state.shows_skeleton = widgets.checkbox("Skeleton", tip, state.shows_skeleton)
    imgui.same_line()
    track = page.selected_track()
    tip = "Plot and check the selected joint's keys, in Recordings. Choose a clip and a joint first."
    if widgets.button("Plot this joint", tip, enabled=bool(track)):
        ui.open_file(model.path, "log", LogOverrides(track=track))


def _deviation_row(ui: Ui, page: RotationPage, root: SceneObject, clip: Clip, method: str) -> None:
    """Say how far the chosen method strays from slerp, with a button that goes there."""
    state = ui.state
    worst = _deviation(clip, method, state.system)
    item = state.document.nodes_of(root).get(worst.node) if worst else None
    pressed = widgets.button(
        "Go to the worst", "Select that joint, at that moment.", enabled=item is not None
    )
    imgui.same_line()
    if worst is None or item is None:
        widgets.elided_text(
            "This clip has no linear rotation keys, so the method changes nothing.", ui.palette.muted
        )
        return
    angle = angle_text(round(worst.angle, 5), state.settings.degrees)
    widgets.elided_text(f"Up to {angle} from slerp: {item.name}, at {worst.time:.3f} s.", ui.palette.text)
    if pressed:
        state.select(item.id)
        page.seek(worst.time)
