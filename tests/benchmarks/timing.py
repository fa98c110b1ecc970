"""The timing that quatlab and its peers share. Each prints its figures as JSON, for the runner to read."""

import json
import os
import time
from statistics import median

SIZE = (1600, 900)
WARM_UP_FRAMES = 5


def median_frame_ms(draw, count=60):
    """The median time of `count` frames, after a warm-up.

    `draw` is given the frame's index, which counts the warm-up too. It must wait for the GPU.
    """
    seconds = []
    for frame_index in range(WARM_UP_FRAMES + count):
        start = time.perf_counter()
        draw(frame_index)
        seconds.append(time.perf_counter() - start)
    return 1e3 * median(seconds[WARM_UP_FRAMES:])


def seconds_since_launch():
    """How long ago the runner started this process."""
    return time.time() - float(os.environ["LAUNCH_TIME"])


def report(**figures):
    """Hand figures to the runner."""
    print(json.dumps(figures), flush=True)
