"""Handing a lesson out: as slides, as a worksheet, or as numbered pictures."""
