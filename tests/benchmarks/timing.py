"""The timing that quatlab and its peers share. Each prints its figures as JSON, for the runner to read."""

import json
import math
import os
import time
from statistics import median

SIZE = (1600, 900)
WARM_UP_FRAMES = 5


def time_frames(draw, count=60):
    """The medians over `count` frames, after a warm-up, of a frame's time and of this thread's share.

    `draw` is given the frame's index, which counts the warm-up too. It must wait for the GPU.
    """
    seconds = []
    thread_seconds = []
    for frame_index in range(WARM_UP_FRAMES + count):
        start = time.perf_counter()
        thread_start = time.thread_time()
        draw(frame_index)
        thread_seconds.append(time.thread_time() - thread_start)
        seconds.append(time.perf_counter() - start)
    return {
        "frame_ms": 1e3 * median(seconds[WARM_UP_FRAMES:]),
        "thread_ms": 1e3 * median(thread_seconds[WARM_UP_FRAMES:]),
    }


def time_drag(io, draw_frame, x, y):
    """Time frames while the pointer drags to the right from this position. `io` is ImGui's."""

    def draw(frame_index):
        io.add_mouse_pos_event(x + 3 * frame_index, y + 20 * math.sin(frame_index / 5))
        if frame_index == 2:
            io.add_mouse_button_event(0, True)
        draw_frame()

    for _ in range(4):  # ImGui lays out its windows.
        draw_frame()
    return time_frames(draw)


def seconds_since_launch():
    """How long ago the runner started this process."""
    return time.time() - float(os.environ["LAUNCH_TIME"])


def report(**figures):
    """Hand figures to the runner."""
    print(json.dumps(figures), flush=True)
