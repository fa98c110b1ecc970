"""Runs quatlab and each peer in turn, each in a process of its own, and prints medians and ratios."""

import argparse
import json
import shutil
from importlib.util import find_spec

import numpy as np

from tests.benchmarks import inputs
from tests.benchmarks.runner import Runner, baseline, ours, peer, python

LOG_SCRIPT = (
    "import sys, numpy; from scipy.spatial.transform import Rotation; "
    "Rotation.from_quat(numpy.loadtxt(sys.argv[1], delimiter=',', skiprows=1)[:, 4:]).as_euler('zyx')"
)
MILLION_ROWS_MB = 1_000_000 * 8 * 8 / 2**20  # Eight columns of float64.
REPLAYED_RIGS = ("fps", "free", "world", "euler", "orbit", "arcball", "follow")  # All that version 0.1 has.
MAX_REPLAY_DIFFERENCE = 1e-9  # In metres, and in a quaternion's components.


def quatlab(*arguments, is_baseline=False):
    """The command."""
    return python("-m", "quatlab", *arguments, is_baseline=is_baseline)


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
    lesson_id, step_number = runner.run(ours("slowest_step", "frame_ms"))["step"]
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
        yield ratio("Inspect while dragging / Polyscope", ms["inspect"], ms["polyscope"], "ms", at_most=0.33)
    yield ratio("A two-rig split screen / Inspect", ms["split"], ms["inspect"], "ms", at_most=2)
    measure = f"The slowest lesson ({lesson_id} {step_number}) / Inspect"
    yield ratio(measure, ms["lesson"], ms["inspect"], "ms", at_most=2)
    yield ratio("Memory in Inspect / 300 MB", results["inspect"]["peak_mb"], 300, "MB", at_most=1)


def thread(runner):
    """The main thread's time for a frame with the no-op driver, which is what limits a real GPU."""
    lesson_id, step_number = runner.run(ours("slowest_step", "thread_ms", draws=False))["step"]
    results = runner.medians(
        rounds=11,
        old_inspect=baseline("inspect"),
        inspect=ours("inspect", draws=False),
        old_rigs=baseline("four_rigs"),
        rigs=ours("four_rigs", draws=False),
        lesson=ours("lesson", lesson_id, step_number, draws=False),
        shoulder=ours("shoulder", draws=False),
        clip=ours("clip", runner.write(inputs.write_skinned_clip), draws=False),
    )
    ms = {name: figures["thread_ms"] for name, figures in results.items()}
    yield ratio("Main thread: Inspect while dragging / 0.1", ms["inspect"], ms["old_inspect"], "ms", 0.5)
    yield ratio("Main thread: four rigs in flight / 0.1", ms["rigs"], ms["old_rigs"], "ms", 0.33)
    titles = {"lesson": f"{lesson_id} {step_number}", "shoulder": "shoulder", "clip": "a skinned clip"}
    for name, title in titles.items():
        yield ratio(f"Main thread: {title} / Inspect in 0.1", ms[name], ms["old_inspect"], "ms", at_most=1)


def objects(runner):
    """Dragging in a full scene, and a large mesh."""
    mesh = runner.write(inputs.write_mesh, ".ply")
    programs = {
        "one": ours("among", 1),
        "many": ours("among", 500),
        "one_thread": ours("among", 1, draws=False),
        "many_thread": ours("among", 500, draws=False),
        "inspect": ours("inspect", draws=False),
        "mesh": ours("large_mesh", mesh),
    }
    if find_spec("polyscope"):
        programs["polyscope"] = peer("polyscope", "large")
    results = runner.medians(rounds=3, **programs)
    ms = {name: figures["frame_ms"] for name, figures in results.items()}
    thread_ms = {name: figures["thread_ms"] for name, figures in results.items()}
    yield ratio("Dragging one of 500 objects / one alone", ms["many"], ms["one"], "ms", at_most=4)
    yield ratio("The same, main thread", thread_ms["many_thread"], thread_ms["one_thread"], "ms", at_most=4)
    measure = "A million triangles: a pick / Inspect's main thread"
    yield ratio(measure, results["mesh"]["pick_ms"], thread_ms["inspect"], "ms", at_most=1)
    if "polyscope" in ms:
        yield ratio("A million triangles: a drag / Polyscope", ms["mesh"], ms["polyscope"], "ms", at_most=0.5)


def stall(runner):
    """The longest frame from asking for a large file until it is shown."""
    for path in runner.write(inputs.write_large_files):
        seconds = runner.medians(rounds=3, opening=ours("opening", path))["opening"]["longest_s"]
        yield ratio(f"The longest stall in opening {path.name} / 0.1 s", seconds, 0.1, "s", at_most=1)


def replay(runner):
    """Six minutes of input on each rig. The two versions must end in the same pose."""
    path = runner.write(inputs.write_camera_input)
    for rig in REPLAYED_RIGS:
        arguments = "replay", path, "--camera", rig, "--json"
        old = runner.run(quatlab(*arguments, is_baseline=True))
        new = runner.run(quatlab(*arguments))
        yield ratio(
            f"replay of six minutes on {rig} / 0.1", new["seconds"], old["seconds"], "s", at_most=0.25
        )
        differences = np.subtract(new["position"] + new["wxyz"], old["position"] + old["wxyz"])
        difference = float(np.abs(differences).max())
        yield ratio(
            "The difference in its last pose / 1e-9", difference, MAX_REPLAY_DIFFERENCE, "", at_most=1
        )


def compare(runner):
    """Comparing two long logs."""
    evo_ape = shutil.which("evo_ape")
    if evo_ape is None:
        return
    paths = runner.write(inputs.write_tum_pair, 100_000)
    results = runner.medians(
        rounds=1, ours=quatlab("compare", *paths), evo=python(evo_ape, "tum", *paths, "-r", "angle_deg")
    )
    seconds = {name: figures["seconds"] for name, figures in results.items()}
    yield ratio("compare of 100,000 rows / evo_ape", seconds["ours"], seconds["evo"], "s", at_most=0.1)


def launch(runner):
    """The time to the first frame."""
    results = runner.medians(rounds=7, ours=python("-m", "tests.benchmarks.launch"), floor=peer("launch"))
    seconds = {name: figures["first_s"] for name, figures in results.items()}
    yield ratio("Launch to the first frame / the floor", seconds["ours"], seconds["floor"], "s", at_most=1.2)


def idle(runner):
    """The processor time of a window that is left alone."""
    percent = runner.run(ours("idle"))["percent"]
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
        ours=quatlab("convert", "90 about x"),
        scipy=python("-c", "from scipy.spatial.transform import Rotation"),
    )
    seconds = {name: figures["seconds"] for name, figures in results.items()}
    yield ratio("convert / importing SciPy's Rotation", seconds["ours"], seconds["scipy"], "s", at_most=0.5)


def log(runner):
    """Reading and scrubbing long logs."""
    small_log = runner.write(inputs.write_log, 100)
    large_log = runner.write(inputs.write_log, 1_000_000)
    results = runner.medians(
        rounds=7,
        large=quatlab("log", large_log),
        script=python("-c", LOG_SCRIPT, large_log),
        small=quatlab("log", small_log),
    )
    seconds = results["large"]["seconds"]
    script_seconds = results["script"]["seconds"]
    yield ratio("log of a million rows / loadtxt and as_euler", seconds, script_seconds, "s", at_most=0.7)
    extra_mb = results["large"]["peak_mb"] - results["small"]["peak_mb"]
    assert extra_mb > 0, "Both figures are the runner's own peak."
    yield ratio("Its memory beyond start-up / the array", extra_mb, MILLION_ROWS_MB, "MB", at_most=3)
    huge_seconds = runner.run(quatlab("log", runner.write(inputs.write_log, 10_000_000)))["seconds"]
    yield ratio("log of ten million rows / a million", huge_seconds, seconds, "s", at_most=12)

    results = runner.medians(rounds=5, large=ours("scrub", large_log), small=ours("scrub", small_log))
    ms = {name: figures["frame_ms"] for name, figures in results.items()}
    yield ratio("Scrubbing a million rows / a hundred", ms["large"], ms["small"], "ms", at_most=1.25)


def soak(runner):
    """Whether memory or GL objects leak under random input."""
    figures = runner.run(python("-m", "tests.monkey", "--frames", 20_000))
    half_way, at_end = figures["resident_mb"]
    yield ratio("Memory after 20,000 frames / after 10,000", at_end, half_way, "MB", at_most=1.1)
    half_way, at_end = figures["gl_objects"]
    yield ratio("GL objects after 20,000 frames / after 10,000", at_end, half_way, "", at_most=1.1)


BENCHMARKS = {
    function.__name__: function
    for function in (frames, thread, objects, stall, launch, idle, crowd, convert, replay, log, compare, soak)
}
DEFAULT_NAMES = [name for name in BENCHMARKS if name != "soak"]


def format_result(result):
    """One line of the printed table."""
    text = "{measure:62}{ours:8.3g} /{peer:8.3g} {unit:3}= {ratio:6.3f}".format(**result)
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


if __name__ == "__main__":
    main()
