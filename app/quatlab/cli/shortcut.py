"""`quatlab shortcut`: put quatlab among the desktop's applications, or take it out."""

from quatlab.cli.arguments import CommandParser, print_note
from quatlab.errors import MachineError

EXAMPLES = "examples:\n  quatlab shortcut\n  quatlab shortcut --remove"


def run(arguments: list[str]) -> int:
    """Run the command, and return its exit status."""
    description = "Add quatlab to the Start menu, the Linux application menu or ~/Applications."
    parser = CommandParser("shortcut", description, EXAMPLES)
    parser.add_argument("--remove", action="store_true", help="take it out again")
    options = parser.parse_args(arguments)

    from quatlab.desktop.shortcuts import launcher_command, platform_shortcut

    shortcut = platform_shortcut()
    try:
        if not options.remove:
            shortcut.add(launcher_command())
        elif shortcut.path.exists():
            shortcut.remove()
        else:
            print_note(f"There is no shortcut at {shortcut.path}.")
            return 0
    except OSError as error:
        verb = "remove" if options.remove else "write"
        reason = error.strerror or str(error)
        raise MachineError(f"Cannot {verb} {shortcut.path}: {reason.lower()}.") from None
    print(f"{'Removed' if options.remove else 'Added'} {shortcut.path}")
    return 0
