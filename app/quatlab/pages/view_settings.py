"""What every page's picture shares: the floor and axes, the headline, the triad and a paste's insets."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import ceil
from typing import Protocol

from quatlab.cameras.pose import Pose
from quatlab.cameras.projection import Point, Projection
from quatlab.draw import primitives, triad
from quatlab.draw.annotator import Annotator
from quatlab.draw.drawlist import DrawList, Label, TextRun, View
from quatlab.draw.label_layout import Box, measure
from quatlab.draw.models import MeshStore
from quatlab.draw.palette import Colour, Palette, faded, mixed
from quatlab.notation.systems import DEFAULT_SYSTEM, System
from quatlab.rotation import ORIGIN, Vector, vectors
from quatlab.scene.document import SceneObject

# What the View menu can switch off.
SCENE_PARTS = {
    "grid": "Grid",
    "world axes": "World axes",
    "body axes": "Body axes",
    "turn": "Axis and arc",
    "ghost": "Ghost",
}
MARGIN = 22.0
HEADLINE_HEIGHT = 58.0  # The room that it takes.
HEADLINE_CORNER = (MARGIN, MARGIN - 4)


class RenderState(Protocol):
    """Everything that a picture depends on: while it stays equal, nothing is drawn again."""

    def draw_list(self) -> DrawList: ...


@dataclass(frozen=True)
class ViewSettings:
    size: Point
    pose: Pose
    orthographic: bool
    palette: Palette
    degrees: bool
    visible_parts: frozenset[str]
    system: System
    meshes: MeshStore
    has_triad: bool = True
    hovered_triad_end: Vector | None = None
    paste_candidates: tuple[SceneObject, ...] = ()  # The ways to read what was just pasted,
    chosen_candidate: int = 0  # the one in use,
    hovered_candidate: int | None = None  # and the one under the pointer.

    def begin_scene(self, box: Box | None = None, zoom: float = 1.0, axes: bool = True) -> Annotator:
        """A view with its floor and world axes, to draw in."""
        pose = self.pose
        if box:  # It looks a little higher, to leave room for a caption.
            pivot = vectors.add(pose.pivot, vectors.scale(pose.up, 0.02 * pose.distance))
            pose = Pose.around(pivot, pose.orientation, pose.distance / zoom)
        box = box or Box(0, 0, *self.size)
        view = View(Projection.from_pose(pose, box[2:], self.orthographic), box[:2])
        pen = Annotator(view, self.palette, self.system.to_world, self.degrees, self.meshes)
        if "grid" in self.visible_parts:
            primitives.floor_grid(view, self.palette, pen.axes)
        if axes and "world axes" in self.visible_parts:
            pen.draw_world_axes()
        return pen

    def split(self, count: int) -> list[Box]:
        """Equal boxes below the headline, in as many rows as makes them largest."""
        width, height = self.size[0], max(self.size[1] - HEADLINE_HEIGHT, 2.0)
        choices = [n for n in range(1, count + 1) if count % n == 0 or count > 4]
        rows = max(choices, key=lambda n: min(width / ceil(count / n), 1.25 * height / n))
        columns = ceil(count / rows)
        size = width / columns, height / rows
        return [
            Box(n % columns * size[0], HEADLINE_HEIGHT + n // columns * size[1], *size) for n in range(count)
        ]

    def compose(
        self,
        views: Sequence[View],
        headline: Sequence[TextRun],
        captions: Sequence[Sequence[TextRun]] = (),
        overlay: View | None = None,
    ) -> DrawList:
        """With a caption for each view, they are ruled apart."""
        overlay = overlay or View(Projection.screen_space(self.size))
        for view, caption in zip(views, captions, strict=False):
            (left, top), (width, height) = view.corner, view.projection.size
            rule = [(left + width, top, 0), (left, top, 0), (left, top + height, 0)]
            overlay.line(rule[: 3 if left else 2], faded(self.palette.grid, 0.8), 1)
            overlay.labels.append(shrunk_label(caption, (left + 14, top + 10), width - 28))
        if "grid" not in self.visible_parts:
            for view in views:
                view.shadows.clear()
        if self.has_triad:
            triad.draw(
                overlay, self.pose, self.size, self.system.to_world, self.palette, self.hovered_triad_end
            )
        if self.has_triad and self.system != DEFAULT_SYSTEM:
            self._name_system(overlay)
        overlay.labels.append(shrunk_label(headline, HEADLINE_CORNER, self.size[0] - 2 * MARGIN))
        insets = [self._inset(index, box, overlay) for index, box in enumerate(self.candidate_boxes())]
        return DrawList(self.size, self.palette.background, [*views, *insets, overlay])

    def styled_text(self, *pieces: str | tuple[str, Colour], size: float = 26) -> list[TextRun]:
        """Plain words, and stressed ones in their colours."""
        return [
            TextRun(piece, self.palette.text, size)
            if isinstance(piece, str)
            else TextRun(*piece, size, bold=True)
            for piece in pieces
        ]

    def candidate_boxes(self) -> list[Box]:
        side = min(168.0, (self.size[0] - 140) / max(1, len(self.paste_candidates)) - 8, self.size[1] / 3.6)
        if side < 60:
            return []
        return [
            Box(14 + n * (side + 8), self.size[1] - 14 - side, side, side)
            for n in range(len(self.paste_candidates))
        ]

    def _inset(self, index: int, box: Box, overlay: View) -> View:
        palette, item = self.palette, self.paste_candidates[index]
        colour, lit = palette.series_colour(index), index in (self.chosen_candidate, self.hovered_candidate)
        lens = Projection.from_pose(Pose.around((0, -0.25, 0), self.pose.orientation, 5.8), box[2:])
        view = View(lens, box[:2], background=mixed(palette.panel, colour, 0.1 * lit))
        pen = Annotator(view, palette, self.system.to_world, meshes=self.meshes)
        item = replace(item, position=ORIGIN, centre=ORIGIN)
        if index == self.chosen_candidate:
            pen.draw_model(item, shadow=False)
        else:
            pen.draw_ghost(item, faded(colour, 2))
        overlay.line(box.outline(), colour if lit else palette.field, 2)
        foot = box.left + box.width / 2, box.top + box.height - 26
        name = shrunk_label([TextRun(item.name, colour, 16, bold=True)], foot, box.width - 10)
        overlay.labels.append(replace(name, align=(0.5, 0)))
        return view

    def _name_system(self, overlay: View) -> None:
        hand = "left" if self.system.to_world.handedness < 0 else "right"
        words = TextRun(f"{self.system.title}, {hand}-handed", self.palette.muted, 14)
        overlay.labels.append(Label((words,), (self.size[0] - 12, self.size[1] - 118, 0.0), align=(1, 1)))


def shrunk_label(runs: Sequence[TextRun], corner: Point, room: float) -> Label:
    """Shrunk if it has to be."""
    shrink = min(1.0, room / max(measure(tuple(runs))[0], 1))
    smaller = tuple(replace(run, size=max(6, int(run.size * shrink))) for run in runs)
    return Label(smaller, (*corner, 0.0), align=(0, 0))
