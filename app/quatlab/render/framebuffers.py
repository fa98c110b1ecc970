"""Making, copying and releasing framebuffers, within the rules of OpenGL 3.3 core."""

import moderngl

MAX_SAMPLES = 140_000_000  # About a gigabyte of colour and depth.


class OffscreenTarget:
    """A multisampled framebuffer to draw on, and the plain picture that it resolves to."""

    def __init__(self, gl: moderngl.Context, size: tuple[int, int]) -> None:
        pixels = size[0] * size[1]
        samples = min(gl.max_samples, 8 if pixels < 4e6 else 4)
        if samples * pixels > MAX_SAMPLES:
            samples = 0
        colour = gl.renderbuffer(size, samples=samples)
        self.framebuffer = gl.framebuffer(colour, gl.depth_renderbuffer(size, samples=samples))
        self._colour_only = gl.framebuffer(colour)
        self._resolved = gl.framebuffer(gl.renderbuffer(size)) if samples else None

    @property
    def picture(self) -> moderngl.Framebuffer:
        """What was drawn before the last `resolve`, with one sample a pixel and no depth."""
        return self._resolved or self._colour_only

    def resolve(self) -> None:
        if self._resolved:
            copy_colour(self._colour_only, self._resolved)

    def release(self) -> None:
        self._colour_only.release()
        release(self.framebuffer)
        if self._resolved:
            release(self._resolved)


def copy_colour(source: moderngl.Framebuffer, target: moderngl.Framebuffer) -> None:
    """Copy pixels between two framebuffers, at least one of which is off screen and has no depth.

    moderngl's copy breaks the 3.3 specification in two ways that most drivers forgive. It copies depth too
    if both sides have it, which is an error when their formats differ, as the window's does. And if the
    window is in use, it ends with glDrawBuffers(GL_BACK), which is an error before OpenGL 4.5.
    """
    for side in (source, target):
        if side.glo != 0 and side.depth_attachment is None:
            side.use()
            side.ctx.copy_framebuffer(target, source)
            return
    raise ValueError("One side of a copy must be off screen and have no depth.")


def release(target: moderngl.Framebuffer) -> None:
    """Free a framebuffer and its attachments.

    Put another in use first: moderngl goes on binding the last one used, which would be a GL error.
    """
    for attachment in (*target.color_attachments, target.depth_attachment):
        if attachment is not None:
            attachment.release()
    target.release()
