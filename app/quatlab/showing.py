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

MAX_SIDE_BY_SIDE = 5
MAX_SHEAR_COSINE = 0.05  # Between two columns of what is taken for a rotation matrix.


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

    convention = find_system(system) if system else None
    wxyz = np.concatenate([np.empty((0, 4)), *(_as_wxyz(rotation, convention) for rotation in rotations)])
    if rotations and not len(wxyz):
        raise ValueError("show() was given an empty sequence, with no rotation in it.")
    if out is not None:
        from concurrent.futures import ThreadPoolExecutor

        # A thread has a current OpenGL context of its own, so the caller's is left alone.
        application = _application(wxyz, convention, crowd, still=True)
        with ThreadPoolExecutor(1) as thread:
            thread.submit(_save_picture, application, Path(out), size).result()
    elif "glfw" in sys.modules and not getattr(sys, "frozen", False):
        _show_in_child(wxyz, system, crowd)
    else:
        _show_here(wxyz, convention, crowd)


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


def _as_wxyz(value: Any, system: "System | None") -> Array:
    """One of show()'s arguments, as a row of w, x, y, z for each rotation in it."""
    if isinstance(value, str):
        value = _parse(value, system)
    if isinstance(value, Quaternion):
        value.normalized()  # Refuses zero.
        return np.array([value.wxyz])
    if hasattr(value, "as_quat"):
        wxyz: Array = np.reshape(value.as_quat(), (-1, 4))[:, [3, 0, 1, 2]]
        return wxyz
    if not isinstance(value, Iterable):
        raise ValueError(
            f"show() takes quaternions, SciPy rotations, matrices and text, not {type(value).__name__}."
        )
    items = value if isinstance(value, np.ndarray) else list(value)
    if len(items) and not (isinstance(items[0], str | Quaternion) or hasattr(items[0], "as_quat")):
        items = _from_matrices(np.asarray(items, dtype=float))
    return np.concatenate([np.empty((0, 4)), *(_as_wxyz(item, system) for item in items)])


def _parse(text: str, system: "System | None") -> Quaternion:
    """A rotation from text, converted to the system's axes if the text is in another engine's syntax."""
    from quatlab.notation.reading import read_in_own_system
    from quatlab.notation.systems import DEFAULT_SYSTEM

    result = read_in_own_system(text, system)
    source = result.system or DEFAULT_SYSTEM
    return source.map_to(system or DEFAULT_SYSTEM).rotation(result.quaternion)


def _from_matrices(numbers: Array) -> list[Quaternion]:
    if not _are_rotation_matrices(numbers):
        raise ValueError(
            f"Numbers of shape {numbers.shape} are no rotation matrices: for a quaternion, "
            "say its order with Quaternion.from_xyzw or from_wxyz."
        )
    return [Quaternion.from_matrix(matrix) for matrix in numbers.reshape(-1, *numbers.shape[-2:])]


def _are_rotation_matrices(numbers: Array) -> bool:
    """Whether these are matrices with perpendicular columns. Rows of quaternions have only the shape."""
    if numbers.shape[-2:] not in ((3, 3), (3, 4), (4, 4)):
        return False
    columns = numbers[..., :3, :3]
    dot_products = columns.swapaxes(-1, -2) @ columns
    lengths = np.sqrt(np.einsum("...ii->...i", dot_products))
    off_diagonal = np.abs(dot_products * (1 - np.eye(3)))
    return not (off_diagonal > MAX_SHEAR_COSINE * lengths[..., None] * lengths[..., None, :]).any()


def _application(wxyz: Array, system: "System | None", crowd: bool, still: bool = False) -> "Application":
    """An application that shows these rotations. A still picture shows a long sequence all at once."""
    from quatlab.notation.systems import DEFAULT_SYSTEM
    from quatlab.scene.document import OBJECT_SPACING, Document, SceneObject, default_document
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
