import shutil

import pytest

from tests.window.desktop import NEEDS, Desktop


@pytest.fixture
def desktop():
    if missing := [name for name in NEEDS if not shutil.which(name)]:
        pytest.skip(f"Real-window tests need {', '.join(missing)}.")
    with Desktop() as desktop:
        yield desktop
