"""The panel sections for recording and replaying input, and for saved views."""

from functools import partial

from imgui_bundle import icons_fontawesome_6 as icons
from imgui_bundle import imgui

from quatlab.formats.camera_input import SHIPPED_INPUTS, save_input, shipped_input
from quatlab.ui import widgets
from quatlab.ui.context import FileRequest, Ui
from quatlab.ui.opening import open_request
from quatlab.workspaces.camera.fly.page import MAX_SAVED_VIEWS, FlyPage

OUTSIDE_VIEW_TIPS = {
    "off": "No view from outside.",
    "inset": "A small view from outside, in the corner.",
    "beside": "The view from outside gets its own share of the screen.",
}


def replay_section(ui: Ui, page: FlyPage) -> None:
    """Draw the choice of input, and the buttons that record, open and save it."""
    tip = "Give any rig exactly the same input again."
    if not widgets.collapsing_section(ui, "takes", "Record and replay", tip, True):
        return
    _input_combo(ui, page)

    width = widgets.column_width(3)
    _record_button(ui, page, width)
    imgui.same_line()
    if widgets.button("Open…##open take", "Play input from a CSV file.", width):
        ui.file_request = open_request(ui, "Open camera input", (".csv", ".tsv", ".txt"), "input")
    imgui.same_line()
    recording = page.replay or page.last_recording
    tip = "Save the recording as CSV."
    clicked = widgets.button("Save…##save take", tip, width, enabled=recording is not None)
    if clicked and recording:
        save = partial(save_input, recording)
        ui.file_request = FileRequest("Save camera input", (".csv",), save, saving=True, name="flight.csv")


def _input_combo(ui: Ui, page: FlyPage) -> None:
    """Draw the choice between live input, the shipped recordings, the user's own, and one from a file."""
    recordings = [shipped_input(name) for name in SHIPPED_INPUTS]
    if page.last_recording:
        recordings.append(page.last_recording)
    if page.replay and page.replay not in recordings:
        recordings.append(page.replay)
    choices = [None, *recordings]
    names = ["Live: you fly", *(recording.name for recording in recordings)]

    widgets.row_label(ui, "input", 58)
    imgui.set_next_item_width(widgets.column_width(1))
    current = choices.index(page.replay)
    chosen = widgets.combo(ui, "take", names, current, "Fly yourself, or play a recording.")
    if chosen != current:
        page.play(choices[chosen])


def _record_button(ui: Ui, page: FlyPage, width: float) -> None:
    label = f"{icons.ICON_FA_STOP}  Stop" if page.is_recording else f"{icons.ICON_FA_CIRCLE}  Record"
    tip = "Record your input, starting from the origin."
    if widgets.toggle_button(ui, f"{label}###record", tip, page.is_recording, width):
        if page.is_recording:
            page.stop_recording()
        else:
            page.start_recording()


def views_section(ui: Ui, page: FlyPage) -> None:
    """Draw the saved views, and the choices of what the picture shows."""
    if not widgets.collapsing_section(
        ui, "views", "Views", "Places to come back to, and what is shown.", False
    ):
        return
    _saved_view_buttons(ui, page)

    widgets.row_label(ui, "from outside", 120)
    modes = list(OUTSIDE_VIEW_TIPS)
    chosen = widgets.radio_buttons(ui, list(OUTSIDE_VIEW_TIPS.items()), modes.index(page.outside_view))
    page.outside_view = modes[chosen]
    tip = "Without it, a still camera lets the window sleep."
    page.target_moves = widgets.checkbox("The circling airplane", tip, page.target_moves)


def _saved_view_buttons(ui: Ui, page: FlyPage) -> None:
    for index, pose in enumerate(page.saved_views):
        label = str(index) if index else "Start"
        width = ui.px(30) if index else 0  # A width of 0 fits the label.
        tip = "Glide there, the short way round."
        if widgets.button(f"{label}##view {index}", tip, width, enabled=not page.is_recording):
            page.glide_to(pose)
        imgui.same_line()
    if widgets.button("Keep this view", f"Add it to the row, which holds the last {MAX_SAVED_VIEWS}."):
        start, *kept = page.saved_views
        kept.append(page.slot.pose)
        page.saved_views = [start, *kept[-MAX_SAVED_VIEWS:]]
