"""The application without its window: the shared state, and the pages."""

from pathlib import Path
from typing import Any

from quatlab.draw.drawlist import DrawList
from quatlab.draw.models import NO_MESHES, MeshStore
from quatlab.errors import InputError
from quatlab.formats.recovery import Recovery
from quatlab.pages.base import Page
from quatlab.pages.host import PageType
from quatlab.pages.input import FrameInput
from quatlab.pages.view_settings import RenderState
from quatlab.scene.document import default_document
from quatlab.scene.saved import SAVED_PAGES, SavedScene
from quatlab.state.app_state import AppState
from quatlab.state.document_files import DocumentFiles
from quatlab.state.settings_file import SettingsFile
from quatlab.state.work_files import WorkFiles
from quatlab.workspaces.entry import Workspace
from quatlab.workspaces.table import PAGES, START_PAGE, WORKSPACES

MAX_FRAME_SECONDS = 0.25  # A longer frame is a stall, which must not make things jump.


class Application:
    """Holds the pages, and sends input to the open one. The window, the commands and the tests all drive it.

    Panels see it only as a PageHost, where its methods of the same names are described.
    """

    def __init__(self, state: AppState | None = None) -> None:
        self.state = state or AppState()
        self.files = DocumentFiles(self.state, self.saved_scene)
        self.settings_file: SettingsFile | None = None  # Only the command's window saves its settings.
        self.page_name = START_PAGE
        self._warned_of_settings = False
        self._pages: dict[str, Page] = {}
        self._last_page_names = {workspace: workspace.pages[0].name for workspace in WORKSPACES}
        self._drawn: tuple[RenderState, DrawList] | None = None

    @classmethod
    def showing(cls, name: str, page: Page) -> "Application":
        """An application built round an existing page, such as a snapshot."""
        application = cls(page.state)
        application._pages[name] = page
        application.page_name = name
        return application

    # Pages

    @property
    def page(self) -> Page:
        return self.page_named(self.page_name)

    @property
    def workspace(self) -> Workspace:
        """The workspace of the open page."""
        return next(workspace for workspace in WORKSPACES if PAGES[self.page_name] in workspace.pages)

    def page_named(self, name: str) -> Page:
        """The page of that name, created if this is its first use."""
        if name not in self._pages:
            self._pages[name] = PAGES[name].create(self)
            if self.files.recovery:
                self.keep_backups()
        return self._pages[name]

    def page_of(self, name: str, page_type: type[PageType]) -> PageType:
        page = self.page_named(name)
        if not isinstance(page, page_type):
            raise TypeError(f"The page {name} is not a {page_type.__name__}.")
        return page

    def is_created(self, name: str) -> bool:
        return name in self._pages

    def open(self, name: str) -> None:
        if self.is_created(self.page_name):
            self.page.leave()
        self.page_name = name
        self._last_page_names[self.workspace] = name
        self.state.paste = None
        if self.is_created(name):
            self.page.enter()

    def open_workspace(self, workspace: Workspace) -> None:
        """Open a workspace at the page where it was left."""
        self.open(self._last_page_names[workspace])

    def show_objects(self) -> None:
        if not self.page.has_objects:
            self.open(START_PAGE)

    # Files

    def files_of(self, page_name: str) -> WorkFiles[Any]:
        """The file of a page's own work; or if it has none, or no page is named, that of the scene."""
        return (self.page_named(page_name).files if page_name else None) or self.files

    @property
    def all_files(self) -> list[WorkFiles[Any]]:
        return [self.files, *(page.files for page in self._pages.values() if page.files)]

    def keep_backups(self) -> None:
        """From now on, back up any unsaved work."""
        self.files.recovery = self.files.recovery or Recovery()
        for name, page in self._pages.items():
            if page.files and page.files.recovery is None:
                page.files.recovery = Recovery(page_name=name)

    def back_up(self) -> bool:
        """Back up all unsaved work now. Says whether it is safe."""
        results = [files.back_up() for files in self.all_files]
        return all(results)

    # Each frame

    def update(self, frame_input: FrameInput, dt: float) -> None:
        """Give one frame's input to the open page, and advance by `dt` seconds."""
        self.state.paste = self.state.active_paste
        for page in self._pages.values():
            page.update_in_background()
        self.page.update(frame_input, min(dt, MAX_FRAME_SECONDS))

    @property
    def works_in_background(self) -> bool:
        return any(page.works_in_background for page in self._pages.values())

    def commit_edits(self) -> None:
        """Make one undo entry of all changes since the last call, unless a drag is still making them."""
        if self.page.pointer.drag is None:
            self.state.history.commit()

    def draw_list(self) -> DrawList:
        """The open page's picture in the window. It is the same object until something in it changes."""
        render_state = self.page.picture(self.state.view_size)
        if self._drawn is None or self._drawn[0] != render_state:
            self._drawn = render_state, render_state.draw_list()
        return self._drawn[1]

    @property
    def autosave_due(self) -> bool:
        """Whether the backup or the settings have changes to write."""
        is_backup_due = any(files.backup_due for files in self.all_files)
        return is_backup_due or bool(self.settings_file and self.settings_file.save_due)

    def autosave(self, now: float | None = None) -> None:
        """Write the backup and the settings, if they have changed. Given the time, at most once a second."""
        for files in self.all_files:
            files.back_up_if_due(now)
        if self.settings_file is None:
            return
        try:
            self.settings_file.save_if_due(now)
        except InputError as error:
            if not self._warned_of_settings:
                self.state.messages.append(f"Settings and lesson progress are not being saved. {error}")
            self._warned_of_settings = True

    def close(self) -> None:
        """Stop all work, and let each page release what it holds."""
        self.state.jobs.cancel_all()
        for page in self._pages.values():
            page.close()

    # Whole scenes

    def saved_scene(self) -> SavedScene:
        name = self.page_name if self.page_name in SAVED_PAGES else START_PAGE
        selected = self.state.selected.id if self.state.selected else None
        return self.page_named(name).with_view(
            SavedScene(self.state.document, name, self.state.system, selected)
        )

    def restore(self, scene: SavedScene) -> None:
        state = self.state
        state.document = scene.document
        state.select(scene.selected)
        state.editors.reset()
        if scene.system != state.system:
            state.choose_system(scene.system)
        self.open(scene.page)
        self.page.use_view(scene)

    def open_scene(
        self,
        scene: SavedScene,
        meshes: MeshStore = NO_MESHES,
        path: Path | None = None,
        fingerprint: str = "",
    ) -> None:
        """Make a scene the document, with no undo history and no unsaved changes."""
        for page in self._pages.values():
            page.finish_edits()
        self.state.meshes = meshes
        self.state.begin_document(scene.document)
        self.restore(scene)
        self.files.mark_opened(path, fingerprint)

    def new_scene(self) -> None:
        """Go back to the default scene, in the system in use."""
        self.open_scene(SavedScene(default_document(), system=self.state.system))

    def preview(self, scene: SavedScene, meshes: MeshStore) -> Page:
        other = Application()
        other.open_scene(scene, meshes)
        other.page.animated = True
        return other.page
