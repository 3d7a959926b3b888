"""A method's parameters: a frozen dataclass of numbers, each with its published value and its range."""

from dataclasses import dataclass, field, fields
from typing import Any


def parameter(published: float, least: float, most: float) -> Any:
    """A whole number if the published value is one."""
    return field(default=published, metadata={"range": (least, most)})


@dataclass(frozen=True)
class Parameters:
    def __post_init__(self) -> None:
        for each in fields(self):
            (least, most), value, whole = each.metadata["range"], getattr(self, each.name), each.type is int
            if not least <= value <= most or (whole and value % 1):
                kind = "a whole number" if whole else "a number"
                raise ValueError(f"{each.name} must be {kind} from {least:g} to {most:g}.")
            object.__setattr__(self, each.name, int(value) if whole else float(value))
