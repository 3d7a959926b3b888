"""Sheets' names as Excel and Windows allow them."""

import re
from collections.abc import Callable, Sequence
from itertools import count

from planner_gui.sheets.book import key

_NOT_IN_TITLES = re.compile(r"[\\/*?:\[\]\x00-\x1f]")
_NOT_IN_FILE_NAMES = re.compile(r'[\\/:*?"<>|\x00-\x1f]|^\.|^~(?=\$)')
"""A leading dot or ~$ would have the file passed over when the folder is read."""
_DEVICE = re.compile(r"^(CON|PRN|AUX|NUL|COM[0-9¹²³]|LPT[0-9¹²³])(?= *(\.|$))", re.IGNORECASE)


def titles(names: Sequence[str]) -> list[str]:
    """For worksheets. Excel keeps the name History for itself."""

    def title(name: str, ending: str) -> str:
        return (cut(_NOT_IN_TITLES.sub("-", name), 31 - len(ending)).strip("' ") or "Sheet") + ending

    return _distinct(names, title, taken={"history"})


def file_stems(names: Sequence[str]) -> list[str]:
    def stem(name: str, ending: str) -> str:
        return (_DEVICE.sub(r"\1_", _NOT_IN_FILE_NAMES.sub("-", name))[:60] or "Sheet") + ending

    return _distinct(names, stem, taken=set())


def length(text: str) -> int:
    """As Excel counts: an emoji is two."""
    return len(text) if text.isascii() else len(text.encode("utf-16-le", "surrogatepass")) // 2


def cut(text: str, most: int) -> str:
    return text.encode("utf-16-le", "ignore")[: 2 * most].decode("utf-16-le", "ignore")


def _distinct(names: Sequence[str], allowed: Callable[[str, str], str], taken: set[str]) -> list[str]:
    """Names that are allowed as they are have the first choice."""
    chosen = list(names)
    for place, name in sorted(enumerate(names), key=lambda item: allowed(item[1], "") != item[1]):
        tries = (allowed(name, f" ({number})" if number > 1 else "") for number in count(1))
        chosen[place] = next(each for each in tries if key(each) not in taken)
        taken.add(key(chosen[place]))
    return chosen
