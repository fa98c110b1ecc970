"""The calls that the window really makes, traced by apitrace, against the OpenGL 3.3 core specification.

Mesa, held to version 3.3, reports most faults itself. These are the rules that it does not enforce.
"""

import re
import shutil
import sys

import pytest

from tests.window.desktop import GPU_ENVIRONMENT

# Each is in 3.3 core, and its use was read against the specification. Do the same before adding one.
ALLOWED_CALLS = """
ActiveTexture AttachShader BeginTransformFeedback BindAttribLocation BindBuffer BindBufferRange
BindFramebuffer BindRenderbuffer BindTexture BindVertexArray BlendFunc BlendFuncSeparate BlitFramebuffer
BufferData BufferSubData CheckFramebufferStatus ClampColor Clear ClearColor ClearDepth ColorMask ColorMaski
CompileShader CreateProgram CreateShader DeleteBuffers DeleteFramebuffers DeleteRenderbuffers DeleteShader
DeleteTextures DeleteVertexArrays DepthFunc DepthMask Disable DrawArraysInstanced DrawBuffer DrawBuffers
DrawElementsInstanced Enable EnableVertexAttribArray EndTransformFeedback Flush FramebufferRenderbuffer
FramebufferTexture2D GenBuffers GenFramebuffers GenRenderbuffers GenTextures GenVertexArrays GenerateMipmap
LinkProgram MapBufferRange PixelStorei PrimitiveRestartIndex ReadBuffer ReadPixels RenderbufferStorage
RenderbufferStorageMultisample Scissor ShaderSource TexImage2D TexParameteri TexSubImage2D
TransformFeedbackVaryings Uniform1fv Uniform1iv Uniform2fv Uniform3fv Uniform4fv UniformMatrix4fv UnmapBuffer
UseProgram VertexAttribDivisor VertexAttribPointer Viewport
GetActiveAttrib GetActiveUniform GetAttribLocation GetBooleanv GetFloatv GetInteger64v GetIntegerv
GetProgramiv GetShaderiv GetTransformFeedbackVarying GetUniformLocation
"""
DRAW_EVERY_PAGE = """
from pathlib import Path
from quatlab.render.export import render_page
from quatlab.shell.loop import Application, Loop, opened_window
from quatlab.workspaces.opening import open_now
from quatlab.workspaces.table import PAGES

application = Application()
open_now(application, Path("assets/logs/flight.csv"))
with opened_window((800, 480)) as window:
    loop = Loop(window, application)
    loop.interface.strict = True
    loop.interface.ui.renderer.probe.largest_error(1)
    for page in PAGES:
        application.open(page)
        loop.frame(1 / 60)
        loop.frame(1 / 60)
    render_page(loop.interface.ui.renderer, application.page, (64, 64))
    loop.frame(1 / 60)
"""
WINDOW_ATTACHMENTS = {"GL_COLOR_ATTACHMENT0": "the window's", "GL_DEPTH_ATTACHMENT": "GL_DEPTH24_STENCIL8"}


def traced_calls(desktop, trace):
    """Each call's name, without its gl, and its arguments."""
    result = desktop.run("apitrace", "trace", "-o", trace, sys.executable, "-c", DRAW_EVERY_PAGE)
    assert result.returncode == 0, result.stderr
    dump = desktop.run("apitrace", "dump", "--multiline=no", trace).stdout
    return [
        (name, dict(re.findall(r"(\w+) = ([^,]+)", arguments)))
        for name, arguments in re.findall(r"^\d+ (?:@\d+ )?gl(?!X)(\w+)\((.*)\)", dump, re.MULTILINE)
    ]


def blits(calls):
    """For each blit, the formats of the source's attachments and of the target's."""
    attachments = {"0": WINDOW_ATTACHMENTS}  # By framebuffer.
    formats = {}  # By renderbuffer.
    bound = {}  # The framebuffers for "READ" and "DRAW".
    for name, arguments in calls:
        if name == "BindRenderbuffer":
            renderbuffer = arguments["renderbuffer"]
        elif name.startswith("RenderbufferStorage"):
            formats[renderbuffer] = arguments["internalformat"]
        elif name == "BindFramebuffer":
            for side in ("READ", "DRAW"):
                if arguments["target"] in ("GL_FRAMEBUFFER", f"GL_{side}_FRAMEBUFFER"):
                    bound[side] = arguments["framebuffer"]
        elif name == "GenFramebuffers":
            attachments[arguments["framebuffers"].lstrip("&")] = {}
        elif name == "FramebufferRenderbuffer":
            attachments[bound["DRAW"]][arguments["attachment"]] = formats[arguments["renderbuffer"]]
        elif name == "BlitFramebuffer":
            yield attachments[bound["READ"]], attachments[bound["DRAW"]]


@pytest.mark.skipif(not shutil.which("apitrace"), reason="It needs apitrace.")
def test_the_hardware_path_keeps_to_opengl_3_3_core(desktop, tmp_path, request, monkeypatch):
    monkeypatch.chdir(request.config.rootpath)
    desktop.environment.update(GPU_ENVIRONMENT)
    calls = traced_calls(desktop, tmp_path / "calls.trace")
    assert {name for name, _ in calls} <= set(ALLOWED_CALLS.split())

    # Section 4.3.2: depth formats must match if both sides have depth, and a resolve needs identical formats.
    copies = list(blits(calls))
    to_window = [source for source, target in copies if target is WINDOW_ATTACHMENTS]
    assert len(to_window) > 20
    assert not any("GL_DEPTH_ATTACHMENT" in source for source in to_window)
    resolves = [(source, target) for source, target in copies if target is not WINDOW_ATTACHMENTS]
    assert resolves
    assert all(source == target for source, target in resolves)
