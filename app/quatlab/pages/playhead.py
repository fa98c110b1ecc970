"""The present moment of an animation."""

from dataclasses import dataclass


@dataclass
class Playhead:
    time: float = 0.0
    playing: bool = False
    looping: bool = False
    speed: float = 1.0

    def advance(self, dt: float, duration: float) -> None:
        if self.playing:
            self.time += dt * self.speed
        if self.time >= duration:
            self.playing = self.playing and self.looping and duration > 0
            self.time = self.time % duration if self.playing else duration

    def toggle(self, duration: float) -> None:
        self.playing = not self.playing
        if self.playing and self.time >= duration:
            self.time = 0.0

    def seek(self, time: float) -> None:
        self.time, self.playing = max(time, 0.0), False
