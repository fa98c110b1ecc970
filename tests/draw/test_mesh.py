"""A mesh's simplified versions, and casting rays at it."""

from functools import cached_property

import numpy as np
import pytest
import trimesh

from quatlab.draw.mesh import DETAIL_LEVELS, NORMAL, POSITION, Mesh
from quatlab.draw.models.airplane import airplane

WHITE = (1, 1, 1, 1)


def ball(subdivisions=5):
    sphere = trimesh.creation.icosphere(subdivisions)
    return Mesh.from_arrays(sphere.vertices, sphere.vertices, sphere.faces, WHITE)


def test_precompute_leaves_nothing_for_the_first_frame(monkeypatch):
    cached_names = {name for name, member in vars(Mesh).items() if isinstance(member, cached_property)}
    assert {"bounds", "radius"} < cached_names
    mesh = ball(3)
    assert cached_names.isdisjoint(vars(mesh))
    mesh.precompute()
    assert cached_names <= vars(mesh).keys()
    monkeypatch.delattr(Mesh, "_clustered")
    assert all(len(mesh.simplified(cells).triangles) for cells in DETAIL_LEVELS)


@pytest.mark.parametrize("cells", DETAIL_LEVELS)
def test_a_simplified_ball_is_a_ball_with_its_outside_out(cells):
    mesh = ball(6)
    simple = mesh.simplified(cells)
    assert len(simple.triangles) < min(len(mesh.triangles), 45 * cells**2)
    corners = simple.vertices[simple.triangles][..., POSITION]
    volume = np.linalg.det(corners).sum() / 6  # It is negative if the winding is reversed.
    assert volume == pytest.approx(4 / 3 * np.pi, rel=1 / cells**2 + 0.002)


def test_a_simplified_wing_keeps_a_top_and_a_bottom():
    simple = airplane().simplified(12)
    corners = simple.vertices[simple.triangles]
    a, b, c = corners[..., POSITION].transpose(1, 0, 2)
    area_normals = np.cross(b - a, c - a)
    agrees = np.einsum("ij,ij->i", area_normals, corners[..., NORMAL].sum(axis=1)) > 0
    assert np.average(agrees, weights=np.linalg.norm(area_normals, axis=1)) > 0.9


def test_a_ray_meets_a_large_mesh_where_it_meets_the_sphere():
    mesh = ball(6)
    rng = np.random.default_rng(0)
    hits = 0
    for _ in range(60):
        start = rng.normal(size=3) * 1.5
        direction = rng.normal(size=3) * 0.6 - start
        direction /= np.linalg.norm(direction)
        roots = np.roots([1, 2 * start @ direction, start @ start - 1])
        ahead = [root.real for root in roots if not root.imag and root.real > 0]
        distance = mesh.ray_distance(np.array([start, direction]))
        assert distance == (pytest.approx(min(ahead), abs=2e-3) if ahead else None)
        hits += bool(ahead)
    assert 20 < hits < 55


def test_a_ray_along_an_axis_meets_a_flat_mesh_even_at_its_edge():
    positions = np.array([(0, 0, 0), (3, 0, 0), (0, 4, 0)], float)
    mesh = Mesh.from_arrays(positions, positions, [(0, 1, 2)], WHITE)
    for x, y, expected in ((0.5, 0.5, 5), (0, 1, 5), (3, 0, 5), (3, 4, None), (-0.01, 1, None)):
        assert mesh.ray_distance(np.array([(x, y, 5.0), (0, 0, -1.0)])) == expected
    assert mesh.ray_distance(np.array([(0.5, 0.5, 5.0), (0, 0, 1.0)])) is None
