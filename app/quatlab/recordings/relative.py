"""One track as another sees it, through any tree of frames that joins them."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from quatlab.errors import InputError
from quatlab.recordings.log import Log
from quatlab.rotation import Array, rows


class Frames(NamedTuple):
    """A track is the pose of its child frame in its parent frame. Either name may be unknown, and empty."""

    parent: str = ""
    child: str = ""


class _Poses(NamedTuple):
    wxyz: Array
    positions: Array  # Not a number where they are unknown.


def chains_between(
    track: str, reference: str, frames: Mapping[str, Frames]
) -> tuple[list[str], list[str], list[str]]:
    """The tracks that lead from each of two up to the nearest frame that they share, and any notes."""
    if track == reference:
        raise InputError(f"“{track}” cannot be shown relative to itself.")
    # Where two tracks give one frame, such as an estimate and its ground truth, these two are preferred.
    frames = {name: frames[name] for name in (reference, track) if name in frames} | dict(frames)
    own_chain = _chain_to_root(track, frames)
    reference_chain = _chain_to_root(reference, frames)
    roots = [frames.get(chain[-1], Frames()).parent for chain in (own_chain, reference_chain)]
    notes = []
    if roots[0] != roots[1]:
        first, second = (f"“{root}”" if root else "one with no name" for root in roots)
        notes.append(
            f"No transform joins their worlds, {first} and {second}, so they were taken as the same."
        )
    while own_chain and reference_chain and own_chain[-1] == reference_chain[-1]:
        own_chain.pop()
        reference_chain.pop()
    return own_chain, reference_chain, notes


def _chain_to_root(track: str, frames: Mapping[str, Frames]) -> list[str]:
    """A track, then the one that places its parent frame, and so on."""
    by_child: dict[str, str] = {}
    for name, (_, child) in frames.items():
        if child:
            by_child.setdefault(child, name)
    chain = [track]
    while (link := by_child.get(frames.get(chain[-1], Frames()).parent)) and link not in chain:
        chain.append(link)
    return chain


def relative_log(log: Log, own_chain: Sequence[Log], reference_chain: Sequence[Log], reference: str) -> Log:
    """The pose of a track in the reference's frame: inverse(reference) * track.

    It has the track's own rows, or if that never moves, those of the first in the chains that does.
    A joint has a row at every key in the chains.
    """
    links = [*own_chain, *reference_chain]
    clock = next((link for link in [log, *links] if not _is_constant(link)), log)
    if log.is_clip:  # A joint may have few keys, while those above it have many.
        stamps = np.unique(np.concatenate([link.stamps for link in [log, *links] if link.stamps is not None]))
        clock = replace(log, stamps=stamps, wxyz=np.zeros((len(stamps), 4)))
    is_known = np.ones(len(clock), bool)
    own = _chain_poses(own_chain, clock, is_known)
    other = _chain_poses(reference_chain, clock, is_known)
    if not is_known.any():
        raise InputError(f"“{reference}” is not known at the time of any of the track's rows.")
    inverse = other.wxyz * rows.CONJUGATE
    wxyz = rows.product(inverse, own.wxyz)
    rows.make_continuous(wxyz)
    positions = _rotated(inverse, own.positions - other.positions)
    notes = [note for link in [log, *links] for note in link.notes]
    if not is_known.all():
        notes.append(f"Rows left out, because “{reference}” is not known then: {np.sum(~is_known):,}.")
    relative = replace(
        log,
        wxyz=wxyz,
        stamps=clock.stamps,
        positions=positions if np.isfinite(positions).any() else None,
        read_as=f"{log.read_as}; relative to {reference}",
        notes=tuple(notes),
        stores_inverse=False,
        matrix_errors=None,
        matrices=None,
        curve=None,
    )
    return relative.with_rows(np.flatnonzero(is_known))


def _is_constant(log: Log) -> bool:
    return log.is_static or len(log) == 1


def _chain_poses(chain: Sequence[Log], clock: Log, is_known: NDArray[np.bool_]) -> _Poses:
    """The product of a chain's poses at each of the clock's rows. Rows that a link lacks are marked."""
    poses = _Poses(np.tile([1.0, 0, 0, 0], (len(clock), 1)), np.zeros((len(clock), 3)))
    for link in chain:
        parent = _link_poses(link, clock, is_known)
        poses = _Poses(
            rows.product(parent.wxyz, poses.wxyz), parent.positions + _rotated(parent.wxyz, poses.positions)
        )
    return poses


def _link_poses(link: Log, clock: Log, is_known: NDArray[np.bool_]) -> _Poses:
    if _is_constant(link):
        times = np.full(len(clock), link.playback_times[-1])
    elif link.stamps is None or clock.stamps is None:
        if len(link) != len(clock):
            raise InputError(
                "The two tracks have no times and differ in length, so their rows cannot be paired."
            )
        times = link.playback_times
    elif np.array_equal(link.stamps, clock.stamps) and not link.stores_inverse:
        # Row for row, even if times repeat.
        positions = np.full((len(link), 3), np.nan) if link.positions is None else link.positions
        return _Poses(link.row_orientations(slice(None)), positions)
    else:
        times = (clock.stamps - link.earliest_stamp) / 1e9
        link = link.in_time_order
        if not link.is_clip:
            is_known &= link.covers(times)
    found = link.positions_at(times)
    return _Poses(link.orientations_at(times), np.full((len(times), 3), np.nan) if found is None else found)


def _rotated(wxyz: Array, points: Array) -> Array:
    with np.errstate(all="ignore"):
        return rows.rotate(wxyz, points)
