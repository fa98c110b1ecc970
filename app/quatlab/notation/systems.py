"""Each engine's conventions, as one table. docs/conventions.md gives the source of every fact."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from quatlab.errors import InputError
from quatlab.notation.axes import WORLD_AXES, AxisMap, axis_map, describe_axes, is_axis_code
from quatlab.notation.limits import quoted
from quatlab.rotation import EulerAngles, Quaternion, Vector, vectors


@dataclass(frozen=True)
class EulerStyle:
    """How a system orders, writes and signs its three Euler angles."""

    order: str  # The order of the turns, each about the body's own axes.
    written_order: str  # The axes, in the order that their angles are written.
    degrees: bool
    yaw_pitch_roll_axes: str  # The axes of yaw, pitch and roll.
    negated_axes: str = ""  # Axes whose angle is counted the other way.

    @property
    def unit(self) -> str:
        """The unit of its angles, "deg" or "rad"."""
        return "deg" if self.degrees else "rad"

    def sign(self, axis: str) -> int:
        """-1 if the angle about this axis is counted the other way, else 1."""
        return -1 if axis in self.negated_axes else 1

    def name(self, axis: str) -> str:
        """What the turn about this axis is called: yaw, pitch or roll."""
        return ("yaw", "pitch", "roll")[self.yaw_pitch_roll_axes.index(axis)]

    def to_turn_order(self, written: Sequence[float]) -> Vector:
        """From angles as they are written to right-handed angles in the order of the turns."""
        return vectors.as_vector(
            [self.sign(axis) * written[self.written_order.index(axis)] for axis in self.order]
        )

    def angles(self, q: Quaternion, degrees: bool) -> EulerAngles:
        """The Euler angles of q, ordered and signed as they are written."""
        turns, locked = q.as_euler(self.order, intrinsic=True, degrees=degrees)
        written = [self.sign(axis) * turns[self.order.index(axis)] + 0.0 for axis in self.written_order]
        return EulerAngles(vectors.as_vector(written), locked)


@dataclass(frozen=True)
class System:
    """The conventions of one engine, library or file format."""

    name: str  # As typed on the command line.
    title: str  # As shown to the user.
    axes: str | None  # An axis code, such as "RUB". A library with no world of its own has None.
    component_order: str  # "wxyz" or "xyzw": the order in which its quaternion constructor takes them.
    euler: EulerStyle
    matrix_layout: str  # "rows" or "columns": how a flat list runs. "row vectors": the matrix is transposed.
    code_template: str  # Its fields are w, x, y, z, angle (degrees), axis and rotvec. !f gives a C float.

    def __hash__(self) -> int:
        return hash(self.name)  # Caches ask many times in a frame.

    @property
    def to_world(self) -> AxisMap:
        """The map from this system's axes to quatlab's own."""
        return axis_map(self.axes or WORLD_AXES, WORLD_AXES)

    @property
    def from_world(self) -> AxisMap:
        """The map from quatlab's own axes to this system's."""
        return axis_map(WORLD_AXES, self.axes or WORLD_AXES)

    @property
    def row_vectors(self) -> bool:
        """Whether its matrices multiply row vectors, and so are the transpose of ours."""
        return self.matrix_layout == "row vectors"

    @property
    def summary(self) -> str:
        """Its handedness and axes in words."""
        if self.axes is None:
            return "right-handed, with no axes of its own"
        hand = "left" if self.to_world.handedness < 0 else "right"
        return f"{hand}-handed: {describe_axes(self.axes)}"

    @property
    def yaw_pitch_roll_signs(self) -> dict[str, int]:
        """For each of yaw, pitch and roll: 1 if this system counts it as quatlab does, else -1.

        In quatlab, positive yaw is to the left, pitch is up, and roll is about the backward axis.
        """
        mapping = self.from_world
        signs = {}
        for name, world_index in (("yaw", 1), ("pitch", 0), ("roll", 2)):
            index = mapping.sources.index(world_index)
            signs[name] = mapping.signs[index] * mapping.handedness * self.euler.sign("xyz"[index])
        return signs

    def map_to(self, other: System) -> AxisMap:
        """The map from this system's axes to another's. It changes nothing if either has no axes."""
        if self.axes is None or other.axes is None:
            return AxisMap()
        return axis_map(self.axes, other.axes)


DEG = True
RAD = False
ROLL_PITCH_YAW = EulerStyle("zyx", "xyz", RAD, "zyx")
# The columns: name, title, axes, components, Euler style (turn order, written order, unit, the axes of yaw,
# pitch and roll, negated axes), matrices, and the code template.
SYSTEMS = {
    system.name: system
    for system in (
        System("opengl", "OpenGL", "RUB", "wxyz", EulerStyle("yxz", "xyz", DEG, "yxz"), "columns",
               "glRotated({angle}, {axis});"),
        System("glm", "GLM", "RUB", "wxyz", EulerStyle("zyx", "xyz", RAD, "yxz"), "columns",
               "glm::quat({w!f}, {x!f}, {y!f}, {z!f})"),
        System("threejs", "three.js", "RUB", "xyzw", EulerStyle("xyz", "xyz", RAD, "yxz"), "columns",
               "new THREE.Quaternion({x}, {y}, {z}, {w})"),
        System("godot", "Godot", "RUB", "xyzw", EulerStyle("yxz", "xyz", RAD, "yxz"), "rows",
               "Quaternion({x}, {y}, {z}, {w})"),
        System("gltf", "glTF", "RUB", "xyzw", EulerStyle("yxz", "xyz", DEG, "yxz"), "columns",
               '"rotation": [{x}, {y}, {z}, {w}]'),
        System("unity", "Unity", "RUF", "xyzw", EulerStyle("yxz", "xyz", DEG, "yxz"), "columns",
               "new Quaternion({x!f}, {y!f}, {z!f}, {w!f})"),
        System("unreal", "Unreal", "FRU", "xyzw", EulerStyle("zyx", "yzx", DEG, "zyx", "xy"), "row vectors",
               "FQuat({x}, {y}, {z}, {w})"),
        System("blender", "Blender", "RFU", "wxyz", EulerStyle("zyx", "xyz", RAD, "zxy"), "rows",
               "Quaternion(({w}, {x}, {y}, {z}))"),
        System("ros", "ROS", "FLU", "xyzw", ROLL_PITCH_YAW, "rows",
               "tf2::Quaternion({x}, {y}, {z}, {w})"),
        System("ned", "NED", "FRD", "wxyz", ROLL_PITCH_YAW, "rows",
               "matrix::Quatf({w!f}, {x!f}, {y!f}, {z!f})"),
        System("opencv", "OpenCV", "RDF", "wxyz", EulerStyle("zyx", "xyz", DEG, "yxz"), "rows",
               "cv2.Rodrigues(np.array([{rotvec}]))[0]"),
        System("directx", "DirectX", "RUF", "xyzw", EulerStyle("yxz", "xyz", RAD, "yxz"), "row vectors",
               "XMVectorSet({x!f}, {y!f}, {z!f}, {w!f})"),
        System("mujoco", "MuJoCo", "FLU", "wxyz", EulerStyle("xyz", "xyz", DEG, "zyx"), "rows",
               'quat="{w} {x} {y} {z}"'),
        System("babylon", "Babylon.js", "RUF", "xyzw", EulerStyle("yxz", "xyz", RAD, "yxz"), "row vectors",
               "new BABYLON.Quaternion({x}, {y}, {z}, {w})"),
        System("bevy", "Bevy", "RUB", "xyzw", EulerStyle("yxz", "yxz", RAD, "yxz"), "columns",
               "Quat::from_xyzw({x}, {y}, {z}, {w})"),
        System("usd", "USD", "RUB", "wxyz", EulerStyle("zyx", "xyz", DEG, "yxz"), "row vectors",
               "Gf.Quatd({w}, {x}, {y}, {z})"),
        System("pybullet", "PyBullet", "FLU", "xyzw", ROLL_PITCH_YAW, "rows",
               "baseOrientation=[{x}, {y}, {z}, {w}]"),
        System("scipy", "SciPy", None, "xyzw", ROLL_PITCH_YAW, "rows",
               "Rotation.from_quat([{x}, {y}, {z}, {w}])"),
        System("eigen", "Eigen", None, "wxyz", EulerStyle("zyx", "zyx", RAD, "zyx"), "columns",
               "Eigen::Quaterniond({w}, {x}, {y}, {z})"),
        System("pyrr", "pyrr", None, "xyzw", EulerStyle("xyz", "xyz", RAD, "zyx"), "row vectors",
               "Quaternion([{x}, {y}, {z}, {w}])"),
    )
}  # fmt: skip
DEFAULT_SYSTEM = SYSTEMS["opengl"]
OTHER_NAMES = {"glam": "bevy", "babylonjs": "babylon"}


def find_system(name: str) -> System:
    """The system with this name, or one made from an axis code such as "FLU". Letter case is ignored."""
    key = name.strip().lower().replace(".", "")
    key = OTHER_NAMES.get(key, key)
    if key in SYSTEMS:
        return SYSTEMS[key]
    letters = name.strip().upper()
    if not is_axis_code(letters):
        raise InputError(
            f"{quoted(name)} is not a system: use {', '.join(SYSTEMS)}, "
            "or one letter each of R/L, U/D and F/B for where x, y and z point, such as FLU."
        )
    # Yaw is about up, then pitch about right, then roll about forward.
    order = "".join("xyz"[source] for source in axis_map(letters, "URF").sources)
    return System(
        name=letters,
        title=letters,
        axes=letters,
        component_order="wxyz",
        euler=replace(DEFAULT_SYSTEM.euler, order=order, yaw_pitch_roll_axes=order),
        matrix_layout="rows",
        code_template="quatlab.Quaternion({w}, {x}, {y}, {z})",
    )


def describe_axis_map(source: System, target: System) -> str:
    """One line that says what becomes of vectors and quaternions between two systems."""
    mapping = source.map_to(target)
    if mapping == AxisMap():
        return "(x, y, z) → (x, y, z): the axes stay as they are"
    return (
        f"{source.title} (x, y, z) → {target.title} ({mapping.as_text()}); "
        f"quaternion (x, y, z, w) → ({mapping.as_text(mapping.handedness)}, w)"
    )
