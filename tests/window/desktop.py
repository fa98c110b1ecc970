"""A private X server, with quatlab in a real window on it."""

import os
import subprocess
import sys
import time
from contextlib import ExitStack

import numpy as np
from PIL import ImageGrab

SERVER = "Xvfb -displayfd 1 -screen 0 {}x24 -nolisten tcp -noreset"
NEEDS = ("Xvfb", "xdotool", "xclip", "openbox", "xwininfo")
# Mesa then calls itself by this name, so that quatlab takes the path that it takes on a GPU.
AS_A_GPU = {"force_gl_renderer": "A GPU", "MESA_DEBUG": "silent"}


def eventually(check, seconds=30):
    """The first true result. The limit only ends a hang: nothing here measures speed."""
    deadline = time.monotonic() + seconds
    while not (result := check()):
        assert time.monotonic() < deadline, "It never happened."
        time.sleep(0.05)
    return result


class Desktop(ExitStack):
    def __init__(self, screen="1280x800"):
        super().__init__()
        self.window = ""
        self.environment = {name: value for name, value in os.environ.items() if "DISPLAY" not in name}
        server = self._start(SERVER.format(screen).split())
        self.environment["NO_AT_BRIDGE"] = "1"  # GTK's dialogs then look for no accessibility bus.
        self.environment["DISPLAY"] = f":{server.stdout.readline().strip()}"
        manager = self._start(["openbox", "--startup", "echo ready"])
        manager.stdout.readline()

    def _start(self, words, errors=subprocess.DEVNULL):
        process = self.enter_context(
            subprocess.Popen(
                words,
                env=self.environment,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=errors,
                text=True,
            )
        )
        self.callback(process.terminate)
        return process

    def _run(self, *words):
        return self.finish(*map(str, words)).stdout

    def start(self, *words):
        self.program = self._start([str(word) for word in words], subprocess.PIPE)

    def finish(self, *words):
        """Run a program to its end."""
        return subprocess.run(words, env=self.environment, capture_output=True, text=True, timeout=120)

    def launch(self, *words, start=("-m", "quatlab")):
        self.start(sys.executable, *start, *words)
        self.find_window()

    def windows(self, *search):
        return self._run("xdotool", "search", "--onlyvisible", *search).split()

    def find_window(self):
        self.window = eventually(lambda: self.windows("--class", "quatlab"))[-1]
        self.do("windowactivate --sync WINDOW")
        eventually(lambda: len(self.screen().getcolors(1 << 24)) > 1000)

    def do(self, *steps):
        for step in steps:
            self._run("xdotool", *step.replace("WINDOW", self.window).split())
            time.sleep(0.1)

    def type(self, text):
        self._run("xdotool", "type", "--", text)

    def title(self):
        return self._run("xdotool", "getwindowname", self.window)

    def geometry(self):
        return self._run("xdotool", "getwindowgeometry", self.window).split()[-1]

    def screen(self):
        return ImageGrab.grab(xdisplay=self.environment["DISPLAY"])

    def pixels(self):
        """Those of the window alone, as an array."""
        about = dict(
            line.split(":", 1)
            for line in self._run("xwininfo", "-id", self.window).splitlines()
            if ":" in line
        )
        keys = "Absolute upper-left X", "Absolute upper-left Y", "Width", "Height"
        left, top, width, height = (int(about[f"  {key}"]) for key in keys)
        return np.asarray(self.screen())[top : top + height, left : left + width].astype(int)

    def copied(self):
        """What Ctrl+C gives now."""
        self.do("key ctrl+c")
        return self._run("xclip", "-selection", "clipboard", "-out")

    def paste(self, text):
        with subprocess.Popen(
            ["xclip", "-selection", "clipboard"], stdin=subprocess.PIPE, env=self.environment
        ) as owner:
            owner.stdin.write(text.encode())
        self.do("key ctrl+v")

    def quit(self):
        """Close the window, and give what the program wrote to standard error."""
        self.do("key ctrl+q", "sleep 0.5", "key d")  # The second answers the question about unsaved work.
        _, errors = self.program.communicate(timeout=30)
        assert self.program.returncode == 0, errors
        assert all(line.startswith("quatlab: ") for line in errors.splitlines()), errors
        return errors
