"""The warning that several sections show when the numbers typed are not a rotation."""

from quatlab.scene.editors import Editor
from quatlab.ui import widgets
from quatlab.ui.context import Ui


def editor_error_note(ui: Ui, editor: Editor) -> None:
    """Draw the editor's error, if it has one."""
    if editor.error:
        widgets.note(ui, f"{editor.error} The model keeps its last rotation.", warning=True)
