"""The copied Python is run, against the table that it came from."""

from dataclasses import replace

import numpy as np
import pytest

from quatlab.cameras.export import CODE_TEMPLATES, update_function
from quatlab.cameras.pose import START, Controls
from quatlab.cameras.rig import Rule
from quatlab.cameras.rigs import RIGS
from quatlab.notation.systems import SYSTEMS
from tests.truth import gap

ODD = replace(
    RIGS["free"],
    rules=(
        Rule("yaw", "-y", False, 1.5, limit=40),
        Rule("forward", "-z", True, limit=3),
        Rule("roll", "z", True, -0.5, limit=10),
        Rule("pitch", "x", False, limit=25),
        Rule("up", "-x", False, 2),
    ),
)


@pytest.mark.parametrize("system", ["opengl", "unity"])
@pytest.mark.parametrize("rig", [RIGS["fps"], RIGS["free"], RIGS["world"], ODD])
def test_the_copied_function_flies_the_same_path(rig, system):
    """Written on Unity's axes too, it must give Unity's numbers for the same flight."""
    names, axes = {}, SYSTEMS[system].to_world
    exec(update_function(rig, replace(CODE_TEMPLATES["Python"], system=SYSTEMS[system])), names)
    ours = theirs = START
    for amounts in np.random.default_rng(0).normal(0.02, 0.2, (200, 6)):
        ours = rig.step(rig, ours, Controls.of(amounts), 0.05)
        theirs = names["update"](theirs, Controls.of(amounts), 0.05)
    assert gap(axes.rotation(theirs.orientation), ours.orientation) < 1e-7
    assert axes.vector(theirs.position) == pytest.approx(ours.position, abs=1e-6)


def test_unitys_yaw_is_the_line_that_its_users_know():
    code = update_function(RIGS["fps"], CODE_TEMPLATES["Unity"])
    assert "q = Quaternion.AngleAxis(-yaw, new Vector3(0, 1, 0)) * q;" in code
    assert "transform.position += (q * new Vector3(0, 0, 1)) * forward;" in code
