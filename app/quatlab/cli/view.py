"""`quatlab`: open the window."""

import ctypes
import sys
from argparse import Namespace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from quatlab.cli import log_options, scene_options
from quatlab.cli.arguments import CommandParser, print_note
from quatlab.cli.process import collector_paused
from quatlab.desktop import APPLICATION_ID
from quatlab.errors import InputError, MachineError
from quatlab.version import __version__

if TYPE_CHECKING:
    from quatlab.state.settings_file import SettingsFile
    from quatlab.workspaces.application import Application

MAX_SMALL_FILE_BYTES = 2**21
SMALL_FILE_WAIT_SECONDS = 3.0
LARGE_FILE_WAIT_SECONDS = 0.1
EXAMPLES = """other commands, each with its own --help:
  quatlab convert   read a rotation in any form, and write it in any other
  quatlab diagnose  find out why a rotation is not the one that you wanted
  quatlab calc      calculate with quaternions
  quatlab replay    play recorded input on a camera rig
  quatlab log       check a log of orientations, and write it in another form
  quatlab compare   measure the angle between two logs of one motion
  quatlab nodes     print a model's tree of nodes, at rest or in a clip
  quatlab lessons   list the lessons
  quatlab quiz      print a student's own questions
  quatlab mark      mark a class's answers
  quatlab render    draw a picture or a handout, with no display
  quatlab doctor    check that this machine can draw
  quatlab shortcut  add quatlab to the Start menu or the applications

examples:
  quatlab imu.csv
  my-sensor-program | quatlab -
  quatlab --lesson gimbal-lock
  quatlab --rotation 45 about 1 1 1
  quatlab --rotation local zyx 40 30 20 --camera fps"""


def run(arguments: list[str]) -> int:
    """Run the command, and return its exit status."""
    options = _parse(arguments)
    with collector_paused():
        from quatlab.cli import startup
        from quatlab.formats.settings import settings_path
        from quatlab.shell import loop
        from quatlab.state.app_state import AppState
        from quatlab.state.settings_file import SettingsFile
        from quatlab.ui.context import OpenRequest
        from quatlab.workspaces.application import Application

    settings_file = SettingsFile(settings_path())
    application = Application(AppState(settings=settings_file.settings))
    application.settings_file = settings_file
    ambiguous_files = startup.start(application, options, can_ask=True)
    application.state.jobs.finish(_seconds_to_wait(options.files))
    if options.serial is not None or scene_options.STANDARD_INPUT in options.files:
        _follow_stream(application, options)
    application.keep_backups()
    if sys.platform == "win32":
        ctypes.windll.shell32.SetCurrentProcessExplicitAppUserModelID(APPLICATION_ID)
    requests = [OpenRequest(path, overrides=log_options.overrides(options)) for path in ambiguous_files]
    try:
        loop.run(application, requests)
    except MachineError:  # There was no window, so there are no settings to save.
        application.state.jobs.finish()  # A bad file is the more useful thing to report.
        raise
    except BaseException:  # Such as Ctrl+C.
        _save_settings(settings_file)
        raise
    _save_settings(settings_file)
    return 0


def _save_settings(settings_file: "SettingsFile") -> None:
    try:
        settings_file.save()
    except InputError as error:
        print_note(f"Settings and lesson progress were not saved. {error}")


def _parse(arguments: list[str]) -> Namespace:
    parser = CommandParser("", "See, edit and understand 3D rotations.", EXAMPLES)
    parser.add_argument("--version", action="version", version=f"quatlab {__version__}")
    parser.add_argument(
        "--serial", metavar="PORT", help="follow a serial port; - as a FILE follows standard input"
    )
    parser.add_argument(
        "--baud", type=int, default=115200, metavar="N", help="its speed (default: %(default)s)"
    )
    return scene_options.parse(parser, arguments)


def _seconds_to_wait(files: list[Path]) -> float:
    """How long to load before the window opens. Until then, a bad file is an error on the command line."""
    if any(path.is_file() and path.stat().st_size > MAX_SMALL_FILE_BYTES for path in files):
        return LARGE_FILE_WAIT_SECONDS
    return SMALL_FILE_WAIT_SECONDS


def _follow_stream(application: "Application", options: Namespace) -> None:
    from quatlab.formats.logs.live import standard_input
    from quatlab.formats.logs.serial_ports import open_serial_port
    from quatlab.workspaces.recordings.live.page import LivePage

    stream = standard_input() if options.serial is None else open_serial_port(options.serial, options.baud)
    application.page_of("live", LivePage).follow(stream, log_options.overrides(options))
    application.state.jobs.then(partial(application.open, "live"))
