"""Trying every mistake, and every two in a row, on every pair."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cache, lru_cache
from itertools import combinations
from math import log

import numpy as np

from quatlab.notation.diagnosis import angle_mistakes, mistakes
from quatlab.notation.diagnosis.causes import Cause, FittedCause
from quatlab.notation.diagnosis.chance import NEGLIGIBLE_ERROR, Evidence
from quatlab.notation.diagnosis.mistakes import MAX_OUTCOMES, Family, Mistake
from quatlab.notation.diagnosis.sides import Written
from quatlab.rotation import Array, Quaternion

TWO_MISTAKE_PENALTY = 10  # How much less often two mistakes come together than one comes alone.
TWO_MISTAKE_COST = log(1.5)  # So that even the likeliest two rank after a camera flip alone.
# These are met less often than their few variants suggest, so they count as more tries.
CAMERA_FLIP_TRIES = 24
ROTATION_VECTOR_TRIES = 200
LOOSE_FIT = "Rotations so small or so simple often fit this closely by luck: add a pair about another axis."
ROUND_FIT = "Such round angles often fit something of this kind by luck: add a pair with other angles."


@cache
def usual_families() -> list[Family]:
    """Every mistake that is tried whatever the texts say, the most common first."""
    common = [
        mistakes.inverse_mistakes(),
        mistakes.component_order_mistakes(),
        angle_mistakes.unit_mistakes(),
        mistakes.axis_mistakes(),
        angle_mistakes.euler_order_mistakes(),
    ]
    return [
        *(Family(members, tries=len(members)) for members in common),
        Family(mistakes.camera_flip_mistakes(), CAMERA_FLIP_TRIES),
        Family(angle_mistakes.rotation_vector_mistakes(), ROTATION_VECTOR_TRIES),
    ]


def fit_one_mistake(families: Iterable[Family], evidence: Evidence, penalty: float = 1) -> list[FittedCause]:
    """The best mistake of each family that has one within its bound. `penalty` multiplies the tries."""
    # Shaped as outcome tables, with one mistake and one outcome.
    gots = np.array([got.wxyz for got, _ in evidence.rotations])[:, None, None]
    wants = np.array([want.wxyz for _, want in evidence.rotations])[:, None, None]
    fits = []
    for family in families:
        forward = _errors(_applied(family, evidence), gots)
        backward = _errors(_undone(family, evidence), wants)
        errors = np.minimum(forward, backward)[:, 0]
        tries = penalty * family.tries
        best = _best_indices(errors, evidence.bound(tries))
        if not best:
            continue
        cause = replace(_cause_of([family.mistakes[best[0]]], evidence), clue=family.clue)
        if ties := len(best) - 1:
            verb = "fits" if ties == 1 else "fit"
            cause = replace(
                cause, caveat=f"{ties} more of this kind {verb} as well: add a pair about another axis."
            )
        fits += _judged(cause, tries, evidence, allow_rounding=penalty == 1)
    return fits


def fit_two_mistakes(evidence: Evidence) -> list[FittedCause]:
    """The best two mistakes in a row, for each two families that have such a fit.

    They meet in the middle: the first is made on what was wanted, and the second undone on what came.
    """
    fits = []
    for one, other in combinations(usual_families(), 2):
        tries = TWO_MISTAKE_PENALTY * one.tries * other.tries
        for first, second in ((one, other), (other, one)):
            errors = _errors(_applied(first, evidence), _undone(second, evidence))
            if best := _best_indices(errors.ravel(), evidence.bound(tries)):
                first_index, second_index = divmod(best[0], len(second.mistakes))
                cause = _cause_of([second.mistakes[second_index], first.mistakes[first_index]], evidence)
                judged = _judged(cause, tries, evidence, allow_rounding=False)
                fits += [FittedCause(fit.cost + TWO_MISTAKE_COST, fit.cause) for fit in judged]
                break
    return fits


def undo(steps: Sequence[Mistake], got: Written, want: Written) -> Quaternion:
    """`got` with each mistake undone in turn. Of several outcomes, the nearest to `want`.

    A mistake cannot always be undone from its result, as when that is at gimbal lock. It is then fixed where
    it was made, and what remains is what it fails to predict.
    """
    *later_mistakes, earliest = steps
    results = [got]
    for step in later_mistakes:
        if step.fix:
            results = [Written(q) for result in results for q in step.fix(result)]
    fixed = []
    for result in results:
        if earliest.fix:
            fixed += earliest.fix(result)
        if earliest.apply:
            fixed += [want.quaternion * q.conjugate() * result.quaternion for q in earliest.apply(want)]
    least_error = min(map(want.quaternion.angle_to, fixed))
    return next(q for q in fixed if want.quaternion.angle_to(q) <= least_error + 1e-12)


def _judged(cause: Cause, tries: float, evidence: Evidence, allow_rounding: bool) -> list[FittedCause]:
    """The cause as a fit, unproven if luck could well give it; or nothing if its fix leaves too much."""
    error = cause.error
    if error > evidence.bound(tries):
        return []
    if error > evidence.chance_error(tries, allow_rounding):
        cause = replace(cause, proven=False, caveat=LOOSE_FIT)
    elif evidence.is_too_round(tries):
        cause = replace(cause, proven=False, caveat=ROUND_FIT)
    return [FittedCause(evidence.cost(tries, error), cause)]


def _cause_of(steps: list[Mistake], evidence: Evidence) -> Cause:
    """The cause made of one or two mistakes, listed in the order in which they are undone."""
    fixed = tuple(undo(steps, got, want) for got, want in evidence.pairs)
    explanation = " ".join(step.explanation for step in steps)
    formula = ", then ".join(step.formula for step in steps)
    cause = Cause(steps[0].kind, explanation, formula, evidence.rotations, fixed)
    if len(steps) == 1:
        return cause
    return replace(cause, second_kind=steps[1].kind, explanation=f"Two things are wrong. {explanation}")


def _applied(family: Family, evidence: Evidence) -> Array:
    """Each mistake made on each `want`, indexed by pair, mistake, outcome and component."""
    return np.array([_outcomes(family, want, is_fix=False) for _, want in evidence.pairs])


def _undone(family: Family, evidence: Evidence) -> Array:
    """Each mistake undone on each `got`, indexed likewise."""
    return np.array([_outcomes(family, got, is_fix=True) for got, _ in evidence.pairs])


@lru_cache(maxsize=4096)
def _outcomes(family: Family, side: Written, is_fix: bool) -> Array:
    """What each mistake, or its fix, makes of a rotation. A missing outcome is zero, far from any."""
    table = np.zeros((len(family.mistakes), MAX_OUTCOMES, 4))
    for index, mistake in enumerate(family.mistakes):
        function = mistake.fix if is_fix else mistake.apply
        if function and (outcomes := function(side)):
            table[index, : len(outcomes)] = [outcome.wxyz for outcome in outcomes]
    return table


def _errors(first: Array, second: Array) -> Array:
    """The angle between each mistake of one outcome table and each of another.

    It is that of the nearest two outcomes, for the pair that fits worst.
    """
    dots = np.abs(np.einsum("paic,pbjc->ijpab", first, second, order="C"))
    worst_dots = dots.max(axis=(0, 1)).min(axis=0)
    angles: Array = 2 * np.arccos(worst_dots.clip(0, 1))
    return angles


def _best_indices(errors: Array, bound: float) -> list[int]:
    """The indices of the errors that are within the bound, and about as small as any."""
    least = errors.min()
    margin = min(NEGLIGIBLE_ERROR, bound / 10)
    return [int(index) for index in np.flatnonzero(errors <= min(bound, least + margin))]
