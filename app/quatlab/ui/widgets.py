"""Small widgets that many panels share. Each control takes its tooltip as `tip`, so none goes without."""

from bisect import bisect
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

from imgui_bundle import ImVec2, imgui
from imgui_bundle import icons_fontawesome_6 as icons

from quatlab.draw.palette import Colour, mixed
from quatlab.pages.host import PageType
from quatlab.ui.context import Ui
from quatlab.ui.text_runs import styled_text as styled_text  # Panels call it as `widgets.styled_text`.
from quatlab.ui.theme import TEXT_SIZE, TRANSPARENT, packed_colour, using_colours, using_font

Text = str | Callable[[], str]  # A function, for text that is slow to make and seldom shown.

# Reading a member of one of ImGui's enums takes longer than most of its calls.
LEFT_BUTTON = imgui.MouseButton_.left.value
FRAME_PADDING = imgui.StyleVar_.frame_padding.value
TEXT_COLOUR = imgui.Col_.text.value
BUTTON_COLOUR = imgui.Col_.button.value
COPY_ICON = icons.ICON_FA_COPY
LABEL_WIDTH = 58  # In points: the usual room for the label that begins a row.
TOOLTIP_WIDTH = 22  # In multiples of the font's size.


# Text


def escape_label(name: str) -> str:
    """The name, made safe as an ImGui label. A zero-width space keeps ImGui from taking "##" for markup."""
    return name.replace("#", "#\u200b")


def tooltip(text: Text) -> None:
    """Give the last item a tooltip. None shows while the mouse button is down."""
    if imgui.is_mouse_down(LEFT_BUTTON) or not imgui.begin_item_tooltip():
        return
    with using_font(imgui.get_io().font_default):
        imgui.push_text_wrap_pos(TOOLTIP_WIDTH * imgui.get_font_size())
        imgui.text_unformatted(text if isinstance(text, str) else text())
        imgui.pop_text_wrap_pos()
    imgui.end_tooltip()


def text(content: str, colour: Colour, wrap: bool = False) -> None:
    """Draw text in one colour."""
    imgui.push_style_color(TEXT_COLOUR, packed_colour(colour))
    imgui.push_text_wrap_pos(0.0 if wrap else -1.0)  # 0 is the window's edge, and -1 is never.
    imgui.text_unformatted(content)
    imgui.pop_text_wrap_pos()
    imgui.pop_style_color()


def elided(content: str, width: float) -> str:
    """Text on one line, cut short with an ellipsis if it is wider than this."""
    content = " ".join(content.split())
    if imgui.calc_text_size(content).x <= width:
        return content
    lengths = range(len(content))
    count = bisect(lengths, width, key=lambda length: imgui.calc_text_size(f"{content[:length]}…").x)
    return content[: max(count - 1, 0)].rstrip() + "…"


def elided_text(content: str, colour: Colour) -> None:
    """Draw as much of a line as fits. If that is not all, its tooltip has the whole."""
    shown = elided(content, imgui.get_content_region_avail().x)
    text(shown, colour)
    if shown != content:
        tooltip(content)


def note(ui: Ui, message: str, warning: bool = False) -> None:
    """Draw small wrapped text: muted, or with an icon as a warning."""
    with using_font(None, 15):
        if warning:
            text(f"{icons.ICON_FA_TRIANGLE_EXCLAMATION}  {message}", ui.palette.warning, wrap=True)
        else:
            text(message, ui.palette.muted, wrap=True)


def row_label(ui: Ui, label: str, width: float = LABEL_WIDTH, colour: Colour | None = None) -> None:
    """Draw the label that begins a row. The next widget starts `width` points along."""
    start = imgui.get_cursor_pos_x()
    imgui.align_text_to_frame_padding()
    text(label, colour or ui.palette.muted)
    imgui.same_line()
    imgui.set_cursor_pos_x(start + ui.px(width))


def heading(ui: Ui, title: str) -> None:
    """Draw a rule, and a bold title below it."""
    imgui.separator()
    with using_font(ui.fonts.bold):
        imgui.align_text_to_frame_padding()
        text(title, ui.palette.text)


def copyable_code(ui: Ui, key: str, code: str, colour: Colour, copied: str = "", wrap: bool = True) -> None:
    """Draw fixed-width text, with a button that copies it, or copies `copied` if that is given.

    Without `wrap`, a long line is made smaller to fit.
    """
    if icon_button(ui, COPY_ICON, f"copy {key}", "Copy this."):
        ui.copy(copied or code)
    imgui.same_line(0, ui.px(2))
    size = TEXT_SIZE
    if not wrap:
        with using_font(ui.fonts.mono):
            fit = imgui.get_content_region_avail().x / max(1.0, imgui.calc_text_size(code).x)
        size = max(1, int(size * min(fit, 1)))
    with using_font(ui.fonts.mono, size):
        text(code, colour, wrap)


# Controls


def button(label: str, tip: str, width: float = 0, enabled: bool = True) -> bool:
    """Draw a button, and return whether it was pressed. With no `width` it fits its label."""
    imgui.begin_disabled(not enabled)
    pressed = imgui.button(label, ImVec2(width, 0))
    imgui.end_disabled()
    tooltip(tip)
    return pressed


def icon_button(ui: Ui, icon: str, name: str, tip: Text, enabled: bool = True, down: bool = False) -> bool:
    """Draw a square button that shows only an icon, and return whether it was pressed. `name` is its id."""
    palette = ui.palette
    imgui.push_style_var_x(FRAME_PADDING, 0.0)
    imgui.push_style_color(BUTTON_COLOUR, packed_colour(highlight_colour(ui) if down else TRANSPARENT))
    imgui.push_style_color(TEXT_COLOUR, packed_colour(palette.text if down else palette.muted))
    imgui.begin_disabled(not enabled)
    pressed = imgui.button(f"{icon}##{name}", ImVec2(imgui.get_frame_height(), 0.0))
    imgui.end_disabled()
    imgui.pop_style_color(2)
    imgui.pop_style_var()
    tooltip(tip)
    return pressed


def highlight_colour(ui: Ui) -> Colour:
    """The background of a button that is down, or that should stand out."""
    return mixed(ui.palette.field, ui.palette.accent, 0.36)


def toggle_button(ui: Ui, label: str, tip: str, down: bool, width: float = 0) -> bool:
    """Draw a button that is highlighted while `down`, and return whether it was pressed."""
    if not down:
        return button(label, tip, width)
    highlight = highlight_colour(ui)
    with using_colours(button=highlight, button_hovered=highlight):
        return button(label, tip, width)


def radio_buttons(ui: Ui, options: Sequence[tuple[str, str]], chosen: int, key: str = "") -> int:
    """Draw buttons side by side, and return the index of the one that is now down.

    Each option is a label and a tooltip. `key` tells apart rows that have the same labels.
    """
    result = chosen
    for index, (label, tip) in enumerate(options):
        if index:
            imgui.same_line(0, ui.px(1))
        unique_label = f"{label}##{key} is {label}" if key else label
        if toggle_button(ui, unique_label, tip, down=index == chosen):
            result = index
    return result


def checkbox(label: str, tip: str, value: bool, colour: Colour | None = None) -> bool:
    """Draw a checkbox, and return its value, changed or not. `colour` is that of the tick."""
    colours = {"check_mark": colour} if colour else {}
    with using_colours(**colours):
        _, value = imgui.checkbox(label, value)
    tooltip(tip)
    return value


def tab(ui: Ui, label: str, tip: str, chosen: bool, height: float) -> bool:
    """Draw one tab of a row, underlined if it is the chosen one, and return whether it was pressed."""
    draw_list = imgui.get_window_draw_list()
    corner = imgui.get_cursor_screen_pos()
    with using_font(ui.fonts.bold):
        text_size = imgui.calc_text_size(label)
        width = text_size.x + ui.px(12)
        pressed = imgui.invisible_button(f"##tab {label}", ImVec2(width, height))
        colour = ui.palette.text if chosen or imgui.is_item_hovered() else ui.palette.muted
        position = ImVec2(corner.x + ui.px(6), corner.y + (height - text_size.y) // 2)
        draw_list.add_text(position, packed_colour(colour), label)
    if chosen:
        bottom = corner.y + height - ui.px(1)
        draw_list.add_rect_filled(
            ImVec2(corner.x, bottom - ui.px(2)),
            ImVec2(corner.x + width, bottom),
            packed_colour(ui.palette.accent),
        )
    tooltip(tip)
    return pressed


def combo(ui: Ui, key: str, names: Sequence[str], chosen: int, tip: str, preview: bool = True) -> int:
    """Draw a drop-down list, and return the index now chosen. Without `preview` it is only an arrow.

    The names are drawn separately from ImGui's widgets, which would take "##" in one for markup.
    """
    corner = imgui.get_cursor_screen_pos()
    draw_list = imgui.get_window_draw_list()  # The panel's. Once the list is open, the window is its popup.
    width = imgui.calc_item_width()
    flags = imgui.ComboFlags_.height_large.value
    if not preview:
        flags |= imgui.ComboFlags_.no_preview | imgui.ComboFlags_.popup_align_left
    is_open = imgui.begin_combo(f"##{key}", "", flags)
    if preview:
        padding = imgui.get_style().frame_padding
        height = imgui.get_frame_height()  # Also the width of the arrow.
        clip_corner = ImVec2(corner.x + width - height, corner.y + height)
        draw_list.push_clip_rect(corner, clip_corner, intersect_with_current_clip_rect=True)
        position = ImVec2(corner.x + padding.x, corner.y + padding.y)
        draw_list.add_text(position, packed_colour(ui.palette.text), names[chosen])
        draw_list.pop_clip_rect()
    if not is_open:
        tooltip(tip)
        return chosen

    row_width = max(ui.px(150), *(imgui.calc_text_size(name).x for name in names))
    if preview:
        row_width = max(row_width, width - ui.px(20))
    result = chosen
    for index, name in enumerate(names):
        position = imgui.get_cursor_screen_pos()
        clicked, _ = imgui.selectable(f"##{key} {index}", index == chosen, size=ImVec2(row_width, 0))
        if clicked:
            result = index
        imgui.get_window_draw_list().add_text(position, packed_colour(ui.palette.text), name)
    imgui.end_combo()
    return result


def enter_pressed() -> bool:
    """Whether Enter has just ended the typing in the last field."""
    keys = (imgui.Key.enter, imgui.Key.keypad_enter)
    return imgui.is_item_deactivated() and any(imgui.is_key_pressed(key, repeat=False) for key in keys)


# Layout


def column_width(count: int) -> float:
    """The width of each of `count` widgets that fill the rest of the row."""
    return (imgui.get_content_region_avail().x - (count - 1) * imgui.get_style().item_spacing.x) // count


def align_right(width: float) -> None:
    """Put the next widget, which is this wide, at the right end of the last one's row."""
    imgui.same_line()
    imgui.set_cursor_pos_x(imgui.get_cursor_pos_x() + max(0.0, imgui.get_content_region_avail().x - width))


@contextmanager
def list_style(ui: Ui) -> Iterator[None]:
    """Within the block, buttons are the rows of a list: close together, with their text at the left."""
    imgui.push_style_var(imgui.StyleVar_.button_text_align, ImVec2(0, 0.5))
    imgui.push_style_var(imgui.StyleVar_.item_spacing, ImVec2(0, ui.px(1)))
    try:
        yield
    finally:
        imgui.pop_style_var(2)


def list_row(ui: Ui, content: str, key: str, tip: str, is_chosen: bool = False, icon_count: int = 0) -> bool:
    """Draw a row of a list, and return whether it was pressed. It leaves room for so many icon buttons."""
    width = imgui.get_content_region_avail().x - icon_count * imgui.get_frame_height()
    label = escape_label(elided(content, width - ui.px(18)))
    with using_colours(button=TRANSPARENT), list_style(ui):
        return toggle_button(ui, f"{label}###{escape_label(key)}", tip, is_chosen, width)


def collapsing_section(
    ui: Ui, key: str, title: str, tip: str, open_at_first: bool, copy_text: Callable[[], str] | None = None
) -> bool:
    """Draw a heading that folds, and return whether it is open. That is saved in the settings under `key`.

    With `copy_text`, it has a button that copies the text which that gives.
    """
    sections = ui.state.settings.sections
    palette = ui.palette
    is_open = sections.get(key, open_at_first)
    imgui.separator()
    corner = imgui.get_cursor_screen_pos()
    height = imgui.get_frame_height()
    width = imgui.get_content_region_avail().x
    if copy_text:
        width -= height  # Room for the square button.
    if imgui.invisible_button(f"##{title}", ImVec2(max(1.0, width), height)):
        is_open = not is_open
        sections[key] = is_open
        if is_open:
            ui.requests.add("reveal")  # For `scrolling_sections`.
    title_colour = palette.accent if imgui.is_item_hovered() else palette.text
    tooltip(tip)

    draw_list = imgui.get_window_draw_list()
    top = corner.y + imgui.get_style().frame_padding.y
    caret = icons.ICON_FA_CARET_DOWN if is_open else icons.ICON_FA_CARET_RIGHT
    caret_left = corner.x + ui.px(0 if is_open else 2)
    draw_list.add_text(ImVec2(caret_left, top), packed_colour(palette.muted), caret)
    with using_font(ui.fonts.bold):
        draw_list.add_text(ImVec2(corner.x + ui.px(16), top), packed_colour(title_colour), title)
    if copy_text:
        imgui.same_line(0, 0)
        if icon_button(ui, COPY_ICON, f"copy {key}", lambda: f"Copy\n{copy_text()}"):
            ui.copy(copy_text())
    return is_open


def scrolling_sections(ui: Ui, page: PageType, sections: Sequence[Callable[[Ui, PageType], None]]) -> None:
    """Draw sections in a region that scrolls. When one is unfolded, it scrolls just far enough to be seen."""
    imgui.begin_child("sections")
    top = imgui.get_cursor_pos_y()
    imgui.dummy(ImVec2(0, 0))  # If the first group is empty, ImGui otherwise loses the scroll position.
    imgui.set_cursor_pos_y(top)
    for index, draw in enumerate(sections):
        imgui.begin_group()
        draw(ui, page)
        imgui.end_group()
        if not ui.requests:
            continue
        if ui.consume_request(f"scroll to {index}"):
            imgui.internal.scroll_to_item(imgui.internal.ScrollFlags_.keep_visible_edge_y)
        if ui.consume_request("reveal"):  # Scroll a frame later, once the panel knows its new height.
            ui.requests.add(f"scroll to {index}")
    imgui.end_child()
