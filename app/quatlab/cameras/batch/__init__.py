"""Replaying a whole recording on numpy columns, for the simple rigs. It takes the same steps as `simulation`.

A stage that is changed must be changed here too: a test flies both ways, with random rigs and input.
"""
