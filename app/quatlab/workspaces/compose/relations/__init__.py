"""The declaration of the Relations page."""

from __future__ import annotations

from typing import TYPE_CHECKING

from quatlab.workspaces.entry import PageEntry

if TYPE_CHECKING:
    from quatlab.pages.host import PageHost
    from quatlab.ui.page_ui import PageUi
    from quatlab.workspaces.compose.relations.page import RelationsPage


def _create(host: PageHost) -> RelationsPage:
    from quatlab.workspaces.compose.relations.page import RelationsPage

    return RelationsPage(host.state)


def _load_ui() -> PageUi[RelationsPage]:
    from quatlab.workspaces.compose.relations.panel import UI

    return UI


ENTRY = PageEntry(
    "relations", "Relations", "Parents, the turn between two objects, and aiming.", _create, _load_ui
)
