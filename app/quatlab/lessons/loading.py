"""From a TOML file to a lesson. It is tried out as it loads, so that a mistake is named by step and key."""

from collections.abc import Callable
from functools import cache, partial
from importlib.resources import files
from pathlib import Path
from typing import TypeVar

from quatlab.cameras.pose import START
from quatlab.cameras.projection import Projection
from quatlab.draw.annotations import Annotator
from quatlab.draw.drawlist import View
from quatlab.draw.models import MODELS
from quatlab.draw.palette import PALETTES
from quatlab.errors import InputError
from quatlab.formats.fields import REQUIRED, Fields
from quatlab.formats.scenes import read_scene
from quatlab.formats.text import open_for_reading, read_text
from quatlab.lessons import markup
from quatlab.lessons.canvas import Canvas
from quatlab.lessons.functions import LESSON_FUNCTIONS, Variables, constants, evaluate
from quatlab.lessons.lesson import (
    GOALS,
    Challenge,
    Control,
    Lesson,
    LessonStep,
    Pane,
    StepState,
    VisualCall,
    control_value,
)
from quatlab.lessons.picture import draw_item
from quatlab.lessons.visuals import VISUALS, models, parameters
from quatlab.notation.calculator import is_reserved
from quatlab.notation.limits import quoted
from quatlab.notation.systems import find_system
from quatlab.rotation import Quaternion

VERSION = 1
MAX_BYTES, MAX_STEPS, MAX_ENTRIES, MAX_PANES = 4 * 2**20, 200, 24, 4
CHOICES = {
    "model": MODELS,
    "matrix": models.MATRICES,
    "method": tuple(models.METHOD_NAMES),
    "colour": markup.COLOURS,
    "fibres": ("none", "left", "right"),
}
HERE = Path()
PALETTE = PALETTES["dark"]
Result = TypeVar("Result")


@cache
def shipped_ids() -> dict[str, str]:
    """Their files are numbered, which gives their order."""
    names = sorted(
        file.name for file in (files("quatlab.assets") / "lessons").iterdir() if file.name.endswith(".toml")
    )
    return {name.removesuffix(".toml").partition("-")[2]: name for name in names}


@cache
def shipped_lesson(name: str) -> Lesson:
    text = (files("quatlab.assets") / "lessons" / shipped_ids()[name]).read_text("utf-8")
    return read_lesson(text, name, try_out=False)


def find_lesson(name: str) -> tuple[Lesson, Path | None]:
    if name.lower() in shipped_ids():
        return shipped_lesson(name.lower()), None
    if not (name.lower().endswith(".toml") or Path(name[:255]).is_file()):
        raise InputError(
            f"{quoted(name)} is not a lesson: “quatlab lessons” lists them, or give a .toml file."
        )
    return load_lesson(Path(name)), Path(name)


def load_lesson(path: Path) -> Lesson:
    with open_for_reading(path) as file:
        return read_lesson(read_text(file, MAX_BYTES), path.name, path.parent)


def read_lesson(text: str, name: str, folder: Path = HERE, try_out: bool = True) -> Lesson:
    fields = Fields.from_toml(text)
    fields.version(VERSION)
    shared = fields.table("let")
    steps = tuple(
        _StepReader(step, shared, folder, try_out).read() for step in fields.tables("step", MAX_STEPS)
    )
    if not steps:
        fields.finish()
        fields.refuse("step", "A lesson needs at least one [[step]].")
    cover = round(fields.number("cover", (1, len(steps)), 1)) - 1
    lesson = Lesson(name, fields.text("title", Path(name).stem, 80), fields.text("summary", ""), steps, cover)
    fields.finish()
    return lesson


class _StepReader:
    def __init__(self, fields: Fields, shared: Fields, folder: Path, try_out: bool) -> None:
        self._fields, self._shared, self._folder, self._try_out = fields, shared, folder, try_out
        self._variables: Variables = {**constants(), "t": Quaternion(0, 0, 0, 0)}

    def read(self) -> LessonStep:
        fields = self._fields
        controls = tuple(map(self._control, fields.tables("controls", 8)))
        if sum(bool(control.buttons) for control in controls) > 1:
            fields.refuse("controls", "Only one control can have buttons.")
        let = self._let(self._shared) + self._let(fields.table("let"))
        panes = tuple(map(self._pane, fields.tables("views", MAX_PANES))) or (Pane(),)
        items = tuple(self._item(item, panes) for item in fields.tables("show", MAX_ENTRIES))
        if fields.has("scene") == bool(items):
            fields.refuse("show", "A step needs either things to show or a scene, and not both.")
        play = self._play(fields.table("play"), controls)
        formulas = fields.texts("formulas")
        if len(formulas) > 6 or any(len(formula) > 2000 for formula in formulas):
            fields.refuse("formulas", "There can be at most 6, each of at most 2000 characters.")
        for formula in formulas:
            self._tried(fields, "formulas", partial(markup.pieces, formula, self._variables, PALETTE, 20))
        camera = fields.numbers("camera", 3, LessonStep.camera, largest=360)
        if camera[2] < 1:
            fields.refuse("camera", "It is yaw, pitch and a distance of at least 1.")
        step = LessonStep(
            title=self._prose(fields, "title"),
            text=self._prose(fields, "text", ""),
            controls=controls,
            let=let,
            panes=panes,
            items=items,
            formulas=tuple(formulas),
            play=play,
            seconds=fields.number("seconds", (0, 60), 3 if play else 0),
            answer=self._prose(fields, "answer", ""),
            challenge=self._challenge(fields.table("challenge"), controls)
            if fields.has("challenge")
            else None,
            camera=camera,
            scene=read_scene(fields.table("scene"), self._folder) if fields.has("scene") else None,
        )
        if (challenge := step.challenge) and self._tried(
            fields, "challenge", lambda: not challenge.is_met(step, challenge.solution)
        ):
            fields.table("challenge").refuse("solution", "It does not meet the goal.")
        return step

    def _tried(self, fields: Fields, key: str, attempt: Callable[[], Result]) -> Result | None:
        try:
            return attempt() if self._try_out else None
        except ValueError as error:
            fields.refuse(key, str(error))

    def _prose(self, fields: Fields, key: str, default: str = REQUIRED) -> str:
        text = " ".join(fields.text(key, default).split())
        self._tried(fields, key, lambda: markup.runs(text, self._variables, PALETTE, 20))
        return text

    def _expression(self, fields: Fields, key: str, default: str = REQUIRED) -> str:
        text = fields.expression(key, default)
        self._tried(fields, key, lambda: evaluate(text, self._variables))
        return text

    def _define(self, fields: Fields, key: str, name: str, value: Callable[[], Quaternion]) -> None:
        if (
            not name.isidentifier()
            or name != name.lower()
            or is_reserved(name)
            or name in (*LESSON_FUNCTIONS, "t")
        ):
            fields.refuse(
                key, f"{quoted(name)} cannot be a variable: use a lower-case name that is not taken."
            )
        self._variables[name] = self._tried(fields, key, value) or Quaternion.identity()

    def _let(self, fields: Fields) -> tuple[tuple[str, str], ...]:
        pairs = self._pairs(fields)
        for name, text in pairs:
            self._define(fields, name, name, partial(evaluate, text, self._variables))
        return pairs

    @staticmethod
    def _pairs(fields: Fields) -> tuple[tuple[str, str], ...]:
        if len(fields.values) > MAX_ENTRIES:
            fields.refuse(list(fields.values)[-1], f"There can be at most {MAX_ENTRIES} entries here.")
        return tuple((name, fields.expression(name)) for name in fields.values)

    def _control(self, fields: Fields) -> Control:
        name, options, buttons = (
            fields.text("name"),
            *(self._pairs(fields.table(key)) for key in ("options", "buttons")),
        )
        low, high = (
            (0, max(len(options) - 1, 0)) if options or buttons else fields.numbers("range", 2, largest=1e6)
        )
        if not (low < high or options or buttons):
            fields.refuse("range", "The first number must be less than the second.")
        control = Control(
            name=name,
            label=fields.text("label", name, 40),
            value=fields.number("value", (low, high), min(max(0, low), high)),
            bounds=(low, high),
            degrees=fields.choice("unit", ("°", "degrees"), "") != "",
            whole=fields.flag("whole"),
            colour=fields.choice("colour", markup.COLOURS, "accent"),
            options=options,
            buttons=buttons,
            start=self._expression(fields, "start", "1"),
        )
        for place in range(len(options or buttons)):
            value = place if options else 1
            self._tried(
                fields,
                "options" if options else "buttons",
                partial(control_value, control, value, (place,), self._variables),
            )
        self._define(
            fields, "name", name, partial(control_value, control, control.value, (), self._variables)
        )
        return control

    def _play(self, fields: Fields, controls: tuple[Control, ...]) -> dict[str, tuple[float, ...]]:
        sliders = [control.name for control in controls if not (control.options or control.buttons)]
        play = {name: fields.numbers(name, 2, largest=1e6) for name in sliders if fields.has(name)}
        fields.finish()
        return play

    def _pane(self, fields: Fields) -> Pane:
        plane, name = fields.texts("plane"), fields.text("system", "opengl")
        if len(plane) not in (0, 2):
            fields.refuse("plane", 'It is two directions, such as ["1", "i"].')
        self._tried(fields, "plane", lambda: [evaluate(text, self._variables) for text in plane])
        try:
            system = find_system(name)
        except InputError as error:
            fields.refuse("system", str(error))
        return Pane(
            caption=self._prose(fields, "caption", ""),
            system=system,
            plane=tuple(plane),
            through=self._expression(fields, "through") if fields.has("through") else "",
            floor=fields.flag("floor", True),
            axes=fields.flag("axes", True),
            perspective=fields.flag("perspective", True),
            zoom=fields.number("zoom", (0.1, 10), 1),
        )

    def _item(self, fields: Fields, panes: tuple[Pane, ...]) -> VisualCall:
        visual, arguments = fields.choice("visual", VISUALS), dict[str, str | bool]()
        for key, default in parameters(visual).items():
            if not fields.has(key):
                continue
            if isinstance(default, Quaternion):
                arguments[key] = self._expression(fields, key)
            elif isinstance(default, bool):
                arguments[key] = fields.flag(key)
            else:
                arguments[key] = (
                    fields.choice(key, CHOICES[key]) if key in CHOICES else fields.text(key, longest=80)
                )
        everywhere = tuple(place for place, pane in enumerate(panes) if not (pane.plane or pane.through))
        views = (
            (round(fields.number("view", (1, len(panes)))) - 1,) if fields.has("view") else everywhere or (0,)
        )
        item, pane = VisualCall(visual, arguments, views, fields.flag("hidden")), panes[views[0]]

        def draw() -> None:
            pen = Annotator(View(Projection.from_pose(START, (400, 400))), PALETTE, pane.system.to_world)
            draw_item(
                item,
                Canvas(pen, self._variables, tuple(evaluate(text, self._variables) for text in pane.plane)),
            )

        fields.finish()
        self._tried(fields, "visual", draw)
        return item

    def _challenge(self, fields: Fields, controls: tuple[Control, ...]) -> Challenge:
        goal, solved = fields.choice("goal", GOALS, "rotation"), fields.table("solution")
        values, presses = [], tuple[int, ...]()
        for control in controls:
            labels = [label.lower() for label, _ in control.options or control.buttons]
            if control.buttons:
                presses = tuple(
                    labels.index(row.choice("value", labels))
                    for row in solved.rows(control.name, MAX_ENTRIES, [])
                )
                values.append(float(len(presses)))
            elif control.options and solved.has(control.name):
                values.append(labels.index(solved.choice(control.name, labels)))
            else:
                values.append(solved.number(control.name, control.bounds, control.value))
        solved.finish()
        challenge = Challenge(
            task=self._prose(fields, "task"),
            hint=self._prose(fields, "hint", ""),
            goal=goal,
            got=self._expression(fields, "got"),
            want=self._expression(fields, "want"),
            within=fields.number("within", (0, 180), 4 if goal == "rotation" else 0.05),
            solution=StepState(tuple(values), presses),
            max_presses=round(fields.number("most_presses", (0, 99), 0)),
        )
        fields.finish()
        return challenge
