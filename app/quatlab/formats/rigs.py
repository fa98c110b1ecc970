"""Rigs in files: a table as TOML, or a function in Python.

Python is run from here alone, and only for a file that the user has named as a rig.
"""

import sys
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout
from dataclasses import asdict, replace
from importlib.machinery import ModuleSpec, SourceFileLoader
from importlib.util import module_from_spec
from pathlib import Path
from typing import Any

import tomli_w

from quatlab.cameras.pose import INPUTS, Controls, Pose
from quatlab.cameras.rig import GAINS, HALF_LIVES, LIMITS, Rig, Rule, function_rig
from quatlab.cameras.rigs import RIGS
from quatlab.cameras.simulation import RigState, advance_rig
from quatlab.errors import InputError
from quatlab.formats.atomic import atomic_write
from quatlab.formats.fields import Fields
from quatlab.formats.text import open_for_reading, read_text
from quatlab.notation.limits import quoted
from quatlab.rotation import Quaternion, vectors
from quatlab.rotation.vectors import DIRECTIONS

VERSION = 1
MAX_BYTES, MAX_RULES = 2**20, 12
SUFFIXES = (".toml", ".py")


def find_rig(name: str) -> Rig:
    if name.lower() in RIGS:
        return RIGS[name.lower()]
    if not name.lower().endswith(SUFFIXES):
        raise InputError(f"{quoted(name)} is not a rig: use {', '.join(RIGS)}, or a .toml or .py file.")
    return load_rig(Path(name))


def load_rig(path: Path) -> Rig:
    with open_for_reading(path) as file:
        text = read_text(file, MAX_BYTES)
        if path.suffix.lower() != ".py":
            return _table_rig(Fields.from_toml(text), path.stem)
    return _python_rig(text, path)


def _table_rig(fields: Fields, stem: str) -> Rig:
    fields.version(VERSION)
    if not (fields.has("base") or fields.has("rule")):
        fields.refuse("rule", 'A rig needs [[rule]] tables, or a base such as "orbit".')
    base = RIGS[fields.choice("base", RIGS, "fps")]
    rules = tuple(map(_rule, fields.tables("rule", MAX_RULES)))
    if rules and not base.rules:
        fields.refuse("base", f"The {base.name} rig has no rules.")
    if twice := next((name for name in INPUTS if sum(rule.input == name for rule in rules) > 1), None):
        fields.refuse("rule", f"Each input can have only one rule, and {twice} has more.")
    rig = replace(
        base,
        name=fields.text("name", stem, 60),
        description=fields.text("about", ""),
        rules=rules or base.rules,
        smoothing=fields.number("smoothing", HALF_LIVES, 0),
        auto_level=fields.number("auto_level", HALF_LIVES, 0),
        renormalise=fields.flag("renormalise", True),
        float32=fields.flag("float32"),
        up=fields.choice("up", DIRECTIONS, "y"),
        over_poles=fields.flag("over_poles"),
    )
    fields.finish()
    return rig


def _rule(fields: Fields) -> Rule:
    return Rule(
        fields.choice("input", INPUTS),
        fields.choice("axis", DIRECTIONS),
        fields.choice("space", ("local", "world")) == "local",
        fields.number("gain", GAINS, 1),
        fields.number("limit", LIMITS) if fields.has("limit") else None,
    )


def base_of(rig: Rig) -> str | None:
    """The shipped rig that it is a variant of. One written in Python has none."""
    return next((name for name, base in RIGS.items() if base.step is rig.step), None)


def save_rig(rig: Rig, path: Path) -> None:
    settings = ("smoothing", "auto_level", "renormalise", "float32", "up", "over_poles")
    head: dict[str, Any] = {"version": VERSION, **({} if rig.rules else {"base": base_of(rig)})}
    text = tomli_w.dumps(head | {name: getattr(rig, name) for name in settings})
    for rule in rig.rules:
        values = {key: value for key, value in asdict(rule).items() if value is not None}
        values["space"] = "local" if values.pop("local") else "world"
        text += f"\n[[rule]]\n{tomli_w.dumps(values)}"
    with atomic_write(path) as file:
        file.write(text.encode())


def _python_rig(source: str, path: Path) -> Rig:
    # Python 3.15 warns of a traceback through a module that has no loader.
    module = module_from_spec(ModuleSpec("quatlab_rig", SourceFileLoader("quatlab_rig", str(path))))
    sys.modules[module.__name__] = module  # A dataclass looks its module up there.
    module.__file__ = str(path)
    sys.path.insert(0, folder := str(path.resolve().parent))  # As for any script, so it can import its own.
    try:
        with _blamed_on(path):
            exec(compile(source, str(path), "exec"), vars(module))
    finally:
        sys.path.remove(folder)
    if not callable(update := vars(module).get("update")):
        raise InputError(f"{path.name}: It has no function update(pose, controls, dt).")

    def checked(pose: Pose, controls: Controls, dt: float) -> Pose:
        with _blamed_on(path, getattr(getattr(update, "__code__", None), "co_firstlineno", 1)):
            return _sound(update(pose, controls, dt))

    about = (module.__doc__ or "").strip().partition("\n")[0]
    rig = function_rig(
        path.name, about, checked, "update(pose, controls, dt)", bool(vars(module).get("SUBSTEPS", True))
    )
    advance_rig(rig, RigState(), [(Controls(), 1e-3)], 0)
    return rig


def _sound(pose: object) -> Pose:
    if not isinstance(pose, Pose) or not isinstance(pose.orientation, Quaternion):
        raise TypeError("update must return a pose with a Quaternion, as pose.turned(q) does")
    position = vectors.as_vector(pose.position, "The position")
    if not (
        1e-3 < abs(pose.orientation) < 1e3 and 1e-3 < pose.distance < 1e6 and max(map(abs, position)) < 1e12
    ):
        raise ValueError("the pose has run out of range, perhaps because its quaternion is not normalised")
    return replace(pose, position=position)


@contextmanager
def _blamed_on(path: Path, line: int = 1) -> Iterator[None]:
    try:
        with redirect_stdout(sys.stderr):  # Its prints must not get into a command's results.
            yield
    except (Exception, SystemExit) as error:
        lines = [
            frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename == str(path)
        ]
        own_syntax = isinstance(error, SyntaxError) and not lines
        place = getattr(error, "lineno", line) if own_syntax else lines[-1] if lines else line
        words = " ".join(str(getattr(error, "msg", error)).split())[:300].rstrip(".")
        raise InputError(f"{path.name}: Line {place}: {type(error).__name__}: {words}.") from None
