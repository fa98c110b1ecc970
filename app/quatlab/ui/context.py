"""The context that every panel and action is given."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from imgui_bundle import imgui

from quatlab.draw.palette import Palette
from quatlab.errors import InputError, MachineError
from quatlab.pages.base import Page
from quatlab.pages.host import PageHost
from quatlab.pages.input import Gamepad
from quatlab.render.renderer import Renderer
from quatlab.state.app_state import AppState
from quatlab.state.document_files import DocumentFiles
from quatlab.ui.theme import Fonts

if TYPE_CHECKING:
    from quatlab.formats.logs.layout import LogOverrides

Stroke = list[tuple[float, float]]  # In points, from the view's corner.


class Rect(NamedTuple):
    """A rectangle in the window, in ImGui's units."""

    x: float
    y: float
    width: float
    height: float


class Notice(NamedTuple):
    """A message that is shown over the view for a while."""

    text: str
    is_problem: bool
    until: float  # On ImGui's clock.


@dataclass
class FieldState:
    """The one number field that is being dragged or typed in."""

    typing: int | None = None  # The ImGui id of the field that is being typed in.
    text: str = ""
    first_text: str = ""  # What it held when typing began.
    opening: bool = False  # It is waiting for the keyboard focus.
    seen: bool = False  # It was drawn in this frame.
    previous: int | None = None  # The field drawn last, where Shift+Tab goes.
    open_next: int | None = None  # A field's id, or 0 for whichever is drawn next.
    dragged: bool = False
    unrounded: float = 0.0  # The dragged value, before rounding.
    pointer_x: float = 0.0


@dataclass
class FileRequest:
    """A request for the user to choose a file, and the state of the dialog that asks."""

    title: str
    suffixes: tuple[str, ...]
    on_chosen: Callable[[Path], object]  # If it refuses the file, the dialog stays up and says why.
    saving: bool = False
    name: str = ""
    folder: Path | None = None
    entries: list[tuple[bool, str]] | None = None  # Whether each is a file, and its name.
    warned_path: Path | None = None  # The existing file that the user has been warned of.
    problem: str = ""


@dataclass
class Presenter:
    """The state of the presenter's tools."""

    tool: str = ""  # "laser", "pen" or none.
    is_blank: bool = False
    ink: dict[object, list[Stroke]] = field(default_factory=dict)  # See `Ui.ink`.


class OpenRequest(NamedTuple):
    """A file that is waiting to be opened."""

    path: Path
    kind: str = ""  # If it is empty, the file's contents decide.
    overrides: "LogOverrides | None" = None


@dataclass
class Ui:
    """What a panel needs: the shared state, navigation, fonts and sizes, and the window's own state."""

    pages: PageHost
    files: DocumentFiles
    fonts: Fonts
    renderer: Renderer
    scale: float = 1.0  # ImGui's units per point.
    view: Rect = field(default_factory=lambda: Rect(0, 0, 0, 0))  # The 3D view.
    panel_backgrounds: list[Rect] = field(default_factory=list)  # For the backdrop to fill.
    fields: FieldState = field(default_factory=FieldState)
    notice: Notice | None = None
    driver_warning: str = ""
    full_screen: bool = False
    lost_focus: bool = False  # The window has lost the focus since this was last cleared.
    hovered_number: str | None = None
    file_request: FileRequest | None = None
    folder: Path = field(default_factory=Path)
    dialog: Callable[["Ui"], bool] | None = None  # Drawn each frame, until it says that it is over.
    waiting_questions: list[Callable[[], object]] = field(default_factory=list)  # Each opens a dialog.
    files_to_open: list[OpenRequest] = field(default_factory=list)
    rebinding: str | None = None  # The flying control that the next key goes to.
    gamepad: Gamepad = field(default_factory=Gamepad)
    presenter: Presenter = field(default_factory=Presenter)
    requests: set[str] = field(default_factory=set)  # See `consume_request`.

    def __post_init__(self) -> None:
        self.state: AppState = self.pages.state
        self.palette: Palette = self.state.palette  # As `scale`, it changes only between passes.

    @property
    def page(self) -> Page:
        """The page that is open."""
        return self.pages.page

    @property
    def ink(self) -> list[Stroke]:
        """The pen's lines on the open page, or on its step."""
        return self.presenter.ink.setdefault((self.pages.page_name, self.page.ink_subject), [])

    def open_file(self, path: Path, kind: str = "", overrides: "LogOverrides | None" = None) -> None:
        """Have a file opened as soon as no dialog is in the way."""
        self.files_to_open.append(OpenRequest(path, kind, overrides))

    def px(self, points: float) -> float:
        """A length in points, in whole ImGui units."""
        return round(points * self.scale)

    def notify(self, text: str, problem: bool = False) -> None:
        """Show a notice, for as long as it takes to read."""
        self.notice = Notice(text, problem, imgui.get_time() + 2 + len(text) / 15)

    @contextmanager
    def reporting_errors(self) -> Iterator[None]:
        """Show an InputError or MachineError in the block as a notice."""
        try:
            yield
        except (InputError, MachineError) as error:
            self.notify(str(error), problem=True)

    def copy(self, text: str) -> None:
        """Put text on the clipboard, and say so."""
        imgui.set_clipboard_text(text)
        self.notify(f"Copied {text}" if "\n" not in text else f"Copied\n{text}")

    def consume_request(self, request: str) -> bool:
        """Whether something, such as a menu, has made this request. The request is then removed."""
        asked = request in self.requests
        self.requests.discard(request)
        return asked
