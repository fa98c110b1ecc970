"""A table of text as a set of tracks, so that one of them can be read relative to another."""

from collections.abc import Collection
from dataclasses import replace
from pathlib import Path

from quatlab.formats.logs import reading
from quatlab.formats.logs.overrides import LogOverrides
from quatlab.formats.progress import part_of_work
from quatlab.formats.track_files.track_set import TrackSet, TrackSetLoading, is_wanted
from quatlab.recordings.log import Log
from quatlab.recordings.relative import Frames


def read_table(path: Path, wanted: Collection[str], overrides: LogOverrides) -> TrackSetLoading:
    overrides = replace(overrides, relative_to=None, invert=False)
    names = reading.list_tracks(path, overrides)
    logs: dict[str, Log] = {}
    for name in names:
        if is_wanted(name, wanted):
            steps = reading.load_log_in_steps(path, replace(overrides, track=name))
            logs[name] = yield from part_of_work(
                steps, len(logs) / len(wanted), (len(logs) + 1) / len(wanted)
            )
    frames = {name: Frames(*name.split("->", 1)) for name in names if "->" in name}
    return TrackSet(names, logs, frames)
