"""Which column is which field, by the words of the headings and a look at the cells."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

from planner_gui.importing.orders.vocabulary.fields import Field
from planner_gui.importing.orders.vocabulary.measures import measure_of
from planner_gui.importing.orders.vocabulary.words import KNOWN, SECONDS_OF, words_of
from planner_gui.importing.tables.headers import loose, matched
from planner_gui.sheets.book import Row

Sample = Callable[[int], Sequence[str]]
"""Some filled cells of the column at a place."""

_TABLE = re.compile(r"^Job(Head|Oper|Asmbl|OpDtl)[._]|^Calculated_|^.*([Oo]rders|_ids|Operations|aufträge)/")
"""The name of the ERP's table, in front of that of its column."""
_BRACKETS = re.compile(r"[(\[（][^)\]）]*[)\]）]")


class Fit(NamedTuple):
    """The least is the best."""

    unknown: int
    pattern: int
    extra: int


@dataclass
class Assignment:
    """By field: its place, the unused columns that fit it too, and whether its heading has unknown words."""

    places: dict[str, int] = field(default_factory=dict)
    rivals: dict[str, list[int]] = field(default_factory=dict)
    guessed: set[str] = field(default_factory=set)


def assigned(
    header: Row, fields: Sequence[Field], chosen: Mapping[str, str], sample: Sample | None = None
) -> Assignment:
    """What the planner has `chosen` counts first. Then each field in turn takes the free column that fits best."""
    wishes = {name: theirs for ours, theirs in chosen.items() if (name := field_called(ours, fields))}
    found = matched(header, [each.column for each in fields if wishes.get(each.name)], wishes)
    result, open_fields = Assignment(found), [each for each in fields if wishes.get(each.name) != ""]
    fitting = {each: _fitting(header, each, sample) for each in open_fields if each.name not in found}
    for guessing in (False, True):
        for each, fits in fitting.items():
            free = (
                place for fit, place in fits if bool(fit.unknown) == guessing and place not in found.values()
            )
            if each.name not in found and (place := next(free, None)) is not None:
                found[each.name] = place
                result.guessed |= {each.name} if guessing else set()
    for each, fits in fitting.items():
        if rivals := [place for fit, place in fits if not fit.unknown and place not in found.values()]:
            result.rivals[each.name] = rivals
    return result


def field_called(name: str, fields: Sequence[Field]) -> str | None:
    """By its own name, or else by a heading that it would be known by."""
    named = [each for each in fields if loose(each.name) == loose(name)]
    fitting = (each for each in fields if (found := fit(name, each)) and not found.unknown)
    return next((each.name for each in (*named, *fitting)), None)


def unbracketed(heading: str) -> str:
    return _BRACKETS.sub(" ", heading)


def own_part(heading: str) -> str:
    return _TABLE.sub("", heading)


def _fitting(header: Row, wanted: Field, sample: Sample | None) -> list[tuple[Fit, int]]:
    """An empty column gives way to a filled one."""
    fits = [
        (found, place) for place, heading in enumerate(header) if heading and (found := fit(heading, wanted))
    ]
    if not sample:
        return sorted(fits)
    suited = (each for each in fits if not wanted.suits or wanted.suits(sample(each[1])))
    return sorted(suited, key=lambda each: (not sample(each[1]), each))


@lru_cache(100_000)
def fit(heading: str, wanted: Field) -> Fit | None:
    if not wanted.patterns:
        return Fit(0, 0, 0) if matched((heading,), [wanted.column], {}) else None
    words = _words(heading)
    for rank, pattern in enumerate(wanted.patterns):
        if pattern <= words:
            strange = words - pattern - wanted.also
            if not strange or (wanted.takes_guesses and len(strange) == 1 and not strange & _MEANINGFUL):
                return Fit(len(strange), rank, len(words - pattern) + ("name" in words))
    return None


_MEANINGFUL = KNOWN | {"span", "each", "flow"}


@lru_cache(10_000)
def _words(heading: str) -> frozenset[str]:
    """Of what stands in brackets, only a unit counts, and what rules the heading out."""
    heading = own_part(heading)
    measure, words = measure_of(heading), [*words_of(unbracketed(heading))]
    ruled_out = {"other", "percent", "actual"} & {*words_of(heading)}
    if "per" in words and (
        measure.is_rate or (measure.per and {"time", "run", "cycle", *SECONDS_OF} & {*words})
    ):
        del words[words.index("per") :]
    kept = {
        word
        for word in words
        if word not in SECONDS_OF and not (measure.is_clock and word in ("hh", "mm", "ss"))
    }
    timed = measure.seconds or {"time", "run", "cycle"} & kept
    if measure.is_rate:
        return frozenset({*kept, *ruled_out, "flow"} - {"100", "1000", "time"})
    return frozenset(
        {*kept, *ruled_out, *["span"] * bool(measure.seconds), *["each"] * bool(measure.per and timed)}
    )
