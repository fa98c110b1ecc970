from math import cos, radians, sin

import numpy as np
import pytest

from quatlab import Quaternion
from quatlab.rotation import EULER_ORDERS
from quatlab.scene.editors import EulerEditor, MatrixEditor
from tests.truth import angle_between


@pytest.mark.parametrize("intrinsic", [True, False])
@pytest.mark.parametrize("order", EULER_ORDERS)
def test_euler_angles_follow_an_outside_change_smoothly_through_lock(order, intrinsic):
    editor = EulerEditor()
    editor.set_convention(order, intrinsic)
    for middle in range(30, 400, 15):
        angles = np.radians([10, middle, 20])
        q = Quaternion.from_euler(order, angles, intrinsic)
        assert editor.values(q) == pytest.approx(angles)


def test_an_edit_keeps_the_sign_and_length_of_q():
    q = -3 * Quaternion.from_axis_angle((0, 1, 0), 0.2)
    edited = EulerEditor().edit(q, index=0, value=radians(60))
    half_angle = radians(30)
    assert edited.wxyz == pytest.approx((-3 * cos(half_angle), 0, -3 * sin(half_angle), 0))


def test_a_matrix_stays_as_typed_while_the_model_takes_the_nearest_rotation():
    editor = MatrixEditor()
    q = Quaternion.identity()
    typed = (0, -2, 0, 1, 0, 0, 0, -1, 1)
    for index, value in enumerate(typed):
        q = editor.edit(q, index, value)
    assert editor.values(q) == typed
    nearest = Quaternion.from_xyzw((-0.113266, -0.113266, 0.697976, 0.697976))
    assert angle_between(q, nearest) < 1e-5
