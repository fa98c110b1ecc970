"""The large files that the benchmarks read. Each function writes into a folder, and gives the path."""

import shutil
from dataclasses import replace
from importlib.resources import files

import numpy as np

DISTINCT_LOG_ROWS = 10_000  # A longer log repeats them, with new times.
LOG_RATE = 200
JOINT_COUNT = 24  # As many as a simple game character has.


def write_log(folder, row_count):
    """A random walk of positions and unit quaternions, as CSV."""
    rng = np.random.default_rng(0)
    walk = np.cumsum(rng.normal(0, 0.01, (DISTINCT_LOG_ROWS, 7)), axis=0) + 1
    poses = []
    for row in walk:
        position = row[:3]
        xyzw = row[3:] / np.linalg.norm(row[3:])
        poses.append(",".join(f"{value:.6f}" for value in (*position, *xyzw)))
    path = folder / f"{row_count}.csv"
    with path.open("w") as file:
        file.write("time,tx,ty,tz,qx,qy,qz,qw\n")
        for index in range(row_count):
            file.write(f"{index / LOG_RATE:.3f},{poses[index % DISTINCT_LOG_ROWS]}\n")
    return path


def write_tum_pair(folder, row_count):
    """A random walk and a noisy copy of it, whose clock is a millisecond later. Gives both paths."""
    rng = np.random.default_rng(0)
    walk = np.cumsum(rng.normal(0, 0.002, (row_count, 7)), axis=0) + 1
    paths = folder / "truth.txt", folder / "estimate.txt"
    for index, path in enumerate(paths):
        poses = walk + index * rng.normal(0, 0.001, walk.shape)
        poses[:, 3:] /= np.linalg.norm(poses[:, 3:], axis=1, keepdims=True)
        times = 1.3e9 + np.arange(row_count) / LOG_RATE + index / 1000
        np.savetxt(path, np.column_stack([times, poses]), "%.6f", header="timestamp tx ty tz qx qy qz qw")
    return paths


def write_camera_input(folder):
    """Six minutes of looking about while moving, with a row for each frame at 60 a second."""
    times = np.arange(6 * 60 * 60) / 60
    yaw = 1.5 * np.sin(0.7 * times)
    pitch = 0.5 * np.sin(1.3 * times)
    right = 0.03 * np.sin(0.3 * times)
    forward = 0.05 * np.cos(0.9 * times)
    columns = np.broadcast_arrays(1 / 60, yaw, pitch, 0, right, 0, forward)
    path = folder / "input.csv"
    header = "seconds,yaw,pitch,roll,right,up,forward"
    np.savetxt(path, np.column_stack(columns), "%.9g", ",", header=header, comments="")
    return path


def grid_triangles(rows, columns):
    """The triangles of a grid of vertices whose rows are closed rings."""
    corners = np.arange(rows * columns).reshape(rows, columns)
    a = corners[:-1]
    b = np.roll(a, -1, axis=1)
    c = b + columns
    d = a + columns
    return np.stack([a, b, c, a, c, d], axis=-1).reshape(-1, 3)


def large_mesh():
    """The positions and the million triangles of a bumpy ball."""
    latitude, longitude = np.meshgrid(
        np.linspace(0.01, np.pi - 0.01, 501), np.linspace(0, 2 * np.pi, 1000, endpoint=False), indexing="ij"
    )
    radius = 1.4 + 0.1 * np.sin(9 * latitude) * np.cos(7 * longitude) + 0.01 * np.sin(90 * latitude)
    directions = np.sin(latitude) * np.cos(longitude), np.cos(latitude), np.sin(latitude) * np.sin(longitude)
    positions = radius[..., None] * np.stack(directions, axis=-1)
    return positions.reshape(-1, 3), grid_triangles(*radius.shape)


def write_mesh(folder, suffix):
    import trimesh

    path = folder / f"million{suffix}"
    trimesh.Trimesh(*large_mesh(), process=False).export(path)
    return path


def write_skinned_clip(folder):
    """A tube of 5,000 triangles on a chain of joints, all of which its clip turns."""
    from tests.model_samples import Gltf, about

    heights, angles = np.meshgrid(
        np.linspace(0, JOINT_COUNT - 1, 101), np.linspace(0, 2 * np.pi, 25, endpoint=False), indexing="ij"
    )
    positions = np.stack([np.cos(angles), heights, np.sin(angles)], axis=-1).reshape(-1, 3)
    lower = np.minimum(positions[:, 1].astype(int), JOINT_COUNT - 2)
    upper_weight = positions[:, 1] - lower
    gltf = Gltf()
    attributes = {
        "POSITION": gltf.accessor(positions),
        "JOINTS_0": gltf.accessor(np.outer(lower, (1, 1, 0, 0)) + np.array([0, 1, 0, 0]), "uint8"),
        "WEIGHTS_0": gltf.accessor(np.outer(upper_weight, (-1, 1, 0, 0)) + np.array([1, 0, 0, 0])),
    }
    indices = gltf.accessor(grid_triangles(*heights.shape).ravel(), "uint16")
    mesh = gltf.add("meshes", primitives=[{"attributes": attributes, "indices": indices}])
    joints = list(range(JOINT_COUNT))
    for joint in joints:
        gltf.add("nodes", translation=[0, min(joint, 1), 0], children=joints[joint + 1 : joint + 2])
    gltf.add("nodes", mesh=mesh, skin=0)
    binds = np.tile(np.eye(4), (JOINT_COUNT, 1, 1))
    binds[:, 3, 1] = np.negative(joints)
    gltf.add("skins", joints=joints, inverseBindMatrices=gltf.accessor(binds))
    times = np.linspace(0, 3, 91)
    channels = [
        (joint, "rotation", times, [about("z", 8 * np.sin(4 * time + joint / 3)) for time in times], "LINEAR")
        for joint in joints
    ]
    gltf.clip("Wave", *channels)
    return gltf.save(folder / "skinned.glb")


def write_full_scene(folder):
    from quatlab.formats.scenes import save_scene
    from quatlab.scene.document import MAX_OBJECTS, Document, default_document
    from quatlab.scene.saved import SavedScene

    (airplane,) = default_document().objects
    objects = (
        replace(
            airplane,
            id=index + 1,
            name=f"Airplane {index + 1}",
            position=(index % 23 * 4, 0, index // 23 * 4),
        )
        for index in range(MAX_OBJECTS)
    )
    path = folder / "full.json"
    save_scene(SavedScene(Document(tuple(objects))), path)
    return path


def write_large_files(folder):
    """A large file of each of the main kinds."""
    from tests.track_samples import write_bag

    lesson = folder / "lesson.toml"
    shutil.copyfile(files("quatlab.assets") / "lessons" / "09-sandwich.toml", lesson)
    return [
        *(write_mesh(folder, suffix) for suffix in (".obj", ".stl", ".ply", ".glb")),
        write_skinned_clip(folder),
        write_log(folder, 1_000_000),
        write_bag(folder, "mcap", count=20_000),
        write_camera_input(folder),
        write_full_scene(folder),
        lesson,
    ]
