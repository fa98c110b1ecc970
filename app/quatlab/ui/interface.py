"""One whole frame: input to the Studio, the panels, and the picture behind them."""

import sys
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import moderngl
from imgui_bundle import imgui, implot

from quatlab.cameras.projection import Point
from quatlab.draw.palette import Palette
from quatlab.render.driver import GLError, checking_errors
from quatlab.render.probe import ShaderProbe
from quatlab.render.renderer import Renderer
from quatlab.studio import Studio
from quatlab.ui import files, layout, number_field, theme, view_input
from quatlab.ui.backdrop import MIN_VIEW_SIZE, Backdrop
from quatlab.ui.context import Ui
from quatlab.ui.driver_warning import driver_warning
from quatlab.ui.file_dialog import file_dialog
from quatlab.ui.font_fallback import FontFallback, note_current_font
from quatlab.ui.fps_overlay import fps_overlay
from quatlab.ui.help_overlay import help_overlay
from quatlab.ui.menus import menu_bar
from quatlab.ui.notice import notice
from quatlab.ui.pages import PAGE_UIS, resolve, side_panel
from quatlab.ui.progress import Progress
from quatlab.ui.start_card import start_card
from quatlab.ui.status_bar import status_bar
from quatlab.ui.system_dialogs import SystemDialogs
from quatlab.ui.toolbar import toolbar

MAX_PASSES = 4
DIALOGS = {"export": "export:ExportDialog", "add step": "lessons.authoring:StepDialog"}


class Interface:
    """Owns ImGui's context. Its caller supplies the display size, the time and the input events."""

    strict = False  # Whether an unexpected error is raised, and not survived.
    has_desktop = True  # Whether the system's own dialogs may be opened.

    def __init__(
        self, gl: moderngl.Context, studio: Studio, flush: Callable[[], None] = lambda: None
    ) -> None:
        with checking_errors(gl):
            renderer = Renderer(gl)
        self._gl = gl
        self._flush = flush
        self._backdrop = Backdrop()
        self._context = imgui.create_context()
        imgui.set_current_context(self._context)
        self._plots = implot.create_context()
        io = imgui.get_io()
        io.set_ini_filename("")
        io.config_flags |= imgui.ConfigFlags_.docking_enable
        io.config_input_text_cursor_blink = False  # Blinking would keep the window awake.
        io.config_windows_move_from_title_bar_only = True
        imgui.backends.opengl3_init("#version 330 core")
        self.ui = Ui(studio, theme.load_fonts(), ShaderProbe(gl), renderer)
        io.font_default = self.ui.fonts.regular
        self._font_fallback = FontFallback()
        self.system_dialogs = SystemDialogs(self.has_desktop)
        self._styled: tuple[Palette, float] | None = None
        self._last_failure = ""
        self.gl_error: GLError | None = None  # The first one.
        self._repaint = False

    @property
    def busy(self) -> bool:
        """Whether the next frame is needed at once, even with no new input."""
        working = self._repaint or isinstance(self.ui.dialog, Progress)
        return working or self.ui.studio.page.is_animating or len(self._context.input_events_queue) > 0

    @property
    def needs_polling(self) -> bool:
        """Whether something will change by itself before long."""
        studio = self.ui.studio
        return (
            self._backdrop.drew_draft
            or self.ui.notice is not None
            or self.system_dialogs.waiting
            or studio.page.needs_polling
            or studio.following
            or studio.desk.backup_due
        )

    def frame(
        self, target: moderngl.Framebuffer, dt: float, screen_scale: float = 1.0, mouse_motion: Point = (0, 0)
    ) -> None:
        ui, io = self.ui, imgui.get_io()
        self._repaint = False
        imgui.backends.opengl3_new_frame()
        # A panel that edits the scene leaves those drawn before it out of date. Such a pass is never
        # shown: another follows at once, so that every number in a frame belongs to the same rotation.
        for remaining in reversed(range(MAX_PASSES)):
            size = io.display_size.x, io.display_size.y
            ui.scale = layout.scale_for(size, screen_scale, ui)
            if self._styled != (ui.palette, ui.scale):
                self._styled = ui.palette, ui.scale
                theme.apply_style(*self._styled)
            self._font_fallback.begin_frame()
            imgui.new_frame()
            if self._guarded_build(dt, mouse_motion) or not remaining:
                break
            imgui.end_frame()
            io.delta_time, dt, mouse_motion = 1e-5, 0.0, (0, 0)
        note_current_font()
        imgui.render()
        self._paint(target)
        try:
            self._repaint |= self._font_fallback.add_missing_fonts()
        except Exception as error:
            self._survive(error)

    def close(self) -> None:
        self.system_dialogs.close()
        if isinstance(self.ui.dialog, Progress):
            self.ui.dialog.work.close()
        if self.ui.studio.has_made("live"):
            self.ui.studio.live.close()
        imgui.backends.opengl3_shutdown()
        implot.destroy_context(self._plots)
        imgui.destroy_context(self._context)

    def _guarded_build(self, dt: float, mouse_motion: Point) -> bool:
        io, begun = imgui.get_io(), imgui.internal.ErrorRecoveryState()
        imgui.internal.error_recovery_store_state(begun)
        try:
            return self._build(dt, mouse_motion)
        except Exception as error:
            # ImGui closes whatever windows and styles the failed panel left open, if it may do so quietly.
            io.config_error_recovery_enable_assert = io.config_error_recovery_enable_debug_log = False
            io.config_error_recovery_enable_tooltip = False
            imgui.internal.error_recovery_try_to_recover_state(begun)
            io.config_error_recovery_enable_assert = True
            self.ui.dialog = self.ui.file_request = None
            self._survive(error)
            notice(self.ui)
            return True

    def _survive(self, error: Exception) -> None:
        """The work is put in safety first. The details go to standard error, once, for a bug report."""
        if self.strict:
            raise error
        ui, summary = self.ui, f"{type(error).__name__}: {error}"[:200]
        safe = ui.studio.desk.back_up()
        if summary != self._last_failure:
            self._last_failure = summary
            traceback.print_exception(error)
        ui.notify(
            f"Something went wrong in quatlab ({summary}). "
            f"{'Your work is backed up. ' * safe}Ctrl+S saves it.",
            True,
        )

    def _build(self, dt: float, mouse_motion: Point) -> bool:
        """Whether the panels all show the state as it now is."""
        ui, studio = self.ui, self.ui.studio
        ui.panel_backgrounds.clear()
        # A pointer left resting on a slider must not cover the slide.
        imgui.get_style().hover_delay_short = 1e9 if ui.presenting else theme.TOOLTIP_DELAY
        view_input.handle_keys(ui)
        number_field.begin_frame(ui)
        if not ui.presenting:
            menu_bar(ui)
            status_bar(ui)
        page, ui.view = PAGE_UIS[studio.page_name], layout.dock(ui)
        has_strip = studio.page.has_bottom_panel
        strip = layout.split_off_strip(ui, page.strip_height * has_strip)
        studio.view_size = (
            max(ui.view.width / ui.scale, MIN_VIEW_SIZE),
            max(ui.view.height / ui.scale, MIN_VIEW_SIZE),
        )
        studio.update(view_input.read_input(ui, mouse_motion), dt)
        view_input.show_cursor(ui)

        shown = self._shown()
        if page.strip and has_strip:
            layout.show_fixed(ui, "Strip", strip, resolve(page.strip))
        side_panel(ui)
        if studio.camera.flying and studio.page.has_orbit_camera:
            fps_overlay(ui)
        elif studio.page.has_objects:
            toolbar(ui)
            start_card(ui)
        notice(ui)
        driver_warning(ui)
        help_overlay(ui)
        self._dialogs()
        if not imgui.is_any_item_active() or ui.fields.typing:
            studio.settle()
        return shown == self._shown() and not (ui.fields.typing and ui.fields.opening)

    def _dialogs(self) -> None:
        """One at a time. When it is over, its popup goes, whatever took its place."""
        ui = self.ui
        for request, opening in DIALOGS.items():
            if ui.consume_request(request):
                ui.dialog = resolve(opening)()
        files.attend(ui)
        before = ui.file_request or ui.dialog
        self.system_dialogs.dismiss_stale(ui.file_request)
        if ui.file_request and self.system_dialogs.takes(ui, ui.file_request):
            was_waiting = self.system_dialogs.waiting
            self.system_dialogs.show(ui, ui.file_request)
            if was_waiting and not self.system_dialogs.waiting:
                self._repaint = True  # Its answer is no input event, which would have woken the window.
        elif ui.file_request:
            file_dialog(ui)
        elif (dialog := ui.dialog) and not dialog(ui) and ui.dialog is dialog:
            ui.dialog = None
        if before is not (ui.file_request or ui.dialog) and imgui.is_popup_open(
            "", imgui.PopupFlags_.any_popup
        ):
            imgui.internal.close_popup_to_level(0, True)

    def _shown(self) -> object:
        studio = self.ui.studio
        step = studio.page_name == "lesson" and studio.lesson.step
        return (
            studio.document,
            studio.selected,
            studio.settings.euler_degrees,
            studio.page_name,
            studio.page.has_bottom_panel,
            step,
        )

    def _paint(self, target: moderngl.Framebuffer) -> None:
        with self._surviving_paint_errors():
            self._backdrop.paint_view(self.ui, target)
        self._flush()  # Software GL then fills in the view while this thread hands it the panels.
        with self._surviving_paint_errors():
            target.use()
            self._backdrop.paint_panel_backgrounds(self.ui, target)
            imgui.backends.opengl3_render_draw_data(imgui.get_draw_data())

    @contextmanager
    def _surviving_paint_errors(self) -> Iterator[None]:
        try:
            with checking_errors(self._gl):
                yield
        except GLError as error:
            self._survive_gl_error(error)
        except Exception as error:
            self._survive(error)

    def _survive_gl_error(self, error: GLError) -> None:
        """Tell the user once, and draw from now on in the way that asks least of the driver."""
        if self.strict:
            raise error
        if self.gl_error:
            return
        self.gl_error = error
        self._backdrop.direct = True
        self._repaint = True
        self.ui.driver_warning = f"{error} Edges are no longer smoothed, and the view may be wrong."
        print(f"quatlab: {error}", file=sys.stderr)
