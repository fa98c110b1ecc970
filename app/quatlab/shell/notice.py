"""The card under the headline: a passing message, or how the last paste was read."""

from imgui_bundle import icons_fontawesome_6 as icons
from imgui_bundle import imgui

from quatlab.pages.pasting import invert_paste
from quatlab.state.paste import PasteCandidates
from quatlab.ui import overlays, widgets
from quatlab.ui.context import Ui
from quatlab.ui.theme import using_colours, using_font


def notice(ui: Ui) -> None:
    """Draw the current message until it expires, or else how the last paste was read."""
    if ui.notice and imgui.get_time() > ui.notice.until:
        ui.notice = None
    paste = ui.state.active_paste
    if not (ui.notice or paste):
        return
    top = 58 if ui.page.has_objects else 120  # Below the captions of a split view.
    flags = imgui.WindowFlags_.no_inputs if ui.notice else 0
    with overlays.overlay(ui, "Notice", (0, 0), (20, top), flags):
        available_width = ui.view.width - ui.px(110)
        imgui.push_text_wrap_pos(max(ui.px(120), min(available_width, ui.px(700))))
        if ui.notice:
            with using_colours(text=ui.palette.warning if ui.notice.is_problem else ui.palette.text):
                imgui.text_unformatted(ui.notice.text)
        elif paste:
            _describe_paste(ui, paste)
        imgui.pop_text_wrap_pos()


def _describe_paste(ui: Ui, paste: PasteCandidates) -> None:
    from quatlab.notation.reading.result import ALTERNATIVE_NOTE_PREFIX  # Not needed until a paste.

    result = paste.results[paste.chosen]
    tip = "Keep this reading, and close the card."
    if widgets.icon_button(ui, icons.ICON_FA_XMARK, "close reading", tip):
        ui.state.paste = None
    imgui.same_line()
    imgui.begin_group()
    imgui.text_unformatted(f"Read as {result.read_as}.")
    # The other candidates are in the view, so the notes need not spell them out.
    notes = [note for note in result.notes if not note.startswith(ALTERNATIVE_NOTE_PREFIX)]
    if len(paste.results) > 1:
        notes.append("If it was meant another way, click that picture below.")
    with using_font(None, 15):
        for note in notes:
            with using_colours(text=ui.palette.warning if note.startswith("Warning") else ui.palette.muted):
                imgui.text_unformatted(note)
        tip = "For a direction cosine matrix (DCM), or a world-to-camera pose."
        if widgets.checkbox("Take its inverse", tip, paste.inverted) != paste.inverted:
            invert_paste(ui.page.state, ui.page.apply_parsed)
    imgui.end_group()
