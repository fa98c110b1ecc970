"""The real command, stopped once its first frame is on the screen."""

import os

from quatlab import cli
from quatlab.cli.process import collector_paused
from tests.benchmarks.timing import SIZE, report, seconds_since_launch


def stop_after_first_frame(loop):
    """Stands in for `Loop.run`."""
    loop.frame(1 / 60)
    loop._window.ctx.finish()
    report(first_s=seconds_since_launch())
    os._exit(0)


with collector_paused():
    from quatlab.shell import loop, window
window.DEFAULT_SIZE = SIZE
loop.Loop.run = stop_after_first_frame
cli.main([])
