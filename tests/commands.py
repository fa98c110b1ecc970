"""Runs quatlab as a user would: in a process of its own, here with no display."""

import os
import subprocess
import sys


def python(*arguments, stdin="", **environment):
    """Run Python to its end, with extra environment variables. The result's output is text."""
    inherited = {name: value for name, value in os.environ.items() if "DISPLAY" not in name}
    result = subprocess.run(
        [sys.executable, *map(str, arguments)],
        input=stdin.encode(),  # As bytes, because Windows would turn "\r\n" in text into "\r\r\n".
        capture_output=True,
        env={**inherited, "PYTHONUTF8": "1", **environment},
        timeout=120,
    )
    result.stdout = result.stdout.decode().replace(os.linesep, "\n")
    result.stderr = result.stderr.decode().replace(os.linesep, "\n")
    return result


def quatlab(*arguments, **options):
    """Run the quatlab command. The options are those of `python`."""
    return python("-m", "quatlab", *arguments, **options)


def assert_one_sentence(result, status, *fragments):
    """Check the exit status, and that standard error is one line that holds every fragment."""
    assert result.returncode == status, result.stderr
    assert result.stderr.count("\n") == 1, result.stderr
    assert all(fragment in result.stderr for fragment in fragments), result.stderr
