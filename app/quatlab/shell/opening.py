"""Opening a file in the window, with whatever questions that needs."""

from functools import partial
from typing import Any

from quatlab.errors import InputError
from quatlab.loaders.loader import Loader
from quatlab.loaders.registry import LOADERS, identify
from quatlab.shell.files import after_saving
from quatlab.ui.context import OpenRequest, Ui
from quatlab.workspaces.application import Application
from quatlab.workspaces.opening import entry_that_opens, start_opening


def open_requested(ui: Ui, application: Application, request: OpenRequest) -> None:
    """Begin to open a file."""
    loader = LOADERS[request.loader_name] if request.loader_name else identify(request.path)[0].loader
    _load(ui, application, request, loader)


def _load(ui: Ui, application: Application, request: OpenRequest, loader: Loader[Any]) -> None:
    def on_error(error: InputError) -> None:
        entry = entry_that_opens(loader.kind)
        ask_how_to_read = entry.load_ui().ask_how_to_read if entry else None
        if ask_how_to_read is None or request.loader_name:
            raise error
        ask_how_to_read(ui, request.path)

    start = partial(start_opening, application, request.path, loader, request.overrides, on_error)
    if loader.kind == "scene":
        after_saving(ui, start)
    else:
        start()
