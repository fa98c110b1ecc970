"""The import graph. The rules between packages are import-linter's, in pyproject.toml."""

from graphlib import TopologicalSorter

import grimp


def test_no_file_imports_itself_through_others():
    # Imports inside functions and under TYPE_CHECKING count too.
    graph = grimp.build_graph("quatlab", cache_dir=None)
    imports = {module: graph.find_modules_directly_imported_by(module) for module in graph.modules}
    assert "quatlab.workspaces.camera.fly.page" in imports["quatlab.workspaces.camera.fly"]
    TopologicalSorter(imports).prepare()  # A cycle raises an error that names its files.
