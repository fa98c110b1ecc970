"""Euler angles, in any of the 24 conventions."""

from math import pi, radians

from imgui_bundle import imgui

from quatlab.notation.numbers import angle_text, format_precise_list
from quatlab.notation.systems import DEFAULT_SYSTEM
from quatlab.rotation import EULER_ORDERS, euler
from quatlab.scene.document import SceneObject
from quatlab.ui import number_field, widgets
from quatlab.ui.context import Ui

WARN_WITHIN = radians(5)
FRAMES = (
    ("local", "Intrinsic: each turn is about the model's own axes, as the turns before have left them."),
    ("world", "Extrinsic: each turn is about the fixed world axes."),
)
UNITS = (("deg", "Show Euler angles in degrees."), ("rad", "Show Euler angles in radians."))


def euler_section(ui: Ui, item: SceneObject) -> None:
    editor, in_degrees = ui.state.editors.euler, ui.state.settings.euler_degrees
    angles, order, intrinsic = editor.values(item.orientation), editor.order, editor.intrinsic
    numbers = format_precise_list([angle * (180 / pi if in_degrees else 1) for angle in angles], " ")
    copied = f"{'local' if intrinsic else 'world'} {order} {numbers}{'' if in_degrees else ' rad'}"
    if not widgets.collapsing_section(
        ui, "euler", "Euler angles", "Three turns in a row, in the order chosen.", True, copied
    ):
        return
    _convention(ui)
    system, style = ui.state.system, ui.state.system.euler
    native = (order if intrinsic else order[::-1]) == style.order
    # An engine's own angles stand as its users type them; any others in the order of their turns.
    places = list(map(order.index, style.written_order)) if native and system != DEFAULT_SYSTEM else [0, 1, 2]
    signs = [style.sign(letter) if native else 1 for letter in order]
    for index in places:
        letter = order[index]
        colour = ui.palette.axes["xyz".index(letter)]
        widgets.row_label(ui, f"{letter}  {style.name(letter)}" if native else f"about {letter}", 58, colour)
        tip = f"Turn {index + 1} of 3, about {'its own' if intrinsic else 'the fixed'} {letter} axis."
        look = number_field.angle_style(in_degrees, -pi, pi, colour)
        new = number_field.number(
            ui, f"euler {index}", signs[index] * angles[index], widgets.column_width(1), tip, look
        )
        if new is not None:
            ui.state.apply_editor(editor, index, signs[index] * new)

    distance = euler.distance_to_lock(order, angles[1])
    if distance <= euler.LOCK_TOLERANCE:
        widgets.note(ui, "Gimbal lock: the first and third turns share one axis.", warning=True)
    elif distance <= WARN_WITHIN + 1e-12:
        gap = angle_text(distance, in_degrees)
        widgets.note(ui, f"{gap} from gimbal lock: first and third turns nearly agree.", warning=True)
    elif not euler.in_standard_range(order, angles):
        standard = editor.from_quaternion(item.orientation, ())
        imgui.align_text_to_frame_padding()
        widgets.note(
            ui, "Same as " + ", ".join(angle_text(signs[n] * standard[n], in_degrees) for n in places)
        )
        widgets.align_right(ui.px(84))
        if widgets.button("Use these", "Show the standard angles, which most libraries give.", ui.px(84)):
            editor.reset()


def _convention(ui: Ui) -> None:
    editor, settings = ui.state.editors.euler, ui.state.settings
    order = editor.order
    widgets.row_label(ui, "order", 58)
    imgui.set_next_item_width(ui.px(92))
    if imgui.begin_combo("##order", "-".join(order), imgui.ComboFlags_.height_largest):
        for option in EULER_ORDERS:
            if imgui.selectable("-".join(option), option == editor.order)[0]:
                order = option
        imgui.end_combo()
    else:
        widgets.tooltip("Which axis comes first, second and third. The rotation stays; the angles change.")
    imgui.same_line()
    intrinsic = widgets.radio_buttons(ui, FRAMES, int(not editor.intrinsic)) == 0
    widgets.align_right(imgui.calc_text_size("degrad").x + 4 * imgui.get_style().frame_padding.x + ui.px(2))
    settings.euler_degrees = widgets.radio_buttons(ui, UNITS, int(not settings.euler_degrees)) == 0
    if (order, intrinsic) != (editor.order, editor.intrinsic):
        ui.state.choose_euler(order, intrinsic)
