"""Undo, as a list of documents."""

from collections import deque

from quatlab.scene.document import Document

MAX_ENTRIES = 10_000


class History:
    """Edits replace `document` freely; `settle` makes one entry of all since it was last called."""

    def __init__(self, document: Document) -> None:
        self.document = document
        self._settled = document
        self._past: deque[Document] = deque(maxlen=MAX_ENTRIES)
        self._future: list[Document] = []

    @property
    def can_undo(self) -> bool:
        return bool(self._past) or self.document != self._settled

    @property
    def can_redo(self) -> bool:
        return bool(self._future) and self.document == self._settled

    def commit(self) -> None:
        if self.document != self._settled:
            self._past.append(self._settled)
            self._future.clear()
            self._settled = self.document

    def rollback(self) -> None:
        """Drop the gesture in progress."""
        self.document = self._settled

    def undo(self) -> None:
        self.commit()
        if self._past:
            self._future.append(self.document)
            self.document = self._settled = self._past.pop()

    def redo(self) -> None:
        if self.can_redo:
            self._past.append(self.document)
            self.document = self._settled = self._future.pop()
