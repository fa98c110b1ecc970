"""Seeded damage to every kind of input, under caps on memory and time: `python -m tests.fuzz`.

The outcome must be a result, or an InputError of one line.
"""

import argparse
import json
import os
import random
import re
import resource
import signal
import struct
import tempfile
import time
import traceback
import warnings
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import cache, partial
from itertools import product
from math import isclose
from pathlib import Path
from typing import NamedTuple

from quatlab.cameras.pose import Controls
from quatlab.cameras.rig import with_assignments
from quatlab.cameras.shipped_rigs import RIGS
from quatlab.cameras.simulation import RigState, advance_rig, start_state
from quatlab.cameras.worlds import WORLDS
from quatlab.errors import InputError
from quatlab.formats.camera_input import load_input
from quatlab.formats.levels import load_level
from quatlab.formats.logs.live import TimedLine
from quatlab.formats.logs.live_decoder import LineDecoder
from quatlab.formats.logs.overrides import LogOverrides
from quatlab.formats.progress import run_to_end
from quatlab.formats.recovery import Recovery
from quatlab.formats.rigs import load_rig
from quatlab.formats.settings import load_settings
from quatlab.formats.text import CP1252_FALLBACK
from quatlab.lessons.drafts import Draft
from quatlab.lessons.loading import load_lesson
from quatlab.lessons.questions.homework import mark_class
from quatlab.lessons.questions.marking import feedback_text, mark_answer
from quatlab.lessons.questions.showing import question_step
from quatlab.lessons.questions.variants import draw_variant
from quatlab.lessons.text.tex import typeset
from quatlab.loaders.loader import LoadOptions
from quatlab.loaders.registry import match_of_kind, probe
from quatlab.notation.calculator import calculate
from quatlab.notation.diagnosis import diagnose_sides, read_side, to_same_axes
from quatlab.notation.euler_convention import find_euler_convention
from quatlab.notation.reading import read_rotation
from quatlab.scene.clips import METHODS
from quatlab.state.app_state import AppState
from quatlab.workspaces.application import Application
from quatlab.workspaces.lessons.build.files import load_draft
from quatlab.workspaces.opening import open_now, start_recovering
from tests import fuzz_examples, model_samples, track_samples
from tests.fuzz_examples import ASSETS, SAVED
from tests.notation.test_reading import SPELLINGS, fill_template

MAX_ADDRESS_SPACE = 2 * 2**30
MAX_CPU_SECONDS = 20  # For one input.
MAX_MESSAGE_BYTES = 900
SQLITE_DAMAGE_SPAN = 1024  # In bytes.
NUMBER = re.compile(rb"-?\d+\.?\d*")
NUMBERS = b"0 -0 -1 1 2 0.5 360 1e6 1e-320 1e300 1e999 nan inf -inf 99999999999999999999999".split()
PUNCTUATION = [bytes([byte]) for byte in b"()[]{}\"'\\,;:=#%-+*/^|_.e \t\r\n\0"]
ODD_TEXTS = ["null", "true", '""', "[]", "{}", "°", "−", "回", "\ufeff", "\\ud800", "²"]
ESCAPES = [b"\\n", b"\\u0000", b"%00"]  # As JSON, TOML and a URI spell control characters.
LONG_RUNS = [b"(" * 3000, b"[" * 3000, b"9" * 5000, b"a," * 3000]
ODD_VALUES = [b"\xff", *(text.encode() for text in ODD_TEXTS), *ESCAPES, *LONG_RUNS]
NOISE = PUNCTUATION + ODD_VALUES
BINARY_VALUES = [bytes(4), b"\xff" * 8, b"\xff\xff\xff\x7f", *(struct.pack("<f", x) for x in (1e29, 1e-40))]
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


def damaged_sqlite(data, rng):
    """As `damaged_binary`, but most often in a part that is in use: a small database is mostly zeros."""
    start = rng.randrange(len(data))
    in_use = re.compile(rb"[^\0]").search(data, start)
    if in_use is None or rng.random() < 0.2:
        return damaged_binary(data, rng)
    start = in_use.start()
    end = start + SQLITE_DAMAGE_SPAN
    return data[:start] + damaged_binary(data[start:end], rng) + data[end:]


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


def open_as_best_fits(path):
    """Open a file as a drop on the window does: every loader probes it."""
    application = Application()
    open_now(application, path)
    draw_two_moments(application)


def open_with_other_tracks(path):
    """Open a log. If it has several tracks, also read its last in the frame of its first."""
    open_and_draw("log", path)
    loader = match_of_kind(probe(path), "log").loader
    tracks = loader.list_tracks(path, LogOverrides())
    if len(tracks) > 1:
        overrides = LogOverrides(track=tracks[-1], relative_to=tracks[0])
        with suppress(InputError):  # They may have no times in common.
            run_to_end(loader.load(path, LoadOptions(overrides)))


def decode_live(path):
    """Decode lines as the Live page does. A stream is never refused, but may give no rotation."""
    decoder = LineDecoder(LogOverrides())
    texts = [line.decode("utf-8-sig", CP1252_FALLBACK) for line in path.read_bytes().splitlines() if line]
    lines = [TimedLine(number / 100, text) for number, text in enumerate(texts)]
    middle = len(lines) // 2
    samples = decoder.feed(lines[:middle]) + decoder.feed(lines[middle:]) + decoder.feed([], idle=True)
    assert all(isclose(abs(sample.rotation.normalized()), 1) for sample in samples)
    assert "\n" not in "".join([decoder.read_as, decoder.unit_note, *decoder.notes, *decoder.notices])
    if not samples:
        raise InputError(decoder.problem)


def diagnose_pair(text):
    """Diagnose the rotation on the first line against that on the rest."""
    got_text, _, want_text = text.partition("\n")
    want = read_side(want_text, None)
    got = to_same_axes(read_side(got_text, None), want)
    diagnose_sides([(got, want)])


def draw_markup(path):
    """Draw a lesson step that has this markup as its text."""
    quoted_text = json.dumps(text_of(path), ensure_ascii=False)
    lesson_path = path.with_suffix(".toml")
    lesson_path.write_text(fuzz_examples.MARKUP_LESSON.replace("TEXT", quoted_text), "utf-8")
    open_and_draw("lesson", lesson_path)


def mark_typed_answer(text):
    """Mark the text as the answer to a question of each kind, and build the step that shows the verdict."""
    verdicts = []
    for step in kept_homework().question_steps:
        variant = draw_variant(step, "Ada")
        verdict = mark_answer(variant, text)
        feedback_text(variant, verdict)
        question_step(variant, verdict)
        verdicts.append(verdict)
    if all(verdict.value is None for verdict in verdicts):
        raise InputError("It answers no kind of question.")


def load_rig_with_parameter(path):
    """Run a Python rig whose `param` has these arguments, at each end of its slider."""
    script = path.with_suffix(".py")
    script.write_bytes(fuzz_examples.PYTHON_RIG.replace(b"ARGUMENTS", path.read_bytes()))
    rig = load_rig(script)
    advance_with_every_control(rig)
    for setting in rig.settings().get("arm", ()):
        for value in (setting.parameter.kind.low, setting.parameter.kind.high):
            advance_with_every_control(*with_assignments([rig], [f"arm={value}"]))


def set_parameter(text):
    """Apply `--set` to every shipped rig, and run those that it changes."""
    rigs = list(RIGS.values())
    for before, after in zip(rigs, with_assignments(rigs, [text]), strict=True):
        if after != before:
            advance_with_every_control(after)


def recover(page_name, path):
    """Take up the backup of a page's own work."""
    application = Application()
    start_recovering(application, Recovery(path, page_name))
    application.state.jobs.finish()
    draw_two_moments(application)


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
    advance_with_every_control(load_rig(path))


def advance_with_every_control(rig):
    """Run a rig for a moment with every control held."""
    advance_rig(rig, WORLDS["course"], RigState(), [(Controls(1, 1, 1, 1, 1, 1), 0.01)], 0)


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


def text_of(path):
    return path.read_text("utf-8", "replace")


def on_text(read):
    """A function that reads a file, from one that reads text."""
    return lambda path: read(text_of(path))


class Target(NamedTuple):
    """Something to fuzz."""

    read: Callable[[Path], object]
    examples: list[bytes]  # Valid inputs, to be damaged.
    damage: Callable[[bytes, random.Random], bytes] = damaged
    side_files: tuple[tuple[str, bytes], ...] = ()  # Written beside it, undamaged.


TARGETS = {  # By the name of the file that the input is written to.
    "text.txt": Target(on_text(read_rotation), [fill_template(line).encode() for line in SPELLINGS]),
    "paste.txt": Target(on_text(read_rotation), fuzz_examples.PASTES),
    "diagnosis.txt": Target(on_text(diagnose_pair), fuzz_examples.GOT_AND_WANTED),
    "euler-order.txt": Target(on_text(find_euler_convention), [b"local zxz", b"3-1-3", b"world xyz"]),
    "calculator.txt": Target(
        on_text(calculate),
        [b"root(2+3i, 5)^2.5 / exp(4j)", b"rotate(slerp(1, turn(k, 90), 0.5), (1, 2, 3)) \\ log(2)"],
    ),
    "log.csv": Target(partial(open_and_draw, "log"), fuzz_examples.SHORT_LOGS),
    "device.csv": Target(open_with_other_tracks, fuzz_examples.DEVICE_LOGS),
    "pasted-lines.txt": Target(partial(open_and_draw, "log"), fuzz_examples.PASTED_LINES),
    "live.txt": Target(decode_live, fuzz_examples.STREAMS),
    "run.bag": Target(open_with_other_tracks, fuzz_examples.bags("ros1"), damaged_binary),
    "run.mcap": Target(open_with_other_tracks, fuzz_examples.bags("mcap"), damaged_binary),
    "run.db3": Target(open_with_other_tracks, fuzz_examples.bags("sqlite"), damaged_sqlite),
    "metadata.yaml": Target(
        partial(open_and_draw, "log"),
        [fuzz_examples.BAG_INDEX],
        side_files=(("run.mcap", fuzz_examples.bags("mcap")[0]),),
    ),
    "flight.ulg": Target(open_with_other_tracks, [track_samples.ulog_bytes(4)], damaged_binary),
    "poses.npy": Target(
        partial(open_and_draw, "log"), list(map(track_samples.npy_bytes, ARRAYS)), damaged_binary
    ),
    "transforms.json": Target(partial(open_and_draw, "log"), [track_samples.nerf_bytes(3)]),
    "walk.sto": Target(open_with_other_tracks, [track_samples.sto_bytes()]),
    "model.gltf": Target(open_and_play_model, [model.text() for model in MODELS]),
    "model.glb": Target(open_and_play_model, [model.glb() for model in MODELS], damaged_binary),
    "walk.bvh": Target(open_and_play_model, [model_samples.BVH]),
    "model.obj": Target(
        open_and_play_model, [fuzz_examples.OBJ], side_files=(("model.mtl", fuzz_examples.MTL),)
    ),
    "model.mtl": Target(
        lambda path: open_and_play_model(path.with_suffix(".obj")),
        [fuzz_examples.MTL],
        side_files=(("model.obj", fuzz_examples.OBJ),),
    ),
    "text.stl": Target(open_and_play_model, [fuzz_examples.TEXT_STL]),
    "binary.stl": Target(open_and_play_model, [fuzz_examples.BINARY_STL], damaged_binary),
    "text.ply": Target(open_and_play_model, [fuzz_examples.TEXT_PLY]),
    "binary.ply": Target(open_and_play_model, [fuzz_examples.BINARY_PLY], damaged_binary),
    "scene.json": Target(partial(open_and_draw, "scene"), contents(*sorted(SAVED.glob("scene-*")))),
    "lesson.toml": Target(
        partial(open_and_draw, "lesson"),
        contents(*sorted(SAVED.glob("lesson-*")), *sorted(ASSETS.glob("lessons/*"))),
    ),
    "formula.tex": Target(on_text(typeset), fuzz_examples.TEX),
    "markup.txt": Target(draw_markup, fuzz_examples.MARKUP),
    "answer.txt": Target(on_text(mark_typed_answer), fuzz_examples.TYPED_ANSWERS),
    "draft.toml": Target(edit_and_save_draft, contents(*sorted(SAVED.glob("lesson-*")))),
    "answers.json": Target(mark_answers, contents(*sorted(SAVED.glob("answers-*")))),
    "rig.toml": Target(
        load_and_advance_rig, contents(*sorted(SAVED.glob("rig-*")), ASSETS / "rigs" / "glider.toml")
    ),
    "param.txt": Target(load_rig_with_parameter, [b'3.0, 0.5, 8.0, "m"', b"1, low=0, high=2"]),
    "set.txt": Target(on_text(set_parameter), fuzz_examples.ASSIGNMENTS),
    "level.obj": Target(
        load_and_walk_level,
        [b"v -9 0 -9\nv 9 0 -9\nv 0 0 9\nv -2 0 -1\nv 2 0 -1\nv 0 3 -1\nf 1 2 3\nf 4 5 6\n"],
    ),
    "take.csv": Target(load_input, contents(*sorted(SAVED.glob("take-*")))),
    "settings.json": Target(
        draw_with_settings,
        contents(*sorted(SAVED.glob("settings-*"))),
    ),
    "lecture-backup.json": Target(partial(recover, "build"), [fuzz_examples.LECTURE_BACKUP]),
    "homework-backup.json": Target(partial(recover, "homework"), [fuzz_examples.HOMEWORK_BACKUP]),
}
# With no suffix to go by. The first example of each target stands for its format.
TARGETS["dropped"] = Target(open_as_best_fits, [target.examples[0] for target in TARGETS.values()])


def prepare_file(name, folder):
    """Give a target a folder of its own, with its side files. Gives the path for its input."""
    own_folder = folder / name
    own_folder.mkdir()
    for side_name, data in TARGETS[name].side_files:
        (own_folder / side_name).write_bytes(data)
    return own_folder / name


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
        os.environ["QUATLAB_CONFIG_DIR"] = folder
        for name in dict.fromkeys(options.targets or TARGETS):
            target = TARGETS[name]
            rng = random.Random(options.seed)
            path = prepare_file(name, Path(folder))
            counts = Counter()
            started = time.process_time()
            for round_number in range(1, options.rounds + 1):
                data = target.damage(rng.choice(target.examples), rng)
                path.write_bytes(data)
                try:
                    counts[outcome(target.read, path)] += 1
                except Exception as error:
                    origin = traceback.extract_tb(error.__traceback__)[-1]
                    command = f"--seed {options.seed} --rounds {round_number} {name}"
                    report = f"{command}\n{traceback.format_exc(-5)[-1500:]}{repr(data)[:400]}"
                    failures.setdefault((name, origin.filename, origin.lineno), report)
            seconds = time.process_time() - started
            print(f"{name}: {counts['read']} read, {counts['refused']} refused, {seconds:.1f} s", flush=True)
    for report in failures.values():
        print(report)
    raise SystemExit(1 if failures else 0)


if __name__ == "__main__":
    main()
