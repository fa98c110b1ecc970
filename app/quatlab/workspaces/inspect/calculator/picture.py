"""The Calculator page's picture: the objects, with the result as a ghost of the selected one."""

from dataclasses import dataclass, replace

from quatlab.draw.drawlist import DrawList
from quatlab.notation.numbers import format_trimmed
from quatlab.notation.writing import algebraic_text
from quatlab.pages.objects import ObjectsRenderState
from quatlab.rotation import Quaternion

RESULT_SERIES = 1  # The result's colour among the palette's series.


@dataclass(frozen=True)
class CalculatorRenderState:
    """Everything that the Calculator page's picture depends on."""

    objects: ObjectsRenderState
    result: Quaternion | None  # On the axes of the system in use. None if the expression has an error.

    def draw_list(self) -> DrawList:
        view = self.objects.view_settings
        document = self.objects.document
        annotator = view.begin_scene()
        self.objects.draw_objects(annotator)
        if self.result is None:
            return view.make_draw_list(
                [annotator.view], view.styled_text("Type an expression to see its result")
            )

        colour = view.palette.series_colour(RESULT_SERIES)
        selected = self.objects.selected
        in_parent = document.find(selected.id) if selected else None
        if in_parent and abs(self.result) > 0:
            ghost = replace(in_parent, orientation=view.system.to_world.rotation(self.result))
            annotator.draw_ghost(document.in_world(ghost), colour, "result")
        text = algebraic_text(self.result, _format_coefficient, gap=" ").replace("-", "−")
        return view.make_draw_list([annotator.view], view.styled_text("Result: ", (text, colour)))


def _format_coefficient(value: float) -> str:
    """Up to four decimals, or four significant digits for a very small or very large number."""
    return format_trimmed(value, 4) if 1e-4 <= value < 1e6 else f"{value:.4g}"
