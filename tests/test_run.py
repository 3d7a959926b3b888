import sys

import pytest

import run
from installer import wine
from planner_gui.cli.commands import COMMANDS


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux needs system libraries")
def test_a_library_that_cannot_be_installed_is_named_in_a_command(monkeypatch):
    monkeypatch.setattr("os.geteuid", lambda: 1000)
    with pytest.raises(SystemExit, match=r"sudo apt-get install .*libnowhere1"):
        run.install_system_libraries({"libnowhere.so.1": "libnowhere1"})


def test_every_command_is_known_to_need_no_window():
    assert COMMANDS.keys() <= run.WITHOUT_A_WINDOW


@pytest.mark.skipif(sys.platform != "linux", reason="Wine is set up from Linux")
def test_wine_names_what_it_needs_and_cannot_install(monkeypatch, tmp_path):
    monkeypatch.setattr("os.geteuid", lambda: 1000)
    monkeypatch.setattr(wine, "PACKAGES", {str(tmp_path / "wine"): "wine"})
    with pytest.raises(SystemExit, match=r"sudo apt-get install .* wine"):
        run.main(["wine", "test"])
    (tmp_path / "wine").touch()
    monkeypatch.setattr(wine, "CONSTRAINTS", tmp_path / "not yet")
    monkeypatch.setenv("PATH", "")
    with pytest.raises(SystemExit, match="micromamba"):
        run.main(["wine", "test"])
