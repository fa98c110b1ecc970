"""The declaration of the Keyframes page."""

from __future__ import annotations

from typing import TYPE_CHECKING

from quatlab.workspaces.entry import PageEntry

if TYPE_CHECKING:
    from quatlab.pages.host import PageHost
    from quatlab.ui.page_ui import PageUi
    from quatlab.workspaces.compose.keyframes.page import KeyframesPage


def _create(host: PageHost) -> KeyframesPage:
    from quatlab.workspaces.compose.keyframes.page import KeyframesPage

    return KeyframesPage(host.state)


def _load_ui() -> PageUi[KeyframesPage]:
    from quatlab.workspaces.compose.keyframes.panel import UI

    return UI


ENTRY = PageEntry(
    "keyframes", "Keyframes", "Ways to get from one orientation to the next.", _create, _load_ui
)
