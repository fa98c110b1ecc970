"""The Keyframes page's picture: one view for each method of interpolation."""

from dataclasses import dataclass

from quatlab.draw.drawlist import DrawList, TextRun
from quatlab.draw.palette import Colour, Palette
from quatlab.draw.trails import draw_interpolation
from quatlab.pages.view_settings import ViewSettings
from quatlab.scene.keyframes import INTERPOLATION_METHODS, InterpolationMethod, Keyframes
from quatlab.scene.objects import SceneObject

MAX_VIEWS_WITH_AXES = 2
MIN_WIDTH_FOR_DESCRIPTION = 330  # Of a view, in points.


def method_colour(method: InterpolationMethod, palette: Palette) -> Colour:
    """The colour of a method's caption, checkbox and curve."""
    return palette.series_colour(INTERPOLATION_METHODS.index(method))


@dataclass(frozen=True)
class KeyframesRenderState:
    """Everything that the Keyframes page's picture depends on."""

    view_settings: ViewSettings
    model: SceneObject
    keys: Keyframes
    methods: tuple[InterpolationMethod, ...]
    time: float

    def draw_list(self) -> DrawList:
        view = self.view_settings
        views = []
        captions = []
        for box, method in zip(view.split_into_boxes(len(self.methods)), self.methods, strict=True):
            annotator = view.begin_scene(box, zoom=1.08, axes=len(self.methods) <= MAX_VIEWS_WITH_AXES)
            draw_interpolation(annotator, self.model, method, self.keys, self.time, view.system)
            views.append(annotator.view)
            caption = [TextRun(method.name, method_colour(method, view.palette), size=19, bold=True)]
            if box.width > MIN_WIDTH_FOR_DESCRIPTION:
                caption.append(TextRun(f"   {method.description}", view.palette.muted, size=15))
            captions.append(caption)
        headline = view.styled_text("The path of the nose; dots mark equal times")
        return view.make_draw_list(views, headline, captions)
