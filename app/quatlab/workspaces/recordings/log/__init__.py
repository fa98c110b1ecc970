"""The declaration of the Log page."""

from __future__ import annotations

from typing import TYPE_CHECKING

from quatlab.workspaces.entry import PageEntry

if TYPE_CHECKING:
    from quatlab.pages.host import PageHost
    from quatlab.ui.page_ui import PageUi
    from quatlab.workspaces.recordings.log.page import LogPage


def _create(host: PageHost) -> LogPage:
    from quatlab.workspaces.recordings.log.page import LogPage

    return LogPage(host.state)


def _load_ui() -> PageUi[LogPage]:
    from quatlab.workspaces.recordings.log.panel import UI

    return UI


ENTRY = PageEntry(
    "log",
    "Log",
    "Play a log of orientations, check it, and compare it with another.",
    _create,
    _load_ui,
    opens=("log",),
)
