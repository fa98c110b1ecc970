"""The declaration of the This lesson page."""

from __future__ import annotations

from typing import TYPE_CHECKING

from quatlab.workspaces.entry import PageEntry

if TYPE_CHECKING:
    from quatlab.pages.host import PageHost
    from quatlab.ui.page_ui import PageUi
    from quatlab.workspaces.lessons.lesson.page import LessonPage


def _create(host: PageHost) -> LessonPage:
    from quatlab.workspaces.lessons.lesson.page import LessonPage

    return LessonPage(host.state, host.preview)


def _load_ui() -> PageUi[LessonPage]:
    from quatlab.workspaces.lessons.lesson.panel import UI

    return UI


ENTRY = PageEntry("lesson", "This lesson", "The lesson that is open.", _create, _load_ui, opens=("lesson",))
