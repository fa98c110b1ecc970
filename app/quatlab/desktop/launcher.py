"""What a shortcut runs: start quatlab with no console, and show a message box if it fails.

It is run as a script, and imports only the standard library. So it can also report a broken install, or a
crash in the graphics driver.
"""

import ctypes
import locale
import os
import signal
import subprocess
import sys
import tempfile
from contextlib import suppress
from pathlib import Path

TITLE = "quatlab"
# Exit statuses of a program that was closed, or that the desktop ended, as at logging out.
QUIET_STATUSES = (0, -signal.SIGINT, -signal.SIGTERM)
# Exit statuses after which the last line printed is the cause: an error message, or a traceback's end.
ERROR_STATUSES = (1, 2)
MAX_CAUSE_LENGTH = 600
# Flags of Windows' MessageBoxW.
MB_ICONERROR = 0x10
MB_SETFOREGROUND = 0x10000


def main(arguments: list[str]) -> int:
    """Run the viewer with its output in a temporary log, and return its exit status."""
    descriptor, name = tempfile.mkstemp(prefix="quatlab-", suffix=".log")
    log = Path(name)
    with os.fdopen(descriptor, "wb") as output:
        try:
            status = _run(viewer_command() + arguments, output.fileno())
        except OSError as error:
            output.write(f"The viewer could not be run: {error.strerror}.".encode())
            status = 1
    printed = log.read_text(locale.getpreferredencoding(False), errors="replace")
    if status not in QUIET_STATUSES:
        show_message(failure_message(status, printed, log))
    elif "Traceback" not in printed:  # After an error that was survived, keep the log for a bug report.
        with suppress(OSError):
            log.unlink()
    return status


def viewer_command() -> list[str]:
    """The command that starts the viewer of this installation."""
    executable = Path(sys.executable)
    if getattr(sys, "frozen", False):
        return [str(executable.with_stem("quatlab"))]
    if executable.name.lower() == "pythonw.exe":
        executable = executable.with_name("python.exe")
    return [str(executable), "-P", "-m", "quatlab"]  # -P: import nothing from the working folder.


def _run(command: list[str], output_descriptor: int) -> int:
    # On Windows the viewer gets a hidden console, which ffmpeg then shares.
    flags = getattr(subprocess, "CREATE_NO_WINDOW", 0)
    return subprocess.call(
        command,
        stdin=subprocess.DEVNULL,
        stdout=output_descriptor,
        stderr=output_descriptor,
        creationflags=flags,
    )


def failure_message(status: int, printed: str, log: Path) -> str:
    """The text of the message box, from the viewer's exit status and what it printed."""
    lines = printed.strip().splitlines()
    if status in ERROR_STATUSES and lines:
        cause = lines[-1].removeprefix("quatlab: ")[:MAX_CAUSE_LENGTH]
    else:
        cause = f"It ended suddenly, with status {status}. “quatlab doctor” checks the graphics driver."
    return f"quatlab has stopped.\n\n{cause}\n\nAll that it printed is in {log}"


def show_message(text: str) -> None:
    """Show an error in a native message box, and wait for it to be closed."""
    if sys.platform == "win32":
        ctypes.windll.user32.MessageBoxW(None, text, TITLE, MB_ICONERROR | MB_SETFOREGROUND)
        return
    script = f'on run argv\ndisplay alert "{TITLE}" message (item 1 of argv) as critical\nend run'
    for command in (
        ["osascript", "-e", script, text],
        ["zenity", "--error", "--no-markup", "--width=480", "--title", TITLE, "--text", text],
        ["kdialog", "--title", TITLE, "--error", text],
        ["xmessage", "-center", "-title", TITLE, text],
        ["notify-send", TITLE, text],
    ):
        with suppress(OSError):  # It is not installed, so try the next.
            subprocess.call(command)
            return
    print(text, file=sys.stderr)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
