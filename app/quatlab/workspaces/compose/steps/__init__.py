"""The declaration of the Steps page."""

from __future__ import annotations

from typing import TYPE_CHECKING

from quatlab.workspaces.entry import PageEntry

if TYPE_CHECKING:
    from quatlab.pages.host import PageHost
    from quatlab.ui.page_ui import PageUi
    from quatlab.workspaces.compose.steps.page import StepsPage


def _create(host: PageHost) -> StepsPage:
    from quatlab.workspaces.compose.steps.page import StepsPage

    return StepsPage(host.state)


def _load_ui() -> PageUi[StepsPage]:
    from quatlab.workspaces.compose.steps.panel import UI

    return UI


ENTRY = PageEntry("steps", "Steps", "Turns one after another, and why order matters.", _create, _load_ui)
