"""Quaternion arithmetic, with the objects as variables."""

import re
from dataclasses import dataclass, replace

from quatlab.draw.drawlist import DrawList
from quatlab.errors import InputError
from quatlab.notation.calculator import calculate, is_reserved
from quatlab.notation.numbers import format_trimmed
from quatlab.notation.writing import algebraic_text
from quatlab.pages.objects import ObjectsPage, ObjectsRenderState
from quatlab.pages.view_settings import RenderState, ViewSettings
from quatlab.rotation import Quaternion

KEPT_LINES = 50


@dataclass(frozen=True)
class CalculatorRenderState:
    objects: ObjectsRenderState
    result: Quaternion | None

    def draw_list(self) -> DrawList:
        stage, document = self.objects.view_settings, self.objects.document
        pen, colour = stage.begin_scene(), stage.palette.series_colour(1)
        self.objects.draw_objects(pen)
        if self.result is None:
            return stage.compose([pen.view], stage.styled_text("Type an expression to see its result"))
        selected = self.objects.selected
        if abs(self.result) and selected and (item := document.find(selected.id)):
            turned = replace(item, orientation=stage.system.to_world.rotation(self.result))
            pen.draw_ghost(document.in_world(turned), colour, "result")
        text = algebraic_text(self.result, _brief, " ").replace("-", "−")
        return stage.compose([pen.view], stage.styled_text("Result: ", (text, colour)))


def _brief(value: float) -> str:
    return format_trimmed(value, 4) if 1e-4 <= value < 1e6 else f"{value:.4g}"


class CalculatorPage(ObjectsPage):
    expression = "turn(j, 45°) * q"
    kept_results: tuple[tuple[str, Quaternion], ...] = ()  # The newest first.

    def variables(self) -> dict[str, Quaternion]:
        """Each object by a name fit for a formula; q for the selected one, and ans for the last line."""
        state = self.state
        named = {"q": state.selected_in_convention.orientation} if state.selected_in_convention else {}
        named |= {"ans": self.kept_results[0][1]} if self.kept_results else {}
        for item in state.document.objects:
            name = re.sub(r"\W+", "_", item.name.lower()).strip("_")
            if not name.isidentifier() or is_reserved(name) or name in (*named, "ans"):
                name = f"object_{item.id}"
            named[name] = state.system.from_world.rotation(item.orientation)
        return named

    def result(self) -> Quaternion | InputError:
        try:
            return calculate(self.expression, self.variables())
        except InputError as error:
            return error

    def keep_result(self) -> None:
        if isinstance(result := self.result(), Quaternion):
            self.kept_results = ((self.expression, result), *self.kept_results)[:KEPT_LINES]

    def render_state(self, view: ViewSettings) -> RenderState:
        result = self.result()
        return CalculatorRenderState(
            self.objects_render_state(view), result if isinstance(result, Quaternion) else None
        )
