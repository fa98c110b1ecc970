"""The names of a file's tracks: making them, finding one, and listing them in a sentence."""

from collections.abc import Sequence

from quatlab.errors import InputError
from quatlab.notation.limits import quoted

MAX_NAME_LENGTH = 160
MAX_NAMES_IN_NOTE = 3
MAX_NAMES_IN_ERROR = 50


def find_track(names: Sequence[str], typed_name: str | None) -> str:
    """The track with this name, in any letter case, or the first if there is no name."""
    if typed_name is None:
        return names[0]
    if typed_name in names:  # Two may differ only in case.
        return typed_name
    for name in names:
        if is_same_name(name, typed_name):
            return name
    raise InputError(f"There is no track {quoted(typed_name)}: it has {listed(names, MAX_NAMES_IN_ERROR)}.")


def is_same_name(track_name: str, typed_name: str) -> bool:
    """Whether the user's name for a track is this one. Letter case and outer spaces do not count."""
    return track_name.lower() == typed_name.strip().lower()


def other_tracks_note(names: Sequence[str]) -> str:
    """What to tell a user who has not chosen among several tracks."""
    return f"The track “{names[0]}” was read, but it also has {listed(names[1:])}; --track chooses one."


def listed(names: Sequence[str], max_count: int = MAX_NAMES_IN_NOTE) -> str:
    """Such as “a”, “b” and 3 more. Names are not cut short, because the user has to type one."""
    items = [f"“{name}”" for name in names[:max_count]]
    if len(names) > max_count:
        items.append(f"{len(names) - max_count} more")
    if len(items) == 1:
        return items[0]
    return f"{', '.join(items[:-1])} and {items[-1]}"


def printable_name(name: str, max_length: int = MAX_NAME_LENGTH) -> str:
    """A name from a file, made short and printable."""
    return "".join(char if char.isprintable() else "?" for char in name[:max_length]).strip()


def unique_names(names: Sequence[str], max_length: int = MAX_NAME_LENGTH) -> list[str]:
    """The names made short and printable, with _2, _3 and so on after those that repeat."""
    used: set[str] = set()
    counts: dict[str, int] = {}
    result = []
    for name in names:
        stem = printable_name(name, max_length)
        candidate = stem
        while candidate.lower() in used:
            counts[stem] = counts.get(stem, 1) + 1
            candidate = f"{stem}_{counts[stem]}"
        used.add(candidate.lower())
        result.append(candidate)
    return result
