"""The formulas that serve both floats and numpy columns."""

from collections import Counter

import numpy as np
from numpy.testing import assert_allclose
from scipy.spatial.transform import Rotation

from quatlab.rotation import formulas


def test_a_product_costs_16_multiplications_and_12_sums():
    cost = Counter()

    class Counted:
        def __mul__(self, other):
            cost["products"] += 1
            return self

        def __add__(self, other):
            cost["sums"] += 1
            return self

        __sub__ = __add__

    formulas.product([Counted()] * 4, [Counted()] * 4)
    assert cost == {"products": 16, "sums": 12}


def test_the_formulas_take_columns():
    rng = np.random.default_rng(0)
    turns = Rotation.from_quat(rng.normal(size=(20, 4)))
    points = rng.normal(size=(20, 3))
    q = tuple(turns.as_quat(scalar_first=True).T)
    assert_allclose(
        np.transpose(formulas.sandwich(q, tuple(points.T))), turns.apply(points), rtol=0, atol=1e-12
    )
    assert_allclose(np.moveaxis(formulas.matrix_rows(q), 2, 0), turns.as_matrix(), rtol=0, atol=1e-12)
