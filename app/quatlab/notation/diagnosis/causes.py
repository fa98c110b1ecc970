"""What a diagnosis finds."""

from dataclasses import dataclass
from math import degrees
from typing import NamedTuple

from quatlab.notation.diagnosis.sides import GotWantPair
from quatlab.rotation import Quaternion


@dataclass(frozen=True)
class Cause:
    """One explanation of all the pairs, with its fix."""

    kind: str  # A family of mistakes, "offset" or "same".
    explanation: str
    formula: str
    pairs: tuple[GotWantPair, ...]  # As they are read for this cause.
    fixed: tuple[Quaternion, ...]  # What the fix makes of each `got`.
    second_kind: str = ""  # The second cause, if two act together.
    side: str = ""  # For an offset: "left" or "right", the side on which it multiplies.
    reading: str = ""  # The other reading of the texts that it needs, as a clause to follow "if".
    clue: str = ""  # What in the texts points to it.
    caveat: str = ""
    proven: bool = True  # False if chance could well give such a fit.

    @property
    def error(self) -> float:
        """The radians that remain after the fix, for the pair that it fits worst."""
        return max(q.angle_to(want) for q, (_, want) in zip(self.fixed, self.pairs, strict=True))

    @property
    def condition(self) -> str:
        """A sentence that names the reading that it needs, if that is not the first."""
        return f"This holds only if {self.reading}." if self.reading else ""

    @property
    def fix_text(self) -> str:
        """All that is said of it, as one paragraph."""
        sentences = [self.condition, self.explanation, self.clue, f"Formula: {self.formula}.", self.caveat]
        return " ".join(sentence for sentence in sentences if sentence)


@dataclass(frozen=True)
class Diagnosis:
    """The causes that fit, the likeliest first, and a summary for the user."""

    causes: tuple[Cause, ...]
    verdict: str


class FittedCause(NamedTuple):
    """A cause that fits, and its rank: the lower the cost, the likelier the cause."""

    cost: float
    cause: Cause


def error_text(cause: Cause) -> str:
    """The error that remains after a cause's fix, in degrees."""
    error = degrees(cause.error)
    return "0°" if error < 1e-6 else f"{error:.2g}°"
