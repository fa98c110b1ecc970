"""The declaration of the Homework page."""

from __future__ import annotations

from typing import TYPE_CHECKING

from quatlab.workspaces.entry import PageEntry

if TYPE_CHECKING:
    from quatlab.pages.host import PageHost
    from quatlab.ui.page_ui import PageUi
    from quatlab.workspaces.lessons.homework.page import HomeworkPage


def _create(host: PageHost) -> HomeworkPage:
    from quatlab.workspaces.lessons.homework.page import HomeworkPage
    from quatlab.workspaces.lessons.lesson.page import LessonPage

    return HomeworkPage(host.state, host.preview, host.page_of("lesson", LessonPage))


def _load_ui() -> PageUi[HomeworkPage]:
    from quatlab.workspaces.lessons.homework.panel import UI

    return UI


ENTRY = PageEntry(
    "homework",
    "Homework",
    "Answer a lesson's questions, to hand in.",
    _create,
    _load_ui,
    opens=("answers",),
    has_own_file=True,
)
