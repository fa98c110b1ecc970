"""The declaration of the All at once page."""

from __future__ import annotations

from typing import TYPE_CHECKING

from quatlab.workspaces.entry import PageEntry

if TYPE_CHECKING:
    from quatlab.pages.host import PageHost
    from quatlab.ui.page_ui import PageUi
    from quatlab.workspaces.recordings.crowd.page import CrowdPage


def _create(host: PageHost) -> CrowdPage:
    from quatlab.workspaces.recordings.crowd.page import CrowdPage
    from quatlab.workspaces.recordings.log.page import LogPage

    return CrowdPage(host.state, host.page_of("log", LogPage))


def _load_ui() -> PageUi[CrowdPage]:
    from quatlab.workspaces.recordings.crowd.panel import UI

    return UI


ENTRY = PageEntry(
    "crowd", "All at once", "Every row of the log: their distribution, or side by side.", _create, _load_ui
)
