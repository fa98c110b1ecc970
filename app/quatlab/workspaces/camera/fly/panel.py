"""The Fly page's panel: which rigs are flying, and the chosen one's table and settings."""

from math import degrees, radians

from imgui_bundle import icons_fontawesome_6 as icons
from imgui_bundle import imgui

from quatlab.cameras.rig import HALF_LIFE_RANGE
from quatlab.cameras.rigs import RIGS
from quatlab.formats.rigs import base_rig_name
from quatlab.rotation import Quaternion, euler
from quatlab.rotation.vectors import DIRECTIONS
from quatlab.ui import number_field, widgets
from quatlab.ui.context import Ui
from quatlab.ui.page_ui import PageUi
from quatlab.ui.theme import using_colours, using_font
from quatlab.workspaces.camera.fly.actions import fly_actions, fly_hints
from quatlab.workspaces.camera.fly.attitude_plots import fly_bottom_panel
from quatlab.workspaces.camera.fly.controls_section import controls_section
from quatlab.workspaces.camera.fly.files_section import own_rigs_section
from quatlab.workspaces.camera.fly.page import MAX_SLOTS, FlyPage
from quatlab.workspaces.camera.fly.replay_section import takes_section, views_section
from quatlab.workspaces.camera.fly.rule_table import rule_table, spoken_axes
from quatlab.workspaces.camera.fly.slot import CameraSlot


def fly_panel(ui: Ui, page: FlyPage) -> None:
    _seats(ui, page)
    seat = page.slot
    _rigs(ui, page, seat)
    for each in (each for each in page.slots if each.problem):
        widgets.note(ui, f"{each.problem} The last good rig is still flying.", warning=True)
    widgets.scrolling_sections(
        ui, page, [_behaviour, takes_section, _feel, controls_section, views_section, own_rigs_section]
    )


def _seats(ui: Ui, page: FlyPage) -> None:
    for index, seat in enumerate(page.slots):
        label = f"{icons.ICON_FA_VIDEO}  {widgets.escape_label(seat.rig.name[:8])}###seat {index}"
        with using_colours(text=ui.palette.series_colour(index)):
            if widgets.toggle_button(ui, label, "The panel below edits this camera.", seat is page.slot):
                page.chosen = index
        imgui.same_line()
    if len(page.slots) < MAX_SLOTS:
        words = f"{icons.ICON_FA_PLUS}{'  Compare' * (len(page.slots) < 3)}###compare"
        if widgets.button(words, "Split the screen: another rig gets the same input."):
            flying = {seat.name for seat in page.slots}
            page.add_slot(next(rig for rig in RIGS.values() if rig.name not in flying))
    else:
        imgui.dummy((0, 0))
    widgets.align_right(imgui.get_frame_height())
    if widgets.icon_button(
        ui, icons.ICON_FA_TRASH, "remove seat", "Remove this camera.", len(page.slots) > 1
    ):
        page.remove_slot()


def _rigs(ui: Ui, page: FlyPage, seat: CameraSlot) -> None:
    names, now = list(RIGS), seat.rig.name if seat.watcher is None else ""
    options = [(rig.name, f"{rig.description} ({number})") for number, rig in enumerate(RIGS.values(), 1)]
    options += [("file", f"Fly {seat.path.name}, as it is saved.")] if seat.path else []
    lit = names.index(now) if now in names else len(names) if seat.watcher else -1
    if (chosen := widgets.radio_buttons(ui, options, lit)) != lit:
        with ui.reporting_errors():
            if chosen < len(names):
                seat.choose(names[chosen])
            else:
                seat.return_to_file()
    roll = degrees(seat.pose.yaw_pitch_roll[2])
    imgui.align_text_to_frame_padding()
    if seat.edited:
        widgets.note(ui, f"This is {now}, with your changes.")
        widgets.align_right(ui.px(100))
        if widgets.button("Put it back", "Go back to the table as it came.", ui.px(100)):
            seat.tune(rules=RIGS[now].rules)
    elif now == "fps" and abs(roll) > 0.5 and not seat.rig.auto_level:
        widgets.note(ui, f"It adds no roll, but keeps the {abs(roll):.0f}° it came with.", warning=True)
        widgets.align_right(ui.px(70))
        if widgets.button("Level it", "Take the roll out of this camera.", ui.px(70)):
            yaw, pitch, _ = seat.pose.yaw_pitch_roll
            page.go_to(seat.pose.turned(Quaternion.from_euler("yxz", (yaw, pitch, 0), True)), seat)
    else:
        widgets.note(ui, seat.rig.description)


def _behaviour(ui: Ui, page: FlyPage) -> None:
    seat = page.slot
    rig, base = seat.rig, base_rig_name(seat.rig)
    if rig.rules:
        rule_table(ui, page, seat)
    elif base == "orbit":
        imgui.separator()
        widgets.row_label(ui, "up axis", 120)
        options = [(name, f"Orbit about {name}, and level to it.") for name in spoken_axes(ui.state.system)]
        up = list(DIRECTIONS)[widgets.radio_buttons(ui, options, list(DIRECTIONS).index(rig.up), "up")]
        over = widgets.checkbox(
            "Allow it over the poles", "Past a pole, the world is upside down.", rig.over_poles
        )
        seat.tune(up=up, over_poles=over, auto_level=rig.auto_level or 0.25 * (up != rig.up))
    elif base == "euler":
        imgui.separator()
        yaw, pitch, roll = seat.pose.memory or seat.pose.yaw_pitch_roll
        widgets.note(ui, "Its stored angles. The instruments read theirs back from q.")
        with using_font(ui.fonts.mono):
            widgets.text(
                f"yaw {degrees(yaw):z7.1f}°  pitch {degrees(pitch):z7.1f}°  roll {degrees(roll):z7.1f}°",
                ui.palette.text,
            )
        if euler.distance_to_lock("yxz", pitch) < radians(8):
            widgets.note(ui, "Gimbal lock: yaw and roll now turn about the same axis.", warning=True)


def _feel(ui: Ui, page: FlyPage) -> None:
    seat = page.slot
    rig = seat.rig
    if not widgets.collapsing_section(
        ui, "feel", "Smoothing, levelling and drift", "This camera's own settings.", False
    ):
        return
    seat.tune(
        smoothing=number_field.setting_slider(
            ui,
            "smoothing",
            rig.smoothing,
            HALF_LIFE_RANGE,
            "The half-life of input not yet acted on. 0 is off.",
            " s",
        ),
        auto_level=number_field.setting_slider(
            ui, "auto-level", rig.auto_level, HALF_LIFE_RANGE, "The half-life of roll. 0 is off.", " s"
        ),
    )
    if rig.rules:
        renormalise = widgets.checkbox(
            "Renormalise", "Without it, rounding makes |q| drift from 1: see the last plot.", rig.renormalise
        )
        imgui.same_line(ui.px(160))
        options = (
            ("float64", "Products in double precision."),
            ("float32", "Products in single precision, as in most engines."),
        )
        seat.tune(renormalise=renormalise, float32=widgets.radio_buttons(ui, options, int(rig.float32)) == 1)


UI = PageUi(
    fly_panel,
    fly_bottom_panel,
    bottom_height=140,
    actions=fly_actions,
    hints=fly_hints,
    mouse_help={"Drag": "Look", "Scroll": "Go forward or back"},
)
