"""Log formats that can be recognised, and the conventions that their files do not state.

Add a row to FORMATS to teach quatlab another.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from quatlab.notation.systems import SYSTEMS, System

ROS = SYSTEMS["ros"]
OPTICAL = SYSTEMS["opencv"]
MAX_PREAMBLE_LENGTH = 4000


@dataclass(frozen=True)
class KnownFormat:
    """A log format and its conventions. The defaults describe a table of unknown origin."""

    name: str = "table"
    pattern: str = ""  # Searched for in the title lines and the headings, in lower case.
    system: System | None = None
    body_system: System | None = None  # If the body's axes differ from the world's.
    time_unit: str = ""
    angle_unit: str = ""
    w_first: bool = False  # For quaternion columns that are only numbered.
    stores_inverse: bool = False  # World-to-body, the inverse of the pose.


TUM = KnownFormat("TUM", r"timestamp,tx,ty,tz,qx,qy,qz,qw$", ROS, body_system=OPTICAL)
KITTI = KnownFormat("KITTI", system=OPTICAL)
FORMATS = (
    TUM,
    KnownFormat("EuRoC", r"q_rs_w", ROS, time_unit="ns"),
    KnownFormat("COLMAP", r"image_id,qw", OPTICAL, stores_inverse=True),
    KnownFormat("PX4", r"timestamp,.*\bq\[0\]", SYSTEMS["ned"], time_unit="us", w_first=True),
    KnownFormat("rostopic CSV", r"field\.\w", ROS, time_unit="ns"),
    KnownFormat("ROS echo YAML", r"stamp\.secs?\b|^yaml", ROS),
    KnownFormat("tf echo", r"^tf echo", ROS),
    KnownFormat("x-IMU", r"packet number,element ?1,", ROS, w_first=True, stores_inverse=True),
    KnownFormat("x-IMU3", r"timestamp \(us\),(w element|w,|roll)", ROS),
    KnownFormat("Xsens", r"packetcounter|sampletimefine|quat_q0", ROS, angle_unit="deg", w_first=True),
    KnownFormat(
        "OptiTrack", r"format version\W.*take name", SYSTEMS["opengl"], time_unit="s", angle_unit="deg"
    ),
    KnownFormat("phone app", r"seconds_elapsed|motionquaternion|loggingtime", SYSTEMS["blender"]),
    KnownFormat("serial lines", r"\b(quaternion|quat) 0,", ROS, angle_unit="deg", w_first=True),
)
# For files with no headings, by the kind of rotation and the number of columns.
FORMATS_BY_SHAPE = {("xyzw", 8): TUM, ("matrix", 12): KITTI}


def recognise_format(
    preamble: str, headings: Sequence[str], kind: str, width: int, has_named_rotation: bool
) -> KnownFormat:
    """Recognise a log by its titles and headings; or, if they name no rotation, by its shape."""
    text = f"{preamble[:MAX_PREAMBLE_LENGTH]}\n{','.join(headings)}".lower()
    for known_format in FORMATS:
        if re.search(known_format.pattern, text):
            return known_format
    if has_named_rotation:
        return KnownFormat()
    return FORMATS_BY_SHAPE.get((kind, width), KnownFormat())
