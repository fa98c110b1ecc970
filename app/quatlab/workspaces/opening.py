"""Opening a file: a job loads it, and then the document or a page takes it."""

from collections.abc import Callable, Generator
from dataclasses import replace
from pathlib import Path
from typing import Any

from quatlab.draw.models import NO_MESHES, MeshStore
from quatlab.errors import InputError
from quatlab.formats.levels import load_files_of
from quatlab.formats.logs.overrides import LogOverrides
from quatlab.formats.meshes import prepare_to_draw
from quatlab.formats.recovery import Recovery
from quatlab.loaders.loader import LoadedFile, Loader, LoadOptions
from quatlab.loaders.registry import match_of_kind, probe
from quatlab.scene.document import Document, default_document
from quatlab.scene.objects import MeshFile
from quatlab.state.jobs import Job
from quatlab.workspaces.application import Application
from quatlab.workspaces.entry import PageEntry
from quatlab.workspaces.table import PAGES


def entry_that_opens(application: Application, kind: str) -> PageEntry[Any] | None:
    """The page that shows this kind of file, which is the open one if that can.

    Scenes and models have none: they go into the document.
    """
    entries = PAGES[application.page_name], *PAGES.values()
    return next((entry for entry in entries if kind in entry.opens), None)


def start_opening(
    application: Application,
    path: Path,
    loader: Loader[Any],
    overrides: LogOverrides | None = None,
    on_error: Callable[[InputError], object] | None = None,
) -> None:
    """Queue a job that loads a file and then shows it."""
    entry = entry_that_opens(application, loader.kind)
    page = application.page_named(entry.name) if entry else None

    def work() -> Generator[float, None, LoadedFile[Any]]:
        file = yield from loader.load(path, LoadOptions(overrides or LogOverrides()))
        if page:
            page.prepare_file(file)
        elif loader.kind == "model":
            file = _on_system_axes(application, file)
            yield from prepare_to_draw(file.value, file.meshes or NO_MESHES)
        return file

    def show(file: LoadedFile[Any]) -> None:
        if entry and page:
            page.open_file(file)
            application.open(entry.name)
        elif loader.kind == "model":
            _add_model(application, file)
        else:
            application.open_scene(file.value, file.meshes or NO_MESHES, path.absolute(), file.fingerprint)
        application.state.messages += file.notes
        application.state.add_recent_file(path)

    application.state.jobs.add(Job(f"Reading {path.name}", work(), show, on_error))


def open_now(application: Application, path: Path, kind: str = "") -> None:
    """Open a file and wait for it: as one kind, or else with the loader that fits it best."""
    matches = probe(path)
    match = match_of_kind(matches, kind) if kind else matches[0]
    start_opening(application, path, match.loader)
    application.state.jobs.finish()


def start_recovering(application: Application, backup: Recovery) -> None:
    """Open another window's backup as unsaved work. A scene is opened by a job."""
    if backup.page_name:
        application.page_named(backup.page_name).recover(backup)
        application.files_of(backup.page_name).mark_recovered(backup)
        application.open(backup.page_name)
        return
    scene, original, fingerprint = backup.read()

    def show(result: tuple[MeshStore, list[str]]) -> None:
        meshes, problems = result
        application.open_scene(scene, meshes, original, fingerprint)
        application.files.mark_recovered(backup)
        application.state.messages += problems

    application.state.jobs.add(Job("Recovering the scene", load_files_of(scene.document), show))


def _on_system_axes(application: Application, file: LoadedFile[Document]) -> LoadedFile[Document]:
    """Take a model whose format names no axes to be on those of the system in use."""
    root = file.value.objects[0]
    if not isinstance(root.model, MeshFile) or root.model.is_tree_root:
        return file
    axes = application.state.system.from_world
    model = replace(root.model, nose=axes.direction("-z"), top=axes.direction("y"))
    return replace(file, value=file.value.with_model_axes(root, model))


def _add_model(application: Application, file: LoadedFile[Document]) -> None:
    """Add a model's objects. They take the place of the default airplane, if that has not been touched."""
    state = application.state
    if state.document.objects == default_document().objects:
        state.update_document(objects=())
    state.add_objects(*file.value.objects)
    state.editors.reset()  # The model may have taken the airplane's id too.
    state.meshes = state.meshes.merged(file.meshes or NO_MESHES)
    state.clip_playhead.looping |= bool(state.clip_duration)
    application.show_objects()
    application.page.frame_all()
