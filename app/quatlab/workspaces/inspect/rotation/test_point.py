"""A point p and its image, computed on the CPU and read back from the vertex shader."""

from quatlab.notation.numbers import format_precise_list
from quatlab.rotation import ORIGIN, vectors
from quatlab.scene.document import SceneObject
from quatlab.ui import number_field, widgets
from quatlab.ui.context import Ui
from quatlab.ui.number_field import FieldStyle

RESULT = FieldStyle(decimals=6, read_only=True, size=15)


def test_point_section(ui: Ui, item: SceneObject) -> None:
    point = ui.state.system.from_world.vector(ui.state.document.test_point)
    on_cpu = item.transform_point(point)
    tip = "Follow one point through the rotation. It is drawn while this section is open."
    if not widgets.collapsing_section(
        ui, "test point", "Test point and GPU", tip, False, format_precise_list(on_cpu)
    ):
        return
    widgets.row_label(ui, "p", 58, ui.palette.point)
    if new := number_field.vector(
        ui, "p", point, "A point of the model, before it turns.", FieldStyle(drag_speed=0.01)
    ):
        ui.state.update_document(test_point=ui.state.system.to_world.vector(new))

    on_gpu = ui.probe.transform(item.matrix(), point)
    widgets.row_label(ui, "CPU", 58)
    number_field.row(ui, "cpu", on_cpu, "Its image, from two quaternion products in float64.", RESULT)
    widgets.row_label(ui, "GPU", 58)
    number_field.row(
        ui, "gpu", on_gpu, "Its image, read back from the vertex shader that draws the model.", RESULT
    )

    inverse = "q*" if abs(abs(item.orientation) - 1) < 1e-9 else "q* / |q|²"
    formula = f"q p {inverse}" if item.centre == ORIGIN else f"q (p − centre) {inverse} + centre"
    formula += "" if item.position == ORIGIN else " + position"
    formula += ", in its parent's coordinates" if item.parent else ""
    difference = max(map(abs, vectors.subtract(on_cpu, on_gpu)))
    widgets.note(ui, f"CPU: {formula}.\nGPU: the matrix in float32, off by {difference:.1e}.")
