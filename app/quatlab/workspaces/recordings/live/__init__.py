"""The declaration of the Live page."""

from __future__ import annotations

from typing import TYPE_CHECKING

from quatlab.workspaces.entry import PageEntry

if TYPE_CHECKING:
    from quatlab.pages.host import PageHost
    from quatlab.ui.page_ui import PageUi
    from quatlab.workspaces.recordings.live.page import LivePage


def _create(host: PageHost) -> LivePage:
    from quatlab.workspaces.recordings.live.page import LivePage

    return LivePage(host.state)


def _load_ui() -> PageUi[LivePage]:
    from quatlab.workspaces.recordings.live.panel import UI

    return UI


ENTRY = PageEntry("live", "Live", "Follow a sensor or a program as it runs.", _create, _load_ui)
