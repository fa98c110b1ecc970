"""The whole interface with no window, for pictures and tests."""

from math import inf

import moderngl
from imgui_bundle import ImVec2, imgui
from PIL.Image import Image

from quatlab.render.export import read_pixels
from quatlab.render.framebuffers import release_framebuffer
from quatlab.shell.backdrop import REST_SECONDS
from quatlab.shell.interface import Interface
from quatlab.workspaces.application import Application


class HeadlessInterface(Interface):
    """An Interface that draws into a framebuffer of its own, and raises any error."""

    strict = True
    has_desktop = False

    def __init__(self, gl: moderngl.Context, application: Application, size: tuple[int, int]) -> None:
        super().__init__(gl, application)
        self.dialogs.job_wait_seconds = inf  # A picture shows no work in progress.
        self._target = _make_framebuffer(gl, size)

    def resize(self, size: tuple[int, int]) -> None:
        old = self._target
        self._target = _make_framebuffer(self._gl, size)
        self._target.use()
        release_framebuffer(old)

    def step(self, dt: float = 1 / 60, frozen: bool = False) -> None:
        """Draw one frame. With `frozen`, time passes for ImGui alone."""
        io = imgui.get_io()
        io.display_size = ImVec2(*self._target.size)
        io.delta_time = dt
        self.frame(self._target, 0.0 if frozen else dt)

    def picture(self) -> Image:
        """The window's pixels, once ImGui has measured its panels and the scene has been antialiased."""
        for dt in (1 / 60, 1 / 60, 1 / 60, 2 * REST_SECONDS):
            self.step(dt, frozen=True)
        while self._backdrop.is_refining:
            self.step(frozen=True)
        return read_pixels(self._target)

    def close(self) -> None:
        super().close()
        release_framebuffer(self._target)


def _make_framebuffer(gl: moderngl.Context, size: tuple[int, int]) -> moderngl.Framebuffer:
    return gl.framebuffer(gl.renderbuffer(size), gl.depth_renderbuffer(size))
