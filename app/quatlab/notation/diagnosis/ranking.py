"""Gathering the causes that fit any reading of the pairs, and putting them in order."""

import re
from collections.abc import Sequence
from dataclasses import replace
from math import inf, log

from quatlab.errors import InputError
from quatlab.notation.diagnosis import clues, fitting, offsets
from quatlab.notation.diagnosis.causes import Cause, Diagnosis, FittedCause
from quatlab.notation.diagnosis.chance import MAX_SHARE_LEFT, SAME_ROTATION_TOLERANCE, Evidence
from quatlab.notation.diagnosis.readings import Reading, first_reading, other_readings
from quatlab.notation.diagnosis.sides import GotWantPair, Side, Written
from quatlab.notation.numbers import angle_text

MAX_PAIRS = 50
MAX_CAUSES = 6
# How much less often the texts are misread than read rightly: both in the same way, or else.
JOINT_READING_PENALTY = 5
READING_PENALTY = 25
# Negated Euler angles would be an inverse as rotation vectors, but are more likely two mistakes.
JOINT_FORM_PENALTY = 5000
# Two mistakes, or one in another reading, are listed only if their cost is within this of the lowest.
COMPOUND_MARGIN = log(3)
LOCKED_FIT = "That puts both at gimbal lock, where round angles often agree by luck: add a pair with others."
FOUR_COMPONENTS = re.compile(r"\((?P<w>[^,()]+), (?P<xyz>[^,()]+, [^,()]+, [^,()]+)\)")

Sides = Sequence[tuple[Side, Side]]


def diagnose(pairs: Sequence[GotWantPair], component_order: str = "wxyz") -> Diagnosis:
    """Rank the causes that turn each `want` into its `got`. Formulas are written in `component_order`."""
    _check_count(len(pairs))
    evidence = Evidence(tuple((Written(got.normalized()), Written(want.normalized())) for got, want in pairs))
    return _diagnose(evidence, (), [], component_order)


def diagnose_sides(sides: Sides, component_order: str = "wxyz") -> Diagnosis:
    """As `diagnose`, but also by what the texts say, and by their other readings."""
    _check_count(len(sides))
    rounding = max(side.rounding for pair in sides for side in pair)
    evidence = Evidence(first_reading(sides).pairs, rounding)
    return _diagnose(evidence, sides, other_readings(sides), component_order)


def _check_count(count: int) -> None:
    if not 1 <= count <= MAX_PAIRS:
        raise InputError(f"A diagnosis takes 1 to {MAX_PAIRS} pairs, not {count}.")


def _diagnose(evidence: Evidence, sides: Sides, others: list[Reading], component_order: str) -> Diagnosis:
    if evidence.max_angle > SAME_ROTATION_TOLERANCE:
        causes = _ranked(_all_fits(evidence, sides, others))
        verdict = _verdict(causes, evidence)
    elif rival := _reading_that_differs(evidence, others):
        causes, verdict = _diagnose_in_doubt(evidence, sides, rival)
    else:
        causes = [_same_cause(evidence)]
        verdict = "They are the same rotation."
    if component_order == "xyzw":
        causes = [_with_w_last(cause) for cause in causes]
    return Diagnosis(tuple(causes), verdict)


def _all_fits(evidence: Evidence, sides: Sides, others: list[Reading]) -> list[FittedCause]:
    """Every cause that fits pairs that differ as they were first read."""
    simple = [*_single_fits(evidence, sides), *_same_fits(evidence, others)]
    compound = fitting.fit_two_mistakes(evidence)
    for reading in others:
        compound += _fits_in_reading(reading, evidence, sides)
    # Among so many, loose fits would be listed for most pairs.
    compound = [fit for fit in compound if fit.cause.proven or evidence.is_quarter_turns]
    lowest_cost = min((fit.cost for fit in [*simple, *compound]), default=0)
    compound = [fit for fit in compound if fit.cost < lowest_cost + COMPOUND_MARGIN]
    fits = [*simple, *compound, *offsets.fit_offsets(evidence)]
    return fits or offsets.fit_mistake_with_offset(evidence)


def _single_fits(evidence: Evidence, sides: Sides, penalty: float = 1) -> list[FittedCause]:
    suggested = clues.suggested_families(sides, evidence.pairs) if sides else []
    return fitting.fit_one_mistake([*suggested, *fitting.usual_families()], evidence, penalty)


def _penalty(reading: Reading) -> float:
    if reading.is_likelier:
        return 1
    return JOINT_READING_PENALTY if reading.is_joint else READING_PENALTY


def _fits_in_reading(reading: Reading, first: Evidence, sides: Sides) -> list[FittedCause]:
    """The single mistakes that fit another reading. Other Euler orders are among the mistakes already."""
    evidence = replace(first, pairs=reading.pairs)
    if reading.changes_order or evidence.max_angle <= SAME_ROTATION_TOLERANCE:
        return []
    penalty = _penalty(reading)
    if reading.is_joint and reading.changes_form:
        penalty = JOINT_FORM_PENALTY
    fits = []
    for cost, cause in _single_fits(evidence, sides, penalty):
        # The first reading's count of distinct pairs is kept, so that costs can be compared.
        rebased_cost = cost - evidence.cost(1, cause.error) + first.cost(1, cause.error)
        fits.append(FittedCause(rebased_cost, replace(cause, reading=reading.description)))
    return fits


def _same_fits(first: Evidence, others: list[Reading]) -> list[FittedCause]:
    """The other readings in which the two sides are one rotation.

    One that reads both alike comes before any mistake. One that reads a single side in another way tells
    the same facts as the mistake of misreading it, and comes after that.
    """
    fits = []
    for reading in others:
        evidence = replace(first, pairs=reading.pairs)
        error = evidence.max_angle
        if error > min(SAME_ROTATION_TOLERANCE, MAX_SHARE_LEFT * first.max_angle):
            continue
        if error > evidence.chance_error(_penalty(reading), allow_rounding=True):
            continue
        cost = -inf if reading.is_joint or reading.is_likelier else first.cost(READING_PENALTY, error)
        cause = replace(
            _same_cause(evidence),
            explanation="Read so, they are one rotation, and nothing is wrong.",
            formula="q ← q",
            reading=reading.description,
        )
        if reading.changes_order and evidence.is_lucky_lock:
            cause = replace(cause, proven=False, caveat=LOCKED_FIT)
        fits.append(FittedCause(cost, cause))
    return fits


def _reading_that_differs(first: Evidence, others: list[Reading]) -> Reading | None:
    """For pairs that agree as first read: a reading at least as likely in which they do not.

    Two small triples of radians are near each other whatever they are, if they are taken as degrees.
    """
    has_angles = all(side.angles for pair in first.pairs for side in pair)
    are_merely_small = has_angles and first.max_angle > MAX_SHARE_LEFT * first.size
    for reading in others:
        is_rival = reading.is_likelier or (are_merely_small and reading.is_joint)
        if (
            is_rival
            and not reading.changes_order
            and Evidence(reading.pairs).max_angle > SAME_ROTATION_TOLERANCE
        ):
            return reading
    return None


def _diagnose_in_doubt(first: Evidence, sides: Sides, rival: Reading) -> tuple[list[Cause], str]:
    """The causes and the verdict for pairs that are the same as first read, but not in a rival reading."""
    evidence = replace(first, pairs=rival.pairs)
    fits = _all_fits(evidence, sides, [])
    fits = [FittedCause(cost, replace(cause, reading=rival.description)) for cost, cause in fits]
    same = replace(_same_cause(first), proven=False, caveat="This holds only as they were first read.")
    verdict = f"They agree as first read, but are {_distance(evidence)} apart if {rival.description}."
    return _ranked([*fits, FittedCause(0, same)]), verdict


def _same_cause(evidence: Evidence) -> Cause:
    """What to say when nothing is wrong."""
    pairs = evidence.rotations
    if any(got.dot(want) < 0 for got, want in pairs):
        explanation = (
            "q and -q are one rotation, so nothing is wrong: compare with |dot| near 1, not part by part."
        )
        formula = "q ← -q, if the signs must match"
    else:
        explanation = (
            "They agree, to within rounding. But on two engines' axes equal numbers are different turns: "
            "if these come from two, be sure that each was read as from its own."
        )
        formula = "q ← q"
    return Cause("same", explanation, formula, pairs, fixed=tuple(got for got, _ in pairs))


def _ranked(fits: list[FittedCause]) -> list[Cause]:
    """The best cause of each kind, the proven ones first and then by cost."""
    best: dict[tuple[frozenset[str], str], Cause] = {}
    for _, cause in sorted(fits, key=lambda fit: (not fit.cause.proven, fit.cost)):
        best.setdefault((frozenset((cause.kind, cause.second_kind)), cause.side), cause)
    return list(best.values())[:MAX_CAUSES]


def _distance(evidence: Evidence) -> str:
    angle = angle_text(evidence.max_angle)
    return f"up to {angle}" if len(evidence.pairs) > 1 else angle


def _verdict(causes: list[Cause], evidence: Evidence) -> str:
    """How far apart the pairs are, whether another reading makes them the same, and what fits."""
    distance = _distance(evidence)
    same = next((cause for cause in causes if cause.kind == "same"), None)
    if same and same is causes[0]:
        return f"They are the same rotation if {same.reading}. As first read, they are {distance} apart."
    verdict = f"They are {distance} apart. {_outcome(causes, evidence)}"
    if same:
        verdict += f" But they are the same rotation if {same.reading}."
    return verdict


def _outcome(causes: list[Cause], evidence: Evidence) -> str:
    """How many mistakes fit, and what to try next."""
    mistakes = [cause for cause in causes if cause.kind != "same"]
    proven = [cause for cause in mistakes if cause.proven]
    if proven:
        count = f"{len(proven)} causes fit" if len(proven) > 1 else "One cause fits"
        if proven[0].clue and len(proven) > 1:
            return f"{count}, and the texts point to the first."
        if evidence.is_quarter_turns and not proven[0].clue:
            return f"{count}, but quarter turns often fit by luck; a pair with other angles would settle it."
        if len(proven) > 1:
            return f"{count}; a pair about another axis would narrow it down."
        return f"{count}."
    if any(cause.kind != "offset" for cause in mistakes):
        return "What fits may do so by luck. Add a pair with other angles, about another axis."
    if len(evidence.distinct_pairs) == 1 < len(evidence.pairs):
        return (
            "No usual mistake explains it, and these pairs all want one rotation. Add one about another axis."
        )
    if len(evidence.distinct_pairs) == 1:
        return "No usual mistake explains it. Add a second pair, about another axis."
    return (
        "No usual mistake explains every pair. "
        "Check that each is from one moment, and try them one at a time."
    )


def _with_w_last(cause: Cause) -> Cause:
    """The cause with its formula rewritten for x, y, z, w."""
    formula = FOUR_COMPONENTS.sub(r"(\g<xyz>, \g<w>)", cause.formula)
    return replace(cause, formula=formula.replace("wxyz", "xyzw"))
