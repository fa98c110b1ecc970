"""The Diagnose page's picture: the model as got, as wanted and as fixed, side by side."""

from dataclasses import dataclass, replace

from quatlab.draw.annotator import Annotator
from quatlab.draw.drawlist import DrawList, TextRun
from quatlab.notation.diagnosis import SAME_ROTATION_TOLERANCE, Cause, GotWantPair
from quatlab.notation.numbers import angle_text
from quatlab.pages.view_settings import ViewSettings
from quatlab.rotation import Quaternion
from quatlab.scene.objects import SceneObject

# The colour of each rotation, among the palette's series.
GOT_SERIES = 4
WANTED_SERIES = 1
FIXED_SERIES = 3

NEGLIGIBLE_ANGLE = 1e-7  # In radians. An error this small is written as zero.
CAUSE_TITLES = {
    "same": "the same rotation",
    "component-order": "the w in the wrong place",
    "inverse": "the inverse",
    "units": "degrees and radians mixed up",
    "euler-order": "another Euler order",
    "axes": "other axes",
    "rotation-vector": "a rotation vector mixed up",
    "camera-flip": "the OpenGL/OpenCV camera flip",
    "offset": "a constant offset",
}
# For two causes in one title, where there is less room.
SHORT_TITLES = CAUSE_TITLES | {
    "component-order": "a misplaced w",
    "units": "the unit",
    "euler-order": "the Euler order",
    "rotation-vector": "a rotation vector",
    "camera-flip": "the camera flip",
    "offset": "an offset",
}


def cause_title(cause: Cause) -> str:
    """A few words that name the cause, such as "a constant offset on the left"."""
    title = CAUSE_TITLES[cause.kind]
    if cause.second_kind:
        title = f"{SHORT_TITLES[cause.kind]} and {SHORT_TITLES[cause.second_kind]}"
    if cause.side:
        title += f" on the {cause.side}"
    return title


@dataclass(frozen=True)
class DiagnoseRenderState:
    """Everything that the Diagnose page's picture depends on. Its rotations are on the system's axes."""

    view_settings: ViewSettings
    model: SceneObject
    pair: GotWantPair | None
    cause: Cause | None
    fixed: Quaternion | None  # What the user got, after the cause's fix.

    def draw_list(self) -> DrawList:
        view = self.view_settings
        if self.pair is None:
            headline = view.styled_text("Paste what you got, and what you wanted")
            return view.make_draw_list([view.begin_scene().view], headline)
        got, wanted = self.pair
        panes = [("Got", got, GOT_SERIES), ("Wanted", wanted, WANTED_SERIES)]
        if self.fixed:
            panes.append(("Fixed", self.fixed, FIXED_SERIES))
        views = []
        captions = []
        for box, (name, q, series) in zip(view.split_into_boxes(len(panes)), panes, strict=True):
            error = q.angle_to(wanted)
            annotator = view.begin_scene(box, zoom=1.12)
            self._draw_model(annotator, q)
            if error > SAME_ROTATION_TOLERANCE and "ghost" in view.visible_parts:
                annotator.draw_ghost(self._posed(wanted), view.palette.series_colour(WANTED_SERIES))
            views.append(annotator.view)
            error_text = "" if name == "Wanted" else self._error_text(error)
            captions.append(view.styled_text((name, view.palette.series_colour(series)), error_text, size=20))
        return view.make_draw_list(views, self._headline(), captions)

    def _draw_model(self, annotator: Annotator, q: Quaternion) -> None:
        model = self._posed(q)
        annotator.draw_model(model)
        if "body axes" in self.view_settings.visible_parts:
            annotator.draw_body_axes(model)

    def _posed(self, q: Quaternion) -> SceneObject:
        """The model in the world, turned by a rotation on the system's axes."""
        return replace(self.model, orientation=self.view_settings.system.to_world.rotation(q))

    def _error_text(self, error: float) -> str:
        """The end of a caption, which says how far a rotation is from the wanted one."""
        if error <= NEGLIGIBLE_ANGLE:
            error = 0
        return f"  {angle_text(error, self.view_settings.degrees)} off"

    def _headline(self) -> list[TextRun]:
        view = self.view_settings
        cause = self.cause
        if cause is None:
            return view.styled_text("No usual mistake explains this")
        if not cause.proven:
            prefix = "Unproven: "
        elif cause.reading:
            prefix = "Read another way: "
        elif cause.kind == "same":
            prefix = "They are "
        else:
            prefix = "It fits: "
        return view.styled_text(prefix, (cause_title(cause), view.palette.accent))
