"""The messages of a ROS 2 bag that is stored in SQLite."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, suppress
from pathlib import Path
from tempfile import TemporaryDirectory

from quatlab.errors import InputError
from quatlab.formats.track_files.ros_records import (
    MAX_RECORD_BYTES,
    CutShortError,
    DamageError,
    Message,
    Topic,
    Wants,
)

MAGIC = b"SQLite format 3\0"
MAX_PAGE_SIZE = 65536  # The header gives it as 1.
COPY_BYTES = 2**18
NEXT_ROW_QUERY = (
    "SELECT rowid, topic_id, timestamp, length(data) FROM messages WHERE rowid > ? ORDER BY rowid LIMIT 1"
)
DATA_QUERY = "SELECT CAST(data AS BLOB) FROM messages WHERE rowid = ?"


def read_messages(path: Path, wants: Wants) -> Iterator[tuple[float, Message | None]]:
    """The fraction done, with each wanted message or else None. Raises CutShortError or DamageError."""
    size = path.stat().st_size
    with path.open("rb") as file:
        page_size = int.from_bytes(file.read(18)[16:], "big")
    page_size = MAX_PAGE_SIZE if page_size <= 1 else page_size
    if size % page_size == 0:
        yield from _read_database(path, wants)
        return
    # SQLite fills a cut page with zeros, which read as wrong rotations. So it gets only the whole pages.
    with TemporaryDirectory(prefix="quatlab-", ignore_cleanup_errors=True) as folder:
        copy = Path(folder, "whole.db3")
        with path.open("rb") as source, copy.open("wb") as target:
            while data := source.read(COPY_BYTES):
                target.write(data)
                yield 0.0, None
            target.truncate(size - size % page_size)
        with suppress(DamageError):
            yield from _read_database(copy, wants)
    raise CutShortError


def _read_database(path: Path, wants: Wants) -> Iterator[tuple[float, Message | None]]:
    # A recorder that was killed leaves its last rows in a write-ahead log, which `immutable` would ignore.
    has_pending_rows = path.with_name(f"{path.name}-wal").is_file()
    address = f"{path.resolve().as_uri()}?mode=ro{'' if has_pending_rows else '&immutable=1'}"
    try:
        with closing(sqlite3.connect(address, uri=True)) as database:
            database.text_factory = lambda data: data.decode(errors="replace")
            database.execute("PRAGMA trusted_schema = OFF")
            database.execute("PRAGMA writable_schema = ON")  # It lets a cut file be read. Nothing is written.
            yield from _read_tables(database, wants, path.stat().st_size)
    except sqlite3.Error:
        raise DamageError from None


def _read_tables(
    database: sqlite3.Connection, wants: Wants, file_size: int
) -> Iterator[tuple[float, Message | None]]:
    topics = _read_topics(database)
    bytes_done = 0
    last_row = -(2**63)
    # One row at a time, because a cursor reads ahead, and would lose the last good row of a cut file.
    while row := database.execute(NEXT_ROW_QUERY, (last_row,)).fetchone():
        number, topic_id, stamp, size = row
        topic = topics.get(topic_id)
        if topic is None or number <= last_row or not isinstance(stamp, int) or not isinstance(size, int):
            raise DamageError
        last_row = number
        bytes_done += size
        message = None
        if wants(topic):
            found = database.execute(DATA_QUERY, (number,)).fetchone() if size <= MAX_RECORD_BYTES else None
            if found is None:
                raise DamageError
            message = Message(topic, stamp, found[0])
        yield min(bytes_done / file_size, 1), message


def _read_topics(database: sqlite3.Connection) -> dict[int, Topic]:
    """The topics by their ids. Only true tables are read, because a view could compute for ever."""
    tables = {name for (name,) in database.execute("SELECT name FROM sqlite_master WHERE type = 'table'")}
    if not {"topics", "messages"} <= tables:
        raise InputError("It is an SQLite database, but not a ROS 2 bag.")
    definitions = {}
    if "message_definitions" in tables:
        query = "SELECT topic_type, encoded_message_definition, encoding FROM message_definitions"
        definitions = {row[0]: (str(row[1]), row[2] == "ros2idl") for row in database.execute(query)}
    topics = {}
    for number, name, type_name, encoding in database.execute(
        "SELECT id, name, type, serialization_format FROM topics"
    ):
        topics[number] = Topic(
            str(name), str(type_name), str(encoding), *definitions.get(type_name, ("", False))
        )
    return topics
