"""The light and the dark theme. The window follows whichever the system has."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import asdict, dataclass

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QGuiApplication, QPalette
from PySide6.QtWidgets import QApplication

from planner_gui.words import RESOURCES


@dataclass(frozen=True)
class Theme:
    window: str
    surface: str
    stripe: str
    line: str
    text: str
    muted: str
    faint: str
    accent: str
    on_accent: str
    tint: str
    error: str
    error_tint: str
    warning: str
    warning_tint: str
    closed: str


LIGHT = Theme(
    window="#f3f5f7", surface="#ffffff", stripe="#f8fafb", line="#dfe4e9", text="#1b2430", muted="#5b6776",
    faint="#98a3b0", accent="#0f766e", on_accent="#ffffff", tint="#dcf0ed", error="#c4271c",
    error_tint="#fde3e0", warning="#9a6200", warning_tint="#fdf1d4", closed="#e9edf1",
)  # fmt: skip
DARK = Theme(
    window="#14181d", surface="#1d232a", stripe="#212830", line="#333d48", text="#e6ebf0", muted="#a0acb9",
    faint="#687584", accent="#3cc4b4", on_accent="#06221f", tint="#1a403e", error="#ff7b70",
    error_tint="#4d2523", warning="#efb94e", warning_tint="#42361b", closed="#12161a",
)  # fmt: skip

SERIES = ("#77aadd", "#eedd88", "#44bb99", "#ffaabb", "#99ddff", "#bbcc33", "#ee8866", "#c3b1e1")
"""Paul Tol's light scheme, which colour-blind readers can tell apart, and a lilac. Labels on it are in INK."""

INK, GREY = "#14202b", "#c9ced4"


_paper = ContextVar("paper", default=False)


def theme() -> Theme:
    return (
        DARK if not _paper.get() and QGuiApplication.palette().window().color().lightness() < 128 else LIGHT
    )


@contextmanager
def on_paper() -> Iterator[None]:
    """Whatever is drawn meanwhile is light."""
    token = _paper.set(True)
    try:
        yield
    finally:
        _paper.reset(token)


def follow_system(app: QApplication) -> None:
    def follow(scheme: Qt.ColorScheme) -> None:
        apply(app, DARK if scheme == Qt.ColorScheme.Dark else LIGHT)

    app.setStyle("Fusion")
    app.styleHints().colorSchemeChanged.connect(follow)
    follow(app.styleHints().colorScheme())


def apply(app: QApplication, colours: Theme) -> None:
    role, palette = QPalette.ColorRole, QPalette(QColor(colours.surface), QColor(colours.window))
    for colour, roles in (
        (colours.window, (role.Window,)),
        (colours.surface, (role.Base, role.Button, role.ToolTipBase)),
        (colours.stripe, (role.AlternateBase,)),
        (colours.text, (role.WindowText, role.Text, role.ButtonText, role.ToolTipText, role.HighlightedText)),
        (colours.faint, (role.PlaceholderText,)),
        (colours.tint, (role.Highlight,)),
        (colours.accent, (role.Accent, role.Link)),
    ):
        for each in roles:
            palette.setColor(each, QColor(colour))
    for each in (role.WindowText, role.Text, role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, each, QColor(colours.faint))
    app.setPalette(palette)
    style = (RESOURCES / "style.qss").read_text(encoding="utf-8").replace("@resources", RESOURCES.as_posix())
    for name, colour in sorted(asdict(colours).items(), reverse=True):
        style = style.replace(f"@{name}", colour)
    app.setStyleSheet(style)
