"""Where prose may be broken into lines: at spaces, and between Chinese or Japanese characters."""

import re
from unicodedata import east_asian_width

WIDE = ("W", "F")  # Unicode's wide and full-width classes.
NEVER_FIRST = "、。，．：；！？）」』】》〉ー々,.:;!?)"
NEVER_LAST = "（「『【《〈("


def pieces_of(text: str) -> list[str]:
    """The text cut at every place where a line may end. Spaces stay with the piece before them."""
    pieces = []
    for word in re.findall(r"[^ ]+ *| +", text):
        start = 0
        if not word.isascii():
            for place in range(1, len(word)):
                if breaks_without_space(word[place - 1], word[place]):
                    pieces.append(word[start:place])
                    start = place
        pieces.append(word[start:])
    return pieces


def breaks_without_space(before: str, after: str) -> bool:
    """Whether a line may end between two characters, because one is of a script that uses no spaces."""
    if after == " " or after in NEVER_FIRST or before in NEVER_LAST:
        return False
    return east_asian_width(before) in WIDE or east_asian_width(after) in WIDE
