"""One whole frame: input to the application, the panels, and the picture behind them."""

import sys
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial

import moderngl
from imgui_bundle import imgui, implot

from quatlab.cameras.projection import Point
from quatlab.draw.palette import Palette
from quatlab.render.driver import GLError, checking_errors
from quatlab.render.renderer import Renderer
from quatlab.shell import layout, view_input
from quatlab.shell.actions import current_actions, export
from quatlab.shell.backdrop import MIN_VIEW_SIZE, Backdrop
from quatlab.shell.dialogs import Dialogs
from quatlab.shell.driver_warning import driver_warning
from quatlab.shell.fps_overlay import fps_overlay
from quatlab.shell.help_overlay import help_overlay
from quatlab.shell.menus import menu_bar
from quatlab.shell.notice import notice
from quatlab.shell.presenter import presenter_tools
from quatlab.shell.side_panel import side_panel
from quatlab.shell.status_bar import status_bar
from quatlab.shell.toolbar import toolbar
from quatlab.ui import number_field, plots, theme
from quatlab.ui.context import Ui
from quatlab.ui.font_fallback import FontFallback, note_current_font
from quatlab.workspaces.application import Application
from quatlab.workspaces.table import PAGES

MAX_PASSES = 4


class Interface:
    """Owns ImGui's context. Its caller supplies the display size, the time and the input events."""

    strict = False  # Whether an unexpected error is raised, and not survived.
    has_desktop = True  # Whether the system's own dialogs may be opened.

    def __init__(
        self, gl: moderngl.Context, application: Application, flush: Callable[[], None] = lambda: None
    ) -> None:
        with checking_errors(gl):
            renderer = Renderer(gl)
        self.application = application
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
        self.ui = Ui(application, application.files, theme.load_fonts(), renderer)
        application.state.vertex_shader = renderer.probe.run
        io.font_default = self.ui.fonts.regular
        self._font_fallback = FontFallback()
        self.dialogs = Dialogs(self.ui, application, self.has_desktop)
        self._styled: tuple[Palette, float] | None = None
        self._last_failure = ""
        self._last_click: Point | None = None  # Until the pointer moves.
        self.gl_error: GLError | None = None  # The first one.
        self._repaint = False

    @property
    def busy(self) -> bool:
        """Whether the next frame is needed at once, even with no new input."""
        has_queued_input = len(self._context.input_events_queue) > 0
        has_work = self._repaint or self._backdrop.is_refining or self.dialogs.busy
        return has_work or self.application.page.is_animating or has_queued_input

    @property
    def needs_polling(self) -> bool:
        """Whether something will change by itself before long."""
        application = self.application
        return (
            self._backdrop.drew_draft
            or self.ui.notice is not None
            or self.dialogs.system.waiting
            or application.page.needs_polling
            or application.works_in_background
            or application.autosave_due
        )

    def frame(
        self, target: moderngl.Framebuffer, dt: float, screen_scale: float = 1.0, mouse_motion: Point = (0, 0)
    ) -> None:
        """Handle the queued input, advance by `dt` seconds, and draw everything into the target."""
        ui = self.ui
        io = imgui.get_io()
        self._repaint = False
        imgui.backends.opengl3_new_frame()
        # A panel that edits the scene leaves those drawn before it out of date. Such a pass is never
        # shown: another follows at once, so that every number in a frame belongs to the same rotation.
        for remaining in reversed(range(MAX_PASSES)):
            size = io.display_size.x, io.display_size.y
            ui.scale = layout.choose_scale(size, screen_scale, ui)
            ui.palette = ui.state.palette
            if self._styled != (ui.palette, ui.scale):
                self._styled = ui.palette, ui.scale
                theme.apply_style(*self._styled)
                plots.apply_style(*self._styled)
            self._font_fallback.begin_frame()
            imgui.new_frame()
            if self._guarded_build(dt, mouse_motion) or not remaining:
                break
            imgui.end_frame()
            io.delta_time = 1e-5  # No time passes between passes, but ImGui refuses zero.
            dt = 0.0
            mouse_motion = (0, 0)
        note_current_font()
        imgui.render()
        self._paint(target)
        try:
            self._repaint |= self._font_fallback.add_missing_fonts()
        except Exception as error:
            self._survive(error)

    def close(self) -> None:
        self.dialogs.system.close()
        self.dialogs.cancel_all()
        self.application.close()
        imgui.backends.opengl3_shutdown()
        implot.destroy_context(self._plots)
        imgui.destroy_context(self._context)

    def _guarded_build(self, dt: float, mouse_motion: Point) -> bool:
        """Call `_build`, and survive an error in any panel."""
        io = imgui.get_io()
        imgui_state = imgui.internal.ErrorRecoveryState()
        imgui.internal.error_recovery_store_state(imgui_state)
        try:
            return self._build(dt, mouse_motion)
        except Exception as error:
            # ImGui closes whatever windows and styles the failed panel left open, if it may do so quietly.
            io.config_error_recovery_enable_assert = False
            io.config_error_recovery_enable_debug_log = False
            io.config_error_recovery_enable_tooltip = False
            imgui.internal.error_recovery_try_to_recover_state(imgui_state)
            io.config_error_recovery_enable_assert = True
            self.ui.dialog = None
            self.ui.file_request = None
            self._survive(error)
            notice(self.ui)
            return True

    def _survive(self, error: Exception) -> None:
        """Back up the user's work, and show a message. The traceback goes to standard error, once."""
        if self.strict:
            raise error
        summary = f"{type(error).__name__}: {error}"[:200]
        message = f"Something went wrong in quatlab ({summary})."
        if self.application.back_up():
            message += " Your work is backed up."
        if summary != self._last_failure:
            self._last_failure = summary
            traceback.print_exception(error)
        self.ui.notify(f"{message} Ctrl+S saves it.", problem=True)

    def _build(self, dt: float, mouse_motion: Point) -> bool:
        """Handle input, update the open page, and lay out the panels. Says whether they are up to date."""
        ui = self.ui
        application = self.application
        ui.panel_backgrounds.clear()
        self._set_tooltip_delay()
        view_input.handle_keys(ui, application)
        number_field.begin_frame(ui)
        if not ui.page.is_slide:
            menu_bar(ui, current_actions(application))
            status_bar(ui)

        page = application.page
        page_ui = PAGES[application.page_name].load_ui()
        draw_bottom_panel = page_ui.bottom_panel if page.has_bottom_panel else None
        ui.view = layout.dock(ui, has_panel=page_ui.panel is not None)
        bottom_height = page_ui.bottom_height
        if callable(bottom_height):
            bottom_height = bottom_height(ui, page)
        bottom = layout.split_off_bottom_panel(ui, bottom_height if draw_bottom_panel else 0)
        left = layout.split_off_left_panel(ui, page_ui.left_width(ui, page))
        width = max(ui.view.width / ui.scale, MIN_VIEW_SIZE)
        height = max(ui.view.height / ui.scale, MIN_VIEW_SIZE)
        ui.state.view_size = width, height

        application.update(view_input.read_input(ui, mouse_motion), dt)
        view_input.set_cursor_shape(ui)

        subjects = self._panel_subjects()
        if draw_bottom_panel:
            layout.draw_fixed_panel(ui, "Bottom panel", bottom, partial(draw_bottom_panel, ui, page))
        if page_ui.left_panel and left.width:
            layout.draw_fixed_panel(ui, "Left panel", left, partial(page_ui.left_panel, ui, page))
        side_panel(ui, application)
        self._draw_overlays()
        if ui.consume_request("export film"):
            export(ui, film=True)
        if self.dialogs.draw():
            self._repaint = True

        if not imgui.is_any_mouse_down():
            application.autosave(imgui.get_time())
        if not imgui.is_any_item_active() or ui.fields.typing:
            application.commit_edits()
        is_opening_field = ui.fields.typing and ui.fields.opening
        return subjects == self._panel_subjects() and not is_opening_field

    def _set_tooltip_delay(self) -> None:
        """Keep a resting pointer's tooltip from covering a slide, or what a click has just shown."""
        mouse = imgui.get_mouse_pos()
        if imgui.is_any_mouse_down():
            self._last_click = mouse.x, mouse.y
        elif self._last_click != (mouse.x, mouse.y):
            self._last_click = None
        is_unwanted = self.ui.page.is_slide or self._last_click is not None
        imgui.get_style().hover_delay_short = 1e9 if is_unwanted else theme.TOOLTIP_DELAY

    def _draw_overlays(self) -> None:
        """Draw what lies over the 3D view."""
        ui = self.ui
        page = ui.page
        if page.camera.flying and page.has_orbit_camera:
            fps_overlay(ui)
        else:
            if page.has_objects:
                toolbar(ui)
            if overlay := PAGES[ui.pages.page_name].load_ui().overlay:
                overlay(ui, page)
        presenter_tools(ui)
        notice(ui)
        driver_warning(ui)
        help_overlay(ui, current_actions(self.application))

    def _panel_subjects(self) -> object:
        """What the panels show. If this changes while they are being drawn, some of them are out of date."""
        state = self.ui.state
        page = self.ui.page
        return (
            state.document,
            state.selected,
            state.settings.euler_degrees,
            page,
            page.has_bottom_panel,
            page.panel_subject,
        )

    def _paint(self, target: moderngl.Framebuffer) -> None:
        with self._surviving_paint_errors():
            self._backdrop.paint_view(self.ui, self.application, target)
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
        self._backdrop.always_direct = True
        self._repaint = True
        self.ui.driver_warning = f"{error} Edges are no longer smoothed, and the view may be wrong."
        print(f"quatlab: {error}", file=sys.stderr)
