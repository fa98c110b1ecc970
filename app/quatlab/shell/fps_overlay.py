"""The card in FPS mode: the two products that steer the camera, and its roll, which stays at zero."""

from math import degrees

from imgui_bundle import imgui

from quatlab.draw.palette import Colour
from quatlab.ui import overlays, widgets
from quatlab.ui.context import Ui
from quatlab.ui.theme import using_font


def fps_overlay(ui: Ui) -> None:
    """Draw the camera's angles and quaternion, in the system in use. A product lights up as it acts."""
    camera = ui.page.camera
    palette = ui.palette
    system = ui.state.system
    signs = system.yaw_pitch_roll_signs
    yaw, pitch, roll = (
        signs[name] * degrees(angle) for name, angle in zip(signs, camera.pose.yaw_pitch_roll, strict=True)
    )
    pitch_axis, yaw_axis, roll_axis = (system.from_world.sources.index(index) for index in range(3))
    is_pitching = bool(camera.last_controls.pitch)
    is_yawing = bool(camera.last_controls.yaw)
    with overlays.overlay(ui, "FPS", (0, 1), (14, 14), imgui.WindowFlags_.no_inputs):
        with using_font(ui.fonts.bold):
            widgets.text("FPS camera", palette.accent)
        imgui.same_line()
        widgets.text("Esc leaves", palette.muted)
        with using_font(ui.fonts.mono, 17):
            _row(
                ui,
                f"pitch {pitch:z7.1f}°",
                "q ← q * turn",
                f"local {'xyz'[pitch_axis]}",
                palette.axes[pitch_axis],
                is_pitching,
            )
            _row(
                ui,
                f"yaw   {yaw:z7.1f}°",
                "q ← turn * q",
                f"world {'xyz'[yaw_axis]}",
                palette.axes[yaw_axis],
                is_yawing,
            )
            widgets.text(f"roll  {roll:z7.3f}°", palette.axes[roll_axis])
            imgui.separator()
            w, x, y, z = system.from_world.rotation(camera.pose.orientation).wxyz
            widgets.text(f"q = {w:z.3f} {x:+z.3f}i {y:+z.3f}j {z:+z.3f}k", palette.muted)


def _row(ui: Ui, angle: str, product: str, axis: str, colour: Colour, highlighted: bool) -> None:
    widgets.text(angle, colour)
    imgui.same_line(0, ui.px(16))
    widgets.text(product, colour if highlighted else ui.palette.text)
    imgui.same_line(0, ui.px(16))
    widgets.text(axis, ui.palette.muted)
