"""Undo, as a list of documents."""

from collections import deque
from typing import Generic, TypeVar

MAX_UNDO_ENTRIES = 10_000

Document = TypeVar("Document")  # A scene's, or a lecture. It is never changed in place.


class History(Generic[Document]):
    """The current document, with undo and redo.

    Edits replace `document` freely. `commit` turns all the edits since its last call into one undo entry.
    """

    def __init__(self, document: Document) -> None:
        self.document = document
        self._committed = document
        self._undo_stack: deque[Document] = deque(maxlen=MAX_UNDO_ENTRIES)
        self._redo_stack: list[Document] = []

    @property
    def can_undo(self) -> bool:
        return bool(self._undo_stack) or self.document != self._committed

    @property
    def can_redo(self) -> bool:
        return bool(self._redo_stack) and self.document == self._committed

    def commit(self) -> None:
        """Add an undo entry, if the document has changed since the last commit."""
        if self.document != self._committed:
            self._undo_stack.append(self._committed)
            self._redo_stack.clear()
            self._committed = self.document

    def rollback(self) -> None:
        """Discard the edits since the last commit, such as those of a drag in progress."""
        self.document = self._committed

    def undo(self) -> None:
        self.commit()
        if self._undo_stack:
            self._redo_stack.append(self.document)
            self._committed = self._undo_stack.pop()
            self.document = self._committed

    def redo(self) -> None:
        if self.can_redo:
            self._undo_stack.append(self.document)
            self._committed = self._redo_stack.pop()
            self.document = self._committed
