"""Converting a lesson's step to a scene that "Open in the lab" can edit."""

from dataclasses import replace

from quatlab.cameras.pose import Pose
from quatlab.lessons.functions import Variables, evaluate
from quatlab.lessons.lesson import LessonStep, VisualCall
from quatlab.rotation import Quaternion, Vector
from quatlab.scene.document import Document
from quatlab.scene.objects import SceneObject
from quatlab.scene.saved import SavedScene

MODEL_SPACING = 4  # Along x. In their separate panes, the models may all stand at the origin.


def step_as_scene(step: LessonStep, variables: Variables | None, camera_pose: Pose) -> SavedScene | None:
    """The step as a scene, seen from this pose, or None if it has nothing to show.

    That is the step's own saved scene; failing that, its models as these variables pose them; failing those,
    an airplane turned by the variable `q`. Raises a ValueError if a model's expression fails.
    """
    camera = camera_pose.position, camera_pose.orientation, camera_pose.distance
    if step.scene:
        return replace(step.scene, camera=camera)
    if variables is None:
        return None
    objects = _model_objects(step, variables)
    q = variables.get("q")
    if not objects and isinstance(q, Quaternion) and abs(q) != 0:
        objects = [SceneObject(1, "Airplane", "airplane", q)]
    if not objects:
        return None
    return SavedScene(Document(tuple(objects)), system=step.panes[0].system, selected=1, camera=camera)


def ring_angles(step: LessonStep, variables: Variables | None) -> Vector | None:
    """The yaw, pitch and roll of the step's gimbal rings, if it has any.

    At gimbal lock they cannot be recovered from its quaternion.
    """
    rings = [call for call in step.visuals if call.visual == "rings" and "order" not in call.arguments]
    if not rings or variables is None:
        return None
    yaw, pitch, roll = (_argument(rings[0], name, "0", variables).w for name in ("yaw", "pitch", "roll"))
    return yaw, pitch, roll


def _model_objects(step: LessonStep, variables: Variables) -> list[SceneObject]:
    """An object for each of the step's models, in a row. One that is turned by zero is left out."""
    objects: list[SceneObject] = []
    for call in step.visuals:
        if call.visual != "model" or "transform" in call.arguments:  # The lab has no scale or shear.
            continue
        item = _model_object(call, variables, object_id=len(objects) + 1)
        if abs(item.orientation) == 0:
            continue
        pane = step.panes[call.pane_indices[0]]
        item = item.in_axes(pane.system.to_world)
        x, y, z = item.position
        objects.append(replace(item, position=(x + MODEL_SPACING * len(objects), y, z)))
    return objects


def _model_object(call: VisualCall, variables: Variables, object_id: int) -> SceneObject:
    """The object that a "model" visual shows, on the axes of its pane."""
    model = str(call.arguments.get("model", "airplane"))
    name = model.capitalize()
    if object_id > 1:
        name += f" {object_id}"
    return SceneObject(
        object_id,
        name,
        model,
        orientation=_argument(call, "q", "1", variables),
        position=_argument(call, "at", "0", variables).wxyz[1:],
        centre=_argument(call, "centre", "0", variables).wxyz[1:],
    )


def _argument(call: VisualCall, name: str, default: str, variables: Variables) -> Quaternion:
    """Evaluate one of a visual's arguments, or the default expression if the file leaves it out."""
    return evaluate(str(call.arguments.get(name, default)), variables)
