"""Everything that a lesson can draw. A visual is a function that takes a `Canvas`.

Its name and its other parameters are what lesson files write, so they must not be renamed.
A parameter whose default is a quaternion or a matrix takes an expression. The others take text, or true
or false.
"""

import inspect
from collections.abc import Callable
from functools import cache
from typing import Any

from quatlab.lessons.visuals import diagram, hand, models, projection, props, rings

VISUALS: dict[str, Callable[..., None]] = {
    visual.__name__: visual
    for visual in (
        models.model,
        models.ghost,
        models.race,
        models.drift,
        models.cubes,
        models.camera,
        models.frustum,
        diagram.turn,
        diagram.vector,
        diagram.line,
        diagram.point,
        diagram.circle,
        diagram.curve,
        diagram.frame,
        diagram.square,
        hand.hand,
        rings.rings,
        props.belt,
        props.mobius,
        props.rod,
        projection.sphere,
        projection.projection,
    )
}


@cache
def parameters(visual: str) -> dict[str, Any]:
    """The keys that a lesson may give a visual, with their defaults."""
    _canvas, *keys = inspect.signature(VISUALS[visual]).parameters.values()
    return {key.name: key.default for key in keys}
