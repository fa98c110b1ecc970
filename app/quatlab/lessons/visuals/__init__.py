"""Everything that a lesson can draw. A visual is a function that takes a `Canvas`.

Its name and its other parameters are what lesson files write, so they must not be renamed.
A parameter whose default is a quaternion takes an expression; the others take text, or true or false.
"""

import inspect
from collections.abc import Callable
from functools import cache
from typing import Any

from quatlab.lessons.visuals import diagram, models, projection, props

VISUALS: dict[str, Callable[..., None]] = {
    visual.__name__: visual
    for visual in (
        models.model,
        models.ghost,
        models.race,
        models.drift,
        models.cubes,
        models.camera,
        diagram.turn,
        diagram.vector,
        diagram.line,
        diagram.point,
        diagram.circle,
        props.hand,
        props.rings,
        props.belt,
        props.mobius,
        projection.projection,
    )
}


@cache
def parameters(visual: str) -> dict[str, Any]:
    """The keys that a lesson may give a visual, with their defaults."""
    _canvas, *keys = inspect.signature(VISUALS[visual]).parameters.values()
    return {key.name: key.default for key in keys}
