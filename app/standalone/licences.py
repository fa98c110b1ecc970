"""Collects the licence of everything that went into the self-contained folder."""

import json
import re
import shutil
import subprocess
import sys
import sysconfig
import tarfile
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from importlib import metadata
from pathlib import Path, PurePosixPath

LICENCE_NAME = re.compile(r"licen[cs]e|copying|notice|^ofl\b", re.IGNORECASE)
# Their wheels lack licences that their source archives have, such as those of the C++ libraries inside.
FROM_SOURCE = ("imgui-bundle", "pyserial")
SHARED_LIBRARY = re.compile(r"\.(dll|dylib|so(\.\d+)*)$", re.IGNORECASE)


@dataclass
class Component:
    """A package or library in the folder, and its licence files."""

    name: str
    texts: dict[str, bytes]  # By relative path.


def collect_licences(sources: set[Path], folder: Path) -> None:
    """Write the licences that cover these source files, with an index, and warn of any that is missing."""
    remaining = {path.resolve() for path in sources}
    components = [_python_itself(), *_python_packages(remaining)]
    libraries = {path for path in remaining if SHARED_LIBRARY.search(path.name)}
    libraries = {path for path in libraries if not _is_part_of_python(path)}
    components += _conda_packages(libraries)
    components += _debian_packages(libraries)
    components += [Component(path.name, {}) for path in libraries]  # No package owns these.

    index = ["This folder holds the licences of quatlab and of what it is built with.", ""]
    for component in sorted(components, key=lambda component: component.name.lower()):
        for name, text in component.texts.items():
            path = folder / component.name / name
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(text)
        if component.texts:
            index.append(component.name)
        else:
            index.append(f"{component.name}: no licence file was found")
            print(f"Add the licence of {component.name} to {folder}: none was found.", file=sys.stderr)
    (folder / "README.txt").write_text("\n".join(index) + "\n", "utf-8")


def _python_itself() -> Component:
    folders = (Path(sysconfig.get_path("stdlib")), Path(sys.base_prefix))
    licences = [path for folder in folders for path in folder.glob("LICENSE*.txt")]
    return Component(f"Python-{sysconfig.get_python_version()}", _texts_of(licences))


def _is_part_of_python(library: Path) -> bool:
    """Whether Python's licence covers it. That of the Windows installer also covers the libraries in it."""
    if library.parent.name == "lib-dynload" or re.match(r"(lib)?python", library.name, re.IGNORECASE):
        return True
    prefix = Path(sys.base_prefix).resolve()
    return sys.platform == "win32" and library.is_relative_to(prefix) and not (prefix / "conda-meta").exists()


def _python_packages(remaining: set[Path]) -> Iterator[Component]:
    """The Python packages that own any of the files. Their files are taken out of the set."""
    packages_by_name = {package.name: package for package in metadata.distributions()}
    for package in packages_by_name.values():
        files = {str(file): Path(str(file.locate())).resolve() for file in package.files or ()}
        included = remaining.intersection(files.values())
        if not included and package.name.lower() != "pyinstaller":  # Its boot loader is in each program.
            continue
        remaining -= included
        texts = {}
        for name, path in files.items():
            if not LICENCE_NAME.search(path.name):
                continue
            _, _, name_in_metadata = name.partition(".dist-info/")
            if name_in_metadata:
                texts[name_in_metadata] = path.read_bytes()
            elif path in included:
                texts[name] = path.read_bytes()
        if package.name.replace("_", "-") in FROM_SOURCE:
            texts.update(_texts_in_source(package.name, package.version))
        yield Component(f"{package.name}-{package.version}", texts)


def _texts_in_source(name: str, version: str) -> dict[str, bytes]:
    """Download a package's source archive, and return the licence files in it.

    Each is named for the folder that it is in, because whole paths would be too long for Windows.
    """
    texts = {}
    with tempfile.TemporaryDirectory() as scratch:
        download = ["pip", "download", "--quiet", "--no-deps", "--no-binary", name, "--dest", scratch]
        subprocess.run([sys.executable, "-m", *download, f"{name}=={version}"], check=True)
        archive_path = next(Path(scratch).glob("*.tar.gz"))
        with tarfile.open(archive_path) as archive:
            for member in archive:
                path = PurePosixPath(member.name)
                if not LICENCE_NAME.match(path.name):
                    continue
                file = archive.extractfile(member)
                if file:  # A folder has none.
                    texts[f"source/{path.parent.name}-{path.name}"] = file.read()
    return texts


def _conda_packages(libraries: set[Path]) -> Iterator[Component]:
    """The conda packages that own any of the libraries. Their libraries are taken out of the set."""
    prefix = Path(sys.base_prefix)
    for record in prefix.glob("conda-meta/*.json"):
        package = json.loads(record.read_bytes())
        included = libraries.intersection((prefix / name).resolve() for name in package["files"])
        if included:
            libraries -= included
            licences = Path(package.get("extracted_package_dir", prefix), "info", "licenses")
            yield Component(f"{package['name']}-{package['version']}", _texts_of(list(licences.rglob("*"))))


def _debian_packages(libraries: set[Path]) -> Iterator[Component]:
    """The Debian packages that own any of the libraries. Their libraries are taken out of the set."""
    if not shutil.which("dpkg"):
        return
    owners = set()
    for library in sorted(libraries):
        search = subprocess.run(["dpkg", "--search", f"*/{library.name}"], capture_output=True, text=True)
        if search.returncode == 0:
            libraries.remove(library)
            owners.add(search.stdout.partition(":")[0])
    for owner in owners:
        copyright_file = Path("/usr/share/doc", owner, "copyright")
        if copyright_file.exists():
            # Debian's files refer to the common licences by path.
            common = re.findall(r"/usr/share/common-licenses/[\w.-]*\w", copyright_file.read_text("utf-8"))
            yield Component(owner, _texts_of([copyright_file, *map(Path, common)]))
        else:
            yield Component(owner, {})


def _texts_of(paths: list[Path]) -> dict[str, bytes]:
    return {path.name: path.read_bytes() for path in paths if path.is_file()}
