from datetime import date, datetime, time, timedelta

import pytest

from planner_gui.sheets import cells
from planner_gui.sheets.clock import Clock, show
from planner_gui.sheets.dates import read_date
from planner_gui.sheets.problems import column_letters
from planner_gui.sheets.values import as_text

CLOCK = Clock("minutes", datetime(2027, 3, 1, 6))


@pytest.mark.parametrize(
    ("kind", "text", "value"),
    [
        (cells.DURATION, "1:30", 90),
        (cells.DURATION, "45 min", 45),
        (cells.DURATION, "1 h 15 min", 75),
        (cells.DURATION, "1,5 h", 90),
        (cells.DURATION, "00:00:30", 0.5),
        (cells.AMOUNT, "۱۲", 12),
        (cells.UNCERTAIN_DURATION, "8 ~ 10 ~ 0:12", (8, 10, 12)),
        (cells.MOMENT, "2027-03-01", -360),
        (cells.MOMENT, "2 Mar 2027 06:00", 1440),
        (cells.DUE, "2027-03-01", (1080,) * 4),
        (cells.DUE, "2027-03-01 00:00", (-360,) * 4),
        (cells.DUE, "1~2~3", (1, 2, 2, 3)),
        (cells.DAYS, "Fri-Mon", {4, 5, 6, 0}),
        (cells.DAYS, "mon, Wednesday", {0, 2}),
        (cells.DAYS, "2027-03-06", date(2027, 3, 6)),
        (cells.TIME_OF_DAY, "24:00", timedelta(days=1)),
    ],
)
def test_reading(kind, text, value):
    assert kind.parse(text, CLOCK) == value


@pytest.mark.parametrize(
    ("kind", "text"),
    [
        (cells.DURATION, "1:75"),
        (cells.DURATION, "-1:30"),
        (cells.DURATION, "1 2 h"),
        (cells.DURATION, "3 parsecs"),
        (cells.AMOUNT, "1_000"),
        (cells.AMOUNT, "inf"),
        (cells.DUE, "1~2"),
        (cells.DAYS, "T"),
        (cells.DAYS, "Mon-Tue-Wed"),
    ],
)
def test_refusing(kind, text):
    with pytest.raises(cells.BadCell):
        kind.parse(text, CLOCK)


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (350.0, "350"),
        (4000000000001.0, "4000000000001"),
        (0.1 + 0.2, "0.3"),
        (datetime(2027, 3, 1), "2027-03-01"),
        (datetime(2027, 3, 1, 5, 59, 59, 999_000), "2027-03-01 06:00"),
        (time(0), "00:00"),
        (timedelta(hours=30), "30:00"),
        (datetime(1900, 1, 1, 6), "30:00"),
        (date(1900, 1, 1), "24:00"),
        (timedelta(seconds=10), "00:00:10"),
    ],
)
def test_a_spreadsheets_value_as_text(value, text):
    assert as_text(value) == text


def test_showing():
    assert [show(value) for value in (1200.0, 100.0, 0.0, -1e-9, 2.5, 12345.6)] == [
        "1,200",
        "100",
        "0",
        "0",
        "2.5",
        "12,346",
    ]
    assert (CLOCK.show(1500), CLOCK.show_length(1505)) == ("Tue 2 Mar 07:00", "1 d 1 h")
    assert [column_letters(column) for column in (0, 25, 26, 702)] == ["A", "Z", "AA", "AAA"]


def test_a_cell_names_its_month_in_english():
    assert [
        read_date(text) for text in ("2 Oct 2027", "2-october-2027 6:05", "2 Okt 2027", "31 Feb 2027")
    ] == [
        (datetime(2027, 10, 2), False),
        (datetime(2027, 10, 2, 6, 5), True),
        None,
        None,
    ]
