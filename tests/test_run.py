import sys

import pytest

import run


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux needs system libraries")
def test_a_library_that_cannot_be_installed_is_named_in_a_command(monkeypatch):
    monkeypatch.setattr("os.geteuid", lambda: 1000)
    with pytest.raises(SystemExit, match=r"sudo apt-get install .*libnowhere1"):
        run.install_system_libraries({"libnowhere.so.1": "libnowhere1"})
