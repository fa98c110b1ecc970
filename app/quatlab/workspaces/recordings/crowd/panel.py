"""The panel of the All at once page."""

from quatlab.ui import widgets
from quatlab.ui.context import Ui
from quatlab.ui.opening import ask_to_open
from quatlab.ui.page_ui import PageUi
from quatlab.ui.playback import playback_bar
from quatlab.workspaces.recordings.crowd.distribution import MAX_POINTS
from quatlab.workspaces.recordings.crowd.page import CrowdPage
from quatlab.workspaces.recordings.crowd.picture import MAX_INSTANCES
from quatlab.workspaces.recordings.hints import recordings_hints

VIEW_OPTIONS = (
    ("distribution", "The tips of the body's axes, on a sphere."),
    ("cubes", "A cube for each row."),
)
CUBES_NOTE = (
    f"Every row of the open log at once, in reading order, up to {MAX_INSTANCES:,}. "
    "A wrong row stands out from its neighbours. Play spins each about its own up axis."
)
DISTRIBUTION_NOTE = (
    "Each row puts three dots on the sphere: the tips of the body's x′, y′ and z′ axes. The far side's "
    "are fainter. Uniformly random rotations cover it evenly, and rotations about one axis draw circles. "
    f"Of more than {MAX_POINTS:,} rows, a random sample is drawn."
)


def crowd_panel(ui: Ui, page: CrowdPage) -> None:
    """Draw what the page shows, and a button that opens a log if none is open."""
    chosen = widgets.radio_buttons(ui, VIEW_OPTIONS, int(page.shows_cubes))
    if bool(chosen) != page.shows_cubes:
        page.prefers_cubes = bool(chosen)
    widgets.note(ui, CUBES_NOTE if page.shows_cubes else DISTRIBUTION_NOTE)
    if page.log_page.logs:
        return
    if widgets.button("Open a log…", "Until then, this is an example.", widgets.column_width(1)):
        ask_to_open(ui)


UI = PageUi(crowd_panel, playback_bar, hints=recordings_hints)
