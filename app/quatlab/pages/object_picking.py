"""Which object is under the pointer, and where a scene's visible things are."""

from collections.abc import Iterator

import numpy as np

from quatlab.cameras.projection import Point, Projection
from quatlab.draw.placed_models import PlacedMesh, is_placed, place_models
from quatlab.pages.travel import find_travel
from quatlab.rotation import ORIGIN, Array, Vector, rows, vectors
from quatlab.scene.objects import MeshFile
from quatlab.state.app_state import AppState

JOINT_PICK_DISTANCE = 9.0  # In points.
FRAMED_HALF_SIZE = 1.2  # Of the box that shows round one point.
CROWDED_MARGIN = 1.7  # Several models need more room, as the outliner narrows the view.
FRAMED_MOMENTS = 7  # Of a clip, so that all its motion stays in view.
SPHERE_MARGIN = 1.001  # A mesh is tested if the ray meets its bounding sphere, grown by this factor.
MIN_DETERMINANT = 1e-60  # A mesh that is scaled to less cannot be picked.


def object_at(state: AppState, projection: Projection, position: Point) -> int | None:
    """The id of a skeleton's joint at this position, or else of the nearest object that the ray meets."""
    placed = place_models(state.shown, state.meshes)
    joints = []
    for model in placed:
        if model.model.meshes and not state.shows_skeleton:
            continue
        nodes = model.skeleton_nodes()
        distances = np.linalg.norm(projection.project(model.matrices[nodes, :3, 3]) - position, axis=1)
        joints += [
            (distance, -model.objects[node].id)
            for node, distance in zip(nodes, distances.tolist(), strict=True)
            if distance < JOINT_PICK_DISTANCE
        ]
    if joints:
        return -min(joints)[1]  # Of joints in one place, the last is the one that moves the skin.

    pieces = [*_single_pieces(state), *(piece for model in placed for piece in model.pieces)]
    return _nearest_hit(pieces, projection.ray(position)) if pieces else None


def _nearest_hit(pieces: list[PlacedMesh], ray: Array) -> int | None:
    """The object of the first piece that a ray meets."""
    matrices = np.array([piece.matrix for piece in pieces])
    bounds = np.array([piece.mesh.bounds for piece in pieces])
    with np.errstate(all="ignore"):
        indices = np.flatnonzero(np.abs(np.linalg.det(matrices[:, :3, :3])) > MIN_DETERMINANT)
        inverses = np.linalg.inv(matrices[indices, :3, :3])
        # The ray on each mesh's axes. The direction keeps its scale, so that distances stay the world's.
        starts = np.einsum("nij,nj->ni", inverses, ray[0] - matrices[indices, :3, 3])
        directions = inverses @ ray[1]
        lows, highs = bounds[indices].transpose(1, 0, 2)
        misses = np.cross((lows + highs) / 2 - starts, rows.directions(directions))
        is_near = rows.lengths(misses) <= SPHERE_MARGIN * rows.lengths(highs - lows) / 2
    hits = []
    for index, start, direction in zip(indices[is_near], starts[is_near], directions[is_near], strict=True):
        distance = pieces[index].mesh.ray_distance(np.array([start, direction]))
        if distance is not None:
            hits.append((distance, pieces[index].object_id))
    return min(hits)[1] if hits else None


def _single_pieces(state: AppState) -> Iterator[PlacedMesh]:
    """The mesh of each object that is not part of a glTF or BVH model."""
    document = state.shown
    for item in document.objects:
        if not is_placed(item, state.meshes):
            mesh = state.meshes.mesh(item.model, state.system.to_world)
            yield PlacedMesh(item.id, mesh, document.in_world(item).model_matrix)


def points_to_frame(state: AppState) -> list[Vector]:
    """Points such that a view which fits a built-in model at each shows all that is visible."""
    document = state.shown
    points = []
    for item in document.objects:
        is_bare_node = isinstance(item.model, MeshFile) and not item.model.part and item.parent is not None
        if not (is_bare_node or is_placed(item, state.meshes)):
            points.append(document.in_world(item).origin)
    if (selected := state.selected_in_world) and selected.is_node:  # Such as a camera, which has no mesh.
        points.append(selected.pivot)
    is_alone = document.top_level_count == 1
    moments = [state.clip_playhead.time]
    if state.clip_duration and find_travel(state) is None:
        moments += np.linspace(0, state.clip_duration, FRAMED_MOMENTS).tolist()
    for time in moments:
        for model in place_models(state.posed_at(time).shown, state.meshes):
            if model.bounds is not None:
                centre = model.bounds.mean(axis=0)
                excess = (model.bounds[1] - centre - FRAMED_HALF_SIZE).clip(0)
                points += [vectors.as_vector(centre - excess), vectors.as_vector(centre + excess)]
    if not is_alone and document.node_groups:
        middle = np.mean(points or [ORIGIN], axis=0)
        points = [vectors.as_vector(middle + CROWDED_MARGIN * (point - middle)) for point in points]
    return points
