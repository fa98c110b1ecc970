"""A short run of the fuzzer, and checks that it has something to work on."""

import re
import sys

import pytest

from quatlab.loaders.loader import Confidence
from quatlab.loaders.registry import LOADERS, SUFFIXES, probe
from quatlab.scene.objects import MESH_SUFFIXES
from tests.commands import python

if sys.platform != "linux":
    pytest.skip("Only Linux enforces the cap on memory.", allow_module_level=True)

from tests.fuzz import TARGETS, prepare_file


def test_damaged_input_gives_a_result_or_a_sentence(request, monkeypatch):
    monkeypatch.chdir(request.config.rootpath)  # So that Python finds the tests package.
    result = python("-m", "tests.fuzz", "--rounds", 25)
    assert result.returncode == 0, result.stdout + result.stderr
    read_counts = [int(count) for count in re.findall(r"(\d+) read", result.stdout)]
    assert len(read_counts) == len(TARGETS)
    assert min(read_counts) > 0  # Some damage gets past the syntax.


def test_every_loader_and_every_kind_of_mesh_has_a_target(tmp_path):
    fuzzed = set()
    for name, target in TARGETS.items():
        if name.endswith(SUFFIXES):
            path = prepare_file(name, tmp_path)
            path.write_bytes(target.examples[0])
            fuzzed |= {match.loader for match in probe(path) if match.confidence >= Confidence.LIKELY}
    assert [loader.description for loader in LOADERS if loader not in fuzzed] == []
    assert all(any(name.endswith(suffix) for name in TARGETS) for suffix in MESH_SUFFIXES)
