"""The architecture page and the contributing page, followed as they are written."""

import re
import shutil

from PIL import Image

from tests.commands import quatlab
from tests.test_docs import CODE_BLOCK, ROOT


def apply_diff(diff, text):
    for hunk in diff.split("@@\n"):
        lines = hunk.splitlines(keepends=True)
        old = "".join(line[1:] for line in lines if line[0] != "+")
        new = "".join(line[1:] for line in lines if line[0] != "-")
        assert text.count(old) == 1
        text = text.replace(old, new)
    return text


def test_a_page_is_its_own_files_and_one_row(tmp_path):
    package = tmp_path / "quatlab"
    shutil.copytree(ROOT / "app" / "quatlab", package)
    for name in ("assets", "shaders"):
        shutil.copytree(ROOT / name, package / name)
    folder = package / "workspaces" / "compose" / "spin"
    folder.mkdir()
    table = package / "workspaces" / "table.py"
    for language, file, body in CODE_BLOCK.findall((ROOT / "docs" / "CONTRIBUTING.md").read_text("utf-8")):
        if file:
            (folder / file).write_text(body, "utf-8")
        elif language == "diff":
            table.write_text(apply_diff(body, table.read_text("utf-8")), "utf-8")

    def render(name, *arguments):
        result = quatlab(
            "render", "--page", "spin", "--out", tmp_path / name, *arguments, PYTHONPATH=str(tmp_path)
        )
        assert result.returncode == 0, result.stderr

    render("window.png", "--ui", "--size", "800x480")
    render("spin.gif", "--size", "64x48")
    with Image.open(tmp_path / "spin.gif") as film:
        assert film.n_frames > 40


def test_the_path_of_a_drag_names_code_that_exists():
    rows = re.findall(
        r"^\| \d+ \| `(\S+)` \|(.*)\|$", (ROOT / "docs" / "architecture.md").read_text("utf-8"), re.M
    )
    assert len(rows) > 5
    for file, description in rows:
        source = (ROOT / "app" / "quatlab" / file).read_text("utf-8")
        first_name = re.search(r"`([\w.]+)`", description)[1]
        for name in first_name.split("."):
            assert re.search(rf"(def|class) {name}\b", source), (file, name)
