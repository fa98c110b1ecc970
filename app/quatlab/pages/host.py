"""What a page's panel and actions may ask of the application that holds the pages."""

from typing import Protocol, TypeVar

from quatlab.draw.models import MeshStore
from quatlab.pages.base import Page
from quatlab.scene.saved import SavedScene
from quatlab.state.app_state import AppState

PageType = TypeVar("PageType", bound=Page)


class PageHost(Protocol):
    """Navigation between pages. A page's own state never holds this: it is given only the AppState."""

    state: AppState
    page_name: str

    @property
    def page(self) -> Page:
        """The page that is open."""

    def open(self, name: str) -> None:
        """Open the page of that name."""

    def show_objects(self) -> None:
        """Open a page that shows the document's objects, unless one is open."""

    def page_of(self, name: str, page_type: type[PageType]) -> PageType:
        """The page of that name, created if this is its first use. For a page of one's own workspace."""

    def is_created(self, name: str) -> bool:
        """Whether that page has been used yet."""

    def saved_scene(self) -> SavedScene:
        """The document and how it is being viewed, as a scene file holds them."""

    def restore(self, scene: SavedScene) -> None:
        """Show a scene in place of the document, as an edit that can be undone."""

    def preview(self, scene: SavedScene, meshes: MeshStore) -> Page:
        """A separate page, with a state of its own, that plays a scene."""
