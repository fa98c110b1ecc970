"""The Lessons workspace."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from quatlab.ui.actions.action import Action


def load_actions() -> dict[str, Action]:
    """The actions that lead to a lesson from other pages."""
    from quatlab.workspaces.lessons.actions import ACTIONS

    return ACTIONS
