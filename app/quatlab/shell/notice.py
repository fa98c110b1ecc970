"""The card under the headline: a passing message, or how the last paste was read."""

from imgui_bundle import icons_fontawesome_6 as icons
from imgui_bundle import imgui

from quatlab.notation.reading.forms import ALTERNATIVE_NOTE_PREFIX
from quatlab.state.paste import PasteCandidates
from quatlab.ui import widgets
from quatlab.ui.context import Ui
from quatlab.ui.theme import using_colours, using_font


def notice(ui: Ui) -> None:
    if ui.notice and imgui.get_time() > ui.notice.until:
        ui.notice = None
    offer = ui.state.active_paste
    if not (ui.notice or offer):
        return
    top = 58 if ui.page.has_objects else 120  # Below the captions of a split view.
    with widgets.overlay(ui, "Notice", (0, 0), (20, top), imgui.WindowFlags_.no_inputs if ui.notice else 0):
        imgui.push_text_wrap_pos(max(ui.px(120), min(ui.view.width - ui.px(110), ui.px(700))))
        if ui.notice:
            with using_colours(text=ui.palette.warning if ui.notice.is_problem else ui.palette.text):
                imgui.text_unformatted(ui.notice.text)
        elif offer:
            _account(ui, offer)
        imgui.pop_text_wrap_pos()


def _account(ui: Ui, offer: PasteCandidates) -> None:
    reading = offer.results[offer.chosen]
    if widgets.icon_button(
        ui, icons.ICON_FA_XMARK, "close reading", "Keep this reading, and close the card."
    ):
        ui.state.paste = None
    imgui.same_line()
    imgui.begin_group()
    imgui.text_unformatted(f"Read as {reading.read_as}.")
    # The other readings are in the view, so the notes need not spell them out.
    notes = [note for note in reading.notes if not note.startswith(ALTERNATIVE_NOTE_PREFIX)]
    notes += ["If it was meant another way, click that picture below."] * (len(offer.results) > 1)
    with using_font(None, 15), using_colours(text=ui.palette.muted):
        for note in notes:
            imgui.text_unformatted(note)
    imgui.end_group()
