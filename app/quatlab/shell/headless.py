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
    strict = True
    has_desktop = False

    def __init__(self, gl: moderngl.Context, application: Application, size: tuple[int, int]) -> None:
        super().__init__(gl, application)
        self.dialogs.job_wait_seconds = inf  # A picture shows no work in progress.
        self._target = _screen(gl, size)

    def resize(self, size: tuple[int, int]) -> None:
        old, self._target = self._target, _screen(self._gl, size)
        self._target.use()
        release_framebuffer(old)

    def step(self, dt: float = 1 / 60, frozen: bool = False) -> None:
        """With `frozen`, time passes for ImGui alone."""
        io = imgui.get_io()
        io.display_size, io.delta_time = ImVec2(*self._target.size), dt
        self.frame(self._target, 0.0 if frozen else dt)

    def picture(self) -> Image:
        """Once ImGui has measured its windows and the scene has been refined."""
        for dt in (1 / 60, 1 / 60, 1 / 60, 2 * REST_SECONDS):
            self.step(dt, frozen=True)
        return read_pixels(self._target)

    def close(self) -> None:
        super().close()
        release_framebuffer(self._target)


def _screen(gl: moderngl.Context, size: tuple[int, int]) -> moderngl.Framebuffer:
    return gl.framebuffer(gl.renderbuffer(size), gl.depth_renderbuffer(size))
