"""Exports of several sheets or files, and with the headings of particular ERPs. All data is made up."""

import pytest

from planner_gui.cli import main
from planner_gui.importing.recipe import OWN
from tests.books import sound
from tests.imports import errors, folder, order_list, read, routes, rows, said, workbook

ERPS = {
    "SAP": {
        "Headers": "Order|Material Number|Material description|Order Type|Order quantity (GMEIN)|Basic start date|"
        "Basic finish date|System Status\nA|P|Pin|PP01|20|2027-03-01|2027-03-04|REL PRC",
        "Operations": "Order|Sequence|Operation/Activity|Work center|Operation short text|Operation Quantity (MEINH)|"
        "Confirmed yield (MEINH)|Confirmed scrap (MEINH)|Base Quantity|Setup|Unit|Machine|Unit|"
        "Labor|Unit|System Status\n"
        "A|0|0020|Mill|Milling|20|5|1|10|0.5|H|20|MIN|9|MIN|PCNF REL\nA|0|0010|Saw|Sawing|20|"
        "20|0|10|1|H|5|MIN|1|MIN|CNF\n"
        "A|0|0030|Pack|Packing|20|0|0|1|0|H|30|S|1|MIN|REL",
    },
    "SAP in German": {
        "Tabelle1": "Auftrag|Materialnummer|Vorgang|Arbeitsplatz|Kurztext Vorgang|Vorgangsmenge|Rückgemeldete Gutmenge|"
        "Basismenge|Rüstzeit (MIN)|Maschinenzeit (MIN)|Eckstarttermin|Eckendtermin|Systemstatus\n"
        "A|P|0010|Saw|Sägen|20|20|10|60|5|01.03.2027|04.03.2027|RÜCK FREI\n"
        "A|P|0020|Mill|Fräsen|20|5|10|30|20|01.03.2027|04.03.2027|TRÜC FREI\n"
        "A|P|0030|Pack|Packen|20|0|1|0|0,5|25.02.2027|04.03.2027|FREI",
    },
    "Business Central": {
        "Released_Production_Orders": "No.|Description|Source No.|Routing No.|Quantity|"
        "Starting Date|Ending Date|Due Date|"
        "Status\nA|Pin|P|R1|20|2027-03-01|2027-03-03|2027-03-04|Released",
        "Routing": "Prod. Order No.|Operation No.|Type|No.|Description|Setup Time|"
        "Setup Time Unit of Meas. Code|Run Time|"
        "Run Time Unit of Meas. Code|Wait Time|Move Time|Routing Status\n"
        "A|10|Work Center|Saw|Sawing|1|HOURS|1|MINUTES|0|0|Finished\n"
        "A|20|Work Center|Mill|Milling|0.5|HOURS|1.5|MINUTES|0|0|In Progress\n"
        "A|30|Work Center|Pack|Packing|0|HOURS|0.5|MINUTES|0|0|Planned",
    },
    "Business Central in German": {
        "Fertigungsaufträge": "Nr.|Beschreibung|Herkunftsnr.|Menge|Fälligkeitsdatum\nA|Stift|P|20|2027-03-04",
        "Arbeitspläne": "Artikelnr.|Arbeitsgangnr.|Arbeitsplatzgruppennr.|Rüstzeit|Rüstzeiteinheit|Bearbeitungszeit|"
        "Bearbeitungszeiteinheit|Losgröße\nP|20|Mill|30|MINUTEN|15|MINUTEN|10\nP|30|Pack|0|MINUTEN|0.5|MINUTEN|1",
    },
    "Epicor": {
        "BAQ": "JobHead_JobNum|JobHead_PartNum|JobHead_ProdQty|JobHead_ReqDueDate|JobOper_AssemblySeq|JobOper_OprSeq|"
        "JobOper_OpCode|JobOpDtl_ResourceGrpID|JobOper_EstSetHours|JobOper_ProdStandard|JobOper_StdFormat|"
        "JobOper_QtyCompleted|JobOper_OpComplete\n"
        "A|P|20|2027-03-04|0|10|PACK|Pack|0|120|PH|0|FALSE\nA|P|20|2027-03-04|1|10|SAW|Saw|1|1|MP|19|TRUE\n"
        "A|P|20|2027-03-04|1|20|MILL|Mill|0.5|2|MP|5|FALSE",
    },
    "JobBOSS": {
        "Job": "Job|Top_Lvl_Job|Part_Number|Customer|Order_Date|Make_Quantity|Promised_Date|Status\n"
        "A|A|P|Total Tools|2027-01-04|20|2027-03-04|Active",
        "Job_Operation": "Job|Sequence|Work_Center|Inside_Oper|Est_Setup_Hrs|Est_Run_Hrs|"
        "Act_Run_Hrs|Run_Pct_Complete|Status\n"
        "A|0|Saw|1|1|1|1|100|C\nA|1|Mill|1|0.5|1|0.7|50|S\nA|2|Pack|1|0|0.166666667|0|0|O",
    },
    "Odoo": {
        "Sheet1": "Reference|Product|Quantity To Produce|Deadline|State|Work Orders/Work Order|Work Orders/Work Center|"
        "Work Orders/Setup Time (min)|Work Orders/Expected Duration (min)|Work Orders/Real Duration\n"
        "A|P|20|2027-03-04 00:00:00|Confirmed|Milling|Mill|30|30|0\n|||||Packing|Pack|0|10|0",
    },
    "ERPNext": {
        "Work_Order": "ID|Item To Manufacture|Qty To Manufacture|Expected Delivery Date|Operation (Operations)|"
        "Workstation (Operations)|Completed Qty (Operations)|Hour Rate (Operations)|Setup mins|time_in_mins\n"
        "A|P|20|2027-03-04|Sawing|Saw|20|50|60|9\n||||Milling|Mill|5|80|30|40\n||||Packing|Pack|0|30|0|10",
    },
    "a database": {
        "jobs": "job_num|part_num|qty_ordered|due_date\nA|P|20|2027-03-04",
        "ops": "job_num|oper_seq|wc_code|setup_hrs|run_min_per_pc|qty_completed\n"
        "A|10|Saw|1|1|20\nA|20|Mill|0.5|2|5\nA|30|Pack|NULL|0.5|NULL",
    },
    "by process": {
        "Orders": "Order|Item|Qty|Needed on\nA|P|20|2027-03-04",
        "Steps": "Item|Step|Process\nP|2|Packing\nP|1|Milling",
        "Speeds": "Item|Process|Machine|Line speed (pcs/h)|Changeover (min)\nP|Packing|Pack|120\nP|Milling|Mill|40|30",
    },
    "with resource rows": {
        "Orders": "Work order|Part Code|Quantity Required|Promised Delivery Date\nA|P|20|2027-03-04",
        "Routing": "Part Code|Op Seq|Res Code|Assigned Units|Setup time (seconds)|Run Time (min/1000)\n"
        "P|10|Mill|1|1800|1500\nP|10|K7|2|1800|1500\nP|20|LAB-2|1|0|500\nP|20|Pack|1|0|500",
    },
}
ORDERS, ROUTING = "Order|Item|Qty\nA|P|2\nB|P|3", "Item|Op|Machine|Run time (min)\nP|10|Saw|1\nP|20|Mill|2"
PLANNED = {"A": "Saw 2, Mill 4", "B": "Saw 3, Mill 6"}


@pytest.mark.parametrize("erp", ERPS)
def test_the_usual_exports_need_no_mapping(tmp_path, erp):
    result = read(workbook(tmp_path, **ERPS[erp]), start="2027-03-04")
    assert routes(result) == {"A": "Mill 30+30, Pack 10"}
    plant = sound(result.book).problem
    assert plant.jobs[0].due[0] * plant.hours_per_unit == pytest.approx(24)


def test_orders_of_one_item_share_its_route_and_an_order_with_none_is_named(tmp_path):
    result = read(workbook(tmp_path, Orders=f"{ORDERS}\nC|Q|1", Routings=f"{ROUTING}\nR|10|Oven|1"))
    assert (routes(result), rows(result, "Routes")[1:]) == (PLANNED, ["P|10|Saw|1", "P|20|Mill|2"])
    assert "Orders!B4: warning: No routing, and so left out: C (Q)" in said(result)
    assert result.joins == ["“Routings” is joined to “Orders” by “Item”."]


def test_an_item_that_is_called_like_an_order_keeps_its_own_route(tmp_path):
    path = workbook(
        tmp_path, Orders="Order|Item|Qty\n1|2|1\n2|1|1", Routings="Item|Machine|Minutes\n1|Saw|5\n0002|Mill|7"
    )
    assert routes(read(path)) == {"1": "Mill 7", "2": "Saw 5"}


def test_operations_of_no_listed_order_and_orders_listed_twice_are_named(tmp_path):
    operations = "Order|Op|Machine|Minutes\nA|10|Saw|1\nX|10|Saw|1"
    assert "and so left out: X" in said(read(workbook(tmp_path, Orders="Order|Qty\nA|1", Ops=operations)))
    assert [*errors(read(workbook(tmp_path, Orders="Order|Qty\nA|1\nA|2", Ops=operations)))] == ["Orders!A3"]


def test_what_an_order_has_completed_shortens_all_its_steps(tmp_path):
    orders = "Order|Item|Qty|Delivered quantity|Status\nA|P|5|3\nB|P|3\nC|P|3|3\nD|P|3||Closed"
    assert routes(read(workbook(tmp_path, Orders=orders, Routings=ROUTING))) == PLANNED


def test_alternatives_with_their_speeds_and_ageing_on_further_sheets(tmp_path):
    path = workbook(
        tmp_path,
        Orders="Order|Item|Qty\nA|P|60",
        Steps="Item|Step|Process\nP|1|Draw\nP|2|Cut",
        Speeds="Item|Process|Machine|Line speed (m/min)\nP|Draw|D1|6\nP|Draw|D2|12\nP|Cut|C|60\nQ|Cut|X|1",
        Ageing="Item|Process|Ageing time (h)\nP|Draw|2",
    )
    assert routes(read(path)) == {"A": "D1 10>120/D2 5>120, C 1"}


def test_times_by_item_and_machine_are_a_route_until_the_planner_says_otherwise(tmp_path):
    path = workbook(tmp_path, Orders="Order|Item|Qty\nA|P|2", Data="Item|Machine|Time (min)\nP|M1|1\nP|M2|2")
    assert (routes(read(path)), "read as its route" in said(read(path))) == ({"A": "M1 2, M2 4"}, True)
    for switch in ({"rows": "alternatives"}, {"uses": {"Data": "Times"}}):
        assert routes(read(path, **switch)) == {"A": "M1 2/M2 4"}


@pytest.mark.parametrize(
    "heading", ["Number of machines", "No. of machines", "Capacity", "Anzahl Maschinen", "Count"]
)
def test_work_centres_and_holidays(tmp_path, heading):
    path = workbook(
        tmp_path,
        Orders=ORDERS,
        Routings=f"{ROUTING}\nP|30|Plater|60",
        Work_centres=f"Code|Name|{heading}|Type|Cost rate\nSaw|Band saws|2||40\nMill|Mills|"
        "1\nPlater|Acme|1|Subcontract",
        Holidays="Holiday|From|To\nEaster|2027-03-26|2027-03-29\nMay Day|2027-05-01",
    )
    result = read(path, start="2027-03-01")
    assert routes(result) == {"A": "Saw 1 2/Saw 2 2, Mill 4>120", "B": "Saw 1 3/Saw 2 3, Mill 6>180"}
    assert rows(result, "Machines")[1:] == ["Saw 1|Saw|40", "Saw 2|Saw|40", "Mill|Stage 2"]
    assert rows(result, "Maintenance")[1:] == ["*|fixed|2027-03-26|4 d", "*|fixed|2027-05-01|1 d"]


def test_a_capacity_in_hours_is_no_number_of_machines(tmp_path):
    for centres in ("Work centre|Capacity (h/day)\nSaw|8\nMill|8", "Work centre|Capacity\nSaw|480\nMill|7.5"):
        assert routes(read(workbook(tmp_path, Orders=ORDERS, Routings=ROUTING, Resources=centres))) == PLANNED


def test_a_subcontractor_takes_its_lead_time(tmp_path):
    text = (
        "Order|Operation|Process Type|Machine Number|Minutes|Lead time (days)\n"
        "A|Op1|In House|7|5\nA|Op2|Outsource|99|0|2\nA|Op3|In House|7|6"
    )
    assert routes(order_list(tmp_path, text)) == {"A": "7 5>2880, 7 6"}


def test_an_export_may_bring_sheets_of_ours(tmp_path):
    path = workbook(
        tmp_path,
        Jobs=ORDERS,
        Routes=ROUTING,
        Settings="Setting|Value\nStart|2027-03-01\nTime unit|hours",
        Shifts="Days|From|To\nMon-Fri|06:00|14:00",
        Links="Site|Address\nERP|here",
    )
    result = read(path)
    assert (routes(result), result.uses["Links"], rows(result, "Links (own)")[1]) == (
        PLANNED,
        OWN,
        "ERP|here",
    )
    assert sound(result.book).problem.machines[0].calendar.first_open(0) == 6


def write(path, **files):
    for name, text in files.items():
        (path / f"{name}.csv").write_text(text.replace("|", ","), encoding="utf-8")


@pytest.mark.parametrize("name", ["", "open.csv", "ops.csv"])
def test_two_csv_files_find_each_other(tmp_path, name):
    write(tmp_path, open=ORDERS, ops=ROUTING, phones="Name|Phone\nAnn|1")
    assert routes(read(tmp_path / name)) == PLANNED


def test_sheets_files_and_columns_are_named_by_hand(tmp_path, capsys):
    write(tmp_path, wie="Was|Wann|Wo genau|Wie lang\nP|10|Saw|1\nP|20|Mill|2")
    command = ["check", str(workbook(tmp_path, Blatt="Ticket|Was|Qty\nA|P|2\nB|P|3")), "--unit", "h"]
    sheets = ["--sheet", "Orders=Blatt", "--sheet", "Routes=wie.csv"]
    wishes = (
        "Orders.Job=Ticket",
        "Product=Was",
        "Routes.Step=Wann",
        "Routes.Machine=Wo genau",
        "Routes.Time=Wie lang",
    )
    maps = [word for wish in wishes for word in ("--map", wish)]
    assert main([*command, *sheets, *maps[:-2]]) == 2
    assert '--map "Routes.Time=…"' in capsys.readouterr().out
    assert main([*command, *sheets, *maps]) == 0
    assert "2 orders, 4 operations and 2 machines, with 15 h" in capsys.readouterr().out
    for wrong, words in (
        ("Routes=Nirgends", "It has: Blatt"),
        ("Recipes=Blatt", "no sheet called “Recipes”"),
    ):
        assert main([*command, "--sheet", wrong]) == 2
        assert words in capsys.readouterr().err


def test_routes_under_the_names_of_jobs_need_no_list_of_machines(tmp_path):
    steps, links = "Product|Step|Machine|Time\nA|10|Saw|2\nB|10|Mill|3", "Job|After\nA|B"
    result = read(workbook(tmp_path, Jobs="Job|Quantity\nA|2\nB|3", Routes=steps, Links=links))
    assert (routes(result), rows(result, "Links")[1:]) == ({"A": "Saw 4", "B": "Mill 9"}, ["A|B"])


@pytest.mark.parametrize(
    ("sheets", "words"),
    [
        ({"Jobs": "Job|Quantity Required\nA|5"}, "If it is the Quantity"),
        ({"Machines": "Machine|Stage|Number of machines\nSaw|Cut|2"}, "Give each machine a row"),
    ],
)
def test_an_erps_heading_in_our_own_sheets_is_not_passed_over(tmp_path, sheets, words):
    assert words in said(read(folder(tmp_path, **sheets)))
