"""The document's file and its backup."""

from collections.abc import Callable
from pathlib import Path

from quatlab.formats.scenes import MAX_FILE_BYTES, save_scene
from quatlab.scene.document import Document
from quatlab.scene.saved import SavedScene
from quatlab.state.app_state import AppState
from quatlab.state.work_files import WorkFiles


class DocumentFiles(WorkFiles[Document]):
    """Saves the scene."""

    noun = "scene"
    suffix = ".json"
    max_bytes = MAX_FILE_BYTES

    def __init__(self, state: AppState, current_scene: Callable[[], SavedScene]) -> None:
        super().__init__(state, lambda: state.document)
        self._current_scene = current_scene

    @property
    def must_ask(self) -> bool:
        # A window from show() keeps no backup and asks nothing: its data is the calling program's.
        return self.unsaved and self.recovery is not None

    def write(self, path: Path) -> None:
        save_scene(self._current_scene(), path)

    def write_backup(self, path: Path, origin: dict[str, str]) -> None:
        save_scene(self._current_scene(), path, **origin)
