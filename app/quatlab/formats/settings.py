"""What is remembered between launches. A damaged file never stops a launch."""

import json
import os
from collections.abc import Callable
from copy import deepcopy
from dataclasses import asdict, dataclass, field, fields
from functools import partial
from pathlib import Path
from typing import Any

from platformdirs import user_config_path

from quatlab.draw.palette import PALETTES
from quatlab.formats.atomic import atomic_write
from quatlab.formats.step_numbers import progress_by_id
from quatlab.notation.axes import is_axis_code
from quatlab.notation.systems import SYSTEMS
from quatlab.rotation import EULER_ORDERS

VERSION = 4  # It adds "seen" and "lectures".
MAX_BYTES = 1_000_000
SNAP_STEPS = (1, 5, 15, 30, 45, 90)
BOUNDS = {
    "panel_width": (380.0, 1000.0),
}
# Before version 3, each of these was a key of its own.
OLD_CAMERA_KEYS = {"sensitivity", "invert", "field_of_view", "speed", "sprint", "dead_zone"}
TEXT_SIZES = (0.8, 0.9, 1.0, 1.1, 1.25, 1.5, 1.75, 2.0)


@dataclass
class Settings:
    """The user's preferences and progress. Each field is a key of settings.json."""

    theme: str = "dark"
    text_size: float = 1.0
    system: str = "opengl"
    degrees: bool = True
    euler_degrees: bool = True
    euler_order: str = "yxz"
    euler_intrinsic: bool = True
    snap: bool = False
    snap_degrees: int = 15
    # What a new camera experiment starts with: those parameters of its input and lens that were last set.
    camera: dict[str, float | bool | str] = field(default_factory=dict)
    keys: dict[str, str] = field(default_factory=dict)  # The flying controls that were rebound.
    progress: dict[str, list[str]] = field(default_factory=dict)  # Each lesson's finished steps, by id.
    seen: dict[str, list[str]] = field(default_factory=dict)  # Its challenges and questions that were opened.
    lectures: dict[str, str] = field(default_factory=dict)  # The title of each lesson file in the library.
    recent: list[str] = field(default_factory=list)  # Files, the latest first.
    start_card: bool = True
    hidden: list[str] = field(default_factory=list)  # Parts of the scene that are switched off.
    sections: dict[str, bool] = field(default_factory=dict)  # Those that were opened or folded.
    window_size: list[int] = field(default_factory=list)
    panel_width: float = 416.0


def _within(bounds: tuple[float, float], value: float) -> bool:
    return bounds[0] <= value <= bounds[1]


def _is_progress(step_type: type, lessons: object) -> bool:
    """Whether a value has a list of steps of this type for each lesson."""
    return isinstance(lessons, dict) and all(
        isinstance(done, list) and all(type(step) is step_type for step in done) for done in lessons.values()
    )


# For a value of the right type: whether it can be used.
VALIDATORS: dict[str, Callable[[Any], bool]] = {
    "theme": PALETTES.__contains__,
    "system": lambda name: name in SYSTEMS or is_axis_code(name),
    "text_size": TEXT_SIZES.__contains__,
    "euler_order": EULER_ORDERS.__contains__,
    "snap_degrees": SNAP_STEPS.__contains__,
    "hidden": lambda names: all(isinstance(name, str) for name in names),
    "sections": lambda sections: all(isinstance(state, bool) for state in sections.values()),
    "window_size": lambda size: (
        len(size) == 2 and all(type(side) is int and 320 <= side <= 16384 for side in size)
    ),
    "progress": partial(_is_progress, str),
    "seen": partial(_is_progress, str),
    "lectures": lambda titles: all(
        path.isprintable() and isinstance(title, str) and title.isprintable()
        for path, title in titles.items()
    ),
    "recent": lambda paths: all(isinstance(path, str) and path.isprintable() for path in paths),
    "camera": lambda values: all(type(value) in (int, float, bool, str) for value in values.values()),
    "keys": lambda keys: all(isinstance(key, str) for key in keys.values()),
    **{name: partial(_within, bounds) for name, bounds in BOUNDS.items()},
}


def settings_path() -> Path:
    """Where settings.json is kept."""
    folder = os.environ.get("QUATLAB_CONFIG_DIR") or user_config_path("quatlab", appauthor=False)
    return Path(folder) / "settings.json"


def load_settings(path: Path, fallback: Settings | None = None) -> Settings:
    """Read the settings. A value that is missing or invalid is the fallback's, or else its default."""
    saved = _read(path)
    if saved.get("version") != VERSION and _is_progress(int, saved.get("progress")):  # As version 1 has it.
        saved["progress"] = progress_by_id(saved["progress"])
    if "camera" not in saved and saved.keys() & OLD_CAMERA_KEYS:
        saved["camera"] = _camera_from_old_keys(saved)
    settings = deepcopy(fallback) if fallback else Settings()
    for setting in fields(Settings):
        value = saved.get(setting.name)
        expected_type = type(getattr(settings, setting.name))
        if expected_type is float and type(value) is int and abs(value) <= 1000:
            value = float(value)
        validator = VALIDATORS.get(setting.name)
        if type(value) is expected_type and (validator is None or validator(value)):
            setattr(settings, setting.name, value)
    return settings


def _camera_from_old_keys(saved: dict[str, Any]) -> dict[str, Any]:
    """The camera settings of versions 1 and 2. Their sensitivity multiplied both the mouse and the stick."""
    camera = {name: saved[name] for name in OLD_CAMERA_KEYS if type(saved.get(name)) in (int, float, bool)}
    if "field_of_view" in camera:
        camera["fov"] = camera.pop("field_of_view")
    if 0 < (multiplier := camera.pop("sensitivity", 0)) < 100:
        camera |= {"sensitivity": 0.12 * multiplier, "stick_speed": 160.0 * multiplier}
    return camera


def save_settings(settings: Settings, path: Path) -> None:
    """Write the settings, unless the file is from a newer release."""
    if is_from_newer_release(path):
        return
    record = {"version": VERSION, **asdict(settings)}
    path.parent.mkdir(parents=True, exist_ok=True)
    with atomic_write(path) as file:
        file.write(json.dumps(record, indent=2).encode() + b"\n")


def is_from_newer_release(path: Path) -> bool:
    """Whether a settings file has a version that this release does not know."""
    version = _read(path).get("version")
    return isinstance(version, int) and version > VERSION


def _read(path: Path) -> dict[str, Any]:
    try:
        with path.open("rb") as file:
            saved = json.loads(file.read(MAX_BYTES))
    except (OSError, ValueError, RecursionError):
        return {}
    return saved if isinstance(saved, dict) else {}
