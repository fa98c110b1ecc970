"""Runs quatlab and each peer in turn, each in a process of its own, and prints medians and ratios."""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from contextlib import ExitStack
from functools import cached_property
from importlib.util import find_spec
from pathlib import Path
from statistics import median

import numpy as np

LOG_SCRIPT = (
    "import sys, numpy; from scipy.spatial.transform import Rotation; "
    "Rotation.from_quat(numpy.loadtxt(sys.argv[1], delimiter=',', skiprows=1)[:, 4:]).as_euler('zyx')"
)
DISTINCT_LOG_ROWS = 10_000  # A longer log repeats them, with new times.
LOG_RATE = 200
MILLION_ROWS_MB = 1_000_000 * 8 * 8 / 2**20  # Eight columns of float64.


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
            "PYTHONPYCACHEPREFIX": str(self.folder / "cache"),
        }

    def run(self, *arguments):
        """Run Python once. Gives the figures that it printed as JSON, its seconds and its peak memory."""
        environment = self.environment  # The first use starts the X server, which must not be timed.
        start = time.perf_counter()
        command = [sys.executable, *map(str, arguments)]
        errors_path = self.folder / "errors"
        with errors_path.open("w") as errors:
            environment = {**environment, "LAUNCH_TIME": str(time.time())}
            with subprocess.Popen(command, env=environment, stdout=subprocess.PIPE, stderr=errors) as process:
                lines = process.stdout.read().splitlines()
                _, status, usage = os.wait4(process.pid, 0)
        if status:
            sys.exit(f"This failed: {' '.join(command)}\n{errors_path.read_text()}")
        figures = {}
        if lines and lines[-1].startswith(b"{"):
            figures = json.loads(lines[-1])
        return figures | {"seconds": time.perf_counter() - start, "peak_mb": usage.ru_maxrss / 1024}

    def run_each(self, programs):
        """Run each program once. Gives the figures by the program's name."""
        return {name: self.run(*arguments) for name, arguments in programs.items()}

    def medians(self, rounds, **programs):
        """The median of each figure of each program. They take turns, after a round that warms the caches."""
        self.run_each(programs)
        results = [self.run_each(programs) for _ in range(rounds)]
        return {name: median_figures([result[name] for result in results]) for name in programs}

    def write_log(self, row_count):
        """Write a random walk of positions and unit quaternions as CSV, and give its path."""
        rng = np.random.default_rng(0)
        walk = np.cumsum(rng.normal(0, 0.01, (DISTINCT_LOG_ROWS, 7)), axis=0) + 1
        poses = []
        for row in walk:
            position = row[:3]
            xyzw = row[3:] / np.linalg.norm(row[3:])
            poses.append(",".join(f"{value:.6f}" for value in (*position, *xyzw)))
        path = self.folder / f"{row_count}.csv"
        with path.open("w") as file:
            file.write("time,tx,ty,tz,qx,qy,qz,qw\n")
            for index in range(row_count):
                file.write(f"{index / LOG_RATE:.3f},{poses[index % DISTINCT_LOG_ROWS]}\n")
        return path


def median_figures(runs):
    """The median over one program's runs of each figure that is a float."""
    keys = [key for key, value in runs[0].items() if isinstance(value, float)]
    return {key: median(run[key] for run in runs) for key in keys}


def ours(function_name, *arguments):
    """Python's arguments for running a function of ours.py."""
    return "-m", "tests.benchmarks.ours", function_name, *arguments


def peer(function_name):
    """Python's arguments for running a function of peers.py."""
    return "-m", "tests.benchmarks.peers", function_name


def ratio(measure, our_value, peer_value, unit, at_most=None):
    """One result. `at_most` is the target for the ratio, if there is one."""
    return {
        "measure": measure,
        "ours": our_value,
        "peer": peer_value,
        "unit": unit,
        "ratio": our_value / peer_value,
        "at_most": at_most,
    }


def frames(runner):
    """Frame times and memory. "The floor" is the minimal program in peers.py."""
    peers = {"floor": peer("floor"), "direct": peer("direct")}
    if find_spec("polyscope"):
        peers["polyscope"] = peer("polyscope")
    lesson_id, step_number = runner.run(*ours("slowest_step"))["step"]
    results = runner.medians(
        rounds=5,
        inspect=ours("inspect"),
        split=ours("split"),
        lesson=ours("lesson", lesson_id, step_number),
        **peers,
    )
    ms = {name: figures["frame_ms"] for name, figures in results.items()}
    yield ratio("Inspect while dragging / the floor", ms["inspect"], ms["floor"], "ms", at_most=1.5)
    yield ratio("Inspect while dragging / the floor with no copy", ms["inspect"], ms["direct"], "ms")
    if "polyscope" in ms:
        yield ratio("Inspect while dragging / Polyscope", ms["inspect"], ms["polyscope"], "ms", at_most=0.5)
    yield ratio("A two-rig split screen / Inspect", ms["split"], ms["inspect"], "ms", at_most=2)
    measure = f"The slowest lesson ({lesson_id} {step_number}) / Inspect"
    yield ratio(measure, ms["lesson"], ms["inspect"], "ms", at_most=2)
    yield ratio("Memory in Inspect / 300 MB", results["inspect"]["peak_mb"], 300, "MB", at_most=1)


def launch(runner):
    """The time to the first frame."""
    results = runner.medians(rounds=7, ours=("-m", "tests.benchmarks.launch"), floor=peer("launch"))
    seconds = {name: figures["first_s"] for name, figures in results.items()}
    yield ratio("Launch to the first frame / the floor", seconds["ours"], seconds["floor"], "s", at_most=1.3)


def idle(runner):
    """The processor time of a window that is left alone."""
    percent = runner.run(*ours("idle"))["percent"]
    yield ratio("An idle window / one core", percent, 100, "%", at_most=0.02)


def crowd(runner):
    """Drawing many cubes."""
    results = runner.medians(
        rounds=1, few=ours("crowd", 10_000), many=ours("crowd", 100_000), peer=peer("cubes")
    )
    ms = {name: figures["frame_ms"] for name, figures in results.items()}
    yield ratio("10,000 cubes / a matrix and a draw call each", ms["few"], ms["peer"], "ms", at_most=1 / 20)
    yield ratio("100,000 cubes / 10,000", ms["many"], ms["few"], "ms", at_most=12)


def convert(runner):
    """The whole run of a text command."""
    results = runner.medians(
        rounds=9,
        ours=("-m", "quatlab", "convert", "90 about x"),
        scipy=("-c", "from scipy.spatial.transform import Rotation"),
    )
    seconds = {name: figures["seconds"] for name, figures in results.items()}
    yield ratio("convert / importing SciPy's Rotation", seconds["ours"], seconds["scipy"], "s", at_most=0.5)


def log(runner):
    """Reading and scrubbing long logs."""
    small_log = runner.write_log(100)
    large_log = runner.write_log(1_000_000)
    command = ("-m", "quatlab", "log")
    results = runner.medians(
        rounds=7,
        large=(*command, large_log),
        script=("-c", LOG_SCRIPT, large_log),
        small=(*command, small_log),
    )
    seconds = results["large"]["seconds"]
    script_seconds = results["script"]["seconds"]
    yield ratio("log of a million rows / loadtxt and as_euler", seconds, script_seconds, "s", at_most=1)
    extra_mb = results["large"]["peak_mb"] - results["small"]["peak_mb"]
    yield ratio("Its memory beyond start-up / the array", extra_mb, MILLION_ROWS_MB, "MB", at_most=3)
    huge_seconds = runner.run(*command, runner.write_log(10_000_000))["seconds"]
    yield ratio("log of ten million rows / a million", huge_seconds, seconds, "s", at_most=12)

    results = runner.medians(rounds=1, large=ours("scrub", large_log), small=ours("scrub", small_log))
    ms = {name: figures["frame_ms"] for name, figures in results.items()}
    yield ratio("Scrubbing a million rows / a hundred", ms["large"], ms["small"], "ms", at_most=1.25)


def soak(runner):
    """Whether memory or GL objects leak under random input."""
    figures = runner.run("-m", "tests.monkey", "--frames", 20_000)
    half_way, at_end = figures["resident_mb"]
    yield ratio("Memory after 20,000 frames / after 10,000", at_end, half_way, "MB", at_most=1.1)
    half_way, at_end = figures["gl_objects"]
    yield ratio("GL objects after 20,000 frames / after 10,000", at_end, half_way, "", at_most=1.1)


BENCHMARKS = {function.__name__: function for function in (frames, launch, idle, crowd, convert, log, soak)}
DEFAULT_NAMES = [name for name in BENCHMARKS if name != "soak"]


def format_result(result):
    """One line of the printed table."""
    text = "{measure:58}{ours:8.3g} /{peer:8.3g} {unit:3}= {ratio:6.3f}".format(**result)
    at_most = result["at_most"]
    if at_most is None:
        return text
    verdict = "met" if result["ratio"] <= at_most else "NOT MET"
    return f"{text}  at most {at_most:g}: {verdict}"


def main():
    """Run the chosen benchmarks, and print their results."""
    parser = argparse.ArgumentParser("python -m tests.benchmarks", description=__doc__)
    parser.add_argument(
        "names", nargs="*", metavar="NAME", help=f"{', '.join(BENCHMARKS)} (default: all but soak)"
    )
    parser.add_argument("--json", action="store_true")
    options = parser.parse_args()
    if unknown := set(options.names) - BENCHMARKS.keys():
        parser.error(f"there is no benchmark {unknown.pop()}")
    results = []
    with Runner() as runner:
        for name in options.names or DEFAULT_NAMES:
            for result in BENCHMARKS[name](runner):
                results.append(result)
                if not options.json:
                    print(format_result(result), flush=True)
    if options.json:
        print(json.dumps(results))


main()
