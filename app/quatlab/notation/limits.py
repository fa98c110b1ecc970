"""What any typed or pasted text must keep within, and the tidying that it gets first."""

import re

from quatlab.errors import InputError

MAX_BYTES = 64 * 1024
MAX_DEPTH = 50
PLAIN = str.maketrans(
    {
        **dict.fromkeys("−–—‐‑﹣－", "-"),
        **dict.fromkeys("×·⋅∗", "*"),
        **dict.fromkeys("\ufeff\u200b\u200e\u200f"),
        "º": "°",
        "˚": "°",
        "，": ",",
        "（": "(",
        "）": ")",
        "÷": "/",
        "√": " √ ",
    }
)
COLOUR_CODE = re.compile(r"\x1b\[[0-9;]*m")


def normalise_text(text: str) -> str:
    """With the signs of word processors and terminals made ordinary. Too long a text is refused."""
    if len(text) > MAX_BYTES or len(text.encode(errors="replace")) > MAX_BYTES:
        raise InputError(f"The text is longer than the limit of {MAX_BYTES // 1024} KB.")
    return re.sub(r"\r\n?", "\n", COLOUR_CODE.sub("", text)).translate(PLAIN)


def check_depth(depth: int) -> None:
    if depth > MAX_DEPTH:
        raise InputError(f"The text is nested deeper than the limit of {MAX_DEPTH}.")


def quoted(text: str) -> str:
    """A piece of the user's text, cut to fit in one sentence."""
    words = "".join(c if c.isprintable() else "?" for c in " ".join(text[:200].split()))
    return f"“{words}”" if len(words) <= 40 else f"“{words[:39]}…”"
