"""The engines' calls and labels, and the reader for each."""

import re

from quatlab.notation.reading import readers
from quatlab.notation.reading.phrases import Phrase
from quatlab.notation.reading.readers import Reader

# Each pattern is matched against the end of a phrase's names, and the first match wins.
Table = list[tuple[str, Reader]]
MAX_HEAD_LENGTH = 80  # How many characters of those names are searched.

# Quaternions whose order is certain, as either a call or a label.
QUATERNIONS: Table = [
    (r"(?i:(\w+_)?wxyz|w x y z)", readers.quaternion("wxyz")),
    (r"(?i:(\w+_)?xyzw|x y z w)", readers.quaternion("xyzw")),
    (r"from_quat", readers.scipy_from_quat),
    (r"coeffs|m_floats", readers.quaternion("xyzw")),
    (
        r"in Quaternion|tf2?::Quaternion|THREE\.Quaternion|XMVectorSet|XMFLOAT4|pyrr\.Quaternion",
        readers.quaternion("xyzw"),
    ),
    (r"FQuat(4[df])?|unreal\.Quat", readers.quaternion_constructor("xyzw")),
    (r"glm(::|\.)[df]?quat", readers.quaternion_constructor("wxyz", euler_system="glm")),
    (r"Quaternion[df]|Eigen::Quaternion", readers.eigen_quaternion),
    (r"(quatlab|pyquaternion|sympy)\.Quaternion|Quat[df]", readers.quaternion("wxyz")),
]
# Names before a bracket of arguments.
CALLS: Table = [
    (r"Quaternion|Quat", readers.quaternion_constructor()),
    (r"[df]?quat", readers.quaternion_constructor("wxyz", euler_system="glm")),
    (r"quaternion", readers.matlab_quaternion),
    (
        r"(make|Create|XMMatrix)Rotation[XYZ]|from_rotation_[xyz]|eulerAngle[XYZ]",
        readers.single_axis(unit="rad"),
    ),
    (r"t?rot[xyz]", readers.single_axis(unit="")),
    (r"glm(::|\.)rotate", readers.glm_rotate),
    (r"FromToRotation|setFromUnitVectors|(set)?FromTwoVectors|FindBetween\w*", readers.between),
    (r"LookRotation", readers.look_rotation),
    (r"yawPitchRoll|CreateFromYawPitchRoll", readers.intrinsic_euler("yxz")),
    (r"Matrix\.Rotation", readers.blender_matrix_rotation),
    (r"Quaternion\.AngleAxis|glRotate[df]", readers.axis_angle("deg", angle_first=True)),
    (r"AngleAxis[df]?|angleAxis", readers.axis_angle("rad", angle_first=True)),
    (
        r"(setFrom|from_|CreateFrom)?[aA]xis_?[aA]ngle|XM\w+RotationAxis|axang2\w+|makeRotationAxis",
        readers.axis_angle_in_either_order,
    ),
    (r"Quaternion\.Euler|transform\.Rotate", readers.engine_euler("unity")),
    (r"quaternion\.Euler([XYZ]{3})?", readers.engine_euler("unity", unit="rad")),
    (r"FRotator", readers.engine_euler("unreal")),
    (r"unreal\.Rotator|MakeFromEuler", readers.engine_euler("unreal", written_order="xyz")),
    (r"setRPY|Euler[df]", readers.engine_euler("ros")),
    (r"quaternion_from_euler|euler_matrix", readers.ros_euler),
    (r"XM\w+RotationRollPitchYaw", readers.engine_euler("directx")),
    (r"(create_)?from_eulers", readers.engine_euler("pyrr")),
    (r"from_euler", readers.from_euler),
    (r"eul2(quat|rotm|tform)|angle2quat|setEulerZYX|eulerAngle[XYZ]{3}", readers.intrinsic_euler("zyx")),
    (r"rotation_euler(\.set)?|Euler", readers.euler_constructor),
    (r"from_rotvec|Rodrigues", readers.rotvec),
    (r"from_matrix|Matrix|THREE\.Matrix[34]|matrix", readers.matrix(transposed=False)),
    (r"d?mat[34](x[34])?|fromArray|FMatrix|XMMATRIX|XMMatrixSet", readers.matrix(transposed=True)),
    (r"Basis|Transform3D", readers.godot_basis),
    (r"Matrix(33|44)", readers.pyrr_matrix),
    (r"set", readers.threejs_set),
]
# Names before plain numbers.
LABELS: Table = [
    (r"(?i:(local|world|intrinsic|extrinsic) [a-z]{3})", readers.euler_with_frame),
    (r"(?i:rotvec|rvec|rotation vector)", readers.rotvec),
    (r"(?i:gl|elements|columns)", readers.matrix(transposed=True)),
    (r"(?i:rows)|Matrix[34][df]( \w+){1,2}", readers.matrix(transposed=False)),
    (r"(?i:(\w+_)?rpy([ _](rad|deg)\w*)?)", readers.engine_euler("ros")),
    (
        r"(?i:((\w+_)?ypr|((yaw|pitch|roll)[ _]){2}(yaw|pitch|roll))([ _](rad|deg)\w*)?)",
        readers.yaw_pitch_roll,
    ),
    (r"axisangle", readers.axis_angle("deg", angle_first=False)),
    (r"rotation_euler", readers.engine_euler("blender")),
    (r"(?i:euler( angles)?)", readers.system_euler),
    (
        r"(?i:eul\w*_xyz|(\w+_)?(xzy|yxz|yzx|zxy|zyx|xyx|xzx|yxy|yzy|zxz|zyz))",
        readers.refuse_euler_without_frame,
    ),
]
IDENTITY = re.compile(r"(?i)[\w.:]{0,40}identity(\(\))?;?")


def reader_for(phrase: Phrase, table: Table) -> Reader | None:
    """The reader for the phrase's last names, or else for the type of a C++ declaration: `glm::quat q(…)`."""
    reader = _look_up(phrase.names, table)
    may_be_declaration = table is not LABELS and len(phrase.names) > 1 and "." not in phrase.last_name
    if reader is None and may_be_declaration:
        return _look_up(phrase.names[:-1], table)
    return reader


def _look_up(names: list[str], table: Table) -> Reader | None:
    """The reader of the first pattern that matches the end of the names."""
    if not names:
        return None
    head = " ".join(names)[-MAX_HEAD_LENGTH:]
    for pattern, reader in table:
        if re.search(rf"\b(?:{pattern})$", head):
            return reader
    return None
