"""Each system's conventions, against values that its engine gave or publishes, and text round trips."""

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from quatlab.errors import InputError
from quatlab.notation.axes import all_axis_maps
from quatlab.notation.reading import read_rotation
from quatlab.notation.systems import SYSTEMS, describe_axis_map, find_system
from quatlab.notation.writing import FORMS, code_text
from quatlab.rotation import Quaternion
from tests.truth import angle_between, random_quaternions, to_scipy

SYSTEM_NAMES = [*SYSTEMS, "LUF", "FRD", "ULB", "DFR"]
AWKWARD = [
    Quaternion(1, 0, 0, 0),
    Quaternion(-1, 0, 0, 0),
    Quaternion(0, 0, 1, 0),
    Quaternion(1, 1e-13, 0, 2e-7),
    Quaternion(0.5, 0.5, -0.5, 0.5),
    Quaternion(0.5, 0.5, 0.5, 0.5),
]
# The x, y, z, w that the engines give for 30° about x, -90° about y and 50° about z.
ROLL_PITCH_YAW = (0.4545194776720437, -0.5416752204197018, 0.4545194776720437, 0.541675220419702)
LOCAL_XYZ = (-0.12278780396897285, -0.6963642403200189, 0.12278780396897293, 0.696364240320019)


@pytest.mark.parametrize(
    ("names", "typed", "xyzw"),
    [
        ("scipy blender ros glm ned", "30 -90 50", ROLL_PITCH_YAW),
        ("eigen", "50 -90 30", ROLL_PITCH_YAW),
        ("pyrr mujoco threejs", "30 -90 50", LOCAL_XYZ),
        ("unity", "50 -30 0", (0.40821788, -0.23456968, 0.10938163, 0.8754261)),
        ("unreal", "0 0 90", (-0.70710678, 0, 0, 0.70710678)),
    ],
)
def test_euler_angles_give_what_the_engine_gives(names, typed, xyzw):
    for name in names.split():
        assert read_rotation(f"euler {typed}", SYSTEMS[name]).quaternion.xyzw == pytest.approx(xyzw, abs=1e-7)


def test_unity_to_ros():
    unity = SYSTEMS["unity"]
    ros = SYSTEMS["ros"]
    for q in random_quaternions(5):
        assert (
            angle_between(unity.map_to(ros).rotation(q), Rotation.from_quat([q.z, -q.x, q.y, -q.w])) < 1e-15
        )
    assert "(z, -x, y)" in describe_axis_map(unity, ros)


def test_a_map_keeps_the_physical_rotation():
    """Turning a point and then renaming the axes is the same as renaming first."""
    point = (1, 2, 3)
    for mapping, q in zip(all_axis_maps(), random_quaternions(48), strict=True):
        assert mapping.handedness == round(np.linalg.det(mapping.basis))
        assert mapping.inverse().vector(mapping.vector(point)) == point
        turned = to_scipy(mapping.rotation(q)).apply(mapping.vector(point))
        assert turned == pytest.approx(mapping.vector(to_scipy(q).apply(point)))


@pytest.mark.parametrize(
    ("name", "right", "up", "forward"),
    [
        ("opengl glm threejs godot gltf", (1, 0, 0), (0, 1, 0), (0, 0, -1)),
        ("unity directx", (1, 0, 0), (0, 1, 0), (0, 0, 1)),
        ("unreal", (0, 1, 0), (0, 0, 1), (1, 0, 0)),
        ("blender", (1, 0, 0), (0, 0, 1), (0, 1, 0)),
        ("ros mujoco flu", (0, -1, 0), (0, 0, 1), (1, 0, 0)),
        ("ned", (0, 1, 0), (0, 0, -1), (1, 0, 0)),
        ("opencv", (1, 0, 0), (0, -1, 0), (0, 0, 1)),
    ],
)
def test_where_the_axes_point(name, right, up, forward):
    for system in map(find_system, name.split()):
        assert list(map(system.to_world.vector, (right, up, forward))) == [(1, 0, 0), (0, 1, 0), (0, 0, -1)]


@pytest.mark.parametrize("library", ["scipy", "eigen", "pyrr"])
def test_a_library_with_no_world_changes_no_numbers(library):
    [q] = random_quaternions(1)
    unity = SYSTEMS["unity"]
    assert unity.map_to(SYSTEMS[library]).rotation(q) == q
    assert SYSTEMS[library].map_to(unity).rotation(q) == q


@pytest.mark.parametrize("name", ["RRU", "RU", "maya", ""])
def test_an_unknown_system_is_refused(name):
    with pytest.raises(InputError, match="is not a system"):
        find_system(name)


@pytest.mark.parametrize("name", SYSTEM_NAMES)
def test_whatever_we_write_we_read_back(name):
    system = find_system(name)
    for q in [*AWKWARD, *random_quaternions(6)]:
        for form, write in FORMS.items():
            text = write(q, system)
            tolerance = 1e-8 if form == "code" else 1e-12  # A C float has nine digits.
            assert angle_between(read_rotation(text, system).quaternion, q) < tolerance, text
            if form not in ("euler", "matrix"):  # The others need no system to be understood.
                assert angle_between(read_rotation(text).quaternion, q) < tolerance, text


@pytest.mark.parametrize("q", [*AWKWARD[:3], *random_quaternions(3)])
@pytest.mark.filterwarnings("ignore:Setting the shape:DeprecationWarning:pyrr")  # Its classes, on NumPy 2.5.
def test_the_python_lines_run(q):
    import cv2
    import pyrr
    from pyglm import glm

    import quatlab

    def run(name, **names):
        return eval(code_text(q, find_system(name)), names)

    truth = to_scipy(q)
    point = [1.0, 2.0, 3.0]
    assert angle_between(run("scipy", Rotation=Rotation), truth) < 1e-14
    assert angle_between(run("FLU", quatlab=quatlab), truth) < 1e-14
    assert run("opencv", cv2=cv2, np=np) == pytest.approx(truth.as_matrix())
    pyrr_q = run("pyrr", Quaternion=pyrr.Quaternion)
    assert list(pyrr_q * pyrr.Vector3(point)) == pytest.approx(truth.apply(point))
    glm_line_in_python = code_text(q, SYSTEMS["glm"]).replace("::", ".").replace("f", "")
    glm_q = eval(glm_line_in_python, {"glm": glm})
    assert list(glm_q * glm.vec3(point)) == pytest.approx(truth.apply(point), abs=1e-5)


@pytest.mark.parametrize("name", ["opengl", "unity", "unreal", "ros", "ned", "blender"])
def test_the_signs_of_a_cameras_angles_are_the_systems_own(name):
    system = SYSTEMS[name]
    angle_names = [system.euler.name(axis) for axis in system.euler.written_order]
    for angle_name, axis in (("yaw", (0, 1, 0)), ("pitch", (1, 0, 0)), ("roll", (0, 0, 1))):
        q = system.from_world.rotation(Quaternion.from_axis_angle(axis, 0.3))
        angles = system.euler.angles(q, degrees=False).angles
        assert angles[angle_names.index(angle_name)] == pytest.approx(
            0.3 * system.yaw_pitch_roll_signs[angle_name]
        )
