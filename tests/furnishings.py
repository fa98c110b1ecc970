"""What the monkey puts on a page that it visits, because random input would seldom or never get it there."""

import queue
import shutil
import time
from pathlib import Path

from quatlab.formats.answers import Answers
from quatlab.formats.logs.live import LineStream
from quatlab.formats.logs.overrides import LogOverrides
from quatlab.lessons.drafts import Draft
from quatlab.lessons.loading import load_lesson, shipped_ids, shipped_lesson
from quatlab.workspaces.opening import open_now
from tests.model_samples import BVH, arm
from tests.track_samples import ulog_bytes

SAVED = Path(__file__).parent / "formats" / "saved"
KEPT_FILES = ["lesson-3.toml", "answers-1.json", "rig-2.toml", "take-2.csv", "scene-2.json", "scene-3.json"]
FAULTY_LOG = b"t,qx,qy,qz,qw,x,y,z\n0,0,0,0,1,0,0,0\n1,0,1,0,1,1,2,0\n1,0,-1,0,0,1,2,3\n0.5,2,0,0,0,0,0,0\n"
SAMPLE_FILES = {
    "faulty.csv": FAULTY_LOG,
    "bare.csv": b"1 2 3\n",
    "unclear.csv": b"a,b\n1,2\n3,4\n",  # The import dialog asks how to read it.
    "walk.bvh": BVH,
    "flight.ulg": ulog_bytes(),
}
DROPPED_FILES = [*KEPT_FILES, *SAMPLE_FILES, "arm.glb", "none.glb"]
SENSOR_OUTPUTS = [
    b"t,qw,qx,qy,qz\n" + b"".join(b"%d,0.6,0.8,0,0\n" % row for row in range(12)),
    b"noise\n" + b"Roll=10 Pitch=20 Yaw=30\n" * 12,
    b"FQuat(0, 0, 0.6, 0.8)\n" * 12,
]
MAX_DECODING_SECONDS = 10


def write_sample_files(folder):
    """Write DROPPED_FILES, but for the one that is to be missing."""
    for name in KEPT_FILES:
        shutil.copy(SAVED / name, folder)
    for name, data in SAMPLE_FILES.items():
        (folder / name).write_bytes(data)
    arm().save(folder / "arm.glb")


def show_all(page):
    page.frame_all()
    page.camera.finish_glide()


def furnish_inspect(app, rng, folder):
    """Choose a tool, and add an animated model with its skeleton."""
    state = app.state
    state.tool = rng.choice(["turn", "world", "local", "move"])
    state.shows_skeleton = True
    if not state.clip_duration:
        open_now(app.application, folder / rng.choice(["arm.glb", "walk.bvh"]))
    show_all(app.page)


def furnish_relations(app, rng, folder):
    """Choose a tool with handles, and paste text that can be read in several ways."""
    app.state.tool = rng.choice(["world", "local", "move"])
    app.page.paste("0.1 0.2 0.3 0.9")
    show_all(app.page)


def furnish_fly(app, rng, folder):
    app.state.settings.sections["rules"] = rng.random() < 0.5


def furnish_path(app, rng, folder):
    page = app.page
    while len(page.path.keys) < 3:
        page.add_key()
    page.set_look_at(rng.random() < 0.4)
    show_all(page)


def furnish_lesson(app, rng, folder):
    lesson = shipped_lesson(rng.choice(list(shipped_ids())))
    app.page.begin(lesson, step_index=rng.randrange(len(lesson.steps)))


def furnish_build(app, rng, folder):
    if rng.random() < 0.6:
        app.page.begin(Draft.from_shipped(rng.choice(list(shipped_ids()))))


def furnish_homework(app, rng, folder):
    page = app.page
    if not page.has_begun:
        path = folder / "lesson-3.toml"
        page.set_lesson.use(load_lesson(SAVED / path.name), path)
        page.begin(Answers(rng.choice(["Ada", "回転"])))


def furnish_marks(app, rng, folder):
    app.page.choose_lesson(folder / "lesson-3.toml")
    app.page.use_folder(folder)


def furnish_log(app, rng, folder):
    app.ui.open_file(folder / rng.choice(["faulty.csv", "faulty.csv", "flight.ulg"]))


def furnish_live(app, rng, folder):
    """Follow a stream from memory, which sends a few lines, and then ends or stays silent."""
    chunks = queue.SimpleQueue()
    chunks.put(rng.choice(SENSOR_OUTPUTS))
    ends = rng.random() < 0.3

    def read():
        try:
            return chunks.get(timeout=0.05)
        except queue.Empty:
            return None if ends else b""

    page = app.page
    page.follow(LineStream("a sensor", read), LogOverrides())
    deadline = time.monotonic() + MAX_DECODING_SECONDS
    # Wait for its threads, so that a seed always gives the same run.
    while not (page.receiver.is_finished if ends else page.receiver.sample_count):
        assert time.monotonic() < deadline
        time.sleep(0.005)


FURNISHERS = {  # By page.
    "inspect": furnish_inspect,
    "relations": furnish_relations,
    "fly": furnish_fly,
    "path": furnish_path,
    "lesson": furnish_lesson,
    "build": furnish_build,
    "homework": furnish_homework,
    "marks": furnish_marks,
    "log": furnish_log,
    "live": furnish_live,
}
