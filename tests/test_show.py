import numpy as np
import pytest
from PIL import Image
from scipy.spatial.transform import Rotation

import quatlab
from quatlab import Quaternion, show
from tests.commands import python


def picture(path, *rotations, **options):
    show(*rotations, out=path / "x.png", size=(200, 150), **options)
    with Image.open(path / "x.png") as image:
        return np.asarray(image).astype(int)


def test_every_kind_of_rotation_draws_the_same_picture(tmp_path):
    turn = Rotation.from_euler("x", 60, degrees=True)
    first = picture(tmp_path, turn)
    for same in (
        Quaternion.from_xyzw(turn.as_quat()),
        turn.as_matrix(),
        turn.as_matrix().tolist(),
        ["60 about x"],
    ):
        assert np.abs(picture(tmp_path, same) - first).mean() < 0.01
    assert np.abs(picture(tmp_path, turn.inv()) - first).mean() > 1


def test_a_crowds_cubes_are_turned_by_their_quaternions(tmp_path):
    """From the usual corner, a cube turned about that corner shows only its strong faces."""

    def pale_fraction(turn):
        pixels = picture(tmp_path, Rotation.concatenate([turn] * 9), crowd=True)[40:120]
        return (pixels.min(axis=2) > 135).mean()

    forward = Rotation.from_rotvec(np.array([1, 1, 1]) * 2 * np.pi / 3**1.5)
    assert pale_fraction(forward) < 0.002 < 0.03 < pale_fraction(Rotation.from_euler("z", 180, degrees=True))


@pytest.mark.parametrize(
    "thing", [[0, 0, 0, 1], 7, Quaternion(0, 0, 0, 0), "nonsense", -np.eye(3), np.eye(3) + 0.3, []]
)
def test_what_is_no_rotation_is_refused(tmp_path, thing):
    with pytest.raises(ValueError, match=r"matri|zero|numbers|empty"):
        picture(tmp_path, thing)


def test_four_quaternions_are_not_taken_for_a_matrix(tmp_path):
    with pytest.raises(ValueError, match="from_xyzw"):
        show(Rotation.random(4, rng=1).as_quat(), out=tmp_path / "a.png")


def test_mean_and_slerp_take_what_show_takes():
    turns = Rotation.random(6, rng=0)
    for given in (turns, turns.as_matrix(), list(turns), [turns[:2], *turns[2:].as_matrix()]):
        assert Rotation.from_quat(quatlab.mean(given).xyzw).approx_equal(turns.mean())
    halfway = quatlab.slerp("90 about x", np.eye(3), 0.5)
    assert Rotation.from_quat(halfway.xyzw).approx_equal(Rotation.from_euler("x", 45, degrees=True))
    with pytest.raises(ValueError, match="one rotation, not 6"):
        quatlab.slerp(turns, turns, 0.5)


def test_many_rotations_show_where_their_axes_point(tmp_path):
    """Turns about y leave the green tips in one spot, and spread the red ones round a circle."""

    def counts(axis):
        turns = Rotation.from_euler(axis, np.linspace(0, 6.28, 100_000)[:, None])
        pixels = picture(tmp_path, turns)[20:]
        return [int((pixels[..., channel] > pixels[..., 1 - channel] + 40).sum()) for channel in (0, 1)]

    red_about_x, green_about_x = counts("x")
    red_about_y, green_about_y = counts("y")
    assert red_about_y > red_about_x + 50
    assert green_about_x > green_about_y + 50


def test_a_notebook_gets_its_picture_inline():
    program = """
from IPython.core.interactiveshell import InteractiveShell
from IPython.utils.capture import capture_output
shell = InteractiveShell.instance()
with capture_output() as captured:
    shell.run_cell("import quatlab; quatlab.show('90 about x', size=(320, 180))").raise_error()
print(captured.outputs[0].data["image/png"][:8])
"""
    result = python("-c", program)
    assert result.stdout.strip() in ("iVBORw0K", repr(b"\x89PNG\r\n\x1a\n")), result.stderr
