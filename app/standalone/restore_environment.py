"""Run first by each program in the folder, so that the programs that it starts get the user's environment."""

import os
import sys

os.environ["PYINSTALLER_RESET_ENVIRONMENT"] = "1"
if sys.platform.startswith("linux"):
    # PyInstaller points this at the folder's libraries, which would break zenity or ffmpeg.
    os.environ.pop("LD_LIBRARY_PATH", None)
    if original := os.environ.pop("LD_LIBRARY_PATH_ORIG", None):
        os.environ["LD_LIBRARY_PATH"] = original
