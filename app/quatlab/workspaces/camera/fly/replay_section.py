"""Recording and replaying input, and saved views."""

from functools import partial

from imgui_bundle import icons_fontawesome_6 as icons
from imgui_bundle import imgui

from quatlab.formats.camera_input import SHIPPED_INPUTS, save_input, shipped_input
from quatlab.ui import widgets
from quatlab.ui.context import FileRequest, Ui
from quatlab.ui.opening import open_request
from quatlab.workspaces.camera.fly.page import MAX_VIEWS, FlyPage

OUTSIDE = {
    "off": "No view from outside.",
    "inset": "A small view from outside, in the corner.",
    "beside": "The view from outside gets its own share of the screen.",
}


def takes_section(ui: Ui, page: FlyPage) -> None:
    if not widgets.collapsing_section(
        ui, "takes", "Record and replay", "Give any rig exactly the same input again.", True
    ):
        return
    takes = [*map(shipped_input, SHIPPED_INPUTS), *filter(None, [page.recorded])]
    takes += [page.replay] if page.replay and page.replay not in takes else []
    widgets.row_label(ui, "input", 58)
    imgui.set_next_item_width(widgets.column_width(1))
    now = takes.index(page.replay) + 1 if page.replay else 0
    chosen = widgets.combo(
        ui,
        "take",
        ["Live: you fly", *(take.name for take in takes)],
        now,
        "Fly yourself, or play a recording.",
    )
    if chosen != now:
        page.play(takes[chosen - 1] if chosen else None)
    width, recording = widgets.column_width(3), page.recording is not None
    label = f"{icons.ICON_FA_STOP}  Stop" if recording else f"{icons.ICON_FA_CIRCLE}  Record"
    if widgets.toggle_button(
        ui, f"{label}###record", "Record your input, starting from the origin.", recording, width
    ):
        page.stop_recording() if recording else page.start_recording()
    imgui.same_line()
    if widgets.button("Open…##open take", "Play input from a CSV file.", width):
        ui.file_request = open_request(ui, "Open camera input", (".csv", ".tsv", ".txt"), "input")
    imgui.same_line()
    take = page.replay or page.recorded
    if widgets.button("Save…##save take", "Save the recording as CSV.", width, bool(take)) and take:
        ui.file_request = FileRequest(
            "Save camera input", (".csv",), partial(save_input, take), True, "flight.csv"
        )


def views_section(ui: Ui, page: FlyPage) -> None:
    if not widgets.collapsing_section(
        ui, "views", "Views", "Places to come back to, and what is shown.", False
    ):
        return
    for index, view in enumerate(page.saved_views):
        tip = "Glide there, the short way round."
        if widgets.button(
            f"{index or 'Start'}##view {index}", tip, 0 if not index else ui.px(30), page.recording is None
        ):
            page.go_to(view)
        imgui.same_line()
    if widgets.button("Keep this view", f"Add it to the row, which holds the last {MAX_VIEWS}."):
        page.saved_views = [page.saved_views[0], *[*page.saved_views[1:], page.slot.pose][-MAX_VIEWS:]]
    widgets.row_label(ui, "from outside", 120)
    page.outside_view = list(OUTSIDE)[
        widgets.radio_buttons(ui, list(OUTSIDE.items()), list(OUTSIDE).index(page.outside_view))
    ]
    page.target_moves = widgets.checkbox(
        "The circling airplane", "Without it, a still camera lets the window sleep.", page.target_moves
    )
