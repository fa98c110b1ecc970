"""Opening a serial port without resetting the board on it.

An Uno or an ESP32 resets when the DTR and RTS lines change. A board with USB of its own, such as a
Leonardo or a Pico, does not, but sends nothing until DTR is on.
"""

import os
import sys
import time
from contextlib import suppress
from typing import Any

from quatlab.errors import InputError, MachineError
from quatlab.formats.logs.live import LineStream

# Windows can open a port with both lines off. Linux and macOS always turn them on.
OPENS_WITH_LINES_OFF = sys.platform == "win32"
SILENT_SECONDS = 3.0  # A board that has said nothing by then is taken to be waiting for DTR.


def serial_port(port: str, baud: int) -> LineStream:
    try:
        import serial
    except ImportError:
        raise MachineError(
            "A serial port needs the serial extra, pyserial: install quatlab with “.[serial]”."
        ) from None
    try:
        device = serial.Serial(baudrate=baud, timeout=0.2)  # Not serial_for_url, which can open sockets.
        device.port = port
        if OPENS_WITH_LINES_OFF:
            device.dtr = False
            device.rts = False
        device.open()
    except (OSError, ValueError, OverflowError) as error:
        cause = os.strerror(error.errno) if isinstance(error, OSError) and error.errno else str(error)
        raise InputError(f"Cannot open the serial port {port}: {cause.lower()}.") from None
    if not OPENS_WITH_LINES_OFF:
        _keep_lines_on_after_closing(device)
    return LineStream(port, _Reader(device).read, device.close)


def _keep_lines_on_after_closing(device: Any) -> None:
    """Then the next opening changes nothing, and resets nothing."""
    if sys.platform != "win32":
        import termios

        with suppress(termios.error):
            settings = termios.tcgetattr(device.fileno())
            settings[2] &= ~termios.HUPCL  # Among the control flags: hang up on close.
            termios.tcsetattr(device.fileno(), termios.TCSANOW, settings)


class _Reader:
    def __init__(self, device: Any) -> None:
        self._device = device
        self._opened_at = time.monotonic()
        self._heard = False

    def read(self) -> bytes:
        """The bytes that have come. Turns the lines on if the board has been silent from the start."""
        device = self._device
        data: bytes = device.read(max(1, device.in_waiting))
        if data:
            self._heard = True
        elif not self._heard and not device.dtr and time.monotonic() > self._opened_at + SILENT_SECONDS:
            device.dtr = True  # First, because RTS alone resets an ESP32.
            device.rts = True
        return data
