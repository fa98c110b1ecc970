"""nlerp, Euler interpolation, the spline and the mean."""

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from quatlab import mean, nlerp, slerp, spline
from quatlab.rotation.interpolation import euler_lerp
from tests.truth import angle_between, random_quaternions, to_scipy

KEYS = random_quaternions(5)


def test_nlerp_follows_slerps_path_but_not_its_speed():
    a, b = KEYS[:2]
    assert angle_between(nlerp(a, -b, 0.5), slerp(a, b, 0.5)) < 1e-14
    early = nlerp(a, b, 0.25)
    assert angle_between(a, early) + angle_between(early, b) == pytest.approx(angle_between(a, b))
    assert (
        angle_between(a, early) < angle_between(a, b) / 4 - 0.01
    )  # By more than rounding: slerp is at exactly a quarter.


def test_euler_lerp_averages_the_angles_half_way():
    a, b = KEYS[:2]
    mean_angles = (to_scipy(a).as_euler("YXZ") + to_scipy(b).as_euler("YXZ")) / 2
    half_way = euler_lerp(a, b, 0.5, "yxz", intrinsic=True)
    assert angle_between(half_way, Rotation.from_euler("YXZ", mean_angles)) < 1e-14


@pytest.mark.parametrize("t", range(5))
def test_the_spline_meets_each_key_with_continuous_velocity(t):
    before, at, after = (to_scipy(spline(KEYS, t + step)) for step in (-1e-6, 0, 1e-6))
    assert angle_between(at, KEYS[t]) < 1e-14
    velocity_in = (before.inv() * at).as_rotvec() * 1e6
    velocity_out = (at.inv() * after).as_rotvec() * 1e6
    assert velocity_in == pytest.approx(velocity_out, abs=1e-4)


def test_the_spline_never_jumps():
    path = [spline(KEYS, t) for t in np.linspace(0, 4, 201)]
    assert max(map(angle_between, path, path[1:])) < 0.12


def test_the_mean_ignores_signs_and_agrees_with_scipy():
    weights = [1, 2, 3, 4, 0.5]
    truth = Rotation.from_quat([q.xyzw for q in KEYS])
    assert angle_between(mean([-KEYS[0] * 3, *KEYS[1:]], weights), truth.mean(weights)) < 1e-13
    with pytest.raises(ValueError, match="at least one"):
        mean([])
