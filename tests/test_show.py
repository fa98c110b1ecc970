import numpy as np
import pytest
from PIL import Image
from scipy.spatial.transform import Rotation

from quatlab import Quaternion, show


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
