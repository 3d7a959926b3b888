"""A plan with one thing changed, to try beside the plan as it is."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from planner_gui.sheets.book import Book


@dataclass(frozen=True)
class Variant:
    """`detail` says what is changed, on `sheet`. With no `book` it is not worth a run, and `detail` says why.

    `parameters` are the method's. `is_used` says whether a solution makes any use of what was added, and
    `put_to_use` makes one that does, given the variant's problem and a solution of the plan as it is.
    """

    name: str
    book: Book | None
    detail: str = ""
    sheet: str = ""
    parameters: Mapping[str, float] = field(default_factory=dict)
    is_used: Callable[[Any], bool] = lambda _solution: True
    put_to_use: Callable[[Any, Any], Any] | None = None
