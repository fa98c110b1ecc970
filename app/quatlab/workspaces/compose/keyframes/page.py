"""The Keyframes page: the same keyframes, interpolated by several methods side by side."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from quatlab.cameras.projection import Point
from quatlab.errors import InputError
from quatlab.notation.reading import ParseResult
from quatlab.pages.base import Page
from quatlab.pages.view_settings import RenderState, ViewSettings
from quatlab.rotation import Quaternion
from quatlab.scene.editors import EulerEditor
from quatlab.scene.keyframes import INTERPOLATION_METHODS, MAX_KEYS, InterpolationMethod
from quatlab.scene.saved import PageOptions
from quatlab.state.app_state import AppState
from quatlab.workspaces.compose.keyframes.picture import KeyframesRenderState

DEFAULT_METHODS = INTERPOLATION_METHODS[:4]  # All but the long way round.
MIN_HEIGHT_FOR_TRIAD = 440  # In points. In a lower picture it would cover the last method.


class KeyframesPage(Page):
    """Plays the document's keyframes, one a second, by each of the chosen methods."""

    def __init__(self, state: AppState) -> None:
        super().__init__(state)
        self.methods: tuple[InterpolationMethod, ...] = DEFAULT_METHODS  # Those that are shown.
        self.editors: defaultdict[int, EulerEditor] = defaultdict(EulerEditor)  # By the keyframe's index.
        self.playhead.time = 0.5

    @property
    def duration(self) -> float:
        return len(self.state.document.keyframes) - 1

    def shows_triad(self, size: Point) -> bool:
        return size[1] > MIN_HEIGHT_FOR_TRIAD

    def toggle_method(self, toggled: InterpolationMethod) -> None:
        """Show or hide a method. The last one shown cannot be hidden."""
        shown = set(self.methods).symmetric_difference({toggled})
        if shown:
            self.methods = tuple(method for method in INTERPOLATION_METHODS if method in shown)

    def options(self) -> PageOptions:
        return replace(super().options(), methods=tuple(method.name for method in self.methods))

    def use_options(self, options: PageOptions) -> None:
        super().use_options(options)
        methods = tuple(method for method in INTERPOLATION_METHODS if method.name in options.methods)
        self.methods = methods or DEFAULT_METHODS

    def set_keys(self, keys: Sequence[Quaternion]) -> None:
        """Replace the document's keyframes. Raises an InputError if there are too many."""
        if len(keys) > MAX_KEYS:
            raise InputError(f"There is room for {MAX_KEYS} keyframes: remove one first.")
        self.state.update_document(keyframes=tuple(keys))

    def current_rotation(self) -> Quaternion:
        """The orientation at the playhead, by the first method that is shown."""
        return self.methods[0].at(self.state.document.keyframes, self.playhead.time, self.state.system)

    def apply_parsed(self, result: ParseResult) -> None:
        """Add a pasted rotation as the last keyframe, and go to it."""
        key = self.state.system.to_world.rotation(result.quaternion)
        self.set_keys([*self.state.document.keyframes, key])
        self.playhead.seek(self.duration)

    def render_state(self, view: ViewSettings) -> RenderState:
        return KeyframesRenderState(
            view_settings=view,
            model=self.state.posable_model(),
            keys=self.state.document.keyframes,
            methods=self.methods,
            time=min(self.playhead.time, self.duration),
        )
