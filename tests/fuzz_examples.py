"""Valid inputs for the fuzzer to damage."""

import json
import struct
import tempfile
from functools import cache
from pathlib import Path

from tests import track_samples
from tests.formats import test_live_streams, test_log_statements, test_logs, test_tracks

TESTS = Path(__file__).parent
ASSETS = TESTS.parent / "assets"
SAVED = TESTS / "formats" / "saved"


def encoded(*texts):
    return [text.encode() for text in texts]


@cache
def bags(container):
    """A small bag in this container, with each of its kinds of compression."""
    examples = []
    for kind in track_samples.BAG_KINDS:
        if kind.startswith(container):
            with tempfile.TemporaryDirectory() as folder:
                examples.append(track_samples.write_bag(Path(folder), kind, count=6).read_bytes())
    return examples


# Text

PASTE_LINES = (TESTS / "notation" / "pastes.txt").read_text("utf-8").splitlines()
PASTES = encoded(*(line.partition(" ⇒ ")[0].replace("⏎", "\n") for line in PASTE_LINES if " ⇒ " in line))
GOT_AND_WANTED = encoded(
    "0.1 0.2 0.3 0.927\n0.927 0.1 0.2 0.3",
    "P=10 Y=20 R=30\nQuaternion.Euler(10, 20, 30)",
    "[[0,1,0],[-1,0,0],[0,0,1]]\n90 about z",
)

# Logs

SHORT_LOGS = [
    b"time_ms;Roll (deg);Pitch (deg);Yaw (deg)\n0;1,5;2;3\n10;2;3;4\n20;3;4;5\n",
    b"1 0 0 0.1 0 1 0 0.2 0 0 1 0.3\n" * 4,
    b"header:\n  stamp:\n    sec: 1\n    nanosec: 5\norientation:\n  x: 0\n  y: 0\n  z: 0\n  w: 1\n---\n" * 3,
    b"Quaternion: 1.0, 0.0, 0.0, 0.0\n" * 4,
    b"date,qw,qx,qy,qz\n2024-01-01T00:00:00.5Z,1,0,0,0\n2024-01-01T00:00:01Z,0,1,0,0\n",
    b'{"t": 1, "q": {"w": 1, "x": 0, "y": 0, "z": 0}}\n' * 3,
    b"".join((ASSETS / "logs" / "flight.csv").read_bytes().splitlines(keepends=True)[:8]),
]
QUALISYS_BODY = "X\tY\tZ\tRoll\tPitch\tYaw\tResidual\t" + "\t".join(f"Rot[{n}]" for n in range(9))
QUALISYS_CELLS = f"1\t2\t3\t0\t0\t0\t0.5\t{test_logs.MATRIX_BY_COLUMNS}"
LOG_TEMPLATES = [  # Each has its title lines, and the template of a row.
    *((head, row) for _, head, row in test_logs.FORMATS),
    ("", "At time {t}\n- Translation: [1, 2, {n}]\n- Rotation: in Quaternion (xyzw) [{x}, {y}, {z}, {w}]"),
    ("", "[{x}, {y}, {z}, {w}]"),
    ("# TYPE_ROTATION_VECTOR", "{ns},{x},{y},{z}"),
    ("t,sensor,x,y,z", "{t},GYROSCOPE,3,2,1\n{t},TYPE_ROTATION_VECTOR,{x},{y},{z}"),
    ("t,id,qw,qx,qy,qz", "{t},left,{w},{x},{y},{z}\n{t},right,1,0,0,0"),
    ("# axes: x forward, y left, z up\n# units: degrees\nt,roll,pitch,yaw", "{t},{roll},{pitch},{yaw}"),
    ("qw,qx,qy,qz,roll,pitch,yaw", "{w},{x},{y},{z},{roll},{pitch},{yaw}"),
    (f"FREQUENCY\t100\nBODY_NAMES\tHead\tFoot\n{QUALISYS_BODY}", f"{QUALISYS_CELLS}\t\t{QUALISYS_CELLS}\t"),
    (
        test_log_statements.MOTIVE.format("XYZ")
        + ",,Rotation,Rotation,Rotation,Position,Position,Position\nFrame,Time,X,Y,Z,X,Y,Z",
        "{n},{t},{roll},{pitch},{yaw},1,2,3",
    ),
]
DEVICE_LOGS = encoded(
    *(test_logs.written(head, row) for head, row in LOG_TEMPLATES), test_tracks.TWO_HANDS, test_tracks.TF_ECHO
)
PASTED_ROWS = [
    "FQuat({x:.5f}, {y:.5f}, {z:.5f}, {w:.5f})",
    "LogTemp: P={pitch:.2f} Y={yaw:.2f} R={roll:.2f}",
    "Quaternion.Euler({pitch:.1f}f, {yaw:.1f}f, {roll:.1f}f)",
    "{yaw:.1f} about z",
    "wxyz {w:.4f} {x:.4f} {y:.4f} {z:.4f}",
]
PASTED_LINES = encoded(*("\n".join(test_logs.written("", row).split("\n")[:10]) for row in PASTED_ROWS))
STREAMS = [
    *encoded(
        *(
            "\n".join([*test_live_streams.BANNER, heading, *[row] * 9, *test_live_streams.STATUS_LINES, row])
            for heading, row in test_live_streams.TABLES.items()
        )
    ),
    *PASTED_LINES,
    *(b"\n".join(log.split(b"\n")[:40]) for log in DEVICE_LOGS),
]
BAG_INDEX = b"""rosbag2_bagfile_information:
  version: 9
  storage_identifier: mcap
  relative_file_paths:
    - run.mcap
  files:
    - path: "run.mcap"
      message_count: 14
    - path: run_1.mcap
"""

# Meshes

OBJ = b"""mtllib model.mtl
o wing
v 0 0 0
v 1 0 0
v 1 1 0
v 0 1 0.5
vt 0 0
vt 1 1
vn 0 0 1
usemtl red
f 1/1/1 2/2/1 3/1/1 4/2/1
o tail
usemtl glass
f -1 -2 -4
"""
MTL = b"newmtl red\nKa 0.1 0.1 0.1\nKd 1 0 0\nNs 20\nnewmtl glass\nKd 0 0.5 1\nd 0.5\nmap_Kd none.png\n"
TEXT_STL = b"""solid part
facet normal 0 0 1
outer loop
vertex 0 0 0
vertex 1 0 0
vertex 0 1 0
endloop
endfacet
endsolid part
"""
BINARY_STL = (
    bytes(80) + struct.pack("<I", 2) + struct.pack("<12fH", 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0) * 2
)
PLY_HEADER = b"""ply
format %s 1.0
element vertex 4
property float x
property float y
property float z
element face 1
property list uchar int vertex_indices
property uchar red
property uchar green
property uchar blue
end_header
"""
TEXT_PLY = PLY_HEADER % b"ascii" + b"0 0 0\n1 0 0\n1 1 0\n0 1 1\n4 0 1 2 3 255 128 0\n"
BINARY_PLY = PLY_HEADER % b"binary_little_endian" + struct.pack(
    "<12fB4i3B", *(0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 1), *(4, 0, 1, 2, 3), *(255, 128, 0)
)

# Lessons

TEX = encoded(
    r"q = \cos\frac{\theta}{2} + \hat{n} \sin\frac{\theta}{2}",
    r"\begin{pmatrix} 1 & 0 \\ -\sqrt{2} & x_1^{2} \end{pmatrix} \vec{v}",
    r"\left\| \sum_{i=1}^{3} \overline{a_i} \right\| \hspace{2em} \text{is } \mathbf{1}",
)
MARKUP = encoded(
    "Turn by {a:°} about [x|the x axis], which is `{a + 1:2}` or {turn(k, a):axis}.",
    r"So $[y|\cos\frac{\theta}{2}] = \val{cos(a / 2)}$, and v_1 is x^(2).",
    r"$R = \val{turn(k, a):matrix} \cancel{\text{and}} \textcolor{z}{\new{2}}$",
)
MARKUP_LESSON = """version = 3
title = "Markup"
[[step]]
title = "A step"
text = TEXT
show = [{ visual = "turn", axis = "j", angle = "a" }]
controls = [{ name = "a", range = [0, 90], unit = "°" }]
"""
KEPT_ANSWERS = json.loads((SAVED / "answers-1.json").read_text("utf-8"))
TYPED_ANSWERS = encoded(
    *KEPT_ANSWERS["answers"].values(),
    "q = cos(30°) + k sqrt(1/4)",
    "2π/3",
    "[[0, -1, 0], [1, 0, 0], [0, 0, 1]]^T",
)
LECTURE_BACKUP = json.dumps(
    {"version": 1, "text": (SAVED / "lesson-3.toml").read_text("utf-8"), "folder": str(SAVED)}, indent=1
).encode()
HOMEWORK_BACKUP = json.dumps(
    {"version": 1, "set": str(SAVED / "lesson-3.toml"), "homework": KEPT_ANSWERS}, indent=1
).encode()

# Rigs

PYTHON_RIG = b"""from quatlab import param
ARM = param(ARGUMENTS)
def update(pose, controls, dt):
    return pose.moved(pose.forward, ARM * dt)
"""
ASSIGNMENTS = [b"arm=4", b"fov = 60.5", b"up=z", b"auto-level=0.25"]
