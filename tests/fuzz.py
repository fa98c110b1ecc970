"""Seeded damage to every kind of input, under caps on memory and time: `python -m tests.fuzz`.

The outcome must be a result, or an InputError of one line.
"""

import argparse
import random
import re
import resource
import signal
import struct
import tempfile
import traceback
import warnings
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import cache, partial
from itertools import product
from pathlib import Path
from typing import NamedTuple

from quatlab.cameras.pose import Controls
from quatlab.cameras.shipped_rigs import RIGS
from quatlab.cameras.simulation import RigState, advance_rig, start_state
from quatlab.cameras.worlds import WORLDS
from quatlab.errors import InputError
from quatlab.formats.camera_input import load_input
from quatlab.formats.levels import load_level
from quatlab.formats.progress import run_to_end
from quatlab.formats.rigs import load_rig
from quatlab.formats.settings import load_settings
from quatlab.lessons.drafts import Draft
from quatlab.lessons.loading import load_lesson
from quatlab.lessons.questions.homework import mark_class
from quatlab.notation.calculator import calculate
from quatlab.notation.reading import read_rotation
from quatlab.scene.clips import METHODS
from quatlab.state.app_state import AppState
from quatlab.workspaces.application import Application
from quatlab.workspaces.lessons.build.files import load_draft
from quatlab.workspaces.opening import open_now
from tests import model_samples, track_samples
from tests.notation.test_reading import SPELLINGS, fill_template

TESTS = Path(__file__).parent
ASSETS = TESTS.parent / "assets"
SAVED = TESTS / "formats" / "saved"
MAX_ADDRESS_SPACE = 2 * 2**30
MAX_CPU_SECONDS = 20  # For one input.
MAX_MESSAGE_BYTES = 900
NUMBER = re.compile(rb"-?\d+\.?\d*")
NUMBERS = b"0 -0 -1 1 2 0.5 360 1e6 1e-320 1e300 1e999 nan inf -inf 99999999999999999999999".split()
PUNCTUATION = [bytes([byte]) for byte in b"()[]{}\"'\\,;:=#%-+*/^|_.e \t\r\n\0"]
ODD_TEXTS = ["null", "true", '""', "[]", "{}", "°", "−", "回", "\ufeff", "\\ud800", "²"]
LONG_RUNS = [b"(" * 3000, b"[" * 3000, b"9" * 5000, b"a," * 3000]
ODD_VALUES = [b"\xff", *(text.encode() for text in ODD_TEXTS), *LONG_RUNS]
NOISE = PUNCTUATION + ODD_VALUES
BINARY_VALUES = [bytes(4), b"\xff" * 8, b"\xff\xff\xff\x7f", *(struct.pack("<f", x) for x in (1e29, 1e-40))]
LOGS = [
    b"time_ms;Roll (deg);Pitch (deg);Yaw (deg)\n0;1,5;2;3\n10;2;3;4\n20;3;4;5\n",
    b"1 0 0 0.1 0 1 0 0.2 0 0 1 0.3\n" * 4,
    b"header:\n  stamp:\n    sec: 1\n    nanosec: 5\norientation:\n  x: 0\n  y: 0\n  z: 0\n  w: 1\n---\n" * 3,
    b"Quaternion: 1.0, 0.0, 0.0, 0.0\n" * 4,
    b"date,qw,qx,qy,qz\n2024-01-01T00:00:00.5Z,1,0,0,0\n2024-01-01T00:00:01Z,0,1,0,0\n",
    b'{"t": 1, "q": {"w": 1, "x": 0, "y": 0, "z": 0}}\n' * 3,
    b"".join((ASSETS / "logs" / "flight.csv").read_bytes().splitlines(keepends=True)[:8]),
]
POSES = track_samples.pose_matrices(3)
ARRAYS = [POSES, POSES[:, :3, :3].astype("f4"), track_samples.base_rotations(6).as_quat()]
MODELS = [model_samples.arm(), model_samples.textured_square()]


def damaged(data, rng):
    """The data after one or a few random edits."""
    for _ in range(rng.choice([1, 1, 1, 2, 4])):
        data = damaged_once(data, rng)
    return data


def damaged_once(data, rng):
    """The data with a number or a line replaced, a part cut out, or noise put in."""
    start = rng.randrange(len(data) + 1)
    roll = rng.random()
    end = start + rng.choice([0, 0, 1, 3, 20])
    noise = rng.choice(NOISE)
    if roll < 0.45 and NUMBER.search(data):
        start, end = rng.choice(list(NUMBER.finditer(data))).span()
        return data[:start] + rng.choice(NUMBERS + ODD_VALUES) + data[end:]
    if roll < 0.6:
        lines = data.splitlines(keepends=True) or [b""]
        replacement = rng.choice([b"", rng.choice(lines)])
        lines[rng.randrange(len(lines))] = replacement
        return b"".join(lines)
    if roll < 0.7:
        end = rng.choice([end, end, len(data)])
        return data[:start] + data[end:]
    return data[:start] + noise + data[end:]


def damaged_binary(data, rng):
    """The data with a few bytes or sizes overwritten, so that what follows stays in place; or else cut."""
    if rng.random() < 0.25:
        return damaged(data, rng)
    data = bytearray(data)
    for _ in range(rng.choice([1, 1, 2, 8])):
        noise = rng.choice([rng.randbytes(1), rng.randbytes(4), *BINARY_VALUES])
        start = rng.randrange(len(data))
        data[start : start + len(noise)] = noise
    return bytes(data)


def open_and_draw(kind, path):
    """Open a file with the loader of this kind. What opens must also draw."""
    application = Application()
    open_now(application, path, kind)
    if kind != "lesson":
        draw_two_moments(application)
        return
    page = application.page_named("lesson")
    for step_index in range(len(page.lesson.steps)):
        page.go_to_step(step_index)
        draw_two_moments(application)


def draw_two_moments(application):
    """Build the open page's draw list at the start of its animation, and part of the way through."""
    for fraction in (0, 0.6):
        application.page.seek(fraction * application.page.duration)
        application.draw_list()


def open_and_play_model(path):
    """Open a model, and draw and pick it in each of its clips, by every method. Then read it as a log."""
    application = Application()
    open_now(application, path, "model")
    page = application.page
    state = application.state
    state.shows_skeleton = True
    found = page.animated_model()
    for clip, method in [(None, "slerp"), *product(range(len(found.tree.clips)) if found else (), METHODS)]:
        root = state.document.objects[0]
        page.choose_clip(replace(root, model=replace(root.model, interpolation=method)), clip)
        state.select(state.document.objects[-1].id)
        draw_two_moments(application)
        page.target_at((640, 360))
    if found:
        with suppress(InputError):
            open_and_draw("log", path)


def bags():
    """A small bag of each kind."""
    examples = []
    for kind in track_samples.BAG_KINDS:
        with tempfile.TemporaryDirectory() as folder:
            examples.append(track_samples.write_bag(Path(folder), kind, count=6).read_bytes())
    return examples


def edit_and_save_draft(path):
    """Open a lesson as the Build page does. Whatever opens must save, and open again with its edit."""
    draft = run_to_end(load_draft(path))
    steps = [step.with_value("notes", "A note.") for step in reversed(draft.steps)]
    saved = Draft.from_text(draft.with_steps(steps).text(path.parent), path.parent)
    assert [(step.id, step.values["notes"]) for step in saved.steps] == [
        (step.id, "A note.") for step in steps
    ]


def mark_answers(path):
    marks = run_to_end(mark_class(kept_homework(), [path]))
    if marks.problems:
        raise InputError(marks.problems[0])
    marks.summaries()


@cache
def kept_homework():
    return load_lesson(SAVED / "lesson-3.toml")


def load_and_advance_rig(path):
    """Load a rig, and run it for a moment with every control held."""
    advance_rig(load_rig(path), WORLDS["course"], RigState(), [(Controls(1, 1, 1, 1, 1, 1), 0.01)], 0)


def load_and_walk_level(path):
    """Read a model as a world, and walk in it."""
    level, _ = run_to_end(load_level(path))
    rig = RIGS["shoulder"]
    advance_rig(rig, level.world, start_state(rig, level.world), [(Controls(1, forward=3), 0.05)], 0)


def draw_with_settings(path):
    application = Application(AppState(settings=load_settings(path)))
    for name in ("inspect", "fly"):
        application.open(name)
        application.draw_list()


def contents(*paths):
    """The bytes of each file."""
    return [path.read_bytes() for path in paths]


class Target(NamedTuple):
    """Something to fuzz."""

    read: Callable[[Path], object]
    examples: list[bytes]  # Valid inputs, to be damaged.
    damage: Callable[[bytes, random.Random], bytes] = damaged


TARGETS = {  # By the name of the file that the input is written to.
    "text.txt": Target(
        lambda path: read_rotation(path.read_text("utf-8", "replace")),
        [fill_template(line).encode() for line in SPELLINGS],
    ),
    "calculator.txt": Target(
        lambda path: calculate(path.read_text("utf-8", "replace")),
        [b"root(2+3i, 5)^2.5 / exp(4j)", b"rotate(slerp(1, turn(k, 90), 0.5), (1, 2, 3)) \\ log(2)"],
    ),
    "log.csv": Target(partial(open_and_draw, "log"), LOGS),
    "run.bag": Target(partial(open_and_draw, "log"), bags(), damaged_binary),
    "flight.ulg": Target(partial(open_and_draw, "log"), [track_samples.ulog_bytes(4)], damaged_binary),
    "poses.npy": Target(
        partial(open_and_draw, "log"), list(map(track_samples.npy_bytes, ARRAYS)), damaged_binary
    ),
    "transforms.json": Target(partial(open_and_draw, "log"), [track_samples.nerf_bytes(3)]),
    "walk.sto": Target(partial(open_and_draw, "log"), [track_samples.sto_bytes()]),
    "model.gltf": Target(open_and_play_model, [model.text() for model in MODELS]),
    "model.glb": Target(open_and_play_model, [model.glb() for model in MODELS], damaged_binary),
    "walk.bvh": Target(open_and_play_model, [model_samples.BVH]),
    "scene.json": Target(partial(open_and_draw, "scene"), contents(*sorted(SAVED.glob("scene-*")))),
    "lesson.toml": Target(
        partial(open_and_draw, "lesson"),
        contents(*sorted(SAVED.glob("lesson-*")), *sorted(ASSETS.glob("lessons/*"))),
    ),
    "draft.toml": Target(edit_and_save_draft, contents(*sorted(SAVED.glob("lesson-*")))),
    "answers.json": Target(mark_answers, contents(*sorted(SAVED.glob("answers-*")))),
    "rig.toml": Target(
        load_and_advance_rig, contents(*sorted(SAVED.glob("rig-*")), ASSETS / "rigs" / "glider.toml")
    ),
    "level.obj": Target(
        load_and_walk_level,
        [b"v -9 0 -9\nv 9 0 -9\nv 0 0 9\nv -2 0 -1\nv 2 0 -1\nv 0 3 -1\nf 1 2 3\nf 4 5 6\n"],
    ),
    "take.csv": Target(load_input, contents(*sorted(SAVED.glob("take-*")))),
    "settings.json": Target(
        draw_with_settings,
        contents(*sorted(SAVED.glob("settings-*"))),
    ),
}


def outcome(read, path):
    """Whether a file is "read" or "refused". Anything else raises."""
    signal.setitimer(signal.ITIMER_PROF, MAX_CPU_SECONDS)
    try:
        read(path)
    except InputError as error:
        message = str(error)
        assert "\n" not in message, message
        assert len(message.encode()) < MAX_MESSAGE_BYTES, message
        return "refused"
    return "read"


def raise_timeout(signal_number, frame):
    """The handler for the timer that `outcome` sets."""
    raise TimeoutError


def main():
    """Fuzz every target, and print one failure for each line of code that raised."""
    parser = argparse.ArgumentParser("python -m tests.fuzz", description=__doc__)
    parser.add_argument("--rounds", type=int, default=2000, help="inputs for each parser")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("targets", nargs="*", metavar="NAME", help=f"some of {', '.join(TARGETS)}")
    options = parser.parse_args()
    warnings.simplefilter("error")
    resource.setrlimit(resource.RLIMIT_AS, (MAX_ADDRESS_SPACE, MAX_ADDRESS_SPACE))
    signal.signal(signal.SIGPROF, raise_timeout)
    failures = {}
    with tempfile.TemporaryDirectory() as folder:
        for name in options.targets or TARGETS:
            target = TARGETS[name]
            rng = random.Random(options.seed)
            path = Path(folder, name)
            counts = Counter()
            for _ in range(options.rounds):
                data = target.damage(rng.choice(target.examples), rng)
                path.write_bytes(data)
                try:
                    counts[outcome(target.read, path)] += 1
                except Exception as error:
                    origin = traceback.extract_tb(error.__traceback__)[-1]
                    report = traceback.format_exc(-5)[-1500:] + repr(data)[:400]
                    failures[name, origin.filename, origin.lineno] = report
            print(name, counts["read"], "read,", counts["refused"], "refused", flush=True)
    for report in failures.values():
        print(report)
    raise SystemExit(1 if failures else 0)


if __name__ == "__main__":
    main()
