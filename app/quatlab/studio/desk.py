"""The user's files: opening any kind, saving the scene, and never losing unsaved work."""

from __future__ import annotations

import re
from collections.abc import Generator
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from quatlab.cameras.pose import MOVES
from quatlab.errors import InputError
from quatlab.formats import meshes
from quatlab.formats.scenes import load_scene, save_scene
from quatlab.formats.text import LENIENT, encoding_of, open_for_reading
from quatlab.notation.systems import DEFAULT_SYSTEM, System
from quatlab.scene.document import Document, MeshFile, default_document
from quatlab.scene.history import History
from quatlab.scene.saved import SavedScene

if TYPE_CHECKING:
    from quatlab.formats.logs.layout import LogOverrides
    from quatlab.formats.recovery import Recovery
    from quatlab.studio.studio import Studio

SUFFIXES = (".json", ".csv", ".tsv", ".txt", ".yaml", ".yml", ".log", ".jsonl", ".toml", *meshes.SUFFIXES)
MAX_RECENT = 10
BACKUP_SECONDS = 1.0


def kind_of(path: Path) -> str:
    """One of model, scene, lesson, rig, take and log."""
    suffix = path.suffix.lower()
    with open_for_reading(path) as file:
        if suffix == ".py":
            raise InputError(
                "Python is run only as a rig: use --camera, or “Open a rig” in the Camera workspace."
            )
        start = file.read(2**16)
    text = start.decode(encoding_of(start), LENIENT).lower()
    if suffix in meshes.SUFFIXES:
        return "model"
    if suffix == ".toml":
        return "rig" if re.search(r"^\s*(\[\[rule\]\]|base\s*=)", text, re.MULTILINE) else "lesson"
    if re.search(r'"(version|objects)"\s*:', text) or (
        suffix == ".json" and not re.match(r"\s*\{.*\}\s*\n\s*\{", text)
    ):
        return "scene"
    for words in (set(re.findall("[a-z]+", line)) for line in text.splitlines()[:20]):
        if "seconds" in words and (
            words & set(MOVES) or (words & {"yaw", "pitch"} and not words >= {"yaw", "pitch", "roll"})
        ):
            return "take"
    return "log"


class Desk:
    def __init__(self, studio: Studio) -> None:
        self._studio = studio
        self.path: Path | None = None
        self.saved: Document | None = studio.document
        self.messages: list[str] = []  # For the user, about what was opened.
        self.waiting_logs: list[tuple[Path, LogOverrides]] = []  # To be loaded behind a progress bar.
        self.recovery: Recovery | None = None  # Only a window keeps one.
        self._backed_up, self._backed_up_at = studio.document, -BACKUP_SECONDS

    @property
    def unsaved(self) -> bool:
        return self._studio.document != self.saved

    @property
    def title(self) -> str:
        name = self.path.name if self.path else "Untitled" * self.unsaved
        return " — ".join(filter(None, [name + " *" * self.unsaved, "quatlab"]))

    @property
    def backup_due(self) -> bool:
        return self.recovery is not None and self._backed_up != self._studio.document

    def open(self, path: Path, given: LogOverrides | None = None, kind: str = "") -> None:
        """A log is only looked at here, and left waiting."""
        from quatlab.formats.camera_input import load_input
        from quatlab.formats.logs.layout import LogOverrides  # Most launches open no file.
        from quatlab.formats.logs.reading import layout_of, sniff_source
        from quatlab.formats.rigs import load_rig
        from quatlab.lessons.loading import load_lesson

        studio, kind = self._studio, kind or kind_of(path)
        if kind == "scene":
            self.begin(load_scene(path), path.absolute())
        elif kind == "model":
            self._add_model(path)
        elif kind == "lesson":
            studio.lesson.begin(load_lesson(path), path)
        elif kind == "rig":
            studio.fly.slot.switch(load_rig(path), path)
            studio.open("fly")
        elif kind == "take":
            take, notes = load_input(path)
            studio.fly.play(take)
            studio.open("fly")
            self.messages += notes
        else:
            layout_of(path, sniff_source(path, given := given or LogOverrides()).sample, given)
            self.waiting_logs.append((path, given))
        self._remember(path)

    def loading_logs(self) -> Generator[float, None, None]:
        from quatlab.formats.logs.reading import load_log_in_steps

        waiting, self.waiting_logs = self.waiting_logs, []
        for path, given in waiting:
            log = yield from load_log_in_steps(path, given)
            yield from self._studio.log.adding(log, path, given)

    def begin(self, scene: SavedScene | None = None, path: Path | None = None) -> None:
        """A scene, with no history; by default the first one."""
        studio, scene = self._studio, scene or SavedScene(default_document(), system=self._studio.system)
        studio.meshes, problems = meshes.load_meshes_of(scene.document)
        self.messages += problems
        studio.restore(scene)
        studio.history, self.saved, self.path = History(scene.document), scene.document, path

    def save(self, path: Path) -> None:
        save_scene(self._studio.saved_scene(), path)
        self.path, self.saved, self._backed_up = path.absolute(), self._studio.document, self._studio.document
        self._remember(path)
        if self.recovery:
            self.recovery.discard()

    def back_up(self, now: float | None = None) -> bool:
        """With the time, no more often than is useful. Says whether unsaved work is now safe."""
        if self.recovery and self.backup_due and (now is None or now - self._backed_up_at >= BACKUP_SECONDS):
            self._backed_up, self._backed_up_at = self._studio.document, now or 0.0
            if not self.unsaved:
                self.recovery.discard()
            elif not self.recovery.write(self._studio.saved_scene(), self.path):
                self.messages.append(f"Unsaved work could not be backed up in {self.recovery.path.parent}.")
                return False
        return self.recovery is not None

    def recover(self, left: Recovery) -> None:
        self.begin(*left.read())
        self.saved, self._backed_up = None, Document()
        if self.back_up():
            left.discard()

    def _add_model(self, path: Path) -> None:
        """It takes the place of the first airplane, if that has not been touched."""
        studio = self._studio
        family, store = meshes.load_model(path)
        studio.meshes = studio.meshes.merged(store)
        if studio.document.objects == default_document().objects:
            studio.update_document(objects=())
        if not studio.page.has_objects:
            studio.open("inspect")
        studio.add_family(*family)
        root, names_its_axes = studio.selected, path.suffix.lower() in (".gltf", ".glb")
        if root and isinstance(root.model, MeshFile) and not names_its_axes:
            nose, top = map(self._system_to_come().from_world.direction, ("-z", "y"))
            studio.document = studio.document.with_model_axes(root, replace(root.model, nose=nose, top=top))

    def _system_to_come(self) -> System:
        """A log that is opened with a model will bring its own."""
        from quatlab.formats.logs.reading import layout_of, sniff_source

        layouts = (
            layout_of(path, sniff_source(path, given).sample, given) for path, given in self.waiting_logs[:1]
        )
        return next((each.system for each in layouts if each.system != DEFAULT_SYSTEM), self._studio.system)

    def _remember(self, path: Path) -> None:
        settings, name = self._studio.settings, str(path.absolute())
        if name.isprintable():
            settings.recent = [name, *(other for other in settings.recent if other != name)][:MAX_RECENT]
