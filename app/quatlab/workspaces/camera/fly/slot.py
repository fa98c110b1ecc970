"""One of the cameras being compared: its rig, where it has been, and the file that the rig came from."""

from collections import deque
from collections.abc import Sequence
from copy import copy, deepcopy
from dataclasses import replace
from pathlib import Path
from typing import Any

from quatlab.cameras.pose import Pose
from quatlab.cameras.replay import Trajectory
from quatlab.cameras.rig import Rig
from quatlab.cameras.rigs import RIGS
from quatlab.cameras.simulation import InputSample, RigState, advance_rig
from quatlab.errors import InputError
from quatlab.formats.rigs import load_rig
from quatlab.formats.watching import FileWatcher


class CameraSlot:
    def __init__(self, rig: Rig, flight: RigState | None = None, time: float = 0.0) -> None:
        self.rig, self.trajectory = rig, Trajectory(flight or RigState(), time)
        self.watcher: FileWatcher | None = None
        self.path: Path | None = None  # The last file that it flew.
        self.problem = ""
        self.gates = 0
        self._tuned: dict[str, Rig] = {}
        self._fallbacks: deque[Rig] = deque(maxlen=10)

    def snapshot(self) -> "CameraSlot":
        """A copy that can be flown without affecting this slot."""
        other = copy(self)
        other.trajectory = deepcopy(self.trajectory, {id(state): state for state in self.trajectory.states})
        other.watcher = copy(self.watcher)
        other._fallbacks = copy(self._fallbacks)
        return other

    @property
    def rig_state(self) -> RigState:
        return self.trajectory.states[-1]

    @property
    def pose(self) -> Pose:
        return self.rig_state.pose

    @property
    def edited(self) -> bool:
        """Whether it flies a shipped rig whose table has been changed."""
        return self.watcher is None and self.rig.name in RIGS and self.rig.rules != RIGS[self.rig.name].rules

    @property
    def name(self) -> str:
        return f"{'edited ' * self.edited}{self.rig.name}"

    def switch(self, rig: Rig, path: Path | None = None) -> None:
        """The new rig starts from the same pose."""
        self._fallbacks.append(self.rig)
        self._hand_to(rig)
        self.watcher, self.problem = FileWatcher(path) if path else None, ""
        self.path = path or self.path

    def return_to_file(self) -> None:
        if self.path:
            self.switch(load_rig(self.path), self.path)

    def choose(self, name: str) -> None:
        """A shipped rig, with whatever changes were made to it in this seat."""
        if self.watcher is None:
            self._tuned[self.rig.name] = self.rig
        if self._tuned.get(name) is not self.rig:
            self.switch(self._tuned.get(name, RIGS[name]))

    def tune(self, **changes: Any) -> None:
        self.rig = replace(self.rig, **changes)

    def reload(self) -> None:
        if self.watcher and self.watcher.changed():
            try:
                self.switch(load_rig(self.watcher.path), self.watcher.path)
            except InputError as error:
                self.problem = str(error)

    def advance(self, pieces: Sequence[InputSample], start: float, end: float) -> None:
        """If the rig fails, the last good one flies the frame."""
        while True:
            try:
                return self.trajectory.add(advance_rig(self.rig, self.rig_state, pieces, start), end)
            except InputError as error:
                self.problem = self.problem or str(error)
                self._hand_to(self._fallbacks.pop() if self._fallbacks else RIGS["fps"])

    def _hand_to(self, rig: Rig) -> None:
        self.rig, self.trajectory.states[-1] = rig, self.rig_state.without_memory()
