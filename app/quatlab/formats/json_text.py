"""Parsing JSON, with a mistake as one sentence."""

import json
import re
from collections.abc import Callable
from typing import Any

from quatlab.errors import InputError


def parse_json(text: str, make_object: Callable[[list[tuple[str, Any]]], Any] | None = None) -> Any:
    """The value in some JSON. `make_object` is given each object's keys and values, and may refuse them."""
    try:
        return json.loads(text, object_pairs_hook=make_object)
    except json.JSONDecodeError as error:
        cause = re.sub("( starting)? at$", "", error.msg.lower())
        raise InputError(f"Line {error.lineno} is not valid JSON: {cause}.") from None
    except InputError:
        raise
    except (RecursionError, ValueError):
        raise InputError("It is nested too deeply, or a number in it is too long.") from None
