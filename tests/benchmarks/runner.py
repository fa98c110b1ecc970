"""Runs and measures programs, each in a process of its own."""

import io
import json
import os
import subprocess
import sys
import tarfile
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from contextlib import ExitStack
from functools import cached_property
from pathlib import Path
from statistics import median
from typing import NamedTuple

ROOT = Path(__file__).parents[2]
BASELINE_COMMIT = "04c1291"  # Version 0.1.0.


class Program(NamedTuple):
    """Python's arguments, and how to run it."""

    arguments: tuple
    is_baseline: bool = False  # It imports quatlab as that was at BASELINE_COMMIT.
    draws: bool = True  # Otherwise it has Mesa's no-op driver.


def python(*arguments, **options):
    return Program(arguments, **options)


def ours(function_name, *arguments, draws=True):
    """A function of ours.py."""
    return python("-m", "tests.benchmarks.ours", function_name, *arguments, draws=draws)


def baseline(function_name):
    """A function of baseline.py, with the no-op driver."""
    return python("-m", "tests.benchmarks.baseline", function_name, is_baseline=True, draws=False)


def peer(function_name, *arguments):
    """A function of peers.py."""
    return python("-m", "tests.benchmarks.peers", function_name, *arguments)


class Runner(ExitStack):
    """Runs and measures Python programs, with a temporary folder and a display for them."""

    @cached_property
    def folder(self):
        return Path(self.enter_context(tempfile.TemporaryDirectory()))

    @cached_property
    def environment(self):
        """A private X server where there can be one, and compiled modules as an install has them."""
        from tests.window.desktop import Desktop

        if sys.platform == "linux":
            environment = self.enter_context(Desktop("1920x1080")).environment
        else:
            environment = dict(os.environ)
        environment.pop("PYTHONDONTWRITEBYTECODE", None)
        return {
            **environment,
            "QUATLAB_CONFIG_DIR": str(self.folder),
            "HOME": str(self.folder),  # evo keeps its settings there.
            "PYTHONPYCACHEPREFIX": str(self.folder / "cache"),
        }

    @cached_property
    def baseline_folder(self):
        """A folder that holds the package `quatlab` as it was at BASELINE_COMMIT."""
        folder = self.folder / "baseline"
        for source, target in (("app/quatlab", ""), ("assets", "assets/"), ("shaders", "shaders/")):
            command = ["git", "archive", f"--prefix=quatlab/{target}", f"{BASELINE_COMMIT}:{source}"]
            archive = subprocess.run(command, cwd=ROOT, stdout=subprocess.PIPE, check=True).stdout
            with tarfile.open(fileobj=io.BytesIO(archive)) as files:
                files.extractall(folder, filter="data")
        return folder

    def run(self, program):
        """Run a program once. Gives the figures that it printed as JSON, its seconds and its peak memory."""
        environment = dict(self.environment)  # The first use starts the X server, which must not be timed.
        if program.is_baseline:
            environment["PYTHONPATH"] = str(self.baseline_folder)
        if not program.draws:
            environment["GALLIUM_NOOP"] = "1"
        start = time.perf_counter()
        command = [sys.executable, *map(str, program.arguments)]
        errors_path = self.folder / "errors"
        with errors_path.open("w") as errors:
            environment["LAUNCH_TIME"] = str(time.time())
            with subprocess.Popen(command, env=environment, stdout=subprocess.PIPE, stderr=errors) as process:
                lines = process.stdout.read().splitlines()
                _, status, usage = os.wait4(process.pid, 0)
        if status:
            sys.exit(f"This failed: {' '.join(command)}\n{errors_path.read_text()}")
        figures = {}
        if lines and lines[-1].startswith(b"{"):
            figures = json.loads(lines[-1])
        return figures | {"seconds": time.perf_counter() - start, "peak_mb": usage.ru_maxrss / 1024}

    def write(self, function, *arguments):
        """Call a function of inputs.py in another process: a program's peak memory starts at this one's."""
        with ProcessPoolExecutor(1) as pool:
            return pool.submit(function, self.folder, *arguments).result()

    def run_each(self, programs):
        """Run each program once. Gives the figures by the program's name."""
        return {name: self.run(program) for name, program in programs.items()}

    def medians(self, rounds, **programs):
        """The median of each figure of each program. They take turns, after a round that warms the caches."""
        self.run_each(programs)
        results = [self.run_each(programs) for _ in range(rounds)]
        return {name: median_figures([result[name] for result in results]) for name in programs}


def median_figures(runs):
    """The median over one program's runs of each figure that is a float."""
    keys = [key for key, value in runs[0].items() if isinstance(value, float)]
    return {key: median(run[key] for run in runs) for key in keys}
