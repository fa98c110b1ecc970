"""Choosing the batch form of a rig, and running a recording through it."""

from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

import numpy as np

from quatlab.cameras.batch import stages
from quatlab.cameras.pose import INPUTS, Pose
from quatlab.cameras.replay import InputRecording
from quatlab.cameras.rig import Rig
from quatlab.cameras.simulation import STEP_TOLERANCE, STEPS_PER_SECOND, start_state
from quatlab.cameras.stages.aim import Aim
from quatlab.cameras.stages.angles import Angles
from quatlab.cameras.stages.chase import Chase
from quatlab.cameras.stages.orbit import Arcball, Dolly, Orbit
from quatlab.cameras.stages.rules import Look, Move
from quatlab.cameras.timing import DEFAULT_FRAME_RATE
from quatlab.cameras.world import World
from quatlab.rotation import Array

BLOCK_SECONDS = 10  # Of input at a time, so that the columns stay in the processor's cache.


class ReplayedBlock(NamedTuple):
    """The camera after each sample of some frames, as `replay_frames` gives it."""

    positions: Array  # A row for each sample.
    wxyz: Array
    frame_ends: list[tuple[float, int]]  # Each frame's end time, and the row of its last sample.


def replay_in_blocks(recording: InputRecording, rig: Rig, world: World) -> Iterator[ReplayedBlock] | None:
    """Replay input on a rig, many times quicker than step by step. None if the rig has no batch form."""
    has_pointer = any(controls.pointer for controls, _ in recording.samples)
    if has_pointer or world.planet or not rig.takes_substeps:
        return None
    flying = _batch_form(rig, start_state(rig, world).pose)
    return _blocks(recording, rig, flying) if flying else None


def _batch_form(rig: Rig, start: Pose) -> stages.Flying | None:
    match [stage for _, stage in rig.keyed_stages if not stage.is_bypassed(None)]:
        case [Look() as look, Move() as move]:
            if stages.BatchLook.supports(look) and stages.BatchMove.supports(move):
                return stages.BatchMove(start, stages.BatchLook(look), move)
        case [Angles(), Move() as move] if stages.BatchMove.supports(move):
            return stages.BatchMove(start, stages.BatchAngles(), move)
        case [Orbit(up="y") as orbit, Dolly()]:
            return stages.BatchDolly(start, stages.BatchAngles.for_orbit(orbit))
        case [Arcball(), Dolly()]:
            return stages.BatchDolly(start, stages.BatchArcball())
        case [Chase() as chase, Aim() as aim]:
            return stages.BatchFollow(start, chase, aim)
    return None


def _blocks(recording: InputRecording, rig: Rig, flying: stages.Flying) -> Iterator[ReplayedBlock]:
    frames = rig.timing.frames(0, recording.duration)
    frames_per_block = max(1, round(BLOCK_SECONDS * (rig.timing.frame_rate or DEFAULT_FRAME_RATE)))
    while block := list(islice(frames, frames_per_block)):
        samples = []
        frame_ends = []
        for time, end in block:
            for controls, seconds in recording.samples_between(time, end):
                samples.append((time, seconds, *controls.amounts))
                time += seconds
            frame_ends.append((end, len(samples) - 1))
        start_times, durations, *amounts = np.array(samples).T
        counts = np.ceil(durations * STEPS_PER_SECOND - STEP_TOLERANCE).clip(1).astype(int)
        last_steps = np.cumsum(counts) - 1
        # Counted from 1 within each sample.
        step_numbers = np.arange(counts.sum()) - np.repeat(last_steps - counts, counts)
        dt = np.repeat(durations / counts, counts)
        steps = stages.Steps(
            {name: np.repeat(amount / counts, counts) for name, amount in zip(INPUTS, amounts, strict=True)},
            dt,
            np.repeat(start_times, counts) + step_numbers * dt,
        )
        positions, wxyz = flying.poses(steps)
        yield ReplayedBlock(positions.T[last_steps], wxyz.T[last_steps], frame_ends)
