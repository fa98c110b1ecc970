"""Where prose may be broken into lines: at spaces, and between Chinese or Japanese characters."""

import re
from unicodedata import east_asian_width

WIDE = ("W", "F")  # Unicode's wide and full-width classes.
NOT_AT_LINE_START = "、。，．：；！？）」』】》〉ー々,.:;!?)"
NOT_AT_LINE_END = "（「『【《〈("


def split_at_break_points(text: str) -> list[str]:
    """Split text wherever a line may end. Spaces stay with the chunk before them."""
    chunks = []
    for word in re.findall(r"[^ ]+ *| +", text):
        start = 0
        if not word.isascii():
            for index in range(1, len(word)):
                if breaks_without_space(word[index - 1], word[index]):
                    chunks.append(word[start:index])
                    start = index
        chunks.append(word[start:])
    return chunks


def breaks_without_space(before: str, after: str) -> bool:
    """Whether a line may end between two characters, because one is of a script that uses no spaces."""
    if after == " " or after in NOT_AT_LINE_START or before in NOT_AT_LINE_END:
        return False
    return east_asian_width(before) in WIDE or east_asian_width(after) in WIDE
