import logging
import os
import sys

import pytest
from hypothesis import settings

from planner_gui.__main__ import collect_seldom
from solvers.shop.search import compiling

os.environ["QT_QPA_PLATFORM"] = "offscreen"
if sys.platform == "win32":  # With no display, Qt does not look for Windows' fonts.
    os.environ["QT_QPA_FONTDIR"] = os.path.expandvars(r"%WINDIR%\Fonts")
collect_seldom()
settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=60)
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def _compiled_kernels():
    compiling.compile_elsewhere()
    compiling.prepared().result()


@pytest.fixture(autouse=True)
def _own_log(tmp_path, monkeypatch):
    monkeypatch.setattr("planner_gui.faults.LOG", tmp_path / "logs" / "faults.log")
    monkeypatch.setattr(logging.getLogger("solvers"), "handlers", [])
