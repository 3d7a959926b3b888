"""What the words in an export's cells mean: statuses, kinds of resource, priorities and steps."""

import re
from functools import lru_cache

from planner_gui.importing.orders.vocabulary.words import words_of
from planner_gui.sheets.book import key, natural
from planner_gui.sheets.cells import CROSSES, TICKS

YES, NO = TICKS | {"-1", "ja", "j", "wahr"}, CROSSES | {"nein", "falsch"}

_FINISHED = re.compile(
    r"^c$|\b(completed?|done|finished|closed|cancell?ed|cancel|shipped|delivered|cnf|teco|dlv|clsd|dlfl"
    r"|rück|tabg|glft|abgs|lövm|erledigt|fertig|fertiggestellt|beendet|abgeschlossen|storniert|abgebrochen)\b"
)
_NOT_QUITE = re.compile(r"\b(not|to|part|partly|partial|partially|nicht|teilweise|teil)\b|\d")
_OUTSIDE = re.compile(r"out.?(sourc|side)|sub.?con|extern|fremd|auswärt|lohnbearb|vendor|^osp$|^pp02$")
_TOTAL = re.compile(r"\b((sub|grand)?totals?|(gesamt|zwischen)?(summe|ergebnis)|sum|gesamt|result)\b|^\*+$")
_URGENCY = {
    4: "urgent|rush|critical|hot|highest|very high|emergency|eil|eilig|dringend|sehr hoch",
    3: "high|hoch",
    2: "normal|medium|standard|mittel",
    1: "low|lowest|not urgent|niedrig|gering",
}
_STEP = re.compile(r"(\D*?)[\s.#_-]*(\d+(?:[.,]\d+)?)(.*)")


@lru_cache(1000)
def is_finished(status: str) -> bool:
    return bool(_FINISHED.search(status.casefold()) and not _NOT_QUITE.search(status.casefold()))


@lru_cache(1000)
def says(text: str) -> bool | None:
    """Yes, no, or neither."""
    return True if key(text) in YES else False if key(text) in NO else None


@lru_cache(1000)
def is_outside(kind: str) -> bool:
    return bool(_OUTSIDE.search(kind.casefold()))


def is_labour(text: str) -> bool:
    return "labour" in words_of(text)


def names_a_total(text: str) -> bool:
    return bool(_TOTAL.search(text.casefold()))


def urgency(priority: str) -> int | None:
    """From 1 to 4, for a priority in words."""
    text = re.sub(r"^\W*\d+\W*", "", priority.casefold())
    return next((rank for rank, words in _URGENCY.items() if text in words.split("|")), None)


@lru_cache(10_000)
def step_rank(step: str) -> tuple[str, tuple[float, tuple[str, ...]]] | None:
    """The word before a step's number, unless that only says "step", and its place: Op10, 15A, Op100."""
    if not (match := _STEP.fullmatch(step)):
        return None
    prefix = (
        "" if {*words_of(match[1])} <= {"operation", "step", "sequence", "work", "number"} else key(match[1])
    )
    return prefix, (float(match[2].replace(",", ".")), tuple(natural(key(match[3]))))


@lru_cache(100_000)
def identity(name: str) -> str:
    """A name as two sheets are joined by it. One program writes 0004711 where another writes 4711."""
    return (name.lstrip("0") or "0") if name.isdecimal() else key(name)
