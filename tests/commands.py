"""Runs quatlab as a user would: in a process of its own, here with no display."""

import os
import subprocess
import sys


def python(*words, stdin="", **environment):
    inherited = {name: value for name, value in os.environ.items() if "DISPLAY" not in name}
    result = subprocess.run(
        [sys.executable, *map(str, words)],
        input=stdin.encode(),  # As bytes, because Windows would turn "\r\n" in text into "\r\r\n".
        capture_output=True,
        env={**inherited, "PYTHONUTF8": "1", **environment},
        timeout=120,
    )
    result.stdout = result.stdout.decode().replace(os.linesep, "\n")
    result.stderr = result.stderr.decode().replace(os.linesep, "\n")
    return result


def quatlab(*words, **options):
    return python("-m", "quatlab", *words, **options)


def assert_one_sentence(result, status, *words):
    assert result.returncode == status
    assert result.stderr.count("\n") == 1, result.stderr
    assert all(word in result.stderr for word in words), result.stderr
