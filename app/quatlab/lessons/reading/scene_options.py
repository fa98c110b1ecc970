"""Reading and writing a step's `scene_options`."""

from dataclasses import asdict
from typing import Any

from quatlab.formats.fields import Fields
from quatlab.formats.scenes import TIME_RANGE
from quatlab.scene.document import MAX_PAIRS
from quatlab.scene.keyframes import INTERPOLATION_METHODS
from quatlab.scene.saved import PageOptions


def read_scene_options(fields: Fields) -> PageOptions:
    options = PageOptions(
        time=fields.number("time", TIME_RANGE) if fields.has("time") else None,
        degrees=fields.flag("degrees", default=True),
        hidden=tuple(fields.texts("hidden")),
        sections=tuple(fields.texts("sections")),
        expression=fields.text("expression", ""),
        methods=tuple(fields.texts("methods")),
        pair=int(fields.number("pair", (0, MAX_PAIRS), 0)),
        cause=int(fields.number("cause", (0, MAX_PAIRS), 0)),
    )
    names = [method.name for method in INTERPOLATION_METHODS]
    if not set(options.methods) <= set(names):
        fields.refuse("methods", f"Each must be one of {', '.join(names)}.")
    fields.refuse_unknown_keys()
    return options


def scene_options_table(options: PageOptions) -> dict[str, Any]:
    """Those of the options that are not the defaults, as TOML holds them."""
    defaults = asdict(PageOptions())
    changed = {key: value for key, value in asdict(options).items() if value != defaults[key]}
    return {key: list(value) if isinstance(value, tuple) else value for key, value in changed.items()}
