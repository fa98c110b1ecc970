"""A private X server, with quatlab in a real window on it."""

import os
import subprocess
import sys
import time
from contextlib import ExitStack

import numpy as np
from PIL import ImageGrab

from quatlab.draw.palette import PALETTES

SERVER_COMMAND = "Xvfb -displayfd 1 -screen 0 {}x24 -nolisten tcp -noreset"
REQUIRED_PROGRAMS = ("Xvfb", "xdotool", "xclip", "openbox", "xwininfo")
# Mesa then calls itself by this name, so that quatlab takes the path that it takes on a GPU.
GPU_ENVIRONMENT = {"force_gl_renderer": "A GPU", "MESA_DEBUG": "silent"}
PANEL_RGB = [round(255 * channel) for channel in PALETTES["dark"].panel[:3]]


def eventually(check, seconds=30):
    """Call `check` until its result is true, and give that. The limit only ends a hang."""
    deadline = time.monotonic() + seconds
    while not (result := check()):
        assert time.monotonic() < deadline, "It never happened."
        time.sleep(0.05)
    return result


class Desktop(ExitStack):
    """An X server, a window manager, and the program under test. All are stopped on exit."""

    def __init__(self, screen="1280x800"):
        super().__init__()
        self.program = None
        self.window = ""  # The X id of the program's window.
        self.environment = {name: value for name, value in os.environ.items() if "DISPLAY" not in name}
        server = self._start(SERVER_COMMAND.format(screen).split())
        self.environment["NO_AT_BRIDGE"] = "1"  # GTK's dialogs then look for no accessibility bus.
        self.environment["DISPLAY"] = f":{server.stdout.readline().strip()}"
        manager = self._start(["openbox", "--startup", "echo ready"])
        manager.stdout.readline()

    def _start(self, command, stderr=subprocess.DEVNULL):
        process = self.enter_context(
            subprocess.Popen(
                command,
                env=self.environment,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=stderr,
                text=True,
            )
        )
        self.callback(process.terminate)
        return process

    def _output_of(self, *command):
        return self.run(*map(str, command)).stdout

    def start(self, *command):
        """Start the program under test."""
        self.program = self._start([str(part) for part in command], stderr=subprocess.PIPE)

    def run(self, *command):
        """Run a program to its end."""
        return subprocess.run(command, env=self.environment, capture_output=True, text=True, timeout=120)

    def launch(self, *arguments, entry_point=("-m", "quatlab")):
        """Start quatlab, or another Python program, and wait for its window."""
        self.start(sys.executable, *entry_point, *arguments)
        self.find_window()

    def windows(self, *search):
        """The ids of the visible windows that match these options of `xdotool search`."""
        return self._output_of("xdotool", "search", "--onlyvisible", *search).split()

    def find_window(self):
        """Wait until quatlab's window has appeared, has the focus, and shows a picture."""
        self.window = eventually(lambda: self.windows("--class", "quatlab"))[-1]
        self.xdotool("windowactivate --sync WINDOW")
        eventually(lambda: self.screen().getcolors(1000) is None)  # It has more colours than that.

    def xdotool(self, *commands):
        """Run xdotool commands, in which WINDOW stands for the program's window."""
        for command in commands:
            self._output_of("xdotool", *command.replace("WINDOW", self.window).split())
            time.sleep(0.1)

    def click(self, x, y):
        """Click at a position in the program's window."""
        self.xdotool(f"mousemove --window WINDOW {x} {y}", "mousedown 1", "mouseup 1")

    def type(self, text):
        self._output_of("xdotool", "type", "--", text)

    def title(self):
        return self._output_of("xdotool", "getwindowname", self.window)

    def geometry(self):
        """The window's size, such as "1280x800"."""
        return self._output_of("xdotool", "getwindowgeometry", self.window).split()[-1]

    def screen(self):
        return ImageGrab.grab(xdisplay=self.environment["DISPLAY"])

    def pixels(self):
        """The pixels of the program's window, as an array of rows of RGB."""
        lines = self._output_of("xwininfo", "-id", self.window).splitlines()
        fields = dict(line.strip().split(":", 1) for line in lines if ":" in line)
        keys = "Absolute upper-left X", "Absolute upper-left Y", "Width", "Height"
        left, top, width, height = (int(fields[key]) for key in keys)
        return np.asarray(self.screen())[top : top + height, left : left + width].astype(int)

    def copied(self):
        """Press Ctrl+C, and give the clipboard's text. That is "" until something has been copied."""
        self.xdotool("key ctrl+c")
        return self._output_of("xclip", "-selection", "clipboard", "-out")

    def paste(self, text):
        """Put text on the clipboard, and press Ctrl+V."""
        with subprocess.Popen(
            ["xclip", "-selection", "clipboard"], stdin=subprocess.PIPE, env=self.environment
        ) as owner:
            owner.stdin.write(text.encode())
        self.xdotool("key ctrl+v")

    def quit(self):
        """Close the window, and give what the program wrote to standard error."""
        self.xdotool("key ctrl+q", "sleep 0.5", "key d")  # D discards any unsaved work.
        _, errors = self.program.communicate(timeout=30)
        assert self.program.returncode == 0, errors
        assert all(line.startswith("quatlab: ") for line in errors.splitlines()), errors
        return errors
