"""The section for Euler angles, in any of the 24 conventions."""

from functools import partial
from math import pi, radians

from imgui_bundle import imgui

from quatlab.notation.euler_convention import AngleRow, EulerConvention, angle_rows
from quatlab.notation.numbers import angle_text, format_precise_list
from quatlab.rotation import EULER_ORDERS, euler
from quatlab.scene.editors import EulerEditor, Values
from quatlab.scene.objects import SceneObject
from quatlab.ui import number_field, widgets
from quatlab.ui.context import Ui

LOCK_WARNING_DISTANCE = radians(5) + 1e-12  # The slack lets exactly 5° count, however it was rounded.
FRAME_BUTTONS = (
    ("local", "Intrinsic: each turn is about the model's own axes, as the turns before have left them."),
    ("world", "Extrinsic: each turn is about the fixed world axes."),
)
UNIT_BUTTONS = (("deg", "Show Euler angles in degrees."), ("rad", "Show Euler angles in radians."))


def euler_section(ui: Ui, item: SceneObject) -> None:
    """Draw the choice of convention, a slider for each angle, and any warning of gimbal lock."""
    editor = ui.state.editors.euler
    # These are read first, so that they still agree in the frame when the convention is changed.
    in_degrees = ui.state.settings.euler_degrees
    angles = editor.values(item.orientation)
    order = editor.order
    intrinsic = editor.intrinsic
    tip = "Three turns in a row, in the order chosen."
    copy_text = partial(_copy_text, editor, angles, in_degrees)
    if not widgets.collapsing_section(
        ui, "euler", "Euler angles", tip, open_at_first=True, copy_text=copy_text
    ):
        return
    _convention_row(ui)

    rows = angle_rows(ui.state.system, order, intrinsic)
    whose_axis = "its own" if intrinsic else "the fixed"
    for row in rows:
        colour = ui.palette.axes["xyz".index(row.axis)]
        widgets.row_label(ui, row.label, colour=colour)
        tip = f"Turn {row.turn + 1} of 3, about {whose_axis} {row.axis} axis."
        style = number_field.angle_style(in_degrees, low=-pi, high=pi, colour=colour)
        angle = row.sign * angles[row.turn]
        edited = number_field.number(ui, f"euler {row.turn}", angle, widgets.column_width(1), tip, style)
        if edited is not None:
            ui.state.apply_editor(editor, row.turn, row.sign * edited)

    distance = euler.distance_to_lock(order, angles[1])
    if distance <= euler.LOCK_TOLERANCE:
        widgets.note(ui, "Gimbal lock: the first and third turns share one axis.", warning=True)
    elif distance <= LOCK_WARNING_DISTANCE:
        gap = angle_text(distance, in_degrees)
        widgets.note(ui, f"{gap} from gimbal lock: first and third turns nearly agree.", warning=True)
    elif not euler.in_standard_range(order, angles):
        _standard_angles_row(ui, item, rows, in_degrees)


def _copy_text(editor: EulerEditor, angles: Values, in_degrees: bool) -> str:
    """The angles with their convention, in a form that Paste reads back."""
    name = EulerConvention(editor.order, editor.intrinsic).name
    if in_degrees:
        numbers = format_precise_list([angle * (180 / pi) for angle in angles], " ")
        return f"{name} {numbers}"
    return f"{name} {format_precise_list(angles, ' ')} rad"


def _standard_angles_row(ui: Ui, item: SceneObject, rows: list[AngleRow], in_degrees: bool) -> None:
    """Draw the angles in the standard ranges that give the same rotation, and a button to use them."""
    editor = ui.state.editors.euler
    standard = editor.from_quaternion(item.orientation, previous=())
    texts = [angle_text(row.sign * standard[row.turn], in_degrees) for row in rows]
    imgui.align_text_to_frame_padding()
    widgets.note(ui, "Same as " + ", ".join(texts))
    width = ui.px(84)
    widgets.align_right(width)
    if widgets.button("Use these", "Show the standard angles, which most libraries give.", width):
        editor.reset()


def _convention_row(ui: Ui) -> None:
    """Draw the choices of order, of local or world axes, and of degrees or radians."""
    editor = ui.state.editors.euler
    settings = ui.state.settings
    widgets.row_label(ui, "order")
    order = _order_combo(ui, editor.order)
    imgui.same_line()
    frame_index = widgets.radio_buttons(ui, FRAME_BUTTONS, chosen=0 if editor.intrinsic else 1)
    intrinsic = frame_index == 0

    # The width of the two buttons: their labels, the padding on each side of each, and the gap.
    widgets.align_right(imgui.calc_text_size("degrad").x + 4 * imgui.get_style().frame_padding.x + ui.px(2))
    unit_index = widgets.radio_buttons(ui, UNIT_BUTTONS, chosen=0 if settings.euler_degrees else 1)
    settings.euler_degrees = unit_index == 0
    if order != editor.order or intrinsic != editor.intrinsic:
        ui.state.choose_euler(order, intrinsic)


def _order_combo(ui: Ui, current: str) -> str:
    """Draw the list of axis orders, and return the one now chosen."""
    imgui.set_next_item_width(ui.px(92))
    if not imgui.begin_combo("##order", "-".join(current), imgui.ComboFlags_.height_largest):
        widgets.tooltip("Which axis comes first, second and third. The rotation stays; the angles change.")
        return current
    chosen = current
    for order in EULER_ORDERS:
        clicked, _ = imgui.selectable("-".join(order), order == current)
        if clicked:
            chosen = order
    imgui.end_combo()
    return chosen
