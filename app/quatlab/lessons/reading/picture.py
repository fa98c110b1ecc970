"""Reading a step's views, and the visuals that are shown in them."""

from quatlab.cameras.pose import START_POSE
from quatlab.draw.label_layout import Box
from quatlab.draw.models import BUILT_IN_MODELS
from quatlab.errors import InputError
from quatlab.formats.fields import Fields
from quatlab.lessons.canvas import Unevaluated
from quatlab.lessons.colours import COLOURS
from quatlab.lessons.functions import evaluate
from quatlab.lessons.lesson import Control, Pane, VisualCall
from quatlab.lessons.panes import draw_visual, pane_canvas
from quatlab.lessons.reading.checks import TRIAL_PALETTE, Checker
from quatlab.lessons.text.markup import escaped
from quatlab.lessons.visuals import VISUALS, models, parameters
from quatlab.notation.expressions.values import Numbers
from quatlab.notation.limits import quoted
from quatlab.notation.systems import find_system
from quatlab.rotation import Quaternion

MAX_TEXT_ARGUMENT_LENGTH = 80
MAX_PLOT_VALUE = 1e9
# The parameters of visuals that take one of a few words.
ARGUMENT_CHOICES = {
    "model": BUILT_IN_MODELS,
    "matrix": models.MATRIX_KINDS,
    "method": tuple(models.METHODS_BY_NAME),
    "colour": COLOURS,
    "fibres": ("none", "left", "right"),
}
PLAIN_NAMES_IN_VERSION_1 = ("turn", "ghost")  # Visuals whose `name` was not markup then.
TRIAL_BOX = Box(0, 0, 400, 400)


def read_pane(fields: Fields, checker: Checker) -> Pane:
    """Read an entry of `views`."""
    plane = fields.texts("plane")
    if len(plane) not in (0, 2):
        fields.refuse("plane", 'It is two directions, such as ["1", "i"].')
    checker.check(fields, "plane", lambda: [evaluate(text, checker.variables) for text in plane])
    try:
        system = find_system(fields.text("system", "opengl"))
    except InputError as error:
        fields.refuse("system", str(error))
    has_matrices = fields.has("view_matrix") | fields.has("projection_matrix")
    labels = fields.texts("labels")
    if len(labels) not in (0, 2):
        fields.refuse("labels", "There must be two: one for each axis.")
    pane = Pane(
        caption=checker.label(fields, "caption", fields.text("caption", "")),
        system=system,
        plane=tuple(plane),
        through=checker.expression(fields, "through") if fields.has("through") else "",
        view_matrix=checker.expression(fields, "view_matrix", matrix=True) if has_matrices else "",
        projection_matrix=checker.expression(fields, "projection_matrix", matrix=True)
        if has_matrices
        else "",
        plot=_read_plot(fields),
        labels=tuple(checker.label(fields, "labels", label) for label in labels),
        floor=fields.flag("floor", True),
        axes=fields.flag("axes", True),
        perspective=fields.flag("perspective", True),
        zoom=fields.number("zoom", (0.1, 10), 1),
    )
    if has_matrices:
        checker.check(
            fields,
            "view_matrix",
            lambda: pane_canvas(pane, TRIAL_BOX, START_POSE, TRIAL_PALETTE, checker.variables),
        )
    return pane


def _read_plot(fields: Fields) -> tuple[float, ...]:
    """A graph's ranges, or nothing if the view is no graph."""
    if not fields.has("plot"):
        return ()
    low_x, high_x, low_y, high_y = plot = fields.numbers("plot", 4, max_magnitude=MAX_PLOT_VALUE)
    if min(high_x - low_x, high_y - low_y) < 1 / MAX_PLOT_VALUE:
        fields.refuse("plot", "It is the lowest and highest x, and then the lowest and highest y.")
    return plot


def read_visual_call(
    fields: Fields, panes: tuple[Pane, ...], controls: tuple[Control, ...], checker: Checker
) -> VisualCall:
    """Read an entry of `show`, and draw it once to check it."""
    visual = fields.choice("visual", VISUALS)
    arguments = {
        key: _read_argument(fields, key, default, checker)
        for key, default in parameters(visual).items()
        if fields.has(key)
    }
    if checker.shared.version < 2 and visual in PLAIN_NAMES_IN_VERSION_1 and "name" in arguments:
        arguments["name"] = escaped(fields.text("name"))
    call = VisualCall(
        visual,
        arguments,
        pane_indices=_read_pane_indices(fields, panes),
        hidden=fields.flag("hidden"),
        drags=_read_drags(fields, controls),
        term=fields.choice("term", COLOURS, ""),
    )
    fields.refuse_unknown_keys()

    def count_grips() -> int:
        pane = panes[call.pane_indices[0]]
        return len(
            draw_visual(call, pane_canvas(pane, TRIAL_BOX, START_POSE, TRIAL_PALETTE, checker.variables))
        )

    grip_count = checker.check(fields, "visual", count_grips)
    if grip_count is not None and len(call.drags) > grip_count:
        fields.refuse("drag", f"This visual has {grip_count} handles, not {len(call.drags)}.")
    return call


def _read_argument(fields: Fields, key: str, default: object, checker: Checker) -> str | bool:
    """An argument of a visual. The parameter's default shows which type it takes."""
    if isinstance(default, Quaternion | Numbers):
        return checker.expression(fields, key, matrix=isinstance(default, Numbers))
    if isinstance(default, Unevaluated):
        return fields.expression(key)
    if isinstance(default, bool):
        return fields.flag(key)
    if key in ARGUMENT_CHOICES:
        return fields.choice(key, ARGUMENT_CHOICES[key])
    return checker.upgraded(fields.text(key, max_length=MAX_TEXT_ARGUMENT_LENGTH))


def _read_pane_indices(fields: Fields, panes: tuple[Pane, ...]) -> tuple[int, ...]:
    """Where a visual is drawn: the pane that it names, or else every 3D one, or else the first."""
    if fields.has("view"):
        number = round(fields.number("view", (1, len(panes))))
        return (number - 1,)
    ordinary = tuple(index for index, pane in enumerate(panes) if pane.is_orbited or pane.view_matrix)
    return ordinary or (0,)


def _read_drags(fields: Fields, controls: tuple[Control, ...]) -> tuple[tuple[int, ...], ...]:
    """For each handle of a visual, the indices of the sliders that it names."""
    is_single = isinstance(fields.values.get("drag"), str)
    texts = [fields.text("drag")] if is_single else fields.texts("drag")
    sliders = {control.name: index for index, control in enumerate(controls) if control.is_slider}
    drags = []
    for text in texts:
        names = dict.fromkeys(text.replace(",", " ").split())
        for name in names:
            if name not in sliders:
                fields.refuse("drag", f"{quoted(name)} is not the name of one of the step's sliders.")
        drags.append(tuple(sliders[name] for name in names))
    return tuple(drags)
