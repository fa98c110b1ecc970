"""The fixture for tests that use a real window."""

import shutil

import pytest

from tests.window.desktop import REQUIRED_PROGRAMS, Desktop


@pytest.fixture
def desktop():
    """A private X server with a window manager."""
    missing = [name for name in REQUIRED_PROGRAMS if not shutil.which(name)]
    if missing:
        pytest.skip(f"Real-window tests need {', '.join(missing)}.")
    with Desktop() as desktop:
        yield desktop
