"""What every reader of tracks gives, and choosing a log from it as the user asked."""

from collections.abc import Callable, Collection, Generator, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from quatlab.errors import InputError, errors_prefixed_with
from quatlab.formats.logs.building import INVERSE_NOTE
from quatlab.formats.logs.overrides import LogOverrides
from quatlab.formats.logs.track_names import find_track, is_same_name, other_tracks_note
from quatlab.formats.progress import part_of_work, run_to_end
from quatlab.recordings.log import Log
from quatlab.recordings.relative import Frames, chains_between, relative_log

MAX_NANOSECONDS = 4e18


@dataclass(frozen=True)
class TrackSet:
    """A file's tracks, with the rows of those that were asked for."""

    names: list[str]  # At least one. The first is the default.
    logs: Mapping[str, Log]
    frames: Mapping[str, Frames] = field(default_factory=dict)  # For the tracks that name theirs.
    notes: tuple[str, ...] = ()  # On the file as a whole.


TrackSetLoading = Generator[float, None, TrackSet]
# It is given the names of the tracks whose rows are wanted, as typed. An error names the file.
TrackReader = Callable[[Path, Collection[str], LogOverrides], TrackSetLoading]


def is_wanted(name: str, wanted: Collection[str]) -> bool:
    return any(is_same_name(name, typed_name) for typed_name in wanted)


def list_tracks(read: TrackReader, path: Path, overrides: LogOverrides) -> list[str]:
    return run_to_end(read(path, (), overrides)).names


def load_track(read: TrackReader, path: Path, overrides: LogOverrides) -> Generator[float, None, Log]:
    """Read the chosen track, or else the first, yielding the fraction done."""
    start = 0.0
    own_chain = [overrides.track or ""]
    reference_chain: list[str] = []
    reference = ""
    notes = []
    if not overrides.track or overrides.relative_to:  # Which rows are needed depends on what the file has.
        start = 0.5
        listing = yield from part_of_work(read(path, (), overrides), 0, start)
        with errors_prefixed_with(path.name):
            own_chain = [find_track(listing.names, overrides.track)]
            if overrides.relative_to:
                reference = find_track(listing.names, overrides.relative_to)
        if not overrides.track and len(listing.names) > 1:
            notes.append(other_tracks_note(listing.names))
    name = own_chain[0]
    if reference:
        with errors_prefixed_with(path.name):
            own_chain, reference_chain, chain_notes = chains_between(name, reference, listing.frames)
        notes += chain_notes

    wanted = {name, *own_chain, *reference_chain}
    tracks = yield from part_of_work(read(path, wanted, overrides), start, 1)
    with errors_prefixed_with(path.name):
        name = find_track(tracks.names, name)
        logs = {key: _overruled(log, overrides) for key, log in tracks.logs.items()}
        log = logs[name]
        if reference:
            own_logs = [logs[link] for link in own_chain]
            log = relative_log(log, own_logs, [logs[link] for link in reference_chain], reference)
    all_notes = dict.fromkeys([*tracks.notes, *log.notes, *notes])
    return replace(log, name=path.name, track=name, tracks=tuple(tracks.names), notes=tuple(all_notes))


def refuse_column_overrides(overrides: LogOverrides) -> None:
    """For a format that itself says where its rotations and times are."""
    if (
        overrides.columns
        or overrides.kind
        or overrides.time_column
        or overrides.time_unit
        or overrides.angle_unit
    ):
        raise InputError("It has no columns to choose: only its track, axes, rate and inversion can be set.")


def _overruled(log: Log, overrides: LogOverrides) -> Log:
    """The log with the axes, rate and inversion that the user gave."""
    if overrides.system:
        log = replace(log, system=overrides.system, axes_source="stated", body_system=None)
    if overrides.rate:
        nanoseconds = np.arange(len(log)) * (1e9 / overrides.rate)
        log = replace(log, stamps=nanoseconds.clip(max=MAX_NANOSECONDS).round().astype(np.int64), curve=None)
    if overrides.invert:
        notes = [note for note in log.notes if note != INVERSE_NOTE]
        if not log.stores_inverse:
            notes.append(INVERSE_NOTE)
        log = replace(log, stores_inverse=not log.stores_inverse, notes=tuple(notes))
    return log
