"""One of the document's cameras in flight: where it has been, and the Python that it runs."""

from collections.abc import Callable
from copy import copy
from dataclasses import replace
from pathlib import Path

from quatlab.cameras.flight import Flight
from quatlab.cameras.pose import Pose
from quatlab.cameras.replay import InputRecording, InputSample
from quatlab.cameras.rig import Rig
from quatlab.cameras.rig_versions import is_same_rig
from quatlab.cameras.simulation import RigState, handed_over, settled
from quatlab.cameras.stages.script import Script, ScriptError
from quatlab.cameras.trajectory import Trajectory
from quatlab.cameras.world import World
from quatlab.errors import InputError
from quatlab.workspaces.camera.edits import script_paths
from quatlab.workspaces.camera.fly.rig_files import ScriptFile, TomlFile

MAX_SECONDS_PER_FRAME = 2.0  # Of a replay. A long one is worked out over several frames, so nothing freezes.


class CameraSlot:
    """A camera's running state. The page tells it of each change to its rig."""

    def __init__(self, rig: Rig, world: World, trusted: frozenset[Path]) -> None:
        self.notes: list[str] = []  # For the user, and not yet shown.
        self.toml_file: TomlFile | None = None
        self._scripts: dict[Path, ScriptFile] = {}
        self._saved_rig = rig  # As the document has it, with no program bound.
        self._flight_error = ""
        self._recomputed: Flight | None = None  # It takes over once it has caught up with the one shown.
        self._recomputed_time = 0.0
        self._open_files(rig, trusted)
        self.flight = self._new_flight(world)

    def snapshot(self) -> "CameraSlot":
        """A copy that can be flown without affecting this slot."""
        other = copy(self)
        other.notes = []
        other.toml_file = copy(self.toml_file)
        other.flight = self.flight.copy()
        other._recomputed = self._recomputed.copy() if self._recomputed else None
        other._scripts = {path: copy(script) for path, script in self._scripts.items()}
        return other

    @property
    def rig(self) -> Rig:
        """Its rig, with the programs of its Python stages."""
        return (self._recomputed or self.flight).rig

    @property
    def trajectory(self) -> Trajectory:
        return self.flight.trajectory

    @property
    def state(self) -> RigState:
        return self.flight.state

    @property
    def pose(self) -> Pose:
        return self.state.pose

    @property
    def is_recomputing(self) -> bool:
        return self._recomputed is not None

    @property
    def needs_polling(self) -> bool:
        return bool(self.toml_file or self._scripts)

    @property
    def untrusted_scripts(self) -> list[Path]:
        return [path for path in script_paths(self._saved_rig) if path not in self._scripts]

    @property
    def error(self) -> str:
        """What has gone wrong, and what it does instead."""
        for script in self._scripts.values():
            if script.error:
                outcome = (
                    "The last good version is still flying." if script.is_running else "It is not running."
                )
                return f"{script.error} {outcome}"
        if self.toml_file and self.toml_file.error:
            return f"{self.toml_file.error} The last good version is still flying."
        return self._flight_error

    def use_rig(self, rig: Rig, trusted: frozenset[Path], is_replaying: bool) -> None:
        """Follow the document's rig, and any change to its Python. A replay is worked out again."""
        if rig is self._saved_rig and not rig.has_scripts:
            return
        if rig is not self._saved_rig:
            if _script_values(rig) != _script_values(self._saved_rig):
                for script in self._scripts.values():
                    script.try_again()
            self._saved_rig = rig
        self._open_files(rig, trusted)
        old = self.rig
        new = self._bound_rig()
        if new == old and _programs(new) == _programs(old):
            return
        self._flight_error = ""
        flight = self.flight
        if is_replaying:
            self.recompute()
            return
        flight.rig = new
        is_edit = is_same_rig(old, new) and old.has_character == new.has_character
        continue_from = settled if is_edit else handed_over
        self.cut_to(
            lambda: continue_from(new, flight.world, flight.state, flight.time), flight.time, keep_input=True
        )

    def recompute(self) -> None:
        """Work out the replay again from its start."""
        self._recomputed = self._new_flight(self.flight.world)
        self._recomputed_time = 0.0

    def reload_scripts(self) -> None:
        for script in self._scripts.values():
            script.reload_if_changed()

    def restart(self, world: World) -> None:
        """Go back to the world's start, at time 0 and with no history."""
        self._flight_error = ""
        self._recomputed = None
        self.flight = self._new_flight(world)

    def join(self, other: "CameraSlot", time: float) -> None:
        """Start from where another camera is, as a copy of it if their rigs are the same."""
        world = self.flight.world
        state = other.state if other.rig == self.rig else None
        self.flight = Flight(self.rig, world, self.state, time)
        self.cut_to(lambda: state or handed_over(self.rig, world, other.state, time), time)
        self.trajectory.discard_before(time)

    def cut_to(self, make_state: Callable[[], RigState], time: float, keep_input: bool = False) -> None:
        """Go on from another state, unless its character has no room there."""
        if self._recomputed:
            self.flight.rig = self._recomputed.rig
            self._recomputed = None
        try:
            self.flight.cut_to(make_state(), time, keep_input)
            self._flight_error = ""
        except InputError as error:
            self._flight_error = str(error)

    def cut_in_place(self, time: float) -> None:
        """Go on from where it is, leaving any replay."""
        self.cut_to(lambda: self.state, time)

    def fly(self, sample: InputSample, end: float) -> None:
        """Take one frame of live input, which ends at the time `end`."""
        self.flight.add_input(sample)
        self._time_scripts(True)
        if not self._run(self.flight, lambda flight: flight.fly_to(end)):
            self.flight.cut_to(self.state, end)

    def replay_to(self, recording: InputRecording, time: float, at_once: bool) -> None:
        """Go to a time of a recording. Unless `at_once`, recomputing it may take several calls."""
        if self._flight_error and time >= self.flight.time:
            return
        self._flight_error = ""
        self._time_scripts(not at_once)
        if self._recomputed is None:
            self._run(self.flight, lambda flight: flight.replay_to(recording, time))
            return
        goal = time if at_once else min(time, self._recomputed_time + MAX_SECONDS_PER_FRAME)
        self._recomputed_time = goal
        has_run = self._run(self._recomputed, lambda flight: flight.replay_to(recording, goal))
        if goal == time or not has_run:
            self.flight = self._recomputed
            self._recomputed = None

    def _time_scripts(self, has_limit: bool) -> None:
        for script in self._scripts.values():
            if script.program:
                script.program.begin_frame(has_limit)

    def _run(self, flight: Flight, fly: Callable[[Flight], None]) -> bool:
        """Fly, with an older version of any Python that fails. Says whether the flight could go on."""
        while True:
            try:
                fly(flight)
            except ScriptError as error:
                script = self._scripts[error.path]
                may_retry = script.is_untried and not error.is_timeout
                if not (may_retry and self._flies_without_memory(flight, fly, script)):
                    script.fail(error)
                    flight.rig = self._bound_rig()
                    continue
            except InputError as error:
                self._flight_error = str(error)
                return False
            for script in self._scripts.values():
                script.is_untried = False
            return True

    def _flies_without_memory(
        self, flight: Flight, fly: Callable[[Flight], None], script: ScriptFile
    ) -> bool:
        """Try a new version without the old one's memory, whose layout it may have changed."""
        state = flight.state
        memories = {key: memory for key, memory in state.memories.items() if key[0] != Script.kind}
        if not any(memory and memory.memory for key, memory in state.memories.items() if key not in memories):
            return False
        flight.cut_to(replace(state, memories=memories), flight.time, keep_input=True)
        try:
            fly(flight)
        except InputError:
            flight.cut_to(state, flight.time, keep_input=True)
            return False
        self.notes.append(f"The new {script.path.name} failed with the old pose.memory, so that was emptied.")
        return True

    def _open_files(self, rig: Rig, trusted: frozenset[Path]) -> None:
        paths = [path for path in script_paths(rig) if path in trusted]
        self._scripts = {path: self._scripts.get(path) or ScriptFile(path) for path in paths}
        toml_path = rig.file if rig.as_read else None
        if toml_path != (self.toml_file.path if self.toml_file else None):
            self.toml_file = TomlFile(toml_path) if toml_path else None

    def _bound_rig(self) -> Rig:
        programs = {path: script.program for path, script in self._scripts.items()}
        return self._saved_rig.with_programs(lambda stage: programs.get(stage.path))

    def _new_flight(self, world: World) -> Flight:
        for script in self._scripts.values():
            script.start_afresh()
        try:
            return Flight(self._bound_rig(), world)
        except InputError as error:
            self._flight_error = str(error)
            return Flight(self._bound_rig(), world, RigState())


def _programs(rig: Rig) -> list[object]:
    return [stage.program for stage in rig.stages if isinstance(stage, Script)]


def _script_values(rig: Rig) -> list[object]:
    return [stage.values for stage in rig.stages if isinstance(stage, Script)]
