"""How a page declares its part of the window."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Generic

from quatlab.pages.host import PageType
from quatlab.ui.actions.action import Action
from quatlab.ui.context import Ui
from quatlab.ui.hints import default_hints


@dataclass(frozen=True)
class PageUi(Generic[PageType]):
    """A page's panels, actions and key hints. With no `panel`, the view takes the whole width."""

    panel: Callable[[Ui, PageType], None] | None
    bottom_panel: Callable[[Ui, PageType], None] | None = None
    bottom_height: float | Callable[[Ui, PageType], float] = 44  # In points. This fits the transport alone.
    overlay: Callable[[Ui, PageType], None] | None = None  # Drawn over the 3D view.
    actions: Callable[[PageType], dict[str, Action]] | None = None  # These replace shared ones of their name.
    hints: Callable[[Ui, PageType], Sequence[str]] = default_hints  # For the status bar: "control: effect".
    mouse_help: Mapping[str, str] = field(default_factory=dict)  # Its own rows on the help page.
    # Draws its rows of the Export dialog. It is given the snapshot to be exported, and whether as a film.
    export_options: Callable[[Ui, PageType, bool], None] | None = None
    # Opens a dialog for a file whose layout its loader could not work out.
    ask_how_to_read: Callable[[Ui, Path], None] | None = None
    left_panel: Callable[[Ui, PageType], None] | None = None
    left_width: Callable[[Ui, PageType], float] = lambda ui, page: 0  # In points. With 0 there is none.
