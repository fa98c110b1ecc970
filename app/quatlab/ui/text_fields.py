"""Fields of text that apply each key as it is typed. Esc leaves one, and keeps what was typed."""

from imgui_bundle import ImVec2, imgui

from quatlab.ui import widgets

MAX_LINES = 12  # A longer text scrolls.


def line(key: str, text: str, hint: str, tip: str, width: float = -1) -> str | None:
    """Draw a field of one line. Returns its text if the user changed that, and otherwise None."""
    imgui.set_next_item_width(width)
    is_changed, edited = imgui.input_text_with_hint(f"##{key}", hint, text)
    return _result(is_changed, edited, tip)


def box(key: str, text: str, line_count: int, tip: str) -> str | None:
    """As `line`, for a field of at least so many lines, which wrap. It grows with its text."""
    style = imgui.get_style()
    line_height = imgui.get_text_line_height()
    wrap_width = imgui.get_content_region_avail().x - 2 * style.frame_padding.x - style.scrollbar_size
    text_height = imgui.calc_text_size(f"{text}.", wrap_width=max(wrap_width, 1)).y
    height = min(max(text_height, line_count * line_height), MAX_LINES * line_height)
    height += 2 * style.frame_padding.y
    flags = imgui.InputTextFlags_.word_wrap
    is_changed, edited = imgui.input_text_multiline(f"##{key}", text, ImVec2(-1, height), flags)
    return _result(is_changed, edited, tip)


def _result(is_changed: bool, edited: str, tip: str) -> str | None:
    if not imgui.is_item_active():
        widgets.tooltip(tip)
    is_reverted = imgui.is_key_pressed(imgui.Key.escape)  # ImGui puts the old text back.
    return edited if is_changed and not is_reverted else None
