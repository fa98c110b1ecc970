"""The document's recordings: finding one, keeping one, and making a new one."""

from quatlab.cameras.experiment import Experiment
from quatlab.cameras.pose import Controls
from quatlab.cameras.replay import InputRecording, InputSample
from quatlab.formats.camera_input import MAX_SECONDS, SHIPPED_INPUTS, shipped_input
from quatlab.state.app_state import AppState

SHIPPED_NAMES = {title: name for name, title in SHIPPED_INPUTS.items()}


def playing_recording(experiment: Experiment) -> InputRecording | None:
    """The recording that is the input, or None if the user flies."""
    if experiment.playing in SHIPPED_NAMES:
        return shipped_input(SHIPPED_NAMES[experiment.playing])
    return next((each for each in experiment.recordings if each.name == experiment.playing), None)


def keep_recording(state: AppState, recording: InputRecording) -> str:
    """Put a recording in the document, unless it is there already. Gives its name there."""
    if recording in state.experiment.recordings:
        return recording.name
    state.experiment = state.experiment.with_recording_added(recording, tuple(SHIPPED_NAMES))
    return state.experiment.recordings[-1].name


class Recorder:
    """A recording in progress. Making one raises an InputError if the document has no room for it."""

    def __init__(self, experiment: Experiment) -> None:
        experiment.check_room_for(1, "another recording")
        self._max_samples = experiment.room_for_samples
        self._samples: list[InputSample] = []
        self._seconds = 0.0

    @property
    def is_full(self) -> bool:
        return len(self._samples) >= self._max_samples or self._seconds > MAX_SECONDS - 1

    def add(self, controls: Controls, dt: float) -> None:
        self._samples.append((Controls.of(controls.amounts, raw=controls.raw), dt))
        self._seconds += dt

    def keep(self, state: AppState) -> None:
        """Put it in the document, unless it is empty."""
        if self._samples:
            keep_recording(state, InputRecording("Recording", tuple(self._samples)))
