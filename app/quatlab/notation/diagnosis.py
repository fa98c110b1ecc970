"""Given rotations that came out wrong and what they should have been, find what explains them.

Every slip, and every two in a row, is tried on every pair. Among so many, one can fit by luck, so a
cause counts only if a random pair would seldom fit anything of its kind as closely.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import permutations
from math import degrees, log, pi, radians

import numpy as np

from quatlab.errors import InputError
from quatlab.notation import mistakes
from quatlab.notation.axes import AxisMap
from quatlab.notation.mistakes import Mistake
from quatlab.notation.numbers import angle_text, short_list
from quatlab.notation.reading.forms import ParseResult, gist
from quatlab.rotation import Array, Quaternion, mean

Pair = tuple[Quaternion, Quaternion]  # Got, and wanted.
MAX_PAIRS = 50
SAME = radians(0.25)  # What rounding to three decimals can do.
NOISE = radians(0.02)  # Errors below this do not rank one fit above another.
LOOSEST = radians(2)
LUCK = 2e-5  # How often a random pair may fit one kind of cause.
RARITY_OF_TWO = 10  # How much less often two slips come together than one comes alone.
BESIDE_AN_OFFSET = ("inverse", "component-order", "axes")
DISTINCT = radians(5)  # Pairs nearer than this to each other are one piece of evidence.


@dataclass(frozen=True)
class Cause:
    cause: str
    explanation: str
    formula: str
    error: float  # Radians, for the pair that it fits worst.
    fixed: tuple[Quaternion, ...]  # What the fix makes of each `got`.
    also: str = ""  # The second cause, of two together.
    side: str = ""  # Of an offset.
    caveat: str = ""
    proven: bool = True

    @property
    def fix(self) -> str:
        return " ".join(filter(None, [self.explanation, f"Formula: {self.formula}.", self.caveat]))


@dataclass(frozen=True)
class Diagnosis:
    causes: tuple[Cause, ...]
    verdict: str


def comparable(got: ParseResult, want: ParseResult) -> ParseResult:
    """What was wanted, on the axes of what came. Only where both are known: else finding them is our job."""
    if not (got.system and want.system) or (mapping := want.system.map_to(got.system)) == AxisMap():
        return want
    read_as = f"{want.read_as}, and converted to {got.system.title}'s axes"
    return ParseResult(mapping.rotation(want.quaternion), read_as, want.label, want.notes, system=got.system)


def diagnose(given: Sequence[Pair], components: str = "wxyz") -> Diagnosis:
    """Its formulas list a quaternion's `components` in that order."""
    if not 1 <= len(given) <= MAX_PAIRS:
        raise InputError(f"A diagnosis takes 1 to {MAX_PAIRS} pairs, not {len(given)}.")
    pairs = [(got.normalized(), want.normalized()) for got, want in given]
    gap = max(got.angle_to(want) for got, want in pairs)
    if gap <= SAME:
        return Diagnosis((_same(pairs, gap),), "They are the same rotation.")
    distinct = sum(
        all(want.angle_to(earlier) > DISTINCT for _, earlier in pairs[:index])
        for index, (_, want) in enumerate(pairs)
    )
    fits = [*_slip_causes(pairs, gap, distinct), *_offsets(pairs, gap, distinct)]
    ranked = sorted(fits or _slips_with_offsets(pairs, gap, distinct), key=lambda fit: fit[0])
    causes = tuple(_w_last(cause) if components == "xyzw" else cause for _, cause in ranked[:6])
    proven = [cause for cause in causes if cause.proven]
    apart = f"They are {'up to ' * (len(pairs) > 1)}{angle_text(gap)} apart."
    if not proven:
        advice = (
            "it. Add a second pair, about another axis."
            if distinct == 1
            else "every pair. Check that each is from one moment, and try them one at a time."
        )
        return Diagnosis(causes, f"{apart} No usual mistake explains {advice}")
    if len(proven) == 1:
        return Diagnosis(causes, f"{apart} One cause fits.")
    return Diagnosis(
        causes, f"{apart} {len(proven)} causes fit; a pair about another axis would narrow it down."
    )


def _w_last(cause: Cause) -> Cause:
    formula = re.sub(r"\(([^,()]+), ([^,()]+, [^,()]+, [^,()]+)\)", r"(\2, \1)", cause.formula)
    return replace(cause, formula=formula.replace("wxyz", "xyzw"))


def _same(pairs: list[Pair], gap: float) -> Cause:
    fixed = tuple(got for got, _ in pairs)
    if any(got.dot(want) < 0 for got, want in pairs):
        words = "q and -q are one rotation, so nothing is wrong: compare with |dot| near 1, not part by part."
        return Cause("same", words, "q ← -q, if the signs must match", gap, fixed)
    words = (
        "They agree, to within rounding. But on two engines' axes equal numbers are different turns: "
        "if these come from two, be sure that each was read as from its own."
    )
    return Cause("same", words, "q ← q", gap, fixed)


def _tolerance(tries: int, gap: float, distinct: int) -> float:
    """A random rotation lies within a small angle e of a given one with probability e³ / 6π."""
    by_luck: float = (6 * pi * (LUCK / tries) ** (1 / distinct)) ** (1 / 3)
    return min(LOOSEST, by_luck, gap / 10)


def _cost(tries: float, error: float, distinct: int) -> float:
    """The logarithm of how readily luck gives such a fit: the lower, the likelier the cause."""
    return log(tries) + 3 * distinct * log(max(error, NOISE))


def _outcomes(family: list[Mistake], way: str, rotations: list[Quaternion]) -> Array:
    """By pair, slip, outcome and component. Missing outcomes are zero, which is far from every rotation."""
    found = np.zeros((len(rotations), len(family), 3, 4))
    for place, slip in enumerate(family):
        for index, q in enumerate(rotations if getattr(slip, way) else []):
            parts = [outcome.wxyz for outcome in getattr(slip, way)(q)]
            found[index, place, : len(parts)] = parts
    return found


def _errors(first: Array, second: Array) -> Array:
    """For each slip of the first with each of the second: the worst pair's best outcome."""
    nearest = np.abs(np.einsum("paic,pbjc->pabij", first, second)).max(axis=(3, 4)).min(axis=0)
    angles: Array = 2 * np.arccos(nearest.clip(0, 1))
    return angles


def _slip_causes(pairs: list[Pair], gap: float, distinct: int) -> list[tuple[float, Cause]]:
    gots, wants = ([pair[side] for pair in pairs] for side in (0, 1))
    families = mistakes.families()
    committed = [_outcomes(family, "apply", wants) for family in families]
    mended = [_outcomes(family, "fix", gots) for family in families]
    got, want = (np.array([q.wxyz for q in side])[:, None, None] for side in (gots, wants))
    fits = []
    for family, made, undone in zip(families, committed, mended, strict=True):
        errors = np.minimum(_errors(made, got), _errors(undone, want))[:, 0]
        tolerance = _tolerance(len(family), gap, distinct)
        if (best := _best(errors, tolerance)) is not None:
            rivals = int((errors <= min(tolerance, errors[best] + NOISE)).sum()) - 1
            cause = _explained([family[best]], pairs, rivals)
            fits.append((_cost(len(family), cause.error, distinct), cause))

    # Two slips meet in the middle: the first is done to what was wanted, the second undone from what came.
    doubles: dict[frozenset[int], tuple[float, Cause]] = {}
    for a, b in permutations(range(len(families)), 2):
        errors, tries = _errors(committed[a], mended[b]), RARITY_OF_TWO * len(families[a]) * len(families[b])
        best = _best(errors.ravel(), _tolerance(tries, gap, distinct))
        if best is not None and frozenset((a, b)) not in doubles:
            first, second = divmod(best, len(families[b]))
            cause = _explained([families[b][second], families[a][first]], pairs, 0)
            doubles[frozenset((a, b))] = _cost(tries, cause.error, distinct), cause
    to_beat = min((cost for cost, _ in [*fits, *doubles.values()]), default=0) + log(3)
    return [*fits, *(fit for fit in doubles.values() if fit[0] < to_beat)]


def _best(errors: Array, tolerance: float) -> int | None:
    """The first of those that fit about as well as any."""
    fitting = np.flatnonzero(errors <= min(tolerance, errors.min() + NOISE))
    return int(fitting[0]) if len(fitting) else None


def _explained(steps: list[Mistake], pairs: list[Pair], rivals: int) -> Cause:
    """`steps` are in the order of their mending."""
    fixed = tuple(_mended(steps, got, want) for got, want in pairs)
    words = ["Two things are wrong."] * (len(steps) > 1) + [step.words for step in steps]
    return Cause(
        steps[0].cause,
        " ".join(words),
        ", then ".join(step.formula for step in steps),
        max(q.angle_to(want) for q, (_, want) in zip(fixed, pairs, strict=True)),
        fixed,
        also=steps[1].cause if len(steps) > 1 else "",
        caveat=f"{rivals} more of this kind fit{'s' * (rivals == 1)} as well: add a pair about another axis."
        if rivals
        else "",
    )


def _mended(steps: list[Mistake], got: Quaternion, want: Quaternion) -> Quaternion:
    results = [got]
    for step in steps:
        if step.fix:
            results = [outcome for q in results for outcome in step.fix(q)]
        elif step.apply:  # It cannot be undone from its result: what remains is what it fails to predict.
            results = [want * expected.conjugate() * q for q in results for expected in step.apply(want)]
    return min(results, key=want.angle_to)


def _slips_with_offsets(pairs: list[Pair], gap: float, distinct: int) -> list[tuple[float, Cause]]:
    """Such as another engine's axes, on a model whose nose points another way."""
    exact = [slip for family in mistakes.families() for slip in family if slip.cause in BESIDE_AN_OFFSET]
    fits = []
    for slip in exact if distinct > 1 else ():
        mended = [(_mended([slip], got, want), want) for got, want in pairs]
        for cost, offset in _offsets(mended, gap, distinct, 2 * RARITY_OF_TWO * len(exact)):
            words = f"Two things are wrong. {slip.words} {offset.explanation}"
            formula = f"{slip.formula}, then {offset.formula}"
            fits.append(
                (cost, replace(offset, cause=slip.cause, also="offset", explanation=words, formula=formula))
            )
    # Other axes turn both sides, so one fix can often be written with its offset on either.
    return sorted(fits, key=lambda fit: fit[1].side == "left")[:1]


def _offsets(pairs: list[Pair], gap: float, distinct: int, tries: int = 2) -> list[tuple[float, Cause]]:
    fits = []
    for local in (True, False):
        turn = mean(got.conjugate() * want if local else want * got.conjugate() for got, want in pairs)
        fixed = tuple(got * turn if local else turn * got for got, _ in pairs)
        error = max(q.angle_to(want) for q, (_, want) in zip(fixed, pairs, strict=True))
        if error > _tolerance(tries, gap, max(1, distinct - 1)):
            continue
        side, reason = (
            ("right", "the model or sensor is mounted turned") if local else ("left", "the worlds differ")
        )
        words = (
            f"A constant offset on the {side}, as when {reason}: turn a further {gist(turn)}, "
            f"about {'local' if local else 'world'} axes."
        )
        formula = f"q ← {'q * r' if local else 'r * q'}, with r = wxyz {short_list(turn.wxyz, 6)}"
        caveat = (
            ""
            if distinct > 1
            else "An offset fits any single pair, so this proves nothing until there is a second."
        )
        cost = _cost(2, error, distinct - 1) if distinct > 1 else np.inf
        fits.append(
            (
                cost,
                Cause("offset", words, formula, error, fixed, side=side, caveat=caveat, proven=distinct > 1),
            )
        )
    return fits


def error_text(cause: Cause) -> str:
    return "0°" if degrees(cause.error) < 1e-6 else f"{degrees(cause.error):.2g}°"
