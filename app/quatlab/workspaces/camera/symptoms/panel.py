"""The list of symptoms, the line that differs, and the timing of the game loop."""

from dataclasses import replace
from itertools import groupby

from imgui_bundle import imgui

from quatlab.cameras.jitter import JitterSymptom
from quatlab.cameras.rigs import RIGS
from quatlab.cameras.symptoms import Symptom
from quatlab.ui import number_field, widgets
from quatlab.ui.context import Ui
from quatlab.ui.page_ui import PageUi
from quatlab.ui.playback import playback_bar
from quatlab.ui.plots import small_plot
from quatlab.workspaces.camera.fly.files_section import copy_as_row
from quatlab.workspaces.camera.fly.page import FlyPage
from quatlab.workspaces.camera.symptoms.page import CASES, VARIANTS, SymptomsPage


def symptoms_panel(ui: Ui, page: SymptomsPage) -> None:
    imgui.begin_child("symptoms")
    for complaint, cases in groupby(CASES, lambda case: case.complaint):
        widgets.text(complaint, ui.palette.muted)
        width = widgets.column_width(2)
        for place, case in enumerate(cases):
            if place % 2:
                imgui.same_line()
            if widgets.toggle_button(ui, case.cause, "Show it beside its cure.", case is page.case, width):
                page.choose(case)
    imgui.separator()
    widgets.text(page.case.explanation, ui.palette.text, wrap=True)
    for (name, place), code in zip(VARIANTS, page.code(), strict=True):
        widgets.copyable_code(ui, name, code, ui.palette.series_colour(place))
    if isinstance(page.case, Symptom) and widgets.button(
        "Fly them yourself", "Take both to the Fly page.", widgets.column_width(1)
    ):
        ui.pages.page_of("fly", FlyPage).compare_broken_and_fixed(*page.case.editable_rigs())
        ui.pages.open("fly")
    if isinstance(page.case, Symptom) and page.case.fixed_by_fps:
        copy_as_row(ui, RIGS["fps"], "cure for")
    _timing(ui, page)
    imgui.end_child()


def _timing(ui: Ui, page: SymptomsPage) -> None:
    timing = page.timing
    widgets.heading(ui, "The game loop")
    rate = number_field.setting_slider(
        ui, "frame rate", timing.frame_rate, (10, 240), "Frames a second, in both views.", " /s", 0
    )
    uneven = number_field.setting_slider(
        ui, "uneven frames", timing.unevenness, (0, 0.9), "How far a frame's length strays, as a share of it."
    )
    timing = replace(timing, frame_rate=rate, unevenness=uneven)
    if isinstance(page.case, JitterSymptom):
        timing = replace(
            timing,
            physics_rate=number_field.setting_slider(
                ui,
                "physics rate",
                timing.physics_rate,
                (5, 120),
                "The target's fixed steps a second.",
                " /s",
                0,
            ),
            interpolate=widgets.checkbox(
                "Broken view: interpolate the target",
                "The fixed one always does.",
                timing.interpolate,
            ),
            camera_first=widgets.checkbox(
                "Broken view: update the camera first", "The fixed one never does.", timing.camera_first
            ),
        )
    page.timing = timing


def symptoms_bottom_panel(ui: Ui, page: SymptomsPage) -> None:
    case = page.case
    playback_bar(ui, page)
    plotted = {"degrees turned in each frame": [run.degrees_per_frame for run in page.results]}
    if isinstance(case, JitterSymptom):
        plotted["degrees a second"] = [run.degrees_per_second for run in page.results]
        plotted["degrees from the target"] = [run.degrees_off_target for run in page.results]
    else:
        sign = ui.state.system.yaw_pitch_roll_signs[case.plotted_angle]
        plotted[f"{case.plotted_angle}, in degrees"] = [
            sign * run.trajectory.column(case.plotted_angle) for run in page.results
        ]
    width = widgets.column_width(len(plotted))
    for index, (title, values) in enumerate(plotted.items()):
        curves = [
            (run.trajectory.column("time"), heights, ui.palette.series_colour(place))
            for run, heights, (_, place) in zip(page.results, values, VARIANTS, strict=True)
        ]
        small_plot(ui, f"symptom {index}", title, curves, (0, page.duration), 0.5, width, page.playhead.time)
        imgui.same_line()


UI = PageUi(symptoms_panel, symptoms_bottom_panel, bottom_height=170)
