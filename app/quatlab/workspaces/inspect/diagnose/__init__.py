"""The declaration of the Diagnose page."""

from __future__ import annotations

from typing import TYPE_CHECKING

from quatlab.workspaces.entry import PageEntry

if TYPE_CHECKING:
    from quatlab.pages.host import PageHost
    from quatlab.ui.page_ui import PageUi
    from quatlab.workspaces.inspect.diagnose.page import DiagnosePage


def _create(host: PageHost) -> DiagnosePage:
    from quatlab.workspaces.inspect.diagnose.page import DiagnosePage

    return DiagnosePage(host.state)


def _load_ui() -> PageUi[DiagnosePage]:
    from quatlab.workspaces.inspect.diagnose.panel import UI

    return UI


ENTRY = PageEntry(
    "diagnose", "Diagnose", "Find out why a rotation is not the one that you wanted.", _create, _load_ui
)
