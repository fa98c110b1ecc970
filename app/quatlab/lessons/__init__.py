"""Lessons: their file format, their expressions, their formulas and their visuals."""
