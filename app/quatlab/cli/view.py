"""`quatlab`: open the window."""

import ctypes
import sys
from pathlib import Path

from quatlab.cli import log_options, scene_options, starting
from quatlab.cli.arguments import CommandParser, print_note
from quatlab.desktop import APPLICATION_ID
from quatlab.errors import InputError
from quatlab.version import __version__

EXAMPLES = """other commands, each with its own --help:
  quatlab convert   read a rotation in any form, and write it in any other
  quatlab diagnose  find out why a rotation is not the one that you wanted
  quatlab calc      calculate with quaternions
  quatlab replay    play recorded input on a camera rig
  quatlab log       check a log of orientations, and write it in another form
  quatlab lessons   list the lessons
  quatlab render    draw a picture, with no display
  quatlab doctor    check that this machine can draw
  quatlab shortcut  add quatlab to the Start menu or the applications

examples:
  quatlab imu.csv
  my-sensor-program | quatlab -
  quatlab --lesson gimbal-lock
  quatlab --rotation 45 about 1 1 1
  quatlab --rotation local zyx 40 30 20 --camera fps"""


def run(words: list[str]) -> int:
    parser = CommandParser("", "See, edit and understand 3D rotations.", EXAMPLES)
    parser.add_argument("--version", action="version", version=f"quatlab {__version__}")
    parser.add_argument(
        "--serial", metavar="PORT", help="follow a serial port; - as a FILE follows standard input"
    )
    parser.add_argument(
        "--baud", type=int, default=115200, metavar="N", help="its speed (default: %(default)s)"
    )
    options = scene_options.parse(parser, words)

    with starting():
        from quatlab.formats.recovery import Recovery
        from quatlab.formats.settings import load_settings, save_settings, settings_path
        from quatlab.shell import loop

    path = settings_path()
    application = scene_options.make_application(options, load_settings(path))
    if options.serial is not None or Path("-") in options.files:
        from quatlab.formats.logs import live
        from quatlab.formats.logs.serial_ports import open_serial_port
        from quatlab.workspaces.recordings.live.page import LivePage

        stream = (
            live.standard_input()
            if options.serial is None
            else open_serial_port(options.serial, options.baud)
        )
        application.page_of("live", LivePage).follow(stream, log_options.overrides(options))
        application.open("live")
    application.files.recovery = Recovery()
    if sys.platform == "win32":
        ctypes.windll.shell32.SetCurrentProcessExplicitAppUserModelID(APPLICATION_ID)
    loop.run(application)
    try:
        save_settings(application.state.settings, path)
    except (InputError, OSError) as error:
        print_note(f"The layout was not remembered. {error}")
    return 0
