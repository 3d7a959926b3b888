"""The window's size, place and dividers, kept from one start to the next."""

from PySide6.QtCore import QByteArray, QSettings, QSize, Qt
from PySide6.QtWidgets import QSplitter, QWidget

FIRST_SIZE = QSize(1440, 900)


def restore(window: QWidget) -> None:
    if not window.restoreGeometry(_saved("window")):
        window.resize(window.screen().availableSize().boundedTo(FIRST_SIZE))
        if window.size() != FIRST_SIZE:  # Or else the frame would lie outside a small screen.
            window.setWindowState(Qt.WindowState.WindowMaximized)
    for splitter in window.findChildren(QSplitter):
        splitter.restoreState(_saved(splitter.objectName()))


def keep(window: QWidget) -> None:
    settings = QSettings()
    settings.setValue("layout/window", window.saveGeometry())
    for splitter in window.findChildren(QSplitter):
        settings.setValue(f"layout/{splitter.objectName()}", splitter.saveState())


def _saved(name: str) -> QByteArray:
    value = QSettings().value(f"layout/{name}")
    return value if isinstance(value, QByteArray) else QByteArray()
