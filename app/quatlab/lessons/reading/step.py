"""Reading one [[step]] table of a lesson file."""

import re
from functools import partial

import numpy as np

from quatlab.formats.fields import Fields
from quatlab.formats.scenes import read_scene
from quatlab.lessons.colours import COLOURS
from quatlab.lessons.lesson import (
    GOALS,
    Challenge,
    Control,
    LessonStep,
    Pane,
    ShaderInput,
    StepState,
    control_value,
    shader_variables,
)
from quatlab.lessons.reading.checks import MAX_ENTRIES, Checker, Shared, read_named_expressions
from quatlab.lessons.reading.derivation import check_derivation, read_derivation
from quatlab.lessons.reading.picture import read_pane, read_visual_call
from quatlab.lessons.reading.question import check_question, define_random, read_question, with_checked_words
from quatlab.lessons.reading.scene_options import read_scene_options
from quatlab.rotation import ORIGIN, vectors

MAX_CONTROLS = 8
MAX_PANES = 4
MAX_FORMULAS = 8
MAX_FORMULA_LENGTH = 2000
MAX_LABEL_LENGTH = 40
MAX_NOTES_LENGTH = 4000
MAX_SLIDER_VALUE = 1e6
DEFAULT_PLAY_SECONDS = 3
DEFAULT_TOLERANCES = {"rotation": 4, "equal": 0.05}  # By a challenge's goal.
MAX_PANES_BESIDE_WORDS = 2
# The words' default fractions of the width.
WIDTH_WITH_DERIVATION = 0.58
WIDTH_WITH_QUESTION = 0.46
WIDTH_WITH_SCENE = 0.32


class StepReader:
    """Reads one step, in the order in which its keys define variables."""

    def __init__(self, fields: Fields, shared: Shared) -> None:
        self._fields = fields
        self._checker = Checker(shared)

    def read(self, default_id: str) -> LessonStep:
        fields = self._fields
        checker = self._checker
        controls = tuple(self._control(table) for table in fields.tables("controls", MAX_CONTROLS))
        with_buttons = [control for control in controls if control.buttons]
        if len(with_buttons) > 1:
            fields.refuse("controls", "Only one control can have buttons.")
        step_id = self._id(default_id)
        question = read_question(fields.table("question")) if fields.has("question") else None
        let = define_random(fields, checker, LessonStep(step_id, "", "", controls, question=question))
        let += checker.let(checker.shared.let) + checker.let(fields.table("let"))
        shader_input = self._shader_input()
        panes = tuple(read_pane(table, checker) for table in fields.tables("views", MAX_PANES)) or (Pane(),)
        calls = [
            read_visual_call(table, panes, controls, checker) for table in fields.tables("show", MAX_ENTRIES)
        ]
        has_scene = fields.has("scene")
        if (has_scene and calls) or not (has_scene or calls or question):
            fields.refuse("show", "A step needs either things to show or a scene, and not both.")
        if fields.has("scene_options") and not has_scene:
            fields.refuse("scene_options", "Only a step with a scene has them.")
        play = _read_play(fields.table("play"), controls)
        camera = fields.numbers("camera", 3, LessonStep.camera, max_magnitude=360)
        if camera[2] < 1:
            fields.refuse("camera", "It is yaw, pitch and a distance of at least 1.")
        derivation = (
            read_derivation(fields.table("derivation"), checker) if fields.has("derivation") else None
        )
        formulas = self._formulas()
        words_below, words_width = self._words_layout(len(panes), bool(formulas))
        step = LessonStep(
            id=step_id,
            title=checker.label(fields, "title", fields.text("title")),
            text=checker.prose(fields, "text", ""),
            controls=controls,
            let=let,
            panes=panes,
            visuals=tuple(calls),
            formulas=formulas,
            play=play,
            seconds=fields.number("seconds", (0, 60), DEFAULT_PLAY_SECONDS if play else 0),
            answer=checker.prose(fields, "answer", ""),
            challenge=self._challenge(controls),
            camera=camera,
            look_at=vectors.as_vector(fields.numbers("look_at", 3, LessonStep.look_at, max_magnitude=1000)),
            scene=read_scene(fields.table("scene"), checker.shared.folder) if has_scene else None,
            scene_options=read_scene_options(fields.table("scene_options")),
            derivation=derivation,
            shader_input=shader_input,
            words_below=words_below,
            words_width=words_width,
            notes=fields.text("notes", "", MAX_NOTES_LENGTH).strip(),
            question=question and with_checked_words(question, fields.table("question"), checker),
        )
        if question and step.challenge:
            fields.refuse("question", "A step can have a question or a challenge, and not both.")
        if question and question.kind == "pose" and has_scene:
            fields.refuse("question", "A pose needs its own model, and cannot be asked of a saved scene.")
        if checker.shared.validate:
            self._check_solution(step)
            check_derivation(fields.table("derivation"), step)
            check_question(fields.table("question"), checker, step)
        return step

    def _words_layout(self, pane_count: int, has_formulas: bool) -> tuple[bool, float]:
        """Whether the words go below the picture, and their fraction of the width if they do not."""
        fields = self._fields
        place = "beside"
        # A version 1 lesson's formulas were written for the whole width.
        if pane_count > MAX_PANES_BESIDE_WORDS or (self._checker.shared.version < 2 and has_formulas):
            place = "below"
        width = LessonStep.words_width
        if fields.has("derivation"):
            width = WIDTH_WITH_DERIVATION
        elif fields.has("question"):
            width = WIDTH_WITH_QUESTION
        elif fields.has("scene"):
            width = WIDTH_WITH_SCENE
        place = fields.choice("words", ("beside", "below"), place)
        return place == "below", fields.number("words_width", (0.2, 0.8), width)

    def _id(self, default: str) -> str:
        step_id = self._fields.text("id", default, MAX_LABEL_LENGTH)
        if not re.fullmatch(r"[\w-]+", step_id):
            self._fields.refuse("id", "It can hold only letters, digits, hyphens and underscores.")
        return step_id

    def _check_solution(self, step: LessonStep) -> None:
        challenge = step.challenge
        if challenge is None:
            return
        if not self._checker.check(
            self._fields, "challenge", lambda: challenge.is_met(step, challenge.solution)
        ):
            self._fields.table("challenge").refuse("solution", "It does not meet the goal.")

    def _formulas(self) -> tuple[str, ...]:
        fields = self._fields
        formulas = fields.texts("formulas")
        if len(formulas) > MAX_FORMULAS or any(len(formula) > MAX_FORMULA_LENGTH for formula in formulas):
            problem = f"There can be at most {MAX_FORMULAS}, each of at most {MAX_FORMULA_LENGTH} characters."
            fields.refuse("formulas", problem)
        return tuple(
            self._checker.paragraph(fields, "formulas", formula.replace("\n", " ")) for formula in formulas
        )

    def _shader_input(self) -> ShaderInput | None:
        if not self._fields.has("gpu"):
            return None
        fields = self._fields.table("gpu")
        checker = self._checker
        shader_input = ShaderInput(
            *(checker.expression(fields, key, matrix=True) for key in ShaderInput._fields)
        )
        fields.refuse_unknown_keys()
        checker.check(self._fields, "gpu", partial(shader_input.evaluate, checker.variables))
        checker.variables |= shader_variables(ORIGIN, np.ones(4))
        return shader_input

    def _control(self, fields: Fields) -> Control:
        name = fields.text("name")
        options = read_named_expressions(fields.table("options"))
        buttons = read_named_expressions(fields.table("buttons"))
        low: float
        high: float
        if options:
            low, high = 0, len(options) - 1
        elif buttons:
            low, high = 0, 0
        else:
            low, high = fields.numbers("range", 2, max_magnitude=MAX_SLIDER_VALUE)
            if low >= high:
                fields.refuse("range", "The first number must be less than the second.")
        nearest_to_zero = min(max(0, low), high)
        control = Control(
            name=name,
            label=fields.text("label", name, MAX_LABEL_LENGTH),
            value=fields.number("value", (low, high), nearest_to_zero),
            bounds=(low, high),
            degrees=fields.choice("unit", ("°", "degrees"), "") != "",
            integer=fields.flag("whole"),
            colour=fields.choice("colour", COLOURS, "accent"),
            options=options,
            buttons=buttons,
            start=self._checker.expression(fields, "start", "1"),
        )
        value_at = partial(control_value, control, variables=self._checker.variables)
        if options:
            for index in range(len(options)):
                self._checker.check(fields, "options", partial(value_at, value=index, presses=()))
        else:
            for index in range(len(buttons)):
                self._checker.check(fields, "buttons", partial(value_at, value=1, presses=(index,)))
        self._checker.define(fields, "name", name, partial(value_at, value=control.value, presses=()))
        return control

    def _challenge(self, controls: tuple[Control, ...]) -> Challenge | None:
        if not self._fields.has("challenge"):
            return None
        fields = self._fields.table("challenge")
        goal = fields.choice("goal", GOALS, "rotation")
        solution = _read_solution(fields.table("solution"), controls)
        challenge = Challenge(
            task=self._checker.prose(fields, "task"),
            hint=self._checker.prose(fields, "hint", ""),
            goal=goal,
            got=self._checker.expression(fields, "got"),
            want=self._checker.expression(fields, "want"),
            tolerance=fields.number("within", (0, 180), DEFAULT_TOLERANCES[goal]),
            solution=solution,
            max_presses=round(fields.number("most_presses", (0, 99), 0)),
        )
        fields.refuse_unknown_keys()
        return challenge


def _read_play(fields: Fields, controls: tuple[Control, ...]) -> dict[str, tuple[float, ...]]:
    """The range that each animated slider sweeps."""
    sliders = [control.name for control in controls if control.is_slider]
    play = {
        name: fields.numbers(name, 2, max_magnitude=MAX_SLIDER_VALUE) for name in sliders if fields.has(name)
    }
    fields.refuse_unknown_keys()
    return play


def _read_solution(fields: Fields, controls: tuple[Control, ...]) -> StepState:
    """The state that solves a challenge. Options and buttons are given by their labels."""
    values: list[float] = []
    presses: tuple[int, ...] = ()
    for control in controls:
        labels = [entry.name.lower() for entry in control.options or control.buttons]
        if control.buttons:
            rows = fields.list_items(control.name, MAX_ENTRIES, [])
            presses = tuple(labels.index(row.choice("value", labels)) for row in rows)
            values.append(float(len(presses)))
        elif control.options and fields.has(control.name):
            values.append(labels.index(fields.choice(control.name, labels)))
        else:
            values.append(fields.number(control.name, control.bounds, control.value))
    fields.refuse_unknown_keys()
    return StepState(tuple(values), presses)
