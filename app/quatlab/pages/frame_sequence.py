"""The frames of a film. Each is posed from its number, never from a clock."""

from collections.abc import Iterator

from quatlab.pages.base import Page


class FrameSequence:
    """Plays a snapshot of a page frame by frame, so that exporting leaves the page itself alone."""

    def __init__(self, page: Page, rate: int) -> None:
        self.page = page.snapshot()
        self.page.animated = True
        self.rate = rate
        self.count = self.page.frame_count(rate)

    def __iter__(self) -> Iterator[Page]:
        """Yield the snapshot, posed for each frame in turn."""
        for _ in self.page.play_frames(self.rate):
            yield self.page
