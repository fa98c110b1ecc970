"""The Rotation page's panel, and the order of its sections."""

from collections.abc import Callable
from functools import partial

from quatlab.notation.writing import code_text
from quatlab.scene.objects import SceneObject
from quatlab.ui import widgets
from quatlab.ui.context import Ui
from quatlab.ui.object_bar import object_bar
from quatlab.ui.page_ui import PageUi
from quatlab.ui.theme import using_font
from quatlab.workspaces.inspect.rotation import axis_angle, euler, matrix, placement, quaternion, test_point
from quatlab.workspaces.inspect.rotation.animation import animation_panel, bottom_height
from quatlab.workspaces.inspect.rotation.outliner import outliner, outliner_width
from quatlab.workspaces.inspect.rotation.page import RotationPage
from quatlab.workspaces.inspect.rotation.start_card import start_card


def _code_section(ui: Ui, item: SceneObject) -> None:
    """Draw a line of code that makes this rotation in the system in use."""
    system = ui.state.system
    code = partial(code_text, item.orientation, system)
    tip = "A line that makes this rotation. The System menu, at the top right, chooses the engine."
    if widgets.collapsing_section(
        ui, "code", f"Code for {system.title}", tip, open_at_first=False, copy_text=code
    ):
        with using_font(ui.fonts.mono, 15):
            widgets.text(code(), ui.palette.text, wrap=True)


# Each is given the selected object, on the axes of the system in use.
SECTIONS = (
    placement.model_section,
    axis_angle.axis_angle_section,
    quaternion.quaternion_section,
    euler.euler_section,
    matrix.matrix_section,
    axis_angle.rotvec_section,
    test_point.test_point_section,
    placement.placement_section,
    _code_section,
)


def rotation_panel(ui: Ui, page: RotationPage) -> None:
    """Draw the object bar, and the selected object's rotation in every form."""
    object_bar(ui)
    if ui.state.selected:
        widgets.scrolling_sections(ui, page, [partial(_draw_section, section) for section in SECTIONS])


def _draw_section(section: Callable[[Ui, SceneObject], None], ui: Ui, page: RotationPage) -> None:
    """Draw a section for the selected object, fetched afresh since the section above may have changed it."""
    if item := ui.state.selected_in_convention:
        section(ui, item)


UI = PageUi(
    rotation_panel, animation_panel, bottom_height, start_card, left_panel=outliner, left_width=outliner_width
)
