"""The declaration of the Marks page."""

from __future__ import annotations

from typing import TYPE_CHECKING

from quatlab.workspaces.entry import PageEntry

if TYPE_CHECKING:
    from quatlab.pages.host import PageHost
    from quatlab.ui.page_ui import PageUi
    from quatlab.workspaces.lessons.marks.page import MarksPage


def _create(host: PageHost) -> MarksPage:
    from quatlab.workspaces.lessons.lesson.page import LessonPage
    from quatlab.workspaces.lessons.marks.page import MarksPage

    return MarksPage(host.state, host.page_of("lesson", LessonPage))


def _load_ui() -> PageUi[MarksPage]:
    from quatlab.workspaces.lessons.marks.panel import UI

    return UI


ENTRY = PageEntry("marks", "Marks", "Mark a class's homework.", _create, _load_ui, opens=("answers",))
