"""The exported Python is run, and compared with the rule table that it came from."""

from dataclasses import replace

import numpy as np
import pytest

from quatlab.cameras.export import CODE_TEMPLATES, update_function_source
from quatlab.cameras.pose import START_POSE, Controls
from quatlab.cameras.rig import Rule
from quatlab.cameras.rigs import RIGS
from quatlab.notation.systems import SYSTEMS
from tests.truth import angle_between

UNUSUAL_RIG = replace(
    RIGS["free"],
    rules=(
        Rule("yaw", "-y", local=False, gain=1.5, limit=40),
        Rule("forward", "-z", local=True, limit=3),
        Rule("roll", "z", local=True, gain=-0.5, limit=10),
        Rule("pitch", "x", local=False, limit=25),
        Rule("up", "-x", local=False, gain=2),
    ),
)


@pytest.mark.parametrize("system", ["opengl", "unity"])
@pytest.mark.parametrize("rig", [RIGS["fps"], RIGS["free"], RIGS["world"], UNUSUAL_RIG])
def test_the_exported_function_follows_the_same_path(rig, system):
    """Written on Unity's axes too, it must give Unity's numbers for the same path."""
    template = replace(CODE_TEMPLATES["Python"], system=SYSTEMS[system])
    namespace = {}
    exec(update_function_source(rig, template), namespace)
    expected = START_POSE
    exported = START_POSE
    for amounts in np.random.default_rng(0).normal(0.02, 0.2, (200, 6)):
        expected = rig.step(rig, expected, Controls.of(amounts), 0.05)
        exported = namespace["update"](exported, Controls.of(amounts), 0.05)
    to_world = SYSTEMS[system].to_world
    assert angle_between(to_world.rotation(exported.orientation), expected.orientation) < 1e-7
    assert to_world.vector(exported.position) == pytest.approx(expected.position, abs=1e-6)


def test_the_unity_export_uses_unitys_axes_and_signs():
    code = update_function_source(RIGS["fps"], CODE_TEMPLATES["Unity"])
    assert "q = Quaternion.AngleAxis(-yaw, new Vector3(0, 1, 0)) * q;" in code
    assert "transform.position += (q * new Vector3(0, 0, 1)) * forward;" in code
