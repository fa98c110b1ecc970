"""Turning the mouse's buttons and motion into hovering, clicks and drags."""

from collections.abc import Hashable
from dataclasses import dataclass
from math import dist
from typing import Protocol

from quatlab.cameras.projection import Point
from quatlab.pages.drags import Drag
from quatlab.pages.input import FrameInput
from quatlab.rotation import Vector

DRAG_THRESHOLD = 3.0  # A press that moves fewer points than this is a click.


@dataclass(frozen=True)
class PointerTarget:
    """What is under the pointer. At most one field is set; with none it is the background."""

    paste_candidate: int | None = None
    triad_end: Vector | None = None
    ring: tuple[int, Vector] | None = None  # The gizmo's axis, and the direction from its centre.
    move_axis: int | None = None  # The axis of one of the move tool's handles.
    object_id: int | None = None
    handle: Hashable = None  # Something of the page's own, which can be dragged.
    term: str = ""  # The colour of a lesson's term or shape. This one may be set as well as `handle`.


BACKGROUND = PointerTarget()


class PointerHandler(Protocol):
    """Decides what the pointer does. Each page is one."""

    def target_at(self, position: Point) -> PointerTarget: ...

    def begin_drag(self, target: PointerTarget, frame_input: FrameInput) -> Drag: ...

    def click(self, target: PointerTarget) -> None: ...

    def scroll(self, frame_input: FrameInput) -> None: ...


class Pointer:
    """Follows the mouse from a press to its release."""

    def __init__(self) -> None:
        self.target = BACKGROUND
        self.drag: Drag | None = None  # From the press on, even before the pointer has moved.
        self.position: Point = (0.0, 0.0)
        self._was_down = False
        self._has_moved = False
        self._last_position: Point = (0.0, 0.0)

    def update(self, handler: PointerHandler, frame_input: FrameInput, is_lazy: bool = False) -> None:
        """Follow one frame's input. If `is_lazy`, a pointer that rests keeps its target."""
        is_resting = frame_input.pointer == self.position
        down = frame_input.primary or frame_input.secondary
        was_down = self._was_down
        self._was_down = down
        self.position = frame_input.pointer
        if self.drag:
            self._continue_drag(self.drag, frame_input)
            if not down:
                self._release(handler)
        elif not frame_input.over_view or (down and was_down):
            self.target = BACKGROUND
        elif down:
            self._press(handler, frame_input)
        else:
            if not (is_lazy and is_resting):
                self.target = handler.target_at(self.position)
            if any(frame_input.scroll):
                handler.scroll(frame_input)

    def _press(self, handler: PointerHandler, frame_input: FrameInput) -> None:
        self.target = BACKGROUND if frame_input.secondary else handler.target_at(self.position)
        self.drag = handler.begin_drag(self.target, frame_input)
        self._last_position = self.position
        self._has_moved = False

    def _continue_drag(self, drag: Drag, frame_input: FrameInput) -> None:
        if dist(self.position, self._last_position) >= DRAG_THRESHOLD:
            self._has_moved = True
        if self._has_moved and self.position != self._last_position:
            motion = self.position[0] - self._last_position[0], self.position[1] - self._last_position[1]
            drag.move(frame_input, motion)
            self._last_position = self.position

    def _release(self, handler: PointerHandler) -> None:
        if not self._has_moved:
            handler.click(self.target)
        self.drag = None
