"""The fields of the selected step: its words, its notes and its question."""

from collections.abc import Callable
from functools import partial
from typing import Any

from imgui_bundle import icons_fontawesome_6 as icons
from imgui_bundle import imgui

from quatlab.lessons.drafts import DraftStep, Table
from quatlab.lessons.questions.question import FORM_INSTRUCTIONS, KINDS
from quatlab.lessons.reading.question import MAX_MISTAKES
from quatlab.ui import text_fields, widgets
from quatlab.ui.context import Ui
from quatlab.workspaces.lessons.build import field_texts
from quatlab.workspaces.lessons.build.page import BuildPage

LABEL_WIDTH = 72
MARKUP_HELP = "TeX goes between dollar signs, {a} or {a:deg} shows a variable, and [turn|words] colours them."
EXPRESSION_HELP = "An expression as in the Calculator, such as turn(n, theta) or rotate(q, (1, 0, 0))."

SetValue = Callable[[str, Any], None]


def step_editor(ui: Ui, page: BuildPage, step: DraftStep) -> None:
    """Draw a field for each of the step's keys that needs no TOML."""
    imgui.push_id(step.id)  # So that a field in use is not carried over to another step.
    imgui.begin_child("editor")
    form = _Form(ui, page, step.keys, page.set_value)
    has_question = "question" in step.keys
    form.line("title", "title", "It is shown over the picture.")
    form.prose("text", "asks" if has_question else "text", 3, f"One paragraph. {MARKUP_HELP}")
    form.lines("formulas", "formulas", 2, r"One on each line, such as $w = \cos\frac{\theta}{2}$.")
    answer_label = "solution" if has_question else "answer"
    form.prose("answer", answer_label, 2, f"It is hidden until it is revealed. {MARKUP_HELP}")
    form.plain(
        "notes", "notes", 2, "For the speaker, as plain text. N shows them, and a handout can have them."
    )
    if has_question:
        _question_editor(ui, page, step, form)
    else:
        if "let" in step.keys:
            form.definitions("let", "variables", 1, "One on each line, such as q = turn(j, theta).")
        tip = "The text becomes the question, and the answer its solution. A challenge cannot have one too."
        if widgets.button("Ask a question here", tip, enabled="challenge" not in step.keys):
            form.apply("question", {"kind": "number", "key": ""})
    imgui.end_child()
    imgui.pop_id()


def _question_editor(ui: Ui, page: BuildPage, step: DraftStep, step_form: "_Form") -> None:
    question = field_texts.as_table(step.keys["question"])

    def set_value(key: str, value: Any) -> None:
        page.set_value("question", field_texts.question_with(question, key, value))

    form = _Form(ui, page, question, set_value)
    widgets.heading(ui, "Question")
    form.choice("kind", "answer is", {kind: kind.capitalize() for kind in KINDS})
    kind = question.get("kind")
    if kind == "rotation":
        form.choice(
            "form", "written as", {"": "Any form"} | {name: name.capitalize() for name in FORM_INSTRUCTIONS}
        )
    form.definitions("random", "random", 2, "One on each line: n = i; j; k, or theta = 30 to 150 deg by 30.")
    step_form.definitions(
        "let", "variables", 1, "Those that follow from the random ones, one on each line: q = turn(n, theta)."
    )
    if kind == "choice":
        form.lines("options", "options", 4, "From 2 to 6, one on each line. Each student gets them shuffled.")
        form.line("key", "right one", "The number of its line, from 1.")
    else:
        form.line("key", "key", f"The right answer. {EXPRESSION_HELP}")
        form.number(
            "within", "within", "How far off an answer may be: in degrees for an angle or a rotation."
        )
    form.lines("avoid", "avoid", 1, "One expression on each line. Values that make one zero are never drawn.")
    _mistakes(
        ui, form, [field_texts.as_table(item) for item in field_texts.as_list(question.get("mistakes"))]
    )
    if "question" not in step.borrowed:
        imgui.same_line()
        if widgets.button("Remove the question", "The step keeps its words."):
            if not step.keys.keys() & {"show", "scene"}:
                page.set_value("show", [{"visual": "model"}])
            step_form.apply("question", {})


def _mistakes(ui: Ui, form: "_Form", mistakes: list[Table]) -> None:
    widgets.heading(ui, "Expected mistakes")
    for index, mistake in enumerate(mistakes):

        def set_value(key: str, value: Any, index: int = index) -> None:
            form.set_value(
                "mistakes", [*mistakes[:index], mistakes[index] | {key: value}, *mistakes[index + 1 :]]
            )

        row = form.for_table(mistake, set_value, f" {index + 1}")
        row.line(
            "gives", "gives", f"The wrong answer. {EXPRESSION_HELP}", -imgui.get_frame_height_with_spacing()
        )
        imgui.same_line()
        if widgets.icon_button(
            ui, icons.ICON_FA_TRASH, f"remove mistake {index + 1}", "Remove this mistake."
        ):
            form.apply("mistakes", mistakes[:index] + mistakes[index + 1 :])
        row.prose("why", "why", 1, "What a student who gives that answer is told.")
    tip = "A wrong answer that you expect, and its reason."
    if widgets.button("Add a mistake", tip, enabled=len(mistakes) < MAX_MISTAKES):
        form.apply("mistakes", [*mistakes, {"gives": "", "why": ""}])


class _Form:
    """Labelled fields for the keys of one table. What is typed in one field is one undo entry."""

    def __init__(self, ui: Ui, page: BuildPage, table: Table, set_value: SetValue, suffix: str = "") -> None:
        self._ui = ui
        self._page = page
        self._table = table
        self._suffix = suffix  # Tells apart the fields of like tables.
        self.set_value = set_value

    def for_table(self, table: Table, set_value: SetValue, suffix: str) -> "_Form":
        return _Form(self._ui, self._page, table, set_value, suffix)

    def apply(self, key: str, value: Any) -> None:
        """Change a key, as an undo entry of its own."""
        self.set_value(key, value)
        self._page.history.commit()

    def line(self, key: str, label: str, tip: str, width: float = -1) -> None:
        draw = partial(text_fields.line, hint="", tip=tip, width=width)
        self._field(key, label, draw, field_texts.PROSE)

    def number(self, key: str, label: str, tip: str) -> None:
        self._field(key, label, partial(text_fields.line, hint="The usual", tip=tip), field_texts.NUMBER)

    def prose(self, key: str, label: str, line_count: int, tip: str) -> None:
        self._field(key, label, partial(text_fields.box, line_count=line_count, tip=tip), field_texts.PROSE)

    def plain(self, key: str, label: str, line_count: int, tip: str) -> None:
        self._field(key, label, partial(text_fields.box, line_count=line_count, tip=tip), field_texts.PLAIN)

    def lines(self, key: str, label: str, line_count: int, tip: str) -> None:
        self._field(key, label, partial(text_fields.box, line_count=line_count, tip=tip), field_texts.LINES)

    def definitions(self, key: str, label: str, line_count: int, tip: str) -> None:
        draw = partial(text_fields.box, line_count=line_count, tip=tip)
        self._field(key, label, draw, field_texts.DEFINITIONS)

    def choice(self, key: str, label: str, names: dict[str, str]) -> None:
        widgets.row_label(self._ui, label, LABEL_WIDTH)
        values = list(names)
        current = self._table.get(key)
        index = values.index(current) if current in values else 0
        imgui.set_next_item_width(-1)
        chosen = widgets.combo(self._ui, key, list(names.values()), index, "What the student must give.")
        if chosen != index:
            self.apply(key, values[chosen])

    def _field(
        self, key: str, label: str, draw: Callable[[str, str], str | None], form: field_texts.FieldText
    ) -> None:
        widgets.row_label(self._ui, label, LABEL_WIDTH)
        edited = draw(f"step {key}{self._suffix}", form.write(self._table.get(key, "")).replace("\0", ""))
        if edited is not None:
            self.set_value(key, form.read(edited))
        if imgui.is_item_deactivated():
            self._page.history.commit()
