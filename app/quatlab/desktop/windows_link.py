"""Writing a Windows shortcut (.lnk) through the shell's own COM object."""

import ctypes
import subprocess
import sys
from collections.abc import Sequence
from contextlib import ExitStack
from pathlib import Path
from uuid import UUID

from quatlab.desktop import APPLICATION_ID

SHELL_LINK_CLASS = UUID("00021401-0000-0000-C000-000000000046")
SHELL_LINK_INTERFACE = UUID("000214F9-0000-0000-C000-000000000046")
PERSIST_FILE_INTERFACE = UUID("0000010B-0000-0000-C000-000000000046")
PROPERTY_STORE_INTERFACE = UUID("886D8EEB-8CF2-4446-8D02-CDBA1DBDCF99")
APPLICATION_ID_KEY = UUID("9F4C2855-9F79-4B39-A8D0-E1D42DE1D5F3").bytes_le + (5).to_bytes(4, "little")
WIDE_STRING = 31  # VT_LPWSTR.
IN_PROCESS = 1
# Each method's place in its interface's table: IUnknown's, IShellLinkW's, IPropertyStore's, IPersistFile's.
QUERY_INTERFACE, RELEASE = 0, 2
SET_DESCRIPTION, SET_WORKING_DIRECTORY, SET_ARGUMENTS, SET_ICON_LOCATION, SET_PATH = 7, 9, 11, 17, 20
SET_VALUE, COMMIT = 6, 7
SAVE = 6


class TextProperty(ctypes.Structure):
    """A PROPVARIANT that holds a string."""

    _fields_ = (("kind", ctypes.c_uint64), ("text", ctypes.c_wchar_p), ("unused", ctypes.c_void_p))


def write_link(path: Path, command: Sequence[str], icon: Path, description: str) -> None:
    """Raises OSError if Windows refuses."""
    if sys.platform != "win32":
        raise OSError("Only Windows has COM.")
    ole = ctypes.oledll.ole32
    link = ctypes.c_void_p()
    properties = ctypes.c_void_p()
    file = ctypes.c_void_p()
    with ExitStack() as stack:
        ole.CoInitialize(None)
        stack.callback(ctypes.windll.ole32.CoUninitialize)
        ole.CoCreateInstance(
            SHELL_LINK_CLASS.bytes_le, None, IN_PROCESS, SHELL_LINK_INTERFACE.bytes_le, ctypes.byref(link)
        )
        stack.callback(_call, link, RELEASE)
        _call(link, SET_PATH, command[0])
        _call(link, SET_ARGUMENTS, subprocess.list2cmdline(command[1:]))
        _call(link, SET_WORKING_DIRECTORY, str(Path.home()))
        _call(link, SET_DESCRIPTION, description)
        _call(link, SET_ICON_LOCATION, str(icon), 0)
        _call(link, QUERY_INTERFACE, PROPERTY_STORE_INTERFACE.bytes_le, ctypes.byref(properties))
        stack.callback(_call, properties, RELEASE)
        _call(
            properties, SET_VALUE, APPLICATION_ID_KEY, ctypes.byref(TextProperty(WIDE_STRING, APPLICATION_ID))
        )
        _call(properties, COMMIT)
        _call(link, QUERY_INTERFACE, PERSIST_FILE_INTERFACE.bytes_le, ctypes.byref(file))
        stack.callback(_call, file, RELEASE)
        _call(file, SAVE, str(path), True)


def _call(instance: ctypes.c_void_p, method: int, *arguments: object) -> None:
    """Call a COM method. Every argument here is a pointer, or a small integer that passes as one."""
    if sys.platform != "win32":
        raise OSError("Only Windows has COM.")
    prototype = ctypes.WINFUNCTYPE(ctypes.HRESULT, *[ctypes.c_void_p] * len(arguments))
    prototype(method, f"method {method}")(instance, *arguments)
