"""Infers from its syntax which engine a text came from: `FQuat(…)` means Unreal."""

import re

from quatlab.notation.limits import normalise_text
from quatlab.notation.systems import SYSTEMS, System

# The first system with a pattern that is found in the text is taken.
SYSTEM_PATTERNS = {
    "threejs": [
        r"THREE\.|\bis(Quaternion|Euler|Matrix\d)\b|\.setFrom|\.makeRotation",
        r"\b_[xyzw]\W{1,2}\s|\"_[xyzw]\"|\belements\W",
        r"^(?![\s\S]*\.rotation\.w)[\s\S]*?\.rotation\.[xyz] = ",  # With a w, it is someone's quaternion.
    ],
    "unreal": [
        r"\bF(Quat|Rotator|Matrix)|\bunreal\.",
        r"\bP=\S+ Y=|\bPitch=\S+,Yaw=|\bX=\S+?[ ,]Y=\S+?[ ,]Z=\S+?[ ,]W=",
    ],
    "unity": [
        r"\bm_Local|\bMathf\.|\bquaternion\.Euler|transform\.Rotate|\b(local)?[eE]ulerAngles\b(?!\()",
        r"Quaternion\.(Euler|AngleAxis|LookRotation|FromTo|identity\b(?!\())",
        r"new (UnityEngine\.)?Quaternion\([^)]{0,60}\df\b",
    ],
    "blender": [
        r"<(Quaternion|Euler|Matrix) |\b(Quaternion|Euler|Matrix)\(\(",
        r"\bmathutils\b|\brotation_(euler|quaternion)|\bMatrix\.Rotation\(",
    ],
    "glm": [r"\bglm[:.]|\bd?quat\([^)]{0,40}\{|\bd?mat[34](x[34])?\(|^\s?d?vec3\("],
    "godot": [
        r"\bTransform3D\b|\bBasis[(.]|\[X: \(|Vector3\.[A-Z]{2}",
        r"Quaternion\.(from_euler\(Vector3|IDENTITY)",
    ],
    "ros": [
        r"\btf2?(::|\.)|geometry_msgs|sensor_msgs|\bframe_id\b|\bm_floats\b",
        r"\bin (Quaternion|RPY)\b|setRPY|\brpy=|quaternion_from_euler",
        r"\borientation: *\n +x:|^x: \S+ *\n *y: \S+ *\n *z: \S+ *\n *w: ",
    ],
    "ned": [r"\bmatrix::|\] \(Roll: "],
    "opencv": [r"\bcv2?(::|\.)|\brvec\b|\bQuat \["],
    "directx": [r"\bXM[A-Z]"],
    "mujoco": [r"\b(quat|euler|axisangle)=\""],
    "scipy": [r"\b(Rotation|R)\.from_"],
    "eigen": [r"\bEigen::|\b(Quaternion|AngleAxis)[df]\b"],
    "pyrr": [r"\bpyrr\b|\bMatrix(33|44)\(|\bQuaternion\(\[|\bfrom_eulers\b"],
    "gltf": [r"\"rotation\" ?: ?\[([^][,]{1,40},){3}[^][,]{1,40}\]|\"matrix\" ?: ?\[([^][,]{1,40},){15}"],
}


def detect_system(text: str) -> System | None:
    """The system whose syntax the text uses, or None if nothing in it is peculiar to one."""
    text = normalise_text(text).strip()
    for name, patterns in SYSTEM_PATTERNS.items():
        if re.search("|".join(patterns), text):
            return SYSTEMS[name]
    return None
