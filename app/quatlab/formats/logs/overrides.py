"""The user's overrides of a log's layout. The window imports this at launch, so it must stay light."""

from dataclasses import dataclass

from quatlab.notation.systems import System


@dataclass(frozen=True)
class LogOverrides:
    """What the user has said about a log, in place of what would be detected.

    A column is named by its heading, or by its number from 1.
    """

    system: System | None = None
    kind: str | None = None  # A key of COLUMN_COUNTS.
    columns: tuple[str, ...] = ()
    time_column: str | None = None  # Or "none".
    time_unit: str | None = None
    angle_unit: str | None = None
    rate: float | None = None  # Samples a second, in place of a time column.
    invert: bool = False
    track: str | None = None  # One of `Log.tracks`.
    relative_to: str | None = None  # Another track, in whose frame it is shown.
