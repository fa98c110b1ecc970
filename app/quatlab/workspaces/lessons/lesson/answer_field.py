"""The field or the buttons in which a question is answered."""

from functools import lru_cache

from imgui_bundle import imgui

from quatlab.errors import InputError
from quatlab.lessons.questions.showing import lettered_options
from quatlab.lessons.questions.typed import read_answer
from quatlab.lessons.questions.variants import Variant
from quatlab.ui import text_fields, widgets
from quatlab.ui.context import Ui
from quatlab.workspaces.lessons.lesson.player import StepPlayer

UNTYPED_KINDS = ("pose", "choice")
OPTION_WIDTH = 44  # In points.


def answer_field(ui: Ui, page: StepPlayer, variant: Variant, width: float) -> bool:
    """Draw what a question of this kind is answered in. Says whether Enter was pressed there."""
    question = variant.question
    if question.kind in UNTYPED_KINDS:
        imgui.align_text_to_frame_padding()
        widgets.text("Pose the model." if page.is_pose else question.instruction, ui.palette.muted)
        for letter, _ in lettered_options(variant):
            imgui.same_line()
            is_chosen = page.typed_answer == letter
            if widgets.toggle_button(ui, letter, "Choose this option.", is_chosen, ui.px(OPTION_WIDTH)):
                page.type_answer(letter)
        return False
    tip = f"{question.instruction} Arithmetic such as sqrt(2)/2 will do."
    text = text_fields.line("answer", page.typed_answer, question.instruction, tip, width)
    if text is not None:
        page.type_answer(text)
    return widgets.enter_pressed()


@lru_cache(maxsize=256)
def how_it_reads(variant: Variant, text: str) -> tuple[str, bool]:
    """A sentence on how an answer is read, and whether it can be. It does not say if it is right."""
    try:
        return f"Read as {read_answer(variant, text).read_as}.", True
    except InputError as error:
        return str(error), False
