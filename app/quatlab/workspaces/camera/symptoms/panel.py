"""The Symptoms page's panels: the list of symptoms, the code that differs, the timing, and plots."""

from dataclasses import replace
from itertools import groupby

from imgui_bundle import imgui

from quatlab.cameras.jitter import JitterSymptom, LoopTiming
from quatlab.cameras.shipped_rigs import RIGS
from quatlab.cameras.symptoms import Symptom
from quatlab.rotation import Array
from quatlab.ui import number_field, widgets
from quatlab.ui.context import Ui
from quatlab.ui.page_ui import PageUi
from quatlab.ui.playback import playback_bar
from quatlab.ui.plots import small_plot
from quatlab.workspaces.camera.fly.engine_section import engine_buttons
from quatlab.workspaces.camera.fly.page import FlyPage
from quatlab.workspaces.camera.symptoms.page import ALL_SYMPTOMS, VARIANTS, SymptomsPage

FRAME_RATE_RANGE = (10, 240)
UNEVENNESS_RANGE = (0, 0.9)
PHYSICS_RATE_RANGE = (5, 120)
MIN_PLOT_EXTENT = 0.5


def symptoms_panel(ui: Ui, page: SymptomsPage) -> None:
    """Draw the side panel: choose a symptom, read its cause and its fix, and change the game loop."""
    imgui.begin_child("symptoms")
    _symptom_buttons(ui, page)
    imgui.separator()
    widgets.text(page.symptom.explanation, ui.palette.text, wrap=True)
    for variant, code in zip(VARIANTS, page.code(), strict=True):
        widgets.copyable_code(
            ui, variant.name, code, ui.palette.series_colour(variant.colour_index), wrap=False
        )
    if isinstance(page.symptom, Symptom):
        _rig_buttons(ui, page.symptom)

    widgets.heading(ui, "The game loop")
    timing = _frame_timing_widgets(ui, page.timing)
    if isinstance(page.symptom, JitterSymptom):
        timing = _physics_timing_widgets(ui, timing)
    if timing != page.timing:
        page.timing = timing
    imgui.end_child()


def _symptom_buttons(ui: Ui, page: SymptomsPage) -> None:
    """Draw each complaint, with a button under it for each of its causes."""
    for complaint, symptoms in groupby(ALL_SYMPTOMS, lambda symptom: symptom.complaint):
        widgets.text(complaint, ui.palette.muted)
        width = widgets.column_width(2)
        for index, symptom in enumerate(symptoms):
            if index % 2:
                imgui.same_line()
            is_chosen = symptom is page.symptom
            if widgets.toggle_button(ui, symptom.cause, "Show it beside its fix.", is_chosen, width):
                page.choose(symptom)


def _rig_buttons(ui: Ui, symptom: Symptom) -> None:
    """Draw the buttons that take a symptom's rigs to the Fly page, and copy its fix as code."""
    if widgets.button("Fly them yourself", "Add both to the Fly page.", widgets.column_width(1)):
        with ui.reporting_errors():
            page = ui.pages.page_of("fly", FlyPage)
            page.compare_broken_and_fixed(*symptom.editable_rigs())
            ui.pages.open("fly")
    if symptom.fixed_by_fps:
        widgets.note(ui, "Copy the fix, as a whole camera for:")
        engine_buttons(ui, RIGS["fps"])


def _frame_timing_widgets(ui: Ui, timing: LoopTiming) -> LoopTiming:
    """Draw the sliders that apply to every symptom, and return the timing as they leave it."""
    tip = "Frames a second, in both views."
    rate = number_field.setting_slider(ui, "frame rate", timing.frame_rate, FRAME_RATE_RANGE, tip, " /s", 0)
    tip = "How far a frame's length strays, as a share of it."
    unevenness = number_field.setting_slider(ui, "uneven frames", timing.unevenness, UNEVENNESS_RANGE, tip)
    return replace(timing, frame_rate=rate, unevenness=unevenness)


def _physics_timing_widgets(ui: Ui, timing: LoopTiming) -> LoopTiming:
    """Draw the settings that apply only to jitter, and return the timing as they leave it."""
    tip = "The target's fixed steps a second."
    rate = number_field.setting_slider(
        ui, "physics rate", timing.physics_rate, PHYSICS_RATE_RANGE, tip, " /s", 0
    )
    tip = "The fixed one always does."
    interpolate = widgets.checkbox("Broken view: interpolate the target", tip, timing.interpolate)
    tip = "The fixed one never does."
    camera_first = widgets.checkbox("Broken view: update the camera first", tip, timing.camera_first)
    return replace(timing, physics_rate=rate, interpolate=interpolate, camera_first=camera_first)


def symptoms_bottom_panel(ui: Ui, page: SymptomsPage) -> None:
    """Draw the playback bar, and plots that compare the broken camera with the fixed one."""
    playback_bar(ui, page)
    plots = _plotted_values(ui, page)
    width = widgets.column_width(len(plots))
    time_span = (0, page.duration)
    for index, (title, values_by_variant) in enumerate(plots.items()):
        curves = [
            (result.trajectory.column("time"), values, ui.palette.series_colour(variant.colour_index))
            for variant, result, values in zip(VARIANTS, page.results, values_by_variant, strict=True)
        ]
        small_plot(
            ui, f"symptom {index}", title, curves, time_span, MIN_PLOT_EXTENT, width, page.playhead.time
        )
        imgui.same_line()


def _plotted_values(ui: Ui, page: SymptomsPage) -> dict[str, list[Array]]:
    """Each plot's title, and its values for each of VARIANTS."""
    results = page.results
    plots = {"degrees turned in each frame": [result.degrees_per_frame for result in results]}
    if isinstance(page.symptom, JitterSymptom):
        plots["degrees a second"] = [result.degrees_per_second for result in results]
        plots["degrees from the target"] = [result.degrees_off_target for result in results]
    else:
        angle = page.symptom.plotted_angle
        sign = ui.state.system.yaw_pitch_roll_signs[angle]
        plots[f"{angle}, in degrees"] = [sign * result.trajectory.column(angle) for result in results]
    return plots


UI = PageUi(panel=symptoms_panel, bottom_panel=symptoms_bottom_panel, bottom_height=170)
