"""The current time of a page's animation."""

from dataclasses import dataclass


@dataclass
class Playhead:
    """Where an animation has got to, and how it is being played. The page knows its duration."""

    time: float = 0.0
    playing: bool = False
    looping: bool = False
    speed: float = 1.0

    def advance(self, dt: float, duration: float) -> None:
        """Move on by `dt` seconds, if playing. At the end it wraps round if looping, and otherwise stops."""
        if self.playing:
            self.time += dt * self.speed
        if self.time < duration:
            return
        if self.playing and self.looping and duration > 0:
            self.time %= duration
        else:
            self.time = duration
            self.playing = False

    def toggle(self, duration: float) -> None:
        """Play or pause. Playing from the end starts again."""
        self.playing = not self.playing
        if self.playing and self.time >= duration:
            self.time = 0.0

    def seek(self, time: float) -> None:
        """Go to a time, and pause there."""
        self.time = max(time, 0.0)
        self.playing = False
