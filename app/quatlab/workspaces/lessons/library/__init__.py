"""The declaration of the All lessons page."""

from __future__ import annotations

from typing import TYPE_CHECKING

from quatlab.workspaces.entry import PageEntry

if TYPE_CHECKING:
    from quatlab.pages.host import PageHost
    from quatlab.ui.page_ui import PageUi
    from quatlab.workspaces.lessons.library.page import LibraryPage


def _create(host: PageHost) -> LibraryPage:
    from quatlab.workspaces.lessons.library.page import LibraryPage

    return LibraryPage(host.state)


def _load_ui() -> PageUi[LibraryPage]:
    from quatlab.workspaces.lessons.library.panel import UI

    return UI


ENTRY = PageEntry("library", "All lessons", "Every lesson, and how far you have got.", _create, _load_ui)
