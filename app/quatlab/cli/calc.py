"""`quatlab calc`: quaternion arithmetic."""

import json

from quatlab.cli.arguments import CommandParser, lines_of_input, print_note
from quatlab.errors import InputError
from quatlab.notation.calculator import FUNCTIONS, calculate
from quatlab.notation.writing import algebraic_text

FUNCTION_HELP = "\n".join(f"  {function.usage:20}{function.description}" for function in FUNCTIONS.values())
EXAMPLES = f"""operators: + - * ^, a/b for a * inv(b), and a\\b for inv(a) * b
functions:
{FUNCTION_HELP}

examples:
  quatlab calc "(1-i+2j)*(j-k)"
  quatlab calc "rotate(turn(k, 90°), (1, 0, 0))\""""


def run(arguments: list[str]) -> int:
    """Run the command, and return its exit status. A bad line is reported, and the rest still run."""
    parser = CommandParser("calc", "Calculate with quaternions of any length.", EXAMPLES)
    parser.add_argument("text", metavar="EXPRESSION", help="- reads one a line from standard input")
    parser.add_argument("--json", action="store_true", help="print the result as JSON")
    options = parser.parse_with_text(arguments)
    lines = lines_of_input() if options.text == "-" else [("", options.text)]
    status = 0
    for line_prefix, line in lines:
        try:
            q = calculate(line)
        except InputError as error:
            print_note(f"{line_prefix}{error}")
            status = 2
            continue
        if options.json:
            print(json.dumps({"wxyz": q.wxyz, "text": algebraic_text(q)}))
        else:
            print(algebraic_text(q))
    return status
