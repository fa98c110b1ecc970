"""One of the cameras being compared: its rig, where it has been, and the file that the rig came from."""

from collections import deque
from collections.abc import Sequence
from copy import copy
from dataclasses import replace
from pathlib import Path
from typing import Any

from quatlab.cameras.pose import Pose
from quatlab.cameras.replay import Trajectory
from quatlab.cameras.rig import Rig
from quatlab.cameras.rigs import RIGS
from quatlab.cameras.simulation import InputSample, RigState, advance_rig
from quatlab.errors import InputError
from quatlab.formats.rigs import base_rig_name, load_rig
from quatlab.formats.watching import FileWatcher

MAX_FALLBACK_RIGS = 10


class CameraSlot:
    """A camera on the Fly page. Its rig can be changed or edited while it flies."""

    def __init__(self, rig: Rig, rig_state: RigState | None = None, time: float = 0.0) -> None:
        self.rig = rig
        self.trajectory = Trajectory(rig_state or RigState(), time)
        self.watcher: FileWatcher | None = None  # Set while the rig is one from a file.
        self.path: Path | None = None  # The last rig file that it flew.
        self.error = ""  # Why the rig failed to load or to run, if it did.
        self.gate_count = 0  # How many times it has flown through the gate.
        self._edited_rigs: dict[str, Rig] = {}  # Shipped rigs by name, as they were left in this slot.
        self._fallback_rigs: deque[Rig] = deque(maxlen=MAX_FALLBACK_RIGS)  # Earlier rigs, oldest first.

    def snapshot(self) -> "CameraSlot":
        """A copy that can be flown without affecting this slot."""
        other = copy(self)
        other.trajectory = self.trajectory.copy()
        other.watcher = copy(self.watcher)
        other._fallback_rigs = copy(self._fallback_rigs)
        return other

    @property
    def rig_state(self) -> RigState:
        return self.trajectory.states[-1]

    @property
    def pose(self) -> Pose:
        return self.rig_state.pose

    @property
    def is_edited(self) -> bool:
        """Whether it flies a shipped rig whose rule table has been changed."""
        is_shipped = self.watcher is None and self.rig.name in RIGS
        return is_shipped and self.rig.rules != RIGS[self.rig.name].rules

    @property
    def orbits_pivot(self) -> bool:
        return base_rig_name(self.rig) in ("orbit", "arcball")

    @property
    def name(self) -> str:
        """The rig's name, as its caption shows it."""
        return f"edited {self.rig.name}" if self.is_edited else self.rig.name

    def switch(self, rig: Rig, path: Path | None = None) -> None:
        """Fly another rig from the same pose. With a path, it reloads whenever that file is saved."""
        self._fallback_rigs.append(self.rig)
        self._set_rig(rig)
        self.error = ""
        self.watcher = FileWatcher(path) if path else None
        self.path = path or self.path

    def switch_to_file_rig(self) -> None:
        """Load the last rig file again, and fly it."""
        if self.path:
            self.switch(load_rig(self.path), self.path)

    def switch_to_shipped_rig(self, name: str) -> None:
        """Fly a shipped rig, with whatever changes were made to it in this slot."""
        if self.watcher is None:
            self._edited_rigs[self.rig.name] = self.rig
        if self._edited_rigs.get(name) is not self.rig:
            self.switch(self._edited_rigs.get(name, RIGS[name]))

    def edit_rig(self, **changes: Any) -> None:
        """Replace some of the rig's fields."""
        self.rig = replace(self.rig, **changes)

    def reload_if_changed(self) -> None:
        """Reload the rig if its file has been saved. If that fails, the current rig stays."""
        if self.watcher and self.watcher.changed():
            try:
                self.switch(load_rig(self.watcher.path), self.watcher.path)
            except InputError as error:
                self.error = str(error)

    def advance(self, samples: Sequence[InputSample], start: float, end: float) -> None:
        """Fly one frame, between two times. If the rig fails, the last good one takes over and flies it."""
        while True:
            try:
                self.trajectory.add(advance_rig(self.rig, self.rig_state, samples, start), end)
                return
            except InputError as error:
                self.error = self.error or str(error)
                self._set_rig(self._fallback_rigs.pop() if self._fallback_rigs else RIGS["fps"])

    def _set_rig(self, rig: Rig) -> None:
        self.rig = rig
        self.trajectory.states[-1] = self.rig_state.without_memory()
