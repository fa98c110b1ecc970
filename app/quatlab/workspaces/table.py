"""The one table of workspaces and pages. Everything outside a page's folder knows it only through this."""

from quatlab.workspaces import lessons
from quatlab.workspaces.camera import fly, path, symptoms
from quatlab.workspaces.compose import keyframes, relations, steps
from quatlab.workspaces.entry import Workspace
from quatlab.workspaces.inspect import calculator, diagnose, rotation
from quatlab.workspaces.lessons import build, homework, lesson, library, marks
from quatlab.workspaces.recordings import crowd, live, log

WORKSPACES = (
    Workspace(
        "Inspect",
        "One rotation, every way at once; find out why one is wrong; calculate.",
        (
            rotation.ENTRY,
            diagnose.ENTRY,
            calculator.ENTRY,
        ),
    ),
    Workspace(
        "Compose",
        "Rotations together: steps in order, keyframes, parents and aiming.",
        (
            steps.ENTRY,
            keyframes.ENTRY,
            relations.ENTRY,
        ),
    ),
    Workspace(
        "Camera",
        "Try a control scheme, see why it behaves so, and compare it with another.",
        (
            fly.ENTRY,
            path.ENTRY,
            symptoms.ENTRY,
        ),
    ),
    Workspace(
        "Lessons",
        "Every idea, as something to see and to handle; and lectures and homework of your own.",
        (
            library.ENTRY,
            lesson.ENTRY,
            build.ENTRY,
            homework.ENTRY,
            marks.ENTRY,
        ),
        lessons.load_actions,
    ),
    Workspace(
        "Recordings",
        "Play a sensor's log, check it, compare two, or follow one live.",
        (
            log.ENTRY,
            live.ENTRY,
            crowd.ENTRY,
        ),
    ),
)
PAGES = {entry.name: entry for workspace in WORKSPACES for entry in workspace.pages}
START_PAGE = rotation.ENTRY.name
