"""What was just pasted, and the other ways in which it could be read."""

from dataclasses import dataclass, replace

from quatlab.notation.axes import AxisMap
from quatlab.notation.reading import ParseResult, read_in_own_system
from quatlab.notation.systems import DEFAULT_SYSTEM, System
from quatlab.scene.document import Document


@dataclass
class PasteCandidates:
    """It stands for as long as the document is the one that it left."""

    results: tuple[ParseResult, ...]
    before: Document
    after: Document
    chosen: int = 0


def parse_in_system(text: str, system: System) -> tuple[ParseResult, ...]:
    """In this system's numbers. Another engine's own text is converted, so that it looks as it does there."""
    first = read_in_own_system(text, None if system == DEFAULT_SYSTEM else system)
    source = first.system if first.system and first.system.axes else system
    readings, mapping = (first, *first.alternatives), source.to_world.then(system.from_world)
    if mapping == AxisMap():
        return readings
    converted = [
        ParseResult(mapping.rotation(each.quaternion), each.read_as, each.label, each.notes)
        for each in readings
    ]
    converted[0] = replace(converted[0], label=f"{source.title} axes").with_note(
        f"It was converted: {source.title} (x, y, z) is {system.title} ({mapping.as_text()})."
    )
    as_given = replace(first, label="same numbers", read_as=f"{first.read_as}, but on {system.title}'s axes")
    return (*converted, as_given)
