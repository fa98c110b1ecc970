"""`quatlab doctor`: check that this machine can draw, and report all that a bug report needs."""

import json
import platform
import sys
from dataclasses import asdict
from importlib import metadata
from typing import Any

from quatlab.cli.arguments import CommandParser, print_note
from quatlab.errors import MachineError, NoDisplayError
from quatlab.version import __version__

PROBE_ROTATIONS = 2000  # How many the shader is compared with the CPU on.
LIBRARIES = (
    "moderngl",
    "moderngl-window",
    "glcontext",
    "glfw",
    "imgui-bundle",
    "numpy",
    "pyrr",
    "pillow",
    "trimesh",
    "ziamath",
    "latex2mathml",
    "reportlab",
    "imageio-ffmpeg",
    "pyserial",
)
Report = dict[str, Any]


def run(arguments: list[str]) -> int:
    """Run the command, and return its exit status."""
    description = (
        "Check the OpenGL driver: its vertex shader against the CPU, and with a display, the pixels of a "
        "window that opens for a moment. The output is all that a bug report needs."
    )
    parser = CommandParser("doctor", description, "example:\n  quatlab doctor --json")
    parser.add_argument("--json", action="store_true", help="print the report as JSON")
    options = parser.parse_args(arguments)

    report: Report = {"problems": []}
    # Each part is printed as soon as it is known, in case the driver then crashes.
    for add_part in (_add_versions, _add_offscreen, _add_window):
        lines = add_part(report)
        if not options.json:
            for heading, text in lines.items():
                print(f"{heading:16}{text}", flush=True)
    report["ok"] = not report["problems"]
    if options.json:
        print(json.dumps(report))
        for problem in report["problems"]:
            print_note(problem)
    else:
        print("\n".join(report["problems"]) or "All is well.")
    return 0 if report["ok"] else 1


def _add_versions(report: Report) -> dict[str, str]:
    """Add the machine and its software to the report, and return the lines to print, by heading."""
    versions = {name: _version_of(name) for name in LIBRARIES}
    libraries = [f"{name} {version}" for name, version in versions.items() if version]
    report.update(
        version=__version__,
        platform=f"{platform.platform()} ({platform.machine()})",
        python=f"{platform.python_implementation()} {platform.python_version()}",
        libraries=libraries,
    )
    build = " (self-contained)" if getattr(sys, "frozen", False) else ""
    return {
        "quatlab": __version__ + build,
        "Platform": report["platform"],
        "Python": report["python"],
        "Libraries": ", ".join(libraries),
    }


def _version_of(library: str) -> str | None:
    try:
        return metadata.version(library)
    except metadata.PackageNotFoundError:
        return None


def _add_offscreen(report: Report) -> dict[str, str]:
    """Check the context that `quatlab render` uses. Add it to the report, and return the lines to print."""
    report.update(renderer=None, gl_version=None, gpu_max_error=None)
    try:
        from quatlab.render.driver import driver_info
        from quatlab.render.offscreen import offscreen_context
        from quatlab.render.probe import TOLERANCE, ShaderProbe

        with offscreen_context() as gl:
            info = driver_info(gl)
            report.update(renderer=info["GL_RENDERER"], gl_version=info["GL_VERSION"])
            error = ShaderProbe(gl).largest_error(PROBE_ROTATIONS)
    except Exception as failure:
        report["problems"].append(_failure_text(failure))
        return {"Renderer": report["renderer"] or "none", "OpenGL": report["gl_version"] or "none"}
    report["gpu_max_error"] = error
    if not error < TOLERANCE:  # Written so that NaN fails too.
        report["problems"].append(f"The shader's error is over {TOLERANCE:.0e}: try another driver.")
    return {
        "Renderer": report["renderer"],
        "OpenGL": report["gl_version"],
        "Shader and CPU": f"differ by at most {error:.1e} over {PROBE_ROTATIONS} rotations",
    }


def _add_window(report: Report) -> dict[str, str]:
    """Check the window, whose driver may be another. Add it to the report, and return the lines to print."""
    report["window"] = None
    try:
        from quatlab.shell.check import check_window

        window = check_window()
    except NoDisplayError:
        return {"Window": "not checked: there is no display"}
    except Exception as failure:
        report["problems"].append(f"The window could not be checked. {_failure_text(failure)}")
        return {"Window": "failed"}
    report["window"] = asdict(window)
    window_problems = report["window"].pop("problems")
    report["problems"] += [f"{problem}." for problem in window_problems]
    width, height = window.framebuffer_size
    kind = "software" if window.software else "hardware"
    verdict = "wrong" if window.problems else "right"
    return {
        "Window": f"{width}x{height} pixels at scale {window.scale:g}, on GLFW {window.glfw_version}",
        "Its driver": f"{window.renderer}; {window.vendor}; {window.gl_version}",
        "Its pixels": f"{verdict}, on the {kind} path",
    }


def _failure_text(failure: Exception) -> str:
    """A failure as one line. Any kind belongs in the report, such as a library that will not load."""
    if isinstance(failure, MachineError):
        return str(failure)
    return " ".join(f"{type(failure).__name__}: {failure}".split())
