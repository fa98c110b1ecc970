"""Draws a model on its way through keyframes, and the path that its nose takes."""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from quatlab.draw import primitives
from quatlab.draw.annotator import Annotator
from quatlab.draw.drawlist import TextRun, segments
from quatlab.draw.palette import faded
from quatlab.notation.systems import System
from quatlab.rotation import ORIGIN, Array, formulas, vectors
from quatlab.scene import keyframes
from quatlab.scene.keyframes import INTERPOLATION_METHODS, SAMPLES_PER_SEGMENT, InterpolationMethod, Keyframes
from quatlab.scene.objects import SceneObject

TRACED_POINT = (0.0, 0.0, -1.9)  # Just ahead of the nose.
SAMPLES_PER_DOT = 4


@lru_cache(maxsize=16)
def _trail(method: InterpolationMethod, keys: Keyframes, system: System) -> Array:
    """Where the traced point is at each sample of the path."""
    orientations = keyframes.sample_path(method, keys, system)
    return np.array([formulas.sandwich(q.wxyz, TRACED_POINT) for q in orientations])


def draw_interpolation(
    annotator: Annotator,
    model: SceneObject,
    method: InterpolationMethod,
    keys: Keyframes,
    time: float,
    system: System,
) -> None:
    """Draw the model at a time, and its nose's trail with the keys numbered along it.

    The trail has dots at equal intervals of time, so they bunch up where the motion is slow.
    """
    view = annotator.view
    palette = annotator.palette
    colour = palette.series_colour(INTERPOLATION_METHODS.index(method))
    trail = _trail(method, keys, system)
    current = replace(model, orientation=method.at(keys, time, system))
    tip = current.transform_point(TRACED_POINT)
    travelled = trail[: int(time * SAMPLES_PER_SEGMENT) + 1]
    dots = trail[::SAMPLES_PER_DOT]

    annotator.draw_model(current)
    view.line(trail, faded(colour, 0.45), width=1.5)
    view.line([*travelled, tip], colour, width=3)
    view.strokes.append(segments(dots, dots, colour, width=5.5, hidden=0.3))
    view.line([current.transform_point(ORIGIN), tip], faded(colour, 0.7), width=1.2, hidden=0)
    view.dot(tip, colour, diameter=11)
    for number, key_point in enumerate(trail[::SAMPLES_PER_SEGMENT], start=1):
        view.dot(key_point, palette.text, diameter=9)
        run = TextRun(str(number), palette.text, size=17, bold=True)
        primitives.label_beyond(view, ORIGIN, vectors.as_vector(key_point), run, aside=True)
