"""The DTR and RTS lines, whose changes reset a board."""

import os
import sys

import pytest
import serial
from serial.urlhandler.protocol_loop import Serial as Loopback

from quatlab.formats.logs import serial_ports
from tests.window.desktop import eventually

CONTROL_FLAGS = 2  # Their index in a list of termios settings.


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no pseudo-terminals.")
def test_a_port_is_told_not_to_hang_up_when_it_is_closed():
    import termios

    board_end, port_end = os.openpty()
    settings = termios.tcgetattr(port_end)
    settings[CONTROL_FLAGS] |= termios.HUPCL
    termios.tcsetattr(port_end, termios.TCSANOW, settings)
    stream = serial_ports.open_serial_port(os.ttyname(port_end), 115200)
    stream.stop()
    eventually(lambda: stream.end_reason)
    assert not termios.tcgetattr(port_end)[CONTROL_FLAGS] & termios.HUPCL
    os.close(port_end)
    os.close(board_end)


def follow_board(monkeypatch, needs_dtr):
    """Follow pyserial's loopback port as on Windows, and return each (DTR, RTS) state that it was in."""
    states = []

    class Board(Loopback):
        def _update_dtr_state(self):
            states.append((self.dtr, self.rts))

        _update_rts_state = _update_dtr_state

        def read(self, size=1):
            if self.dtr or not needs_dtr:
                self.write(b"1 0 0 0\n")
            return super().read(size)

    monkeypatch.setattr(serial, "Serial", Board)
    monkeypatch.setattr(serial_ports, "OPENS_WITH_LINES_OFF", True)
    monkeypatch.setattr(serial_ports, "SILENT_SECONDS", 0)
    stream = serial_ports.open_serial_port("loop://", 115200)
    lines = []
    eventually(lambda: lines.extend(stream.take()) or len(lines) > 3)
    stream.stop()
    eventually(lambda: stream.end_reason)
    return list(dict.fromkeys(states))


def test_the_lines_stay_off_for_a_board_that_is_talking(monkeypatch):
    assert follow_board(monkeypatch, needs_dtr=False) == [(False, False)]


def test_a_silent_board_gets_dtr_and_then_rts(monkeypatch):
    assert follow_board(monkeypatch, needs_dtr=True) == [(False, False), (True, False), (True, True)]
