"""One folder with a windowed and a console program, for Windows, macOS or Linux: `python run.py build`."""

import os
import shutil
import sys
from pathlib import Path

from PyInstaller.utils.hooks import collect_delvewheel_libs_directory, collect_submodules, copy_metadata

ROOT = Path(SPECPATH)
sys.path.insert(0, str(ROOT))

from installer import identity, libraries
from planner_gui import __version__

UNUSED_PLUGINS = ("libqgtk3", "eglfs", "egldeviceintegrations", "virtualkeyboard", "qpdf", "libqvnc")
"""Each brings many megabytes of libraries with it, and some of those are under the GPL alone."""


def without_unused_plugins() -> None:
    """They must go before PyInstaller looks for what they link to."""
    from PyInstaller.utils.hooks.qt import pyside6_library_info as qt

    collect = qt.collect_plugins
    qt.collect_plugins = lambda kind: [
        plugin for plugin in collect(kind) if not any(name in plugin[0] for name in UNUSED_PLUGINS)
    ]


# A conda Python on Windows keeps ffi, OpenSSL and expat here, and PyInstaller looks for them only on the path.
if (conda_libraries := Path(sys.base_prefix, "Library", "bin")).is_dir():
    os.environ["PATH"] = f"{conda_libraries}{os.pathsep}{os.environ['PATH']}"
without_unused_plugins()
# On Windows it has a library of the same name as one of numpy's, and PyInstaller would take only numpy's.
highs_data, highs_libraries = collect_delvewheel_libs_directory("highspy")
analysis = Analysis(
    [str(ROOT / "installer" / "launch.py")],
    pathex=[str(ROOT)],
    binaries=highs_libraries,
    datas=[
        *highs_data,
        (str(ROOT / "resources"), "planner_gui/resources"),
        *((str(ROOT / "docs" / pattern), "planner_gui/docs") for pattern in ("*.md", "*.png")),
        *copy_metadata("moocore"),
    ],
    hiddenimports=["_cffi_backend", *collect_submodules("solvers")],
    excludes=[*libraries.strangers(), "tkinter", "readline", "PySide6.QtNetwork"],
    # numba keeps compiled kernels only for functions whose source files it can see.
    module_collection_mode={"solvers": "py"},
)
modules, icon = PYZ(analysis.pure), identity.write_icon(Path(workpath))
programs = [
    EXE(
        modules,
        analysis.scripts,
        exclude_binaries=True,
        name=name,
        console=name == identity.CONSOLE,
        icon=None if sys.platform == "linux" else str(icon),
        version=identity.windows_version() if sys.platform == "win32" else None,
        upx=False,
    )
    for name in (identity.CONSOLE, identity.WINDOWED)
]
notices = Path(workpath) / "NOTICES.txt"
notices.write_text(libraries.notices(source for _name, source, _kind in analysis.binaries), encoding="utf-8")
folder = COLLECT(
    *programs,
    analysis.binaries,
    [*analysis.datas, (notices.name, str(notices), "DATA")],
    name=identity.WINDOWED,
    upx=False,
)
for file in (notices, icon):
    shutil.copy(file, folder.name)
if sys.platform == "darwin":
    BUNDLE(
        folder,
        name=f"{identity.WINDOWED}.app",
        icon=str(icon),
        version=__version__,
        info_plist={
            "CFBundleExecutable": identity.WINDOWED,
            "LSBackgroundOnly": False,
            "NSHighResolutionCapable": True,
        },
    )
