"""Drives the real interface with queued mouse and key events, and records what it draws."""

import numpy as np
from imgui_bundle import imgui

from quatlab.shell.backdrop import Backdrop
from quatlab.shell.headless import HeadlessInterface
from quatlab.ui import number_field
from quatlab.ui.actions.action import key_chord
from quatlab.workspaces.application import Application

# The ImGui functions whose rectangles are recorded.
WIDGETS = """
    button invisible_button selectable menu_item checkbox input_text input_text_with_hint input_text_multiline
""".split()
# The rectangle of one of these is right only while it is closed: once open, ImGui's last item is another.
POPUP_WIDGETS = ["begin_menu", "begin_combo", "begin_tab_item"]
GL_RASTERIZER_DISCARD = 0x8C89
FRAMES_PER_PAINT = 5


class QuickBackdrop(Backdrop):
    """Draws the view straight into the window, and only when it has changed."""

    def paint_view(self, ui, application, target):
        self.always_direct = True
        if application.draw_list() is not self._last_draw_list:
            super().paint_view(ui, application, target)


class QuickInterface(HeadlessInterface):
    """Builds every frame, sends one in five to OpenGL, and has pixels filled in only for `picture`.

    Drawing is most of a frame's time on software OpenGL, and most frames are never looked at.
    """

    def __init__(self, gl, application, size):
        super().__init__(gl, application, size)
        self._usual_backdrop = self._backdrop
        self._backdrop = QuickBackdrop()

    def _paint(self, target):
        if self._backdrop is self._usual_backdrop:
            super()._paint(target)
        elif imgui.get_frame_count() % FRAMES_PER_PAINT:
            self.application.draw_list()
        else:
            self._gl.enable_direct(GL_RASTERIZER_DISCARD)
            try:
                super()._paint(target)
            finally:
                self._gl.disable_direct(GL_RASTERIZER_DISCARD)

    def picture(self):
        self._backdrop = self._usual_backdrop
        try:
            return super().picture()
        finally:
            self._backdrop = QuickBackdrop()


class Driver:
    """A user of a headless window.

    A `target` is a position, or a widget's name: its label, or the part of that after the last "##".
    `which` is a mouse button: 0 for left, and 1 for right.
    """

    def __init__(self, gl, monkeypatch, application=None, size=(1280, 900), interface_type=QuickInterface):
        self.application = application or Application()
        self.interface = interface_type(gl, self.application, size)
        self.state = self.application.state
        self.ui = self.interface.ui
        # What the last frame drew.
        self.places = {}  # Each widget's left, top, right and bottom, by name.
        self.numbers = {}  # The value that each number field shows, by key.
        self.texts = []
        for name in WIDGETS + POPUP_WIDGETS:
            self._watch(monkeypatch, imgui, name, self._record_place)
        self._watch(monkeypatch, imgui, "new_frame", self._clear_records)
        self._watch(monkeypatch, imgui, "text_unformatted", self.texts.append)
        self._watch(monkeypatch, number_field, "number", self._record_number)
        # ImGui's own clipboard, so that no test touches the desktop's.
        self.clipboard = ""
        imgui.get_io().config_mac_osx_behaviors = False
        platform = imgui.get_platform_io()
        platform.platform_get_clipboard_text_fn = lambda context: self.clipboard
        platform.platform_set_clipboard_text_fn = lambda context, text: setattr(self, "clipboard", text)
        self.step(3)

    @staticmethod
    def _watch(monkeypatch, module, name, record):
        """Have `record` called after each call of a function, with its positional arguments."""
        real = getattr(module, name)

        def watched(*arguments, **keywords):
            result = real(*arguments, **keywords)
            record(*arguments)
            return result

        monkeypatch.setattr(module, name, watched)

    def _clear_records(self):
        self.places.clear()
        self.numbers.clear()
        self.texts.clear()

    def _record_place(self, label, *rest):
        low = imgui.get_item_rect_min()
        high = imgui.get_item_rect_max()
        self.places[label.rpartition("##")[2]] = (low.x, low.y, high.x, high.y)

    def _record_number(self, ui, key, value, width, tip, style):
        self.numbers[key] = value * style.unit

    def close(self):
        self.interface.close()

    # What is on the screen

    @property
    def page(self):
        return self.application.page

    @property
    def q(self):
        """The selected object's orientation."""
        return self.state.selected.orientation

    @property
    def text(self):
        """All the plain text in the panels, cards and tooltips."""
        return "\n".join(self.texts)

    @property
    def labels(self):
        """The text drawn in the 3D view."""
        views = self.application.draw_list().views
        return ["".join(run.text for run in label.runs) for view in views for label in view.labels]

    def row(self, key, names="xyz"):
        """The values in a row of number fields."""
        return [self.numbers[f"{key} {name}"] for name in names]

    def place(self, target):
        """The middle of a named widget; a pair of numbers stands for itself."""
        if not isinstance(target, str):
            return tuple(target)
        left, top, right, bottom = self.places[target]
        return (left + right) // 2, (top + bottom) // 2

    def on_screen(self, point):
        """Where a point of the scene is in the window."""
        return tuple(self.page.projection().project(point) * self.ui.scale + self.ui.view[:2])

    # Input

    def step(self, frames=1, dt=1 / 60):
        for _ in range(frames):
            self.interface.step(dt)

    def rest(self):
        """Wait long enough for a glide to end, and for the next click not to be a double one."""
        self.step(2, 0.25)

    def move(self, target):
        imgui.get_io().add_mouse_pos_event(*self.place(target))
        self.step()

    def button(self, down, which=0):
        imgui.get_io().add_mouse_button_event(which, down)
        self.step()

    def click(self, *targets, which=0):
        for target in targets:
            self.move(target)
            self.button(True, which)
            self.button(False, which)
            self.step(3, 0.11)

    def dragging(self, start, by, steps=4, which=0):
        """Drag from a target by an offset. Yields after each step, with the button still down."""
        origin = np.array(self.place(start))
        self.move(origin)
        self.button(True, which)
        for fraction in np.linspace(0, 1, steps + 1)[1:]:
            self.move(origin + fraction * np.array(by))
            yield
        self.button(False, which)
        self.rest()

    def drag(self, start, by, steps=4, which=0):
        list(self.dragging(start, by, steps, which))

    def scroll(self, target, clicks):
        self.move(target)
        imgui.get_io().add_mouse_wheel_event(0, clicks)
        self.step(2)

    def hold(self, keys, down):
        """Queue the press or release of a chord such as "Ctrl+Z". No frame runs."""
        code = key_chord(keys)
        io = imgui.get_io()
        for modifier in (imgui.Key.mod_ctrl, imgui.Key.mod_shift):
            io.add_key_event(modifier, down and bool(code & modifier.value))
        io.add_key_event(imgui.Key(code & ~imgui.Key.mod_mask_.value), down)

    def press(self, *chords):
        for keys in chords:
            for down in (True, False):
                self.hold(keys, down)
                self.step(2)

    def write(self, text):
        """Type into whichever field has the keyboard."""
        imgui.get_io().add_input_characters_utf8(text)
        self.step(2)

    def enter(self, target, text):
        """Replace the text of a field, and press Enter."""
        self.fill(target, text)
        self.press("Enter")

    def fill(self, target, text):
        """Replace the text of a field, which keeps the keyboard."""
        self.click(target)
        self.press("Ctrl+A")
        self.write(text)

    def choose_file(self, path, *clicks):
        """Click the widgets that open a file dialog, and enter a path in it."""
        self.click(*clicks)
        self.enter("file name", str(path))

    def paste(self, text):
        self.clipboard = text
        self.press("Ctrl+V")

    def unfold(self, *keys):
        """Open the collapsing sections with these keys."""
        self.state.settings.sections.update(dict.fromkeys(keys, True))
        self.step(2)
