"""The file and the backup of the lecture that is being built."""

from collections.abc import Generator
from dataclasses import replace
from pathlib import Path

from quatlab.errors import InputError
from quatlab.formats.atomic import atomic_write
from quatlab.formats.recovery import save_record
from quatlab.formats.text import open_for_reading, read_text
from quatlab.lessons.drafts import Draft, file_stem
from quatlab.lessons.loading import MAX_BYTES
from quatlab.state.work_files import WorkFiles
from quatlab.workspaces.lessons.progress import remember_lecture


class LectureFiles(WorkFiles[Draft]):
    """Saves a draft as a lesson file, even while one of its steps has a mistake."""

    noun = "lecture"
    suffix = ".toml"
    max_bytes = MAX_BYTES

    @property
    def suggested_name(self) -> str:
        return (file_stem(self._current().title) or self.noun) + self.suffix

    def write(self, path: Path) -> None:
        draft = self._current()
        data = draft.text(path.parent).replace("\n", draft.line_ending).encode()
        if len(data) > MAX_BYTES:
            raise InputError(
                f"The lecture is larger than the limit of {MAX_BYTES / 2**20:g} MB: delete a step."
            )
        with atomic_write(path) as file:
            file.write(data)
        remember_lecture(self._state.settings, draft.title, path)

    def write_backup(self, path: Path, origin: dict[str, str]) -> None:
        folder = self.path.parent if self.path else path.parent
        save_record({"text": self._current().text(folder), "folder": str(folder)} | origin, path)

    def warning(self) -> str:
        try:
            self._current().lesson("")
        except InputError as error:
            return f"Only the Build page can open it until this is corrected. {error}"
        return ""


def load_draft(path: Path) -> Generator[float, None, Draft]:
    """Read a lesson file as a draft, and check its steps, yielding the fraction done."""
    with open_for_reading(path) as file:
        draft = Draft.from_text(read_text(file, MAX_BYTES), path.parent)
        file.seek(0)
        if b"\r" in file.readline(MAX_BYTES):
            draft = replace(draft, line_ending="\r\n")
    for index, step in enumerate(draft.steps):
        yield index / len(draft.steps)
        _ = step.result
    return draft
