"""The declaration of the Build page."""

from __future__ import annotations

from typing import TYPE_CHECKING

from quatlab.workspaces.entry import PageEntry

if TYPE_CHECKING:
    from quatlab.pages.host import PageHost
    from quatlab.ui.page_ui import PageUi
    from quatlab.workspaces.lessons.build.page import BuildPage


def _create(host: PageHost) -> BuildPage:
    from quatlab.workspaces.lessons.build.page import BuildPage

    return BuildPage(host.state, host.preview)


def _load_ui() -> PageUi[BuildPage]:
    from quatlab.workspaces.lessons.build.panel import UI

    return UI


ENTRY = PageEntry(
    "build", "Build", "Build a lecture from steps and your own views.", _create, _load_ui, has_own_file=True
)
