"""Small pictures of steps."""

from dataclasses import replace

from quatlab.draw.drawlist import View
from quatlab.draw.label_layout import Box
from quatlab.draw.palette import Palette, mixed
from quatlab.lessons.lesson import LessonStep, step_variables
from quatlab.lessons.panes import draw_pane, initial_pose
from quatlab.pages.base import Page

ANIMATION_FRACTION = 0.62  # How far through its step's animation a thumbnail is drawn.
LINE_SCALE = 0.55


def step_thumbnail(step: LessonStep, box: Box, palette: Palette, with_floor: bool = False) -> View:
    """A step's first pane, with its answer hidden and no labels."""
    variables = step_variables(step, step.state_at(step.initial_state(), ANIMATION_FRACTION))
    view = draw_pane(
        step, 0, variables, False, box, initial_pose(step), palette, thumbnail=not with_floor
    ).view
    view.labels = []
    view.background = mixed(palette.background, palette.panel, 0.6)
    return view


def page_thumbnail(page: Page, box: Box, palette: Palette) -> View:
    """The first view of a page's picture, without its labels."""
    view = page.picture((box.width, box.height), ANIMATION_FRACTION * page.duration).draw_list().views[0]
    width, height = view.projection.size
    corner = box.left + (box.width - width) / 2, box.top + (box.height - height) / 2
    background = view.background or mixed(palette.background, palette.panel, 0.6)
    return replace(view, corner=corner, background=background, labels=[])
