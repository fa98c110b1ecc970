"""A camera's instruments."""

import numpy as np

from quatlab import Quaternion
from quatlab.cameras.pose import Pose
from quatlab.cameras.projection import Projection
from quatlab.draw.drawlist import START, View
from quatlab.draw.instruments import draw_frustum


def test_a_frustum_is_as_long_as_asked_whatever_the_length_of_its_quaternion():
    view = View(Projection.screen_space((1, 1)))
    draw_frustum(view, Pose((0, 0, 5), Quaternion(1.5, 0, 0, 0), 1), (1, 1, 1, 1), size=2, field_of_view=1)
    corners = view.strokes[0][:, START]
    np.testing.assert_allclose(corners[:, 2], 3)
    np.testing.assert_allclose(corners[:, 0].max(), 2 * np.tan(0.5), rtol=1e-6)
