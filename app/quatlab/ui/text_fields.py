"""Fields of text that apply each key as it is typed. Esc leaves one, and keeps what was typed."""

from imgui_bundle import ImVec2, imgui

from quatlab.ui import widgets


def line(key: str, text: str, hint: str, tip: str, width: float = -1) -> str | None:
    """Draw a field of one line. Returns its text if the user changed that, and otherwise None."""
    imgui.set_next_item_width(width)
    is_changed, edited = imgui.input_text_with_hint(f"##{key}", hint, text)
    return _result(is_changed, edited, tip)


def box(key: str, text: str, line_count: int, tip: str) -> str | None:
    """As `line`, for a field of several lines that wrap."""
    height = line_count * imgui.get_text_line_height() + 2 * imgui.get_style().frame_padding.y
    flags = imgui.InputTextFlags_.word_wrap
    is_changed, edited = imgui.input_text_multiline(f"##{key}", text, ImVec2(-1, height), flags)
    return _result(is_changed, edited, tip)


def _result(is_changed: bool, edited: str, tip: str) -> str | None:
    if not imgui.is_item_active():
        widgets.tooltip(tip)
    is_reverted = imgui.is_key_pressed(imgui.Key.escape)  # ImGui puts the old text back.
    return edited if is_changed and not is_reverted else None
