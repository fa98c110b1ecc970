"""Got, wanted and fixed, side by side."""

from dataclasses import dataclass, replace
from functools import lru_cache

from quatlab.draw.drawlist import DrawList, TextRun
from quatlab.errors import InputError
from quatlab.notation.diagnosis import (
    SAME_ROTATION_TOLERANCE,
    Cause,
    Diagnosis,
    GotWantPair,
    diagnose,
    to_same_axes,
)
from quatlab.notation.limits import normalise_text
from quatlab.notation.numbers import angle_text
from quatlab.notation.reading import ParseResult, read_in_own_system
from quatlab.notation.systems import DEFAULT_SYSTEM, SYSTEMS, System
from quatlab.pages.base import Page
from quatlab.pages.view_settings import RenderState, ViewSettings
from quatlab.rotation import Quaternion
from quatlab.scene.document import EXAMPLE_PAIR, MAX_PAIRS, SceneObject

Outcome = ParseResult | InputError
TITLES = {
    "same": "the same rotation",
    "component-order": "the w in the wrong place",
    "inverse": "the inverse",
    "units": "degrees and radians mixed up",
    "euler-order": "another Euler order",
    "axes": "other axes",
    "offset": "a constant offset",
}


def cause_title(cause: Cause) -> str:
    side = f" on the {cause.side}" if cause.side else ""
    return " and ".join(TITLES[name] for name in (cause.kind, cause.second_kind) if name) + side


@lru_cache(maxsize=2 * MAX_PAIRS)
def _readings(texts: tuple[str, str], system: System, stated: tuple[str, str]) -> tuple[Outcome, Outcome]:
    def read(text: str, name: str) -> Outcome:
        try:
            return read_in_own_system(text, None if system == DEFAULT_SYSTEM else system, SYSTEMS.get(name))
        except InputError as error:
            return error

    got, want = map(read, texts, stated)
    return got, to_same_axes(got, want) if isinstance(got, ParseResult) and isinstance(
        want, ParseResult
    ) else want


_diagnosis = lru_cache(maxsize=2)(diagnose)


@dataclass(frozen=True)
class DiagnoseRenderState:
    view_settings: ViewSettings
    model: SceneObject
    pair: GotWantPair | None
    cause: Cause | None
    fixed: Quaternion | None

    def draw_list(self) -> DrawList:
        stage, palette = self.view_settings, self.view_settings.palette
        if self.pair is None:
            return stage.compose(
                [stage.begin_scene().view], stage.styled_text("Paste what you got, and what you wanted")
            )
        got, want = self.pair
        shown = {"Got": got, "Wanted": want} | ({"Fixed": self.fixed} if self.fixed else {})
        views, captions, wanted = [], [], self._posed(want)
        for index, (box, (name, q)) in enumerate(zip(stage.split(len(shown)), shown.items(), strict=True)):
            pen, gap = stage.begin_scene(box, zoom=1.12), q.angle_to(want)
            pen.draw_model(self._posed(q))
            if "body axes" in stage.visible_parts:
                pen.draw_body_axes(self._posed(q))
            if gap > SAME_ROTATION_TOLERANCE and "ghost" in stage.visible_parts:
                pen.draw_ghost(wanted, palette.series_colour(1))
            off = f"  {angle_text(gap if gap > 1e-7 else 0, stage.degrees)} off" * (name != "Wanted")
            views.append(pen.view)
            captions.append(stage.styled_text((name, palette.series_colour((4, 1, 3)[index])), off, size=20))
        return stage.compose(views, self._headline(), captions)

    def _posed(self, q: Quaternion) -> SceneObject:
        return replace(self.model, orientation=self.view_settings.system.to_world.rotation(q))

    def _headline(self) -> list[TextRun]:
        stage, cause = self.view_settings, self.cause
        if cause is None:
            return stage.styled_text("No usual mistake explains this")
        lead = "They are " if cause.kind == "same" else "It fits: " if cause.proven else "Unproven: "
        return stage.styled_text(lead, (cause_title(cause), stage.palette.accent))


class DiagnosePage(Page):
    shown_pair = 0
    shown_cause = 0

    def parse_pair(self, texts: tuple[str, str]) -> tuple[Outcome, Outcome]:
        return _readings(texts, self.state.system, self.state.document.diagnosis_systems)

    def pairs(self) -> dict[int, GotWantPair]:
        """Those with both halves readable, by their place in the list."""
        readable = {}
        for index, texts in enumerate(self.state.document.diagnosis_pairs):
            got, want = self.parse_pair(texts)
            if isinstance(got, ParseResult) and isinstance(want, ParseResult):
                readable[index] = got.quaternion, want.quaternion
        return readable

    @property
    def system(self) -> System:
        """That of what came, whose numbers the fix is for."""
        gots = (self.parse_pair(texts)[0] for texts in self.state.document.diagnosis_pairs)
        known = (got.system for got in gots if isinstance(got, ParseResult) and got.system)
        return next(known, self.state.system)

    def diagnosis(self) -> Diagnosis | None:
        pairs = tuple(self.pairs().values())
        return _diagnosis(pairs, self.system.component_order) if pairs else None

    def cause(self) -> Cause | None:
        causes = found.causes if (found := self.diagnosis()) else ()
        return causes[min(self.shown_cause, len(causes) - 1)] if causes else None

    @property
    def is_example(self) -> bool:
        return self.state.document.diagnosis_pairs == (EXAMPLE_PAIR,)

    def write(self, index: int, side: int, text: str) -> None:
        """The example gives way to the user's own numbers."""
        pairs = [("", "")] if self.is_example else list(self.state.document.diagnosis_pairs)
        pairs[index] = (text, pairs[index][1]) if side == 0 else (pairs[index][0], text)
        self.state.update_document(diagnosis_pairs=tuple(pairs))
        self.shown_pair, self.shown_cause = index, 0

    def paste(self, text: str) -> None:
        """Into the first empty field."""
        normalise_text(text)
        pairs = () if self.is_example else self.state.document.diagnosis_pairs
        if all(all(pair) for pair in pairs):
            if len(pairs) >= MAX_PAIRS:
                raise InputError(f"There is room for {MAX_PAIRS} pairs: remove one first.")
            pairs = (*pairs, ("", ""))
        self.state.update_document(diagnosis_pairs=pairs)
        index = next(index for index, pair in enumerate(pairs) if not all(pair))
        self.write(index, pairs[index].index(""), text)

    def _shown(self) -> tuple[GotWantPair | None, Quaternion | None]:
        pairs, cause = self.pairs(), self.cause()
        if not pairs:
            return None, None
        place = list(pairs).index(self.shown_pair) if self.shown_pair in pairs else 0
        return list(pairs.values())[place], cause.fixed[place] if cause else None

    def current_rotation(self) -> Quaternion | None:
        fixed = self._shown()[1]
        return fixed and self.system.to_world.rotation(fixed)

    def render_state(self, view: ViewSettings) -> RenderState:
        pair, fixed = self._shown()
        return DiagnoseRenderState(
            replace(view, system=self.system),
            self.state.posable_model(),
            pair,
            self.cause(),
            fixed,
        )
