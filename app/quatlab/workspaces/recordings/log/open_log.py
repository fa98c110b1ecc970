"""A log that is open on the Log page."""

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np

from quatlab.formats.logs.overrides import LogOverrides
from quatlab.notation.axes import AxisMap
from quatlab.recordings.health import Health
from quatlab.recordings.log import Log
from quatlab.rotation import Quaternion


@dataclass(frozen=True, eq=False)
class OpenLog:
    """A log, its health, and what is needed to read it again."""

    log: Log
    health: Health
    path: Path | None  # None if it did not come from a file.
    overrides: LogOverrides

    @property
    def body_axes(self) -> AxisMap:
        """The map from the body's own axes to the world's."""
        return (self.log.body_system or self.log.system).to_world

    def model_orientation(self, q: Quaternion) -> Quaternion:
        """The model's orientation in the world, for one of the log's orientations.

        The model's nose is the body's forward, even where body and world name their axes differently.
        """
        return self.log.system.to_world.rotation(q) * self._model_to_body

    @cached_property
    def _model_to_body(self) -> Quaternion:
        between = self.body_axes.inverse().then(self.log.system.to_world)
        return Quaternion.from_matrix(np.transpose(between.basis))


def without_flags(note: str) -> str:
    """A note without its last clause, if that is advice about a command-line flag."""
    for advice_start in ("; --", "; or give"):
        note = note.partition(advice_start)[0]
    return note.rstrip(".") + "."
