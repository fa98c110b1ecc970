"""The Calculator page: arithmetic with quaternions and matrices, with the objects as variables."""

import re
from dataclasses import replace
from typing import NamedTuple

from quatlab.errors import InputError
from quatlab.notation.calculator import FUNCTIONS, Result, calculate_any, is_reserved
from quatlab.notation.writing import calculator_text
from quatlab.pages.objects import ObjectsPage
from quatlab.pages.view_settings import RenderState, ViewSettings
from quatlab.scene.saved import PageOptions
from quatlab.workspaces.inspect.calculator.picture import CalculatorRenderState

MAX_KEPT_RESULTS = 50


class KeptResult(NamedTuple):
    """An earlier expression, and the value that it had."""

    expression: str
    value: Result


class CalculatorPage(ObjectsPage):
    """Evaluates an expression as it is typed. All its quaternions are on the axes of the system in use."""

    expression = "turn(j, 45°) * q"
    kept_results: tuple[KeptResult, ...] = ()  # The newest first.

    def variables(self) -> dict[str, Result]:
        """What an expression can name: each object, `q` for the selected one, and `ans` for the last kept."""
        state = self.state
        variables: dict[str, Result] = {}
        if selected := state.selected_in_convention:
            variables["q"] = selected.orientation
        if self.kept_results:
            variables["ans"] = self.kept_results[0].value
        for item in state.shown.objects:
            name = re.sub(r"\W+", "_", item.name.lower()).strip("_")
            is_taken = is_reserved(name) or name in FUNCTIONS or name in variables or name == "ans"
            if is_taken or not name.isidentifier():
                name = f"object_{item.id}"
            variables[name] = state.system.from_world.rotation(item.orientation)
        return variables

    def result(self) -> Result | InputError:
        """The expression's value, or the reason why it has none."""
        try:
            return calculate_any(self.expression, self.variables())
        except InputError as error:
            return error

    def keep_result(self) -> None:
        """Add the expression and its value to those kept, unless it has an error."""
        result = self.result()
        if not isinstance(result, InputError):
            newest = KeptResult(self.expression, result)
            self.kept_results = (newest, *self.kept_results)[:MAX_KEPT_RESULTS]

    def options(self) -> PageOptions:
        expression = self.expression
        if self.kept_results and re.search(r"(?i)\bans\b", expression):
            expression = re.sub(
                r"(?i)\bans\b", f"({calculator_text(self.kept_results[0].value)})", expression
            )
        return replace(super().options(), expression=expression)

    def use_options(self, options: PageOptions) -> None:
        super().use_options(options)
        self.expression = options.expression or self.expression

    def render_state(self, view: ViewSettings) -> RenderState:
        result = self.result()
        value = None if isinstance(result, InputError) else result
        return CalculatorRenderState(self.objects_render_state(view), value)
