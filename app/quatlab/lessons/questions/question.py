"""A step's question as data."""

from dataclasses import dataclass
from typing import NamedTuple

# The kinds of answer, each with its default tolerance. It allows for working to two decimals.
DEFAULT_TOLERANCES = {
    "number": 0.02,
    "angle": 0.6,
    "vector": 0.02,
    "quaternion": 0.02,
    "matrix": 0.02,
    "rotation": 2.5,
    "pose": 6.0,
    "choice": 0.0,
}
KINDS = tuple(DEFAULT_TOLERANCES)
ROTATION_KINDS = ("rotation", "pose")
# What a student is asked for, by the kind of answer.
INSTRUCTIONS = {
    "number": "Give a number.",
    "angle": "Give an angle in degrees.",
    "vector": "Give a vector, as (x, y, z).",
    "quaternion": "Give a quaternion, as w + xi + yj + zk.",
    "matrix": "Give a matrix, row by row.",
    "rotation": "Give the rotation in any form.",
    "pose": "Pose the model, or give its yaw, pitch and roll.",
    "choice": "Choose one.",
}
# The forms that a rotation's answer can be limited to, and what the student is then asked for.
FORM_INSTRUCTIONS = {
    "quaternion": "Give a unit quaternion, as w + xi + yj + zk.",
    "axis-angle": "Give an angle and an axis, as ANGLE about (x, y, z).",
    "euler": "Give three angles, as yaw A pitch B roll C.",
}
OPTION_LETTERS = "ABCDEF"


class RandomVariable(NamedTuple):
    """A variable that takes one of several expressions."""

    name: str
    choices: tuple[str, ...]


class ExpectedMistake(NamedTuple):
    """A wrong answer that the author foresees."""

    gives: str  # An expression. For a choice, it gives the option's number.
    why: str


@dataclass(frozen=True)
class Question:
    """What a step asks. Its words are the step's `text`, and its worked solution is the step's `answer`."""

    kind: str
    key: str  # An expression for the right answer. For a choice, it gives the option's number.
    tolerance: float  # Degrees for an angle, a rotation or a pose. Otherwise, for each number.
    random: tuple[RandomVariable, ...] = ()  # They are also the first entries of the step's `let`.
    avoid: tuple[str, ...] = ()  # The values are drawn again while any of these expressions is zero.
    mistakes: tuple[ExpectedMistake, ...] = ()
    options: tuple[str, ...] = ()
    form: str = ""
    model: str = "airplane"

    @property
    def instruction(self) -> str:
        """A sentence that says what to give as the answer."""
        if self.form and self.kind == "rotation":
            return FORM_INSTRUCTIONS[self.form]
        return INSTRUCTIONS[self.kind]
