"""Exports a rig as one source file for a game engine. The templates are in assets/engines."""

from quatlab.cameras.export.engines import ENGINES
from quatlab.cameras.export.plan import refusal
from quatlab.cameras.export.source import ExportedRig, export_rig

__all__ = ["ENGINES", "ExportedRig", "export_rig", "refusal"]
