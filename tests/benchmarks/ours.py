"""quatlab's side of each benchmark, in its real window and loop. The first argument names the function."""

import sys
import threading
import time
from pathlib import Path

import numpy as np

from quatlab.cameras.shipped_rigs import RIGS
from quatlab.formats.settings import Settings
from quatlab.shell import window
from quatlab.shell.loop import Loop, imgui
from quatlab.state.app_state import AppState
from quatlab.workspaces.application import Application
from quatlab.workspaces.opening import open_now
from tests.benchmarks.timing import SIZE, WARM_UP_FRAMES, median_frame_ms, report

application = Application(AppState(settings=Settings(window_size=list(SIZE))))
main_window = window.open_window(SIZE)
main_window.vsync = False
loop = Loop(main_window, application)
io = imgui.get_io()


def draw_frame():
    """Run one frame, and wait for the GPU."""
    loop.frame(1 / 60)
    main_window.ctx.finish()


def drag_frame_ms(x, y):
    """The time of a frame while the pointer drags to the right from this position."""

    def draw(frame_index):
        io.add_mouse_pos_event(x + 3 * frame_index, y + 20 * np.sin(frame_index / 5))
        if frame_index == 2:
            io.add_mouse_button_event(0, True)
        draw_frame()

    for _ in range(4):  # ImGui lays out its windows.
        draw_frame()
    return median_frame_ms(draw)


def inspect():
    """Drag the model on the Inspect page."""
    document_before = application.state.document
    frame_ms = drag_frame_ms(590, 470)
    assert application.state.document != document_before
    report(frame_ms=frame_ms)


def split():
    """Drag in a split screen of two camera rigs."""
    application.open("fly")
    application.page_named("fly").add_camera(RIGS["free"])
    report(frame_ms=drag_frame_ms(200, 400))


def step_frame_ms(lesson_id, step_number, frame_count):
    """The time of a frame while a lesson's step plays. The camera creeps, so that no picture is reused."""
    from quatlab.lessons.loading import shipped_lesson

    page = application.page_named("lesson")

    def draw(frame_index):
        page.camera.pose = page.camera.pose.moved((0, 1, 0), 1e-3)
        page.seek(frame_index / (frame_count + WARM_UP_FRAMES) * page.duration)
        draw_frame()

    page.begin(shipped_lesson(lesson_id), step_index=step_number - 1)
    application.open("lesson")
    return median_frame_ms(draw, frame_count)


def slowest_step():
    """Find the slowest step of any lesson.

    The slowest few are timed again, because the worst of so many short timings is mostly noise.
    """
    from quatlab.lessons.loading import shipped_ids, shipped_lesson

    steps = []
    for lesson_id in shipped_ids():
        step_count = len(shipped_lesson(lesson_id).steps)
        steps += [(lesson_id, number) for number in range(1, step_count + 1)]
    slowest = sorted(steps, key=lambda step: step_frame_ms(*step, frame_count=7))[-12:]
    report(step=max(slowest, key=lambda step: step_frame_ms(*step, frame_count=40)))


def lesson(lesson_id, step_number):
    """Play one step of a lesson."""
    report(frame_ms=step_frame_ms(lesson_id, int(step_number), frame_count=60))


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

    report(frame_ms=median_frame_ms(draw, 20))


def scrub(path):
    """Drag the playhead across a log's plots."""
    open_now(application, Path(path))
    frame_ms = drag_frame_ms(300, 800)
    assert application.page.playhead.time > 0
    report(frame_ms=frame_ms)


function_name, *arguments = sys.argv[1:]
globals()[function_name](*arguments)
