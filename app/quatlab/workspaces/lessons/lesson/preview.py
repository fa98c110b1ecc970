"""The picture of a step that shows a saved scene, drawn by the page that it was saved from."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from pathlib import Path

from quatlab.draw.drawlist import View
from quatlab.draw.label_layout import Box
from quatlab.draw.models import MeshStore
from quatlab.lessons.lesson import LessonStep
from quatlab.pages.base import Page
from quatlab.pages.view_settings import HEADLINE_CORNER, RenderState, ViewSettings
from quatlab.scene.document import Document
from quatlab.scene.objects import MeshFile
from quatlab.scene.saved import SavedScene

# These are in points.
OFFSET = 40.0  # The scene is moved down, so that its own headline goes under the step's title.
MIN_HEIGHT = 24

MakePreview = Callable[[SavedScene, MeshStore], Page]


def scene_page(step: LessonStep, make_preview: MakePreview, meshes: MeshStore) -> Page | None:
    """A page of its own that plays a step's scene, if the step has one."""
    if step.scene is None:
        return None
    page = make_preview(step.scene, meshes)
    page.use_options(step.scene_options)
    return page


def files_named_by(steps: Iterable[LessonStep]) -> list[Document]:
    """Documents that name each model and world file of these steps' scenes once. None, if there are none."""
    documents = [step.scene.document for step in steps if step.scene]
    objects = tuple(item for document in documents for item in document.objects)
    experiments = [document.experiment for document in documents if document.experiment]
    by_world = {one.world: one for one in experiments if isinstance(one.world, Path)}
    named = [Document(objects)] if any(isinstance(item.model, MeshFile) for item in objects) else []
    return named + [Document((), experiment=experiment) for experiment in by_world.values()]


def preview_picture(page: Page, view: ViewSettings, theme: str, time: float, box: Box) -> RenderState:
    """The page's picture at a time, through the lesson's camera, sized to end where the box does."""
    page = page.snapshot()
    page.camera.pose = view.pose
    page.camera.orthographic = view.orthographic
    page.state.settings.theme = theme
    page.seek(time)
    return page.picture((box.width, max(box.top + box.height - OFFSET, MIN_HEIGHT)))


def preview_views(picture: RenderState, with_headline: bool) -> list[View]:
    """That picture's views, moved down to clear the step's title."""
    views = []
    for view in picture.draw_list().views:
        left, top = view.corner
        views.append(replace(view, corner=(left, top + OFFSET)))
    if not with_headline:
        overlay = views[-1]
        overlay.labels = [label for label in overlay.labels if label.anchor[:2] != HEADLINE_CORNER]
    return views
