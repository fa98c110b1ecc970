"""The section for a point p and its image, computed on the CPU and read back from the vertex shader."""

from quatlab.notation.numbers import format_precise_list
from quatlab.rotation import ORIGIN, vectors
from quatlab.scene.objects import SceneObject
from quatlab.ui import number_field, widgets
from quatlab.ui.context import Ui
from quatlab.ui.number_field import FieldStyle
from quatlab.workspaces.inspect.rotation.quaternion import has_unit_length

RESULT_STYLE = FieldStyle(decimals=6, read_only=True, size=15)


def test_point_section(ui: Ui, item: SceneObject) -> None:
    """Draw the test point, to edit, and where the CPU and the GPU each put it."""
    system = ui.state.system
    point = system.from_world.vector(ui.state.document.test_point)
    on_cpu = item.transform_point(point)
    tip = "Follow one point through the rotation. It is drawn while this section is open."
    if not widgets.collapsing_section(
        ui,
        "test point",
        "Test point and GPU",
        tip,
        open_at_first=False,
        copy_text=lambda: format_precise_list(on_cpu),
    ):
        return
    widgets.row_label(ui, "p", colour=ui.palette.point)
    tip = "A point of the model, before it turns."
    if edited := number_field.vector(ui, "p", point, tip, FieldStyle(drag_speed=0.01)):
        ui.state.update_document(test_point=system.to_world.vector(edited))

    on_gpu = ui.renderer.probe.transform(item.matrix(), point)
    widgets.row_label(ui, "CPU")
    tip = "Its image, from two quaternion products in float64."
    number_field.row(ui, "cpu", on_cpu, tip, RESULT_STYLE)
    widgets.row_label(ui, "GPU")
    tip = "Its image, read back from the vertex shader that draws the model."
    number_field.row(ui, "gpu", on_gpu, tip, RESULT_STYLE)

    difference = max(abs(component) for component in vectors.subtract(on_cpu, on_gpu))
    widgets.note(ui, f"CPU: {_formula(item)}.\nGPU: the matrix in float32, off by {difference:.1e}.")


def _formula(item: SceneObject) -> str:
    """The formula for the image of p, with only the terms that this object needs."""
    inverse = "q*" if has_unit_length(item.orientation) else "q* / |q|²"
    formula = f"q p {inverse}" if item.centre == ORIGIN else f"q (p − centre) {inverse} + centre"
    if item.position != ORIGIN:
        formula += " + position"
    if item.parent is not None:
        formula += ", in its parent's coordinates"
    return formula
