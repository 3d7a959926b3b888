import pytest

from planner_gui.importing.tables.columns import Doubt, Habits, respelt
from planner_gui.sheets.cells import AMOUNT, DUE, SHARE, TEXT, TIME_OF_DAY, UNCERTAIN_DURATION
from planner_gui.sheets.reading.source import Typed


def read(kind, *texts, **habits):
    changes = respelt(kind, texts, Habits(**habits))
    return [changes.get(text, text) for text in texts]


@pytest.mark.parametrize(
    ("kind", "text", "meant"),
    [
        (AMOUNT, "12,5", "12.5"),
        (AMOUNT, "8.583,93", "8583.93"),
        (AMOUNT, "1,234,567", "1234567"),
        (AMOUNT, "1.234.567", "1234567"),
        (AMOUNT, "12,34,567.5", "1234567.5"),
        (AMOUNT, "1\u00a0234,5", "1234.5"),
        (AMOUNT, "1'234.5", "1234.5"),
        (AMOUNT, "0,125", "0.125"),
        (AMOUNT, "$1,200.50", "1200.5"),
        (AMOUNT, "12,00 €", "12"),
        (AMOUNT, "(5)", "-5"),
        (AMOUNT, "−5", "-5"),
        (AMOUNT, "1,5E+3", "1500"),
        (AMOUNT, "50%", "0.5"),
        (AMOUNT, "۱۲٫۵", "12.5"),
        (AMOUNT, "١٬٢٣٤", "1234"),
        (AMOUNT, "1.50", "1.50"),
        (AMOUNT, "1,2,3", "1,2,3"),
        (SHARE, "5%", "5%"),
        (SHARE, "2,5 %", "0.025"),
        (UNCERTAIN_DURATION, "1,5~2~2,5", "1.5~2~2.5"),
        (UNCERTAIN_DURATION, "۱:۳۰", "1:30"),
        (TIME_OF_DAY, "10:30 PM", "22:30"),
        (TIME_OF_DAY, "12 am", "00:00"),
        (DUE, "13/02/2027", "2027-02-13"),
        (DUE, "2/13/27 2:05 PM", "2027-02-13 14:05"),
        (DUE, "13.02.2027 00:00", "2027-02-13"),
        (DUE, "03/03/2027", "2027-03-03"),
        (DUE, "Monday, March 1st, 2027", "2027-03-01"),
        (DUE, "1-Mar-27", "2027-03-01"),
        (DUE, "2027.3.1", "2027-03-01"),
        (DUE, "1405/10/01", "2026-12-22"),
        (DUE, "۱۴۰۵/۱۲/۲۹", "2027-03-20"),
        (DUE, "1448/07/01", "1448/07/01"),
        (DUE, "31/02/2027", "31/02/2027"),
        (TEXT, "007", "007"),
        (TEXT, "1,5", "1,5"),
    ],
)
def test_what_can_mean_only_one_thing_is_read_without_asking(kind, text, meant):
    assert read(kind, text) == [meant]


@pytest.mark.parametrize(
    ("kind", "text", "habit", "meanings"),
    [
        (DUE, "01/02/2027", "date_order", {"dmy": "2027-02-01", "mdy": "2027-01-02"}),
        (AMOUNT, "1,234", "decimal", {"point": "1234", "comma": "1.234"}),
        (AMOUNT, "1.234", "decimal", {"point": "1.234", "comma": "1234"}),
    ],
)
def test_what_could_mean_two_is_asked_about(kind, text, habit, meanings):
    (doubt,) = read(kind, text)
    assert doubt.asks == habit
    assert all(meaning in doubt.message for meaning in meanings.values())
    assert {answer: read(kind, text, **{habit: answer})[0] for answer in meanings} == meanings


def test_one_cell_settles_its_column_whatever_is_assumed():
    assert read(DUE, "01/02/2027", "02/13/2027", date_order="dmy") == ["2027-01-02", "2027-02-13"]
    assert read(AMOUNT, "1.234", "2,5", decimal="point") == ["1234", "2.5"]


def test_a_column_that_is_written_both_ways_is_refused_where_it_matters():
    assert all(isinstance(each, Doubt) for each in read(DUE, "13/02/2027", "02/13/2027", date_order="dmy"))
    first, second, doubt = read(AMOUNT, "1,5", "2.5", "1,234", decimal="point")
    assert (first, second, doubt.asks) == ("1.5", "2.5", "")


def test_a_real_number_is_never_read_by_a_locale():
    assert read(AMOUNT, Typed("1.234"), "2,5") == ["1.234", "2.5"]
