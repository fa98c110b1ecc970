"""Running a rig through time, so that the frame rate does not matter."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from math import ceil, hypot, radians
from typing import Any

from quatlab.cameras.collision.character import Body
from quatlab.cameras.pose import START_POSE, Controls, Pose
from quatlab.cameras.replay import InputRecording, InputSample
from quatlab.cameras.rig import Rig
from quatlab.cameras.stage import Readings, Role, Stage, StageKey, Step
from quatlab.cameras.stages.arm import Arm
from quatlab.cameras.stages.gravity import Gravity
from quatlab.cameras.turning import shortest_arc, upright
from quatlab.cameras.world import World
from quatlab.rotation import ORIGIN, Vector, vectors

# Turning while moving follows a curve. Stepped once a frame, 30 and 240 a second end 2% of the path apart.
STEPS_PER_SECOND = 960
CHARACTER_STEPS_PER_SECOND = 240  # Its collision queries cost more, and its yaw and pitch commute.
# A rig that collides takes more steps when it turns fast, so that an arm cannot swing through a pillar.
MAX_COLLIDING_TURN = radians(2)
MAX_EXTRA_STEPS = 2000
STEP_TOLERANCE = 1e-6  # In steps. Rounding must not add one.
WALL_GAP = 0.5  # In metres: the room left for a character, between a wall and where an arm is attached.


@dataclass(frozen=True)
class RigState:
    """All that a rig carries from one frame to the next."""

    pose: Pose = START_POSE  # The camera's.
    kept: Pose = START_POSE  # The pose before any offset, from which the next step starts.
    body: Body | None = None
    memories: Mapping[StageKey, Any] = field(default_factory=dict)
    readings: Readings = field(default_factory=Readings, compare=False)  # Of the last step.
    contact: Vector | None = None  # As `Step.contact`.


def start_state(rig: Rig, world: World) -> RigState:
    """A rig at a world's start, facing -z."""
    gravity = rig.find(Gravity)
    height = gravity.eye_height if gravity else world.camera_height
    return state_at(rig, world, START_POSE.placed(vectors.add(world.start, (0, height, 0))))


def state_at(rig: Rig, world: World, pose: Pose, time: float = 0.0) -> RigState:
    """A rig that takes over at a pose, with no memory. A character stands up straight under it."""
    if rig.has_character:
        up = world.up_at(pose.position)
        pose = pose.turned(upright(pose.orientation, up))
    return settled(rig, world, RigState(pose, pose), time)


def kept_pose_for(rig: Rig, world: World, view: Pose) -> Pose:
    """The pose from which a rig's arms put its camera at a view. A wall in the way shortens them."""
    offset = ORIGIN
    for _, stage in rig.keyed_stages:
        if isinstance(stage, Arm):
            offset = vectors.add(offset, view.to_world(stage.offset))
    metres = hypot(*offset)
    if not metres:
        return view
    direction = vectors.scale(offset, -1 / metres)
    if rig.collides and (wall := world.cast(view.position, direction, metres + WALL_GAP)):
        metres = max(0.0, wall.distance - WALL_GAP)
    return view.moved(direction, metres)


def state_seeing(rig: Rig, world: World, view: Pose, time: float) -> RigState:
    """A rig that takes over with its camera at a view, or as near to that as it can be."""
    return state_at(rig, world, kept_pose_for(rig, world, view), time)


def handed_over(rig: Rig, world: World, state: RigState, time: float) -> RigState:
    """The state in which a rig takes over from another: with its character, or else where its camera is."""
    if rig.has_character and state.body:
        return settled(rig, world, RigState(state.kept, state.kept, state.body), time)
    return state_seeing(rig, world, replace(state.pose, memory=()), time)


def settled(rig: Rig, world: World, state: RigState, time: float) -> RigState:
    """The state with the rig's character placed and its offsets applied, though no time has passed."""
    stages = [
        (key, stage)
        for key, stage in rig.keyed_stages
        if stage.role is not Role.DRIVER or isinstance(stage, Gravity)
    ]
    after = _run_steps(rig, stages, world, state, [Controls(time=time)], 0.0)
    memories = {key: state.memories[key] for key, _ in rig.keyed_stages if key in state.memories}
    return replace(after, memories=memories | dict(after.memories))


def is_idle(rig: Rig, state: RigState) -> bool:
    """Whether the rig does nothing until it gets some input."""
    return all(stage.is_idle(state.memories.get(key)) for key, stage in rig.keyed_stages)


def advance_rig(
    rig: Rig, world: World, state: RigState, samples: Sequence[InputSample], time: float
) -> RigState:
    """Run a rig for one frame, which begins at `time`. The samples are its input, oldest first."""
    if not rig.takes_substeps:
        samples = [_merged(samples)]
    for controls, dt in samples:
        if any(controls.amounts) or not is_idle(rig, state):
            state = _apply_sample(rig, world, state, controls, dt, time)
        time += dt
    return state


def replay_frames(
    recording: InputRecording, rig: Rig, world: World
) -> Iterator[tuple[float, list[RigState]]]:
    """Replay input on a rig. Yields each frame's end time, and the states after each of its samples."""
    state = start_state(rig, world)
    for time, end in rig.timing.frames(0, recording.duration):
        samples = recording.samples_between(time, end)
        states = []
        for batch in [[sample] for sample in samples] if rig.takes_substeps else [samples]:
            state = advance_rig(rig, world, state, batch, time)
            states.append(state)
            time += batch[0][1]
        yield end, states


def _merged(samples: Sequence[InputSample]) -> InputSample:
    """One sample with the total amounts and seconds, the first pointer, the last sticks and every button."""
    all_controls = [controls for controls, _ in samples]
    amounts = map(sum, zip(*(controls.amounts for controls in all_controls), strict=True))
    buttons = frozenset[str]().union(*(controls.raw.buttons for controls in all_controls))
    raw = all_controls[-1].raw._replace(buttons=buttons)
    return Controls.of(amounts, all_controls[0].pointer, raw=raw), sum(dt for _, dt in samples)


def _apply_sample(
    rig: Rig, world: World, state: RigState, controls: Controls, dt: float, time: float
) -> RigState:
    """Run a rig through one sample, in equal steps."""
    count = _step_count(rig, controls, dt)
    step_dt = dt / count
    yaw, pitch, roll, right, up, forward = (amount / count for amount in controls.amounts)
    pointer = controls.pointer
    all_controls = []
    for number in range(1, count + 1):
        step_time = time + number * step_dt
        all_controls.append(Controls(yaw, pitch, roll, right, up, forward, pointer, step_time, controls.raw))
        if pointer:  # Yaw and pitch move it as they move the arcball's.
            pointer = (pointer[0] - yaw / 2, pointer[1] + pitch / 2)
    return _run_steps(rig, rig.keyed_stages, world, state, all_controls, step_dt)


def _step_count(rig: Rig, controls: Controls, dt: float) -> int:
    """How many equal steps a sample is cut into."""
    if not rig.takes_substeps:
        return 1
    count = dt * (CHARACTER_STEPS_PER_SECOND if rig.has_character else STEPS_PER_SECOND)
    if rig.collides:
        count = max(count, min(hypot(*controls.amounts[:3]) / MAX_COLLIDING_TURN, MAX_EXTRA_STEPS))
    return max(1, ceil(count - STEP_TOLERANCE))


def _run_steps(
    rig: Rig,
    stages: Sequence[tuple[StageKey, Stage]],
    world: World,
    state: RigState,
    all_controls: Sequence[Controls],
    dt: float,
) -> RigState:
    """Pass a step for each of the controls through some of a rig's stages."""
    memories = {key: state.memories.get(key) for key, _ in stages}
    stages = [(key, stage) for key, stage in stages if not stage.is_bypassed(memories[key])]
    kept = state.kept
    fov = rig.lens.fov
    body = state.body if rig.has_character else None
    contact = state.contact
    follows_gravity = rig.follows_gravity
    for controls in all_controls:
        step = Step(
            world, dt, controls, controls, kept, kept, fov, body, follows_gravity, last_contact=contact
        )
        for key, stage in stages:
            step.memory = memories[key]
            if stage.role is not Role.DRIVER:
                if stage.role is Role.OFFSET and step.anchor is None:
                    step.anchor = step.pose
                stage.apply(step)
            elif step.anchor:
                _drive_anchor(stage, step, step.anchor)
            elif world.planet:  # Elsewhere `_drive` adds only the cost of a call.
                _drive(stage, step)
            else:
                stage.apply(step)
            memories[key] = step.memory
            step.readings.poses[key] = step.pose
        pose = step.pose
        if pose.fov != step.fov:
            pose = Pose(pose.position, pose.orientation, pose.distance, pose.memory, step.fov)
        kept = step.anchor or pose
        body = step.body
        contact = step.contact
    return RigState(pose, kept, body, memories, step.readings, contact)


def _drive(stage: Stage, step: Step) -> None:
    """Apply a stage. If it moves round a planet, the camera is tipped with it: parallel transport."""
    before = step.pose.position
    stage.apply(step)
    if step.follows_gravity and step.world.planet and step.pose.position != before:
        tip = shortest_arc(step.world.up_at(before), step.world.up_at(step.pose.position))
        step.pose = step.pose.turned((tip * step.pose.orientation).normalized())


def _drive_anchor(stage: Stage, step: Step, anchor: Pose) -> None:
    """Apply a stage to the kept pose, though the camera has already been placed for this step."""
    camera = step.pose
    step.pose = anchor
    _drive(stage, step)
    step.anchor = step.pose
    step.pose = camera
