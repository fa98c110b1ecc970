"""Failures that reach the user as one sentence, never as a traceback."""


class InputError(ValueError):
    """What the user gave cannot be used. The message names the cause and the place."""


class MachineError(RuntimeError):
    """This machine lacks something. The message says what to do about it."""


class NoDisplayError(MachineError):
    """There is no desktop here, as on a server, though pictures can still be drawn."""
