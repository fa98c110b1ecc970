"""Making, copying and releasing framebuffers, within the rules of OpenGL 3.3 core."""

import moderngl

MAX_TOTAL_SAMPLES = 140_000_000  # About a gigabyte of colour and depth.
LARGE_PICTURE_PIXELS = 4_000_000  # From here on, a pixel gets fewer samples.


class OffscreenTarget:
    """A multisampled framebuffer to draw on, and the single-sampled one that it resolves to."""

    def __init__(self, gl: moderngl.Context, size: tuple[int, int]) -> None:
        samples = _samples_per_pixel(gl, size)
        colour = gl.renderbuffer(size, samples=samples)
        self.framebuffer = gl.framebuffer(colour, gl.depth_renderbuffer(size, samples=samples))
        self._colour_only = gl.framebuffer(colour)
        self._resolved = gl.framebuffer(gl.renderbuffer(size)) if samples else None

    @property
    def picture(self) -> moderngl.Framebuffer:
        """What was drawn before the last `resolve`, with one sample a pixel and no depth."""
        return self._resolved or self._colour_only

    def resolve(self) -> None:
        """Average the samples into `picture`."""
        if self._resolved:
            copy_colour(self._colour_only, self._resolved)

    def release(self) -> None:
        self._colour_only.release()
        release_framebuffer(self.framebuffer)
        if self._resolved:
            release_framebuffer(self._resolved)


def _samples_per_pixel(gl: moderngl.Context, size: tuple[int, int]) -> int:
    """How much multisampling a picture of this size can afford. 0 means none."""
    pixels = size[0] * size[1]
    wanted = 8 if pixels < LARGE_PICTURE_PIXELS else 4
    samples = min(gl.max_samples, wanted)
    return samples if samples * pixels <= MAX_TOTAL_SAMPLES else 0


def copy_colour(source: moderngl.Framebuffer, target: moderngl.Framebuffer) -> None:
    """Copy pixels between two framebuffers, at least one of which is off screen and has no depth.

    moderngl's copy breaks the 3.3 specification in two ways that most drivers forgive. It copies depth too
    if both sides have it, which is an error when their formats differ, as the window's does. And if the
    window is in use, it ends with glDrawBuffers(GL_BACK), which is an error before OpenGL 4.5.
    """
    for side in (source, target):
        is_offscreen = side.glo != 0
        if is_offscreen and side.depth_attachment is None:
            side.use()
            side.ctx.copy_framebuffer(target, source)
            return
    raise ValueError("One side of a copy must be off screen and have no depth.")


def release_framebuffer(target: moderngl.Framebuffer) -> None:
    """Free a framebuffer and its attachments.

    Put another in use first: moderngl goes on binding the last one used, which would be a GL error.
    """
    for attachment in (*target.color_attachments, target.depth_attachment):
        if attachment is not None:
            attachment.release()
    target.release()
