"""The dialogs in which the user says how to read a log. A table's has a preview of its first rows."""

from dataclasses import dataclass, replace
from pathlib import Path

from imgui_bundle import ImVec2, imgui

from quatlab.draw.palette import Colour
from quatlab.errors import InputError
from quatlab.formats.logs.layout import LogLayout, find_sampled_layout
from quatlab.formats.logs.overrides import LogOverrides
from quatlab.formats.logs.reading import describe_layout, sniff_log
from quatlab.formats.logs.rotation_detection import COLUMN_COUNTS
from quatlab.formats.logs.sample import LogSample
from quatlab.loaders.registry import match_of_kind, probe
from quatlab.notation.systems import SYSTEMS, System
from quatlab.ui import number_field, overlays, widgets
from quatlab.ui.context import Ui
from quatlab.ui.number_field import FieldStyle
from quatlab.ui.theme import using_font

PREVIEW_ROWS = 5
MAX_PREVIEW_COLUMNS = 60
MAX_PREVIEW_CELL_LENGTH = 22
MAX_LISTED_COLUMNS = 300
ROLES = ("rotation", "time", "position")  # Of a column, in the order of their colours.
KIND_OPTIONS = {kind: kind for kind in COLUMN_COUNTS} | {"xyz": "xyz: a quaternion without w"}
TIME_UNIT_OPTIONS = {unit: unit for unit in ("s", "ms", "us", "ns")}
ANGLE_UNIT_OPTIONS = {
    "deg": "degrees",
    "rad": "radians",
    "ddeg": "tenths of a degree",
    "cdeg": "hundredths of a degree",
    "mdeg": "thousandths of a degree",
    "mrad": "thousandths of a radian",
}
SYSTEM_OPTIONS = {name: system.title for name, system in SYSTEMS.items()}
RATE_STYLE = FieldStyle(decimals=1, drag_speed=0.5, bounds=(0, 1e6), suffix=" Hz")
# In points.
LABEL_WIDTH = 100
FIELD_WIDTH = 250
RIGHT_COLUMN_X = 385
BUTTON_WIDTH = 96


@dataclass
class ImportDialog:
    """Edits the overrides for one log file, and reads the file with them."""

    path: Path
    sample: LogSample
    overrides: LogOverrides

    @classmethod
    def for_file(cls, path: Path, overrides: LogOverrides | None = None) -> "ImportDialog":
        """Read the file's first lines, and make a dialog for it."""
        overrides = overrides or LogOverrides()
        return cls(path, sniff_log(path, overrides).sample, overrides)

    def __call__(self, ui: Ui) -> bool:
        """Draw the dialog. Says whether it stays open."""
        title = f"How to read {widgets.escape_label(self.path.name)}"
        with overlays.modal(ui, title, "import", (760, 470)) as is_open:
            return is_open and self._draw_contents(ui)

    def _draw_contents(self, ui: Ui) -> bool:
        layout = None
        problem = ""
        try:
            layout = find_sampled_layout(self.sample, self.overrides)
        except InputError as error:
            problem = str(error).partition(": name the")[0]  # The rest is about command-line flags.
        self._draw_preview(ui, layout)
        self._edit_overrides(ui)
        imgui.separator()
        if layout:
            description = describe_layout(layout, self.sample, layout.angle_unit)
            widgets.note(
                ui,
                f"It will be read on {layout.system.title}'s axes ({layout.axes_source}), as {description}.",
            )
        else:
            advice = "Choose what it holds, and its first column."
            widgets.note(ui, f"{problem.rstrip('.')}. {advice}", warning=True)

        return _draw_buttons(ui, self.path, self.overrides, can_read=layout is not None)

    def _draw_preview(self, ui: Ui, layout: LogLayout | None) -> None:
        """Draw the first rows, with each column coloured by its role, and a legend."""
        colours = _column_colours(ui, layout) if layout else {}
        size = ImVec2(0, ui.px(150))
        imgui.begin_child("preview", size, imgui.ChildFlags_.borders, imgui.WindowFlags_.horizontal_scrollbar)
        with using_font(ui.fonts.mono, 14):
            for column in range(min(self.sample.width, MAX_PREVIEW_COLUMNS)):
                cells = [row[column] if column < len(row) else "" for row in self.sample.rows[:PREVIEW_ROWS]]
                lines = [cell[:MAX_PREVIEW_CELL_LENGTH] for cell in [self.sample.title(column), "", *cells]]
                widgets.text("\n".join(lines), colours.get(column, ui.palette.muted))
                imgui.same_line(0, ui.px(16))
        imgui.end_child()
        for role in ROLES:
            widgets.text(role, _role_colour(ui, role))
            imgui.same_line(0, ui.px(16))
        imgui.new_line()

    def _edit_overrides(self, ui: Ui) -> None:
        """Draw a field for each override, two to a row."""
        old = self.overrides
        column_options = {
            str(column + 1): f"{column + 1}: {self.sample.title(column)}"
            for column in range(min(self.sample.width, MAX_LISTED_COLUMNS))
        }
        kind = _combo(ui, "it holds", KIND_OPTIONS, old.kind, "What the rotation's columns are.")
        imgui.same_line(ui.px(RIGHT_COLUMN_X))
        columns = _edit_columns(ui, column_options, old.columns)

        time_options = {"none": "none"} | column_options
        time_column = _combo(ui, "time column", time_options, old.time_column, "Where the time is.")
        imgui.same_line(ui.px(RIGHT_COLUMN_X))
        time_unit = _combo(ui, "time unit", TIME_UNIT_OPTIONS, old.time_unit, "Its unit.")

        system = _edit_system(ui, old.system)
        imgui.same_line(ui.px(RIGHT_COLUMN_X))
        angle_unit = _combo(ui, "angle unit", ANGLE_UNIT_OPTIONS, old.angle_unit, "Of its angles.")

        rate = _edit_rate(ui, old.rate)
        imgui.same_line(ui.px(RIGHT_COLUMN_X))
        invert = _edit_invert(old.invert)

        self.overrides = LogOverrides(
            system=system,
            kind=kind,
            columns=columns,
            time_column=time_column,
            time_unit=time_unit,
            angle_unit=angle_unit,
            rate=rate,
            invert=invert,
            track=None if columns else old.track,  # Both choose the rotation, so only one may be given.
            relative_to=None if columns else old.relative_to,
        )


@dataclass
class TrackFileDialog:
    """Edits the overrides for a log that is not a table of text, and reads the file with them."""

    path: Path
    overrides: LogOverrides

    def __call__(self, ui: Ui) -> bool:
        """Draw the dialog. Says whether it stays open."""
        title = f"How to read {widgets.escape_label(self.path.name)}"
        with overlays.modal(ui, title, "import", (420, 250)) as is_open:
            if not is_open:
                return False
            old = self.overrides
            kind = old.kind
            if self.path.suffix.lower() == ".npy":  # An array names none of its columns.
                kind = _combo(ui, "it holds", KIND_OPTIONS, old.kind, "What the rotation's columns are.")
            system = _edit_system(ui, old.system)
            rate = _edit_rate(ui, old.rate)
            self.overrides = replace(
                old, kind=kind, system=system, rate=rate, invert=_edit_invert(old.invert)
            )
            imgui.separator()
            return _draw_buttons(ui, self.path, self.overrides)


def dialog_for(path: Path, overrides: LogOverrides) -> ImportDialog | TrackFileDialog:
    """The dialog that suits a log's format."""
    if match_of_kind(probe(path), "log").loader.is_table:
        return ImportDialog.for_file(path, overrides)
    return TrackFileDialog(path, overrides)


def _draw_buttons(ui: Ui, path: Path, overrides: LogOverrides, can_read: bool = True) -> bool:
    """Draw Read it and Cancel. Says whether the dialog stays open."""
    width = ui.px(BUTTON_WIDTH)
    accepted = widgets.button("Read it", "Load the whole log in this way.", width, can_read)
    if accepted:
        ui.open_file(path, "log", overrides)
    imgui.same_line()
    cancelled = widgets.button("Cancel", "Change nothing.", width)
    return not (accepted or cancelled)


def _edit_invert(invert: bool) -> bool:
    tip = "World-to-body, where most logs are body-to-world."
    return widgets.checkbox("It stores the inverse of the pose", tip, invert)


def _role_colour(ui: Ui, role: str) -> Colour:
    return ui.palette.series_colour(ROLES.index(role))


def _column_colours(ui: Ui, layout: LogLayout) -> dict[int, Colour]:
    """The colour of each column that a layout reads."""
    colours = dict.fromkeys(layout.position, _role_colour(ui, "position"))
    colours |= dict.fromkeys(layout.rotation, _role_colour(ui, "rotation"))
    for column in (layout.time_format.column, layout.time_format.fraction_column):
        if column is not None:
            colours[column] = _role_colour(ui, "time")
    return colours


def _edit_columns(ui: Ui, options: dict[str, str], columns: tuple[str, ...]) -> tuple[str, ...]:
    """Choose the rotation's first column. A whole list of columns is kept until that changes."""
    current = columns[0] if columns else None
    chosen = _combo(ui, "first column", options, current, "The others follow it.")
    if chosen == current:
        return columns
    return (chosen,) if chosen else ()


def _edit_system(ui: Ui, system: System | None) -> System | None:
    current = system.name if system else None
    chosen = _combo(ui, "system", SYSTEM_OPTIONS, current, "Its axes, and its Euler angles.")
    if chosen is None:
        return None
    return SYSTEMS.get(chosen, system)  # One that was given as three letters is not in the table.


def _edit_rate(ui: Ui, rate: float | None) -> float | None:
    widgets.row_label(ui, "rate", LABEL_WIDTH)
    tip = "Samples a second, in place of a time column. 0 is off."
    edited = number_field.number(ui, "rate", rate or 0, ui.px(FIELD_WIDTH), tip, RATE_STYLE)
    if edited is None:
        return rate
    return edited or None


def _combo(ui: Ui, label: str, options: dict[str, str], current: str | None, tip: str) -> str | None:
    """A labelled drop-down of values and their titles, after "automatic", which is None."""
    titles: dict[str | None, str] = {None: "automatic"}
    titles.update(options.items())
    if current and current not in options:  # It came from the command line.
        titles[current] = current
    values = list(titles)
    widgets.row_label(ui, label, LABEL_WIDTH)
    imgui.set_next_item_width(ui.px(FIELD_WIDTH))
    return values[widgets.combo(ui, label, list(titles.values()), values.index(current), tip)]
