"""The stage that calls a user's Python, and what that Python is given."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from math import isfinite
from pathlib import Path
from typing import Any, NamedTuple, Self

from numpy.typing import ArrayLike

from quatlab.cameras.collision.triangle import Hit
from quatlab.cameras.parameters import Parameter
from quatlab.cameras.pose import Controls, Pose
from quatlab.cameras.stage import Stage, Step
from quatlab.errors import InputError
from quatlab.rotation import Vector, vectors

MAX_PLOTS = 8
MAX_LINES = 1000
MAX_PLOT_NAME_LENGTH = 24
MAX_CAST_METRES = 1e6


class ScriptError(InputError):
    """Something that went wrong in a Python rig's own code."""

    def __init__(self, path: Path, problem: str, is_timeout: bool = False) -> None:
        super().__init__(f"{path.name}: {problem}")
        self.path = path
        self.is_timeout = is_timeout


@dataclass(frozen=True)
class ScriptControls(Controls):
    """The `controls` of a Python rig: the input, and its view of the world."""

    _step: Step = field(kw_only=True, compare=False, repr=False)

    @property
    def left_stick(self) -> tuple[float, float]:
        return self.raw.left_stick

    @property
    def right_stick(self) -> tuple[float, float]:
        return self.raw.right_stick

    @property
    def buttons(self) -> frozenset[str]:
        return self.raw.buttons

    def cast(self, origin: ArrayLike, direction: ArrayLike, metres: float, radius: float = 0.0) -> Hit | None:
        """Where a sphere first touches a solid as it moves along a direction, or None."""
        if not (metres >= 0 and 0 <= radius < MAX_CAST_METRES):
            raise ValueError("a cast's metres and radius cannot be negative")
        start = vectors.as_vector(origin, "The origin")
        heading = vectors.unit(vectors.as_vector(direction, "The direction"))
        return self._step.world.cast(start, heading, min(metres, MAX_CAST_METRES), radius)

    def up_at(self, position: ArrayLike) -> Vector:
        """The direction opposite to gravity."""
        return self._step.world.up_at(vectors.as_vector(position, "The position"))

    def plot(self, name: str, value: float) -> None:
        """Show a value over time, under the view."""
        plots = self._step.readings.plots
        title = " ".join(str(name).split())[:MAX_PLOT_NAME_LENGTH]
        if title not in plots and len(plots) >= MAX_PLOTS:
            raise ValueError(f"a rig can have at most {MAX_PLOTS} plots")
        plots[title] = float(value) if isfinite(value) else float("nan")

    def line(self, start: ArrayLike, end: ArrayLike) -> None:
        """Draw a line in the world, until the next step."""
        lines = self._step.readings.lines
        if len(lines) >= MAX_LINES:
            raise ValueError(f"a rig can draw at most {MAX_LINES} lines in a step")
        lines.append((vectors.as_vector(start, "The start"), vectors.as_vector(end, "The end")))


@dataclass(frozen=True, eq=False)
class Program:
    """A Python rig's file, once it has been run."""

    description: str
    parameters: tuple[Parameter, ...]
    substeps: bool
    # Calls its `update`, with these values for its parameters. Whatever goes wrong is a ScriptError.
    update: Callable[[tuple[tuple[str, float], ...], Pose, Controls, float], Pose]
    # Gives the same program, with its global variables as they first were.
    run_again: Callable[[], "Program"]
    begin_frame: Callable[[bool], None]  # With True, it fails if the calls that follow are far too slow.


class ScriptMemory(NamedTuple):
    memory: tuple[Any, ...]  # The script's own.
    fov: float  # As the script left it.
    given_fov: float  # As the stage was given it.


@dataclass(frozen=True, kw_only=True)
class Script(Stage):
    """Calls the function update(pose, controls, dt) of a Python file.

    A document holds only the path. Until something binds a `program`, the stage does nothing.
    """

    kind = "python"
    formula = "update(pose, controls, dt)"
    path: Path
    values: tuple[tuple[str, float], ...] = ()  # The parameters that the user has changed, sorted by name.
    program: Program | None = field(default=None, compare=False)

    def apply(self, step: Step) -> None:
        if self.program is None:
            return
        last = step.memory or ScriptMemory((), step.fov, step.fov)
        fov = last.fov if last.given_fov == step.fov else step.fov
        pose = Pose(step.pose.position, step.pose.orientation, step.pose.distance, last.memory, fov)
        controls = ScriptControls(**vars(step.controls), _step=step)
        step.pose = self.program.update(self.values, pose, controls, step.dt)
        step.memory = ScriptMemory(step.pose.memory, step.pose.fov, step.fov)
        step.fov = step.pose.fov

    def is_idle(self, memory: Any) -> bool:
        return self.program is None

    @property
    def allows_substeps(self) -> bool:
        return self.program is None or self.program.substeps

    def parameters(self) -> tuple[Parameter, ...]:
        return self.program.parameters if self.program else ()

    def value(self, name: str) -> Any:
        defaults = {parameter.name: parameter.default for parameter in self.parameters()}
        return (defaults | dict(self.values))[name]

    def with_value(self, name: str, value: Any) -> Self:
        return replace(self, values=tuple(sorted((dict(self.values) | {name: value}).items())))
