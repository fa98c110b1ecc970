"""`show()`: rotations from a Python program, in the window or in a picture."""

import json
import os
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from quatlab.errors import MachineError
from quatlab.rotation import Array, Quaternion

if TYPE_CHECKING:
    from quatlab.notation.systems import System
    from quatlab.workspaces.application import Application

SIDE_BY_SIDE = 5


def show(
    *rotations: object,
    out: str | os.PathLike[str] | None = None,
    crowd: bool = False,
    system: str | None = None,
    size: tuple[int, int] = (1600, 900),
) -> None:
    """Open the viewer, and return when it is closed; or with `out`, write a PNG and need no display.

    Each argument is a Quaternion, a SciPy Rotation, a matrix or text, or many of those. A few stand side by
    side. More play as a sequence, or with `crowd` all stand at once. `system` names their axes.
    """
    from quatlab.notation.systems import find_system

    spoken = find_system(system) if system else None
    wxyz = np.concatenate([np.empty((0, 4)), *(_rows(each, spoken) for each in rotations)])
    if rotations and not len(wxyz):
        raise ValueError("show() was given an empty sequence, with no rotation in it.")
    if out is not None:
        from concurrent.futures import ThreadPoolExecutor

        # A thread has a current OpenGL context of its own, so the caller's is left alone.
        with ThreadPoolExecutor(1) as thread:
            thread.submit(
                _save_picture, _application(wxyz, spoken, crowd, still=True), Path(out), size
            ).result()
    elif "glfw" in sys.modules and not getattr(sys, "frozen", False):
        _show_in_child(wxyz, system, crowd)
    else:
        _show_here(wxyz, spoken, crowd)


def _save_picture(application: "Application", out: Path, size: tuple[int, int]) -> None:
    from quatlab.formats.images import save_png
    from quatlab.render.export import SIDE_LIMITS, render_page
    from quatlab.render.offscreen import offscreen_context
    from quatlab.render.renderer import Renderer

    if out.suffix.lower() != ".png" or not all(SIDE_LIMITS[0] <= side <= SIDE_LIMITS[1] for side in size):
        raise ValueError(
            f"out must end in .png, and each side of size must be from {SIDE_LIMITS[0]} to {SIDE_LIMITS[1]}."
        )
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


def _rows(thing: Any, system: "System | None") -> Array:
    from quatlab.notation.reading import read_in_own_system
    from quatlab.notation.systems import DEFAULT_SYSTEM

    if isinstance(thing, str):
        reading = read_in_own_system(thing, system)
        thing = (
            (reading.system or DEFAULT_SYSTEM).map_to(system or DEFAULT_SYSTEM).rotation(reading.quaternion)
        )
    if isinstance(thing, Quaternion):
        thing.normalized()  # Refuses zero.
        return np.array([thing.wxyz])
    if hasattr(thing, "as_quat"):
        found: Array = np.reshape(thing.as_quat(), (-1, 4))[:, [3, 0, 1, 2]]
        return found
    if not isinstance(thing, Iterable):
        raise ValueError(
            f"show() takes quaternions, SciPy rotations, matrices and text, not {type(thing).__name__}."
        )
    items = thing if isinstance(thing, np.ndarray) else list(thing)
    if len(items) and not any(
        isinstance(item, str | Quaternion) or hasattr(item, "as_quat") for item in items[:1]
    ):
        matrices = np.asarray(items, dtype=float)
        if not _are_matrices(matrices):
            raise ValueError(
                f"Numbers of shape {matrices.shape} are no rotation matrices: for a quaternion, "
                f"say its order with Quaternion.from_xyzw or from_wxyz."
            )
        items = list(map(Quaternion.from_matrix, matrices.reshape(-1, *matrices.shape[-2:])))
    return np.concatenate([np.empty((0, 4)), *(_rows(item, system) for item in items)])


def _are_matrices(numbers: Array) -> bool:
    """Three or four quaternions have a matrix's shape too, but not its columns at right angles."""
    if numbers.shape[-2:] not in ((3, 3), (3, 4), (4, 4)):
        return False
    columns = numbers[..., :3, :3]
    products = columns.swapaxes(-1, -2) @ columns
    lengths = np.sqrt(np.einsum("...ii->...i", products))
    leaning = np.abs(products * (1 - np.eye(3))) > 0.05 * lengths[..., None] * lengths[..., None, :]
    return not leaning.any()


def _application(wxyz: Array, system: "System | None", crowd: bool, still: bool = False) -> "Application":
    """An application that shows these rotations. A still picture shows a long sequence all at once."""
    from quatlab.notation.systems import DEFAULT_SYSTEM
    from quatlab.scene.document import OBJECT_SPACING, Document, SceneObject, default_document
    from quatlab.scene.saved import SavedScene
    from quatlab.workspaces.application import Application

    application = Application()
    system = system or DEFAULT_SYSTEM
    count = len(wxyz)
    if count > SIDE_BY_SIDE or (crowd and count):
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
