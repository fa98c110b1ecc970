"""The declaration of the Fly page."""

from __future__ import annotations

from typing import TYPE_CHECKING

from quatlab.workspaces.entry import PageEntry

if TYPE_CHECKING:
    from quatlab.pages.host import PageHost
    from quatlab.ui.page_ui import PageUi
    from quatlab.workspaces.camera.fly.page import FlyPage


def _create(host: PageHost) -> FlyPage:
    from quatlab.workspaces.camera.fly.page import FlyPage

    return FlyPage(host.state)


def _load_ui() -> PageUi[FlyPage]:
    from quatlab.workspaces.camera.fly.panel import UI

    return UI


ENTRY = PageEntry(
    "fly",
    "Fly",
    "Try a control scheme, edit it, and compare it with others.",
    _create,
    _load_ui,
    opens=("rig", "input"),
)
