"""A rig: a stack of stages that moves a camera, with its lens and its timing."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from difflib import get_close_matches
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple, Self, TypeVar

from quatlab.cameras.lens import Lens
from quatlab.cameras.parameters import Flag, Parameter, parameters_of
from quatlab.cameras.pose import Pose
from quatlab.cameras.stage import Role, Stage, StageKey
from quatlab.cameras.stages import STAGES
from quatlab.cameras.stages.collision import Collision
from quatlab.cameras.stages.gravity import Gravity
from quatlab.cameras.stages.rules import Rule, RuleTable
from quatlab.cameras.stages.script import Program, Script
from quatlab.cameras.timing import Timing
from quatlab.errors import InputError
from quatlab.notation.limits import quoted

MAX_STAGES = 24
ENABLED = Parameter("enabled", Flag("Whether the stage runs."), True)
StageType = TypeVar("StageType", bound=Stage)


class Setting(NamedTuple):
    """Where one of a rig's parameters is."""

    owner: int | str  # A stage's index, "lens" or "timing".
    parameter: Parameter


@dataclass(frozen=True)
class Rig:
    """A camera controller. Its running state is a `RigState`."""

    name: str
    description: str
    stages: tuple[Stage, ...]
    lens: Lens = field(default_factory=Lens)
    timing: Timing = field(default_factory=Timing)
    base: str = ""  # The built-in rig that it was made from, if any.
    file: Path | None = None  # The file that it was read from, if any.
    as_read: "Rig | None" = None  # What its TOML file held then, which shows who has changed what since.

    @cached_property
    def keyed_stages(self) -> tuple[tuple[StageKey, Stage], ...]:
        """The stages that are switched on, each with a key that survives adding and moving others."""
        kinds = [stage.kind for stage in self.stages]
        return tuple(
            ((stage.kind, kinds[:index].count(stage.kind)), stage)
            for index, stage in enumerate(self.stages)
            if stage.enabled
        )

    def find(self, stage_type: type[StageType]) -> StageType | None:
        """The first stage of a type that is switched on."""
        for _, stage in self.keyed_stages:
            if isinstance(stage, stage_type):
                return stage
        return None

    @cached_property
    def rules(self) -> tuple[Rule, ...]:
        """The rules of the stages that are switched on, in the order in which they apply."""
        tables = (stage for _, stage in self.keyed_stages if isinstance(stage, RuleTable))
        return tuple(rule for table in tables for rule in table.rules)

    @cached_property
    def takes_substeps(self) -> bool:
        return self.timing.substeps and all(stage.allows_substeps for _, stage in self.keyed_stages)

    @cached_property
    def has_character(self) -> bool:
        return self.find(Gravity) is not None

    @cached_property
    def has_scripts(self) -> bool:
        """Whether it has a Python stage, even one that is switched off."""
        return any(isinstance(stage, Script) for stage in self.stages)

    @cached_property
    def has_offsets(self) -> bool:
        return any(stage.role is Role.OFFSET for _, stage in self.keyed_stages)

    @cached_property
    def collides(self) -> bool:
        return self.has_character or self.find(Collision) is not None

    @cached_property
    def follows_gravity(self) -> bool:
        """Whether the camera is tipped along with the up direction, as that changes."""
        return self.has_character or any(rule.follows_gravity and rule.gain for rule in self.rules)

    def lens_at(self, pose: Pose) -> Lens:
        """Its lens, with the field of view that its stages have given a pose."""
        return Lens(pose.fov, self.lens.fov_axis)

    def with_default_lens(self, lens: Lens) -> Self:
        """The rig with this lens, unless it sets its own."""
        return replace(self, lens=lens) if self.lens == Lens() else self

    def with_programs(self, program_for: Callable[[Script], Program | None]) -> Self:
        """The rig with another program in each of its Python stages."""
        rig = self
        for index, stage in enumerate(self.stages):
            if isinstance(stage, Script):
                rig = rig.with_stage(index, replace(stage, program=program_for(stage)))
        return rig

    def with_stage(self, index: int, stage: Stage) -> Self:
        return replace(self, stages=(*self.stages[:index], stage, *self.stages[index + 1 :]))

    def with_stage_added(self, stage: Stage) -> Self:
        """The rig with one more stage, after the last one that usually comes before it."""
        if len(self.stages) >= MAX_STAGES:
            raise InputError(f"A rig can have at most {MAX_STAGES} stages.")
        kinds = list(STAGES)
        later_kinds = kinds[kinds.index(stage.kind) + 1 :]
        index = len(self.stages)
        while index and self.stages[index - 1].kind in later_kinds:
            index -= 1
        return replace(self, stages=(*self.stages[:index], stage, *self.stages[index:]))

    def settings(self) -> dict[str, list[Setting]]:
        """Its parameters by name. "up" is that of every stage that has one, and "level.up" of one kind."""
        settings: dict[str, list[Setting]] = {}

        def add(name: str, owner: int | str, parameter: Parameter) -> None:
            settings.setdefault(name.lower(), []).append(Setting(owner, parameter))

        for index, stage in enumerate(self.stages):
            for parameter in stage.parameters():
                add(parameter.name, index, parameter)
                add(f"{stage.kind}.{parameter.name}", index, parameter)
            if isinstance(stage, RuleTable):
                for parameter in stage.rule_parameters():
                    add(parameter.name, index, parameter)
            add(f"{stage.kind}.enabled", index, ENABLED)
        for owner in ("lens", "timing"):
            for parameter in parameters_of(type(getattr(self, owner))):
                if parameter.name not in settings:  # A Python rig's own name comes first.
                    add(parameter.name, owner, parameter)
        return settings

    def with_value(self, name: str, value: Any) -> Self:
        """The rig with a new value for every parameter of that name."""
        rig = self
        for owner, parameter in self.settings()[name]:
            if isinstance(owner, str):
                rig = replace(rig, **{owner: replace(getattr(rig, owner), **{parameter.name: value})})
            elif parameter is ENABLED:
                rig = rig.with_stage(owner, replace(rig.stages[owner], enabled=value))
            else:
                rig = rig.with_stage(owner, rig.stages[owner].with_value(parameter.name, value))
        return rig


def with_assignments(rigs: list[Rig], assignments: list[str]) -> list[Rig]:
    """The rigs after each NAME=VALUE, which applies to those that have such a parameter."""
    for assignment in assignments:
        name, equals, text = (part.strip().lower() for part in assignment.partition("="))
        name = name.replace("-", "_")
        if not equals:
            raise InputError(f"{quoted(assignment)} must be NAME=VALUE, such as arm=4.")
        if not any(name in rig.settings() for rig in rigs):
            raise InputError(_unknown_name_message(rigs, name))
        rigs = [_with_typed_value(rig, name, text) for rig in rigs]
    return rigs


def _with_typed_value(rig: Rig, name: str, text: str) -> Rig:
    settings = rig.settings().get(name)
    if not settings:
        return rig
    try:
        return rig.with_value(name, settings[0].parameter.kind.parse(text))
    except InputError as error:
        raise InputError(f"{name}: {error}") from None


def _unknown_name_message(rigs: list[Rig], name: str) -> str:
    names = list(dict.fromkeys(name for rig in rigs for name in rig.settings()))
    opening = f"{quoted(name)} is not a parameter of {' or '.join(rig.name for rig in rigs)}"
    if suggestions := get_close_matches(name[:100], names, n=1, cutoff=0.75):
        return f"{opening}: did you mean {suggestions[0]}?"
    return f"{opening}, which has {', '.join(name for name in names if '.' not in name)}."
