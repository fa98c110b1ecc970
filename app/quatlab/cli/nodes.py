"""`quatlab nodes`: a model's tree of nodes, at rest or at a moment of a clip."""

import json
from argparse import Namespace
from pathlib import Path
from typing import Any

from quatlab.cli.arguments import (
    CommandParser,
    number_within,
    print_note,
    run_with_progress,
)
from quatlab.errors import InputError, errors_prefixed_with
from quatlab.formats.logs.track_names import printable_name
from quatlab.formats.node_files import read_node_tree
from quatlab.loaders.registry import probe
from quatlab.notation.numbers import format_tuple
from quatlab.notation.summaries import scale_summary, turn_summary
from quatlab.rotation import ORIGIN
from quatlab.scene.clips import METHODS
from quatlab.scene.node_tree import Node, NodeTree

EXAMPLES = """examples:
  quatlab nodes car.glb
  quatlab nodes fox.glb --clip Walk --time 0.25 --json"""
MAX_INDENT = 40  # Levels. Deeper nodes are not indented further.
MAX_NAME_COLUMN = 60


def run(arguments: list[str]) -> int:
    """Run the command, and return its exit status."""
    options = _parse(arguments)
    path: Path = options.file
    if not any(match.loader.part_of == "model" and match.confidence for match in probe(path)):
        raise InputError(f"{path.name}: Only a glTF, GLB or BVH file has nodes.")
    is_posed = options.clip is not None or options.time is not None
    tree, notes = run_with_progress(read_node_tree(path, with_clips=is_posed or not options.json))
    nodes = dict(enumerate(tree.nodes))
    if is_posed:
        with errors_prefixed_with(path.name):
            clip = tree.find_clip(options.clip or "0")
        time = options.time or 0.0
        nodes |= tree.animated_nodes(clip, time, options.interpolation)
        notes += _clip_notes(tree, clip, time, is_chosen=options.clip is not None)
    for note in notes:
        print_note(note)
    if options.json:
        print(json.dumps([_record(index, node) for index, node in nodes.items()]))
    else:
        print("\n".join(_tree_lines(tree, nodes) + _clip_lines(tree)))
    return 0


def _parse(arguments: list[str]) -> Namespace:
    parser = CommandParser("nodes", "Print a model's nodes, each relative to its parent.", EXAMPLES)
    parser.add_argument("file", type=Path, metavar="MODEL", help="a .gltf, .glb or .bvh")
    parser.add_argument(
        "--clip", metavar="NAME|NUMBER", help="pose it by this clip; they are numbered from 0"
    )
    parser.add_argument(
        "--time", type=number_within(0, 1e9), metavar="SECONDS", help="in the clip (default: 0)"
    )
    parser.add_argument(
        "--interpolation", choices=METHODS, default="slerp", help="between linear rotation keys"
    )
    parser.add_argument("--json", action="store_true", help="print them as JSON, in the file's order")
    return parser.parse_args(arguments)


def _clip_notes(tree: NodeTree, index: int, time: float, is_chosen: bool) -> list[str]:
    clip = tree.clips[index]
    notes = []
    if not is_chosen and len(tree.clips) > 1:
        notes.append(f"The first clip, “{clip.name}”, was played; --clip chooses another.")
    if time > clip.duration + 1e-6:
        notes.append(f"The clip ends at {clip.duration:.6g} s, so its last keys hold.")
    return notes


def _record(index: int, node: Node) -> dict[str, Any]:
    return {
        "index": index,
        "name": node.name,
        "parent": node.parent,
        "xyzw": node.orientation.xyzw,
        "position": node.position,
        "scale": node.scale,
    }


def _tree_lines(tree: NodeTree, nodes: dict[int, Node]) -> list[str]:
    """A line for each node, under its parent, with only what differs from the identity."""
    names = {
        index: "  " * min(depth, MAX_INDENT) + printable_name(tree.label(index))
        for index, depth in tree.depths.items()
    }
    width = min(max(map(len, names.values()), default=0), MAX_NAME_COLUMN)
    lines = []
    for index, name in names.items():
        node = nodes[index]
        position = "" if node.position == ORIGIN else f"at {format_tuple(node.position, 4)}"
        details = "; ".join(
            filter(None, [turn_summary(node.orientation), position, scale_summary(node.scale)])
        )
        lines.append(f"{index:4}  {name:{width}}  {node.kind:6}  {details}".rstrip())
    return lines or ["It has no nodes."]


def _clip_lines(tree: NodeTree) -> list[str]:
    lines = [f"{index:4}  {clip.name}, {clip.duration:.6g} s" for index, clip in enumerate(tree.clips)]
    return ["", "clips:", *lines] if lines else []
