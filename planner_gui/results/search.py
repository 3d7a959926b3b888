"""What the planner is looking for in a run."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from planner_gui.sheets.book import key
from planner_gui.words import _


@dataclass(frozen=True)
class Search:
    """`text` is as names are matched. `items` are those that have it; one of just that name is first."""

    text: str = ""
    items: dict[int, None] = field(default_factory=dict)

    @classmethod
    def of(cls, typed: str, item_words: Sequence[str]) -> "Search":
        if not (text := key(typed)):
            return cls()
        found = [item for item, words in enumerate(item_words) if text in words]
        return cls(
            text, dict.fromkeys(sorted(found, key=lambda item: item_words[item].split("\t")[0] != text))
        )

    def place_of(self, item: int) -> str:
        """In words, if there are several."""
        count = len(self.items)
        return _("({:,} of {:,} found)").format([*self.items].index(item) + 1, count) if count > 1 else ""

    def after(self, item: int) -> int:
        """The next that was found, round and round."""
        found = [*self.items]
        return found[(found.index(item) + 1) % len(found)] if item in self.items else found[0]
