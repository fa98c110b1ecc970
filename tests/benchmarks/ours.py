"""quatlab's side of each benchmark, in its real window and loop. The first argument names the function."""

import gc
import sys
import threading
import time
from dataclasses import replace
from math import ceil, sqrt
from pathlib import Path

import numpy as np

from quatlab.cameras.shipped_rigs import RIGS
from quatlab.formats.settings import Settings
from quatlab.scene.document import Document
from quatlab.scene.saved import SavedScene
from quatlab.shell import window
from quatlab.shell.loop import Loop, imgui
from quatlab.state.app_state import AppState
from quatlab.workspaces.application import Application
from quatlab.workspaces.opening import open_now
from tests.benchmarks.timing import SIZE, WARM_UP_FRAMES, report, time_drag, time_frames

gc.freeze()  # As the command does, after its imports.
application = Application(AppState(settings=Settings(window_size=list(SIZE))))
main_window = window.open_window(SIZE)
main_window.vsync = False
loop = Loop(main_window, application)
io = imgui.get_io()


def draw_frame():
    """Run one frame, and wait for the GPU."""
    loop.frame(1 / 60)
    main_window.ctx.finish()


def drag(x, y):
    return time_drag(io, draw_frame, x, y)


def drag_selected(position=(590, 470)):
    """Time the frames of a drag that must turn an object."""
    document_before = application.state.document
    figures = drag(*position)
    assert application.state.document != document_before
    return figures


def inspect():
    """Drag the model on the Inspect page."""
    report(**drag_selected())


def among(count):
    """Drag one of so many airplanes, in the middle of a square grid, from where the scene opens."""
    count = int(count)
    side = ceil(sqrt(count))
    (airplane,) = application.state.document.objects
    objects = []
    for index in range(count):
        row, column = divmod(index, side)
        position = 4.0 * (column - side // 2), 0.0, 4.0 * (row - side // 2)
        objects.append(replace(airplane, id=index + 1, name=f"Airplane {index + 1}", position=position))
    application.open_scene(SavedScene(Document(tuple(objects))))
    for _ in range(4):
        draw_frame()
    report(**drag_selected(window_position((0.0, 0.0, 0.0))))


def window_position(point):
    ui = loop.interface.ui
    return tuple(application.page.projection().project(point) * ui.scale + ui.view[:2])


def large_mesh(path):
    """Pick a large mesh at many places, and drag it."""
    open_now(application, Path(path))
    application.page.camera.finish_glide()
    for _ in range(4):
        draw_frame()
    width, height = application.state.view_size

    def pick(index):
        assert application.page.target_at((width / 2 + index, height / 2)).object_id is not None

    report(pick_ms=time_frames(pick)["frame_ms"], **drag_selected())


def opening(path):
    """Open a file as a drop does, and find the longest frame until it has been shown for three."""
    for _ in range(4):
        draw_frame()
    ui = loop.interface.ui
    ui.open_file(Path(path))
    seconds = []
    frames_shown = 0
    while frames_shown < 3:
        start = time.perf_counter()
        draw_frame()
        seconds.append(time.perf_counter() - start)
        assert ui.dialog is None
        if not (ui.files_to_open or application.state.jobs.current):
            frames_shown += 1
    assert application.state.settings.recent == [path], ui.notice
    report(longest_s=max(seconds))


def split():
    """Drag in a split screen of two camera rigs."""
    application.open("fly")
    application.page_named("fly").add_camera(RIGS["free"])
    report(**drag(200, 400))


def fly_forward():
    """Time frames while W is held and the pointer drags."""
    start = application.page.slot.pose
    io.add_key_event(imgui.Key.w, True)
    figures = drag(200, 300)
    end = application.page.slot.pose
    assert end.position != start.position
    assert end.orientation != start.orientation
    return figures


def four_rigs():
    application.open("fly")
    for name in ("free", "world", "euler"):
        application.page.add_camera(RIGS[name])
    report(**fly_forward())


def shoulder():
    """Walk through the course in the third person."""
    application.state.update_experiment(world="course")
    application.open("fly")
    application.page.switch_to(RIGS["shoulder"])
    report(**fly_forward())


def clip(path):
    """Play a model's clip."""
    open_now(application, Path(path))
    application.page.choose_clip(application.state.document.objects[0], 0)
    playhead = application.state.clip_playhead
    playhead.playing = True
    figures = time_frames(lambda frame_index: draw_frame())
    assert playhead.time > 0
    report(**figures)


def time_step(lesson_id, step_number, frame_count):
    """Time frames while a lesson's step plays. The camera creeps, so that no picture is reused."""
    from quatlab.lessons.loading import shipped_lesson

    page = application.page_named("lesson")

    def draw(frame_index):
        page.camera.pose = page.camera.pose.moved((0, 1, 0), 1e-3)
        page.seek(frame_index / (frame_count + WARM_UP_FRAMES) * page.duration)
        draw_frame()

    page.begin(shipped_lesson(lesson_id), step_index=step_number - 1)
    application.open("lesson")
    return time_frames(draw, frame_count)


def slowest_step(figure):
    """Find the slowest step of any lesson, by one of the figures of `time_frames`.

    The slowest few are timed again, because the worst of so many short timings is mostly noise.
    """
    from quatlab.lessons.loading import shipped_ids, shipped_lesson

    steps = []
    for lesson_id in shipped_ids():
        step_count = len(shipped_lesson(lesson_id).steps)
        steps += [(lesson_id, number) for number in range(1, step_count + 1)]
    slowest = sorted(steps, key=lambda step: time_step(*step, frame_count=7)[figure])[-12:]
    report(step=max(slowest, key=lambda step: time_step(*step, frame_count=40)[figure]))


def lesson(lesson_id, step_number):
    """Play one step of a lesson."""
    report(**time_step(lesson_id, int(step_number), frame_count=60))


def idle():
    """Measure the processor time that a window uses when it is left alone."""

    def measure():
        time.sleep(3)  # Until the loop has gone to sleep.
        seconds = 5
        start = time.process_time()
        time.sleep(seconds)
        report(percent=(time.process_time() - start) / seconds * 100)
        window.glfw.set_window_should_close(main_window._window, True)
        loop.wake()

    threading.Thread(target=measure).start()
    loop.run()


def crowd(count):
    """Draw this many cubes: the picture alone, as its peer draws it."""
    from quatlab.recordings.log import Log
    from quatlab.render.renderer import Renderer

    wxyz = np.random.default_rng(0).normal(size=(int(count), 4))
    application.page_named("log").add_log(Log("", wxyz))
    application.open("crowd")
    application.page.prefers_cubes = True
    application.state.view_size = SIZE
    renderer = Renderer(main_window.ctx)

    def draw(frame_index):
        application.page.seek(frame_index / 60)
        renderer.draw_on(main_window.fbo, application.draw_list(), (0, 0, *SIZE))
        main_window.ctx.finish()

    report(**time_frames(draw, 20))


def scrub(path):
    """Drag the playhead across a log's plots."""
    open_now(application, Path(path))
    figures = drag(300, 800)
    assert application.page.playhead.time > 0
    report(**figures)


function_name, *arguments = sys.argv[1:]
globals()[function_name](*arguments)
