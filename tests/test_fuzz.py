"""A short run of the fuzzer."""

import re
import sys

import pytest

from tests.commands import python


@pytest.mark.skipif(sys.platform != "linux", reason="Only Linux enforces the cap on memory.")
def test_damaged_input_gives_a_result_or_a_sentence(request, monkeypatch):
    monkeypatch.chdir(request.config.rootpath)  # So that Python finds the tests package.
    result = python("-m", "tests.fuzz", "--rounds", 100)
    assert result.returncode == 0, result.stdout + result.stderr
    read_counts = [int(count) for count in re.findall(r"(\d+) read", result.stdout)]
    assert len(read_counts) == 19  # One for each target.
    assert min(read_counts) > 0  # Some damage gets past the syntax.
