"""How a workspace and its pages declare themselves.

A declaration imports its page and its panel only when they are first needed. That keeps the launch short, and
keeps ImGui out of commands that draw no panels.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Generic, TypeVar

if TYPE_CHECKING:
    from quatlab.pages.base import Page
    from quatlab.pages.host import PageHost
    from quatlab.ui.actions.action import Action
    from quatlab.ui.page_ui import PageUi

PageType = TypeVar("PageType", bound="Page")


@dataclass(frozen=True, eq=False)
class PageEntry(Generic[PageType]):
    """One page's declaration."""

    name: str  # For --page and for saved scenes, so it never changes.
    title: str
    tooltip: str
    create: Callable[[PageHost], PageType]
    load_ui: Callable[[], PageUi[PageType]]
    opens: tuple[str, ...] = ()  # The kinds of file that go to its `open_file`.
    has_own_file: bool = False  # Whether its page has `files`, and so may have left a backup.


@dataclass(frozen=True, eq=False)
class Workspace:
    """A group of pages, with a tab in the menu bar."""

    title: str
    tooltip: str
    pages: tuple[PageEntry[Any], ...]
    load_actions: Callable[[], dict[str, Action]] = dict  # Those that apply beyond any one of its pages.
