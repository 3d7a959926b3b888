"""Every text that a planner reads passes through `_`, so that a gettext catalogue can translate it."""

import gettext
from pathlib import Path

_PACKAGE = Path(__file__).parent
RESOURCES = (_PACKAGE if (_PACKAGE / "resources").is_dir() else _PACKAGE.parent) / "resources"
"""Inside the package once it is installed, and beside it in a checkout. So is the manual."""

_catalogue = gettext.translation("shopfront", RESOURCES / "locale", fallback=True)
_ = _catalogue.gettext


def counted(count: int, one: str, many: str) -> str:
    """The right one of two texts, with the count in the place of `{}`."""
    return _catalogue.ngettext(one, many, count).format(f"{count:,}")


def listed(names: list[str], most: int = 4) -> str:
    shown = ", ".join(names[:most])
    return _("{} and {} more").format(shown, len(names) - most) if len(names) > most else shown
