"""Seeded random input to the real interface: `python -m tests.monkey --events 200000`."""

import argparse
import gc
import json
import os
import random
import tempfile
from contextlib import closing
from pathlib import Path

import numpy as np
import pytest
from imgui_bundle import imgui

from quatlab.formats.scenes import load_scene, save_scene
from quatlab.render.offscreen import offscreen_context
from quatlab.scene.history import MAX_UNDO_ENTRIES
from quatlab.shell.actions import current_actions
from quatlab.workspaces.application import Application
from quatlab.workspaces.table import PAGES
from tests.driver import Driver

NOT_PRESSED = ("quit", "new")  # These end the document's history, which is checked at the end.


def shortcuts():
    """The keys of every page's actions."""
    application = Application()
    actions = {}
    for name in PAGES:
        application.open(name)
        actions |= current_actions(application)
    return [keys for name, action in actions.items() if name not in NOT_PRESSED for keys in action.keys]


KEYS = shortcuts()
KEYS += ["Escape", "Enter", "Tab", "Shift+Tab", "W", "A", "E", "Z", "Ctrl+A"] * 3
TEXTS = [
    *(
        "90 about x",
        "0 0 0 0",
        "0.1 0.2 0.3 0.9",
        "P=90 Y=10 R=5",
        "local zxz 1 0 3",
        "1 0 0 0 1 0 0 0 -1",
        "10 90 30",
    ),
    *(
        "1e6",
        "-1e6",
        "0",
        "1e-300",
        "360",
        "pi/2",
        "nan",
        "%s%n",
        "a##b",
        "=1+1",
        "回転 Ω",
        "exp(700)",
        "q^1e9",
        "FLU",
        "",
    ),
]
SIZES = [(800, 500), (800, 500), (1024, 640), (640, 700), (300, 200), (30, 20)]


class Monkey:
    def __init__(self, gl, app, seed, folder):
        self.gl, self.app, self.chance, self.folder = gl, app, random.Random(seed), folder
        self.first, self.frames, self.pages = app.state.document, 0, set()
        app.ui.folder = folder
        (folder / "a.csv").write_text(
            "t,qx,qy,qz,qw,x,y,z\n0,0,0,0,1,0,0,0\n1,0,1,0,1,1,2,0\n1,0,-1,0,0,1,2,3\n0.5,2,0,0,0,0,0,0\n"
        )
        (folder / "b.csv").write_text("1 2 3\n")

    def act(self):
        app, chance, io = self.app, self.chance, imgui.get_io()
        # It must not wander the disk, or film for ever.
        if app.ui.file_request or hasattr(app.ui.dialog, "work"):
            app.hold("Escape", True)
            self.step()
            app.hold("Escape", False)
        kind = chance.choices(
            ["click", "drag", "key", "text", "wheel", "size", "drop"], [40, 18, 24, 10, 5, 1, 0.3]
        )[0]
        targets = [
            name
            for name in app.places
            if name not in ("Quit", "New scene", "Connect") and "recent" not in name
        ]
        anywhere = chance.uniform(0, io.display_size.x), chance.uniform(0, io.display_size.y)
        place = app.place(chance.choice(targets)) if targets and chance.random() < 0.75 else anywhere
        if kind in ("click", "drag"):
            button = int(chance.random() < 0.08)
            io.add_mouse_pos_event(*place)
            self.step()
            io.add_mouse_button_event(button, True)
            for _ in range(2 if kind == "drag" else 0):
                self.step()
                io.add_mouse_pos_event(place[0] + chance.gauss(0, 150), place[1] + chance.gauss(0, 80))
            self.step()
            io.add_mouse_button_event(button, False)
        elif kind == "key":
            app.clipboard, keys = chance.choice(TEXTS), chance.choice([*KEYS, *["Ctrl+V"] * 8])
            app.hold(keys, True)
            self.step()
            app.hold(keys, False)
        elif kind == "text":
            io.add_input_characters_utf8(chance.choice(TEXTS))
            self.step()
            for down in (True, False):
                app.hold("Enter", down)
        elif kind == "wheel":
            io.add_mouse_pos_event(*anywhere)
            io.add_mouse_wheel_event(0, chance.gauss(0, 8))
        elif kind == "size":
            app.interface.resize(chance.choice(SIZES))
        else:
            app.ui.open_file(self.folder / chance.choice(["a.csv", "b.csv", "none.glb"]))
        self.step()

    def step(self):
        app = self.app
        app.step(1, self.chance.choice([1 / 60, 1 / 60, 0.1]))
        self.frames += 1
        self.pages.add(app.application.page_name)
        assert self.gl.error == "GL_NO_ERROR"
        assert np.isfinite(list(app.numbers.values())).all()
        for view in app.application.draw_list().views:
            arrays = (
                view.projection.view_projection,
                *view.strokes,
                *view.fills,
                *(solid.matrix for solid in view.instances),
            )
            assert all(np.isfinite(array).all() for array in arrays)
        if self.frames % (MAX_UNDO_ENTRIES // 2) == 0 or app.ui.consume_request("quit"):
            self.check_the_document()

    def check_the_document(self):
        """Saving and opening gives an equal one, and undoing everything gives the first."""
        application = self.app.application
        save_scene(application.saved_scene(), self.folder / "scene.json")
        assert load_scene(self.folder / "scene.json") == application.saved_scene()
        application.page.cancel_drag()
        while application.state.history.can_undo:
            application.state.history.undo()
        assert application.state.document == self.first


def held(gl):
    """Resident megabytes, and how many GL objects there are, by asking the driver about each name."""
    from ctypes import CDLL, CFUNCTYPE, c_bool, c_uint

    gc.collect()
    CDLL(None).malloc_trim(0)  # Otherwise what was freed still counts, up to the most that was ever used.
    asks = (
        CFUNCTYPE(c_bool, c_uint)(gl.mglo._context.load(f"glIs{kind}"))
        for kind in ("Buffer", "Texture", "VertexArray", "Framebuffer", "Renderbuffer", "Program")
    )
    return int(Path("/proc/self/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE") / 2**20, sum(
        ask(name) for ask in asks for name in range(1, 100_000)
    )


def main():
    parser = argparse.ArgumentParser("python -m tests.monkey", description=__doc__)
    parser.add_argument("--events", type=int, default=10_000)
    parser.add_argument(
        "--frames",
        type=int,
        help="instead, run this many frames, and report what is held half way and at the end",
    )
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    with (
        offscreen_context() as gl,
        pytest.MonkeyPatch.context() as patch,
        tempfile.TemporaryDirectory() as folder,
    ):
        patch.setenv("QUATLAB_CONFIG_DIR", folder)
        with closing(Driver(gl, patch, size=SIZES[0])) as app:
            monkey, readings = Monkey(gl, app, options.seed, Path(folder)), []
            for half in (1, 2) if options.frames else ():
                while monkey.frames < half * options.frames / 2:
                    monkey.act()
                app.interface.resize(SIZES[0])
                app.interface.picture()
                readings.append(held(gl))
            for _ in range(0 if options.frames else options.events):
                monkey.act()
            monkey.check_the_document()
    memory, objects = zip(*readings, strict=True) if readings else ((), ())
    print(
        json.dumps(
            {
                "frames": monkey.frames,
                "pages": sorted(monkey.pages),
                "resident_mb": memory,
                "gl_objects": objects,
            }
        )
    )


if __name__ == "__main__":
    main()
