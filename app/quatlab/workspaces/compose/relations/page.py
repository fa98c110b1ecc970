"""The Relations page: parents, the turn between two objects, and aiming one."""

from quatlab.pages.objects import ObjectsPage
from quatlab.pages.view_settings import RenderState, ViewSettings
from quatlab.scene.editors import EulerEditor
from quatlab.scene.objects import SceneObject
from quatlab.state.app_state import AppState
from quatlab.workspaces.compose.relations.aim import AimSettings
from quatlab.workspaces.compose.relations.picture import RelationsRenderState


class RelationsPage(ObjectsPage):
    """Relates the selected object to its parent, to another object, to two vectors or to a target."""

    def __init__(self, state: AppState) -> None:
        super().__init__(state)
        self.tool = "between"  # Or "vectors", or "look at".
        self.other_id: int | None = None
        self.aim = AimSettings()
        self.local_editor = EulerEditor()
        self.world_editor = EulerEditor()

    @property
    def other(self) -> SceneObject | None:
        """The object that the selected one is compared with, in world coordinates. By default, the first."""
        document = self.state.shown
        selected = self.state.selected
        others = [item for item in document.objects if item != selected]
        if not others:
            return None
        for item in others:
            if item.id == self.other_id:
                return document.in_world(item)
        return document.in_world(others[0])

    def render_state(self, view: ViewSettings) -> RenderState:
        return RelationsRenderState(self.objects_render_state(view), self.tool, self.other, self.aim)
