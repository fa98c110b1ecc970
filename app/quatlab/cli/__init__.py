"""The `quatlab` command. Each subcommand is one module, which imports the heavy parts only when run."""

import sys
from collections.abc import Callable, Sequence
from contextlib import nullcontext

from quatlab.cli.arguments import print_note
from quatlab.cli.process import (
    cleaning_up_on_termination,
    collector_paused,
    prepare_output,
    report_system_error,
)
from quatlab.errors import InputError, MachineError

COMMANDS = "render doctor convert calc diagnose replay lessons quiz mark log compare nodes shortcut".split()


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command line, and return its exit status."""
    arguments = list(sys.argv[1:] if arguments is None else arguments)
    command = arguments.pop(0) if arguments and arguments[0] in COMMANDS else "view"
    prepare_output()
    try:
        with cleaning_up_on_termination():
            return _run(command, arguments)
    except (InputError, MachineError) as error:
        print_note(str(error))
        return 2 if isinstance(error, InputError) else 1
    except KeyboardInterrupt:
        return 1
    except OSError as error:
        report_system_error(error)
        return 1


def _run(command: str, arguments: list[str]) -> int:
    is_imported = f"{__name__}.{command}" in sys.modules
    try:
        # A second pause in one process would keep the first run's garbage.
        with nullcontext() if is_imported else collector_paused():
            run = _import_command(command)
        return run(arguments)
    finally:
        if sys.stdout:  # pythonw has none.
            sys.stdout.flush()  # A failure is reported here, and not while Python exits.


def _import_command(command: str) -> Callable[[list[str]], int]:
    """Import one command alone, so that it starts quickly."""
    match command:
        case "render":
            from quatlab.cli.render import run
        case "doctor":
            from quatlab.cli.doctor import run
        case "convert":
            from quatlab.cli.convert import run
        case "calc":
            from quatlab.cli.calc import run
        case "diagnose":
            from quatlab.cli.diagnose import run
        case "replay":
            from quatlab.cli.replay import run
        case "lessons":
            from quatlab.cli.lessons import run
        case "quiz":
            from quatlab.cli.quiz import run
        case "mark":
            from quatlab.cli.mark import run
        case "log":
            from quatlab.cli.log import run
        case "compare":
            from quatlab.cli.compare import run
        case "nodes":
            from quatlab.cli.nodes import run
        case "shortcut":
            from quatlab.cli.shortcut import run
        case _:
            from quatlab.cli.view import run
    return run
