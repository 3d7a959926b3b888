"""What a Gantt chart's bars can be labelled and coloured by, and which value gets which colour."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Generic, NamedTuple, TypeVar

from planner_gui.sheets.book import natural
from planner_gui.words import _

Subject = TypeVar("Subject")
COLOURS = 16
"""How many the chart can tell apart. The number after the last is grey."""


class Marking(NamedTuple):
    """The names of the traits that label the bars and that colour them."""

    label: str = ""
    colour: str = ""


@dataclass(frozen=True)
class Trait(Generic[Subject]):
    """`values` has one for each job, say, whatever the plan; so a colour means the same in every chart.

    The commonest values have a colour each, and the rest are grey. Where that would be most, colours repeat.
    """

    values: Sequence[str]
    of: Callable[[Subject], str]

    def colour(self, subject: Subject) -> int:
        return self._colours.get(self.of(subject), COLOURS)

    @property
    def key(self) -> list[tuple[str, int | None]]:
        """Words, with the colour that they explain."""
        if len(self._colours) > COLOURS:
            return [(_("{:,} different ones, so colours repeat").format(len(self._colours)), None)]
        others = len({*self.values} - {"", *self._colours})
        grey = [_("{:,} more").format(others)] * bool(others) + [_("blank")] * ("" in self.values)
        return [*self._colours.items(), *[(", ".join(grey), COLOURS)] * bool(grey)]

    @cached_property
    def _colours(self) -> dict[str, int]:
        counts = Counter(filter(None, self.values))
        commonest = dict(counts.most_common(COLOURS))
        if 2 * sum(commonest.values()) < counts.total():
            return {value: place % (COLOURS // 2) for place, value in enumerate(counts)}
        return {value: place for place, value in enumerate(sorted(commonest, key=natural))}
