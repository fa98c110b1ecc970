"""The kinds of file that quatlab does not read, each with a way to convert it.

To start reading a kind, add its loader and delete its row.
"""

import re
from collections.abc import Callable
from typing import NamedTuple

from quatlab.errors import InputError
from quatlab.loaders.loader import FileStart

Test = Callable[[FileStart], bool]
MAVLINK_OVERHEADS = {0xFE: 8, 0xFD: 12}  # The bytes around a payload, by the first byte of version 1 or 2.
MAVLINK_SIGNATURE_BYTES = 13
TLOG_STAMP_BYTES = 8
MIN_TLOG_RECORDS = 2
XML_PROLOG = r"\s*(?:(?:<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^>]*>)\s*)*+"


class UnreadKind(NamedTuple):
    """A kind of file, how to tell it, and what to do with it."""

    name: str  # Completes "It is ...".
    test: Test
    advice: str


class UnreadFileError(InputError):
    """A file is of a kind that is not read."""

    def __init__(self, kind: UnreadKind, file_name: str) -> None:
        super().__init__(f"{file_name}: It is {kind.name}, which quatlab does not read: {kind.advice}.")
        self.kind = kind


def _magic(pattern: bytes, suffix: str = "") -> Test:
    """A test that a file's bytes start with a pattern, and that it has the suffix, if one is given."""
    return lambda start: suffix in ("", start.suffix) and bool(re.match(pattern, start.data, re.DOTALL))


def _text(pattern: str) -> Test:
    """A test that a file's text, in any encoding, starts with a pattern."""
    return lambda start: bool(re.match(pattern, start.text, re.DOTALL))


def _xml(root: str) -> Test:
    """A test that a file is XML whose root element starts with a pattern."""
    return _text(rf"{XML_PROLOG}<(?:{root})(?:[\s>/]|$)")


def _zip_of(name: bytes) -> Test:
    """A test that a file is a ZIP archive, and that the name of an early entry starts with a pattern."""
    return _magic(rb"(?=PK\x03\x04).*?PK\x03\x04.{26}(?:" + name + b")")


def _is_telemetry_log(start: FileStart) -> bool:
    """Whether it begins with MAVLink packets, each after a big-endian count of microseconds."""
    position = 0
    for _ in range(MIN_TLOG_RECORDS):
        record = start.data[position : position + TLOG_STAMP_BYTES + 3]
        if len(record) < TLOG_STAMP_BYTES + 3 or record[0] != 0:
            return False
        version, payload_size, flags = record[TLOG_STAMP_BYTES:]
        if version not in MAVLINK_OVERHEADS:
            return False
        position += TLOG_STAMP_BYTES + MAVLINK_OVERHEADS[version] + payload_size
        if version == 0xFD and flags & 1:
            position += MAVLINK_SIGNATURE_BYTES
    return True


def _is_colmap_model(start: FileStart) -> bool:
    """Whether it has one of COLMAP's names, and begins with a 64-bit count. It has no magic number."""
    return start.path.name in ("images.bin", "cameras.bin", "points3D.bin") and start.data[4:8] == bytes(4)


def _is_binary_stl(start: FileStart) -> bool:
    """Whether it is named as an STL, and has just the size that its count of triangles needs."""
    triangle_count = int.from_bytes(start.data[80:84], "little")
    return start.suffix == ".stl" and start.path.stat().st_size == 84 + 50 * triangle_count


def _is_c3d(start: FileStart) -> bool:
    """Whether its header points to a block of parameters that names one of the three types of processor."""
    if len(start.data) < 2 or start.data[1] != 0x50 or not 2 <= start.data[0] < 9:
        return False
    processor_index = 512 * (start.data[0] - 1) + 3
    return start.data[processor_index : processor_index + 1] in (b"T", b"U", b"V")


SAVE_AS_CSV = "save the sheet as CSV, or run LibreOffice's “soffice --headless --convert-to csv FILE”"
URDF_TO_GLB = "in Python, “yourdfpy.URDF.load({}).scene.export('robot.glb')” makes a model"
MAVLOGDUMP = "pymavlink's “mavlogdump.py --format csv --types {} FILE > attitude.csv” makes a log of it"
ASSIMP = "“assimp export FILE model.glb” converts it"
FROM_BLENDER = "export it from Blender as glTF"
THROUGH_BLENDER = "import it into Blender and export it as glTF"
UNPACK = "unpack it, and open the file inside"

# The first that fits is taken, so a kind comes before the container that it is stored in.
UNREAD_KINDS = (
    # Robots and simulators.
    UnreadKind(
        "a xacro template for a URDF",
        _xml(r"robot\s[^>]*xmlns:xacro[^>]*"),
        "“xacro FILE > robot.urdf” expands it; then, " + URDF_TO_GLB.format("'robot.urdf'"),
    ),
    UnreadKind(
        "a URDF robot description",
        _xml("robot"),
        URDF_TO_GLB.format("'FILE'") + '; or paste one rpy="…" from it',
    ),
    UnreadKind(
        "an SDF world or model, for Gazebo",
        _xml("sdf"),
        'open a mesh that it names, or paste the last three numbers of a <pose> as rpy="…"',
    ),
    UnreadKind(
        "a MuJoCo model (MJCF)",
        _xml("mujoco|mujocoinclude"),
        'open a mesh that it names, or paste one quat="…" from it',
    ),
    # Flight logs.
    UnreadKind("an ArduPilot DataFlash log (.BIN)", _magic(rb"\xa3\x95\x80"), MAVLOGDUMP.format("ATT")),
    UnreadKind("an ArduPilot text log", _text(r"FMT, ?\d+, ?\d+, ?\w+,"), MAVLOGDUMP.format("ATT")),
    UnreadKind("a MAVLink telemetry log (.tlog)", _is_telemetry_log, MAVLOGDUMP.format("ATTITUDE")),
    UnreadKind(
        "a Betaflight or INAV Blackbox log",
        _magic(rb"H Product:Blackbox"),
        "“blackbox_decode --simulate-imu FILE”, from blackbox-tools, writes its attitude as CSV",
    ),
    UnreadKind(
        "part of a binary COLMAP model",
        _is_colmap_model,
        "“colmap model_converter --input_path FOLDER --output_path FOLDER --output_type TXT” "
        "writes images.txt",
    ),
    # Models and motion capture.
    UnreadKind("an FBX model", _magic(rb"Kaydara FBX Binary|; FBX \d"), THROUGH_BLENDER),
    UnreadKind("a Blender file", _magic(rb"BLENDER(?:[-_][vV]|\d\d-\d\dv)\d"), FROM_BLENDER),
    UnreadKind("a compressed Blender file", _magic(rb"\x1f\x8b|\x28\xb5\x2f\xfd", ".blend"), FROM_BLENDER),
    UnreadKind("a USD scene", _magic(rb"#usda \d|PXR-USDC"), THROUGH_BLENDER),
    UnreadKind("a USDZ scene", _zip_of(rb"[ -~]{1,200}\.usd"), THROUGH_BLENDER),
    UnreadKind("a COLLADA model", _xml("COLLADA"), ASSIMP),
    UnreadKind("a 3MF model", _zip_of(rb"3D/\w+\.model"), ASSIMP),
    UnreadKind("a 3DS model", _magic(rb"MM.{4}(?:\x02\0\x0a\0\0\0|==)"), ASSIMP),
    UnreadKind(
        "a STEP model", _text("ISO-10303-21;"), "export it as STL from a CAD program, such as FreeCAD"
    ),
    UnreadKind(
        "C3D motion capture",
        _is_c3d,
        "export the rigid bodies' rotations as CSV or TSV from the capture software, as markers have none",
    ),
    # Tables and arrays.
    UnreadKind("an Excel workbook (.xlsx)", _zip_of(rb"xl/"), SAVE_AS_CSV),
    UnreadKind(
        "an OpenDocument spreadsheet (.ods)",
        _magic(rb"PK\x03\x04.*application/vnd\.oasis\.opendocument\.spreadsheet"),
        SAVE_AS_CSV,
    ),
    UnreadKind(
        "an old Excel workbook (.xls), or another Office file", _magic(rb"\xd0\xcf\x11\xe0"), SAVE_AS_CSV
    ),
    UnreadKind(
        "a MATLAB .mat file",
        _magic(rb"MATLAB \d\.\d MAT-file"),
        "load it in MATLAB, where “writematrix(VARIABLE, 'log.csv')” writes one array as CSV",
    ),
    UnreadKind(
        "an HDF5 file",
        _magic(rb"\x89HDF\r\n"),
        "in Python, “numpy.save('log.npy', h5py.File('FILE')['NAME'])” writes one dataset as .npy",
    ),
    UnreadKind(
        "a NumPy archive (.npz)",
        _zip_of(rb"[ -~]{1,200}\.npy"),
        "in Python, “numpy.save('log.npy', numpy.load('FILE')['NAME'])” writes one array as .npy",
    ),
    UnreadKind(
        "a Parquet table",
        _magic(rb"PAR1\x15"),
        "in Python, “pandas.read_parquet('FILE').to_csv('log.csv')” writes it as CSV",
    ),
    UnreadKind(
        "an Arrow or Feather table",
        _magic(rb"ARROW1\0\0"),
        "in Python, “pandas.read_feather('FILE').to_csv('log.csv')” writes it as CSV",
    ),
    UnreadKind("a Python pickle", _magic(rb"\x80[\x02-\x05]"), "have the program that saved it write CSV"),
    UnreadKind(
        "an SQLite database",
        _magic(rb"SQLite format 3\0"),
        '“sqlite3 -header -csv FILE "select * from TABLE" > log.csv” writes one table as CSV',
    ),
    # Documents, pictures and what a download can turn out to be.
    UnreadKind(
        "a Word document", _zip_of(rb"word/"), "copy the numbers and paste them, or save it as plain text"
    ),
    UnreadKind("a rich text document", _text(r"\{\\rtf1"), "save it as plain text"),
    UnreadKind("a PDF", _magic(rb"%PDF-\d"), "copy the numbers and paste them"),
    UnreadKind(
        "a web page",
        _text(r"(?i)\s*<(?:!doctype html|html[\s>])"),
        "if it was meant to be a file that the page shows, download the raw file instead",
    ),
    UnreadKind(
        "a Git LFS pointer",
        _magic(rb"version https://git-lfs\.github\.com/spec/"),
        "“git lfs pull” fetches the file that it stands for",
    ),
    UnreadKind(
        "an image",
        _magic(rb"\x89PNG\r\n|\xff\xd8\xff|GIF8[79]a|RIFF.{4}WEBP|II\*\0|MM\0\*|BM.{4}\0\0\0\0"),
        "if it shows a rotation, paste that as text; a texture opens with its model",
    ),
    UnreadKind(
        "a video or a photo",
        _magic(rb"\0\0.{2}ftyp|\x1a\x45\xdf\xa3|RIFF.{4}AVI "),
        "export the camera's orientation as CSV from its own software, or from a tracker such as COLMAP",
    ),
    # Archives.
    UnreadKind("a ZIP archive", _magic(rb"PK\x03\x04"), UNPACK),
    UnreadKind("a tar archive", _magic(rb".{257}ustar(?:\0|  \0)"), "“tar -xf FILE” unpacks it"),
    UnreadKind("a 7-Zip or RAR archive", _magic(rb"7z\xbc\xaf\x27\x1c|Rar!\x1a\x07"), UNPACK),
    UnreadKind("a gzip file", _magic(rb"\x1f\x8b\x08"), "“gzip -dk FILE” unpacks it"),
    UnreadKind("a bzip2 file", _magic(rb"BZh\d1AY&SY"), "“bzip2 -dk FILE” unpacks it"),
    UnreadKind("an xz file", _magic(rb"\xfd7zXZ\0"), "“xz -dk FILE” unpacks it"),
    UnreadKind("a Zstandard file", _magic(rb"\x28\xb5\x2f\xfd"), "“zstd -d FILE” unpacks it"),
)


def find_unread_kind(start: FileStart) -> UnreadKind | None:
    """The kind that a file's first bytes show it to be, if that is one that is not read."""
    if _is_binary_stl(start):  # Its first 80 bytes are free text, often the name of another format.
        return None
    return next((kind for kind in UNREAD_KINDS if kind.test(start)), None)
