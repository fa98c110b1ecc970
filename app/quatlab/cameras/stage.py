"""A stage of a rig, and the step that passes through the stages in turn."""

from dataclasses import dataclass, field, replace
from enum import Enum, auto
from typing import Any, ClassVar, NamedTuple, Self

from quatlab.cameras.collision.character import Body
from quatlab.cameras.parameters import Parameter, parameters_of
from quatlab.cameras.pose import Controls, Pose
from quatlab.cameras.world import World
from quatlab.rotation import Vector

StageKey = tuple[str, int]  # A stage's kind, and how many of that kind come before it.


class Role(Enum):
    """What becomes of a stage's change to the pose."""

    DRIVER = auto()  # It is kept: the next step starts from it. After an offset, it shows a step late.
    OFFSET = auto()  # It lasts for this step alone, as an arm's does.
    EITHER = auto()  # It is kept, unless an offset comes before it.


class DeadZoneBox(NamedTuple):
    """The rectangle, facing the camera, in which the target can move without moving the camera."""

    centre: Vector
    width: float
    height: float
    target: Vector


@dataclass(slots=True)
class Readings:
    """What the stages report of one step, for the plots and the picture."""

    lag_metres: float = 0.0
    lag_radians: float = 0.0
    target: Vector | None = None  # What the camera is attached to or chases.
    dead_zone: DeadZoneBox | None = None
    poses: dict[StageKey, Pose] = field(default_factory=dict)  # After each stage.
    plots: dict[str, float] = field(default_factory=dict)
    lines: list[tuple[Vector, Vector]] = field(default_factory=list)


@dataclass(slots=True)
class Step:
    """One short step of time. Each stage changes it, and hands it on."""

    world: World
    dt: float
    controls: Controls  # As the stages so far have left them.
    raw_controls: Controls  # As they came.
    start: Pose  # The kept pose, as the step began.
    pose: Pose
    fov: float
    body: Body | None
    follows_gravity: bool  # Whether up is the opposite of gravity, and not +y.
    anchor: Pose | None = None  # The kept pose, once an offset has moved `pose` away from it.
    contact: Vector | None = None  # The normal of a surface that the camera has slid along in this step.
    last_contact: Vector | None = None  # And in the step before.
    memory: Any = None  # The running stage's own, from its last step. It starts as None, and is immutable.
    readings: Readings = field(default_factory=Readings)


@dataclass(frozen=True, kw_only=True)
class Stage:
    """One small job of a rig. A subclass declares its parameters as fields, and writes `apply`.

    The first line of its docstring is what the panel says of it.
    """

    kind: ClassVar[str]  # Its name in files and for --set.
    role: ClassVar[Role] = Role.DRIVER
    needs_input: ClassVar[bool] = False  # Whether it does nothing in a step with no input.
    formula: ClassVar[str] = ""  # For the caption, if it is what turns the camera.
    enabled: bool = True

    def apply(self, step: Step) -> None:
        """Change the step's pose, controls or memory."""
        raise NotImplementedError

    def is_idle(self, memory: Any) -> bool:
        """Whether a step with no input would change nothing."""
        return self.needs_input

    def is_bypassed(self, memory: Any) -> bool:
        """Whether its parameters make it do nothing, whatever the input."""
        return False

    @property
    def title(self) -> str:
        return self.kind.replace("_", " ")

    @property
    def description(self) -> str:
        return (type(self).__doc__ or "").partition("\n")[0]

    @property
    def allows_substeps(self) -> bool:
        return True

    def formula_text(self) -> str:
        return self.formula

    def parameters(self) -> tuple[Parameter, ...]:
        return parameters_of(type(self))

    def value(self, name: str) -> Any:
        return getattr(self, name)

    def with_value(self, name: str, value: Any) -> Self:
        return replace(self, **{name: value})
