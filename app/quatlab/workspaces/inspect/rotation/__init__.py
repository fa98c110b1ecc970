"""The declaration of the Rotation page."""

from __future__ import annotations

from typing import TYPE_CHECKING

from quatlab.workspaces.entry import PageEntry

if TYPE_CHECKING:
    from quatlab.pages.host import PageHost
    from quatlab.ui.page_ui import PageUi
    from quatlab.workspaces.inspect.rotation.page import RotationPage


def _create(host: PageHost) -> RotationPage:
    from quatlab.workspaces.inspect.rotation.page import RotationPage

    return RotationPage(host.state)


def _load_ui() -> PageUi[RotationPage]:
    from quatlab.workspaces.inspect.rotation.panel import UI

    return UI


ENTRY = PageEntry("inspect", "Rotation", "One rotation, every way at once.", _create, _load_ui)
