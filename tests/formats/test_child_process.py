"""A large model is read in another process, and is the same as if it had been read in this one."""

import sys

import numpy as np
import pytest
import trimesh

from quatlab.errors import InputError
from quatlab.formats import child_process, meshes
from quatlab.formats.levels import load_level
from quatlab.formats.progress import run_to_end
from quatlab.notation.axes import AxisMap
from tests import model_samples


@pytest.fixture
def children(monkeypatch):
    """Every model counts as large. Gives the processes that have been started."""
    started = []
    popen = child_process.subprocess.Popen

    def start(*arguments, **options):
        started.append(popen(*arguments, **options))
        return started[-1]

    monkeypatch.setattr(meshes, "MAX_BYTES_READ_HERE", 0)
    monkeypatch.setattr(child_process.subprocess, "Popen", start)
    return started


@pytest.fixture
def ball(tmp_path):
    trimesh.creation.icosphere(radius=5).export(tmp_path / "ball é.obj")
    return tmp_path / "ball é.obj"


def only_mesh(loaded):
    return loaded.meshes.mesh(loaded.objects[0].model, AxisMap())


def test_a_mesh_comes_back_whole_and_nothing_is_imported_from_its_folder(ball, children, monkeypatch):
    (ball.parent / "trimesh.py").write_text("open('was run', 'w')")
    monkeypatch.chdir(ball.parent)
    here = only_mesh(run_to_end(meshes._load_with_trimesh(ball)))
    monkeypatch.delattr(meshes, "read_nodes")  # So that only the child can have read it.
    there = only_mesh(run_to_end(meshes.load_model(ball)))
    assert np.array_equal(there.vertices, here.vertices)
    assert np.array_equal(there.triangles, here.triangles)
    assert "_triangle_groups" in vars(there)
    assert not (ball.parent / "was run").exists()


def test_a_skin_and_its_clips_come_back(tmp_path, children, monkeypatch):
    path = model_samples.arm().save(tmp_path / "arm.glb").resolve()
    monkeypatch.delattr(meshes, "read_node_model")
    model = run_to_end(meshes.load_model(path)).meshes.node_model(path)
    assert [clip.name for clip in model.tree.clips] == ["Bend", "Flip"]
    assert model.meshes[2][0].influences.shape[1] == 8


def test_a_level_comes_back_solid(ball, children, monkeypatch):
    monkeypatch.delattr("quatlab.formats.levels.read_nodes")
    level, _ = run_to_end(load_level(ball))
    assert level.world.cast((0.0, 9.0, 0.0), (0.0, -1.0, 0.0), 20).distance == pytest.approx(4, abs=0.05)


def test_a_refusal_keeps_its_sentence(tmp_path, children, monkeypatch):
    (tmp_path / "points.obj").write_text("v 0 0 0\nv 1 0 0\n")
    monkeypatch.delattr(meshes, "read_nodes")
    with pytest.raises(InputError, match=r"points\.obj: It holds no triangles"):
        run_to_end(meshes.load_model(tmp_path / "points.obj"))


def test_cancelling_ends_the_child(ball, children):
    steps = meshes.load_model(ball)
    assert 0 < next(steps) < 1
    steps.close()
    assert [child.poll() is not None for child in children] == [True]


@pytest.mark.parametrize("fault", ["no interpreter", "a broken one", "frozen"])
def test_with_no_child_it_is_read_here(ball, children, monkeypatch, fault):
    if fault == "no interpreter":
        monkeypatch.setattr(sys, "executable", str(ball.parent / "missing"))
    elif fault == "a broken one":
        monkeypatch.setenv("PYTHONHASHSEED", "nonsense")
    else:
        monkeypatch.setattr(sys, "frozen", True, raising=False)
    assert len(only_mesh(run_to_end(meshes.load_model(ball))).triangles) == 1280
    assert len(children) == (fault == "a broken one")
