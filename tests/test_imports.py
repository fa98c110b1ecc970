"""The import graph. The rules between packages are import-linter's, in pyproject.toml."""

import ast
from graphlib import TopologicalSorter
from pathlib import Path

SOURCE = Path(__file__).parents[1] / "app"


def module_name(path):
    return ".".join(path.relative_to(SOURCE).with_suffix("").parts).removesuffix(".__init__")


def imports_of(path, modules):
    """Those of these modules that a file imports, even inside a function or under TYPE_CHECKING."""
    imported = set()
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            imported.update(alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0, f"{path} has a relative import, which this check would miss."
            for alias in node.names:
                submodule = f"{node.module}.{alias.name}"
                imported.add(submodule if submodule in modules else node.module)
    return imported & modules


def test_no_file_imports_itself_through_others():
    paths = {module_name(path): path for path in (SOURCE / "quatlab").rglob("*.py")}
    graph = {module: imports_of(path, set(paths)) for module, path in paths.items()}
    assert "quatlab.workspaces.camera.fly.page" in graph["quatlab.workspaces.camera.fly"]
    TopologicalSorter(graph).prepare()  # A cycle raises an error that names its files.
