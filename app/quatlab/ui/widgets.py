"""Small widgets that many panels share. Each control takes its tooltip, so none goes without."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

from imgui_bundle import ImVec2, imgui
from imgui_bundle import icons_fontawesome_6 as icons

from quatlab.draw.drawlist import TextRun
from quatlab.draw.line_breaks import breaks_without_space, split_at_break_points
from quatlab.draw.palette import Colour, faded, mixed
from quatlab.pages.host import PageType
from quatlab.ui.context import Ui
from quatlab.ui.theme import TRANSPARENT, packed_colour, using_colours, using_font

COPY_ICON = icons.ICON_FA_COPY
OVERLAY_FLAGS = (
    imgui.WindowFlags_.no_decoration
    | imgui.WindowFlags_.no_docking
    | imgui.WindowFlags_.no_move
    | imgui.WindowFlags_.no_saved_settings
    | imgui.WindowFlags_.no_focus_on_appearing
    | imgui.WindowFlags_.no_nav
    | imgui.WindowFlags_.always_auto_resize
)


def escape_label(name: str) -> str:
    """For a label. A space too thin to see keeps ImGui from taking "##" for markup."""
    return name.replace("#", "#\u200b")


def tooltip(text: str) -> None:
    if imgui.is_mouse_down(imgui.MouseButton_.left) or not imgui.begin_item_tooltip():
        return
    with using_font(imgui.get_io().font_default):
        imgui.push_text_wrap_pos(22 * imgui.get_font_size())
        imgui.text_unformatted(text)
        imgui.pop_text_wrap_pos()
    imgui.end_tooltip()


def text(words: str, colour: Colour, wrap: bool = False) -> None:
    with using_colours(text=colour):
        imgui.push_text_wrap_pos(0 if wrap else -1)
        imgui.text_unformatted(words)
        imgui.pop_text_wrap_pos()


def note(ui: Ui, words: str, warning: bool = False) -> None:
    with using_font(None, 15):
        if warning:
            text(f"{icons.ICON_FA_TRIANGLE_EXCLAMATION}  {words}", ui.palette.warning, wrap=True)
        else:
            text(words, ui.palette.muted, wrap=True)


def row_label(ui: Ui, words: str, width: float, colour: Colour | None = None) -> None:
    """The words that begin a row; the next widget starts `width` points along."""
    start = imgui.get_cursor_pos_x()
    imgui.align_text_to_frame_padding()
    text(words, colour or ui.palette.muted)
    imgui.same_line()
    imgui.set_cursor_pos_x(start + ui.px(width))


def button(label: str, tip: str, width: float = 0, enabled: bool = True) -> bool:
    imgui.begin_disabled(not enabled)
    pressed = imgui.button(label, ImVec2(width, 0))
    imgui.end_disabled()
    tooltip(tip)
    return pressed


def icon_button(ui: Ui, icon: str, name: str, tip: str, enabled: bool = True) -> bool:
    imgui.push_style_var(imgui.StyleVar_.frame_padding, ImVec2(0, imgui.get_style().frame_padding.y))
    with using_colours(button=TRANSPARENT, text=ui.palette.muted):
        imgui.begin_disabled(not enabled)
        pressed = imgui.button(f"{icon}##{name}", ImVec2(imgui.get_frame_height(), 0))
        imgui.end_disabled()
    imgui.pop_style_var()
    tooltip(tip)
    return pressed


def highlight_colour(ui: Ui) -> Colour:
    return mixed(ui.palette.field, ui.palette.accent, 0.36)


def toggle_button(ui: Ui, label: str, tip: str, down: bool, width: float = 0) -> bool:
    """A button that is lit while `down`. Says whether it was pressed."""
    lit = highlight_colour(ui)
    with using_colours(**{"button": lit, "button_hovered": lit} if down else {}):
        return button(label, tip, width)


def copyable_code(ui: Ui, key: str, words: str, colour: Colour) -> None:
    """Fixed-width text, with a button that copies it."""
    if icon_button(ui, COPY_ICON, f"copy {key}", "Copy this."):
        ui.copy(words)
    imgui.same_line(0, ui.px(2))
    with using_font(ui.fonts.mono):
        text(words, colour, wrap=True)


def radio_buttons(ui: Ui, options: Sequence[tuple[str, str]], chosen: int, key: str = "") -> int:
    """Buttons side by side, each a label and a tooltip, of which one is down."""
    result = chosen
    for index, (label, tip) in enumerate(options):
        if index:
            imgui.same_line(0, ui.px(1))
        if toggle_button(ui, f"{label}##{key} is {label}" if key else label, tip, index == chosen):
            result = index
    return result


def column_width(count: int) -> float:
    """The width of each of `count` widgets that fill the rest of the row."""
    return (imgui.get_content_region_avail().x - (count - 1) * imgui.get_style().item_spacing.x) // count


def align_right(width: float) -> None:
    imgui.same_line()
    imgui.set_cursor_pos_x(imgui.get_cursor_pos_x() + max(0.0, imgui.get_content_region_avail().x - width))


def collapsing_section(ui: Ui, key: str, title: str, tip: str, open_at_first: bool, copied: str = "") -> bool:
    """A heading that folds, and remembers it. With `copied`, it has a button that copies that text."""
    sections, palette, height = ui.state.settings.sections, ui.palette, imgui.get_frame_height()
    is_open = sections.get(key, open_at_first)
    imgui.separator()
    corner, pen = imgui.get_cursor_screen_pos(), imgui.get_window_draw_list()
    width = max(1.0, imgui.get_content_region_avail().x - (height if copied else 0))
    if imgui.invisible_button(f"##{title}", ImVec2(width, height)):
        sections[key] = is_open = not is_open
        if is_open:
            ui.requests.add("reveal")
    colour = palette.accent if imgui.is_item_hovered() else palette.text
    tooltip(tip)
    top = corner.y + imgui.get_style().frame_padding.y
    caret = icons.ICON_FA_CARET_DOWN if is_open else icons.ICON_FA_CARET_RIGHT
    pen.add_text(ImVec2(corner.x + ui.px(0 if is_open else 2), top), packed_colour(palette.muted), caret)
    with using_font(ui.fonts.bold):
        pen.add_text(ImVec2(corner.x + ui.px(16), top), packed_colour(colour), title)
    if copied:
        imgui.same_line(0, 0)
        if icon_button(ui, COPY_ICON, f"copy {key}", f"Copy\n{copied}"):
            ui.copy(copied)
    return is_open


def scrolling_sections(ui: Ui, page: PageType, sections: Sequence[Callable[[Ui, PageType], None]]) -> None:
    """A section that is unfolded scrolls just far enough to be seen."""
    imgui.begin_child("sections")
    for index, draw in enumerate(sections):
        imgui.begin_group()
        draw(ui, page)
        imgui.end_group()
        if ui.consume_request(f"scroll to {index}"):
            imgui.internal.scroll_to_item(imgui.internal.ScrollFlags_.keep_visible_edge_y)
        if ui.consume_request("reveal"):  # A frame later, once the panel knows its new height.
            ui.requests.add(f"scroll to {index}")
    imgui.end_child()


def heading(ui: Ui, words: str) -> None:
    imgui.separator()
    with using_font(ui.fonts.bold):
        imgui.align_text_to_frame_padding()
        text(words, ui.palette.text)


def checkbox(label: str, tip: str, value: bool, colour: Colour | None = None) -> bool:
    with using_colours(**{"check_mark": colour} if colour else {}):
        _, value = imgui.checkbox(label, value)
    tooltip(tip)
    return value


def tab(ui: Ui, label: str, tip: str, chosen: bool, height: float) -> bool:
    """A word that is underlined while it is the chosen one of a row."""
    with using_font(ui.fonts.bold):
        size, corner = imgui.calc_text_size(label), imgui.get_cursor_screen_pos()
        width, pen = size.x + ui.px(12), imgui.get_window_draw_list()
        pressed = imgui.invisible_button(f"##tab {label}", ImVec2(width, height))
        colour = ui.palette.text if chosen or imgui.is_item_hovered() else ui.palette.muted
        pen.add_text(
            ImVec2(corner.x + ui.px(6), corner.y + (height - size.y) // 2), packed_colour(colour), label
        )
    if chosen:
        foot = corner.y + height - ui.px(1)
        pen.add_rect_filled(
            ImVec2(corner.x, foot - ui.px(2)),
            ImVec2(corner.x + width, foot),
            packed_colour(ui.palette.accent),
        )
    tooltip(tip)
    return pressed


def combo(ui: Ui, key: str, names: Sequence[str], chosen: int, tip: str, preview: bool = True) -> int:
    """A drop-down list. The names are drawn apart from the widgets, which would take "##" for markup."""
    corner, pen, room = imgui.get_cursor_screen_pos(), imgui.get_window_draw_list(), imgui.calc_item_width()
    flags = 0 if preview else imgui.ComboFlags_.no_preview | imgui.ComboFlags_.popup_align_left
    opened, result = imgui.begin_combo(f"##{key}", "", flags | imgui.ComboFlags_.height_large), chosen
    if preview:
        padding, height = imgui.get_style().frame_padding, imgui.get_frame_height()
        pen.push_clip_rect(corner, ImVec2(corner.x + room - height, corner.y + height), True)
        pen.add_text(
            ImVec2(corner.x + padding.x, corner.y + padding.y), packed_colour(ui.palette.text), names[chosen]
        )
        pen.pop_clip_rect()
    if not opened:
        tooltip(tip)
        return chosen
    width = max(
        ui.px(150), room - ui.px(20) if preview else 0, *(imgui.calc_text_size(name).x for name in names)
    )
    for index, name in enumerate(names):
        corner = imgui.get_cursor_screen_pos()
        if imgui.selectable(f"##{key} {index}", index == chosen, 0, ImVec2(width, 0))[0]:
            result = index
        imgui.get_window_draw_list().add_text(corner, packed_colour(ui.palette.text), name)
    imgui.end_combo()
    return result


def styled_text(ui: Ui, pieces: Sequence[TextRun]) -> None:
    """Prose or a formula, with its colours and subscripts. It wraps to the room that is left."""
    corner, pen = imgui.get_cursor_screen_pos(), imgui.get_window_draw_list()
    room, line = imgui.get_content_region_avail().x, ui.px(1.3 * max(piece.size for piece in pieces))
    words: list[list[tuple[TextRun, str, float, float]]] = [[]]
    for piece in pieces:
        with using_font(ui.fonts.bold if piece.bold else ui.fonts.regular, piece.size):
            for part in split_at_break_points(piece.text):
                if words[-1] and breaks_without_space(words[-1][-1][1][-1], part[0]):
                    words.append([])
                words[-1].append((piece, part, imgui.get_font_size(), imgui.calc_text_size(part).x))
                words += [[]] * (part.endswith(" ") and len(part) != 2)  # "q p q*" stays on one line.
    x = y = 0.0
    for word in words:
        if x and x + sum(width for *_, width in word) > room:
            x, y = 0.0, y + line
        for piece, part, size, width in word:
            top = y + 0.75 * line - (0.8 + piece.rise) * size
            font = ui.fonts.bold if piece.bold else ui.fonts.regular
            pen.add_text(
                font, size, ImVec2(corner.x + x, round(corner.y + top)), packed_colour(piece.colour), part
            )
            x += width
    imgui.dummy(ImVec2(room if y else x, y + line))


@contextmanager
def overlay(
    ui: Ui, name: str, corner: tuple[float, float], margin: tuple[float, float], flags: int = 0
) -> Iterator[None]:
    """A card on the 3D view. `corner` is 0 or 1 each way (or 0.5), and `margin` is in points from there."""
    view = ui.view
    x = view.x + corner[0] * view.width + (1 - 2 * corner[0]) * ui.px(margin[0])
    y = view.y + corner[1] * view.height + (1 - 2 * corner[1]) * ui.px(margin[1])
    imgui.set_next_window_pos(ImVec2(x, y), imgui.Cond_.always, ImVec2(*corner))
    with using_colours(window_bg=faded(ui.palette.panel, 0.93)):
        imgui.begin(name, None, OVERLAY_FLAGS | flags)
    try:
        yield
    finally:
        imgui.end()


@contextmanager
def modal(ui: Ui, title: str, key: str, size: tuple[float, float]) -> Iterator[bool]:
    """A dialog that stays up for as long as it is drawn. Yields False once Esc or its cross has closed it."""
    viewport, name = imgui.get_main_viewport(), f"{title}###{key}"
    if not imgui.is_popup_open(name):
        imgui.open_popup(name)
    imgui.set_next_window_pos(viewport.get_center(), imgui.Cond_.always, ImVec2(0.5, 0.5))
    imgui.set_next_window_size(
        ImVec2(min(ui.px(size[0]), viewport.size.x), min(ui.px(size[1]), viewport.size.y))
    )
    flags = imgui.WindowFlags_.no_move | imgui.WindowFlags_.no_resize | imgui.WindowFlags_.no_saved_settings
    if not imgui.begin_popup_modal(name, True, flags)[0]:
        yield False
        return
    try:
        yield not imgui.is_key_pressed(imgui.Key.escape, False)
    finally:
        imgui.end_popup()


def enter_pressed() -> bool:
    """Whether Enter has just ended the typing in the last field."""
    keys = imgui.Key.enter, imgui.Key.keypad_enter
    return imgui.is_item_deactivated() and any(imgui.is_key_pressed(key, False) for key in keys)
