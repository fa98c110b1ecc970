"""Each engine's conventions, as one table. docs/conventions.md gives the source of every fact."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from quatlab.errors import InputError
from quatlab.notation.axes import WORLD, AxisMap, are_axes, axis_map, describe_axes
from quatlab.notation.limits import quoted
from quatlab.rotation import EulerAngles, Quaternion, Vector, vectors


@dataclass(frozen=True)
class EulerStyle:
    order: str  # Of the turns, each about the body's own axes.
    written_order: str  # The axes, in the order that their angles are written.
    degrees: bool
    flight: str  # The axes of yaw, pitch and roll.
    backward: str = ""  # Axes whose angle is counted the other way.

    def sign(self, axis: str) -> int:
        return -1 if axis in self.backward else 1

    def name(self, axis: str) -> str:
        return ("yaw", "pitch", "roll")[self.flight.index(axis)]

    def turns(self, typed: Sequence[float]) -> Vector:
        """From angles as they are written to angles in the order of the turns."""
        return vectors.as_vector(
            [self.sign(axis) * typed[self.written_order.index(axis)] for axis in self.order]
        )

    def angles(self, q: Quaternion, degrees: bool) -> EulerAngles:
        """As they are written."""
        turns, locked = q.as_euler(self.order, intrinsic=True, degrees=degrees)
        typed = [self.sign(axis) * turns[self.order.index(axis)] + 0.0 for axis in self.written_order]
        return EulerAngles(vectors.as_vector(typed), locked)


@dataclass(frozen=True)
class System:
    name: str
    title: str
    axes: str | None  # Where x, y and z point. A library with no world of its own has None.
    components: str  # As its constructor takes them.
    euler: EulerStyle
    matrices: str  # "rows" or "columns": how a flat list runs. "row vectors": the matrix is transposed.
    code: str  # Fields: w x y z; angle (degrees) and axis; rotvec. With !f, a C float.

    @property
    def to_world(self) -> AxisMap:
        return axis_map(self.axes or WORLD, WORLD)

    @property
    def from_world(self) -> AxisMap:
        return axis_map(WORLD, self.axes or WORLD)

    @property
    def row_vectors(self) -> bool:
        return self.matrices == "row vectors"

    @property
    def summary(self) -> str:
        if self.axes is None:
            return "right-handed, with no axes of its own"
        return f"{'left' if self.to_world.handedness < 0 else 'right'}-handed: {describe_axes(self.axes)}"

    @property
    def flight_signs(self) -> dict[str, int]:
        """1 where its angle grows as the world's does: yaw to the left, pitch up, roll about the back."""
        axes, signs = self.from_world, {}
        for name, index in (("yaw", 1), ("pitch", 0), ("roll", 2)):
            way = axes.basis[index]
            letter = "xyz"[[abs(part) for part in way].index(1)]
            signs[name] = round(sum(way)) * axes.handedness * self.euler.sign(letter)
        return signs

    def map_to(self, other: System) -> AxisMap:
        return axis_map(self.axes, other.axes) if self.axes and other.axes else AxisMap()


DEG, RAD = True, False
ROLL_PITCH_YAW = EulerStyle("zyx", "xyz", RAD, "zyx")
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
        System("scipy", "SciPy", None, "xyzw", ROLL_PITCH_YAW, "rows",
               "Rotation.from_quat([{x}, {y}, {z}, {w}])"),
        System("eigen", "Eigen", None, "wxyz", EulerStyle("zyx", "zyx", RAD, "zyx"), "columns",
               "Eigen::Quaterniond({w}, {x}, {y}, {z})"),
        System("pyrr", "pyrr", None, "xyzw", EulerStyle("xyz", "xyz", RAD, "zyx"), "row vectors",
               "Quaternion([{x}, {y}, {z}, {w}])"),
    )
}  # fmt: skip
DEFAULT_SYSTEM = SYSTEMS["opengl"]


def find_system(name: str) -> System:
    key, letters = name.strip().lower().replace(".", ""), name.strip().upper()
    if key in SYSTEMS:
        return SYSTEMS[key]
    if not are_axes(letters):
        raise InputError(
            f"{quoted(name)} is not a system: use {', '.join(SYSTEMS)}, "
            "or one letter each of R/L, U/D and F/B for where x, y and z point, such as FLU."
        )
    flight = "".join("xyz"[source] for source in axis_map(letters, "URF").sources)
    euler = replace(DEFAULT_SYSTEM.euler, order=flight, flight=flight)
    return System(letters, letters, letters, "wxyz", euler, "rows", "quatlab.Quaternion({w}, {x}, {y}, {z})")


def map_text(source: System, target: System) -> str:
    mapping = source.map_to(target)
    if mapping == AxisMap():
        return "(x, y, z) → (x, y, z): the axes stay as they are"
    return (
        f"{source.title} (x, y, z) → {target.title} ({mapping.as_text()}); "
        f"quaternion (x, y, z, w) → ({mapping.as_text(mapping.handedness)}, w)"
    )
