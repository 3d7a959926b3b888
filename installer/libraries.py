"""Other people's work in the frozen program: which of it belongs there, and its licence notices."""

import re
import shutil
import subprocess
import sys
import sysconfig
import tomllib
from collections.abc import Iterable, Iterator
from importlib.metadata import Distribution, distribution, packages_distributions
from pathlib import Path

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

HERE = Path(__file__).parent
_NOTICE = re.compile(r"(LICEN[CS]E|COPYING|NOTICE|THIRD.PARTY)(?!.*\.pyc?$)", re.IGNORECASE)
_QT = """Qt and PySide6 are used unchanged under the GNU LGPL, version 3. They are separate files in this folder,
and you may replace them with your own builds. Their sources are at https://download.qt.io/official_releases/."""


def needed() -> dict[str, Distribution]:
    """The project's dependencies, and theirs."""
    project = tomllib.loads((HERE.parent / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    found, waiting = dict[str, Distribution](), list(project["dependencies"])
    while waiting:
        wish = Requirement(waiting.pop())
        name = canonicalize_name(wish.name)
        if name not in found and (not wish.marker or wish.marker.evaluate({"extra": ""})):
            found[name] = distribution(name)
            waiting += found[name].requires or []
    return found


def strangers() -> list[str]:
    """Whatever else is installed here. An optional import in some library would drag it in."""
    ours = {"shopfront", "pyinstaller", *needed()}
    return [
        module
        for module, owners in packages_distributions().items()
        if ours.isdisjoint(map(canonicalize_name, owners))
    ]


def notices(binaries: Iterable[str]) -> str:
    """`binaries` are the paths that the bundled libraries were copied from."""
    python = (Path(sysconfig.get_path("stdlib")) / "LICENSE.txt", *Path(sys.base_prefix).glob("LICENSE*.txt"))
    sections = {
        "Qt": [_QT, *map(_text, sorted((HERE / "licences").iterdir()))],
        f"Python {sys.version.split()[0]}": [_text(path) for path in python if path.exists()],
    }
    for library in [*dict(sorted(needed().items())).values(), distribution("pyinstaller")]:
        terms = library.metadata.get_all("License-Expression") or library.metadata.get_all("License") or []
        files = (file for file in library.files or () if _NOTICE.match(file.name))
        sections[f"{library.name} {library.version}"] = [
            *terms,
            *(_text(Path(str(f.locate()))) for f in files),
        ]
    sections |= {path.parent.name: [_text(path)] for path in _debian_notices(binaries)}
    return "\n\n".join(
        ["Shopfront contains the following work by others."]
        + [f"{'=' * 78}\n{title}\n{'=' * 78}\n\n" + "\n\n".join(texts) for title, texts in sections.items()]
    )


def _debian_notices(binaries: Iterable[str]) -> Iterator[Path]:
    """On Linux the build takes along some of the system's own libraries."""
    system = [f"*/{Path(path).resolve().name}" for path in binaries if path.startswith(("/lib", "/usr/lib"))]
    if system and shutil.which("dpkg-query"):
        owners = subprocess.run(["dpkg-query", "--search", *system], capture_output=True, text=True).stdout
        for package in sorted({line.partition(":")[0] for line in owners.splitlines()}):
            if (path := Path("/usr/share/doc", package, "copyright")).exists():
                yield path


def _text(path: Path) -> str:
    return path.read_text(encoding="utf-8", errors="replace")
