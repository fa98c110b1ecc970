"""A page is one activity of a workspace: its own state, its answer to input, and its picture."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import replace
from typing import TYPE_CHECKING

from quatlab.notation.reading import ParseResult
from quatlab.rotation import Quaternion
from quatlab.studio.input import FrameInput
from quatlab.studio.playhead import Playhead
from quatlab.studio.stage import RenderState
from quatlab.studio.steering import controls_from_input
from quatlab.studio.viewpoint import Viewpoint

if TYPE_CHECKING:
    from quatlab.studio.studio import Studio


class Page(ABC):
    has_objects = False  # Whether it shows the document's objects, to be picked and turned.
    edits_document = True  # Whether it changes the document, so that Paste and Undo belong to it.
    has_orbit_camera = True  # Whether it is seen through `camera`, which drags and view keys then move.
    shares_inspects_camera = False

    def __init__(self, studio: Studio) -> None:
        self.studio = studio
        self.camera: Viewpoint = studio.inspect.camera if self.shares_inspects_camera else Viewpoint()
        self.playhead = Playhead()

    @property
    def is_animating(self) -> bool:
        """Whether the picture changes with no further input."""
        return self.camera.is_moving or self.playhead.playing

    @property
    def duration(self) -> float:
        """Of its animation, if it has one."""
        return 0.0

    @property
    def has_bottom_panel(self) -> bool:
        """Whether there is anything to play or plot under the view."""
        return self.duration > 0

    @property
    def has_triad(self) -> bool:
        return self.has_orbit_camera

    @property
    def draft_quality(self) -> bool:
        """Whether a changing picture should be drawn quickly, and refined only when it stops."""
        return True

    @property
    def needs_polling(self) -> bool:
        """Whether it must be updated now and then, to notice a file or a stream."""
        return False

    def seek(self, time: float) -> None:
        """Show that moment at once, however long it takes to work out."""
        self.playhead.seek(min(time, self.duration))

    def update(self, given: FrameInput, dt: float) -> None:
        self.camera.update(controls_from_input(given, dt, self.studio.settings), dt)
        self.studio.pointer.update(self.studio, FrameInput() if self.camera.flying else given)
        self.playhead.advance(dt, self.duration)

    @abstractmethod
    def render_state(self) -> RenderState: ...

    def current_rotation(self) -> Quaternion | None:
        """What Copy gives, on the world's axes."""
        return self.studio.selected.orientation if self.studio.selected else None

    def paste(self, text: str) -> None:
        self.studio.offer_readings(text)

    def apply_parsed(self, reading: ParseResult) -> None:
        """A pasted rotation, in the numbers of the system in use."""
        studio = self.studio
        if studio.selected is None:
            studio.add("airplane")
        if item := studio.selected_in_convention:
            studio.update_in_convention(replace(item, orientation=reading.quaternion))
        studio.editors.reset()
        if reading.axis_angle:
            studio.editors.axis_angle.set_values(
                reading.quaternion, (*reading.axis_angle[0], reading.axis_angle[1])
            )
        if reading.euler:
            studio.choose_euler(*reading.euler[:2])
            studio.editors.euler.set_values(reading.quaternion, reading.euler[2])
