"""Rigs and input to run in each engine, and what quatlab's own replay makes of them."""

from dataclasses import dataclass, replace
from functools import cached_property
from math import radians, tan
from typing import NamedTuple

import numpy as np

from quatlab.cameras.input_settings import InputSettings
from quatlab.cameras.lens import Lens
from quatlab.cameras.pose import Controls
from quatlab.cameras.replay import InputRecording
from quatlab.cameras.rig import Rig, with_assignments
from quatlab.cameras.shipped_rigs import LEVEL_MOVES, LOCAL_MOVES, RIGS
from quatlab.cameras.simulation import replay_frames, start_state
from quatlab.cameras.stages import STAGES
from quatlab.cameras.stages.arm import Arm
from quatlab.cameras.stages.collision import Collision
from quatlab.cameras.stages.inertia import Inertia
from quatlab.cameras.stages.level import Level
from quatlab.cameras.stages.rules import Look, Move, Rule
from quatlab.cameras.stages.smoothing import Smoothing
from quatlab.cameras.stages.tracking import Damping
from quatlab.cameras.world import World
from quatlab.cameras.worlds import VALLEY, WORLDS
from quatlab.pages.input import FrameInput, Gamepad
from quatlab.pages.steering import Steering

FRAME_RATE = 64  # A frame's length is then exact in single precision too.
ASPECT = 2.0  # Of the view that each harness gives its camera.
UNUSUAL_SETTINGS = InputSettings(
    sensitivity=0.07,
    invert=True,
    speed=4.5,
    sprint=2.5,
    dead_zone=0.25,
    stick_curve=2.2,
    stick_ramp=0.2,
    stick_speed=220,
)


class Frame(NamedTuple):
    """The state of the devices. The mouse and the sticks are positive to the right and down."""

    mouse_x: float = 0
    mouse_y: float = 0
    yaw: float = 0  # This and the next five are pairs of keys.
    pitch: float = 0
    roll: float = 0
    right: float = 0
    up: float = 0
    forward: float = 0
    left_x: float = 0
    left_y: float = 0
    right_x: float = 0
    right_y: float = 0
    triggers: float = 0
    bumpers: float = 0
    sprint: float = 0
    jump: float = 0

    def as_input(self):
        left = (self.left_x, self.left_y)
        right = (self.right_x, self.right_y)
        return FrameInput(
            mouse_motion=(self.mouse_x, self.mouse_y),
            key_axes=Controls(self.yaw, self.pitch, self.roll, self.right, self.up, self.forward),
            sprint=bool(self.sprint),
            jump=bool(self.jump),
            gamepad=Gamepad(left=left, right=right, lift=self.triggers, roll=self.bumpers),
        )


def random_frames(seed):
    """A second and a half: every device in a new state for each eighth of a second, and then nothing."""
    random = np.random.default_rng(seed)
    frames = []
    for index in range(10):
        mouse = random.integers(-70, 71, 2)
        keys = random.integers(-1, 2, 6)
        sticks = random.uniform(-1, 1, 5) * (0.1 if index % 3 == 2 else 1)
        state = [*mouse, *keys, *sticks, random.integers(-1, 2), *random.integers(0, 2, 2)]
        frames += [Frame(*map(float, state))] * 8
    return (*frames, *[Frame()] * 16)


def held(*parts):
    """Frames from pairs of seconds and a state."""
    return tuple(frame for seconds, frame in parts for _ in range(round(seconds * FRAME_RATE)))


@dataclass(frozen=True, eq=False)
class Case:
    name: str
    rig: Rig
    frames: tuple[Frame, ...]
    world: World = VALLEY
    settings: InputSettings = UNUSUAL_SETTINGS

    @property
    def start(self):
        """Where the rig's own pose starts. It faces forward."""
        return start_state(self.rig, self.world).kept.position

    @cached_property
    def recording(self):
        steering = Steering()
        dt = 1 / FRAME_RATE
        samples = [(steering.controls(frame.as_input(), dt, self.settings), dt) for frame in self.frames]
        return InputRecording(self.name, tuple(samples))

    @cached_property
    def expected(self):
        return replayed(self.recording, self.rig, self.world)

    @property
    def half_height(self):
        """The tangent of half the vertical field of view."""
        half = tan(radians(self.rig.lens.fov) / 2)
        return half / ASPECT if self.rig.lens.fov_axis == "horizontal" else half


def replayed(recording, rig, world):
    """The position, forward and up vectors after each frame, in the shape (frames, 3, 3)."""
    rig = replace(rig, timing=replace(rig.timing, frame_rate=FRAME_RATE))
    poses = [states[-1].pose for _, states in replay_frames(recording, rig, world)]
    return np.array([(pose.position, pose.forward, pose.up) for pose in poses])


def changed(name, *assignments):
    return with_assignments([RIGS[name]], list(assignments))[0]


def stacked(*stages):
    return Rig("stack", "", stages)


def look(*rules):
    return Look(rules=tuple(Rule(*rule) for rule in rules))


def move(*rules):
    return Move(rules=tuple(Rule(*rule) for rule in rules))


def on_course(x, z, y=0.0):
    return replace(WORLDS["course"], start=(x, y, z))


PLANET = WORLDS["planet"]
LOCAL_TURNS = RIGS["free"].find(Look)
UNUSUAL = stacked(
    move(("up", "-x", "gravity", 2), ("forward", "-z", "local", 1, 3), ("right", "z", "heading", -1.5)),
    look(
        ("yaw", "-y", "gravity", 1.5, 40), ("roll", "z", "local", -0.5, 10), ("pitch", "x", "heading", 1, 25)
    ),
    Level(auto_level=0.4),
    Smoothing(smoothing=0.05),
    look(("roll", "-z", "heading", 0.7), ("pitch", "y", "local", 0.3), ("yaw", "x", "world", 0.2)),
    move(("right", "y", "world", 0.5, 1), ("forward", "y", "gravity", 0.25)),
)
LIMITS = stacked(
    look(("pitch", "-x", "world", 2, 30), ("yaw", "y", "local", -1, 60), ("roll", "-z", "world", 1, 20)),
    LOCAL_MOVES,
)
UPRIGHT = stacked(
    Smoothing(smoothing=0.03),
    look(("pitch", "x", "local", 1, 50), ("yaw", "y", "gravity"), ("roll", "z", "local")),
    LEVEL_MOVES,
    Level(auto_level=0.2),
)
STRAIGHT_UP = stacked(look(("pitch", "x", "local", 1, 90), ("yaw", "y", "world")), LEVEL_MOVES)
PAST_THE_SOUTH_POLE = held((1.25, Frame(forward=1, sprint=1, mouse_y=6)), (0.25, Frame(right=1, roll=1)))
LOOKING_ROUND = held(
    (0.5, Frame(mouse_y=-60, forward=1)), (0.75, Frame(mouse_x=50, mouse_y=80, roll=1, right=1))
)
FORWARD = Frame(forward=1)
BACKWARD = Frame(forward=-1)
LEAP = Frame(forward=1, jump=1)
DEFAULTS = InputSettings()

TABLE_CASES = (
    Case("fps", replace(RIGS["fps"], lens=Lens(103, "horizontal")), LOOKING_ROUND, settings=DEFAULTS),
    Case("free", changed("free", "smoothing=0.08", "auto_level=0.3", "fov=45"), random_frames(1)),
    Case("world", changed("world", "auto_level=0.2", "up=-x", "over_poles=true"), random_frames(2)),
    Case("unusual", UNUSUAL, random_frames(3)),
    Case("unusual on the planet", UNUSUAL, random_frames(4), PLANET),
    Case("limits", LIMITS, random_frames(5)),
    Case("past the poles", changed("fps", "pitch.limit=120"), LOOKING_ROUND, settings=DEFAULTS),
    Case(
        "straight up",
        STRAIGHT_UP,
        held((0.5, Frame(mouse_x=9, mouse_y=-40)), (0.25, FORWARD)),
        settings=DEFAULTS,
    ),
    Case("round the planet", UPRIGHT, PAST_THE_SOUTH_POLE, PLANET, InputSettings(speed=20)),
    Case("one step a frame", with_assignments([UNUSUAL], ["substeps=false"])[0], random_frames(6), PLANET),
    Case("inertia", stacked(LOCAL_TURNS, LOCAL_MOVES, Inertia()), random_frames(7)),
    Case("no brakes", stacked(LOCAL_TURNS, LEVEL_MOVES, Inertia(brakes=False)), random_frames(8), PLANET),
)
ORBIT_CASES = (
    Case("orbit", RIGS["orbit"], LOOKING_ROUND, settings=DEFAULTS),
    Case("orbit about z", changed("orbit", "up=-z", "over_poles=true", "auto_level=0.3"), random_frames(9)),
    Case("orbit, smoothed", changed("orbit", "smoothing=0.1", "up=x"), random_frames(10)),
    Case(
        "late drivers",
        stacked(LOCAL_TURNS, Arm(), Damping(), LOCAL_MOVES, Level(auto_level=1)),
        random_frames(11),
    ),
)
# On flat ground. Looking up swings an arm into it.
JUMPS = held(
    (0.25, Frame()),
    (0.5, Frame(forward=1, mouse_y=-16, mouse_x=10)),
    (1.25, Frame(right=1, jump=1, mouse_x=-12)),
    (0.25, Frame(mouse_y=36, left_x=-0.6)),
    (1.25, Frame(up=1, forward=-1, sprint=1)),
)
FLAT_GROUND_CASES = (
    Case("walk", changed("walk", "height=1.5", "gravity=15"), JUMPS, settings=DEFAULTS),
    Case("shoulder", changed("shoulder", "smoothing=0.02", "jump=0.7"), JUMPS, settings=DEFAULTS),
    Case("arm", stacked(Look(), LEVEL_MOVES, Arm(), Collision()), JUMPS, settings=DEFAULTS),
)
TERRAIN_CASES = (
    Case("planet", RIGS["shoulder"], JUMPS, PLANET, InputSettings(speed=6)),
    Case("stairs", RIGS["walk"], held((2.5, FORWARD), (0.25, Frame())), on_course(6.5, -2), DEFAULTS),
    Case("ramp", RIGS["walk"], held((2.5, FORWARD), (0.25, Frame())), on_course(9.5, -1), DEFAULTS),
    Case("steep ramp", RIGS["walk"], held((1.5, FORWARD)), on_course(12.5, -4), DEFAULTS),
    Case("crate", RIGS["walk"], held((1, FORWARD)), on_course(3.75, 7), DEFAULTS),
    Case(
        "along a wall", RIGS["walk"], held((1.5, Frame(forward=1, right=1))), on_course(-0.5, -11), DEFAULTS
    ),
    Case("ceiling", RIGS["walk"], held((0.25, FORWARD), (1, Frame(jump=1))), on_course(0, -20), DEFAULTS),
    Case(
        "down the stairs",
        RIGS["walk"],
        held((0.25, Frame()), (1.5, BACKWARD)),
        on_course(6.5, -8, 1.8),
        DEFAULTS,
    ),
    Case("off a ledge", RIGS["walk"], held((1.5, FORWARD)), on_course(6.5, -9, 1.8), DEFAULTS),
    Case(
        "onto the crate",
        RIGS["walk"],
        held((0.4, FORWARD), (0.6, LEAP), (0.5, Frame())),
        on_course(3.75, 7.3),
        DEFAULTS,
    ),
    Case("jump at a wall", RIGS["walk"], held((0.5, FORWARD), (1.25, LEAP)), on_course(2, -9), DEFAULTS),
    Case(
        "jump at a slope",
        RIGS["walk"],
        held((0.5, FORWARD), (0.4, LEAP), (1.5, Frame())),
        on_course(12.5, -4),
        DEFAULTS,
    ),
    Case("corridor", RIGS["shoulder"], held((2, Frame(mouse_x=20))), on_course(0, -14), DEFAULTS),
)
SLIDING_CASES = (
    Case("ship", RIGS["ship"], held((1.5, Frame(up=-1, forward=1, sprint=1)), (1, Frame(up=1, yaw=1)))),
    Case("ship on an arm", RIGS["ship"].with_stage_added(STAGES["arm"]()), held((2, Frame(up=-1, sprint=1)))),
)


def lone_stage_cases(kinds):
    """A rig with no stages, and one for each stage alone. Each is a different selection from a template."""
    frames = held((0.125, Frame(mouse_x=9, mouse_y=-7, roll=1, forward=1)))
    rigs = {"no stages": stacked()} | {f"{kind} alone": stacked(STAGES[kind]()) for kind in sorted(kinds)}
    return tuple(Case(name, rig, frames) for name, rig in rigs.items())
