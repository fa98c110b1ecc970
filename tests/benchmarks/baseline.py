"""The same frames as in ours.py, in version 0.1, which the runner takes from git and puts on the path."""

import sys

from quatlab.cameras.rigs import RIGS
from quatlab.studio import Studio

from quatlab import window
from quatlab.formats.settings import Settings
from tests.benchmarks.timing import SIZE, report, time_drag

studio = Studio(settings=Settings(window_size=list(SIZE)))
main_window = window.open_window(SIZE)
main_window.vsync = False
loop = window.Loop(main_window, studio)
io = window.imgui.get_io()


def draw_frame():
    loop.frame(1 / 60)
    main_window.ctx.finish()


def inspect():
    document_before = studio.document
    figures = time_drag(io, draw_frame, 590, 470)
    assert studio.document != document_before
    report(**figures)


def four_rigs():
    studio.open("fly")
    for name in ("free", "world", "euler"):
        studio.fly.add_seat(RIGS[name])
    start = studio.fly.seat.pose
    io.add_key_event(window.imgui.Key.w, True)
    figures = time_drag(io, draw_frame, 200, 300)
    assert studio.fly.seat.pose.position != start.position
    assert studio.fly.seat.pose.orientation != start.orientation
    report(**figures)


globals()[sys.argv[1]]()
