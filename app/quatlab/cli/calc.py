"""`quatlab calc`: quaternion arithmetic."""

import json

from quatlab.cli.arguments import CommandParser, lines_of_input, print_note
from quatlab.errors import InputError
from quatlab.notation.calculator import FUNCTIONS, calculate
from quatlab.notation.writing import algebraic

LISTED = "\n".join(f"  {function.usage:20}{function.description}" for function in FUNCTIONS.values())
EXAMPLES = f"""operators: + - * ^, a/b for a * inv(b), and a\\b for inv(a) * b
functions:
{LISTED}

examples:
  quatlab calc "(1-i+2j)*(j-k)"
  quatlab calc "rotate(turn(k, 90°), (1, 0, 0))\""""


def run(words: list[str]) -> int:
    parser = CommandParser("calc", "Calculate with quaternions of any length.", EXAMPLES)
    parser.add_argument("text", metavar="EXPRESSION", help="- reads one a line from standard input")
    parser.add_argument("--json", action="store_true", help="print the result as JSON")
    options = parser.parse_with_text(words)
    status = 0
    for place, line in lines_of_input() if options.text == "-" else [("", options.text)]:
        try:
            q = calculate(line)
        except InputError as error:
            print_note(f"{place}{error}")
            status = 2
        else:
            print(json.dumps({"wxyz": q.wxyz, "text": algebraic(q)}) if options.json else algebraic(q))
    return status
