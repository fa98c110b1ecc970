"""Meshes for a skeleton that has no skin: an eight-sided bone from each joint to each of its children."""

import numpy as np

from quatlab.draw.mesh import Mesh
from quatlab.draw.node_model import NodeMesh
from quatlab.draw.palette import rgb
from quatlab.rotation import Z_AXIS, Quaternion, rows
from quatlab.scene.node_tree import NodeTree

BONE_COLOUR = rgb("d9d4c5")
WIDTH_PER_LENGTH = 0.13
MAX_WIDTH = 0.022  # As a fraction of the skeleton's size.
# A bone of length 1 along z, and width 1: its two ends, and the square near its joint.
CORNERS = np.array([(0, 0, 0), (0, 0, 1), (1, 0, 0.15), (0, 1, 0.15), (-1, 0, 0.15), (0, -1, 0.15)])
FACES = np.array([face for a, b in ((2, 3), (3, 4), (4, 5), (5, 2)) for face in ((0, b, a), (1, a, b))])


def bone_meshes(tree: NodeTree) -> dict[int, tuple[NodeMesh, ...]]:
    """Each joint's bones as one mesh, in its own coordinates."""
    size = float(np.linalg.norm(np.ptp(tree.rest_matrices()[:, :3, 3], axis=0)))
    bones: dict[int, list[Mesh]] = {}
    for node in tree.nodes:
        length = float(np.linalg.norm(node.position))
        if node.parent is None or length <= 1e-6 * size:
            continue
        width = min(WIDTH_PER_LENGTH * length, MAX_WIDTH * size)
        corners = Quaternion.between(Z_AXIS, node.position).rotate(CORNERS * (width, width, length))[FACES]
        normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]).repeat(3, axis=0)
        triangles = np.arange(FACES.size).reshape(-1, 3)
        bone = Mesh.from_arrays(corners.reshape(-1, 3), rows.directions(normals), triangles, BONE_COLOUR)
        bones.setdefault(node.parent, []).append(bone)
    joined = {joint: Mesh.joined(parts) for joint, parts in bones.items()}
    return {joint: (NodeMesh(mesh.vertices, mesh.triangles),) for joint, mesh in joined.items()}
