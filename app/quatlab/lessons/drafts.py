"""A lecture that is being built: its steps as a lesson file's keys, which need not be valid yet."""

import json
import re
import tomllib
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Any

from quatlab.errors import InputError
from quatlab.formats.fields import Fields
from quatlab.formats.scenes import read_scene, scene_record
from quatlab.formats.toml_editing import is_same, rewritten, split_at_tables
from quatlab.lessons import loading
from quatlab.lessons.lesson import Lesson, LessonStep
from quatlab.lessons.text import markup
from quatlab.lessons.text.plain import plain_text
from quatlab.scene.saved import SavedScene

DEFAULT_TITLE = "My lecture"
SHARED_KEYS = ("let", "symbols")
KEYS_WITHOUT_MARKUP = ("id", "scene", "controls", "solution")

Table = dict[str, Any]  # One is never changed once a draft holds it, so that undo can keep it.


@dataclass(frozen=True, eq=False)
class DraftStep:
    """One [[step]] table."""

    id: str
    values: Table
    shared: Table  # Its file's `let` and `symbols`.
    folder: Path  # That its scene's paths are relative to.
    source: str = ""  # Its TOML as it was opened, with the comments.

    @cached_property
    def borrowed(self) -> Table:
        """The keys that it takes from a shipped step."""
        with suppress(InputError):
            return loading.borrowed_step(str(self.values.get("use")))[0]
        return {}

    @property
    def keys(self) -> Table:
        """Its own keys, and the borrowed ones that those do not replace."""
        return self.borrowed | self.values

    @cached_property
    def title(self) -> str:
        """Its title as plain text, or as it is typed if that cannot be read."""
        title = str(self.keys.get("title", ""))
        with suppress(ValueError):
            title = plain_text(title)
        return title or "Untitled"

    @cached_property
    def result(self) -> LessonStep | str:
        """The step that it describes, or a sentence on what is wrong with it."""
        fields = Fields(self.values)
        shared = loading.read_shared(Fields(self.shared | {"version": loading.VERSION}), self.folder, True)
        try:
            step = loading.read_step(fields, shared, self.id)
            fields.refuse_unknown_keys()
        except InputError as error:
            return str(error)
        return step

    @property
    def problem(self) -> str:
        """A sentence on what is wrong with it, if anything is."""
        return self.result if isinstance(self.result, str) else ""

    @property
    def is_known_to_be_wrong(self) -> bool:
        """Whether it has been read, and has a mistake. This does not read it, which is slow."""
        return isinstance(vars(self).get("result"), str)

    @property
    def all_variables(self) -> Table:
        """Its file's `let`, and then its own."""
        return dict(self.shared.get("let", {}) | self.values.get("let", {}))

    def with_value(self, key: str, value: Any) -> "DraftStep":
        """The step with one key changed. A value that is empty, or is the borrowed one, is left out."""
        values = self.values | {key: value}
        is_needless = is_same(value, self.borrowed[key]) if key in self.borrowed else not value
        if is_needless and (key != "title" or self.borrowed):
            del values[key]
        return self if is_same(values, self.values) else replace(self, values=values)

    def values_in(self, folder: Path) -> Table:
        """Its keys for a file in another folder, from which its scene's files have other paths."""
        if isinstance(self.values.get("scene"), dict):
            with suppress(InputError):
                scene = read_scene(Fields(self.values["scene"]), self.folder)
                if scene_table(scene, folder) != scene_table(scene, self.folder):
                    return self.values | {"scene": scene_table(scene, folder)}
        return self.values


@dataclass(frozen=True)
class Draft:
    """A whole lesson file."""

    top: Table = field(default_factory=lambda: {"version": loading.VERSION, "title": DEFAULT_TITLE})
    steps: tuple[DraftStep, ...] = ()
    source: str = ""  # The TOML before its first step, as it was opened.
    cover_id: str = ""  # Of the step that its `cover` names.
    line_ending: str = "\n"  # Of its file.

    @classmethod
    def from_text(cls, text: str, folder: Path) -> "Draft":
        """Read a lesson file in today's version. Only its TOML need be valid."""
        fields = Fields.from_toml(text)
        version = fields.version(loading.VERSION)
        tables = [table.values for table in fields.unchecked_tables("step", loading.MAX_STEPS)]
        top = {key: value for key, value in fields.values.items() if key != "step"}
        if not tables and top.keys() - {"version", "title", "summary", "chapter", *SHARED_KEYS}:
            raise InputError("It is not a lesson: it has no [[step]].")
        shared = {key: fields.table(key).values for key in SHARED_KEYS if key in top}
        source, *sources = _sources(text, tables)
        if version < 2:
            tables = [_step_from_version_1(table) for table in tables]
        ids = loading.step_ids(tables)
        steps = tuple(
            DraftStep(step_id, table, shared, folder.absolute(), step_source)
            for step_id, table, step_source in zip(ids, tables, sources, strict=True)
        )
        cover = top.get("cover")
        cover_id = ids[cover - 1] if isinstance(cover, int) and 1 <= cover <= len(ids) else ""
        return cls({"version": version} | top | {"version": loading.VERSION}, steps, source, cover_id)

    @classmethod
    def from_shipped(cls, lesson_id: str) -> "Draft":
        """A copy of a lecture that comes with quatlab; or a lecture that borrows every step of a lesson."""
        if lesson_id not in loading.shipped_ids():
            return cls.from_text(loading.shipped_text(lesson_id), Path())
        lesson = loading.shipped_lesson(lesson_id)
        draft = cls().with_top("title", lesson.title)
        steps = [draft.new_step(step.id, {"use": f"{lesson_id}/{step.id}"}) for step in lesson.steps]
        return draft.with_steps(steps)

    @property
    def title(self) -> str:
        return str(self.top.get("title", ""))

    def with_top(self, key: str, value: str) -> "Draft":
        return replace(self, top=self.top | {key: value})

    def with_steps(self, steps: Sequence[DraftStep]) -> "Draft":
        if len(steps) > loading.MAX_STEPS:
            raise InputError(f"A lecture can have at most {loading.MAX_STEPS} steps.")
        return replace(self, steps=tuple(steps))

    def with_inserted(self, index: int, step: DraftStep) -> "Draft":
        """The draft with one more step.

        The file's `let` may need a control that the new step lacks. It then moves into each of the others.
        """
        alone = replace(step, shared={key: value for key, value in step.shared.items() if key != "let"})
        is_in_the_way = "let" in step.shared and step.problem and not alone.problem
        if not is_in_the_way or self.first_problem():
            return self.with_steps([*self.steps[:index], step, *self.steps[index:]])
        moved = [one if one.borrowed else one.with_value("let", one.all_variables) for one in self.steps]
        steps = [replace(one, shared=alone.shared) for one in moved]
        top = {key: value for key, value in self.top.items() if key != "let"}
        return replace(self, top=top).with_steps([*steps[:index], alone, *steps[index:]])

    def new_step(self, wanted_id: str, values: Table, folder: Path | None = None) -> DraftStep:
        """A step for this draft, with an id that none of its steps has."""
        step_id = loading.unused_id(wanted_id, [step.id for step in self.steps])
        if "use" not in values or "id" in values:
            values = {"id": step_id} | values | {"id": step_id}
        shared = {key: self.top[key] for key in SHARED_KEYS if key in self.top}
        return DraftStep(step_id, values, shared, folder or Path.cwd())

    def copy_of(self, step: DraftStep) -> DraftStep:
        """A step of this draft or another, as a new one for this. It brings what its own file shared."""
        copy = replace(self.new_step(step.id, step.values, step.folder), source=step.source)
        if copy.shared == step.shared or step.borrowed:
            return copy
        if step.problem:
            raise InputError(f"That step has a mistake. {step.problem}")
        copy = copy.with_value("let", step.all_variables)
        if derivation := step.values.get("derivation"):
            symbols = step.shared.get("symbols", {}) | derivation.get("symbols", {})
            copy = copy.with_value("derivation", derivation | {"symbols": symbols})
        return copy

    def first_problem(self) -> str:
        """A sentence on the first thing that keeps it from being a lesson, if there is any."""
        for number, step in enumerate(self.steps, 1):
            if step.problem:
                return f"Step {number}: {step.problem}"
            if any(other.id == step.id for other in self.steps[: number - 1]):
                return f"Step {number} has the id of an earlier one: duplicate it, and delete the original."
        return "" if self.steps else "It has no steps yet."

    def lesson(self, name: str) -> Lesson:
        """The lesson that it describes. It raises an InputError if there is none."""
        if problem := self.first_problem():
            raise InputError(problem)
        steps = tuple(step.result for step in self.steps if isinstance(step.result, LessonStep))
        fields = Fields(self._top_values())
        loading.read_shared(fields, Path(), validate=False)
        lesson = loading.read_top(fields, name, steps)
        fields.refuse_unknown_keys()
        return lesson

    def text(self, folder: Path) -> str:
        """Its TOML, for a file in a folder. What was not changed is as it was typed, comments and all."""
        tables = [step.values_in(folder) for step in self.steps]
        # Progress and students' numbers depend on the ids, and an id that is not given depends on the order.
        if loading.step_ids(tables) != [step.id for step in self.steps]:
            tables = [{"id": step.id} | table for step, table in zip(self.steps, tables, strict=True)]
        parts = [rewritten(self.source, self._top_values())]
        parts += [
            rewritten(step.source, {"step": [table]}) for step, table in zip(self.steps, tables, strict=True)
        ]
        return "\n".join(part.strip("\n") + "\n" for part in parts)

    def _top_values(self) -> Table:
        if not self.cover_id:
            return self.top
        ids = [step.id for step in self.steps]
        return self.top | {"cover": ids.index(self.cover_id) + 1 if self.cover_id in ids else 1}


def scene_table(scene: SavedScene, folder: Path) -> Table:
    """A scene as TOML holds it, with lists in place of tuples."""
    table: Table = json.loads(json.dumps(scene_record(scene, folder)))
    return table


def file_stem(title: str) -> str:
    """A name for a file, from a title or a person's name."""
    return re.sub(r"\W+", "-", title.lower()).strip("-")[:60]


def _sources(text: str, tables: list[Table]) -> list[str]:
    """The text of a file's top, and of each step. If those cannot be told apart, the top has it all."""
    top, steps = split_at_tables(text, "step")
    with suppress(tomllib.TOMLDecodeError):
        if [tomllib.loads(step) for step in steps] == [{"step": [table]} for table in tables]:
            return [top, *steps]
    return [text] + [""] * len(tables)


def _step_from_version_1(table: Table) -> Table:
    upgraded: Table = _from_version_1(table)
    if table.get("formulas"):
        upgraded.setdefault("words", "below")
    return upgraded


def _from_version_1(value: Any) -> Any:
    """A value with its markup in today's version. That changes no expression, as none holds $ or `."""
    if isinstance(value, dict):
        return {
            key: item if key in KEYS_WITHOUT_MARKUP else _from_version_1(item) for key, item in value.items()
        }
    if isinstance(value, list):
        return [_from_version_1(item) for item in value]
    return markup.from_version_1(value) if isinstance(value, str) else value
