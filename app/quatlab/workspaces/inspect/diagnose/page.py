"""The Diagnose page: why the rotation that the user got is not the one that they wanted."""

from dataclasses import replace
from functools import lru_cache

from quatlab.errors import InputError
from quatlab.notation.diagnosis import (
    Cause,
    Diagnosis,
    GotWantPair,
    Side,
    diagnose_sides,
    read_side,
    to_same_axes,
)
from quatlab.notation.limits import normalise_text
from quatlab.notation.systems import DEFAULT_SYSTEM, SYSTEMS, System
from quatlab.pages.base import Page
from quatlab.pages.view_settings import RenderState, ViewSettings
from quatlab.rotation import Quaternion
from quatlab.scene.document import EXAMPLE_PAIR, MAX_PAIRS
from quatlab.scene.saved import PageOptions
from quatlab.workspaces.inspect.diagnose.picture import DiagnoseRenderState

SideOrError = Side | InputError
# The two sides of a pair, as indices.
GOT = 0
WANTED = 1
EMPTY_PAIR = ("", "")


@lru_cache(maxsize=2 * MAX_PAIRS)
def _parse_pair(
    texts: tuple[str, str], window_system: System, system_names: tuple[str, str]
) -> tuple[SideOrError, SideOrError]:
    """Parse both sides of a pair. `system_names` has the user's choice for each side, or "" for none."""
    default = None if window_system == DEFAULT_SYSTEM else window_system

    def parse(side: int) -> SideOrError:
        try:
            return read_side(texts[side], default, override=SYSTEMS.get(system_names[side]))
        except InputError as error:
            return error

    got = parse(GOT)
    wanted = parse(WANTED)
    if isinstance(got, Side) and isinstance(wanted, Side):
        wanted = to_same_axes(got, wanted)
    return got, wanted


@lru_cache(maxsize=2)
def _diagnose(
    all_texts: tuple[tuple[str, str], ...], window_system: System, system_names: tuple[str, str], order: str
) -> Diagnosis | None:
    """The diagnosis of the pairs of which both sides parse, if there are any. `order` is for its formulas."""
    pairs = []
    for texts in all_texts:
        got, wanted = _parse_pair(texts, window_system, system_names)
        if isinstance(got, Side) and isinstance(wanted, Side):
            pairs.append((got, wanted))
    return diagnose_sides(pairs, order) if pairs else None


class DiagnosePage(Page):
    """Finds the mistakes that explain the document's got-and-wanted pairs, and shows one pair fixed."""

    shown_pair = 0  # An index into the document's pairs.
    shown_cause = 0  # An index into the diagnosis's causes.

    def parse_pair(self, texts: tuple[str, str]) -> tuple[SideOrError, SideOrError]:
        """Parse what the user got and what they wanted. Where possible, both end up on the former's axes."""
        return _parse_pair(texts, self.state.system, self.state.document.diagnosis_systems)

    def valid_pairs(self) -> dict[int, GotWantPair]:
        """The pairs of which both sides parse, by their index in the document."""
        pairs = {}
        for index, texts in enumerate(self.state.document.diagnosis_pairs):
            got, wanted = self.parse_pair(texts)
            if isinstance(got, Side) and isinstance(wanted, Side):
                pairs[index] = got.written(got.parsed).quaternion, wanted.written(wanted.parsed).quaternion
        return pairs

    @property
    def system(self) -> System:
        """The system of what the user got, since the fix is for those numbers. By default, the window's."""
        for texts in self.state.document.diagnosis_pairs:
            got, _ = self.parse_pair(texts)
            if isinstance(got, Side) and got.parsed.system:
                return got.parsed.system
        return self.state.system

    def diagnosis(self) -> Diagnosis | None:
        """The diagnosis of all the valid pairs, if there are any."""
        document = self.state.document
        order = self.system.component_order
        return _diagnose(document.diagnosis_pairs, self.state.system, document.diagnosis_systems, order)

    def cause(self) -> Cause | None:
        """The cause whose fix is shown."""
        diagnosis = self.diagnosis()
        if diagnosis is None or not diagnosis.causes:
            return None
        return diagnosis.causes[min(self.shown_cause, len(diagnosis.causes) - 1)]

    @property
    def is_example(self) -> bool:
        """Whether the user has entered nothing yet."""
        return self.state.document.diagnosis_pairs == (EXAMPLE_PAIR,)

    def set_text(self, index: int, side: int, text: str) -> None:
        """Set one side of a pair, and show that pair. The first such edit clears the example."""
        pairs = [EMPTY_PAIR] if self.is_example else list(self.state.document.diagnosis_pairs)
        got, wanted = pairs[index]
        pairs[index] = (text, wanted) if side == GOT else (got, text)
        self.state.update_document(diagnosis_pairs=tuple(pairs))
        self.shown_pair = index
        self.shown_cause = 0

    def paste(self, text: str) -> None:
        """Put the text in the first empty field, adding a pair if none is empty."""
        normalise_text(text)  # Raises if it is too long.
        pairs = () if self.is_example else self.state.document.diagnosis_pairs
        for index, pair in enumerate(pairs):
            if "" in pair:
                self.set_text(index, pair.index(""), text)
                return
        if len(pairs) >= MAX_PAIRS:
            raise InputError(f"There is room for {MAX_PAIRS} pairs: remove one first.")
        self.state.update_document(diagnosis_pairs=(*pairs, EMPTY_PAIR))
        self.set_text(len(pairs), GOT, text)

    def current_rotation(self) -> Quaternion | None:
        _, fixed = self._shown_pair_and_fix()
        return None if fixed is None else self.system.to_world.rotation(fixed)

    def options(self) -> PageOptions:
        return replace(super().options(), pair=self.shown_pair, cause=self.shown_cause)

    def use_options(self, options: PageOptions) -> None:
        super().use_options(options)
        self.shown_pair = options.pair
        self.shown_cause = options.cause

    def render_state(self, view: ViewSettings) -> RenderState:
        pair, fixed = self._shown_pair_and_fix()
        return DiagnoseRenderState(
            view_settings=replace(view, system=self.system),
            model=self.state.posable_model(),
            pair=pair,
            cause=self.cause(),
            fixed=fixed,
        )

    def _shown_pair_and_fix(self) -> tuple[GotWantPair | None, Quaternion | None]:
        """The chosen pair, or else the first valid one, as the shown cause reads it and as that fixes it."""
        pairs = self.valid_pairs()
        if not pairs:
            return None, None
        valid_indices = list(pairs)
        index = self.shown_pair if self.shown_pair in pairs else valid_indices[0]
        cause = self.cause()
        if cause is None:
            return pairs[index], None
        position = valid_indices.index(index)
        return cause.pairs[position], cause.fixed[position]
