"""Each column, declared once. Checking, the grid, import, export, templates and the manual all read this."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain

from planner_gui.sheets.book import Book, Sheet, key
from planner_gui.sheets.cells import LIST, TEXT, Kind, choice, several, split_list
from planner_gui.words import _

Names = Mapping[str, Mapping[str, str]]
"""For each domain, such as `machine`, the names that the plan defines, by their keys."""


@dataclass(frozen=True)
class Column:
    """A column, a setting, or the cells of a matrix.

    Its cells may define names of a domain, or refer to names of some; the earlier domain wins where names
    coincide. `words` are allowed beside those names. In `unit`, {time} and {money} are the plan's own.
    An import knows it by its `aliases` too.
    If it `outlives` what it names, its row stays to be mended when that is deleted.
    If that `may_be_gone`, an unknown name is no error, and has no domain.
    """

    name: str
    kind: Kind
    help: str
    required: bool = False
    default: str = ""
    unit: str = ""
    aliases: tuple[str, ...] = ()
    defines: str = ""
    refers: tuple[str, ...] = ()
    words: tuple[str, ...] = ()
    outlives: bool = False
    may_be_gone: bool = False

    @property
    def advice(self) -> str:
        return f"{self.help} {_('Enter {}.').format(self.kind.expects)}"

    def is_called(self, name: str) -> bool:
        return key(name) == key(self.name)


@dataclass(frozen=True)
class Matrix:
    """The rest of a sheet's columns, each headed by a name. In long form, `heading` and `cell` are columns.

    `suggest` gives the rows and columns to offer.
    """

    heading: Column
    cell: Column
    suggest: Callable[[Book, Names], tuple[list[str], list[str]]]


@dataclass(frozen=True)
class Layout:
    """A sheet. No two rows may agree in all of `unique`.

    `hints` gives, for a value in the column `hints_by`, what other columns of that row mean.
    The rows of a matrix or a `dependent` sheet are deleted with what they name.
    The order of an `ordered` sheet's rows has a meaning. A `dormant` one is neither checked nor planned with.
    """

    name: str
    help: str
    columns: tuple[Column, ...]
    required: bool = False
    unique: tuple[str, ...] = ()
    matrix: Matrix | None = None
    dependent: bool = False
    ordered: bool = False
    dormant: bool = False
    aliases: tuple[str, ...] = ()
    hints_by: str = ""
    hints: Mapping[str, Mapping[str, str]] = field(default_factory=dict)

    def column(self, heading: str) -> Column | None:
        return next((column for column in self.columns if column.is_called(heading)), None)

    def places(self, sheet: Sheet) -> dict[str, int]:
        """Where the sheet has each of the declared columns."""
        keys = [key(heading) for heading in sheet.header]
        return {
            column.name: keys.index(key(column.name)) for column in self.columns if key(column.name) in keys
        }

    def cells(self, book: Book, column: str) -> list[str]:
        """Below the header; all blank if the sheet lacks the column."""
        sheet = book.sheet(self.name)
        return sheet.column(self.places(sheet).get(column, sheet.width))

    def matrix_places(self, sheet: Sheet) -> list[int]:
        """The columns headed by a name. A heading that begins with # marks the planner's own notes."""
        declared = set(self.places(sheet).values())
        named = (place for place, heading in enumerate(sheet.header) if heading and heading[0] != "#")
        return [place for place in named if self.matrix and place not in declared]


SETTINGS = Layout(
    "Settings",
    _("What holds for the whole plan. A blank value means the default."),
    (
        Column("Setting", TEXT, _("Which setting."), required=True, aliases=("Parameter", "Name")),
        Column("Value", TEXT, _("Its value.")),
    ),
    unique=("Setting",),
)


def usual_settings(
    plan_type: str, objectives: Sequence[str], default: str, *own: Column
) -> tuple[Column, ...]:
    """A plan type's own settings, among those that all have."""
    aims = several(choice(*objectives), min(3, len(objectives)))
    return (
        Column("Plan type", choice(plan_type), _("The kind of plan."), default=plan_type),
        Column("Objectives", aims, _("What to optimise."), default=default),
        *own,
        Column("Currency", TEXT, _("A label for costs, such as EUR.")),
    )


@dataclass(frozen=True)
class Schema:
    """`domains` has, for each domain of names, its word in messages. `adapted` gives a layout as it holds in a book.

    `followed` takes a book before and after a cell was typed in, and the cell's sheet, column and row. It carries
    on a new name that no domain covers.
    """

    settings: tuple[Column, ...]
    sheets: tuple[Layout, ...]
    domains: Mapping[str, str]
    adapted: Callable[[Layout, Book], Layout] = lambda layout, _book: layout
    followed: Callable[[Book, Book, str, str, int], Book] = lambda _before, book, *_cell: book

    def of(self, book: Book) -> "Schema":
        """As it holds in this book, where one sheet may change what is asked of another."""
        return replace(self, sheets=tuple(self.adapted(layout, book) for layout in self.sheets))

    @property
    def layouts(self) -> tuple[Layout, ...]:
        return (SETTINGS, *self.sheets)

    def layout(self, name: str) -> Layout:
        """For a sheet of the planner's own, one that declares nothing."""
        own = Layout(name, _("Your own sheet. Shopfront keeps it, but does not plan with it."), ())
        return next((layout for layout in self.layouts if key(layout.name) == key(name)), own)

    def setting(self, name: str) -> Column | None:
        return next((setting for setting in self.settings if setting.is_called(name)), None)

    def names(self, book: Book) -> dict[str, dict[str, str]]:
        names: dict[str, dict[str, str]] = {domain: {} for domain in self.domains}
        for layout in self.of(book).sheets:
            sheet = book.sheet(layout.name)
            places = layout.places(sheet)
            for column in layout.columns:
                if column.defines and column.name in places:
                    texts = dict.fromkeys(sheet.column(places[column.name]))
                    for name in filter(
                        None, chain(*map(split_list, texts)) if column.kind is LIST else texts
                    ):
                        names[column.defines].setdefault(key(name), name)
        return names


def resolve(column: Column, names: Names, text: str) -> tuple[str, str] | None:
    """The domain and the name that a text refers to. One of the column's `words` has no domain."""
    wanted = key(text)
    found = ((domain, names[domain][wanted]) for domain in column.refers if wanted in names[domain])
    return next(found, ("", wanted) if wanted in column.words else None)
