"""A PyInstaller runtime hook. It restores the user's environment, for the programs that quatlab starts."""

import os
import sys

os.environ["PYINSTALLER_RESET_ENVIRONMENT"] = "1"
if sys.platform.startswith("linux"):
    # PyInstaller points this at the folder's libraries, which would break zenity or ffmpeg.
    os.environ.pop("LD_LIBRARY_PATH", None)
    original = os.environ.pop("LD_LIBRARY_PATH_ORIG", None)
    if original:
        os.environ["LD_LIBRARY_PATH"] = original
