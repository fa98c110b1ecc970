"""Seeded random input to the real interface: `python -m tests.monkey --events 200000`."""

import argparse
import gc
import json
import os
import random
import tempfile
from contextlib import closing
from ctypes import CDLL, CFUNCTYPE, c_bool, c_uint
from pathlib import Path

import numpy as np
import pytest
from imgui_bundle import imgui

from quatlab.formats.scenes import load_scene, save_scene
from quatlab.render.offscreen import offscreen_context
from quatlab.scene.history import MAX_UNDO_ENTRIES
from quatlab.shell.actions import current_actions
from quatlab.ui.progress import SlicedWork
from quatlab.workspaces.application import Application
from quatlab.workspaces.table import PAGES
from tests.driver import Driver
from tests.model_samples import BVH, arm
from tests.track_samples import ulog_bytes

ACTIONS_NOT_PRESSED = ("quit", "new")  # These end the document's history, which is checked at the end.
WIDGETS_NOT_CLICKED = ("Quit", "New scene", "Connect")


def shortcuts():
    """The keys of every page's actions."""
    application = Application()
    actions = {}
    for name in PAGES:
        application.open(name)
        actions |= current_actions(application)
    return [
        keys for name, action in actions.items() if name not in ACTIONS_NOT_PRESSED for keys in action.keys
    ]


# An item that is repeated in one of these lists is chosen more often.
COMMON_KEYS = ["Escape", "Enter", "Tab", "Shift+Tab", "W", "A", "E", "Z", "Ctrl+A"]
KEYS = shortcuts() + COMMON_KEYS * 3 + ["Ctrl+V"] * 8
SIZES = [(800, 500), (800, 500), (1024, 640), (640, 700), (300, 200), (30, 20)]
ROTATION_TEXTS = [
    "90 about x",
    "0 0 0 0",
    "0.1 0.2 0.3 0.9",
    "P=90 Y=10 R=5",
    "local zxz 1 0 3",
    "1 0 0 0 1 0 0 0 -1",
    "10 90 30",
]
NUMBER_TEXTS = ["1e6", "-1e6", "0", "1e-300", "360", "pi/2", "nan"]
AWKWARD_TEXTS = ["%s%n", "a##b", "=1+1", "回転 Ω", "exp(700)", "q^1e9", "FLU", ""]
TEXTS = ROTATION_TEXTS + NUMBER_TEXTS + AWKWARD_TEXTS
EVENT_WEIGHTS = {"click": 40, "drag": 18, "key": 24, "text": 10, "wheel": 5, "resize": 1, "drop": 0.3}
FRAME_SECONDS = [1 / 60, 1 / 60, 0.1]
FAULTY_LOG = "t,qx,qy,qz,qw,x,y,z\n0,0,0,0,1,0,0,0\n1,0,1,0,1,1,2,0\n1,0,-1,0,0,1,2,3\n0.5,2,0,0,0,0,0,0\n"
GL_OBJECT_KINDS = ("Buffer", "Texture", "VertexArray", "Framebuffer", "Renderbuffer", "Program")
MAX_GL_NAME = 100_000


class Monkey:
    """Sends random events to a Driver's window, and checks every frame."""

    def __init__(self, gl, app, seed, folder, pages=()):
        self.gl = gl
        self.app = app
        self.rng = random.Random(seed)
        self.folder = folder
        self.pages = pages
        self.first_document = app.state.document
        self.frame_count = 0
        self.visited_pages = set()
        app.ui.folder = folder
        (folder / "a.csv").write_text(FAULTY_LOG)
        (folder / "b.csv").write_text("1 2 3\n")
        arm().save(folder / "arm.glb")
        (folder / "walk.bvh").write_bytes(BVH)
        (folder / "flight.ulg").write_bytes(ulog_bytes())

    def send_event(self):
        """Do one random thing, which may take a few frames."""
        app = self.app
        rng = self.rng
        io = imgui.get_io()
        # It must not wander the disk, or export a film for ever.
        if app.ui.file_request or isinstance(app.ui.dialog, SlicedWork):
            self._press("Escape")
        if self.pages and app.application.page_name not in self.pages:
            app.application.open(rng.choice(self.pages))
        [kind] = rng.choices(list(EVENT_WEIGHTS), list(EVENT_WEIGHTS.values()))
        anywhere = rng.uniform(0, io.display_size.x), rng.uniform(0, io.display_size.y)
        position = self._random_widget_position() or anywhere
        if kind == "click":
            self._drag(position, move_count=0)
        elif kind == "drag":
            self._drag(position, move_count=2)
        elif kind == "key":
            app.clipboard = rng.choice(TEXTS)
            self._press(rng.choice(KEYS))
        elif kind == "text":
            io.add_input_characters_utf8(rng.choice(TEXTS))
            self._step()
            app.hold("Enter", True)
            app.hold("Enter", False)
        elif kind == "wheel":
            io.add_mouse_pos_event(*anywhere)
            io.add_mouse_wheel_event(0, rng.gauss(0, 8))
        elif kind == "resize":
            app.interface.resize(rng.choice(SIZES))
        else:
            app.ui.open_file(
                self.folder / rng.choice(["a.csv", "b.csv", "none.glb", "arm.glb", "walk.bvh", "flight.ulg"])
            )
        self._step()

    def _random_widget_position(self):
        """The middle of a widget; or, one time in four, None."""
        names = [name for name in self.app.places if name not in WIDGETS_NOT_CLICKED and "recent" not in name]
        if names and self.rng.random() < 0.75:
            return self.app.place(self.rng.choice(names))
        return None

    def _press(self, keys):
        self.app.hold(keys, True)
        self._step()
        self.app.hold(keys, False)

    def _drag(self, start, move_count):
        """Press a mouse button, usually the left one, move the pointer about, and let go."""
        io = imgui.get_io()
        x, y = start
        button = imgui.MouseButton_.right if self.rng.random() < 0.08 else imgui.MouseButton_.left
        io.add_mouse_pos_event(x, y)
        self._step()
        io.add_mouse_button_event(button, True)
        for _ in range(move_count):
            self._step()
            io.add_mouse_pos_event(x + self.rng.gauss(0, 150), y + self.rng.gauss(0, 80))
        self._step()
        io.add_mouse_button_event(button, False)

    def _step(self):
        """Run a frame, and check that OpenGL has no error and that every number drawn is finite."""
        app = self.app
        app.step(1, self.rng.choice(FRAME_SECONDS))
        self.frame_count += 1
        self.visited_pages.add(app.application.page_name)
        assert self.gl.error == "GL_NO_ERROR"
        assert np.isfinite(list(app.numbers.values())).all()
        for view in app.application.draw_list().views:
            matrices = [instance.matrix for instance in view.instances]
            arrays = [view.projection.view_projection, *view.strokes, *view.fills, *matrices]
            assert all(np.isfinite(array).all() for array in arrays)
        # Check before the history can fill up and drop its oldest entries.
        if self.frame_count % (MAX_UNDO_ENTRIES // 2) == 0 or app.ui.consume_request("quit"):
            self.check_document()

    def check_document(self):
        """Check that saving and opening gives an equal scene, and undoing everything the first document."""
        application = self.app.application
        save_scene(application.saved_scene(), self.folder / "scene.json")
        assert load_scene(self.folder / "scene.json") == application.saved_scene()
        application.page.cancel_drag()
        while application.state.history.can_undo:
            application.state.history.undo()
        assert application.state.document == self.first_document


def resident_megabytes():
    """The memory that this process is using now."""
    gc.collect()
    CDLL(None).malloc_trim(0)  # Otherwise what was freed still counts, up to the most that was ever used.
    resident_pages = int(Path("/proc/self/statm").read_text().split()[1])
    return resident_pages * os.sysconf("SC_PAGE_SIZE") / 2**20


def count_gl_objects(gl):
    """How many GL objects there are, found by asking the driver about each name."""
    count = 0
    for kind in GL_OBJECT_KINDS:
        is_object = CFUNCTYPE(c_bool, c_uint)(gl.mglo._context.load(f"glIs{kind}"))
        count += sum(map(is_object, range(1, MAX_GL_NAME)))
    return count


def main():
    """Run the monkey, and print a summary as JSON."""
    parser = argparse.ArgumentParser("python -m tests.monkey", description=__doc__)
    parser.add_argument("--events", type=int, default=10_000)
    parser.add_argument(
        "--frames",
        type=int,
        help="instead, run this many frames, and report what is held half way and at the end",
    )
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--page", action="append", choices=PAGES, default=[], help="keep to these pages")
    options = parser.parse_args()
    megabytes = []
    object_counts = []
    with (
        offscreen_context() as gl,
        pytest.MonkeyPatch.context() as patch,
        tempfile.TemporaryDirectory() as folder,
    ):
        patch.setenv("QUATLAB_CONFIG_DIR", folder)
        with closing(Driver(gl, patch, size=SIZES[0])) as app:
            monkey = Monkey(gl, app, options.seed, Path(folder), options.page)
            if options.frames:
                for last_frame in (options.frames / 2, options.frames):
                    while monkey.frame_count < last_frame:
                        monkey.send_event()
                    app.interface.resize(SIZES[0])  # So that both readings are of the same window.
                    app.interface.picture()
                    megabytes.append(resident_megabytes())
                    object_counts.append(count_gl_objects(gl))
            else:
                for _ in range(options.events):
                    monkey.send_event()
            monkey.check_document()
    summary = {
        "frames": monkey.frame_count,
        "pages": sorted(monkey.visited_pages),
        "resident_mb": megabytes,
        "gl_objects": object_counts,
    }
    print(json.dumps(summary))


if __name__ == "__main__":
    main()
