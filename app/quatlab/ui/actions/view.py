"""Where the camera stands, and how the window looks."""

from functools import partial

from quatlab.cameras.rigs import orbit
from quatlab.formats.settings import TEXT_SIZES, Settings
from quatlab.pages.view_settings import SCENE_PARTS
from quatlab.rotation import X_AXIS, Y_AXIS, Z_AXIS, Vector
from quatlab.ui.actions.action import Action, only_where, request, setting_toggle
from quatlab.ui.context import Ui


def _option(label: str, tip: str, **values: object) -> Action:
    return Action(
        label,
        tip,
        lambda ui: vars(ui.state.settings).update(values),
        checked=lambda ui: values.items() <= vars(ui.state.settings).items(),
    )


def _view_from(label: str, name: str, side: Vector, key: str) -> Action:
    tip = f"Look from {name}. Again: from the opposite side."
    return Action(label, tip, lambda ui: ui.page.camera.look_from(side), (key,))


def _part(part: str) -> Action:
    def run(ui: Ui) -> None:
        ui.state.settings.hidden = sorted(set(ui.state.settings.hidden) ^ {part})

    return Action(
        SCENE_PARTS[part],
        "Show or hide it in the scene.",
        run,
        checked=lambda ui: part not in ui.state.settings.hidden,
    )


def _zoom(factor: float, ui: Ui) -> None:
    ui.page.camera.glide_to(orbit.zoom(ui.page.camera.goal, factor))


def _resize_text(step: int, ui: Ui) -> None:
    place = TEXT_SIZES.index(ui.state.settings.text_size) + step
    ui.state.settings.text_size = TEXT_SIZES[min(max(place, 0), len(TEXT_SIZES) - 1)]


def _reset_layout(ui: Ui) -> None:
    ui.state.settings.sections.clear()
    ui.state.settings.text_size, ui.state.settings.panel_width = Settings.text_size, Settings.panel_width


VIEW: dict[str, Action] = {
    "play": Action(
        "Play or pause",
        "Run the animation, or stop it.",
        lambda ui: ui.page.playhead.toggle(ui.page.duration),
        ("Space",),
        lambda ui: ui.page.duration > 0,
    ),
    **only_where(
        lambda ui: ui.page.has_orbit_camera,
        {
            "front": _view_from("Front", "the front", Z_AXIS, "1"),
            "top": _view_from("Top", "above", Y_AXIS, "2"),
            "side": _view_from("Side", "the right", X_AXIS, "3"),
            "home": Action(
                "Home view",
                "Go back to the first view.",
                lambda ui: ui.page.frame_all(home=True),
                ("0", "Home"),
            ),
            "zoom in": Action("Zoom in", "Come closer.", partial(_zoom, 0.8), ("=", "Shift+=")),
            "zoom out": Action("Zoom out", "Stand back.", partial(_zoom, 1.25), ("-",)),
            "orthographic": Action(
                "Orthographic",
                "No perspective: parallel lines stay parallel.",
                lambda ui: setattr(ui.page.camera, "orthographic", not ui.page.camera.orthographic),
                ("O",),
                checked=lambda ui: ui.page.camera.orthographic,
            ),
        },
    ),
    **only_where(
        lambda ui: ui.page.edits_document or ui.page.always_steers,
        {
            "fly": Action(
                "FPS mode",
                "Fly with the mouse and W A S D. Esc leaves.",
                lambda ui: ui.page.set_flying(True),
                ("F",),
            )
        },
    ),
    **{f"show {part}": _part(part) for part in SCENE_PARTS},
    "degrees": _option("Degrees", "Show angles in degrees.", degrees=True, euler_degrees=True),
    "radians": _option("Radians", "Show angles in radians.", degrees=False, euler_degrees=False),
    "dark": _option("Dark theme", "Light on dark.", theme="dark"),
    "light": _option("Light theme", "Dark on light, for a bright room.", theme="light"),
    "larger": Action(
        "Larger text", "Enlarge text and lines.", partial(_resize_text, 1), ("Ctrl+=", "Ctrl+Shift+=")
    ),
    "smaller": Action("Smaller text", "Shrink text and lines.", partial(_resize_text, -1), ("Ctrl+-",)),
    "full screen": Action(
        "Full screen", "Fill the screen, or stop doing so.", request("full screen"), ("F11",)
    ),
    "reset layout": Action(
        "Reset layout", "Put panels, sections and text size back as they came.", _reset_layout
    ),
    "help": Action("Mouse and keys", "Every control, on one page.", request("help"), ("F1", "H", "Shift+/")),
    "start card": setting_toggle("Start here card", "Show or hide the first steps.", "start_card"),
}
