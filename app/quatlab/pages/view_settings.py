"""What every page's picture shares: the floor and axes, the headline, the triad and a paste's insets."""

from bisect import bisect
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from math import ceil
from typing import Protocol

from quatlab.cameras.lens import Lens
from quatlab.cameras.pose import Pose
from quatlab.cameras.projection import Point, Projection
from quatlab.draw import primitives, triad
from quatlab.draw.annotator import Annotator
from quatlab.draw.drawlist import DrawList, Label, TextRun, View
from quatlab.draw.label_layout import Box, measure
from quatlab.draw.models import MeshStore
from quatlab.draw.palette import Colour, Palette, faded, mixed
from quatlab.notation.axes import AxisMap
from quatlab.notation.systems import DEFAULT_SYSTEM, System
from quatlab.rotation import ORIGIN, Vector, vectors
from quatlab.scene.objects import SceneObject

# What the View menu can switch off: each part's key in the settings, and its label.
SCENE_PARTS = {
    "grid": "Grid",
    "world axes": "World axes",
    "body axes": "Body axes",
    "turn": "Axis and arc",
    "ghost": "Ghost",
}
PANE_ASPECT = 1.25  # Side by side, views are compared by the largest box of this shape that fits in them.

# These are in points.
MARGIN = 22.0
HEADLINE_HEIGHT = 58.0  # Of the band at the top that is kept for it.
HEADLINE_CORNER = (MARGIN, MARGIN - 4)
CAPTION_MARGIN = 14
MIN_FONT_SIZE = 6
MIN_INSET_SIDE = 60  # With less room than this, a paste's insets are left out.
MAX_INSET_SIDE = 168.0
INSET_GAP = 8
INSET_MARGIN = 14
ROOM_FOR_TRIAD = 140  # The width that the row of insets leaves free.


class RenderState(Protocol):
    """Everything that a picture depends on: while it stays equal, nothing is drawn again."""

    def draw_list(self) -> DrawList: ...


@dataclass(frozen=True)
class ViewSettings:
    """The size, camera, colours and conventions of a picture, with methods that draw its common parts."""

    size: Point
    pose: Pose
    orthographic: bool
    palette: Palette
    degrees: bool
    visible_parts: frozenset[str]  # Keys of SCENE_PARTS.
    system: System
    meshes: MeshStore
    fps_lens: Lens | None = None  # In FPS mode, which also has a horizon.
    has_triad: bool = True
    toolbar_width: float = 0.0  # What the headline keeps clear of, at the right.
    hovered_triad_end: Vector | None = None
    paste_candidates: tuple[SceneObject, ...] = ()  # A model posed by each way to parse the last paste.
    chosen_candidate: int = 0  # The index of the candidate in use.
    hovered_candidate: int | None = None  # The index of the candidate under the pointer.

    def begin_scene(self, box: Box | None = None, zoom: float = 1.0, axes: bool = True) -> Annotator:
        """Start a 3D view with its floor and world axes, and return an annotator that draws in it.

        With no box, the view fills the picture and `zoom` is ignored.
        """
        pose = self.pose
        if box:  # It looks a little higher, to leave room for a caption.
            pivot = vectors.add(pose.pivot, vectors.scale(pose.up, 0.02 * pose.distance))
            pose = Pose.around(pivot, pose.orientation, pose.distance / zoom)
        view = _empty_scene(
            pose,
            box or Box(0, 0, *self.size),
            self.orthographic,
            self.fps_lens,
            self.palette,
            self.system.to_world,
            has_grid="grid" in self.visible_parts,
            has_axes=axes and "world axes" in self.visible_parts,
        )
        return Annotator(view.copy(), self.palette, self.system.to_world, self.degrees, self.meshes)

    def split_into_boxes(self, count: int) -> list[Box]:
        """Divide the area below the headline into equal boxes, in as many rows as makes them largest."""
        width = self.size[0]
        height = max(self.size[1] - HEADLINE_HEIGHT, 2.0)

        def usable_width(rows: int) -> float:
            return min(width / ceil(count / rows), PANE_ASPECT * height / rows)

        # Up to four boxes must fill their grid. More may leave a gap in the last row.
        row_counts = [rows for rows in range(1, count + 1) if count % rows == 0 or count > 4]
        rows = max(row_counts, key=usable_width)
        columns = ceil(count / rows)
        box_width = width / columns
        box_height = height / rows
        boxes = []
        for index in range(count):
            row, column = divmod(index, columns)
            boxes.append(Box(column * box_width, HEADLINE_HEIGHT + row * box_height, box_width, box_height))
        return boxes

    def make_draw_list(
        self,
        views: Sequence[View],
        headline: Sequence[TextRun],
        captions: Sequence[Sequence[TextRun]] = (),
        overlay: View | None = None,
    ) -> DrawList:
        """Make the finished draw list: the views, the headline, the triad and a paste's insets.

        Views that have captions are separated by lines. `overlay` is a screen-space view to draw on top.
        """
        overlay = overlay or View(Projection.screen_space(self.size))
        for view, caption in zip(views, captions, strict=False):
            self._draw_caption(overlay, view, caption)
        if "grid" not in self.visible_parts:
            for view in views:
                view.shadows.clear()
        if self.has_triad:
            axes = self.system.to_world
            triad.draw(overlay, self.pose, self.size, axes, self.palette, self.hovered_triad_end)
            if self.system != DEFAULT_SYSTEM:
                self._draw_system_name(overlay)
        overlay.labels.append(
            shrunk_label(headline, HEADLINE_CORNER, self.size[0] - 2 * MARGIN - self.toolbar_width)
        )
        insets = [self._draw_inset(overlay, index, box) for index, box in enumerate(self.candidate_boxes())]
        return DrawList(self.size, self.palette.background, [*views, *insets, overlay])

    def styled_text(self, *parts: str | tuple[str, Colour], size: float = 26) -> list[TextRun]:
        """Make a line of text. A string is plain, and a pair of text and colour is bold in that colour."""
        runs = []
        for part in parts:
            if isinstance(part, str):
                runs.append(TextRun(part, self.palette.text, size))
            else:
                text, colour = part
                runs.append(TextRun(text, colour, size, bold=True))
        return runs

    def candidate_boxes(self) -> list[Box]:
        """A square for each paste candidate's inset, along the bottom. There are none if they cannot fit."""
        width, height = self.size
        count = len(self.paste_candidates)
        width_per_inset = (width - ROOM_FOR_TRIAD) / max(1, count) - INSET_GAP
        side = min(MAX_INSET_SIDE, width_per_inset, height / 3.6)
        if side < MIN_INSET_SIDE:
            return []
        top = height - INSET_MARGIN - side
        return [Box(INSET_MARGIN + index * (side + INSET_GAP), top, side, side) for index in range(count)]

    def _draw_caption(self, overlay: View, view: View, caption: Sequence[TextRun]) -> None:
        """Draw a view's caption, and a line along its top and any left side that it shares."""
        left, top = view.corner
        width, height = view.projection.size
        border = [(left + width, top, 0), (left, top, 0)]
        if left:
            border.append((left, top + height, 0))
        overlay.line(border, faded(self.palette.grid, 0.8), 1)
        corner = left + CAPTION_MARGIN, top + 10
        overlay.labels.append(shrunk_label(caption, corner, width - 2 * CAPTION_MARGIN))

    def _draw_inset(self, overlay: View, index: int, box: Box) -> View:
        """Make the small view of one paste candidate, and draw its border and name on the overlay."""
        palette = self.palette
        model = replace(self.paste_candidates[index], position=ORIGIN, centre=ORIGIN)
        colour = palette.series_colour(index)
        highlighted = index in (self.chosen_candidate, self.hovered_candidate)

        pose = Pose.around((0, -0.25, 0), self.pose.orientation, distance=5.8)
        projection = Projection.from_pose(pose, (box.width, box.height))
        background = mixed(palette.panel, colour, 0.1 if highlighted else 0.0)
        view = View(projection, (box.left, box.top), background=background)
        annotator = Annotator(view, palette, self.system.to_world, meshes=self.meshes)
        if index == self.chosen_candidate:
            annotator.draw_model(model, shadow=False)
        else:
            annotator.draw_ghost(model, faded(colour, 2))

        overlay.line(box.outline(), colour if highlighted else palette.field, 2)
        anchor = box.left + box.width / 2, box.top + box.height - 26
        name = shrunk_label([TextRun(model.name, colour, 16, bold=True)], anchor, box.width - 10)
        overlay.labels.append(name._replace(align=(0.5, 0)))
        return view

    def _draw_system_name(self, overlay: View) -> None:
        """Name the system in use and its handedness, above the triad."""
        width, height = self.size
        hand = "left" if self.system.to_world.handedness < 0 else "right"
        text = TextRun(f"{self.system.title}, {hand}-handed", self.palette.muted, 14)
        overlay.labels.append(Label((text,), (width - 12, height - 118, 0.0), align=(1, 1)))


@lru_cache(maxsize=8)  # It stays the same while an object is dragged or a clip plays.
def _empty_scene(
    pose: Pose,
    box: Box,
    orthographic: bool,
    fps_lens: Lens | None,
    palette: Palette,
    axes: AxisMap,
    has_grid: bool,
    has_axes: bool,
) -> View:
    view = View(
        Projection.from_pose(pose, (box.width, box.height), orthographic, lens=fps_lens), (box.left, box.top)
    )
    if has_grid:
        primitives.floor_grid(view, palette, axes)
    if fps_lens:
        primitives.horizon(view, palette)
    if has_axes:
        Annotator(view, palette, axes).draw_world_axes()
    return view


def shrunk_label(runs: Sequence[TextRun], corner: Point, max_width: float) -> Label:
    """A screen-space label with its top left at `corner`, in smaller type if it would be too wide."""
    return Label(_shrunk(tuple(runs), max_width), (*corner, 0.0), align=(0, 0))


@lru_cache(maxsize=64)
def _shrunk(runs: tuple[TextRun, ...], max_width: float) -> tuple[TextRun, ...]:
    width, _ = measure(runs)
    scale = min(1.0, max_width / max(width, 1))
    sizes = [max(MIN_FONT_SIZE, int(run.size * scale)) for run in runs]
    return tuple(
        run if run.size == size else run._replace(size=size) for run, size in zip(runs, sizes, strict=True)
    )


def elided_label(runs: Sequence[TextRun], corner: Point, max_width: float) -> Label:
    """As `shrunk_label`, but its last run is cut short with an ellipsis if it would be too wide."""
    *first, last = runs

    def cut_to(length: int) -> tuple[TextRun, ...]:
        return *first, last._replace(text=f"{last.text[:length].rstrip()}…")

    shown = tuple(runs)
    if measure(shown)[0] > max_width:
        too_long = bisect(range(len(last.text)), max_width, key=lambda length: measure(cut_to(length))[0])
        shown = cut_to(max(too_long - 1, 0))
    return Label(shown, (*corner, 0.0), align=(0, 0))
