import ctypes
import gc
import os
import sys
from contextlib import closing

import pytest
from hypothesis import HealthCheck, settings

from tests.driver import Driver

# Mesa then refuses the calls that only later versions of OpenGL allow.
os.environ.setdefault("MESA_GL_VERSION_OVERRIDE", "3.3")
# Without cached bytecode, each of the commands that the tests run would compile quatlab again.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
# The tests already run side by side, so these threads would only get in each other's way.
os.environ.setdefault("LP_NUM_THREADS", "0")
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
# Property tests are seeded and quick, and are never timed.
settings.register_profile(
    "quatlab",
    derandomize=True,
    max_examples=50,
    deadline=None,
    database=None,
    suppress_health_check=[HealthCheck.too_slow, HealthCheck.function_scoped_fixture],
)
settings.load_profile("quatlab")

if sys.platform == "win32":
    # Wine starts its desktop on first use. Started by a test's child, it would hold that child's pipes open.
    ctypes.windll.user32.GetDesktopWindow()


def pytest_xdist_auto_num_workers():
    """One more than there are cores, because the tests of real windows spend most of their time waiting."""
    return (os.cpu_count() or 1) + 1


def pytest_collection_finish():
    """Spare the garbage collector from going through every module and test case again and again."""
    gc.freeze()


@pytest.fixture(autouse=True)
def own_settings(tmp_path, monkeypatch):
    """No test reads or writes the settings of whoever runs it."""
    monkeypatch.setenv("QUATLAB_CONFIG_DIR", str(tmp_path / "settings"))


@pytest.fixture
def gl():
    from quatlab.render.offscreen import offscreen_context

    with offscreen_context() as context:
        yield context


@pytest.fixture
def app(gl, monkeypatch):
    with closing(Driver(gl, monkeypatch)) as driver:
        yield driver
