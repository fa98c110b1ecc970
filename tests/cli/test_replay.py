import json

import pytest
from PIL import Image

from tests.commands import assert_one_sentence, quatlab


@pytest.fixture
def turn_csv(tmp_path):
    (tmp_path / "in.csv").write_text("seconds,yaw,pitch,forward\n1,0,30,0\n1,90,0,0\n1,0,0,2\n")
    return tmp_path / "in.csv"


def test_replay(turn_csv):
    result = json.loads(quatlab("replay", turn_csv, "--camera", "free", "--fps", "7", "--json").stdout)
    assert result["position"] == pytest.approx([-2, 0, 0], abs=1e-9)
    assert (result["roll_deg"], result["max_roll_deg"]) == pytest.approx((30, 30))
    assert len(result["wxyz"]) == 4


def test_what_a_python_rig_prints_stays_out_of_the_result(turn_csv, tmp_path):
    (tmp_path / "rig.py").write_text(
        "SUBSTEPS = False\ndef update(pose, controls, dt):\n    print(dt)\n    return pose"
    )
    result = quatlab("replay", turn_csv, "--camera", tmp_path / "rig.py", "--fps", "2", "--json")
    assert json.loads(result.stdout)["position"] == [0, 0, 0]
    assert result.stderr.count("0.5") == 6


def test_a_python_rig_imports_a_file_beside_it(turn_csv, tmp_path):
    (tmp_path / "lifting.py").write_text("def update(pose, controls, dt): return pose.moved((0, 1, 0), dt)")
    (tmp_path / "rig.py").write_text("from lifting import update")
    result = quatlab("replay", turn_csv, "--camera", tmp_path / "rig.py", "--json")
    assert json.loads(result.stdout)["position"] == pytest.approx([0, 3, 0], abs=1e-6)


def test_render_draws_the_comparison(turn_csv, tmp_path):
    quatlab(
        "render",
        turn_csv,
        "--camera",
        "fps",
        "--camera",
        "free",
        "--out",
        tmp_path / "x.png",
        "--size",
        "640x360",
    )
    with Image.open(tmp_path / "x.png") as picture:
        # Pitched up, fps sees only sky; free has ended level, and sees the ground.
        (_, sky_green, sky_blue), (_, green, blue) = (
            picture.getpixel((280, 200)),
            picture.getpixel((440, 340)),
        )
    assert sky_blue > sky_green
    assert green > blue


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("--camera drone", "not a rig"),
        ("--camera fps --camera free", "one --camera"),
        ("--camera no.toml", "no such file"),
        ("--camera fps --fps 0", "--fps"),
    ],
)
def test_bad_input_gets_one_sentence(turn_csv, words, cause):
    assert_one_sentence(quatlab("replay", turn_csv, *words.split()), 2, cause)
