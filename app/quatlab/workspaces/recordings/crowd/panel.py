"""The panel of the All at once page."""

from quatlab.ui import widgets
from quatlab.ui.context import Ui
from quatlab.ui.opening import ask_to_open
from quatlab.ui.page_ui import PageUi
from quatlab.ui.playback import playback_bar
from quatlab.workspaces.recordings.crowd.page import CrowdPage
from quatlab.workspaces.recordings.crowd.picture import MAX_INSTANCES
from quatlab.workspaces.recordings.hints import recordings_hints


def crowd_panel(ui: Ui, page: CrowdPage) -> None:
    """Draw what the page shows, and a button that opens a log if none is open."""
    widgets.note(
        ui,
        f"Every row of the open log at once, in reading order, up to {MAX_INSTANCES:,}. "
        "A wrong row stands out from its neighbours. Play spins each about its own up axis.",
    )
    if page.log_page.logs:
        return
    if widgets.button("Open a log…", "Until then, this is an example.", widgets.column_width(1)):
        ask_to_open(ui)


UI = PageUi(crowd_panel, playback_bar, hints=recordings_hints)
