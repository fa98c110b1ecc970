"""Trying a constant turn between what came and what was wanted, alone or after a mistake."""

from dataclasses import replace
from math import inf

from quatlab.notation.diagnosis import mistakes
from quatlab.notation.diagnosis.causes import Cause, FittedCause
from quatlab.notation.diagnosis.chance import Evidence
from quatlab.notation.diagnosis.fitting import LOOSE_FIT, TWO_MISTAKE_PENALTY, undo
from quatlab.notation.diagnosis.sides import GotWantPair, Written
from quatlab.notation.numbers import format_tuple
from quatlab.notation.writing import describe_rotation
from quatlab.rotation import mean

OFFSET_SIDES = 2  # An offset is tried on the left and on the right.


def fit_offsets(evidence: Evidence) -> list[FittedCause]:
    """The constant offsets that fit: about local axes, about world axes, or both."""
    return _fit_offsets(evidence, evidence.rotations, OFFSET_SIDES)


def fit_mistake_with_offset(evidence: Evidence) -> list[FittedCause]:
    """At most one fit of a mistake and an offset, such as other axes on a model that faces another way."""
    if len(evidence.distinct_pairs) == 1:
        return []
    candidates = [
        *mistakes.inverse_mistakes(),
        *mistakes.component_order_mistakes(),
        *mistakes.axis_mistakes(),
    ]
    tries = OFFSET_SIDES * TWO_MISTAKE_PENALTY * len(candidates)
    fits = []
    for mistake in candidates:
        pairs = tuple(
            (undo([mistake], Written(got), Written(want)), want) for got, want in evidence.rotations
        )
        for cost, offset in _fit_offsets(evidence, pairs, tries):
            cause = replace(
                offset,
                kind=mistake.kind,
                second_kind="offset",
                explanation=f"Two things are wrong. {mistake.explanation} {offset.explanation}",
                formula=f"{mistake.formula}, then {offset.formula}",
                pairs=evidence.rotations,
            )
            fits.append(FittedCause(cost, cause))
    # Other axes turn both sides, so one fix can often be written with its offset on either. Prefer the right.
    fits.sort(key=lambda fit: fit.cause.side == "left")
    return fits[:1]


def _fit_offsets(evidence: Evidence, pairs: tuple[GotWantPair, ...], tries: int) -> list[FittedCause]:
    """The offsets that fit `pairs`, which are the evidence's own or have had a mistake undone."""
    spare_count = len(evidence.distinct_pairs) - 1  # One pair is spent on finding the offset.
    fits = []
    for local in (True, False):
        cause = _offset_cause(pairs, local)
        error = cause.error
        if error > evidence.bound(tries, pair_count=max(1, spare_count)):
            continue
        if not spare_count:
            caveat = "An offset fits any single pair, so this proves nothing until there is a second."
            fits.append(FittedCause(inf, replace(cause, caveat=caveat, proven=False)))
            continue
        if error > evidence.chance_error(tries, allow_rounding=tries == OFFSET_SIDES, spent_pairs=1):
            cause = replace(cause, caveat=LOOSE_FIT, proven=False)
        fits.append(FittedCause(evidence.cost(OFFSET_SIDES, error, spent_pairs=1), cause))
    return fits


def _offset_cause(pairs: tuple[GotWantPair, ...], local: bool) -> Cause:
    """The best constant turn from `got` to `want`."""
    if local:
        offset = mean(got.conjugate() * want for got, want in pairs)
        fixed = tuple(got * offset for got, _ in pairs)
    else:
        offset = mean(want * got.conjugate() for got, want in pairs)
        fixed = tuple(offset * got for got, _ in pairs)
    side = "right" if local else "left"
    reason = "the model or sensor is mounted turned" if local else "the worlds differ"
    frame = "local" if local else "world"
    product = "q * r" if local else "r * q"
    explanation = (
        f"A constant offset on the {side}, as when {reason}: "
        f"turn a further {describe_rotation(offset)}, on {frame} axes."
    )
    formula = f"q ← {product}, with r = wxyz {format_tuple(offset.wxyz, 6)}"
    return Cause("offset", explanation, formula, pairs, fixed, side=side)
