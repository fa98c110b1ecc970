"""Draw a known scene through the window's own loop, and check the pixels that arrive."""

import os
from contextlib import closing
from dataclasses import dataclass

# isort: off
from imgui_bundle import imgui  # Before glfw, so that both load the same GLFW library.
import glfw

# isort: on
import numpy as np
from moderngl_window.context.base import BaseWindow
from numpy.typing import NDArray

from quatlab.cameras.pose import Pose
from quatlab.formats.settings import Settings
from quatlab.pages.view_settings import SCENE_PARTS
from quatlab.render.driver import GLError, checking_errors, driver_info
from quatlab.render.export import read_pixels
from quatlab.render.framebuffers import copy_colour, release_framebuffer
from quatlab.rotation import Quaternion
from quatlab.scene.document import Document
from quatlab.scene.objects import SceneObject
from quatlab.shell.loop import FRAMES_AFTER_INPUT, Loop
from quatlab.shell.window import glfw_handle, opened_window
from quatlab.state.app_state import AppState
from quatlab.ui.context import Ui
from quatlab.workspaces.application import Application

SIZE = (960, 540)
MAX_FRAMES = 200  # To wait for the picture to come to rest.
# The rotation that brings each face of the cube to the front, in the order of the colour channels.
FACES = {
    "red": Quaternion.from_axis_angle((0, 1, 0), -90, degrees=True),
    "green": Quaternion.from_axis_angle((1, 0, 0), 90, degrees=True),
    "blue": Quaternion.identity(),
}
ON_FRONT_FACE = (0.58, 0.58, 0.75)  # Clear of its letter.
FRAME_SECONDS = 1 / 60
Pixels = NDArray[np.int_]


@dataclass(frozen=True)
class WindowReport:
    """What `quatlab doctor` learns from opening a window."""

    renderer: str
    vendor: str
    gl_version: str
    glfw_version: str
    software: bool
    framebuffer_size: tuple[int, int]
    scale: float  # The screen's, in pixels to a point.
    problems: list[str]


def check_window() -> WindowReport:
    """Open a window for a moment, and check what it shows. Raises a MachineError if none can be opened."""
    document = Document((SceneObject(1, "Cube", "cube"),))
    settings = Settings(hidden=list(SCENE_PARTS), start_card=False)
    application = Application(AppState(document, settings))
    application.page.camera.pose = Pose((0, 0, 8), Quaternion.identity(), 8)
    with opened_window(SIZE) as window, closing(Loop(window, application)) as loop:
        # OpenGL need not keep the pixels of a window that another covers.
        glfw.set_window_attrib(glfw_handle(window), glfw.FLOATING, True)
        problems = []
        try:
            problems += _find_problems(window, loop)
        except GLError as error:
            problems.append(f"OpenGL reported an error when the window was read: {error.cause}")
        if loop.interface.gl_error:
            problems.insert(0, f"OpenGL reported an error: {loop.interface.gl_error.cause}")
        info = driver_info(window.ctx)
        return WindowReport(
            renderer=info["GL_RENDERER"],
            vendor=info["GL_VENDOR"],
            gl_version=info["GL_VERSION"],
            glfw_version=os.fsdecode(glfw.get_version_string()),
            software=loop.interface.ui.renderer.is_software,
            framebuffer_size=glfw.get_framebuffer_size(glfw_handle(window)),
            scale=glfw.get_window_content_scale(glfw_handle(window))[0],
            problems=problems,
        )


def _find_problems(window: BaseWindow, loop: Loop) -> list[str]:
    """Turn the cube three ways, and say what is missing from the window.

    Each face is checked twice, because software OpenGL draws a moving view and a still one differently.
    """
    ui = loop.interface.ui
    for _ in range(FRAMES_AFTER_INPUT):
        loop.frame(FRAME_SECONDS)
    problems = []
    for face, orientation in FACES.items():
        ui.state.set_orientation(orientation)
        pixels = _next_frame(window, loop)
        if not _shows_face(pixels, ui, face):
            problems.append(f"The cube's {face} face is missing from the moving view")
        for _ in range(MAX_FRAMES):
            if not loop.interface.needs_polling:
                break
            loop.frame(FRAME_SECONDS)
        pixels = _next_frame(window, loop)
        if not _shows_face(pixels, ui, face):
            problems.append(f"The cube's {face} face is missing from the still view")
    if not _shows_panel(pixels, ui):
        problems.append("The panel or its text is missing")
    return problems


def _next_frame(window: BaseWindow, loop: Loop) -> Pixels:
    """Show a frame, and give the pixels that were in the window's back buffer, top row first."""
    gl = window.ctx
    loop.interface.ui.driver_warning = ""  # It would cover the cube.
    loop.draw(FRAME_SECONDS)
    with checking_errors(gl):
        copy = gl.framebuffer(gl.renderbuffer(window.fbo.viewport[2:]))  # moderngl cannot read a window.
        copy_colour(window.fbo, copy)
        pixels = np.asarray(read_pixels(copy)).astype(int)
        window.fbo.use()
        release_framebuffer(copy)
    window.swap_buffers()
    return pixels


def _shows_face(pixels: Pixels, ui: Ui, face: str) -> bool:
    """Whether the front of the cube is clearly of this colour."""
    position = ui.page.projection().project(ON_FRONT_FACE) * ui.scale + ui.view[:2]
    x, y = (position * imgui.get_io().display_framebuffer_scale.x).astype(int)
    colour = pixels[y, x]
    channel = list(FACES).index(face)
    other_channels = np.delete(colour, channel)
    return bool(colour[channel] > 100 and colour[channel] > 1.5 * other_channels.max())


def _shows_panel(pixels: Pixels, ui: Ui) -> bool:
    """Whether the area right of the view has plenty of the panel's colour, and some of the text's."""
    left = round((ui.view.x + ui.view.width) * imgui.get_io().display_framebuffer_scale.x)
    panel = pixels[:, left:]

    def fraction_near(colour: tuple[float, ...], tolerance: int) -> float:
        differences = np.abs(panel - 255 * np.array(colour[:3])).max(axis=2)
        return float((differences < tolerance).mean())

    has_background = fraction_near(ui.palette.panel, tolerance=3) > 0.2
    return has_background and fraction_near(ui.palette.text, tolerance=60) > 0.001
