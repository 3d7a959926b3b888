"""What a number of time stands for, by a heading or a cell such as `min/1000`, `pcs/h` or `mm:ss`."""

import re
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from planner_gui.importing.orders.vocabulary.words import KNOWN, SECONDS_OF, words_of
from planner_gui.words import _

WHOLE = 0.0
"""In the place of a number of units: for the whole order, however large."""
SYMBOLS = {1: "s", 60: "min", 3600: "h", 86400: "d", 604800: "w"}

_CODES = {"hp": "h/pc", "mp": "min/pc", "ph": "pcs/h", "pm": "pcs/min"}
"""Epicor's standard formats."""
_CLOCK = re.compile(r"\b(h+:mm?(?::ss)?|mm?:ss?|min:se[ck]|std:min|h:min)\b", re.IGNORECASE)
_PER = dict.fromkeys(("order", "job", "lot", "run", "operation", "setup"), WHOLE) | {"c": 100.0, "k": 1000.0}


class Measure(NamedTuple):
    """A number counts `seconds` for `per` units; or, as a rate, `per` units in `seconds`. None is not said.

    With `is_clock`, two numbers with a colon between are known to be this unit and its sixtieths.
    """

    seconds: int | None = None
    per: float | None = None
    is_rate: bool = False
    is_clock: bool = False

    def __str__(self) -> str:
        names = {1: _("seconds"), 60: _("minutes"), 3600: _("hours"), 86400: _("days"), 604800: _("weeks")}
        if self.is_rate:
            units = _("units") if self.per in (None, 1) else _("{:,g} units").format(self.per)
            return f"{units}/{SYMBOLS[self.seconds or 3600]}"
        name = names[self.seconds or 60]
        if self.per in (None, WHOLE):
            return name if self.per is None else _("{} for the whole order").format(name)
        return (_("{} per unit") if self.per == 1 else _("{} per {:,g} units")).format(name, self.per)


@lru_cache(10_000)
def measure_of(text: str) -> Measure:
    clock = _CLOCK.search(text)
    words = words_of(_CLOCK.sub(" ", _CODES.get(text.casefold(), text)))
    if clock:
        return Measure(60 if clock[1][0] in "mM" else 3600, _per(words), is_clock=True)
    units = [at for at, word in enumerate(words) if word in SECONDS_OF]
    # Beside another unit, an m is metres.
    if not (units := [at for at in units if words[at] != "m"] or units):
        return Measure(per=_per(words))
    at = units[-1]
    if at and words[at - 1] == "per" and not {"time", "setup"} & {*words[at - 2 : at - 1]}:
        count = next((float(word) for word in words[max(0, at - 3) : at] if word in ("100", "1000")), 1.0)
        return Measure(SECONDS_OF[words[at]], count, is_rate=True)
    return Measure(SECONDS_OF[words[at]], _per(words))


def is_unit(text: str) -> bool:
    """Whether a cell holds one unit of time and nothing else. What it is per may be any word."""
    if text.casefold() in _CODES or _CLOCK.fullmatch(text):
        return True
    words = words_of(text)
    units = [word for word in words if word in SECONDS_OF]
    unknown = sum(word not in KNOWN and not word.isdecimal() for word in words)
    is_length = bool(words) and words[0].isdecimal() and "per" not in words
    return (
        len([word for word in units if word != "m"] or units) == 1
        and unknown <= ("per" in words)
        and not is_length
    )


def _per(words: tuple[str, ...]) -> float | None:
    for word, following in pairwise(words):
        if word == "per" and following.isdecimal() and int(following):
            return float(following)
        if word == "per" and following not in (*SECONDS_OF.keys() - {"m"}, "planned", "time", "base"):
            return _PER.get(following, 1.0)
    return WHOLE if {"total", "fixed", "left"} & {*words} else None
