"""The engines' calls and labels, and the reader for each."""

import re

from quatlab.notation.reading import readers
from quatlab.notation.reading.forms import ParseResult
from quatlab.notation.reading.phrases import Phrase
from quatlab.notation.reading.readers import Reader
from quatlab.rotation import Quaternion

Table = list[tuple[str, Reader]]

# Each is matched against the end of a phrase's words.
QUATERNIONS: Table = [
    (r"(?i:(\w+_)?wxyz|w x y z)", readers.quaternion("wxyz")),
    (r"(?i:(\w+_)?xyzw|x y z w)", readers.quaternion("xyzw")),
    (r"from_quat", readers.from_quat),
    (r"coeffs|m_floats", readers.quaternion("xyzw")),
    (
        r"in Quaternion|tf2?::Quaternion|THREE\.Quaternion|XMVectorSet|XMFLOAT4|pyrr\.Quaternion",
        readers.quaternion("xyzw"),
    ),
    (r"FQuat(4[df])?|unreal\.Quat", readers.constructor("xyzw")),
    (r"glm(::|\.)[df]?quat", readers.constructor("wxyz", euler="glm")),
    (r"Quaternion[df]|Eigen::Quaternion", readers.eigen_quaternion),
    (r"(quatlab|pyquaternion|sympy)\.Quaternion|Quat[df]", readers.quaternion("wxyz")),
]
CALLS: Table = [
    (r"Quaternion|Quat", readers.constructor()),
    (r"[df]?quat", readers.constructor("wxyz", euler="glm")),
    (r"quaternion", readers.matlab_quaternion),
    (
        r"(make|Create|XMMatrix)Rotation[XYZ]|from_rotation_[xyz]|eulerAngle[XYZ]",
        readers.about_last_letter("rad"),
    ),
    (r"t?rot[xyz]", readers.about_last_letter("")),
    (r"glm(::|\.)rotate", readers.glm_rotate),
    (r"FromToRotation|setFromUnitVectors|(set)?FromTwoVectors|FindBetween\w*", readers.between),
    (r"LookRotation", readers.look_rotation),
    (r"yawPitchRoll|CreateFromYawPitchRoll", readers.local_turns("yxz")),
    (r"Matrix\.Rotation", readers.about_named_axis),
    (r"Quaternion\.AngleAxis|glRotate[df]", readers.turn("deg", angle_first=True)),
    (r"AngleAxis[df]?|angleAxis", readers.turn("rad", angle_first=True)),
    (
        r"(setFrom|from_|CreateFrom)?[aA]xis_?[aA]ngle|XM\w+RotationAxis|axang2\w+|makeRotationAxis",
        readers.axis_first_or_last,
    ),
    (r"Quaternion\.Euler|transform\.Rotate", readers.euler_of("unity")),
    (r"quaternion\.Euler([XYZ]{3})?", readers.euler_of("unity", "rad")),
    (r"FRotator", readers.euler_of("unreal")),
    (r"unreal\.Rotator|MakeFromEuler", readers.euler_of("unreal", typed="xyz")),
    (r"setRPY|Euler[df]", readers.euler_of("ros")),
    (r"quaternion_from_euler|euler_matrix", readers.ros_euler),
    (r"XM\w+RotationRollPitchYaw", readers.euler_of("directx")),
    (r"(create_)?from_eulers", readers.euler_of("pyrr")),
    (r"from_euler", readers.from_euler),
    (r"eul2(quat|rotm|tform)|angle2quat|setEulerZYX|eulerAngle[XYZ]{3}", readers.local_turns("zyx")),
    (r"rotation_euler(\.set)?|Euler", readers.euler_word),
    (r"from_rotvec|Rodrigues", readers.rotvec),
    (r"from_matrix|Matrix|THREE\.Matrix[34]|matrix", readers.matrix(False)),
    (r"d?mat[34](x[34])?|fromArray|FMatrix|XMMATRIX|XMMatrixSet", readers.matrix(True)),
    (r"Basis|Transform3D", readers.godot_basis),
    (r"Matrix(33|44)", readers.pyrr_matrix),
    (r"set", readers.three_set),
]
LABELS: Table = [
    (r"(?i:(local|world|intrinsic|extrinsic) [a-z]{3})", readers.ordered_euler),
    (r"(?i:rotvec|rvec|rotation vector)", readers.rotvec),
    (r"(?i:gl|elements|columns)", readers.matrix(True)),
    (r"(?i:rows)|Matrix[34][df]( \w+){1,2}", readers.matrix(False)),
    (r"(?i:(\w+_)?rpy([ _](rad|deg)\w*)?)", readers.euler_of("ros")),
    (
        r"(?i:((\w+_)?ypr|((yaw|pitch|roll)[ _]){2}(yaw|pitch|roll))([ _](rad|deg)\w*)?)",
        readers.flight_angles,
    ),
    (r"axisangle", readers.turn("deg", angle_first=False)),
    (r"rotation_euler", readers.euler_of("blender")),
    (r"(?i:euler( angles)?)", readers.own_euler),
    (r"(?i:eul\w*_xyz|(\w+_)?(xzy|yxz|yzx|zxy|zyx|xyx|xzx|yxy|yzy|zxz|zyz))", readers.frameless_euler),
]
IDENTITY = re.compile(r"(?i)[\w.:]{0,40}identity(\(\))?;?")


def identity() -> ParseResult:
    return ParseResult(Quaternion.identity(), "the identity", "identity")


def reader_for(phrase: Phrase, table: Table) -> Reader | None:
    """By the phrase's last words; failing that, by those before a variable's name, as in C++."""
    heads = " ".join(phrase.names)[-80:], " ".join(phrase.names[:-1])[-80:]
    declared = table is not LABELS and len(phrase.names) > 1 and "." not in phrase.names[-1]
    for head in filter(None, heads[: 1 + declared]):
        for pattern, reader in table:
            if re.search(rf"\b(?:{pattern})$", head):
                return reader
    return None
