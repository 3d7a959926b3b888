"""The values to try, as a planner lists them."""

from collections.abc import Sequence
from math import floor

from planner_gui.sheets.book import clean, key
from planner_gui.sheets.cells import BadCell, read_number
from planner_gui.sheets.clock import number_text
from planner_gui.words import _

MOST_VARIANTS = 100
BLANK = _("blank")
_AND_SO_ON = ("...", "…")


def split(text: str) -> list[str]:
    """At commas; or at semicolons if there are any, so that a value can have a comma."""
    return [part for part in map(str.strip, text.split(";" if ";" in text else ",")) if part]


def number(text: str) -> float | None:
    try:
        return read_number(text)
    except BadCell:
        return None


def series(given: Sequence[str]) -> list[str]:
    """With `10, 20, ..., 50` spelt out, and each value once. Raises ValueError, with words for the user."""
    values: list[str] = []
    for place, text in enumerate(map(clean, given)):
        if text in _AND_SO_ON:
            values += _between([*values[-2:], *given[place + 1 : place + 2]])
        else:
            values.append("" if key(text) == key(BLANK) else text)
    values = [*{same(value): value for value in values}.values()]
    refuse_too_many(len(values))
    return values


def numbers(name: str, given: Sequence[str]) -> list[float]:
    """The series of a method's parameter."""
    found = [*map(number, series(given))]
    if not found or None in found:
        raise ValueError(_("{} takes numbers, such as 50, 100.").format(name))
    return [each for each in found if each is not None]


def same(text: str) -> str | float:
    """Equal for two ways of writing one value."""
    return key(text) if (value := number(text)) is None else value


def refuse_too_many(count: int) -> None:
    if count > MOST_VARIANTS:
        raise ValueError(_("That makes {:,} variants. Try at most {}.").format(count, MOST_VARIANTS))


def _between(around: Sequence[str]) -> list[str]:
    """Given the two values before the dots, and the one after them."""
    ends = [value for value in map(number, around) if value is not None]
    if len(ends) < 3 or (ends[1] - ends[0]) * (ends[2] - ends[1]) <= 0:
        raise ValueError(_("Write a series of numbers like 10, 20, ..., 50."))
    first, second, last = ends
    step = second - first
    refuse_too_many((steps := floor((last - second) / step + 1e-9)) + 2)
    return [number_text(second + step * count) for count in range(1, steps + 1)]
