"""Seeded random input to the real interface: `python -m tests.monkey --events 200000`."""

import argparse
import gc
import json
import os
import random
import tempfile
from collections import Counter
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
from quatlab.shell.file_dialog import use_file
from quatlab.shell.headless import HeadlessInterface
from quatlab.ui.progress import SlicedWork
from quatlab.workspaces.application import Application
from quatlab.workspaces.table import PAGES
from tests.drag_handles import DragHandles
from tests.driver import Driver
from tests.furnishings import DROPPED_FILES, FURNISHERS, write_sample_files

ACTIONS_NOT_PRESSED = ("quit",)
WIDGETS_NOT_CLICKED = ("Quit", "Connect")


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
KEYS_IN_MID_DRAG = ["Escape", "Ctrl+Z", "Delete", "Ctrl+2", "Page_Down"]
USABLE_SIZES = [(800, 500), (1024, 640), (1024, 640), (640, 700)]
SIZES = [*USABLE_SIZES, (300, 200), (30, 20)]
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
EVENT_WEIGHTS = {  # Each is a method of Monkey.
    "click": 36,
    "drag": 10,
    "drag_handle": 6,
    "key": 20,
    "text": 8,
    "wheel": 5,
    "visit": 4,
    "menu_action": 1,
    "resize": 1,
    "drop": 0.5,
}
HANDLE_DRAGS_PER_VISIT = 4  # They come first, before random input takes away what the page was given.
VISIT_WEIGHTS = {"inspect": 4, "relations": 2, "path": 2}  # These have the most kinds of handle.
PRESENTING_CHANCE = 0.12  # On each visit to a page.
FRAME_SECONDS = [1 / 60, 1 / 60, 0.1]
GL_OBJECT_KINDS = ("Buffer", "Texture", "VertexArray", "Framebuffer", "Renderbuffer", "Program")
MAX_GL_NAME = 100_000


class Monkey:
    """Sends random events to a Driver's window, and checks every frame. It keeps to its own folder."""

    def __init__(self, gl, app, monkeypatch, seed, folder, pages=()):
        self.gl = gl
        self.app = app
        self.rng = random.Random(seed)
        self.folder = folder
        self.pages = list(pages or PAGES)
        self.handles = DragHandles(app, monkeypatch)
        self.first_document = app.state.document
        self.frame_count = 0
        self.page_events = Counter(dict.fromkeys(PAGES, 0))
        self.dialog_events = Counter()
        self._visits = Counter()  # Each counts for less on a page of greater weight.
        self._handle_drags_due = 0
        app._watch(monkeypatch, app.state, "begin_document", self._note_first_document)
        app.ui.folder = folder
        write_sample_files(folder)
        self._step()

    def _note_first_document(self, document):
        self.first_document = document

    def send_event(self):
        """Do one random thing, which may take a few frames."""
        app = self.app
        if app.application.page_name not in self.pages:
            self._visit()
        self.page_events[app.application.page_name] += 1
        if dialog := app.ui.file_request or app.ui.dialog:
            self.dialog_events[type(dialog).__name__] += 1
        if app.ui.file_request:
            self._answer_file_request()
        elif isinstance(app.ui.dialog, SlicedWork):  # A film could take for ever.
            self._press("Escape")
        elif self._handle_drags_due:
            self._handle_drags_due -= 1
            self._drag_handle()
        else:
            [kind] = self.rng.choices(list(EVENT_WEIGHTS), list(EVENT_WEIGHTS.values()))
            getattr(self, f"_{kind}")()
        self._step()

    # The events

    def _click(self):
        self._press_and_move(self._random_position(), [])

    def _drag(self):
        start = self._random_position()
        self._press_and_move(start, self._random_moves(start))

    def _drag_handle(self):
        """Drag a handle that is on the screen, most often one of a kind that has seldom been dragged."""
        positions = self.handles.positions(self.rng)
        if not positions or self.handles.popup_widgets:
            self._click()
            return
        weights = [(1 + self.handles.counts[kind]) ** -2 for kind in positions]
        [kind] = self.rng.choices(list(positions), weights)
        start = self.rng.choice(positions[kind])
        moves = self._random_moves(start)
        if kind == "reorder":  # A row is dropped a frame after it is first held over another.
            moves += [self.rng.choice(positions[kind])] * 2
        self._press_and_move(start, moves)

    def _key(self):
        self.app.clipboard = self.rng.choice(TEXTS)
        self._press(self.rng.choice(KEYS))

    def _text(self):
        imgui.get_io().add_input_characters_utf8(self.rng.choice(TEXTS))
        self._step()
        self.app.hold("Enter", True)
        self.app.hold("Enter", False)

    def _wheel(self):
        io = imgui.get_io()
        io.add_mouse_pos_event(*self._random_position())
        io.add_mouse_wheel_event(0, self.rng.gauss(0, 8))

    def _resize(self):
        self.app.interface.resize(self.rng.choice(SIZES))

    def _drop(self):
        self.app.ui.open_file(self.folder / self.rng.choice(DROPPED_FILES))

    def _menu_action(self):
        """Run an action, as its menu item would. Few of those that open a dialog have a key."""
        ui = self.app.ui
        if ui.dialog or self.handles.popup_widgets:
            self._click()
            return
        actions = current_actions(self.app.application).items()
        available = [
            action
            for name, action in actions
            if name not in ACTIONS_NOT_PRESSED and action.label.endswith("…") and action.available(ui)
        ]
        self.rng.choice(available).invoke(ui)

    def _visit(self):
        """Go to the page whose turn it is, and give it something to show."""
        app = self.app
        name = min(self.pages, key=lambda name: (self._visits[name], self.page_events[name]))
        self._visits[name] += 1 / VISIT_WEIGHTS.get(name, 1)
        app.interface.dialogs.cancel_all()
        app.interface.resize(self.rng.choice(USABLE_SIZES))
        app.application.open(name)
        app.state.presenting = self.rng.random() < PRESENTING_CHANCE
        app.ui.presenter.tool = self.rng.choice(["pen", "laser"])  # It lasts only while presenting.
        if furnish := FURNISHERS.get(name):
            furnish(app, self.rng, self.folder)
        self._handle_drags_due = HANDLE_DRAGS_PER_VISIT
        self._step()

    def _answer_file_request(self):
        """Cancel, or choose a file in the monkey's folder. A click in that dialog could lead anywhere."""
        ui = self.app.ui
        request = ui.file_request
        if request.saving:
            paths = [self.folder / f"saved{request.suffixes[0]}"]
        else:
            paths = sorted(path for path in self.folder.iterdir() if path.name.endswith(request.suffixes))
        if paths and self.rng.random() < 0.7:
            use_file(ui, request, self.rng.choice(paths))
        if ui.file_request is request:
            ui.file_request = None

    # Their parts

    def _random_position(self):
        """The middle of a widget, most often one of a popup's; or, one time in four, anywhere."""
        widgets = self.handles.popup_widgets or self.handles.visible_widgets
        names = [name for name in widgets if name not in WIDGETS_NOT_CLICKED]
        if names and self.rng.random() < 0.75:
            return self.app.place(self.rng.choice(names))
        size = imgui.get_io().display_size
        return self.rng.uniform(0, size.x), self.rng.uniform(0, size.y)

    def _random_moves(self, start):
        x, y = start
        return [(x + self.rng.gauss(0, spread), y + self.rng.gauss(0, spread / 2)) for spread in (20, 150)]

    def _press(self, keys):
        self.app.hold(keys, True)
        self._step()
        self.app.hold(keys, False)

    def _press_and_move(self, start, moves):
        """Press a mouse button, usually the left one, move the pointer to each position, and let go."""
        io = imgui.get_io()
        button = imgui.MouseButton_.right if self.rng.random() < 0.08 else imgui.MouseButton_.left
        io.add_mouse_pos_event(*start)
        self._step()
        io.add_mouse_button_event(button, True)
        self._step()
        for index, position in enumerate(moves):
            io.add_mouse_pos_event(*position)
            self._step()
            if index == 0:
                self.handles.count_drag()
        if moves and self.rng.random() < 0.1:
            self._press(self.rng.choice(KEYS_IN_MID_DRAG))
        io.add_mouse_button_event(button, False)

    def _step(self):
        """Run a frame, and check that OpenGL has no error and that every number drawn is finite."""
        app = self.app
        app.step(1, self.rng.choice(FRAME_SECONDS))
        self.frame_count += 1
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
        with closing(Driver(gl, patch, size=SIZES[0], interface_type=HeadlessInterface)) as app:
            monkey = Monkey(gl, app, patch, options.seed, Path(folder), options.page)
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
        "pages": monkey.page_events,
        "dialogs": monkey.dialog_events,
        "drags": monkey.handles.counts,
        "resident_mb": megabytes,
        "gl_objects": object_counts,
    }
    print(json.dumps(summary))


if __name__ == "__main__":
    main()
