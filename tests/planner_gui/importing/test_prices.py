"""Lists of day-ahead prices, as exchanges and suppliers publish them."""

import time

import pytest

from planner_gui.cli import main
from planner_gui.importing.attempt import attempted
from planner_gui.importing.recipe import PRICES, Into, Recipe
from planner_gui.importing.sources import pasted_prices
from planner_gui.project import exchange
from planner_gui.sheets.problems import Severity
from tests.books import MONDAY, book, sound
from tests.imports import folder, read, rows, workbook

WEEK = "Days|From|To|Price\nMon-Sun|00:00|24:00|0.2"
PLAN = book(Settings=MONDAY + "\nCurrency|EUR", Tariff=WEEK)
HEADED = "Time,Price (EUR/MWh)\n"
THREE_HOURS = ["2027-03-01|22:00|23:00|0.0853", "2027-03-01|23:00|24:00|-0.005", "2027-03-02|00:00|01:00|0"]


@pytest.fixture
def taken(tmp_path):
    def take(text, plan=PLAN, into=Into.REPLACE, **recipe):
        (path := tmp_path / "download.csv").write_text(text, "utf-8")
        return attempted(Recipe(path=str(path), alone=True, into=into, **recipe), plan)

    return take


def added(attempt):
    assert attempt.outcome.errors == []
    sound(attempt.changes.book)
    return rows(attempt.changes, "Tariff")[2:]


def told(attempt, severity=Severity.WARNING):
    return {note.place.partition("!")[2]: note.message for note in attempt.notes if note.severity is severity}


def hours(day, times, prices=None):
    return HEADED + "\n".join(
        f"{day} {at},{price}" for at, price in zip(times, prices or [10] * 99, strict=False)
    )


@pytest.mark.parametrize(
    "text",
    [
        HEADED + "2027-03-01 22:00,85.3\n2027-03-01 23:00,-5\n2027-03-02 00:00,0",
        HEADED + "2027-03-02T00:00:00+01:00,0\n2027-03-01T23:00:00+01:00,−5\n2027-03-01T22:00:00+01:00,85.3",
        '"MTU (CET/CEST)","Day-ahead Price [EUR/MWh]","Currency","BZN|DE-LU"\n'
        '"01.03.2027 22:00 - 01.03.2027 23:00","85.30","EUR"\n"01.03.2027 23:00 - 02.03.2027 00:00","-5.00","EUR"\n'
        '"02.03.2027 00:00 - 02.03.2027 01:00","0.00","EUR"\n"02.03.2027 01:00 - 02.03.2027 02:00","-","EUR"',
        "MTU (CET/CEST),Area,Sequence,Day-ahead Price (EUR/MWh),Intraday Period (CET/CEST),Intraday Price (EUR/MWh)\n"
        "01/03/2027 22:00:00 - 01/03/2027 23:00:00,BZN|FR,Without Sequence,85.3,,\n"
        "01/03/2027 23:00:00 - 02/03/2027 00:00:00,BZN|FR,Without Sequence,-5,,\n"
        "02/03/2027 00:00:00 - 02/03/2027 01:00:00,BZN|FR,Without Sequence,0,,",
        "Day-ahead Prices\n01.03.2027 00:00 - 03.03.2027 00:00 - CET/CEST\n\n01.03.2027\n"
        "MTU;Day-ahead Price\n;[EUR / MWh]\n22:00 - 23:00;85.3\n23:00 - 00:00;-5\n\n02.03.2027\n00:00 - 01:00;0",
        "Datum von;Datum bis;Deutschland/Luxemburg [€/MWh] Originalauflösungen\n"
        "01.03.2027 22:00;01.03.2027 23:00;85,30\n"
        "01.03.2027 23:00;02.03.2027 00:00;-5,00\n02.03.2027 00:00;02.03.2027 01:00;0,00",
        "Datum;von;bis;Preis in ct/kWh\n1.3.2027;22:00;23:00;8,53\n"
        ";23:00;24:00;-0,5\n2.3.2027;00:00;01:00;0\nMittel;;;2,68",
        "HourUTC;HourDK;PriceArea;SpotPriceDKK (per MWh);SpotPriceEUR (per MWh)\n"
        "2027-03-01 21:00;2027-03-01 22:00;DK1;636,3;85,3\n"
        "2027-03-01 22:00;2027-03-01 23:00;DK1;-37,3;-5\n2027-03-01 23:00;2027-03-02 00:00;DK1;0;0",
        "Date\tHours\tPrice\n1 Mar 2027\t22 - 23\t0.0853 €/kWh\n"
        "1 Mar 2027\t23 - 00\t-0.005 €/kWh\n2 Mar 2027\t00 - 01\t0 €/kWh",
        "Hour ending,Price (EUR/MWh)\n3/1/2027 11:00 PM,85.3\n3/2/2027 12:00 AM,(5)\n3/2/2027 1:00 AM,0",
        "Start;EUR/MWh\n46447,9166666667;85,3\n46447,9583333333;-5\n46448;0",
        ",timestamp,price_eur_mwh\n0,2027-03-01 22:00,85.3\n1,2027-03-01 23:00,-5\n2,2027-03-02,0",
    ],
)
def test_each_layout_gives_the_same_rows(taken, text):
    attempt = taken(text)
    assert added(attempt) == THREE_HOURS
    assert [each for each in told(attempt).values() if "are taken from" not in each] == []
    assert attempt.account[0].startswith("3 periods for Tariff, from 2027-03-01 22:00 to 2027-03-02 01:00.")


def test_a_workbooks_own_dates_and_numbers_are_read(tmp_path):
    path = workbook(
        tmp_path, Sheet1="Start|EUR/MWh\n2027-03-01 22:00|85.3\n2027-03-01 23:00|-5\n2027-03-02|0"
    )
    assert added(attempted(Recipe(path=str(path), into=Into.REPLACE), PLAN)) == THREE_HOURS


def test_hours_may_turn_into_quarters_from_one_day_to_the_next(taken):
    text = hours("2027-03-01", ["22:00", "23:00"]) + "".join(
        f"\n2027-03-02 00:{m},10" for m in ("00", "15", "30")
    )
    assert [row.split("|")[2] for row in added(taken(text))] == ["23:00", "24:00", "00:15", "00:30", "00:45"]


@pytest.mark.parametrize(
    ("day", "count", "first", "expected"),
    [
        ("2027-03-01", 24, 1, {0: "00:00|01:00|1", 23: "23:00|24:00|24"}),
        ("2027-03-01", 24, 0, {0: "00:00|01:00|0", 23: "23:00|24:00|23"}),
        ("2027-03-01", 96, 1, {1: "00:15|00:30|2", 95: "23:45|24:00|96"}),
        ("2027-03-28", 23, 1, {1: "01:00|03:00|2", 2: "03:00|04:00|3", 22: "23:00|24:00|23"}),
        ("2027-10-31", 25, 1, {2: "02:00|03:00|3.5", 3: "03:00|04:00|5", 23: "23:00|24:00|25"}),
    ],
)
def test_periods_may_be_numbered(taken, day, count, first, expected):
    found = added(
        taken("Date;Hour;EUR/kWh\n" + "\n".join(f"{day};{n};{n}" for n in range(first, first + count)))
    )
    assert ({place: found[place][11:] for place in expected}, len(found)) == (expected, max(expected) + 1)


@pytest.mark.parametrize(
    "text",
    [
        hours("2027-03-28", ["00:00", "01:00", "03:00"], [1, 2, 3]),
        hours(
            "28.03.2027", ["00:00 - 01:00", "01:00 - 02:00", "02:00 - 03:00", "03:00 - 04:00"], [1, 2, "", 3]
        ),
        hours(
            "28/03/2027", ["00:00:00", "01:00:00 (CET) - 28/03/2027 03:00:00 (CEST)", "03:00:00"], [1, 2, 3]
        ),
    ],
)
def test_the_hour_that_the_clocks_skip_is_no_gap(taken, text):
    attempt = taken(text)
    assert [row[11:] for row in added(attempt)] == [
        "00:00|01:00|0.001",
        "01:00|03:00|0.002",
        "03:00|04:00|0.003",
    ]
    assert told(attempt) == {}


@pytest.mark.parametrize(
    "times",
    [
        ["01:00", "02:00", "02:00", "03:00"],
        ["01:00+02:00", "02:00+02:00", "02:00+01:00", "03:00+01:00"],
        ["01:00 - 02:00", "02:00 (CEST) - 02:00 (CET)", "02:00 (CET) - 03:00", "03:00 - 04:00"],
    ],
)
def test_the_hour_that_comes_twice_has_the_mean(taken, times):
    attempt = taken(hours("2027-10-31", times, [10, 20, 40, 50]))
    assert [row[11:] for row in added(attempt)] == [
        "01:00|02:00|0.01",
        "02:00|03:00|0.03",
        "03:00|04:00|0.05",
    ]
    assert "On Sun 31 Oct the clocks go back" in told(attempt, Severity.NOTE)["A4"]


@pytest.mark.skipif(not hasattr(time, "tzset"), reason="The zone cannot be set here.")
@pytest.mark.parametrize(("heading", "zone"), [("Time", "Z"), ("Time", "+00:00"), ("MTU (UTC)", "")])
def test_universal_time_becomes_the_plants_even_at_midnight(taken, monkeypatch, heading, zone):
    with monkeypatch.context() as abroad:
        abroad.setenv("TZ", "CET-1")
        time.tzset()
        attempt = taken(f"{heading},EUR/kWh\n2027-03-01T23:00{zone},1\n2027-03-02T00:00{zone},2")
    time.tzset()
    assert added(attempt) == ["2027-03-02|00:00|01:00|1", "2027-03-02|01:00|02:00|2"]
    assert "in UTC" in told(attempt, Severity.NOTE)["A1"]


def test_each_gap_is_named_and_keeps_the_price_of_the_week(taken):
    times = ["00:00", "01:00", "03:00", "04:00", "05:00", "06:00"]
    attempt = taken(hours("2027-03-07", times, [10, 10, 10, "n/e", 10, 10]))
    assert [message.partition(".")[0] for message in told(attempt).values()] == [
        "There is no price from Sun 7 Mar 02:00 to Sun 7 Mar 03:00",
        "There is no price from Sun 7 Mar 04:00 to Sun 7 Mar 05:00",
    ]
    assert [*told(attempt)] == ["A4", "A6"]
    assert sound(attempt.changes.book).problem.tariff.summed([(144, 151)])[0] == pytest.approx(0.05 + 0.4)


@pytest.mark.parametrize(
    ("text", "answer", "first", "asks", "words"),
    [
        ("2027-03-01 00:00\t85,3\n2027-03-01 01:00\t70", {}, "0.0853", "price_unit", "read as per MWh"),
        ("2027-03-01 00:00\t0.25\n2027-03-01 01:00\t-0.1", {}, "0.25", "price_unit", "read as per kWh"),
        ("2027-03-01 00:00\t25\n2027-03-01 01:00\t30", {"price_unit": "cents"}, "0.25", None, ""),
        (hours("01/03/2027", ["00:00", "01:00"]), {}, "0.01", "date_order", "read as Mon 1 Mar"),
        (hours("03/01/2027", ["00:00", "01:00"]), {}, "0.01", "date_order", "read as Mon 1 Mar"),
        (hours("03/01/2027", ["00:00", "01:00"]), {"date_order": "mdy"}, "0.01", None, ""),
        ("Time,SE3 price/kWh,SE4 price/kWh\n2027-03-01 00:00,1,2", {}, "1", "columns:Price", "not from “SE4"),
        (
            "Time,SE3 price/kWh,SE4 price/kWh\n2027-03-01 00:00,1,2",
            {"columns": {"": {"Price": "SE4 price/kWh"}}},
            "2",
            None,
            "",
        ),
        ("Time,SEK/kWh\n2027-03-01 00:00,1", {}, "1", "", "in SEK, but the plan's Currency is EUR"),
        (
            hours("2027-03-01", ["00:00", "00:00"], [10, 20]),
            {},
            "0.01",
            "",
            "another price for the same time: row 3",
        ),
    ],
)
def test_what_is_guessed_is_said_and_can_be_answered(taken, text, answer, first, asks, words):
    attempt = taken(text, **answer)
    assert added(attempt)[0] == f"2027-03-01|00:00|01:00|{first}"
    warnings = [note for note in attempt.notes if note.severity is Severity.WARNING]
    assert [(note.asks, words in note.message) for note in warnings] == [(asks, True)] * (asks is not None)


@pytest.mark.parametrize(
    ("text", "place", "words"),
    [
        (HEADED + "2027-03-01 00:00,85\n2027-03-01 01:00,85,3", "C3", "more cells than there are headings"),
        ("Time;EUR/MWh\n2027-03-01 00:00;85,300\n2027-03-01 01:00;70,125", "B2", "point or a comma"),
        ("Time,Price\n00:00,85\n01:00,70", "A1", "needs a date, a time and a price"),
    ],
)
def test_what_cannot_be_told_is_refused_at_its_cell(taken, text, place, words):
    attempt = taken(text, uses={"download": PRICES})
    assert (attempt.changes, words in told(attempt, Severity.ERROR)[place]) == (None, True)


@pytest.mark.parametrize(
    ("price", "severity"), [("", Severity.NOTE), ("#DIV/0!", Severity.WARNING), ("about 8", Severity.WARNING)]
)
def test_a_first_row_without_a_price_is_named(taken, price, severity):
    attempt = taken(hours("2027-03-01", ["00:00", "01:00", "02:00"], [price, 10, 10]))
    assert (len(added(attempt)), told(attempt, severity)["B2"][-6:]) == (2, "row 2.")


def test_an_empty_tariff_gets_a_row_for_the_week(taken):
    attempt = taken(hours("2027-03-01", ["00:00", "01:00"], [10, 30]), book(Settings=MONDAY))
    assert (rows(attempt.changes, "Tariff")[1], len(added(attempt))) == ("Mon-Sun|00:00|24:00|0.02", 2)
    assert "must cover the week" in told(attempt)["A1"]


@pytest.mark.parametrize("into", [Into.REPLACE, Into.UPDATE])
def test_newer_prices_take_the_place_of_older_ones_and_each_keeps_its_co2(taken, into):
    tariff = "Days|From|To|Price|CO2\nMon-Sun|00:00|24:00|0.2|0.4\nSun|22:00|01:00|0.1|0.5"
    plan = book(Settings=MONDAY, Tariff=tariff)
    for prices in ([10, 20, 30], [40, 50], [10, 20]):
        plan = (
            attempt := taken(hours("2027-03-01", ["00:00", "01:00", "02:00"], prices), plan, into)
        ).changes.book
    assert [row[11:] for row in added(attempt)[1:]] == [
        "02:00|03:00|0.03|0.4",
        "00:00|01:00|0.01|0.5",
        "01:00|02:00|0.02|0.4",
    ]
    carbon = taken("Time,Carbon intensity gCO₂eq/kWh\n2027-03-01 01:00,250", plan, into)
    assert added(carbon)[-1] == "2027-03-01|01:00|02:00|0.02|0.25"


def test_units_in_the_headings_of_our_own_sheet_are_converted(tmp_path):
    tariff = "Days|From|To|Price (EUR/MWh)|CO2 (g)\nMon-Sun|00:00|24:00|-85|400"
    assert rows(read(folder(tmp_path, Settings=MONDAY, Tariff=tariff)), "Tariff")[1].endswith("|-0.085|0.4")


@pytest.mark.parametrize(("objectives", "name"), [("makespan", "Tariff (own)"), ("energy_cost", "Tariff")])
def test_a_list_called_tariff_is_the_planners_own_unless_the_plan_has_a_use_for_it(
    tmp_path, objectives, name
):
    sheets = {
        "Settings": f"{MONDAY}\nObjectives|{objectives}",
        "Tariff": "Time|EUR/kWh\n2027-03-01 05:00|0.3",
    }
    plan = read(folder(tmp_path, **sheets)).book
    assert [sheet.name for sheet in plan.sheets if "Tariff" in sheet.name] == [name]
    assert bool(sound(plan).problem.tariff) == (name == "Tariff")


@pytest.mark.parametrize("name", ["Prices", "Tariff"])
def test_the_command_line_adds_a_file_of_prices_to_a_plan(tmp_path, capsys, name):
    plan = folder(tmp_path / "plan", Settings=MONDAY, Tariff=WEEK)
    (prices := tmp_path / "today.csv").write_text("2027-03-01 00:00;25,5\n2027-03-01 01:00;30")
    options = ["--sheet", f"{name}={prices}", "--price-unit", "cents"]
    assert main(["convert", str(plan), str(tmp_path / "a.xlsx"), *options]) == 0
    assert rows(exchange.load(tmp_path / "a.xlsx")[0], "Tariff")[1:] == [
        "Mon-Sun|00:00|24:00|0.2",
        "2027-03-01|00:00|01:00|0.255",
        "2027-03-01|01:00|02:00|0.3",
    ]
    assert main(["check", str(plan), *options]) == 0
    assert "2 periods for Tariff" in capsys.readouterr().out


def test_a_list_of_orders_with_prices_is_no_list_of_prices(taken):
    attempt = taken("Order,Due,Price\nA1,2027-03-01 10:00,50\nA2,2027-03-01 11:00,70\nA3,2027-03-01 12:00,20")
    assert PRICES not in attempt.outcome.uses.values()


@pytest.mark.parametrize(
    "text",
    [
        "0.25",
        "0.25\n0.3",
        "06:00\t14:00\t0.3",
        "2027-03-01\t06:00\t14:00\t0.3",
        "2027-03-01\t06:00\t14:00\t0.3\nSat\t06:00\t14:00\t0.3\nSun\t06:00\t14:00\t0.3",
        "Days\tFrom\tTo\tPrice\n2027-03-01\t06:00\t14:00\t0.3",
        '"',
        "",
    ],
)
def test_cells_of_tariff_are_pasted_as_they_are(text):
    assert pasted_prices("Tariff", text) is None
