"""The docs' examples run, their links lead somewhere, and they list the whole public surface."""

import doctest
import inspect
import json
import re
import shlex
import shutil
from pathlib import Path

import pytest

import quatlab
from quatlab import cli
from quatlab.lessons.loading import shipped_ids
from quatlab.lessons.visuals import VISUALS, parameters
from quatlab.notation.reading import read_rotation
from quatlab.notation.systems import SYSTEMS

ROOT = Path(__file__).parent.parent
PAGES = {path.name: path for path in (ROOT / "README.md", *ROOT.glob("docs/*.md"))}
BLOCK = re.compile(r"^```(\w*) ?(\S*)\n(.*?)^```", re.DOTALL | re.MULTILINE)


def text_of(name):
    return PAGES[name].read_text("utf-8")


def printed(capsys, *words):
    try:
        assert cli.main(words) == 0, capsys.readouterr().err
    except SystemExit as stop:  # After --help.
        assert not stop.code
    return capsys.readouterr().out


@pytest.mark.parametrize("name", [name for name in PAGES if re.search("```(console|pycon)", text_of(name))])
def test_the_examples_print_what_they_say(name, tmp_path, monkeypatch, capsys):
    """A block with a file's name after its language is that file."""
    monkeypatch.chdir(tmp_path)
    shutil.copytree(ROOT / "assets" / "logs", "assets/logs")
    names = {}
    for language, file, body in BLOCK.findall(text_of(name)):
        if file:
            Path(file).write_text(body, "utf-8")
        elif language == "pycon":
            test = doctest.DocTestParser().get_doctest(body, names, name, name, 0)
            assert not doctest.DocTestRunner().run(test, clear_globs=False).failed, capsys.readouterr().out
            names = test.globs
        elif language == "console":
            for example in body.split("$ quatlab ")[1:]:
                command, _, want = example.partition("\n")
                got = printed(capsys, *shlex.split(command))
                assert doctest.OutputChecker().check_output(want, got, doctest.ELLIPSIS), (command, got)


@pytest.mark.parametrize("name", PAGES)
def test_every_link_leads_somewhere(name):
    for target in re.findall(r"\]\(([^)]+)\)", BLOCK.sub("", text_of(name))):
        file, _, anchor = target.partition("#")
        path = PAGES[name].parent / (file or name)
        assert path.exists(), target
        if anchor:
            headings = re.findall("^#+ (.*)", path.read_text("utf-8"), re.MULTILINE)
            assert anchor in [heading.lower().replace(" ", "-") for heading in headings], target


def test_every_flag_and_key_is_listed(capsys):
    page = text_of("commands.md")
    for command in ((), *((each,) for each in cli.COMMANDS)):
        for flag in re.findall(r"^  (--[\w-]+)", printed(capsys, *command, "--help"), re.MULTILINE):
            assert f"`{flag}" in page or f" {flag} " in page or f"[{flag} " in page, flag
    for words in (
        ["doctor"],
        ["convert", "1 2 3"],
        ["calc", "i"],
        ["diagnose", "--got", "1 2 3", "--want", "3 2 1"],
        ["replay", str(ROOT / "assets/takes/loop.csv"), "--camera", "fps"],
        ["log", str(ROOT / "assets/logs/flight.csv")],
        ["lessons"],
    ):
        keys = []
        json.loads(printed(capsys, *words, "--json"), object_hook=keys.extend)
        assert keys and not [key for key in keys if f"`{key}`" not in page], words


def test_every_python_name_is_listed():
    functions = inspect.getmembers(quatlab.constructions, inspect.isfunction)
    own = [name for name, function in functions if function.__module__ == quatlab.constructions.__name__]
    names = [name for name in (*quatlab.__all__, *dir(quatlab.Quaternion), *own) if name[0] != "_"]
    assert not [name for name in names if not re.search(f"`{name}[`(]", text_of("python.md"))]


def test_the_tables_match_the_program():
    for system in SYSTEMS.values():
        hand, euler = "left" if system.to_world.handedness < 0 else "right", system.euler
        cells = [
            f"`{system.name}`",
            system.axes or "none",
            hand,
            system.component_order,
            "-".join(euler.order),
        ]
        cells += [", ".join(euler.written_order), "degrees" if euler.degrees else "radians"]
        assert " | ".join(cells) in text_of("conventions.md")
    for name in shipped_ids():
        assert f"| `{name}` |" in text_of("lessons.md")
    for visual in VISUALS:
        keys = ", ".join(f"`{key}`" for key in parameters(visual))
        assert re.search(rf"^\| `{visual}` .* {keys} \|$", text_of("lessons.md"), re.MULTILINE)


def test_every_example_of_what_can_be_pasted_is_read():
    table = text_of("conventions.md").partition("| Form |")[2].partition("\n\n")[0]
    examples = re.findall("`(.*?)`", table)
    assert len(examples) > 15
    for example in examples:
        assert abs(read_rotation(example).quaternion) == pytest.approx(1)
