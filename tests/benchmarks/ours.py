"""quatlab's side of each benchmark, in its real window and loop."""

import sys
import threading
import time
from pathlib import Path

import numpy as np

from quatlab.cameras.rigs import RIGS
from quatlab.formats.settings import Settings
from quatlab.shell import window
from quatlab.shell.loop import Loop, imgui
from quatlab.state.app_state import AppState
from quatlab.workspaces.application import Application
from quatlab.workspaces.opening import open_now
from tests.benchmarks.timing import SIZE, frame_ms, report

application = Application(AppState(settings=Settings(window_size=list(SIZE))))
shown = window.open_window(SIZE)
shown.vsync = False
loop = Loop(shown, application)
io = imgui.get_io()


def frame(dt=1 / 60):
    loop.frame(dt)
    shown.ctx.finish()


def dragging(x, y, count=60):
    def draw(number):
        io.add_mouse_pos_event(x + 3 * number, y + 20 * np.sin(number / 5))
        if number == 2:
            io.add_mouse_button_event(0, True)
        frame()

    for _ in range(4):
        frame()
    return frame_ms(draw, count)


def inspect():
    before, cost = application.state.document, dragging(590, 470)
    assert application.state.document != before
    report(frame_ms=cost)


def split():
    application.open("fly")
    application.page_named("fly").add_slot(RIGS["free"])
    report(frame_ms=dragging(200, 400))


def step_ms(name, number, count):
    from quatlab.lessons.loading import shipped_lesson

    def playing(frame_number):
        application.page.camera.pose = application.page.camera.pose.moved((0, 1, 0), 1e-3)
        application.page_named("lesson").seek(
            frame_number / (count + 5) * application.page_named("lesson").duration
        )
        frame()

    application.page_named("lesson").begin(shipped_lesson(name), step_index=number - 1)
    application.open("lesson")
    return frame_ms(playing, count)


def slowest_step():
    """The dearest few are timed again, because the worst of so many short timings is mostly noise."""
    from quatlab.lessons.loading import shipped_ids, shipped_lesson

    steps = [(name, n + 1) for name in shipped_ids() for n in range(len(shipped_lesson(name).steps))]
    dearest = sorted(steps, key=lambda step: step_ms(*step, 7))[-12:]
    report(step=max(dearest, key=lambda step: step_ms(*step, 40)))


def lesson(name, number):
    report(frame_ms=step_ms(name, int(number), 60))


def idle():
    def watch():
        time.sleep(3)
        began = time.process_time()
        time.sleep(5)
        report(percent=(time.process_time() - began) / 5 * 100)
        window.glfw.set_window_should_close(shown._window, True)
        loop.wake()

    threading.Thread(target=watch).start()
    loop.run()


def crowd(count):
    """The picture alone, as its peer draws it."""
    from quatlab.recordings.log import Log
    from quatlab.render.renderer import Renderer

    application.page_named("log").add_log(Log("", np.random.default_rng(0).normal(size=(int(count), 4))))
    application.open("crowd")
    application.state.view_size, renderer = SIZE, Renderer(shown.ctx)

    def draw(number):
        application.page.seek(number / 60)
        renderer.draw_on(shown.fbo, application.draw_list(), (0, 0, *SIZE))
        shown.ctx.finish()

    report(frame_ms=frame_ms(draw, 20))


def scrub(path):
    open_now(application, Path(path))
    cost = dragging(300, 800)
    assert application.page.playhead.time > 0
    report(frame_ms=cost)


globals()[sys.argv[1]](*sys.argv[2:])
