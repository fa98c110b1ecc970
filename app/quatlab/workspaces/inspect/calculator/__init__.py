"""The declaration of the Calculator page."""

from __future__ import annotations

from typing import TYPE_CHECKING

from quatlab.workspaces.entry import PageEntry

if TYPE_CHECKING:
    from quatlab.pages.host import PageHost
    from quatlab.ui.page_ui import PageUi
    from quatlab.workspaces.inspect.calculator.page import CalculatorPage


def _create(host: PageHost) -> CalculatorPage:
    from quatlab.workspaces.inspect.calculator.page import CalculatorPage

    return CalculatorPage(host.state)


def _load_ui() -> PageUi[CalculatorPage]:
    from quatlab.workspaces.inspect.calculator.panel import UI

    return UI


ENTRY = PageEntry("calculator", "Calculator", "Add, multiply and divide quaternions.", _create, _load_ui)
