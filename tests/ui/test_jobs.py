"""Loading in the background: the window goes on drawing, shows progress, and can cancel."""

import threading

import pytest
import trimesh

from quatlab.errors import InputError
from quatlab.formats import meshes
from quatlab.state.jobs import Job, JobQueue
from quatlab.workspaces.opening import open_now
from tests.window.desktop import eventually


@pytest.fixture
def held(app, monkeypatch, tmp_path):
    """A model and a scene that names it. Converting its mesh waits until the returned event is set."""
    trimesh.creation.icosphere().export(tmp_path / "ball.stl")
    open_now(app.application, tmp_path / "ball.stl")
    app.application.files.save(tmp_path / "scene.json")
    app.application.new_scene()
    release = threading.Event()
    convert = meshes.convert_mesh

    def slow_convert(*arguments):
        assert release.wait(60)
        return convert(*arguments)

    monkeypatch.setattr(meshes, "convert_mesh", slow_convert)
    app.interface.dialogs.job_wait_seconds = 0.001
    yield release
    release.set()


def start_loading(app, path):
    app.ui.open_file(path)
    eventually(lambda: app.step() or (app.state.jobs.current and app.state.jobs.current.progress > 0))
    app.step(3)


@pytest.mark.parametrize("name", ["ball.stl", "scene.json"])
def test_frames_are_drawn_while_a_mesh_loads(app, held, tmp_path, name):
    start_loading(app, tmp_path / name)
    assert "Cancel" in app.places
    assert app.state.selected.name == "Airplane"
    held.set()
    eventually(lambda: app.step() or app.state.selected.name == "ball")
    app.step(2)
    assert "Cancel" not in app.places
    # The slow parts of the first frame were done in the job.
    mesh = app.state.meshes.mesh(app.state.selected.model, app.state.system.to_world)
    assert {"_simplifications", "_triangle_groups"} <= vars(mesh).keys()


@pytest.mark.parametrize("name", ["ball.stl", "scene.json"])
def test_cancelling_leaves_everything_as_it_was(app, held, tmp_path, name):
    before = app.state.document
    start_loading(app, tmp_path / name)
    [thread] = [thread for thread in threading.enumerate() if name in thread.name]
    app.click("Cancel")
    held.set()
    thread.join()
    app.step(3)
    assert app.state.document == before
    assert app.application.files.path is None
    assert "Cancel" not in app.places


def test_jobs_deliver_in_order_on_the_callers_thread_and_one_error_stops_no_other():
    delivered = []

    def work(value):
        yield 0.5
        if value == "bad":
            raise InputError("It is bad.")
        return value, threading.current_thread()

    jobs = JobQueue()
    for value in ("first", "bad", "last"):
        jobs.add(
            Job(value, work(value), lambda result: delivered.append((*result, threading.current_thread())))
        )
    with pytest.raises(InputError, match="bad"):
        jobs.finish()
    jobs.finish()
    assert [value for value, _, _ in delivered] == ["first", "last"]
    for _, worker, receiver in delivered:
        assert worker is not receiver is threading.current_thread()


def test_a_job_pauses_for_a_frame_but_runs_while_it_is_waited_for():
    reached = threading.Semaphore(0)

    def work():
        for _ in range(3):
            reached.release()
            yield 0.5
        return "done"

    results = []
    jobs = JobQueue()
    jobs.add(Job("", work(), results.append))
    with jobs.pausing():
        jobs.current._thread.start()
        assert reached.acquire(timeout=60)
        assert not reached.acquire(timeout=0.05)
        jobs.finish()
    assert results == ["done"]
