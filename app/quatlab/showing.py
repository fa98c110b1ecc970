"""`show()`: rotations from a Python program, in the window or in a picture."""

import json
import os
import sys
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from quatlab.errors import MachineError
from quatlab.rotation import Array, Quaternion
from quatlab.rotation_arguments import as_wxyz

if TYPE_CHECKING:
    from quatlab.notation.systems import System
    from quatlab.workspaces.application import Application

MAX_SIDE_BY_SIDE = 5
INLINE_WIDTH = 800  # In a notebook's own pixels.


def show(
    *rotations: object,
    out: str | os.PathLike[str] | None = None,
    crowd: bool = False,
    system: str | None = None,
    size: tuple[int, int] = (1600, 900),
    window: bool = False,
) -> None:
    """Open the viewer, and return when it is closed; or with `out`, write a PNG and need no display.

    Each argument is a Quaternion, a SciPy Rotation, a matrix or text, or many of those. A few stand side by
    side. More play as a sequence, or with `crowd` all stand at once. `system` names their axes.
    In a notebook it displays a picture inline, unless `window` is set.
    """
    from quatlab.notation.systems import find_system

    convention = find_system(system) if system else None
    wxyz = np.concatenate([np.empty((0, 4)), *(as_wxyz(rotation, convention) for rotation in rotations)])
    if rotations and not len(wxyz):
        raise ValueError("show() was given an empty sequence, with no rotation in it.")
    is_inline = _is_in_notebook() and not window
    if out is not None or is_inline:
        from concurrent.futures import ThreadPoolExecutor
        from tempfile import TemporaryDirectory

        # A thread has a current OpenGL context of its own, so the caller's is left alone.
        application = _application(wxyz, convention, crowd, still=True)
        with ThreadPoolExecutor(1) as thread, TemporaryDirectory() as folder:
            path = Path(folder, "picture.png") if out is None else Path(out)
            thread.submit(_save_picture, application, path, size).result()
            if is_inline:
                _display_inline(path.read_bytes(), size)
    elif "glfw" in sys.modules and not getattr(sys, "frozen", False):
        _show_in_child(wxyz, system, crowd)
    else:
        _show_here(wxyz, convention, crowd)


def _is_in_notebook() -> bool:
    """Whether IPython is running, other than in a terminal, which cannot display a picture."""
    ipython = sys.modules.get("IPython")
    shell = ipython.get_ipython() if ipython else None
    return shell is not None and all(
        base.__name__ != "TerminalInteractiveShell" for base in type(shell).__mro__
    )


def _display_inline(png: bytes, size: tuple[int, int]) -> None:
    display = import_module("IPython.display")
    display.display(display.Image(png, format="png", width=min(size[0], INLINE_WIDTH)))


def _save_picture(application: "Application", out: Path, size: tuple[int, int]) -> None:
    from quatlab.formats.images import save_png
    from quatlab.render.export import SIDE_LIMITS, render_page
    from quatlab.render.offscreen import offscreen_context
    from quatlab.render.renderer import Renderer

    low, high = SIDE_LIMITS
    if out.suffix.lower() != ".png" or not all(low <= side <= high for side in size):
        raise ValueError(f"out must end in .png, and each side of size must be from {low} to {high}.")
    with offscreen_context(size) as gl:
        save_png(render_page(Renderer(gl), application.page, size), out)


def _show_here(wxyz: Array, system: "System | None", crowd: bool) -> None:
    from quatlab.shell import loop

    loop.run(_application(wxyz, system, crowd))


def _show_in_child(wxyz: Array, system: str | None, crowd: bool) -> None:
    """Open the window in a process of its own.

    The caller's copy of GLFW may not be ImGui's, and closing our window would close the caller's too.
    """
    import subprocess

    environment = {**os.environ, "PYTHONPATH": os.pathsep.join(map(str, sys.path))}
    environment.pop("PYGLFW_LIBRARY", None)
    child = subprocess.run(
        [sys.executable, "-P", "-c", f"from {__name__} import _serve_parent; _serve_parent()"],
        input=json.dumps([wxyz.tolist(), system, crowd]).encode(),
        stdout=subprocess.PIPE,
        env=environment,
    )
    if child.returncode:
        cause = child.stdout.decode(errors="replace").strip()
        raise MachineError(cause or f"The viewer's process ended with status {child.returncode}.")


def _serve_parent() -> None:
    """The child's side of `_show_in_child`."""
    from quatlab.notation.systems import find_system

    rows, system, crowd = json.load(sys.stdin)
    try:
        _show_here(np.reshape(rows, (-1, 4)), find_system(system) if system else None, crowd)
    except MachineError as error:
        sys.stdout.buffer.write(str(error).encode())
        sys.exit(1)
    except KeyboardInterrupt:  # The parent gets it too.
        sys.exit(1)


def _application(wxyz: Array, system: "System | None", crowd: bool, still: bool = False) -> "Application":
    """An application that shows these rotations. A still picture shows a long sequence all at once."""
    from quatlab.notation.systems import DEFAULT_SYSTEM
    from quatlab.scene.document import OBJECT_SPACING, Document, default_document
    from quatlab.scene.objects import SceneObject
    from quatlab.scene.saved import SavedScene
    from quatlab.workspaces.application import Application

    application = Application()
    system = system or DEFAULT_SYSTEM
    count = len(wxyz)
    if count > MAX_SIDE_BY_SIDE or (crowd and count):
        from quatlab.recordings.log import Log
        from quatlab.workspaces.recordings.log.page import LogPage

        log = Log("from Python", wxyz, format="Python", read_as="rotations given to show()", system=system)
        application.page_of("log", LogPage).add_log(log)
        application.open("crowd" if crowd or still else "log")
        return application

    objects = []
    for number, row in enumerate(system.to_world.rotations(wxyz), 1):
        position = (OBJECT_SPACING * (number - (count + 1) / 2), 0.0, 0.0)
        objects.append(SceneObject(number, f"Rotation {number}", "airplane", Quaternion(*row), position))
    document = Document(tuple(objects)) if objects else default_document()
    application.open_scene(SavedScene(document, system=system, selected=1))
    return application
