"""The text of a lesson's step that is being written."""

from dataclasses import dataclass
from pathlib import Path


@dataclass
class StepDraft:
    """What has been typed in "Add this view as a step". It is kept until the step is added or cancelled."""

    title: str = ""
    text: str = ""
    answer: str = ""
    last_path: Path | None = None  # The file that a step was last added to.

    @property
    def has_text(self) -> bool:
        return bool((self.title + self.text + self.answer).strip())

    def clear(self) -> None:
        self.title = ""
        self.text = ""
        self.answer = ""
