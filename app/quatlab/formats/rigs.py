"""Camera rigs in files: rules and settings as TOML, or a function in Python.

Python is run from here alone, and only for a file that the user has named as a rig.
"""

import sys
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout
from dataclasses import replace
from importlib.machinery import ModuleSpec, SourceFileLoader
from importlib.util import module_from_spec
from pathlib import Path
from types import ModuleType
from typing import Any

import tomli_w

from quatlab.cameras.pose import INPUTS, Controls, Pose
from quatlab.cameras.rig import GAIN_RANGE, HALF_LIFE_RANGE, LIMIT_RANGE, Rig, Rule, rig_from_function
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
MAX_BYTES = 2**20
MAX_RULES = 12
MAX_NAME_LENGTH = 60
MAX_MESSAGE_LENGTH = 300
SUFFIXES = (".toml", ".py")
MODULE_NAME = "quatlab_rig"


def find_rig(name: str) -> Rig:
    """A built-in rig by its name, or else the rig in the file of that name."""
    if name.lower() in RIGS:
        return RIGS[name.lower()]
    if not name.lower().endswith(SUFFIXES):
        raise InputError(f"{quoted(name)} is not a rig: use {', '.join(RIGS)}, or a .toml or .py file.")
    return load_rig(Path(name))


def load_rig(path: Path) -> Rig:
    """Run a .py file as a rig, or read any other as TOML."""
    with open_for_reading(path) as file:
        text = read_text(file, MAX_BYTES)
        if path.suffix.lower() != ".py":
            return _read_toml_rig(Fields.from_toml(text), default_name=path.stem)
    return _load_python_rig(text, path)


def _read_toml_rig(fields: Fields, default_name: str) -> Rig:
    """A built-in rig, with the file's rules and settings in place of its own."""
    fields.version(VERSION)
    if not (fields.has("base") or fields.has("rule")):
        fields.refuse("rule", 'A rig needs [[rule]] tables, or a base such as "orbit".')
    base = RIGS[fields.choice("base", RIGS, default="fps")]
    rules = tuple(map(_read_rule, fields.tables("rule", MAX_RULES)))
    if rules and not base.rules:
        fields.refuse("base", f"The {base.name} rig has no rules.")
    rule_inputs = [rule.input for rule in rules]
    for name in INPUTS:
        if rule_inputs.count(name) > 1:
            fields.refuse("rule", f"Each input can have only one rule, and {name} has more.")
    rig = replace(
        base,
        name=fields.text("name", default_name, MAX_NAME_LENGTH),
        description=fields.text("about", default=""),
        rules=rules or base.rules,
        smoothing=fields.number("smoothing", HALF_LIFE_RANGE, default=0),
        auto_level=fields.number("auto_level", HALF_LIFE_RANGE, default=0),
        renormalise=fields.flag("renormalise", default=True),
        float32=fields.flag("float32"),
        up=fields.choice("up", DIRECTIONS, default="y"),
        over_poles=fields.flag("over_poles"),
    )
    fields.refuse_unknown_keys()
    return rig


def _read_rule(fields: Fields) -> Rule:
    """One [[rule]] table."""
    return Rule(
        input=fields.choice("input", INPUTS),
        axis=fields.choice("axis", DIRECTIONS),
        local=fields.choice("space", ("local", "world")) == "local",
        gain=fields.number("gain", GAIN_RANGE, default=1),
        limit=fields.number("limit", LIMIT_RANGE) if fields.has("limit") else None,
    )


def base_rig_name(rig: Rig) -> str | None:
    """The name of the built-in rig that this one is a variant of. One written in Python has none."""
    for name, base in RIGS.items():
        if base.step is rig.step:
            return name
    return None


def save_rig(rig: Rig, path: Path) -> None:
    """Write a rig as TOML: its settings, and its rules or its base, but not its name or description."""
    settings: dict[str, Any] = {"version": VERSION}
    if not rig.rules:
        settings["base"] = base_rig_name(rig)
    settings |= {
        "smoothing": rig.smoothing,
        "auto_level": rig.auto_level,
        "renormalise": rig.renormalise,
        "float32": rig.float32,
        "up": rig.up,
        "over_poles": rig.over_poles,
    }
    text = tomli_w.dumps(settings)
    for rule in rig.rules:
        text += f"\n[[rule]]\n{tomli_w.dumps(_rule_record(rule))}"
    with atomic_write(path) as file:
        file.write(text.encode())


def _rule_record(rule: Rule) -> dict[str, Any]:
    """The keys of one [[rule]] table."""
    record: dict[str, Any] = {"input": rule.input, "axis": rule.axis, "gain": rule.gain}
    if rule.limit is not None:
        record["limit"] = rule.limit
    record["space"] = "local" if rule.local else "world"
    return record


def _load_python_rig(source: str, path: Path) -> Rig:
    """Run a rig's file, and wrap its `update` so that whatever goes wrong in it is an InputError."""
    module = _run_as_module(source, path)
    update = vars(module).get("update")
    if not callable(update):
        raise InputError(f"{path.name}: It has no function update(pose, controls, dt).")
    update_line = update.__code__.co_firstlineno if hasattr(update, "__code__") else 1

    def checked_update(pose: Pose, controls: Controls, dt: float) -> Pose:
        with _reporting_errors(path, update_line):
            return _validated_pose(update(pose, controls, dt))

    description = (module.__doc__ or "").strip().partition("\n")[0]
    substeps = bool(vars(module).get("SUBSTEPS", True))
    rig = rig_from_function(path.name, description, checked_update, "update(pose, controls, dt)", substeps)
    advance_rig(rig, RigState(), [(Controls(), 1e-3)], 0)  # A trial step, so that a broken rig fails now.
    return rig


def _run_as_module(source: str, path: Path) -> ModuleType:
    """Run Python source in a new module."""
    # Python 3.15 warns of a traceback through a module that has no loader.
    module = module_from_spec(ModuleSpec(MODULE_NAME, SourceFileLoader(MODULE_NAME, str(path))))
    sys.modules[MODULE_NAME] = module  # A dataclass looks its module up there.
    module.__file__ = str(path)
    folder = str(path.resolve().parent)
    sys.path.insert(0, folder)  # As for any script, so that it can import the files beside it.
    try:
        with _reporting_errors(path):
            exec(compile(source, str(path), "exec"), vars(module))
    finally:
        sys.path.remove(folder)
    return module


def _validated_pose(pose: object) -> Pose:
    """What a rig's `update` returned, with its position as a tuple. Raises unless it is a usable pose."""
    if not isinstance(pose, Pose) or not isinstance(pose.orientation, Quaternion):
        raise TypeError("update must return a pose with a Quaternion, as pose.turned(q) does")
    position = vectors.as_vector(pose.position, "The position")
    is_in_range = (
        1e-3 < abs(pose.orientation) < 1e3 and 1e-3 < pose.distance < 1e6 and max(map(abs, position)) < 1e12
    )
    if not is_in_range:
        raise ValueError("the pose has run out of range, perhaps because its quaternion is not normalised")
    return replace(pose, position=position)


@contextmanager
def _reporting_errors(path: Path, default_line: int = 1) -> Iterator[None]:
    """Run a rig's code, turning any exception into an InputError that gives the line in its file."""
    try:
        with redirect_stdout(sys.stderr):  # Its prints must not get into a command's results.
            yield
    except (Exception, SystemExit) as error:
        line = _error_line(error, path, default_line)
        message = str(getattr(error, "msg", error))  # A SyntaxError's str would repeat the line.
        message = " ".join(message.split())[:MAX_MESSAGE_LENGTH].rstrip(".")
        raise InputError(f"{path.name}: Line {line}: {type(error).__name__}: {message}.") from None


def _error_line(error: BaseException, path: Path, default_line: int) -> int | None:
    """The innermost line of the rig's own file that an error passed through."""
    for frame in reversed(traceback.extract_tb(error.__traceback__)):
        if frame.filename == str(path):
            return frame.lineno
    if isinstance(error, SyntaxError):  # The file did not compile, so it is not in the traceback.
        return error.lineno
    return default_line
