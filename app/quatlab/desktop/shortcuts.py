"""quatlab's entry in the Start menu, the Linux application menu or ~/Applications, for this user alone."""

import os
import platform
import plistlib
import re
import shlex
import shutil
import sys
from collections.abc import Sequence
from importlib.resources import files
from pathlib import Path
from typing import Protocol

from PIL import Image

from quatlab.desktop import launcher
from quatlab.errors import MachineError
from quatlab.formats.atomic import atomic_write
from quatlab.formats.settings import settings_path
from quatlab.version import __version__

DESCRIPTION = "See, edit and understand 3D rotations"
ICON = Path(str(files("quatlab.assets") / "icon.png"))


class Shortcut(Protocol):
    """A file or folder at `path` that the desktop lists as an application, and that runs a command."""

    path: Path

    def add(self, command: Sequence[str]) -> None: ...

    def remove(self) -> None: ...


def platform_shortcut() -> Shortcut:
    """The kind of shortcut that this operating system uses."""
    kinds: dict[str, type[Shortcut]] = {"win32": StartMenuLink, "darwin": MacApplication}
    kind = kinds.get(sys.platform, DesktopEntry)
    return kind()


def launcher_command() -> list[str]:
    """The command that starts this installation of quatlab with no console."""
    executable = Path(sys.executable)
    if getattr(sys, "frozen", False):
        return [str(executable.with_stem("quatlab-window"))]
    if sys.platform == "win32":
        executable = executable.with_name("pythonw.exe")
    return [str(executable), "-P", launcher.__file__]


class DesktopEntry:
    """A file in the format of freedesktop.org's Desktop Entry Specification."""

    def __init__(self) -> None:
        data_home = os.environ.get("XDG_DATA_HOME") or Path.home() / ".local" / "share"
        self.path = Path(data_home, "applications", "quatlab.desktop")

    def add(self, command: Sequence[str]) -> None:
        keys = {
            "Type": "Application",
            "Name": "quatlab",
            "Comment": DESCRIPTION,
            "Icon": str(ICON),
            "TryExec": command[0],  # The menu hides the entry if quatlab's environment is deleted.
            "Exec": " ".join([*map(self._quoted, command), "%F"]),
            "Terminal": "false",
            "Categories": "Education;Math;",
            "Keywords": "quaternion;rotation;euler;",
            "StartupWMClass": "quatlab",
        }
        lines = ["[Desktop Entry]", *(f"{key}={self._escaped(value)}" for key, value in keys.items())]
        self.path.parent.mkdir(parents=True, exist_ok=True)
        with atomic_write(self.path) as file:
            file.write(os.fsencode("\n".join(lines) + "\n"))

    def remove(self) -> None:
        self.path.unlink()

    @staticmethod
    def _quoted(argument: str) -> str:
        """Quote one argument of the Exec key."""
        escaped = re.sub(r'["`$\\]', r"\\\g<0>", argument).replace("%", "%%")
        return f'"{escaped}"'

    @staticmethod
    def _escaped(value: str) -> str:
        """Escape the value of any key. Exec needs this as well as its quoting."""
        return value.replace("\\", "\\\\").replace("\n", "\\n")


class StartMenuLink:
    """A .lnk file in Windows' Start menu, with its icon in the settings folder."""

    def __init__(self) -> None:
        roaming = os.environ.get("APPDATA") or Path.home() / "AppData" / "Roaming"
        self.path = Path(roaming, "Microsoft", "Windows", "Start Menu", "Programs", "quatlab.lnk")
        self._icon = settings_path().with_name("quatlab.ico")

    def add(self, command: Sequence[str]) -> None:
        from quatlab.desktop.windows_link import write_link

        for path in (self.path, self._icon):
            path.parent.mkdir(parents=True, exist_ok=True)
        with Image.open(ICON) as icon:
            icon.save(self._icon)
        write_link(self.path, command, self._icon, DESCRIPTION)
        if "LocalCache" in self.path.resolve().parts:  # Windows has put it in that Python's private folder.
            self.remove()
            raise MachineError(
                "The Microsoft Store's Python cannot write to the Start menu: use python.org's, or uv."
            )

    def remove(self) -> None:
        self.path.unlink()
        self._icon.unlink(missing_ok=True)


class MacApplication:
    """A macOS application bundle whose program is a shell script."""

    # A key in Info.plist that tells it from a self-contained quatlab.app, which must be left alone.
    MARKER_KEY = "QuatlabShortcut"

    def __init__(self) -> None:
        self.path = Path.home() / "Applications" / "quatlab.app"

    def add(self, command: Sequence[str]) -> None:
        if self.path.exists():
            self.remove()
        contents = self.path / "Contents"
        for folder in ("MacOS", "Resources"):
            (contents / folder).mkdir(parents=True)
        properties = {
            "CFBundleName": "quatlab",
            "CFBundleIdentifier": "org.quatlab.shortcut",
            "CFBundlePackageType": "APPL",
            "CFBundleExecutable": "quatlab",
            "CFBundleIconFile": "quatlab.icns",
            "CFBundleShortVersionString": __version__,
            "LSArchitecturePriority": [platform.machine()],  # Or a script is run under Rosetta.
            "LSUIElement": True,  # The launcher stays out of the Dock, and the viewer appears there.
            self.MARKER_KEY: True,
        }
        (contents / "Info.plist").write_bytes(plistlib.dumps(properties))
        with Image.open(ICON) as icon:
            icon.save(contents / "Resources" / "quatlab.icns")
        alert = 'display alert "quatlab is no longer installed where it was."'
        script = contents / "MacOS" / "quatlab"
        lines = [
            "#!/bin/sh",
            f"[ -x {shlex.quote(command[0])} ] || exec osascript -e {shlex.quote(alert)}",
            "cd",
            f'exec {shlex.join(command)} "$@"',
        ]
        script.write_bytes(os.fsencode("\n".join(lines) + "\n"))
        script.chmod(0o755)

    def remove(self) -> None:
        plist = self.path / "Contents" / "Info.plist"
        is_ours = plist.is_file() and self.MARKER_KEY.encode() in plist.read_bytes()
        if not is_ours:
            raise MachineError(f"{self.path} was not made by “quatlab shortcut”, so it is left alone.")
        shutil.rmtree(self.path)
