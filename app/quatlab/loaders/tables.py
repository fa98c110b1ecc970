"""The loaders of the two kinds of table: logs of orientations, and camera input."""

import re
from pathlib import Path

from quatlab.cameras.pose import MOVE_INPUTS
from quatlab.cameras.replay import InputRecording
from quatlab.errors import InputError
from quatlab.formats import camera_input
from quatlab.formats.logs.overrides import LogOverrides
from quatlab.formats.table import is_blank_or_comment
from quatlab.loaders import track_files
from quatlab.loaders.loader import Confidence, FileStart, LoadedFile, Loader, Loading, LoadOptions
from quatlab.recordings.log import Log

MAX_HEADING_LENGTH = 4000


def _probe_log(start: FileStart) -> Confidence:
    """Ask the log reader itself, so that the window and `quatlab log` cannot disagree."""
    from quatlab.formats.logs.headings import find_rotations
    from quatlab.formats.logs.layout import find_layout
    from quatlab.formats.logs.reading import sniff_log

    if any(loader.probe(start) for loader in track_files.LOADERS):
        return Confidence.FALLBACK
    if start.suffix == ".json" and re.match(r"\s*\{[^\n}]*\n", start.text):
        return Confidence.FALLBACK  # It is more likely a damaged scene.
    try:
        sample = sniff_log(start.path, LogOverrides()).sample
        layout = find_layout(sample, LogOverrides())
    except InputError:
        return Confidence.FALLBACK
    if find_rotations(sample.parsed_headings) or layout.known_format.system:
        return Confidence.LIKELY
    return Confidence.POSSIBLE


def _load_log(path: Path, options: LoadOptions) -> Loading[Log]:
    from quatlab.formats.logs.reading import load_log_in_steps

    if options.overrides.relative_to:
        from quatlab.formats.track_files.tables import read_table
        from quatlab.formats.track_files.track_set import load_track

        steps = load_track(read_table, path, options.overrides)
    else:
        steps = load_log_in_steps(path, options.overrides, options.keep_matrices, options.keep_positions)
    log = yield from steps
    return LoadedFile(path, log, overrides=options.overrides)


def _list_tracks(path: Path, overrides: LogOverrides) -> list[str]:
    from quatlab.formats.logs.reading import list_tracks

    return list_tracks(path, overrides)


def _probe_input(start: FileStart) -> Confidence:
    """Judge by the headings alone, so that a bad row is refused by its line, and not read as a log."""
    lines = [line[:MAX_HEADING_LENGTH] for line in start.text.split("\n")[: camera_input.MAX_HEADING_LINE]]
    headings = camera_input.find_headings(lines)
    if headings is None:
        return Confidence.NONE
    names = [name for name in headings.names if name and name not in camera_input.RAW_COLUMNS]
    known = [name for name in names if name in camera_input.COLUMNS]
    if "seconds" not in known or (len(known) < 2 and "# quatlab input" not in start.text):
        return Confidence.NONE
    if len(known) < len(names) and _is_prose(lines, headings):
        return Confidence.NONE
    if 2 * len(known) > len(names) and any(name in MOVE_INPUTS for name in known):
        return Confidence.STRONG
    return Confidence.LIKELY if len(known) == len(names) else Confidence.POSSIBLE


def _is_prose(lines: list[str], headings: camera_input.Headings) -> bool:
    """Whether the supposed headings are a comment or a title that happens to use their words."""
    if is_blank_or_comment(lines[headings.line_number - 1]):
        return True
    rows = [line for line in lines[headings.line_number :] if not is_blank_or_comment(line)]
    return not any(len(headings.dialect.cells(row)) == len(headings.names) for row in rows)


def _load_input(path: Path, options: LoadOptions) -> Loading[InputRecording]:
    yield 0.0
    recording, notes = camera_input.load_input(path)
    return LoadedFile(path, recording, tuple(notes))


LOG_SUFFIXES = (".csv", ".tsv", ".txt", ".yaml", ".yml", ".log", ".jsonl")
LOG = Loader("log", "a log of orientations", LOG_SUFFIXES, _probe_log, _load_log, _list_tracks, is_table=True)
INPUT = Loader("input", "camera input", (".csv", ".tsv", ".txt"), _probe_input, _load_input)
