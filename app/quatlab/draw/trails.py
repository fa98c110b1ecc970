"""A model on its way through keyframes, and the path that its nose takes."""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from quatlab.draw import primitives
from quatlab.draw.annotations import Annotator
from quatlab.draw.drawlist import TextRun, segments
from quatlab.draw.palette import faded
from quatlab.notation.systems import System
from quatlab.rotation import ORIGIN, Array, formulas, vectors
from quatlab.scene import keyframes
from quatlab.scene.document import SceneObject
from quatlab.scene.keyframes import METHODS, SAMPLES, InterpolationMethod, Keys

TRACER = (0.0, 0.0, -1.9)  # Just ahead of the nose.


@lru_cache(maxsize=16)
def _trail(method: InterpolationMethod, keys: Keys, system: System) -> Array:
    return np.array([formulas.sandwich(q.wxyz, TRACER) for q in keyframes.sample_path(method, keys, system)])


def draw_interpolation(
    pen: Annotator, model: SceneObject, method: InterpolationMethod, keys: Keys, time: float, system: System
) -> None:
    """The model on its way, and its nose's trail, with dots at equal times: they crowd where it is slow."""
    view, colour, trail = (
        pen.view,
        pen.palette.series_colour(METHODS.index(method)),
        _trail(method, keys, system),
    )
    now = replace(model, orientation=method.at(keys, time, system))
    tip = now.transform_point(TRACER)
    pen.model(now)
    view.line(trail, faded(colour, 0.45), 1.5)
    view.line([*trail[: int(time * SAMPLES) + 1], tip], colour, 3)
    view.strokes.append(segments(trail[::4], trail[::4], colour, 5.5, hidden=0.3))
    view.line([now.transform_point(ORIGIN), tip], faded(colour, 0.7), 1.2, hidden=0)
    view.dot(tip, colour, 11)
    for number, stop in enumerate(trail[::SAMPLES], 1):
        view.dot(stop, pen.palette.text, 9)
        primitives.label_beyond(
            view,
            ORIGIN,
            vectors.as_vector(stop),
            TextRun(str(number), pen.palette.text, 17, True),
            aside=True,
        )
