"""Finds what can be dragged in a Driver's window, and counts the drags that begin. It is for the monkey."""

import re
from collections import Counter, defaultdict
from contextlib import suppress

import numpy as np
from imgui_bundle import imgui, implot
from imgui_bundle.implot import is_plot_hovered  # The real one, before it is watched.

from quatlab.draw import primitives, triad
from quatlab.draw.placed_models import place_models
from quatlab.lessons.handles import Grab
from quatlab.lessons.text.slots import SliderLink
from quatlab.pages.drags import OrbitDrag, PanDrag
from quatlab.pages.objects import ObjectsPage
from quatlab.workspaces.camera.fly.drag_look import DragLook
from quatlab.workspaces.camera.fly.page import FlyPage
from quatlab.workspaces.camera.path import picture as path_picture
from quatlab.workspaces.camera.path.page import PathPage
from quatlab.workspaces.lessons.lesson.player import StepPlayer
from tests.driver import WIDGETS

VIEW_KINDS = (
    *("orbit", "pan", "look", "triad", "paste candidate"),
    *("object", "joint", "ring", "move handle"),
    *("path position", "path aim", "path look at"),
    *("lesson handle", "lesson number"),
)
WIDGET_KINDS = (
    *("number", "reorder", "pen", "laser"),
    *("playhead", "clip playhead", "log plot", "log markers", "keyframes plot"),
)
KINDS = VIEW_KINDS + WIDGET_KINDS
KINDS_BY_WIDGET_NAME = {"scrub": "playhead", "markers": "log markers", "pen area": "pen"}
GRIP_NAME = re.compile(r"grip \d+$")
MAX_POINTS_TRIED = 6  # Of each sort. Picking one can take a ray through every mesh.


class DragHandles:
    """Watches each frame's widgets. A drag is counted by what the program took hold of, not by the aim."""

    def __init__(self, app, monkeypatch):
        self.app = app
        self.counts = Counter(dict.fromkeys(KINDS, 0))
        # What the last frame drew.
        self.visible_widgets = []
        self.popup_widgets = []
        self._active_widget = ""
        self._plots = []  # The middle of each that follows the pointer.
        self._is_over_plot = False
        self._is_looking = False
        for name in [*WIDGETS, "begin_menu", "begin_combo"]:
            app._watch(monkeypatch, imgui, name, self._record_widget)
        app._watch(monkeypatch, imgui, "new_frame", self._clear_records)
        app._watch(monkeypatch, implot, "is_plot_hovered", self._record_plot)
        app._watch(monkeypatch, DragLook, "motion", self._record_looking)

    def _clear_records(self):
        self.visible_widgets.clear()
        self.popup_widgets.clear()
        self._active_widget = ""
        self._plots.clear()
        self._is_over_plot = False
        self._is_looking = False

    def _record_widget(self, label, *rest):
        name = label.rpartition("##")[2]
        if imgui.is_item_active():
            self._active_widget = name
        if not imgui.is_item_visible():
            return
        self.visible_widgets.append(name)
        if imgui.internal.get_current_window_read().root_window.flags & imgui.WindowFlags_.popup.value:
            self.popup_widgets.append(name)

    def _record_plot(self):
        corner = implot.get_plot_pos()
        size = implot.get_plot_size()
        self._plots.append((corner.x + size.x / 2, corner.y + size.y / 2))
        self._is_over_plot |= is_plot_hovered()

    def _record_looking(self, *arguments):
        self._is_looking = True

    # Counting

    def count_drag(self):
        """Count the drag that is going on, if any. Call it once, after the pointer has moved."""
        if kind := self._held_kind():
            self.counts[kind] += 1
        if self.app.ui.presenter.tool == "laser":  # It follows the pointer, whatever else is held.
            self.counts["laser"] += 1

    def _held_kind(self):
        pointer = self.app.page.pointer
        if self._is_looking:
            return "look"
        if pointer.drag:
            camera_kind = {OrbitDrag: "orbit", PanDrag: "pan"}.get(type(pointer.drag))
            return self._target_kind(pointer.target) or camera_kind
        if imgui.get_drag_drop_payload_py_id() is not None:
            return "reorder"
        kind = self._widget_kind(self._active_widget)
        if kind and kind != "reorder":  # Until it has a payload, a grip is only a button.
            return kind
        return self._plot_kind() if self._is_over_plot else None

    def _plot_kind(self):
        return f"{self.app.application.page_name} plot"

    def _widget_kind(self, name):
        if name == "scrub" and isinstance(self.app.page, ObjectsPage) and self.app.state.clip_duration:
            return "clip playhead"
        if name in self.app.numbers:
            return "number"
        if GRIP_NAME.search(name):
            return "reorder"
        return KINDS_BY_WIDGET_NAME.get(name)

    def _target_kind(self, target):
        if target.triad_end:
            return "triad"
        if target.paste_candidate is not None:
            return "paste candidate"
        if target.ring:
            return "ring"
        if target.move_axis is not None:
            return "move handle"
        if target.object_id is not None:
            return "joint" if self._is_joint(target.object_id) else "object"
        if isinstance(target.handle, path_picture.Handle):
            return f"path {target.handle.kind}"
        if isinstance(target.handle, Grab):
            return "lesson handle"
        if isinstance(target.handle, SliderLink):
            return "lesson number"
        assert target.handle is None, f"The monkey does not know this kind of handle: {target.handle}"
        return None

    def _is_joint(self, object_id):
        state = self.app.state
        models = place_models(state.shown, state.meshes) if state.shows_skeleton else []
        return any(model.objects[node].id == object_id for model in models for node in model.skeleton_nodes())

    # Finding

    def positions(self, rng):
        """Some places in the window where each kind of handle is now, by kind."""
        app = self.app
        found = defaultdict(list)
        for name in self.visible_widgets:
            if kind := self._widget_kind(name):
                found[kind].append(app.place(name))
        if self._plots:
            found[self._plot_kind()] += self._plots
        if isinstance(app.page, FlyPage):
            view = app.ui.view
            found["look"].append((view.x + view.width / 3, view.y + view.height / 2))
        width, height = app.state.view_size
        for points in self._likely_points():
            in_view = [(float(x), float(y)) for x, y in points if 0 <= x < width and 0 <= y < height]
            for point in rng.sample(in_view, min(len(in_view), MAX_POINTS_TRIED)):
                if kind := self._target_kind(app.page.target_at(point)):
                    found[kind].append(tuple(np.multiply(point, app.ui.scale) + app.ui.view[:2]))
        return found

    def _likely_points(self):
        """Yield a list of positions in the view for each sort of thing that the open page may show."""
        page = self.app.page
        state = self.app.state
        view = page.view_settings(state.view_size)
        yield [end.position for end in triad.axis_ends(view.pose, view.size, view.system.to_world)]
        yield [_middle(box) for box in view.candidate_boxes()]
        if isinstance(page, ObjectsPage):
            yield from _object_points(page)
        elif isinstance(page, PathPage) and page.path.keys:
            projection = page.projection()
            handles = path_picture.handles(page.path, page.selected, projection)
            *keys, aim = projection.project(list(handles.values()))
            yield keys
            yield [aim]
        elif isinstance(page, StepPlayer):
            with suppress(ValueError):  # The step has no picture.
                picture = page.step_picture(view)
                yield [drawn.on_screen(drawn.grip.knob) for drawn in picture.handles()]
                yield [_middle(placed.box) for placed in picture.slide().text.slots if placed.slot.slider]


def _object_points(page):
    projection = page.projection()
    shown = page.state.shown
    yield [projection.project(shown.in_world(item).pivot) for item in shown.objects[:50]]
    if gizmo := page.gizmo():
        for axis in gizmo.axes:
            yield projection.project(primitives.circle_points(gizmo.centre, axis, gizmo.radius(projection)))
    if handles := page.move_handles():
        yield [projection.project(tip) for _, tip in handles._segments(projection).values()]


def _middle(box):
    return box.left + box.width / 2, box.top + box.height / 2
