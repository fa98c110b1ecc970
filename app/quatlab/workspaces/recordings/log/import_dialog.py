"""Overruling how a log is read, with a preview."""

from dataclasses import dataclass, replace
from pathlib import Path

from imgui_bundle import ImVec2, imgui

from quatlab.errors import InputError
from quatlab.formats.logs.layout import COLUMN_COUNTS, LogLayout, LogOverrides, LogSample, find_layout
from quatlab.formats.logs.reading import describe_layout, sniff_log
from quatlab.notation.systems import SYSTEMS
from quatlab.ui import number_field, widgets
from quatlab.ui.context import Ui
from quatlab.ui.number_field import FieldStyle
from quatlab.ui.theme import using_font

PREVIEW_ROWS, PREVIEW_COLUMNS = 5, 60


@dataclass
class ImportDialog:
    path: Path
    sample: LogSample
    given: LogOverrides

    @classmethod
    def of(cls, path: Path, given: LogOverrides | None = None) -> "ImportDialog":
        given = given or LogOverrides()
        return cls(path, sniff_log(path, given).sample, given)

    def __call__(self, ui: Ui) -> bool:
        with widgets.modal(
            ui, f"How to read {widgets.escape_label(self.path.name)}", "import", (760, 470)
        ) as shown:
            return shown and self._contents(ui)

    def _contents(self, ui: Ui) -> bool:
        layout, problem = None, ""
        try:
            layout = find_layout(self.sample, self.given)
        except InputError as error:
            problem = str(error).partition(": name them")[0]
        self._preview(ui, layout)
        self._choices(ui)
        imgui.separator()
        if layout:
            how = describe_layout(layout, self.sample, layout.angle_unit)
            widgets.note(ui, f"It will be read on {layout.system.title}'s axes, as {how}.")
        else:
            widgets.note(
                ui, f"{problem.rstrip('.')}. Choose what it holds, and its first column.", warning=True
            )
        if read := widgets.button(
            "Read it", "Load the whole log in this way.", ui.px(96), layout is not None
        ):
            ui.open_file(self.path, "log", self.given)
        imgui.same_line()
        return not (widgets.button("Cancel", "Change nothing.", ui.px(96)) or read)

    def _preview(self, ui: Ui, layout: LogLayout | None) -> None:
        palette, colours = ui.palette, {}
        if layout:
            colours = dict.fromkeys(layout.position, palette.series_colour(2)) | dict.fromkeys(
                layout.rotation, palette.series_colour(0)
            )
            colours |= dict.fromkeys(
                (
                    column
                    for column in (layout.time_format.column, layout.time_format.fraction_column)
                    if column is not None
                ),
                palette.series_colour(1),
            )
        imgui.begin_child(
            "preview",
            ImVec2(0, ui.px(150)),
            imgui.ChildFlags_.borders,
            imgui.WindowFlags_.horizontal_scrollbar,
        )
        with using_font(ui.fonts.mono, 14):
            for column in range(min(self.sample.width, PREVIEW_COLUMNS)):
                cells = [row[column] if column < len(row) else "" for row in self.sample.rows[:PREVIEW_ROWS]]
                widgets.text(
                    "\n".join(cell[:22] for cell in [self.sample.title(column), "", *cells]),
                    colours.get(column, palette.muted),
                )
                imgui.same_line(0, ui.px(16))
        imgui.end_child()
        for name, index in (("rotation", 0), ("time", 1), ("position", 2)):
            widgets.text(name, palette.series_colour(index))
            imgui.same_line(0, ui.px(16))
        imgui.new_line()

    def _choices(self, ui: Ui) -> None:
        given = self.given
        columns = {str(n + 1): f"{n + 1}: {self.sample.title(n)}" for n in range(min(self.sample.width, 300))}
        kind = _pick(
            ui,
            "it holds",
            {kind: kind for kind in COLUMN_COUNTS},
            given.kind,
            "What the rotation's columns are.",
        )
        first = _pick(
            ui,
            "first column",
            columns,
            given.columns[0] if given.columns else None,
            "The others follow it.",
            True,
        )
        time = _pick(ui, "time column", {"none": "none"} | columns, given.time_column, "Where the time is.")
        time_unit = _pick(
            ui,
            "time unit",
            {unit: unit for unit in ("s", "ms", "us", "ns")},
            given.time_unit,
            "Its unit.",
            True,
        )
        titles = {name: system.title for name, system in SYSTEMS.items()}
        system = _pick(
            ui,
            "system",
            titles,
            given.system.name if given.system else None,
            "Its axes, and its Euler angles.",
        )
        angle_unit = _pick(
            ui, "angle unit", {"deg": "degrees", "rad": "radians"}, given.angle_unit, "Of its angles.", True
        )
        widgets.row_label(ui, "rate", 100)
        look, tip = (
            FieldStyle(decimals=1, drag_speed=0.5, bounds=(0, 1e6), suffix=" Hz"),
            "Samples a second, in place of a time column. 0 is off.",
        )
        rate = number_field.number(ui, "rate", given.rate or 0, ui.px(250), tip, look)
        imgui.same_line(ui.px(385))
        invert = widgets.checkbox(
            "It stores the inverse of the pose",
            "World-to-body, where most logs are body-to-world.",
            given.invert,
        )
        chosen = given.columns if (first,) == given.columns[:1] else tuple(filter(None, [first]))
        self.given = replace(
            LogOverrides(
                SYSTEMS.get(system or "", given.system if system else None),
                kind,
                chosen,
                time,
                time_unit,
                angle_unit,
                invert=invert,
            ),
            rate=given.rate if rate is None else rate or None,
        )


def _pick(
    ui: Ui, name: str, options: dict[str, str], now: str | None, tip: str, beside: bool = False
) -> str | None:
    choices: dict[str | None, str] = {None: "automatic"}
    choices.update([*options.items(), *([(now, now)] if now and now not in options else [])])
    if beside:
        imgui.same_line(ui.px(385))
    widgets.row_label(ui, name, 100)
    imgui.set_next_item_width(ui.px(250))
    return list(choices)[widgets.combo(ui, name, list(choices.values()), list(choices).index(now), tip)]
