"""Each mistake is made with SciPy, and must then be found."""

from math import degrees

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from quatlab import Quaternion
from quatlab.notation.diagnosis import diagnose
from tests.truth import angle_between

OFFSET = Rotation.from_euler("xyz", [20, 35, -10], degrees=True)


def to_quaternion(rotation, decimals=15):
    """A SciPy rotation as our quaternion, rounded as a printout would be."""
    return Quaternion.from_xyzw(rotation.as_quat().round(decimals))


def w_misplaced(r):
    """x, y, z, w read as w, x, y, z."""
    return Rotation.from_quat(r.as_quat(), scalar_first=True)


def ros_read_in_unity(r):
    """The numbers that ROS has for a rotation in Unity."""
    x, y, z, w = r.as_quat()
    return Rotation.from_quat([z, -x, y, -w])


MISTAKES = {
    "inverse": [Rotation.inv],
    "component-order": [w_misplaced, lambda r: Rotation.from_quat(r.as_quat(scalar_first=True))],
    "axes": [ros_read_in_unity, lambda r: Rotation.from_quat(r.as_quat()[[0, 2, 1, 3]] * (1, 1, -1, 1))],
    "units": [
        lambda r: Rotation.from_rotvec(r.as_rotvec(degrees=True)),
        lambda r: Rotation.from_rotvec(r.as_rotvec(), degrees=True),
        lambda r: Rotation.from_euler("xyz", r.as_euler("xyz", degrees=True)),
        lambda r: Rotation.from_euler("YXZ", r.as_euler("YXZ"), degrees=True),
    ],
    "euler-order": [
        lambda r: Rotation.from_euler("xyz", r.as_euler("XYZ")),
        lambda r: Rotation.from_euler("XYZ", r.as_euler("ZYX")),
        lambda r: Rotation.from_euler("YXZ", r.as_euler("XYZ")[[1, 0, 2]]),
        lambda r: Rotation.from_euler("ZXZ", r.as_euler("zxz")),
    ],
}


def make_pairs(mistake, count, seed=1, decimals=15):
    """Pairs of (got, want): random rotations, with and without the mistake."""
    wanted = [Rotation.random(rng=seed * 10 + n) for n in range(count)]
    return [(to_quaternion(mistake(want), decimals), to_quaternion(want, decimals)) for want in wanted]


@pytest.mark.parametrize(
    ("cause", "mistake"), [(cause, mistake) for cause in MISTAKES for mistake in MISTAKES[cause]]
)
@pytest.mark.parametrize(("count", "decimals"), [(1, 6), (3, 5)])
def test_one_mistake_is_found(cause, mistake, count, decimals):
    pairs = make_pairs(mistake, count, decimals=decimals)
    best = diagnose(pairs).causes[0]
    assert (best.kind, best.second_kind, best.proven) == (cause, "", True)
    assert degrees(best.error) < 0.1
    errors = [angle_between(fixed, want) for fixed, (_, want) in zip(best.fixed, pairs, strict=True)]
    assert max(errors) == pytest.approx(best.error, abs=1e-9)


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("inverse", "component-order"),
        ("axes", "inverse"),
        ("euler-order", "axes"),
        ("units", "component-order"),
    ],
)
def test_two_mistakes_together_are_found(first, second):
    """Some of these do exactly what one other mistake does; then both explanations are listed."""
    make_first = MISTAKES[first][0]
    make_second = MISTAKES[second][0]
    causes = diagnose(make_pairs(lambda r: make_second(make_first(r)), 2)).causes
    assert {first, second} in [{cause.kind, cause.second_kind} for cause in causes[:2]]
    assert max(cause.error for cause in causes) < 1e-6


def test_the_formulas_do_what_they_say():
    for mistake in [Rotation.inv, *MISTAKES["component-order"], *MISTAKES["axes"]]:
        [(got, want)] = make_pairs(mistake, 1)
        expression = diagnose([(got, want)]).causes[0].formula.partition("←")[2]
        fixed = Quaternion(*eval(expression, {"w": got.w, "x": got.x, "y": got.y, "z": got.z}))
        assert angle_between(fixed, want) < 1e-9


def test_the_axis_map_is_named_for_the_engines():
    assert "ROS to Unity" in diagnose(make_pairs(ros_read_in_unity, 1)).causes[0].fix_text


def test_degrees_for_radians_from_a_bug_report():
    got = Quaternion.from_xyzw((-0.850904, 0, 0, 0.525322))
    want = Quaternion.from_xyzw((-0.707107, 0, 0, 0.707107))
    assert diagnose([(got, want)]).causes[0].kind == "units"


def test_q_and_minus_q_are_the_same():
    [cause] = diagnose([(-to_quaternion(OFFSET), to_quaternion(OFFSET, 4))]).causes
    assert cause.kind == "same"
    assert "-q" in cause.fix_text


@pytest.mark.parametrize(
    ("side", "mistake"), [("right", lambda r: r * OFFSET), ("left", lambda r: OFFSET * r)]
)
def test_an_offset_needs_a_second_pair(side, mistake):
    one_pair = make_pairs(mistake, 1)
    for pairs in (one_pair, one_pair * 2):
        causes = diagnose(pairs).causes
        assert [(cause.kind, cause.proven) for cause in causes] == [("offset", False)] * 2
        assert "proves nothing" in causes[0].fix_text
    [cause] = diagnose(make_pairs(mistake, 2)).causes
    assert (cause.kind, cause.proven) == ("offset", True)
    assert f"on the {side}" in cause.fix_text


def test_a_second_pair_narrows_it_down():
    about_z = Rotation.from_euler("z", 30, degrees=True)
    one_pair = [(to_quaternion(about_z.inv()), to_quaternion(about_z))]
    assert {"inverse", "axes"} <= {cause.kind for cause in diagnose(one_pair).causes}
    assert [cause.kind for cause in diagnose(one_pair + make_pairs(Rotation.inv, 1)).causes] == ["inverse"]


def test_noise_does_not_hide_a_cause():
    noise = Rotation.from_rotvec([0.3, -0.2, 0.3], degrees=True)
    best = diagnose(make_pairs(lambda r: ros_read_in_unity(r) * noise, 2)).causes[0]
    assert best.kind == "axes"
    assert best.error == pytest.approx(noise.magnitude())


def test_unrelated_rotations_get_no_cause():
    rng = np.random.default_rng(999)
    for seed in range(12):
        count = 2 if seed % 2 else 1
        diagnosis = diagnose(make_pairs(lambda r: Rotation.random(rng=rng), count, seed))
        assert not any(cause.proven for cause in diagnosis.causes)
        assert "No usual mistake" in diagnosis.verdict


def test_other_axes_on_a_model_that_is_mounted_turned():
    pairs = make_pairs(lambda r: ros_read_in_unity(r * OFFSET), 3)
    best = diagnose(pairs).causes[0]
    assert (best.kind, best.second_kind, best.side) == ("axes", "offset", "right")
    assert "ROS to Unity" in best.explanation
    assert all(fixed.same_rotation(want) for fixed, (_, want) in zip(best.fixed, pairs, strict=True))
