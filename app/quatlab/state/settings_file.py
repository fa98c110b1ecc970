"""Saving the settings promptly, without erasing what other windows have saved."""

from copy import deepcopy
from dataclasses import fields
from pathlib import Path
from typing import Any

from quatlab.errors import InputError
from quatlab.formats.settings import Settings, is_from_newer_release, load_settings, save_settings

MAX_RECENT_FILES = 10
SAVE_SECONDS = 1.0
LOCK_SECONDS = 2.0

StepIds = dict[str, list[str]]  # For each lesson.


class SettingsFile:
    """One window's settings. Saving applies only this window's changes to what the file holds by then."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.settings = load_settings(path)
        self._saved = deepcopy(self.settings)  # This window's changes are the differences from this.
        self._attempted = self._saved
        self._attempt_time = 0.0

    @property
    def save_due(self) -> bool:
        """Whether anything has changed since the last attempt to save."""
        return self.settings != self._attempted

    def save_if_due(self, now: float | None) -> None:
        """Save any changes, at most once every SAVE_SECONDS; or with no time given, at once."""
        if now is not None and now - self._attempt_time < SAVE_SECONDS:
            return
        if self.save_due:
            self._attempt_time = now or self._attempt_time
            self.save()

    def save(self) -> None:
        """Merge and save. The window also gains other windows' progress, lectures and recent files."""
        from filelock import FileLock  # Slow to import, so it waits until after the launch.

        self._attempted = deepcopy(self.settings)
        if is_from_newer_release(self.path):
            return
        try:
            self.path.parent.mkdir(parents=True, exist_ok=True)
            with FileLock(self.path.with_suffix(".lock"), timeout=LOCK_SECONDS):
                # What is damaged or missing in the file was not removed by another window.
                theirs = load_settings(self.path, fallback=self._saved)
                merged = merge_settings(self._saved, self.settings, theirs)
                save_settings(merged, self.path)
        except OSError as error:
            cause = (error.strerror or "another window has locked it").lower()
            raise InputError(f"Cannot write {self.path}: {cause}.") from None
        self.settings.progress = merged.progress
        self.settings.seen = merged.seen
        self.settings.lectures = merged.lectures
        self.settings.recent = merged.recent
        self._saved = deepcopy(self.settings)
        self._attempted = self._saved


def merge_settings(base: Settings, ours: Settings, theirs: Settings) -> Settings:
    """Apply our changes since `base` to their settings. Where both changed one value, ours wins."""
    merged = deepcopy(theirs)
    for setting in fields(Settings):
        value = getattr(ours, setting.name)
        if value != getattr(base, setting.name):
            setattr(merged, setting.name, deepcopy(value))

    # Collections are merged item by item.
    merged.hidden = _merge_sets(base.hidden, ours.hidden, theirs.hidden)
    merged.sections = _merge_dicts(base.sections, ours.sections, theirs.sections)
    merged.camera = _merge_dicts(base.camera, ours.camera, theirs.camera)
    merged.recent = _merge_recent(base.recent, ours.recent, theirs.recent)
    keys = _merge_dicts(base.keys, ours.keys, theirs.keys)
    if len(set(keys.values())) == len(keys):  # Otherwise both windows gave one key away, and ours stand.
        merged.keys = keys
    merged.lectures = _merge_dicts(base.lectures, ours.lectures, theirs.lectures)
    merged.progress = _merge_steps(base.progress, ours.progress, theirs.progress)
    merged.seen = _merge_steps(base.seen, ours.seen, theirs.seen)
    return merged


def _merge_steps(base: StepIds, ours: StepIds, theirs: StepIds) -> StepIds:
    merged = {
        lesson: _merge_sets(*(lessons.get(lesson, []) for lessons in (base, ours, theirs)))
        for lesson in theirs | ours
    }
    return {lesson: steps for lesson, steps in merged.items() if steps}


def _merge_sets(base: list[str], ours: list[str], theirs: list[str]) -> list[str]:
    added = set(ours) - set(base)
    removed = set(base) - set(ours)
    return sorted((set(theirs) | added) - removed)


def _merge_dicts(base: dict[str, Any], ours: dict[str, Any], theirs: dict[str, Any]) -> dict[str, Any]:
    removed = base.keys() - ours.keys()
    changed = {key: value for key, value in ours.items() if value != base.get(key)}
    return {key: value for key, value in theirs.items() if key not in removed} | changed


def _merge_recent(base: list[str], ours: list[str], theirs: list[str]) -> list[str]:
    """The files that we have opened since `base`, and then theirs."""
    for count in range(len(ours) + 1):
        opened = ours[:count]
        rest_of_base = [name for name in base if name not in opened]
        if ours[count:] == rest_of_base[: len(ours) - count]:
            break
    return list(dict.fromkeys([*opened, *theirs]))[:MAX_RECENT_FILES]
