import json
import subprocess

import imageio_ffmpeg
import numpy as np
import pytest
from PIL import Image, ImageSequence

from quatlab.formats.video import video_writer
from tests.commands import assert_one_sentence, python, quatlab

TURN = ("render", "--rotation", "90 about y", "--size", "161x120")


def still(path, time):
    quatlab(*TURN, "--time", time, "--out", path)
    with Image.open(path) as picture:
        return np.asarray(picture).astype(int)


def test_lessons_are_listed():
    first, *rest = json.loads(quatlab("lessons", "--json").stdout)
    assert (first["id"], first["title"], first["steps"], len(rest)) == ("handedness", "Handedness", 8, 25)
    assert (first["chapter"], first["step_ids"][0], len(first["step_ids"])) == (
        "Rotations",
        "right-hand-rule",
        8,
    )
    assert rest[-1]["id"] == "first-lecture"


def test_a_gif_is_frame_exact(tmp_path):
    quatlab(*TURN, "--out", tmp_path / "x.gif")
    frames = []
    with Image.open(tmp_path / "x.gif") as film:
        for frame in ImageSequence.Iterator(film):
            frames += [np.asarray(frame.convert("RGB"))] * (frame.info["duration"] // 40)
    assert len(frames) == 51
    assert np.abs(np.array(frames) - still(tmp_path / "x.png", 0.8)).mean(axis=(1, 2, 3)).argmin() == 20


@pytest.mark.filterwarnings("ignore::ResourceWarning")  # The reader leaves its pipes to the collector.
def test_an_mp4_is_frame_exact(tmp_path):
    quatlab(*TURN, "--out", tmp_path / "x.mp4")
    about, *frames = imageio_ffmpeg.read_frames(str(tmp_path / "x.mp4"))
    assert (about["size"], about["fps"], len(frames)) == ((162, 120), 30, 61)
    pixels = np.frombuffer(b"".join(frames), np.uint8).reshape(61, 120, 162, 3)[:, :, :161]
    assert np.abs(pixels - still(tmp_path / "x.png", 1)).mean(axis=(1, 2, 3)).argmin() == 30


def test_an_mp4_is_encoded_and_tagged_as_bt709(tmp_path):
    colours = np.array([(255, 0, 0), (0, 255, 0), (0, 0, 255), (255, 216, 74)])
    bars = colours.repeat(32, axis=0)[None].repeat(32, axis=0).astype(np.uint8)
    with video_writer(tmp_path / "x.mp4", (128, 32)) as add:
        add(Image.fromarray(bars))
    words = [imageio_ffmpeg.get_ffmpeg_exe(), "-nostdin", "-i", tmp_path / "x.mp4", "-f", "rawvideo", "-"]
    decoded = subprocess.run(words, capture_output=True, check=True)
    assert b"yuv420p(tv, bt709" in decoded.stderr.partition(b"Output")[0]  # One name: all three tags agree.
    assert b"bt709/" not in decoded.stderr

    stored = np.frombuffer(decoded.stdout, np.uint8)
    luma = stored[:4096].reshape(32, 128)[16, 16::32]
    blue, red = stored[4096:].reshape(2, 16, 64)[:, 8, 8::16]
    rgb = colours / 255
    y = rgb @ (0.2126, 0.7152, 0.0722)  # ITU-R BT.709, in limited range.
    assert luma == pytest.approx(16 + 219 * y, abs=2)
    assert blue == pytest.approx(128 + 224 * (rgb[:, 2] - y) / 1.8556, abs=2)
    assert red == pytest.approx(128 + 224 * (rgb[:, 0] - y) / 1.5748, abs=2)


def test_a_lessons_film_plays_every_step_unless_one_is_named():
    from quatlab.lessons.loading import shipped_lesson
    from quatlab.pages.frame_sequence import FrameSequence
    from quatlab.workspaces.application import Application

    page = Application().page_named("lesson")
    page.begin(shipped_lesson("order"), step_index=1)
    for all_steps, indices in ((True, set(range(7))), (False, {1})):
        page.films_all_steps = all_steps
        frames = FrameSequence(page, 5)
        seen = [(posed.step_index, posed.is_at_goal) for posed in frames]
        assert {index for index, _ in seen} == indices
        assert (len(seen), (3, True) in seen) == (frames.count, all_steps)


def test_without_the_video_extra_the_message_names_it(tmp_path):
    words = [*TURN[:1], "--out", str(tmp_path / "x.mp4")]
    program = (
        f"import sys, quatlab.cli; sys.modules['imageio_ffmpeg'] = None; sys.exit(quatlab.cli.main({words}))"
    )
    assert_one_sentence(python("-c", program), 1, "imageio-ffmpeg")


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("--lesson nope", "quatlab lessons"),
        ("--lesson order --step 9", "steps 1 to 7"),
        ("--step 1", "--lesson"),
        ("--page diagnose", "Nothing moves"),
    ],
)
def test_bad_input_gets_one_sentence(words, cause, tmp_path):
    assert_one_sentence(quatlab("render", "--out", tmp_path / "x.gif", *words.split()), 2, cause)


def test_what_moves_in_a_gif_leaves_no_trail(tmp_path):
    words = "render", "--lesson", "gimbal-lock", "--step", 4, "--theme", "light", "--size", "160x100", "--out"
    assert all(quatlab(*words, tmp_path / name).returncode == 0 for name in ("a.gif", "a.png"))
    with Image.open(tmp_path / "a.gif") as film, Image.open(tmp_path / "a.png") as still:
        film.seek(film.n_frames - 1)
        last = np.asarray(film.convert("RGB"))
        true = np.asarray(still)
    sky = (true == true[50, 0]).all(axis=2)
    assert sky.mean() > 0.5 and (last[sky] == true[50, 0]).all()
