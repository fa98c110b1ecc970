"""A file of a kind that is not read is named by its contents, with a way to convert it."""

import bz2
import gzip
import io
import lzma
import pickle
import sqlite3
import struct
import tarfile
import zipfile
from contextlib import closing

import numpy as np
import pytest
import scipy.io
import trimesh
from PIL import Image

from quatlab import cli, read_log
from quatlab.loaders.registry import probe
from quatlab.loaders.unread_kinds import UNREAD_KINDS, UnreadFileError
from tests.ui.test_files import drop

TABLE = b"qw,qx,qy,qz\n" + b"0.8,0.6,0,0\n" * 5
URDF = '<?xml version="1.0"?>\n<!-- <sdf> -->\n<robot name="r">\n' + '<origin rpy="0 0 1" xyz="1 2 3"/>\n' * 9


def saved(write):
    """The bytes that a function writes to a file."""
    file = io.BytesIO()
    write(file)
    return file.getvalue()


def zipped(*names, contents=TABLE):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for name in names:
            archive.writestr(name, contents)
    return file.getvalue()


def tarred(file):
    with tarfile.open(fileobj=file, mode="w") as archive:
        archive.addfile(tarfile.TarInfo("log.csv"))


def database(columns):
    with closing(sqlite3.connect(":memory:")) as connection:
        connection.execute(f"create table topics({columns})")
        return connection.serialize()


def telemetry(packet):
    return (struct.pack(">Q", 1_700_000_000_000_000) + packet) * 3


def picture(image_format):
    return saved(lambda file: Image.new("RGB", (2, 2)).save(file, image_format))


# The contents, words of the kind's name, words of the advice, and the file's name if that matters.
FILES = [
    (URDF.encode(), "a URDF robot", "yourdfpy"),
    (URDF.encode("utf-16"), "a URDF robot", "yourdfpy"),
    (URDF.encode("utf-8-sig"), "a URDF robot", "yourdfpy", "robot.obj"),
    (b'<robot name="r"\n xmlns:xacro="http://www.ros.org/wiki/xacro">', "xacro", "xacro FILE"),
    (b"<?xml version='1.0' ?>\r\n<sdf version='1.6'>", "SDF", "<pose>"),
    (b'<mujoco model="arm">', "MJCF", "quat="),
    (b"\xa3\x95\x80\x80YFMT\0BBnNZ", "ArduPilot DataFlash", "--types ATT "),
    (b"FMT, 128, 89, FMT, BBnNZ, Type,Length\nATT, 1, 2, 3, 4\n", "ArduPilot text", "--types ATT "),
    (telemetry(b"\xfe\x09" + bytes(15)), ".tlog", "--types ATTITUDE"),
    (telemetry(b"\xfd\x09\x00" + bytes(18)), ".tlog", "--types ATTITUDE"),
    (telemetry(b"\xfd\x09\x01" + bytes(31)), ".tlog", "--types ATTITUDE"),
    (b"H Product:Blackbox flight data recorder\n", "Blackbox", "blackbox_decode"),
    (struct.pack("<QI4d", 1, 1, 1, 0, 0, 0), "COLMAP", "model_converter", "images.bin"),
    (b"Kaydara FBX Binary  \0", "FBX", "glTF"),
    (b"; FBX 7.5.0 project file\n", "FBX", "glTF"),
    (b"BLENDER-v402", "Blender", "glTF"),
    (gzip.compress(b"BLENDER-v279"), "Blender", "glTF", "old.blend"),
    (b"#usda 1.0\n", "USD", "glTF"),
    (b"PXR-USDC\0", "USD", "glTF"),
    (zipped("scene.usdc"), "USDZ", "glTF"),
    (b'<?xml version="1.0"?><COLLADA version="1.4.1">', "COLLADA", "assimp"),
    (zipped("[Content_Types].xml", "3D/3dmodel.model"), "3MF", "assimp"),
    (b"MM\x20\0\0\0\x02\0\x0a\0\0\0", "3DS", "assimp"),
    (b"ISO-10303-21;\n", "STEP", "STL"),
    (b"\x02\x50" + bytes(510) + b"\x01\x50\x03\x54", "C3D", "CSV"),
    (zipped("[Content_Types].xml", "xl/workbook.xml"), "Excel", "CSV"),
    (zipped("mimetype", contents="application/vnd.oasis.opendocument.spreadsheet"), ".ods", "CSV"),
    (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", ".xls", "CSV"),
    (saved(lambda file: scipy.io.savemat(file, {"q": np.eye(4)})), "MATLAB", "writematrix"),
    (b"\x89HDF\r\n\x1a\n", "HDF5", "h5py"),
    (saved(lambda file: np.savez_compressed(file, q=np.eye(4))), ".npz", "numpy.save"),
    (b"PAR1\x15\x04", "Parquet", "read_parquet"),
    (b"ARROW1\0\0", "Feather", "read_feather"),
    (pickle.dumps([1, 0, 0, 0]), "pickle", "CSV"),
    (database("qw"), "SQLite database", "sqlite3"),
    (zipped("word/document.xml"), "Word", "paste"),
    (b"{\\rtf1\\ansi 1 0 0 0}", "rich text", "plain text"),
    (picture("PDF"), "PDF", "paste"),
    (b"\n\n<!DOCTYPE html>\n<html>", "web page", "raw file"),
    (b"version https://git-lfs.github.com/spec/v1\n", "Git LFS", "git lfs pull", "model.glb"),
    *((picture(name), "an image", "paste") for name in ("PNG", "JPEG", "GIF", "TIFF", "BMP")),
    (b"\0\0\0\x20ftypisom", "video", "CSV"),
    (zipped("log.csv"), "ZIP", "unpack"),
    (saved(tarred), "tar", "tar -xf"),
    (b"7z\xbc\xaf\x27\x1c", "7-Zip", "unpack"),
    (gzip.compress(TABLE), "gzip", "gzip -dk"),
    (bz2.compress(TABLE), "bzip2", "bzip2 -dk"),
    (lzma.compress(TABLE), "xz", "xz -dk"),
    (b"\x28\xb5\x2f\xfd", "Zstandard", "zstd -d"),
]


def test_each_kind_is_named_by_its_contents(tmp_path):
    found = set()
    for contents, name, advice, *file_name in FILES:
        path = tmp_path / (file_name[0] if file_name else "log.csv")
        path.write_bytes(contents)
        with pytest.raises(UnreadFileError) as refusal:
            read_log(path)
        what, _, how = str(refusal.value).partition(", which quatlab does not read: ")
        assert name in what
        assert advice in how
        found.add(refusal.value.kind)
    assert found == set(UNREAD_KINDS)


@pytest.mark.parametrize(
    "first_line", ["PAR1,PAR2", "BM sensor log", "# <robot>", "BLENDER export", "HIERARCHY", "<robotics> lab"]
)
@pytest.mark.parametrize("name", ["log.bin", "log.xlsx", "images.bin"])
def test_a_log_is_read_whatever_its_name_and_title(tmp_path, name, first_line):
    (tmp_path / name).write_bytes(f"{first_line}\n".encode() + TABLE)
    assert read_log(tmp_path / name).xyzw[0] == pytest.approx([0.6, 0, 0, 0.8])


def test_a_binary_stl_may_begin_with_anything(tmp_path):
    box = trimesh.creation.box().export(file_type="stl")
    (tmp_path / "box.stl").write_bytes(b"ISO-10303-21;".ljust(80) + box[80:])
    assert probe(tmp_path / "box.stl")[0].loader.kind == "model"


@pytest.mark.parametrize(
    "command",
    [
        "FILE",
        "FILE --open-as log",
        "render FILE --out OUT",
        "log FILE",
        "log FILE --list",
        "replay FILE --camera fps",
    ],
)
def test_every_command_names_it(tmp_path, capsys, command):
    paths = {"FILE": tmp_path / "arm.urdf", "OUT": tmp_path / "out.png"}
    paths["FILE"].write_text(URDF)
    assert cli.main([str(paths.get(word, word)) for word in command.split()]) == 2
    [line] = capsys.readouterr().err.splitlines()
    assert "arm.urdf: It is a URDF robot description" in line


def test_a_log_is_not_written_over_one(tmp_path, capsys):
    (tmp_path / "log.csv").write_bytes(TABLE)
    (tmp_path / "book.csv").write_bytes(zipped("xl/workbook.xml"))
    assert cli.main(["log", str(tmp_path / "log.csv"), "--out", str(tmp_path / "book.csv")]) == 2
    assert "holds an Excel workbook (.xlsx), which would be lost" in capsys.readouterr().err


def test_the_window_names_it_and_asks_nothing(app, tmp_path):
    drop(app, tmp_path / "arm.urdf", URDF)
    assert "It is a URDF robot description" in app.text
    assert app.ui.dialog is None
