"""The docs' pictures that are made by working real widgets. `python -m tests.pictures` makes them too."""

import tempfile
from contextlib import chdir, closing, contextmanager
from pathlib import Path

import numpy as np
import pytest
from PIL import Image
from scipy.spatial.transform import Rotation

from quatlab.render.offscreen import offscreen_context
from tests import tutorials
from tests.driver import Driver
from tests.model_samples import arm
from tests.track_samples import MOUNT, motion

EMPTY_PLACE = (900, 12)  # In the menu bar, where the pointer lights nothing and shows no tooltip.


@contextmanager
def new_window():
    """A driver of a new window, in an empty folder."""
    with (
        tempfile.TemporaryDirectory() as scratch,
        chdir(scratch),
        offscreen_context() as gl,
        pytest.MonkeyPatch.context() as monkeypatch,
        closing(Driver(gl, monkeypatch, size=tutorials.WINDOW_SIZE)) as app,
    ):
        yield app


def save_picture(app, path, has_sky=False):
    """Save the window. 256 colours take a third of the space, but would draw a sky in bands."""
    app.move(EMPTY_PLACE)
    picture = app.interface.picture().convert("RGB")
    if not has_sky:
        picture = picture.quantize(method=Image.Quantize.MAXCOVERAGE, kmeans=1)
    picture.save(path, optimize=True)


def save_lecture_pictures(app, folder):
    tutorials.borrow_steps(app)
    save_picture(app, folder / "tutorial-lecture-borrow.png")
    tutorials.add_own_view(app)
    save_picture(app, folder / "tutorial-lecture-view.png")
    tutorials.add_question_and_save(app)
    app.ui.notice = None
    tutorials.present(app)
    save_picture(app, folder / "tutorial-lecture-present.png")


def save_camera_pictures(app, folder):
    tutorials.choose_rig_and_world(app)
    save_picture(app, folder / "tutorial-camera-rig.png", has_sky=True)
    tutorials.change_a_copy(app)
    tutorials.replay_with_plots(app)
    tutorials.pause_replay(app, app.page.duration)
    save_picture(app, folder / "tutorial-camera-compare.png", has_sky=True)


def save_diagnose_pictures(app, folder):
    tutorials.paste_sensor(app)
    save_picture(app, folder / "tutorial-diagnose-paste.png")
    tutorials.show_in_unity(app)
    tutorials.diagnose_axes(app)
    save_picture(app, folder / "tutorial-diagnose-axes.png")
    tutorials.find_sign_flip(app)
    save_picture(app, folder / "tutorial-diagnose-log.png")


def save_model_picture(app, folder):
    """Save an arm whose clip has a key of the wrong sign, played with no sign check."""
    model = arm()
    [material] = model.values["materials"]
    material["pbrMetallicRoughness"]["baseColorFactor"] = [
        0.12,
        0.14,
        0.22,
        1,
    ]  # Its red would hide the x axis.
    app.ui.open_file(model.save(Path("arm.glb")))
    app.step(3)
    app.rest()
    [elbow] = [item for item in app.state.document.objects if item.name == "elbow"]
    app.click(f"object {elbow.id}", "clip", "clip 2", "interpolation", "interpolation 2", "Skeleton")
    app.page.seek(0.3)
    app.ui.notice = None
    save_picture(app, folder / "model.png")


def write_log(name, seconds, rotations):
    rows = np.column_stack([seconds, rotations.as_quat()])
    np.savetxt(name, rows, delimiter=",", header="# axes: ROS\ntime_s,qx,qy,qz,qw", comments="")
    return Path(name)


def save_comparison_picture(app, folder):
    """Save a motion beside a noisy copy, which has another world, a turned mount and a late clock."""
    seconds = np.arange(0, 12, 0.02)
    world = Rotation.from_euler("z", 40, degrees=True)
    noise = Rotation.from_rotvec(np.random.default_rng(0).normal(0, 0.3, (len(seconds), 3)), degrees=True)
    estimate = world.inv() * motion(seconds) * MOUNT.inv() * noise
    for path in (
        write_log("truth.csv", seconds, motion(seconds)),
        write_log("estimate.csv", seconds + 0.25, estimate),
    ):
        app.ui.open_file(path)
        app.step(3)
    app.click("both", "Find the clock offset")
    app.page.seek(4)
    save_picture(app, folder / "comparing.png")


def save_driven_pictures(folder):
    """Write each of these pictures into a folder, whose path must be absolute."""
    for save in (
        save_lecture_pictures,
        save_camera_pictures,
        save_diagnose_pictures,
        save_model_picture,
        save_comparison_picture,
    ):
        with new_window() as app:
            save(app, folder)
