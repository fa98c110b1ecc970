"""Building a lecture: its draft, the step that is chosen, and that step's live preview."""

from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from secrets import token_hex
from typing import Any, Literal

from quatlab.errors import InputError
from quatlab.formats.fingerprints import fingerprint
from quatlab.formats.recovery import Recovery, read_origin
from quatlab.lessons.drafts import Draft, DraftStep, Table
from quatlab.lessons.lesson import EMPTY_STEP, Lesson, LessonStep
from quatlab.lessons.loading import shipped_ids
from quatlab.pages.input import FrameInput
from quatlab.pages.view_settings import RenderState, ViewSettings
from quatlab.scene.history import History
from quatlab.state.app_state import AppState
from quatlab.state.jobs import Job
from quatlab.workspaces.lessons.build.files import LectureFiles, load_draft
from quatlab.workspaces.lessons.lesson.player import StepPlayer
from quatlab.workspaces.lessons.lesson.preview import MakePreview
from quatlab.workspaces.lessons.message import MessageRenderState

TYPING_PAUSE_SECONDS = 0.3  # An edited step is read again after this long, as that takes a few frames.

Mode = Literal["order", "add", "edit"]


class BuildPage(StepPlayer):
    """The lecture that is being built. It has its own file and its own undo."""

    files: LectureFiles

    def __init__(self, state: AppState, make_preview: MakePreview) -> None:
        super().__init__(state, make_preview)
        self.history = History(Draft())
        self.files = LectureFiles(state, lambda: self.draft)
        self.mode: Mode = "add"  # What the panel shows.
        self.source_name = next(iter(shipped_ids()))  # The id or path of the lesson to add steps from.
        self.source = Draft.from_shipped(self.source_name)
        self.source_index = 0  # Of its step that is previewed.
        self.selected_index = 0
        self.problem = ""  # What is wrong with the previewed step.
        self._previewed: DraftStep | None = None
        self._seconds_to_wait = 0.0
        self._show_preview()

    @property
    def draft(self) -> Draft:
        return self.history.document

    @property
    def selected(self) -> DraftStep | None:
        steps = self.draft.steps
        return steps[min(self.selected_index, len(steps) - 1)] if steps else None

    @property
    def has_bottom_panel(self) -> bool:
        return bool(self.step.controls or self.duration or self.variant)

    @property
    def is_animating(self) -> bool:
        return super().is_animating or self._to_preview is not self._previewed

    @property
    def _to_preview(self) -> DraftStep | None:
        if self.mode == "add":
            return self.source.steps[self.source_index] if self.source.steps else None
        return self.selected

    def lesson(self) -> Lesson:
        """The lecture as it stands. It raises an InputError if it has a mistake."""
        return self.draft.lesson(self.files.path.name if self.files.path else "lecture")

    # Editing

    def edit(self, draft: Draft) -> None:
        """Change the draft, as part of an undo entry that ends when `history` is committed."""
        self.history.document = draft

    def set_value(self, key: str, value: Any) -> None:
        """Change one key of the selected step, as part of an undo entry."""
        old = self.selected
        new = old.with_value(key, value) if old else None
        if new and new is not old:
            self.edit(self.draft.with_steps([new if step is old else step for step in self.draft.steps]))
            self._seconds_to_wait = TYPING_PAUSE_SECONDS

    def set_steps(self, steps: Sequence[DraftStep], selected: DraftStep | None) -> None:
        """Change which steps there are, or their order, as one undo entry."""
        self.history.commit()
        self.edit(self.draft.with_steps(steps))
        self.history.commit()
        self._follow(selected)

    def insert(self, step: DraftStep) -> None:
        """Add a step after the selected one, and select it."""
        index = min(self.selected_index + 1, len(self.draft.steps))
        self.history.commit()
        self.edit(self.draft.with_inserted(index, step))
        self.history.commit()
        self.selected_index = index

    def insert_new(self, wanted_id: str, values: Table) -> None:
        self.insert(self.draft.new_step(wanted_id, values))

    def step_history(self, forward: bool) -> None:
        """Undo or redo, and select a step that this changed."""
        before = self.draft.steps
        selected = self.selected
        if forward:
            self.history.redo()
        else:
            self.history.undo()
        self._follow(next((step for step in self.draft.steps if step not in before), selected))

    def _follow(self, step: DraftStep | None) -> None:
        """Select a step; or if it has gone, the one that is now in the selection's place."""
        steps = self.draft.steps
        self.select(steps.index(step) if step in steps else self.selected_index)

    def select(self, index: int) -> None:
        """Select the step at an index, or the nearest that there is."""
        self.selected_index = max(min(index, len(self.draft.steps) - 1), 0)

    # Files

    def begin(
        self, draft: Draft, path: Path | None = None, file_fingerprint: str = "", index: int = 0
    ) -> None:
        """Make a draft the one being built, with no undo history and no unsaved changes."""
        self.history = History(draft)
        self.files.mark_opened(path, file_fingerprint)
        self.select(index)
        self.mode = "order" if draft.steps else "add"
        self._load_meshes_of(draft)

    def start_opening(self, path: Path, index: int = 0) -> None:
        """Queue a job that reads a lesson file, and then begins on it."""
        file_fingerprint = fingerprint(path, self.files.max_bytes)

        def begin(draft: Draft) -> None:
            self.begin(draft, path.absolute(), file_fingerprint, index)

        self.state.jobs.add(Job(f"Reading {path.name}", load_draft(path), begin))

    def choose_source(self, name: str | Path) -> None:
        """Offer the steps of a shipped lesson, or of a file."""

        def offer(draft: Draft) -> None:
            self.source_name = str(name)
            self.source = draft
            self.source_index = 0

        def offer_file(draft: Draft) -> None:
            offer(draft)
            self._load_meshes_of(draft)

        if isinstance(name, Path):
            self.state.jobs.add(Job(f"Reading {name.name}", load_draft(name), offer_file))
        else:
            offer(Draft.from_shipped(name))

    def recover(self, backup: Recovery) -> None:
        fields = backup.read_record()
        draft = Draft.from_text(fields.long_text("text"), Path(fields.text("folder")))
        self.begin(draft, *read_origin(fields))

    def _load_meshes_of(self, draft: Draft) -> None:
        results = [step.result for step in draft.steps if "scene" in step.values]
        self.load_meshes(result for result in results if isinstance(result, LessonStep))

    # The preview

    def update(self, frame_input: FrameInput, dt: float) -> None:
        self._seconds_to_wait = max(self._seconds_to_wait - dt, 0)
        if self._to_preview is not self._previewed and not self._seconds_to_wait:
            self._show_preview()
        super().update(frame_input, dt)

    def try_other_values(self) -> None:
        """Preview the question as another student would get it."""
        with suppress(InputError):  # Few names find no values, and the next press tries another.
            self.show_step(self._step, token_hex(8))
        self.play_to_end(with_answer=True)

    def _show_preview(self) -> None:
        """Show the step whole, with its answer. While it has a mistake, its last good version stays."""
        step = self._to_preview
        is_same_step = step is not None and self._step.id == step.id
        self._previewed = step
        result = step.result if step else EMPTY_STEP
        self.problem = result if isinstance(result, str) else ""
        if isinstance(result, str) and is_same_step:
            return
        try:
            self.show_step(EMPTY_STEP if isinstance(result, str) else result)
        except InputError as error:
            self.problem = str(error)
        self.play_to_end(with_answer=True)

    def render_state(self, view: ViewSettings) -> RenderState:
        if self._step is not EMPTY_STEP:
            return super().render_state(view)
        if self.problem:
            return MessageRenderState(view, "This step has a mistake", (self.problem,))
        lines = (
            "Add steps from any lesson, or write a slide or a question.",
            "For a view of your own, choose File, Add this view, in Inspect, Compose or Camera.",
        )
        return MessageRenderState(view, "An empty lecture", lines)

    def export_name(self, is_film: bool) -> str:
        return self.step.id or "lecture"
