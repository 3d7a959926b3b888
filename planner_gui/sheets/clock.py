"""How a plan's numbers stand for lengths of time and for dates."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from math import inf

from planner_gui.words import _

SECONDS = {"minutes": 60, "hours": 3600, "days": 86400}


class DayEnd(datetime):
    """A midnight that is shown as the day which it ends."""

    @property
    def day_ended(self) -> date:
        return self.date() - timedelta(days=1)


@dataclass(frozen=True)
class Clock:
    """`start` is moment 0, if the plan has dates. Where cells are plain numbers, `unit` may be any label."""

    unit: str = "minutes"
    start: datetime | None = None

    @property
    def seconds(self) -> int:
        return SECONDS[self.unit]

    @property
    def symbol(self) -> str:
        return {"minutes": _("min"), "hours": _("h"), "days": _("days")}.get(self.unit, self.unit)

    def length(self, span: timedelta) -> float:
        return span.total_seconds() / self.seconds

    def when(self, moment: float) -> datetime | float:
        """A moment's date and time, to the second; or the moment itself, where there are no dates."""
        if self.start is None:
            return moment
        try:
            return self.start + timedelta(seconds=round(moment * self.seconds))
        except OverflowError:
            return moment

    def midnight(self, day: date) -> float:
        """The moment at which a day begins."""
        assert self.start
        return self.length(datetime.combine(day, time()) - self.start)

    def present(self, now: float, end: float, wall: datetime) -> float:
        """The time by the wall clock, if that lies between Now and the end; or else Now."""
        actual = self.length(wall - self.start) if self.start else now
        return actual if now < actual < end else now

    def show(self, moment: float) -> str:
        return show(self.when(moment))

    def at(self, moment: float) -> str:
        """To follow a verb."""
        return self.show(moment) if self.start else _("at {} {}").format(show(moment), self.symbol)

    def due(self, moment: float) -> datetime | float:
        when = self.when(moment)
        return DayEnd.combine(when, time()) if isinstance(when, datetime) and when.time() == time() else when

    def show_due(self, moment: float) -> str:
        return show(self.due(moment))

    def text(self, moment: float) -> str:
        """For a cell, from which it is read back to within rounding."""
        if self.start is None:
            return number_text(moment)
        when = self.start + timedelta(seconds=round(moment * self.seconds, 6))
        return when.isoformat(" ", "auto" if when.second or when.microsecond else "minutes")

    def show_length(self, length: float) -> str:
        """In larger units, once the number is too large to picture."""
        if self.is_easy(length):
            is_rough = self.start and self.unit == "minutes" and 5 < abs(length) < inf
            return f"{show(round(length) if is_rough else length)} {self.symbol}"
        hours, minutes = divmod(round(abs(length) * self.seconds / 60), 60)
        days, rest = divmod(rounded := hours + (minutes >= 30), 24)
        if hours >= self._hours_before_days:
            text = _("{:,} d {} h").format(days, rest) if rest and days < 1000 else _("{:,} d").format(days)
        else:
            text = (
                _("{} h {:02} min").format(hours, minutes)
                if minutes and hours < 100
                else _("{} h").format(rounded)
            )
        return text if length > 0 else f"-{text}"

    def is_easy(self, length: float) -> bool:
        return not {"minutes": 120, "hours": self._hours_before_days}.get(self.unit, inf) <= abs(length) < inf

    @property
    def _hours_before_days(self) -> int:
        """A plan with no dates has hours on its time axis, so it keeps to them for longer."""
        return 24 if self.start else 240


def number_text(value: float) -> str:
    return f"{round(value, 8) + 0.0:.8f}".rstrip("0").rstrip(".")


def show(value: datetime | float | str | None) -> str:
    """A value as a planner would write it, with no more decimals than matter at its size."""
    if isinstance(value, DayEnd):
        return show_day(value.day_ended)
    if isinstance(value, datetime):
        minute = value + timedelta(seconds=30) if value.year < datetime.max.year else value
        return f"{minute:%a} {minute.day} {minute:%b %H:%M}"
    if isinstance(value, float | int):
        text = fixed(value, _decimals(value))
        return text.rstrip("0").rstrip(".") if "." in text else text
    return value or ""


def show_day(day: date) -> str:
    return f"{day:%a} {day.day} {day:%b}"


def fixed(value: float, decimals: int) -> str:
    return f"{round(value, decimals) + 0.0:,.{decimals}f}"


def common_decimals(values: Iterable[float]) -> int:
    """As many as any of them is shown with, so that their points line up in a column."""
    return max((len(show(value).partition(".")[2]) for value in set(values)), default=0)


def _decimals(value: float) -> int:
    return 0 if abs(value) >= 10_000 else 1 if abs(value) >= 1000 else 2 if abs(value) >= 0.1 else 4
