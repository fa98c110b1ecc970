"""A question as an ordinary step to draw, and as plain text."""

from dataclasses import replace
from functools import lru_cache
from math import hypot

import numpy as np

from quatlab.lessons.functions import numbers_of
from quatlab.lessons.lesson import Control, LessonStep, Pane, VisualCall
from quatlab.lessons.questions.marking import Verdict
from quatlab.lessons.questions.question import OPTION_LETTERS, ROTATION_KINDS
from quatlab.lessons.questions.variants import Variant
from quatlab.lessons.questions.writing import answer_text
from quatlab.lessons.text.markup import escaped
from quatlab.lessons.text.plain import plain_text
from quatlab.notation.calculator import Result
from quatlab.notation.expressions.values import Numbers
from quatlab.notation.writing import calculator_text

POSE_CONTROLS = (
    Control("pose_yaw", "yaw", bounds=(-180, 180), degrees=True, colour="y"),
    Control("pose_pitch", "pitch", bounds=(-180, 180), degrees=True, colour="x"),
    Control("pose_roll", "roll", bounds=(-180, 180), degrees=True, colour="z"),
)
POSE = "turn(j, pose_yaw) turn(i, pose_pitch) turn(k, pose_roll)"
MAX_DRAWN_VALUE = 1000
REACH = 2.2  # How far from the origin a compared answer may go before its view zooms out.
PLANE_REACH = 1.25


@lru_cache(maxsize=16)
def question_step(variant: Variant, verdict: Verdict | None = None, is_worked: bool = False) -> LessonStep:
    """The step that shows a question; with a verdict, its feedback; and with `is_worked`, its solution."""
    step = _with_picture(variant)
    paragraphs = [f"[accent|{letter}.]  {option}" for letter, option in lettered_options(variant)]
    if verdict:
        paragraphs.append("[y|Right.]" if verdict.is_right else f"[x|Not right.] {verdict.feedback}")
    if is_worked:
        paragraphs.append(f"[accent|Solution.] {step.answer}" if step.answer else "")
        paragraphs.append(f"[accent|Answer.] {_key_markup(variant)}")
    step = replace(step, answer="", paragraphs=tuple(paragraphs))
    if verdict and not verdict.is_right and verdict.value is not None:
        step = _with_comparison(step, variant, verdict.value)
    elif verdict or is_worked:
        step = _with_key_drawn(step, variant, is_posed=verdict is None)
    return step


def lettered_options(variant: Variant) -> list[tuple[str, str]]:
    """A choice's options in this variant's order, each after its letter."""
    options = [variant.question.options[number - 1] for number in variant.option_order]
    return list(zip(OPTION_LETTERS, options, strict=False))


def question_text(variant: Variant) -> str:
    """All that a question says, as plain text."""
    step = variant.step
    options = [f"{letter}. {option}" for letter, option in lettered_options(variant)]
    lines = [plain_text(text, variant.variables) for text in (step.text, *step.formulas, *options)]
    return "\n".join([*filter(None, lines), variant.question.instruction])


def _key_markup(variant: Variant) -> str:
    """The right answer, with no place to break a line in it."""
    text = answer_text(variant, variant.key).replace("-", "−")
    if isinstance(variant.key, Numbers):
        return text.replace("], [", " ; ").replace(",", " &")
    return escaped(text).replace(" ", "\N{NO-BREAK SPACE}")


def _with_picture(variant: Variant) -> LessonStep:
    """The step with the model to pose, or with one at rest if it has nothing else to show."""
    step = variant.step
    arguments: dict[str, str | bool] = {"model": variant.question.model, "axes": True}
    if variant.question.kind == "pose":
        sliders = tuple(range(len(step.controls), len(step.controls) + len(POSE_CONTROLS)))
        model = VisualCall("model", arguments | {"q": POSE}, (0,), drags=(sliders,))
        return replace(step, controls=step.controls + POSE_CONTROLS, visuals=(*step.visuals, model))
    if step.visuals or step.scene:
        return step
    return replace(step, visuals=(VisualCall("model", {"model": variant.question.model}, (0,)),))


def _with_key_drawn(step: LessonStep, variant: Variant, is_posed: bool) -> LessonStep:
    """The step with its hidden visuals shown. If the author drew nothing, a rotation's key is drawn."""
    visuals = [replace(call, hidden=False) for call in step.visuals]
    kind = variant.question.kind
    is_default = kind == "rotation" and not (variant.step.visuals or step.scene)
    if is_default or (kind == "pose" and is_posed):
        visuals[-1] = VisualCall("model", {**visuals[-1].arguments, "q": variant.question.key}, (0,))
    return replace(step, visuals=tuple(visuals))


def _with_comparison(step: LessonStep, variant: Variant, value: Result) -> LessonStep:
    """The step with a wrong answer drawn beside the right one, if answers of its kind can be drawn."""
    given = _visual_of(variant, calculator_text(value), pane_index=0)
    right = _visual_of(variant, variant.question.key, pane_index=1)
    if given is None or right is None or np.abs(numbers_of(value)).max() > MAX_DRAWN_VALUE:
        return _with_key_drawn(step, variant, is_posed=False)
    is_flat = given.visual in ("square", "turn")
    reach = max(_reach(variant, value), _reach(variant, variant.key))
    pane = Pane(
        system=step.panes[0].system,
        plane=("i", "j") if is_flat else (),
        zoom=min(1, (PLANE_REACH if is_flat else REACH) / max(reach, 1)),
    )
    detail = ": its vector part" if variant.question.kind == "quaternion" else ""
    return replace(
        step,
        panes=(replace(pane, caption=f"[x|Yours]{detail}"), replace(pane, caption=f"[y|Right]{detail}")),
        visuals=(given, right),
        scene=None,
    )


def _visual_of(variant: Variant, expression: str, pane_index: int) -> VisualCall | None:
    """A visual that draws the answer which an expression gives, if there is one for this kind."""
    question = variant.question
    shape = numbers_of(variant.key).shape
    arguments: dict[str, str | bool]
    if question.kind in ROTATION_KINDS:
        visual = "model"
        arguments = {"q": expression, "model": question.model, "axes": True}
    elif question.kind in ("vector", "quaternion"):
        visual = "vector"
        arguments = {"to": expression}
    elif question.kind == "angle":
        visual = "turn"
        arguments = {"angle": expression, "name": ""}
    elif shape == (2, 2):
        visual = "square"
        arguments = {"transform": expression}
    elif shape in ((3, 3), (4, 4)):
        visual = "model"
        arguments = {"transform": expression, "model": question.model}
    else:
        return None
    return VisualCall(visual, arguments, (pane_index,))


def _reach(variant: Variant, value: Result) -> float:
    """About how far from the origin an answer's drawing goes."""
    if isinstance(value, Numbers):
        matrix = value.as_array()
        return float(np.linalg.norm(matrix[:3, 3:]) + 1.5 * np.abs(matrix[:3, :3]).max())
    return hypot(*value.wxyz[1:]) if variant.question.kind in ("vector", "quaternion") else 1
