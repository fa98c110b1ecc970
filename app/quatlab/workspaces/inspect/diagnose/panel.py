"""What I got and what I wanted, and the causes that fit."""

from imgui_bundle import ImVec2, imgui
from imgui_bundle import icons_fontawesome_6 as icons

from quatlab.errors import InputError
from quatlab.notation.diagnosis import Cause, error_text
from quatlab.notation.limits import normalise_text
from quatlab.notation.systems import SYSTEMS
from quatlab.notation.writing import components_text
from quatlab.scene.document import MAX_PAIRS
from quatlab.ui import widgets
from quatlab.ui.context import Ui
from quatlab.ui.page_ui import PageUi
from quatlab.ui.theme import using_font
from quatlab.workspaces.inspect.diagnose.page import DiagnosePage, cause_title

NEW_LINE = "¶"
SIDES = ("got", "wanted")


def diagnose_panel(ui: Ui, page: DiagnosePage) -> None:
    state = ui.state
    pairs = ui.state.document.diagnosis_pairs
    imgui.begin_child("diagnose")
    lead = "This is an example. For your own," if page.is_example else "Say where each comes from, and"
    widgets.note(ui, f"{lead} paste twice:\nfirst what you got, and then what you wanted.")
    _sources(ui)
    for index, pair in enumerate(pairs):
        if len(pairs) > 1 and _pair_bar(ui, page, index):
            break
        for side, text in enumerate(pair):
            _field(ui, page, index, side, text)
    width = widgets.column_width(2)
    tip = "Another example of the same fault, best about another axis."
    if widgets.button(f"{icons.ICON_FA_PLUS}  Add a pair###add pair", tip, width, len(pairs) < MAX_PAIRS):
        state.update_document(diagnosis_pairs=(*pairs, ("", "")))
    imgui.same_line()
    if widgets.button("Clear", "Start with one empty pair.", width):
        state.update_document(diagnosis_pairs=(("", ""),))
    if found := page.diagnosis():
        imgui.separator()
        widgets.text(found.verdict, ui.palette.text, wrap=True)
        for rank, cause in enumerate(found.causes):
            _cause(ui, page, rank, cause)
    imgui.end_child()


def _sources(ui: Ui) -> None:
    names, chosen = ["", *SYSTEMS], list(ui.state.document.diagnosis_systems)
    titles = ["guess", *(system.title for system in SYSTEMS.values())]
    width = max(1.0, widgets.column_width(2) - ui.px(68))
    for side, name in enumerate(SIDES):
        if side:
            imgui.same_line()
        widgets.row_label(ui, f"{name} in", (58, 78)[side], ui.palette.series_colour((4, 1)[side]))
        imgui.set_next_item_width(width)
        tip = "The engine that these numbers come from. A guess goes by their spelling, or the system in use."
        chosen[side] = names[widgets.combo(ui, f"{name} system", titles, names.index(chosen[side]), tip)]
    if tuple(chosen) != ui.state.document.diagnosis_systems:
        ui.state.update_document(diagnosis_systems=tuple(chosen))


def _pair_bar(ui: Ui, page: DiagnosePage, index: int) -> bool:
    """Whether the pair was removed."""
    pairs = ui.state.document.diagnosis_pairs
    if widgets.toggle_button(
        ui, f"Pair {index + 1}", "Show this pair in the view.", index == page.shown_pair
    ):
        page.shown_pair = index
    widgets.align_right(imgui.get_frame_height())
    if removed := widgets.icon_button(ui, icons.ICON_FA_TRASH, f"pair {index} remove", "Remove this pair."):
        ui.state.update_document(diagnosis_pairs=pairs[:index] + pairs[index + 1 :])
    return removed


def _field(ui: Ui, page: DiagnosePage, index: int, side: int, text: str) -> None:
    state, key = ui.state, f"{SIDES[side]} {index}"
    widgets.row_label(ui, SIDES[side], 58, ui.palette.series_colour((4, 1)[side]))
    imgui.set_next_item_width(max(1.0, widgets.column_width(1) - 2 * imgui.get_frame_height()))
    with using_font(ui.fonts.mono, 15):
        changed, new = imgui.input_text_with_hint(
            f"##{key}", "any rotation", text.replace("\n", NEW_LINE), imgui.InputTextFlags_.auto_select_all
        )
    new = new.replace(NEW_LINE, "\n")
    if (
        changed
        and "".join(new.split()) == "".join((pasted := imgui.get_clipboard_text() or "").split()) != ""
    ):
        new = pasted  # The field drops line breaks, which tell a matrix's rows.
        imgui.internal.clear_active_id()
    widgets.tooltip("A rotation in any form that Paste reads.")
    imgui.same_line(0, 0)
    if widgets.icon_button(ui, icons.ICON_FA_PASTE, f"paste {key}", "Paste here."):
        changed, new = True, imgui.get_clipboard_text() or ""
    imgui.same_line(0, 0)
    taken = widgets.icon_button(
        ui,
        icons.ICON_FA_PLANE,
        f"take {key}",
        "Take the selected object's rotation.",
        bool(state.selected_in_convention),
    )
    if taken and state.selected_in_convention:
        system = SYSTEMS.get(state.document.diagnosis_systems[side], state.system)
        q = state.system.map_to(system).rotation(state.selected_in_convention.orientation)
        changed, new = True, components_text(q, system.component_order)
    if changed:
        with ui.reporting_errors():
            normalise_text(new)
            page.write(index, side, new)
    if state.document.diagnosis_pairs[index][side]:
        reading = page.parse_pair(state.document.diagnosis_pairs[index])[side]
        imgui.indent(ui.px(58))
        problem = isinstance(reading, InputError)
        widgets.note(
            ui, str(reading) if isinstance(reading, InputError) else f"Read as {reading.read_as}.", problem
        )
        if not isinstance(reading, InputError) and reading.notes:
            widgets.tooltip("\n".join(reading.notes))
        imgui.unindent(ui.px(58))
    else:
        imgui.new_line()  # So that the fields stay put as they are filled.


def _cause(ui: Ui, page: DiagnosePage, rank: int, cause: Cause) -> None:
    words = cause_title(cause)
    shown = cause == page.cause()
    imgui.push_style_var(imgui.StyleVar_.button_text_align, ImVec2(0, 0.5))
    label = (
        f"{rank + 1}.  {words[0].upper()}{words[1:]}{'' if cause.proven else ' (unproven)'}###cause {rank}"
    )
    if widgets.toggle_button(ui, label, "Show this fix in the view.", shown, widgets.column_width(1)):
        page.shown_cause = rank
    imgui.pop_style_var()
    if not shown:
        return
    widgets.text(cause.explanation, ui.palette.text, wrap=True)
    widgets.copyable_code(ui, "formula", cause.formula, ui.palette.accent)
    widgets.note(ui, f"The error that remains: {error_text(cause)}.")
    if cause.caveat:
        widgets.note(ui, cause.caveat, warning=True)


UI = PageUi(diagnose_panel)
