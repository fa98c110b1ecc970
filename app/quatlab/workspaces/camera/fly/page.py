"""Flying one rig, or up to four on the same input, live or from a recording."""

from collections.abc import Generator, Iterator
from copy import copy
from dataclasses import replace
from typing import TYPE_CHECKING, Any, Self

from quatlab.cameras.experiment import Camera
from quatlab.cameras.pose import Controls, Pose
from quatlab.cameras.replay import InputRecording
from quatlab.cameras.rig import Rig
from quatlab.cameras.rig_versions import with_file_changes, would_lose_changes
from quatlab.cameras.shipped_rigs import RIGS
from quatlab.cameras.stages.orbit import Dolly
from quatlab.cameras.stages.script import Script
from quatlab.cameras.symptoms import SYMPTOMS
from quatlab.cameras.worlds import VALLEY
from quatlab.draw.game_worlds import build_scenery
from quatlab.errors import InputError
from quatlab.formats.flights import FlightFrame, replayed_frames
from quatlab.pages.camera_viewports import viewport_boxes
from quatlab.pages.input import FrameInput
from quatlab.pages.view_settings import RenderState, ViewSettings
from quatlab.rotation import Quaternion
from quatlab.scene.saved import SavedScene
from quatlab.state.app_state import AppState
from quatlab.workspaces.camera.camera_page import CameraPage
from quatlab.workspaces.camera.fly.drag_look import DragLook
from quatlab.workspaces.camera.fly.group import CameraGroup
from quatlab.workspaces.camera.fly.picture import fly_picture
from quatlab.workspaces.camera.fly.recordings import Recorder, keep_recording, playing_recording
from quatlab.workspaces.camera.fly.slot import CameraSlot

if TYPE_CHECKING:
    from quatlab.loaders.loader import LoadedFile

MAX_SCROLL_METRES = 20  # In one frame. Each step of the wheel moves one metre.


class FlyPage(CameraPage):
    """Cameras side by side, each with its own rig, and all given the same input.

    What the user designs is in the document. The page holds only where the cameras have flown.
    """

    has_orbit_camera = False
    always_steers = True

    def __init__(self, state: AppState) -> None:
        super().__init__(state)
        self.group = CameraGroup(self.level.world)
        self.engine = ""  # The one to export for, once the user has chosen.
        self._chosen = 0
        self._recorder: Recorder | None = None
        self._drag = DragLook()
        self.follow_document()

    @property
    def slots(self) -> list[CameraSlot]:
        return self.group.slots

    @property
    def slot_index(self) -> int:
        """The index of the camera that the panel edits."""
        return min(self._chosen, len(self.slots) - 1)

    @slot_index.setter
    def slot_index(self, index: int) -> None:
        self._chosen = index

    @property
    def slot(self) -> CameraSlot:
        return self.slots[self.slot_index]

    @property
    def chosen_camera(self) -> Camera:
        cameras = self.state.experiment.cameras
        return cameras[min(self._chosen, len(cameras) - 1)]

    @property
    def replay(self) -> InputRecording | None:
        return self.group.replay

    @property
    def is_recording(self) -> bool:
        return self._recorder is not None

    @property
    def duration(self) -> float:
        return self.replay.duration if self.replay else 0.0

    @property
    def is_animating(self) -> bool:
        group = self.group
        if self.replay:
            is_behind = group.time < self.playhead.time or any(slot.is_recomputing for slot in self.slots)
            return self.playhead.playing or is_behind
        airplane_moves = group.world is VALLEY and self.state.experiment.display.airplane
        return (
            airplane_moves
            or bool(group.active_inputs)
            or group.is_gliding
            or self.is_recording
            or group.is_moving
        )

    @property
    def draft_quality(self) -> bool:
        """True while a camera moves or a replay plays. The airplane is no reason to drop antialiasing."""
        return self.group.is_moving or (self.replay is not None and self.playhead.playing)

    @property
    def needs_polling(self) -> bool:
        return any(slot.needs_polling for slot in self.slots)

    @property
    def has_bottom_panel(self) -> bool:
        return self.replay is not None or self.has_plots

    @property
    def has_plots(self) -> bool:
        display = self.state.experiment.display
        return display.plots and bool(display.plotted or self.own_plot_names)

    @property
    def own_plot_names(self) -> list[str]:
        """What the cameras' Python has plotted."""
        trajectories = (slot.trajectory for slot in self.slots if slot.rig.find(Script))
        return list(dict.fromkeys(name for trajectory in trajectories for name in trajectory.own_plot_names))

    def problems(self) -> list[str]:
        sentences = []
        for slot in self.slots:
            sentences += [slot.error] if slot.error else []
            sentences += [
                f"{path} has not been run: a scene's Python waits for you to agree."
                for path in slot.untrusted_scripts
            ]
        return list(dict.fromkeys(sentences))

    def current_rotation(self) -> Quaternion:
        return self.slot.pose.orientation

    def snapshot(self) -> Self:
        other = super().snapshot()
        other.group = self.group.snapshot()
        other._recorder = None
        other._drag = copy(self._drag)
        return other

    def with_view(self, scene: SavedScene) -> SavedScene:
        kept_poses = (slot.state.kept for slot in self.slots)
        first, *others = (
            (pose.position, pose.orientation.normalized(), pose.distance) for pose in kept_poses
        )
        scene = replace(super().with_view(scene), camera=first, other_cameras=tuple(others))
        return replace(scene, chosen_camera=self.slot_index)

    def use_view(self, scene: SavedScene) -> None:
        self.restart()
        super().use_view(scene)
        self._chosen = scene.chosen_camera
        if scene.camera and not self.replay:
            self.group.cut_to([Pose(*saved) for saved in (scene.camera, *scene.other_cameras)])

    def restart(self) -> None:
        """Put the document's cameras at the start."""
        self.follow_document()
        self.group.restart()
        self.playhead.time = 0.0

    def play_frames(self, rate: int) -> Iterator[None]:
        self.restart()  # A Python rig's global variables cannot be rewound.
        yield from super().play_frames(rate)

    def leave(self) -> None:
        super().leave()
        self.finish_edits()

    def prepare_file(self, file: "LoadedFile[Any]") -> None:
        build_scenery(self.level, self.state.palette)

    def open_file(self, file: "LoadedFile[Any]") -> None:
        self.follow_document()
        if isinstance(file.value, Rig):
            self.switch_to(file.value)
        else:
            self.play(keep_recording(self.state, file.value))

    # Editing the cameras

    def follow_document(self) -> None:
        """Bring the cameras in line with the document, which undo or another page may have changed."""
        experiment = self.state.experiment
        replay = playing_recording(experiment)
        world = self.level.world
        if self.is_recording and (replay or world is not self.group.world):
            self.finish_edits()  # The cameras start again, so it could not be replayed past here.
        if replay is not self.replay:
            self.playhead.time = 0.0
            self.playhead.playing = replay is not None
        leader = self.slot if self.slots else None
        self.group.follow(experiment, world, replay, self.state.trusted_scripts, leader)

    def edit_rig(self, rig: Rig) -> None:
        """Replace the chosen camera's rig with a changed version of it."""
        self._set_camera(replace(self.chosen_camera, rig=rig))

    def switch_to(self, rig: Rig) -> None:
        """Fly a built-in rig or one from a file, with whatever changes were made to it in this camera."""
        self._set_camera(self.chosen_camera.opened(rig))

    def return_to(self, rig: Rig) -> None:
        """Fly a rig that the camera has set aside."""
        self._set_camera(self.chosen_camera.switched(rig))

    def add_camera(self, rig: Rig) -> None:
        """Add a camera where the chosen one is, and choose it."""
        self.state.experiment = self.state.experiment.with_camera_added(Camera(rig))
        self.follow_document()
        self._chosen = len(self.slots) - 1

    def remove_camera(self) -> None:
        chosen = self.chosen_camera
        cameras = self.state.experiment.cameras
        self.state.update_experiment(cameras=tuple(camera for camera in cameras if camera is not chosen))
        self.follow_document()

    def compare_broken_and_fixed(self, broken: Rig, fixed: Rig) -> None:
        """Add these two, and fly from the start. They replace an unchanged earlier pair or lone fps."""
        experiment = self.state.experiment
        untouched = [rig for symptom in SYMPTOMS for rig in symptom.editable_rigs()]
        if len(experiment.cameras) == 1:
            untouched.append(RIGS["fps"])
        own = tuple(each for each in experiment.cameras if each.set_aside or each.rig not in untouched)
        experiment = replace(experiment, cameras=own, playing="")
        self.state.experiment = experiment.with_camera_added(Camera(broken)).with_camera_added(Camera(fixed))
        self.restart()
        self._chosen = len(self.slots) - 1

    def keep_view(self) -> None:
        """Add the chosen camera's view to the path."""
        pose = self.slot.pose
        _, vertical_fov = self.slot.rig.lens_at(pose).angles()
        kept = replace(pose, orientation=pose.orientation.normalized(), fov=vertical_fov)
        self.state.update_experiment(path=self.state.experiment.path.with_view_added(kept))

    def glide_to(self, goal: Pose | None, only: CameraSlot | None = None) -> None:
        """Leave any replay, and glide the cameras to a pose, or with None to the start."""
        self.play("")
        self.group.glide_to(goal, only)

    def _set_camera(self, camera: Camera) -> None:
        self.state.experiment = self.state.experiment.with_camera(self.slot_index, camera)
        self.follow_document()

    # Recordings

    def play(self, name: str) -> None:
        """Play the recording of this name. With "", the user flies on from where the cameras are."""
        self.finish_edits()
        self.state.update_experiment(playing=name)
        self.follow_document()

    def start_recording(self) -> None:
        """Record the user's input from the world's start, where every replay begins."""
        recorder = Recorder(self.state.experiment)
        self.play("")
        self.group.restart()
        self._recorder = recorder

    def finish_edits(self) -> None:
        """Stop any recording, and keep it."""
        if recorder := self._recorder:
            self._recorder = None
            recorder.keep(self.state)

    def flight_frames(self) -> Generator[float, None, list[FlightFrame]]:
        if self.replay is None:
            raise InputError("There is no flight to export: record one, or choose one as the input.")
        self.check_exportable()
        return replayed_frames(self.replay, self.slot.rig, self.group.world)

    # Each frame

    def update(self, frame_input: FrameInput, dt: float) -> None:
        self.follow_document()
        if self.needs_polling:
            self._reload_files()
        controls = self._read_controls(frame_input, dt)
        if self.replay:
            self.playhead.advance(dt, self.duration)
            self.group.replay_to(self.playhead.time, at_once=False)
        elif dt and (self.is_animating or any(controls.amounts) or self.group.acts_without_input):
            self.group.fly(controls, dt)
            self._record(controls, dt)
        for slot in self.slots:
            self.state.messages += slot.notes
            slot.notes.clear()

    def seek(self, time: float) -> None:
        self.follow_document()
        super().seek(time)
        self.group.replay_to(self.playhead.time, at_once=True)

    def _reload_files(self) -> None:
        """Reload the rig files that have been saved. If that would undo a change here, the panel asks."""
        for index, slot in enumerate(self.slots):
            slot.reload_scripts()
            newer = slot.toml_file.reload_if_changed() if slot.toml_file else None
            camera = self.state.experiment.cameras[index]
            if newer and not would_lose_changes(camera.rig, newer):
                camera = replace(camera, rig=with_file_changes(camera.rig, newer))
                self.state.experiment = self.state.experiment.with_camera(index, camera)
        self.follow_document()

    def _read_controls(self, frame_input: FrameInput, dt: float) -> Controls:
        """This frame's controls, including any drag in the view and the scroll wheel."""
        experiment = self.state.experiment
        if last_position := self._drag.track(frame_input, can_begin=not self.camera.flying):
            view = self.view_settings(self.state.view_size)
            boxes = viewport_boxes(view, len(self.slots), experiment.display.outside_view)
            orbits = self.slot.rig.find(Dolly) is not None
            drag = self._drag.motion(last_position, frame_input.pointer, boxes, orbits)
            controls = self.steering.controls(frame_input, dt, experiment.input, drag.turn)
            controls = replace(controls, pointer=drag.pointer)
        else:
            controls = self.steering.controls(frame_input, dt, experiment.input)
        if frame_input.over_view:
            metres = min(max(frame_input.scroll[1], -MAX_SCROLL_METRES), MAX_SCROLL_METRES)
            controls = replace(controls, forward=controls.forward + metres)
        return controls

    def _record(self, controls: Controls, dt: float) -> None:
        """Add a frame to the recording in progress, if any. It stops before it is too long to keep."""
        if self._recorder is None:
            return
        self._recorder.add(controls, dt)
        if self._recorder.is_full:
            self.finish_edits()
            self.state.messages.append(
                "The recording has stopped, because it reached the limit on its length."
            )

    def render_state(self, view: ViewSettings) -> RenderState:
        display = self.state.experiment.display
        return fly_picture(
            view, self.group, self.slot_index, self.level, display, self.is_recording, self.has_overlays
        )
