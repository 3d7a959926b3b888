"""Machines and their stages, from the routes and from a list of work centres."""

import re
from collections.abc import Mapping, Sequence
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

from planner_gui.importing.orders.building.draft import Draft
from planner_gui.importing.orders.reading.lines import Cell, Line, Remarks
from planner_gui.importing.orders.reading.parts import OF_MACHINES
from planner_gui.importing.orders.reading.steps import resource
from planner_gui.importing.orders.reading.work import Work
from planner_gui.importing.orders.vocabulary.values import identity
from planner_gui.importing.orders.vocabulary.words import words_of
from planner_gui.plans.shop.building.check import MOST_MACHINES
from planner_gui.plans.shop.schema.lists import MACHINES
from planner_gui.sheets.book import Book, key, natural
from planner_gui.words import _

MOST_BY_CAPACITY = 50
"""A larger Capacity is hours or a percentage, and no number of machines."""


class Machines:
    """`centres` are the listed work centres that are machines, by `identity`. The open plan's stages are kept."""

    def __init__(
        self, works: Sequence[Work], centres: Mapping[str, Line], base: Book, remarks: Remarks
    ) -> None:
        self.centres, self.base, self.remarks = centres, base, remarks
        self.known = dict(
            zip(map(identity, MACHINES.cells(base, "Machine")), MACHINES.cells(base, "Stage"), strict=True)
        )
        self.cells = {name: line["Machine"] for name, line in centres.items()}
        processes: dict[str, dict[str, str]] = {}
        for row in (run.row for work in works for run in work.runs):
            self.cells.setdefault(name := identity(resource(row)), row.first("Machine", "Stage"))
            if row.text("Machine") and (process := row.text("Stage")):
                processes.setdefault(name, {}).setdefault(key(process), process)
        self.stages = {name: min(own.values()) for name, own in processes.items() if len(own) == 1}
        self.stages |= {name: stage for name, line in centres.items() if (stage := line.text("Stage"))}
        self.counts = {name: count for name, line in centres.items() if (count := self._count(line)) > 1}
        self._set_groups_aside(processes.keys() | centres.keys())
        self.stages |= {name: self.cells[name].text for name in self.counts}
        self._warn_of_strangers()
        self.order = self._flow(works)

    def name_for(self, row: Line) -> Cell:
        """As the plan spells it."""
        cell, name = row.first("Machine", "Stage"), identity(resource(row))
        spelt = self.cells.get(name, cell).text
        return cell if spelt == cell.text else cell.reading(spelt)

    def drafts(self) -> list[Draft]:
        machines, stages = Draft("Machines", ("Machine", "Stage")), dict[str, Cell]()
        for name in sorted(self.cells, key=lambda name: (self.order.get(self._node(name), 0), natural(name))):
            cell, stage, line = self.cells[name], self.stages.get(name, ""), self.centres.get(name, Line())
            own = {each.name: line.get(each.name) for each in OF_MACHINES}
            for text in [f"{cell.text} {n + 1}" for n in range(self.counts.get(name, 0))] or [cell.text]:
                machines.rows.append({"Machine": cell.reading(text), "Stage": cell.reading(stage), **own})
            stages.setdefault(key(stage), cell.reading(stage))
        return [
            Draft("Stages", ("Stage",), [{"Stage": cell} for cell in stages.values() if cell.text]),
            machines,
        ]

    def _count(self, line: Line) -> int:
        if not line.text("Number of machines"):
            return 1
        cell, number = line["Number of machines"], line.number("Number of machines") or 0
        is_capacity = "capacity" in words_of(cell.heading)
        if number % 1 or not 1 <= number <= (MOST_BY_CAPACITY if is_capacity else MOST_MACHINES):
            message = _("This is no number of machines, so one is planned: {}.")
            self.remarks.add(cell, message, f"{line.text('Machine')} ({cell.text})")
            return 1
        if is_capacity and number > 1:
            message = _("{} is read as the number of machines. If it is hours, leave the column out.")
            self.remarks.add(cell.top, message, f"“{cell.heading}”")
        return int(number)

    def _set_groups_aside(self, machines: set[str]) -> None:
        """A route that names a group of machines means any of them, and not one more machine."""
        groups = {*map(identity, self.stages.values())} - machines
        groups |= {*map(identity, self.known.values())} - self.known.keys() - self.counts.keys()
        self.cells = {name: cell for name, cell in self.cells.items() if name not in groups}

    def _warn_of_strangers(self) -> None:
        alike: dict[str, Cell] = {}
        for name, cell in self.cells.items():
            forms = _slips(cell.text)
            if other := next((alike[form] for form in forms if form in alike), None):
                message = _("“{}” and “{}” are planned as two machines. If they are one, spell them alike.")
                cell.warn(message.format(cell.text, other.text))
            elif self.centres and name not in self.centres:
                self.remarks.add(
                    cell, _("Not in the list of work centres, and planned as one machine: {}."), cell.text
                )
            elif self.known and not {name, identity(f"{cell.text} 1")} & self.known.keys():
                self.remarks.add(cell, _("New machines, to be given their shifts and rates: {}."), cell.text)
            alike |= dict.fromkeys(forms, cell)

    def _node(self, name: str) -> str:
        return identity(self.stages.get(name) or name)

    def _flow(self, works: Sequence[Work]) -> dict[str, int]:
        """Each stage's place, if all routes fit one order. Machines that no order goes between then share a stage."""
        legs = {self._node(name): set[str]() for name in self.cells}
        for work in works:
            steps: dict[str, set[str]] = {}
            for run in work.runs:
                steps.setdefault(run.step.name, set()).add(self._node(identity(resource(run.row))))
            for earlier, later in pairwise(steps.values()):
                for node in later:
                    legs.setdefault(node, set()).update(earlier)
        sorter, levels = TopologicalSorter(legs), dict[str, int]()
        try:
            sorter.prepare()
        except CycleError:
            pass
        else:
            while ready := sorter.get_ready():
                levels |= dict.fromkeys(ready, max(levels.values(), default=0) + 1)
                sorter.done(*ready)
        unnamed = {name: levels.get(name, 0) for name in self.cells if name not in self.stages}
        names = {level: self.known[name] for name, level in unnamed.items() if level and self.known.get(name)}
        for name, level in unnamed.items():
            usual = names.get(level, "") if self.known else f"Stage {level}" * bool(level)
            self.stages[name] = self.known.get(name, usual)
        return {self._node(name): levels.get(name, levels.get(self._node(name), 0)) for name in self.cells}


def _slips(name: str) -> list[str]:
    """Forms that two spellings of one name share: without punctuation and zeros, or less one letter of a long word.

    A difference in digits, or in a short word such as A and B, is meant.
    """
    words = [word.lstrip("0") or "0" for word in re.findall(r"\d+|[^\W\d_]+", name.casefold())]
    shorter = (
        "".join([*words[:at], word[:cut] + word[cut + 1 :], *words[at + 1 :]])
        for at, word in enumerate(words)
        if word.isalpha() and 4 < len(word) < 30
        for cut in range(1, len(word))
    )
    return [
        "".join(f"{a}-" if a.isdecimal() and b.isdecimal() else a for a, b in pairwise([*words, ""])),
        *shorter,
    ]
