"""All the program's state, and how input changes it. It knows no GL, no ImGui and no clock."""

from quatlab.studio.input import FrameInput
from quatlab.studio.studio import Studio

__all__ = ["FrameInput", "Studio"]
