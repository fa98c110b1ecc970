"""A mesh's cached values."""

from functools import cached_property

import numpy as np
import pytest

from quatlab.draw.mesh import Mesh

RAY = np.array([(0.5, 0.5, 5.0), (0.0, 0.0, -1.0)])  # Its start and direction.


def triangle():
    positions = np.array([(0, 0, 0), (3, 0, 0), (0, 4, 0)], float)
    normals = np.array([(0, 0, 1)] * 3, float)
    return Mesh.from_arrays(positions, normals, [(0, 1, 2)], colour=(1, 1, 1, 1))


def test_precompute_fills_every_cached_property():
    cached_names = {name for name, member in vars(Mesh).items() if isinstance(member, cached_property)}
    assert {"bounds", "radius", "coarse"} < cached_names
    mesh = triangle()
    assert cached_names.isdisjoint(vars(mesh))
    mesh.precompute()
    assert cached_names <= vars(mesh).keys()


def test_a_precomputed_mesh_answers_without_reading_its_vertices_again():
    mesh = triangle()
    mesh.precompute()
    mesh.vertices[:] = np.nan
    assert mesh.bounds.tolist() == [[0, 0, 0], [3, 4, 0]]
    assert mesh.radius == 4
    assert np.isfinite(mesh.coarse.vertices).all()
    assert mesh.ray_distance(RAY) == pytest.approx(5)
