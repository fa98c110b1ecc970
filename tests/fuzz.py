"""Seeded damage to every kind of input, under caps on memory and time: `python -m tests.fuzz`.

The outcome must be a result, or an InputError of one line.
"""

import argparse
import random
import re
import resource
import signal
import tempfile
import traceback
import warnings
from collections import Counter
from pathlib import Path

from quatlab.cameras.pose import Controls
from quatlab.cameras.simulation import RigState, advance_rig
from quatlab.errors import InputError
from quatlab.formats.camera_input import load_input
from quatlab.formats.rigs import load_rig
from quatlab.formats.settings import load_settings
from quatlab.notation.calculator import calculate
from quatlab.notation.reading import read_rotation
from quatlab.state.app_state import AppState
from quatlab.workspaces.application import Application
from quatlab.workspaces.opening import open_now
from tests.notation.test_reading import SPELLINGS, fill_template

TESTS = Path(__file__).parent
ASSETS, SAVED = TESTS.parent / "assets", TESTS / "formats" / "saved"
MAX_BYTES, MAX_SECONDS = 2 * 2**30, 20  # Of address space, and of processor time for one input.
NUMBER = re.compile(rb"-?\d+\.?\d*")
NUMBERS = b"0 -0 -1 1 2 0.5 360 1e6 1e-320 1e300 1e999 nan inf -inf 99999999999999999999999".split()
NOISE = [
    *(bytes([byte]) for byte in b"()[]{}\"'\\,;:=#%-+*/^|_.e \t\r\n\0\xff"),
    *(word.encode() for word in ("null", "true", '""', "[]", "{}", "°", "−", "回", "\ufeff", "\\ud800", "²")),
    *(b"(" * 3000, b"[" * 3000, b"9" * 5000, b"a," * 3000),
]
LOGS = [
    b"time_ms;Roll (deg);Pitch (deg);Yaw (deg)\n0;1,5;2;3\n10;2;3;4\n20;3;4;5\n",
    b"1 0 0 0.1 0 1 0 0.2 0 0 1 0.3\n" * 4,
    b"header:\n  stamp:\n    sec: 1\n    nanosec: 5\norientation:\n  x: 0\n  y: 0\n  z: 0\n  w: 1\n---\n" * 3,
    b"Quaternion: 1.0, 0.0, 0.0, 0.0\n" * 4,
    b"date,qw,qx,qy,qz\n2024-01-01T00:00:00.5Z,1,0,0,0\n2024-01-01T00:00:01Z,0,1,0,0\n",
    b'{"t": 1, "q": {"w": 1, "x": 0, "y": 0, "z": 0}}\n' * 3,
    b"".join((ASSETS / "logs" / "flight.csv").read_bytes().splitlines(True)[:8]),
]


def damaged(data, chance):
    for _ in range(chance.choice([1, 1, 1, 2, 4])):
        start, kind = chance.randrange(len(data) + 1), chance.random()
        end, middle = start + chance.choice([0, 0, 1, 3, 20]), chance.choice(NOISE)
        if kind < 0.45 and (numbers := list(NUMBER.finditer(data))):
            (start, end), middle = chance.choice(numbers).span(), chance.choice(NUMBERS + NOISE[-16:])
        elif kind < 0.6:
            lines = data.splitlines(True) or [b""]
            lines[chance.randrange(len(lines))] = chance.choice([b"", chance.choice(lines)])
            data, end, middle = b"".join(lines), start, b""
        elif kind < 0.7:
            end, middle = chance.choice([end, end, len(data)]), b""
        data = data[:start] + middle + data[end:]
    return data


def shown(kind):
    """What opens must also draw."""

    def read(path):
        application = Application()
        open_now(application, path, kind)
        for number in range(len(application.page_named("lesson").lesson.steps) if kind == "lesson" else 1):
            if kind == "lesson":
                application.page_named("lesson").go_to_step(number)
            for share in (0, 0.6):
                application.page.seek(share * application.page.duration)
                application.draw_list()

    return read


def flown(path):
    advance_rig(load_rig(path), RigState(), [(Controls(1, 1, 1, 1, 1, 1), 0.01)], 0)


def contents(*paths):
    return [path.read_bytes() for path in paths]


PARSERS = {
    "text.txt": (
        lambda path: read_rotation(path.read_text("utf-8", "replace")),
        [fill_template(line).encode() for line in SPELLINGS],
    ),
    "calculator.txt": (
        lambda path: calculate(path.read_text("utf-8", "replace")),
        [b"root(2+3i, 5)^2.5 / exp(4j)", b"rotate(slerp(1, turn(k, 90), 0.5), (1, 2, 3)) \\ log(2)"],
    ),
    "log.csv": (shown("log"), LOGS),
    "scene.json": (shown("scene"), contents(SAVED / "scene-1.json")),
    "lesson.toml": (shown("lesson"), contents(SAVED / "lesson-1.toml", *sorted(ASSETS.glob("lessons/*")))),
    "rig.toml": (flown, contents(SAVED / "rig-1.toml", ASSETS / "rigs" / "glider.toml")),
    "take.csv": (load_input, contents(SAVED / "take-1.csv")),
    "settings.json": (
        lambda path: Application(AppState(settings=load_settings(path))).draw_list(),
        contents(SAVED / "settings-1.json"),
    ),
}


def outcome(read, path):
    signal.setitimer(signal.ITIMER_PROF, MAX_SECONDS)
    try:
        read(path)
    except InputError as error:
        assert "\n" not in str(error) and len(str(error).encode()) < 900, error
        return "refused"
    return "read"


def too_slow(*details):
    raise TimeoutError


def main():
    parser = argparse.ArgumentParser("python -m tests.fuzz", description=__doc__)
    parser.add_argument("--rounds", type=int, default=2000, help="inputs for each parser")
    parser.add_argument("--seed", type=int, default=0)
    options, failures = parser.parse_args(), {}
    warnings.simplefilter("error")
    resource.setrlimit(resource.RLIMIT_AS, (MAX_BYTES, MAX_BYTES))
    signal.signal(signal.SIGPROF, too_slow)
    with tempfile.TemporaryDirectory() as folder:
        for name, (read, seeds) in PARSERS.items():
            chance, path, counts = random.Random(options.seed), Path(folder, name), Counter()
            for _ in range(options.rounds):
                path.write_bytes(data := damaged(chance.choice(seeds), chance))
                try:
                    counts[outcome(read, path)] += 1
                except Exception as error:
                    place = traceback.extract_tb(error.__traceback__)[-1]
                    failures[name, place.filename, place.lineno] = traceback.format_exc(-5), data
            print(name, counts["read"], "read,", counts["refused"], "refused", flush=True)
    for details, data in failures.values():
        print(details[-1500:], repr(data)[:400], sep="")
    raise SystemExit(bool(failures))


if __name__ == "__main__":
    main()
