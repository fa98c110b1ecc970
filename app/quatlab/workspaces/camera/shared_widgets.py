"""What the Fly and Path panels share: the choice of world, and exporting a flight."""

from functools import partial
from pathlib import Path

from imgui_bundle import imgui

from quatlab.cameras.worlds import WORLDS
from quatlab.formats.flights import FlightFrame, check_suffix, save_flight
from quatlab.notation.limits import printable
from quatlab.scene.objects import MESH_SUFFIXES
from quatlab.state.jobs import Job
from quatlab.ui import widgets
from quatlab.ui.context import FileRequest, Ui
from quatlab.workspaces.camera.camera_page import CameraPage
from quatlab.workspaces.camera.edits import choose_world

POSE_FORMATS = {
    ".csv": ("Pose CSV…", "A row for each frame, which opens as a log."),
    ".glb": ("glTF…", "One animated camera, for Blender or an engine."),
}


def world_combo(ui: Ui, page: CameraPage) -> None:
    """Draw the choice of world, which fills the rest of its row."""
    current = ui.state.experiment.world
    worlds: list[str | Path] = [*WORLDS, current] if isinstance(current, Path) else [*WORLDS]
    names = [printable(world.name) if isinstance(world, Path) else world for world in worlds]
    imgui.set_next_item_width(widgets.column_width(1))
    tip = f"The world. {page.level.world.description}"
    names.append("Your own model…")
    if isinstance(current, Path):
        names.append("Read the model again")
    chosen = widgets.combo(ui, "world", names, worlds.index(current), tip)
    if chosen == len(worlds):
        title = "Open a model as the world (metres, y up)"
        ui.file_request = FileRequest(title, MESH_SUFFIXES, partial(choose_world, ui.state))
    elif chosen > len(worlds):
        choose_world(ui.state, current)
    elif worlds[chosen] != current:
        choose_world(ui.state, worlds[chosen])


def flight_export_row(ui: Ui, page: CameraPage, enabled: bool, why_not: str) -> bool:
    """Draw the buttons that export a flight. Returns whether one was pressed."""
    widgets.row_label(ui, "export")
    width = widgets.column_width(len(POSE_FORMATS) + 1)
    pressed = False
    for suffix, (label, tip) in POSE_FORMATS.items():
        if widgets.button(label, tip if enabled else why_not, width, enabled):
            save = partial(_save_flight, ui, page)
            ui.file_request = FileRequest("Export the flight", (suffix,), save, True, f"flight{suffix}")
            pressed = True
        imgui.same_line()
    if widgets.button(
        "Film…", "What the camera sees, with no overlays." if enabled else why_not, width, enabled
    ):
        ui.requests.add("export film")
        pressed = True
    return pressed


def overlays_checkbox(ui: Ui, page: CameraPage, is_film: bool) -> None:
    """Draw the Export dialog's row for these pages."""
    tip = "Only what the chosen camera sees, with no captions or instruments."
    page.has_overlays = not widgets.checkbox("No overlays", tip, not page.has_overlays)


def _save_flight(ui: Ui, page: CameraPage, path: Path) -> None:
    check_suffix(path)

    def write(frames: list[FlightFrame]) -> None:
        save_flight(frames, path)
        ui.notify(f"Saved {path.name}: {len(frames):,} frames.")

    ui.state.jobs.add(Job(f"Exporting {path.name}", page.flight_frames(), write))
