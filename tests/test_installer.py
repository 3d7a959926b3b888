import pytest
from PySide6.QtGui import QIcon, QImage

from installer import identity, launch, libraries


@pytest.mark.parametrize(("platform", "width"), [("win32", 256), ("darwin", 512), ("linux", 256)])
def test_each_system_gets_an_icon_that_can_be_read(qapp, tmp_path, platform, width):
    icon = QImage(identity.write_icon(tmp_path, platform))
    assert (icon.width(), icon.pixelColor(width // 2, width // 2).alpha()) == (width, 255)


def test_the_windows_icon_has_small_sizes_of_its_own(qapp, tmp_path):
    sizes = QIcon(str(identity.write_icon(tmp_path, "win32"))).availableSizes()
    assert {size.width() for size in sizes} >= {16, 32, 48, 256}


def test_a_helper_that_fails_ends_and_leaves_no_fault_for_a_dialog(monkeypatch):
    def orphaned():
        raise OSError("The parent is gone.")

    monkeypatch.setattr("multiprocessing.freeze_support", orphaned)
    with pytest.raises(SystemExit, match="The parent is gone"):
        launch.help_if_asked()


def test_the_build_takes_what_the_dependencies_need_and_no_tools():
    assert {"numba", "llvmlite", "shiboken6"} <= libraries.needed().keys()
    assert {"pytest", "hypothesis"} <= {*libraries.strangers()}
    assert {"planner_gui", "solvers", "llvmlite", "PySide6"}.isdisjoint(libraries.strangers())
