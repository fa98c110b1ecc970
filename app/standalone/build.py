"""Build a folder that runs quatlab with no Python installed: `python app/standalone/build.py`.

It installs quatlab and PyInstaller in a new environment, so that nothing else on this machine gets in.
"""

import argparse
import subprocess
import sys
import tempfile
import venv
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent


def main() -> int:
    """Build the folder, print its path, and return an exit status."""
    parser = argparse.ArgumentParser(description="Build a self-contained quatlab, for this system.")
    parser.add_argument("--out", type=Path, default=ROOT / "dist", help="where to put it (default: dist)")
    out = parser.parse_args().out.resolve()
    with tempfile.TemporaryDirectory() as scratch:
        environment = Path(scratch, "environment")
        venv.create(environment, with_pip=True)
        python = environment / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")
        install = ["pip", "install", "--quiet", f"{ROOT}[standalone]"]
        build = ["PyInstaller", "--noconfirm", "--log-level", "WARN", "--workpath", scratch]
        build += ["--distpath", str(out), str(HERE / "quatlab.spec")]
        for module, *arguments in (install, build):
            status = subprocess.call([str(python), "-m", module, *arguments], cwd=scratch)
            if status != 0:
                print(f"The build failed in {module}: see above.", file=sys.stderr)
                return 1
    print(out / "quatlab")
    return 0


if __name__ == "__main__":
    sys.exit(main())
