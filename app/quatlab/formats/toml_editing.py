"""Changing the values in a TOML file, while keeping its comments and layout."""

import re
import tomllib
from collections.abc import Collection, MutableMapping
from itertools import pairwise
from typing import Any

import tomlkit
from tomlkit import TOMLDocument
from tomlkit.exceptions import TOMLKitError
from tomlkit.items import AoT, Item, Table

STRINGS = (r'"{3}(?:\\.|[^\\])*?"{3,5}', r"'{3}.*?'{3,5}", r'"(?:\\.|[^"\\])*"', r"'[^']*'")
COMMENT_OR_STRING = re.compile("|".join([r"(#[^\n]*)", *STRINGS]), re.DOTALL)  # In a string, # is no comment.
HEADING = r"^(?:[ \t]*#[^\n]*\n)*(?P<heading>[ \t]*\[\[?[ \t]*(?P<name>[A-Za-z_][\w.-]*)[ \t]*\])"
HEADING_OR_STRING = re.compile(f"{HEADING}|{COMMENT_OR_STRING.pattern}", re.DOTALL | re.MULTILINE)


def is_same(one: Any, other: Any) -> bool:
    """Whether two values are equal, with their keys in the same order, and no number taken for a boolean."""
    return bool(one == other) and _keys_and_flags(one) == _keys_and_flags(other)


def _keys_and_flags(value: Any) -> object:
    if isinstance(value, dict):
        return [(key, _keys_and_flags(item)) for key, item in value.items()]
    if isinstance(value, list | tuple):
        return [_keys_and_flags(item) for item in value]
    return isinstance(value, bool)


def split_at_tables(text: str, key: str) -> tuple[str, list[str]]:
    """All the text outside the [[key]] tables; and that of each, with the comments just above it."""
    headings = [match for match in HEADING_OR_STRING.finditer(text) if match["heading"]]
    # Comments at the very top are about the file.
    starts = [match.start() or match.start("heading") for match in headings]
    rest = text[: starts[0]] if starts else text
    tables: list[str] = []
    for match, (start, end) in zip(headings, pairwise([*starts, len(text)]), strict=True):
        if match["name"] == key:
            tables.append(text[start:end])
        elif tables and match["name"].startswith(f"{key}."):
            tables[-1] += text[start:end]
        else:
            rest += text[start:end]
    return rest, tables


def rewritten(text: str, record: dict[str, Any], identities: Collection[str] = ()) -> str:
    """Valid TOML text, edited so that it holds exactly `record`.

    Tables in a list are matched up by their value for any key in `identities`, or with none by their order.
    A comment whose key or table has gone is moved to the top.
    """
    if is_same(tomllib.loads(text), record):
        return text
    try:
        edited = _edited(text, record, identities)
        if tomllib.loads(edited) != record:
            raise ValueError("Its layout cannot hold the new values.")
    except (TOMLKitError, ValueError):
        edited = _edited("", record, identities)
    remaining = _comments(edited)
    displaced = []
    for comment in _comments(text):
        if comment in remaining:
            remaining.remove(comment)
        else:
            displaced.append(f"{comment}\n")
    return "".join(displaced) + edited


def _edited(text: str, record: dict[str, Any], identities: Collection[str]) -> str:
    document = tomlkit.parse(text)
    _update_table(document, record, identities)
    return tomlkit.dumps(document)


def _update_table(
    table: MutableMapping[str, Any], record: dict[str, Any], identities: Collection[str]
) -> None:
    for key in list(table):
        if key not in record:
            del table[key]
    for key, value in record.items():
        old = table.get(key)
        if old is not None and is_same(old.unwrap() if isinstance(old, Item) else old, value):
            continue
        if _is_list_of_tables(value) and (isinstance(old, AoT) or isinstance(table, TOMLDocument)):
            table[key] = _updated_tables(list(old) if isinstance(old, AoT) else [], value, identities)
        elif isinstance(old, Table) and isinstance(value, dict) and _can_update(old, value):
            _update_table(old, value, identities)
        else:
            table[key] = _item(value)


def _can_update(old: Table, record: dict[str, Any]) -> bool:
    """Whether changing a table key by key will do. The order of one with only plain values may matter."""
    kept = [key for key in old if key in record]
    return kept == list(record)[: len(kept)] or not _is_flat(record)


def _is_list_of_tables(value: Any) -> bool:
    return isinstance(value, list) and bool(value) and all(isinstance(item, dict) for item in value)


def _is_flat(record: dict[str, Any]) -> bool:
    return not any(isinstance(value, dict) or _is_list_of_tables(value) for value in record.values())


def _item(value: Any, inline: bool = False) -> Any:
    """A new value, laid out as a person would: small tables on one line, and TeX in single quotes."""
    if isinstance(value, str):
        return tomlkit.string(value, literal="\\" in value and "'" not in value and value.isprintable())
    if isinstance(value, dict):
        inline = inline or _is_flat(value)
        table = tomlkit.inline_table() if inline else tomlkit.table()
        table.update({key: _item(item, inline) for key, item in value.items()})
        return table
    if isinstance(value, list):
        array = tomlkit.array()
        array.extend(_item(item, inline=True) for item in value)
        return array.multiline(not inline and any(isinstance(item, str | dict) for item in value))
    return value


def _updated_tables(old_tables: list[Any], records: list[dict[str, Any]], identities: Collection[str]) -> AoT:
    tables = tomlkit.aot()
    for record in records:
        matches = (
            index
            for index, old in enumerate(old_tables)
            if not identities or any(key in record and old.get(key) == record[key] for key in identities)
        )
        index = next(matches, None)
        table = tomlkit.table() if index is None else old_tables.pop(index)
        _update_table(table, record, identities)
        tables.append(table)
    return tables


def _comments(text: str) -> list[str]:
    return [comment.rstrip() for comment in COMMENT_OR_STRING.findall(text) if comment]
