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
from quatlab.cameras.parameters import parameters_of
from quatlab.cameras.shipped_rigs import RIGS
from quatlab.cameras.stages import STAGES
from quatlab.cameras.trajectory import MEASURES
from quatlab.cameras.worlds import WORLDS
from quatlab.lessons.loading import shipped_ids
from quatlab.lessons.visuals import VISUALS, parameters
from quatlab.notation.reading import read_rotation
from quatlab.notation.systems import SYSTEMS
from tests.model_samples import BVH

ROOT = Path(__file__).parent.parent
SAVED = ROOT / "tests" / "formats" / "saved"
PAGES = {path.name: path for path in (ROOT / "README.md", *ROOT.glob("docs/*.md"))}
# A fenced block's language, file name (if any) and text.
CODE_BLOCK = re.compile(r"^```(\w*) ?(\S*)\n(.*?)^```", re.DOTALL | re.MULTILINE)
JSON_COMMANDS = [
    ["doctor"],
    ["convert", "1 2 3"],
    ["calc", "i"],
    ["diagnose", "--got", "1 2 3", "--want", "3 2 1"],
    ["replay", str(ROOT / "assets/takes/loop.csv"), "--camera", "fps"],
    ["log", str(ROOT / "assets/logs/flight.csv")],
    ["compare", *[str(ROOT / "assets/logs/flight.csv")] * 2],
    ["nodes", "walk.bvh"],
    ["lessons"],
    ["quiz", "order", "--student", "Ada", "--key"],
    ["mark", str(SAVED / "lesson-3.toml"), str(SAVED / "answers-1.json")],
]


def text_of(name):
    return PAGES[name].read_text("utf-8")


def output_of(capsys, *arguments):
    """What a quatlab command prints. It must succeed."""
    try:
        assert cli.main(arguments) == 0, capsys.readouterr().err
    except SystemExit as stop:  # After --help.
        assert not stop.code
    return capsys.readouterr().out


def check_python_block(capsys, name, block, variables):
    """Run a block as a doctest that begins with these variables, and give those that it leaves."""
    test = doctest.DocTestParser().get_doctest(block, variables, name, name, 0)
    result = doctest.DocTestRunner().run(test, clear_globs=False)
    assert result.attempted, block
    assert not result.failed, capsys.readouterr().out
    return test.globs


def check_console_block(capsys, block):
    """Run each command in a block, and compare what it prints with the lines under it."""
    before_first, *examples = block.split("$ quatlab ")
    assert examples and not before_first, block
    for example in examples:
        command, _, expected = example.partition("\n")
        actual = output_of(capsys, *shlex.split(command))
        assert doctest.OutputChecker().check_output(expected, actual, doctest.ELLIPSIS), (command, actual)


@pytest.mark.parametrize("name", [name for name in PAGES if re.search("```(console|pycon)", text_of(name))])
def test_the_examples_print_what_they_say(name, tmp_path, monkeypatch, capsys):
    """A block with a file's name after its language is written to that file, for later blocks to use."""
    monkeypatch.chdir(tmp_path)
    shutil.copytree(ROOT / "assets" / "logs", "assets/logs")
    variables = {}
    for language, file_name, block in CODE_BLOCK.findall(text_of(name)):
        if file_name:
            Path(file_name).write_text(block, "utf-8")
        elif language == "pycon":
            variables = check_python_block(capsys, name, block, variables)
        elif language == "console":
            check_console_block(capsys, block)


@pytest.mark.parametrize("name", PAGES)
def test_every_link_leads_somewhere(name):
    prose = CODE_BLOCK.sub("", text_of(name))
    for target in re.findall(r"\]\(([^)]+)\)", prose):
        file_name, _, anchor = target.partition("#")
        path = PAGES[name].parent / (file_name or name)
        assert path.exists(), target
        if anchor:
            headings = re.findall("^#+ (.*)", path.read_text("utf-8"), re.MULTILINE)
            assert anchor in [heading.lower().replace(" ", "-") for heading in headings], target


def test_every_flag_is_listed(capsys):
    help_texts = [output_of(capsys, "--help")]
    help_texts += [output_of(capsys, command, "--help") for command in cli.COMMANDS]
    flags = set(re.findall(r"^  (--[\w-]+)", "\n".join(help_texts), re.MULTILINE))
    assert {"--json", "--out", "--version"} <= flags
    listed_flags = set(re.findall(r"[`\[ ](--[\w-]+)", text_of("commands.md")))
    assert flags - listed_flags == set()


@pytest.mark.parametrize("arguments", JSON_COMMANDS, ids=lambda arguments: arguments[0])
def test_every_json_key_is_listed(capsys, arguments, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("walk.bvh").write_bytes(BVH)
    keys = []
    json.loads(output_of(capsys, *arguments, "--json"), object_hook=keys.extend)  # At every depth.
    assert keys
    page = text_of("commands.md")
    assert [key for key in keys if f"`{key}`" not in page] == []


def test_every_python_name_is_listed():
    module = quatlab.constructions
    functions = inspect.getmembers(module, inspect.isfunction)
    constructions = [name for name, function in functions if function.__module__ == module.__name__]
    assert constructions
    names = [*quatlab.__all__, *dir(quatlab.Quaternion), *constructions]
    public_names = [name for name in names if not name.startswith("_")]
    page = text_of("python.md")
    assert [name for name in public_names if not re.search(f"`{name}[`(]", page)] == []


def test_the_tables_match_the_program():
    for system in SYSTEMS.values():
        euler = system.euler
        cells = [
            f"`{system.name}`",
            system.axes or "none",
            "left" if system.to_world.handedness < 0 else "right",
            system.component_order,
            "-".join(euler.order),
            ", ".join(euler.written_order),
            "degrees" if euler.degrees else "radians",
        ]
        assert " | ".join(cells) in text_of("conventions.md")
    for name in shipped_ids():
        assert f"| `{name}` |" in text_of("lessons.md")
    for kind, stage in STAGES.items():
        keys = ", ".join(f"`{parameter.name}`" for parameter in parameters_of(stage))
        assert re.search(rf"^\| `{kind}` .* \| ?{keys} \|$", text_of("rigs.md"), re.MULTILINE), kind
    assert [name for name in (*RIGS, *WORLDS, *MEASURES) if f"`{name}`" not in text_of("cameras.md")] == []
    for visual in VISUALS:
        keys = ", ".join(f"`{key}`" for key in parameters(visual))
        assert re.search(rf"^\| `{visual}` .* {keys} \|$", text_of("lessons.md"), re.MULTILINE)


def test_every_example_of_what_can_be_pasted_is_read():
    table = text_of("conventions.md").partition("| Form |")[2].partition("\n\n")[0]
    examples = re.findall("`(.*?)`", table)
    assert len(examples) > 15
    for example in examples:
        assert abs(read_rotation(example).quaternion) == pytest.approx(1)
