"""The manual, read from the Markdown pages that are installed with the program."""

import re
from collections.abc import Iterator
from itertools import product, starmap
from typing import Any

from PySide6.QtCore import QEvent, QSize, Qt, QUrl
from PySide6.QtGui import (
    QColor,
    QImage,
    QKeySequence,
    QTextBlock,
    QTextCharFormat,
    QTextCursor,
    QTextDocument,
    QTextFrameFormat,
    QTextTable,
)
from PySide6.QtWidgets import QDialog, QListWidget, QTextBrowser, QWidget

from planner_gui.look.theme import theme
from planner_gui.look.widgets import action, button, column, framed, row
from planner_gui.words import RESOURCES, _

FOLDER = RESOURCES.parent / "docs"
FIRST_PAGE = "first-plan.md"
PICTURE_WIDTH = 760


def contents() -> dict[str, str]:
    """Each page's file, by its title."""
    return dict(re.findall(r"\[(.+?)\]\((.+?\.md)\)", (FOLDER / "README.md").read_text(encoding="utf-8")))


def anchor(heading: str) -> str:
    """As a link to it is written."""
    return re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-")


def show_manual(parent: QWidget, address: str) -> None:
    """An address is a page's file, and perhaps `#` and an anchor."""
    manual = parent.findChild(Manual, options=Qt.FindChildOption.FindDirectChildrenOnly) or Manual(parent)
    manual.show()
    manual.activateWindow()
    manual.reader.go_to(address)


class Manual(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Shopfront manual"))
        self.files, self.pages, self.reader = contents(), QListWidget(), Reader()
        back = button(_("← Back"), self.reader.backward, "quiet")
        self.pages.addItems(list(self.files))
        self.pages.setSpacing(3)
        self.pages.setAccessibleName(_("Pages"))
        for part in (self.pages, back):
            part.setFixedWidth(170)
        back.setAutoDefault(False)
        action(self, back.text(), self.reader.backward, QKeySequence.StandardKey.Back)
        self.setLayout(row(column(self.pages, back), framed(column(self.reader, margin=4)), margin=10))
        self.resize(self.screen().availableSize().boundedTo(QSize(PICTURE_WIDTH + 280, 700)))
        self.reader.setFocus()
        self.reader.backwardAvailable.connect(back.setEnabled)
        self.reader.sourceChanged.connect(self._mark_page)
        self.pages.currentTextChanged.connect(lambda title: self.reader.go_to(self.files[title]))

    def _mark_page(self, source: QUrl) -> None:
        self.pages.blockSignals(True)
        self.pages.setCurrentRow([*self.files.values()].index(source.fileName()))
        self.pages.blockSignals(False)


class Reader(QTextBrowser):
    """Qt reads Markdown, but gives it no anchors, spacing or table rules."""

    def __init__(self) -> None:
        super().__init__()
        self.setFrameShape(QTextBrowser.Shape.NoFrame)
        self.setAccessibleName(_("Manual"))
        self.setSearchPaths([str(FOLDER)])
        self.sourceChanged.connect(self._arrive)

    def go_to(self, address: str) -> None:
        self.setSource(QUrl(address))

    def loadResource(self, kind: int, name: QUrl | str) -> Any:
        if kind != QTextDocument.ResourceType.ImageResource:
            return super().loadResource(kind, name)
        picture, sharpness = QImage(FOLDER / QUrl(name).fileName()), self.devicePixelRatio()
        picture = picture.scaledToWidth(
            round(PICTURE_WIDTH * sharpness), Qt.TransformationMode.SmoothTransformation
        )
        picture.setDevicePixelRatio(sharpness)
        return picture

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange and self.isVisible():
            self.reload()

    def _arrive(self, source: QUrl) -> None:
        document, edit = self.document(), QTextCursor(self.document())
        edit.beginEditBlock()
        document.setDocumentMargin(20)
        for block in self._blocks():
            _space(block)
        for frame in document.rootFrame().childFrames():
            if isinstance(frame, QTextTable):
                _rule(frame)
        edit.endEditBlock()
        if source.fragment():
            self.scrollToAnchor(source.fragment())

    def _blocks(self) -> Iterator[QTextBlock]:
        return map(self.document().findBlockByNumber, range(self.document().blockCount()))


def _space(block: QTextBlock) -> None:
    cursor, shape = QTextCursor(block), block.blockFormat()
    if shape.headingLevel():
        shape.setTopMargin(22 if block.blockNumber() else 0)
        shape.setBottomMargin(8)
        mark = QTextCharFormat()
        mark.setAnchor(True)
        mark.setAnchorNames([anchor(block.text()), anchor(block.text().partition(" (")[0])])
        cursor.movePosition(QTextCursor.MoveOperation.EndOfBlock, QTextCursor.MoveMode.KeepAnchor)
        cursor.mergeCharFormat(mark)
    elif shape.nonBreakableLines():
        shape.setNonBreakableLines(False)
        shape.setBackground(QColor(theme().window))
    elif QTextCursor(block).currentTable():
        shape.setTopMargin(1)
        shape.setBottomMargin(1)
        shape.setAlignment(Qt.AlignmentFlag.AlignLeft)
    cursor.setBlockFormat(shape)


def _rule(table: QTextTable) -> None:
    """A line under each row."""
    shape = table.format()
    shape.setBorder(0)
    shape.setCellPadding(3)
    shape.setCellSpacing(0)
    shape.setTopMargin(4)
    shape.setBottomMargin(12)
    table.setFormat(shape)
    for cell in starmap(table.cellAt, product(range(table.rows()), range(table.columns()))):
        look = cell.format().toTableCellFormat()
        look.setBottomBorder(1)
        look.setBottomBorderStyle(QTextFrameFormat.BorderStyle.BorderStyle_Solid)
        look.setBottomBorderBrush(QColor(theme().line))
        look.setRightPadding(14)
        cell.setFormat(look)
