"""Setting up the Camera workspace as --camera, --world and --set ask."""

from argparse import Namespace
from dataclasses import replace
from pathlib import Path

from quatlab.cameras.experiment import MAX_CAMERAS, Camera
from quatlab.cameras.rig import Rig, with_assignments
from quatlab.cli.arguments import print_note
from quatlab.errors import InputError, errors_prefixed_with
from quatlab.formats.levels import find_world
from quatlab.formats.rigs import find_rig
from quatlab.workspaces.application import Application
from quatlab.workspaces.camera.edits import choose_world, script_paths, trust_scripts
from quatlab.workspaces.camera.fly.page import FlyPage


class CameraStartup:
    """Checks the options at once, and applies them when the files have been opened."""

    def __init__(self, application: Application, options: Namespace, kinds: dict[Path, str]) -> None:
        """`kinds` says what each file of the command line is."""
        names: list[str] = options.camera
        if len(names) > MAX_CAMERAS:
            raise InputError(f"--camera: At most {MAX_CAMERAS} rigs can be compared, not {len(names)}.")
        self._application = application
        self._options = options
        self._rigs = [find_rig(name) for name in names]
        if self._rigs and "scene" not in kinds.values():
            self._with_assignments(self._rigs)

        # Among the objects there are two cameras: the one that orbits, and FPS mode.
        has_camera_file = bool({"input", "rig"} & set(kinds.values()))
        needs_fly_page = has_camera_file or options.world or options.set or options.page in ("fly", "path")
        is_objects_camera = names == ["fps"] or (names == ["orbit"] and options.parsed_rotation)
        self._is_among_objects = bool(is_objects_camera) and not needs_fly_page

        models = [] if self._is_among_objects else [path for path, kind in kinds.items() if kind == "model"]
        self.world_file = None if options.world or not models else models.pop(0)
        if self.world_file:
            print_note(f"{self.world_file.name} is the world, in metres with y up.")
        for path in models:
            print_note(f"{path.name} is among the objects in Inspect: the cameras fly in one world.")
        with errors_prefixed_with("--world"):
            self._world = find_world(options.world) if options.world else None
        if self.world_file:
            self._world = self.world_file.resolve()

    def start_loading_world(self) -> None:
        """Queue the job that reads the world, after those that open files."""
        if world := self._world:
            choose_world(self._application.state, world)

    def apply(self) -> None:
        application = self._application
        state = application.state
        if self._is_among_objects and application.page_name not in ("fly", "path"):
            application.page.set_flying(self._options.camera == ["fps"])
            return
        experiment = state.experiment
        first_lens = experiment.cameras[0].rig.lens
        for index, rig in enumerate(self._rigs):
            trust_scripts(state, rig)
            if index == len(experiment.cameras):
                experiment = experiment.with_camera_added(Camera(rig.with_default_lens(first_lens)))
            else:
                experiment = experiment.with_camera(index, experiment.cameras[index].opened(rig))
        untrusted = {
            path for each in experiment.cameras for path in script_paths(each.rig)
        } - state.trusted_scripts
        if untrusted and self._options.set:
            raise InputError(
                f"--set: The scene's {min(untrusted).name} has not been run: name it with --camera."
            )
        rigs = self._with_assignments([camera.rig for camera in experiment.cameras])
        cameras = (replace(camera, rig=rig) for camera, rig in zip(experiment.cameras, rigs, strict=True))
        state.experiment = replace(experiment, cameras=tuple(cameras))
        if application.page_name != "path":
            application.open("fly")
            application.page_of("fly", FlyPage).restart()

    def _with_assignments(self, rigs: list[Rig]) -> list[Rig]:
        with errors_prefixed_with("--set"):
            return with_assignments(rigs, self._options.set)
