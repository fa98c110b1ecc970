"""The formats that are known by sight, and what they leave unsaid. Add a row to teach quatlab another."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from quatlab.notation.systems import SYSTEMS, System

ROS, OPTICAL = SYSTEMS["ros"], SYSTEMS["opencv"]


@dataclass(frozen=True)
class KnownFormat:
    name: str = "table"
    pattern: str = ""  # Looked for in the title lines and the headings, in lower case.
    system: System | None = None
    body: System | None = None
    time_unit: str = ""
    angle_unit: str = ""
    w_first: bool = False  # For columns that are only numbered.
    inverse: bool = False


TUM = KnownFormat("TUM", r"timestamp,tx,ty,tz,qx,qy,qz,qw$", ROS, OPTICAL)
KITTI = KnownFormat("KITTI", system=OPTICAL)
FORMATS = (
    TUM,
    KnownFormat("EuRoC", r"q_rs_w", ROS, time_unit="ns"),
    KnownFormat("COLMAP", r"image_id,qw", OPTICAL, inverse=True),
    KnownFormat("PX4", r"timestamp,.*\bq\[0\]", SYSTEMS["ned"], time_unit="us", w_first=True),
    KnownFormat("rostopic CSV", r"field\.\w", ROS, time_unit="ns"),
    KnownFormat("ROS echo YAML", r"stamp\.secs?\b|^yaml", ROS),
    KnownFormat("tf echo", r"^tf echo", ROS),
    KnownFormat("x-IMU", r"packet number,element ?1,", ROS, w_first=True, inverse=True),
    KnownFormat("x-IMU3", r"timestamp \(us\),(w element|w,|roll)", ROS),
    KnownFormat("Xsens", r"packetcounter|sampletimefine|quat_q0", ROS, angle_unit="deg", w_first=True),
    KnownFormat(
        "OptiTrack", r"format version\W.*take name", SYSTEMS["opengl"], time_unit="s", angle_unit="deg"
    ),
    KnownFormat("phone app", r"seconds_elapsed|motionquaternion|loggingtime", SYSTEMS["blender"]),
    KnownFormat("serial lines", r"\b(quaternion|quat) 0,", ROS, angle_unit="deg", w_first=True),
)


def recognise(preamble: str, headings: Sequence[str], kind: str, width: int, named: bool) -> KnownFormat:
    text = f"{preamble[:4000]}\n{','.join(headings)}".lower()
    for known in FORMATS:
        if re.search(known.pattern, text):
            return known
    unnamed = {("xyzw", 8): TUM, ("matrix", 12): KITTI}
    return KnownFormat() if named else unnamed.get((kind, width), KnownFormat())
