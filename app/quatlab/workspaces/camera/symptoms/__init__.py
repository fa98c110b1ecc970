"""The declaration of the Symptoms page."""

from __future__ import annotations

from typing import TYPE_CHECKING

from quatlab.workspaces.entry import PageEntry

if TYPE_CHECKING:
    from quatlab.pages.host import PageHost
    from quatlab.ui.page_ui import PageUi
    from quatlab.workspaces.camera.symptoms.page import SymptomsPage


def _create(host: PageHost) -> SymptomsPage:
    from quatlab.workspaces.camera.symptoms.page import SymptomsPage

    return SymptomsPage(host.state)


def _load_ui() -> PageUi[SymptomsPage]:
    from quatlab.workspaces.camera.symptoms.panel import UI

    return UI


ENTRY = PageEntry("symptoms", "Symptoms", "Common camera faults, each beside its fix.", _create, _load_ui)
