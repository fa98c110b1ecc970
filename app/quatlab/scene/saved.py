"""What a scene file or a lesson's step holds."""

from dataclasses import dataclass

from quatlab.notation.systems import DEFAULT_SYSTEM, System
from quatlab.rotation import Quaternion, Vector
from quatlab.scene.document import Document

# The pages that a saved scene may open on. The list is part of the scene format.
SAVED_PAGES = ("inspect", "diagnose", "calculator", "steps", "keyframes", "relations", "fly", "path")

SavedPose = tuple[Vector, Quaternion, float]  # Position, orientation, and distance to the pivot.


@dataclass(frozen=True)
class PageOptions:
    """What a page showed beyond its scene. A lesson's step keeps these, so that it looks the same."""

    time: float | None = None  # Where its animation was paused, unless at the end.
    degrees: bool = True
    hidden: tuple[str, ...] = ()  # Parts of the scene that were switched off.
    sections: tuple[str, ...] = ()  # Open sections of the panel that add to the picture.
    expression: str = ""  # The Calculator's.
    methods: tuple[str, ...] = ()  # The names of those that Keyframes compared.
    pair: int = 0  # The indices of the pair and the cause that Diagnose showed.
    cause: int = 0


@dataclass(frozen=True)
class SavedScene:
    """A document, together with the page, system, selection and camera to show it with."""

    document: Document
    page: str = "inspect"
    system: System = DEFAULT_SYSTEM
    selected: int | None = None  # An object's id.
    camera: SavedPose | None = None
    orthographic: bool = False
    time: float | None = None  # Where a replay or a camera path was paused.
    other_cameras: tuple[SavedPose, ...] = ()  # On the Fly page, those after the first.
    chosen_camera: int = 0  # And the index of the one that its panel edits.
