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
# Statuses of a program that was closed, or that the desktop ended, as at logging out.
QUIET_STATUSES = (0, -signal.SIGINT, -signal.SIGTERM)
MAX_CAUSE_LENGTH = 600


def main(arguments: list[str]) -> int:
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
    elif "Traceback" not in printed:  # One that was survived is kept for a bug report.
        with suppress(OSError):
            log.unlink()
    return status


def viewer_command() -> list[str]:
    executable = Path(sys.executable)
    if getattr(sys, "frozen", False):
        return [str(executable.with_stem("quatlab"))]
    if executable.name.lower() == "pythonw.exe":
        executable = executable.with_name("python.exe")
    return [str(executable), "-P", "-m", "quatlab"]  # -P: import nothing from the working folder.


def _run(command: list[str], output: int) -> int:
    # On Windows the viewer gets a hidden console, which ffmpeg then shares.
    flags = getattr(subprocess, "CREATE_NO_WINDOW", 0)
    return subprocess.call(
        command, stdin=subprocess.DEVNULL, stdout=output, stderr=output, creationflags=flags
    )


def failure_message(status: int, printed: str, log: Path) -> str:
    lines = printed.strip().splitlines()
    if status in (1, 2) and lines:
        cause = lines[-1].removeprefix("quatlab: ")[:MAX_CAUSE_LENGTH]
    else:
        cause = f"It ended suddenly, with status {status}. “quatlab doctor” checks the graphics driver."
    return f"quatlab has stopped.\n\n{cause}\n\nAll that it printed is in {log}"


def show_message(text: str) -> None:
    """Show an error in a box of the system's, and wait for it to be closed."""
    if sys.platform == "win32":
        error_icon, in_front = 0x10, 0x10000
        ctypes.windll.user32.MessageBoxW(None, text, TITLE, error_icon | in_front)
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
