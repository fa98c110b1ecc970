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
# PKEY_AppUserModel_ID: a property set's GUID, and the property's number in it.
APPLICATION_ID_KEY = UUID("9F4C2855-9F79-4B39-A8D0-E1D42DE1D5F3").bytes_le + (5).to_bytes(4, "little")
VT_LPWSTR = 31
CLSCTX_INPROC_SERVER = 1

# Each method's index in its interface's vtable.
# IUnknown:
QUERY_INTERFACE = 0
RELEASE = 2
# IShellLinkW:
SET_DESCRIPTION = 7
SET_WORKING_DIRECTORY = 9
SET_ARGUMENTS = 11
SET_ICON_LOCATION = 17
SET_PATH = 20
# IPropertyStore:
SET_VALUE = 6
COMMIT = 7
# IPersistFile:
SAVE = 6


class TextProperty(ctypes.Structure):
    """A PROPVARIANT that holds a string."""

    _fields_ = (("kind", ctypes.c_uint64), ("text", ctypes.c_wchar_p), ("unused", ctypes.c_void_p))


def write_link(path: Path, command: Sequence[str], icon: Path, description: str) -> None:
    """Write a .lnk file that runs a command. Raises OSError if Windows refuses."""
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
            SHELL_LINK_CLASS.bytes_le,
            None,
            CLSCTX_INPROC_SERVER,
            SHELL_LINK_INTERFACE.bytes_le,
            ctypes.byref(link),
        )
        stack.callback(_call, link, RELEASE)
        _call(link, SET_PATH, command[0])
        _call(link, SET_ARGUMENTS, subprocess.list2cmdline(command[1:]))
        _call(link, SET_WORKING_DIRECTORY, str(Path.home()))
        _call(link, SET_DESCRIPTION, description)
        _call(link, SET_ICON_LOCATION, str(icon), 0)
        _call(link, QUERY_INTERFACE, PROPERTY_STORE_INTERFACE.bytes_le, ctypes.byref(properties))
        stack.callback(_call, properties, RELEASE)
        application_id = TextProperty(VT_LPWSTR, APPLICATION_ID)
        _call(properties, SET_VALUE, APPLICATION_ID_KEY, ctypes.byref(application_id))
        _call(properties, COMMIT)
        _call(link, QUERY_INTERFACE, PERSIST_FILE_INTERFACE.bytes_le, ctypes.byref(file))
        stack.callback(_call, file, RELEASE)
        _call(file, SAVE, str(path), True)


def _call(instance: ctypes.c_void_p, method: int, *arguments: object) -> None:
    """Call a COM method. Every argument here is a pointer, or a small integer that passes as one."""
    if sys.platform != "win32":
        raise OSError("Only Windows has COM.")
    argument_types = [ctypes.c_void_p] * len(arguments)
    prototype = ctypes.WINFUNCTYPE(ctypes.HRESULT, *argument_types)
    function = prototype(method, f"method {method}")
    function(instance, *arguments)
