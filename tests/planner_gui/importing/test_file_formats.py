"""Encodings, the older workbook formats, and the limits on size."""

import quopri
from datetime import datetime
from zipfile import ZIP_DEFLATED, ZipFile

import openpyxl
import pytest
import xlwt
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH

from planner_gui.cli import main
from planner_gui.project import exchange
from planner_gui.project.file import Project
from planner_gui.sheets import limits
from planner_gui.sheets.problems import BadFile
from tests.books import CASES, book, case_book, problems
from tests.imports import folder, read, routes, rows, said


def test_a_file_in_another_encoding_than_the_one_named_is_refused(tmp_path, capsys):
    plan = folder(tmp_path, encoding="cp1252", Jobs="Job\nTür")
    assert main(["check", str(plan), "--encoding", "ascii"]) == 2
    assert (
        "neither Unicode nor ascii. Save it from Excel as “CSV UTF-8”. (--encoding" in capsys.readouterr().err
    )


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        ("cp1252", "Gehäuse Größe"),
        ("cp1250", "Osłona"),
        ("cp1251", "Корпус редуктора большой"),
        ("cp1256", "محور فولادي بزرگ براي گيربكس"),
        ("gb18030", "减速器的外壳和弹簧"),
        ("utf-16-le", "فنر"),
    ],
)
def test_a_legacy_code_page_is_read_and_the_guess_is_told(tmp_path, encoding, name):
    path = folder(tmp_path, encoding, Jobs=f"Job\n{name}", Times=f"Job|Saw\n{name}|2")
    assert rows(read(path), "Jobs")[1] == rows(read(path, encoding=encoding), "Jobs")[1] == name
    assert [name in note.message for note in read(path).notes()] == [True] * ("utf" not in encoding)


def test_a_quotation_mark_that_would_swallow_rows_is_refused(tmp_path):
    with pytest.raises(BadFile, match="row 2, has a quotation mark"):
        read(folder(tmp_path, Jobs='Job\n"A\nB\nC'))


def test_an_xls_file_is_read_with_a_warning(tmp_path):
    workbook = xlwt.Workbook()
    sheet = workbook.add_sheet("Jobs")
    for place, (heading, value) in enumerate({"Job": 350, "Due": datetime(2027, 3, 4, 6, 30)}.items()):
        sheet.write(0, place, heading)
        sheet.write(1, place, value, xlwt.easyxf(num_format_str="yyyy-mm-dd hh:mm" if place else "General"))
    workbook.save(tmp_path / "a.xls")
    result = read(tmp_path / "a.xls")
    assert (rows(result, "Jobs"), "looks blank" in result.notes()[0].message) == (
        ["Job|Due", "350|2027-03-04 06:30"],
        True,
    )


def ods(path, *table_rows):
    spaces = " ".join(
        f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"' for n in ("office", "table", "text")
    )
    with ZipFile(path, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        table = f'<table:table table:name="Jobs">{"".join(table_rows)}</table:table>'
        body = f"<office:body><office:spreadsheet>{table}</office:spreadsheet></office:body>"
        archive.writestr(
            "content.xml",
            f'<office:document-content {spaces} xmlns:calcext="urn:calcext">{body}</office:document-content>',
        )
    return path


def test_an_ods_file_is_read_and_its_error_cells_are_named(tmp_path):
    def text(words, more=""):
        return (
            f'<table:table-cell office:value-type="string" {more}><text:p>{words}</text:p></table:table-cell>'
        )

    error = text("#DIV/0!", 'table:formula="of:=1/0" office:string-value="" calcext:value-type="error"')
    lines = (
        text("Job") + text("Weight"),
        text("A") + error,
        text("B") + '<table:table-cell table:formula="of:=1+1"/>',
    )
    empty = '<table:table-row table:number-rows-repeated="1048000"><table:table-cell/></table:table-row>'
    path = ods(tmp_path / "a.ods", *(f"<table:table-row>{line}</table:table-row>" for line in lines), empty)
    assert rows(read(path), "Jobs") == ["Job|Weight", "A|#DIV/0!", "B|#UNCALCULATED =1+1"]
    wide = text("x", 'table:number-columns-repeated="9000"')
    with pytest.raises(BadFile, match="cells"):
        read(ods(path, f'<table:table-row table:number-rows-repeated="9000">{wide}</table:table-row>'))


def with_rows(path, extra):
    with (
        ZipFile(CASES / "springs-4.xlsx") as source,
        ZipFile(path, "w", ZIP_DEFLATED, compresslevel=1) as target,
    ):
        for name in source.namelist():
            tail = extra.encode() * name.endswith("sheet4.xml")
            target.writestr(name, source.read(name).replace(b"</sheetData>", tail + b"</sheetData>"))
    return path


def test_formatting_far_down_changes_nothing_but_a_value_far_out_is_refused(tmp_path):
    formatted = "".join(f'<row r="{n}"><c r="A{n}" s="0"/></row>' for n in range(1_000_000, 1_048_577))
    assert read(with_rows(tmp_path / "a.xlsx", formatted)).book == case_book("springs-4")
    with pytest.raises(BadFile, match=r"spans 17,179,869,\d+ cells"):
        read(with_rows(tmp_path / "a.xlsx", '<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>'))


@pytest.mark.parametrize("name", ["a.xlsx", "a.shopfront", "a"])
@pytest.mark.parametrize("limit", ["MOST_BYTES", "MOST_UNPACKED_BYTES", "MOST_CELLS"])
def test_each_limit_refuses(tmp_path, monkeypatch, name, limit):
    exchange.store(tmp_path / name, Project(case_book("springs-4")))
    monkeypatch.setattr(limits, limit, 100)
    if (name, limit) in (("a", "MOST_UNPACKED_BYTES"), ("a.shopfront", "MOST_CELLS")):
        assert exchange.load(tmp_path / name)[0].book.sheets
        return
    with pytest.raises(BadFile, match="Shopfront reads up to"):
        exchange.load(tmp_path / name)


def test_a_model_too_large_for_memory_is_refused():
    names = [f"J{number}" for number in range(8000)]
    plan = book(
        Jobs="\n".join(["Job", *names]),
        Times="Job|Saw\nJ1|1",
        Setups=f"Machine|From|{'|'.join(names)}\nSaw|*|1",
    )
    assert "64,000,000" in problems(plan)["Setups!A1"]


def test_one_stray_byte_does_not_spoil_a_file_in_utf_8(tmp_path):
    (tmp_path / "Jobs.csv").write_bytes("Job\nGehäuse\nGröße\n".encode() + b"T\xfcr")
    with pytest.raises(BadFile, match="line 4"):
        read(tmp_path)


def test_a_stray_cell_far_out_in_a_text_file_is_named(tmp_path):
    (tmp_path / "a.csv").write_text(
        "Order,Machine,Minutes\n" + "A,S,1\n" * 400 + "," * 15_999 + "x", encoding="utf-8"
    )
    with pytest.raises(BadFile, match="If WQJ402 is a stray cell"):
        read(tmp_path / "a.csv")


PAGE = (
    "<html><body><table><tr><td colspan=3>Open work<tr><th>Order<th>Machine<th>Time<br>(min)"
    "<tr><td rowspan=2>A&amp;B<td>Säge<td>1,5<tr><td>Mill<td>&nbsp;2</table></body></html>"
)
XML = """<?xml version="1.0"?><Workbook xmlns:ss="urn:schemas-microsoft-com:office:spreadsheet">
<Worksheet ss:Name="List"><Table><Row><Cell><Data>Order</Data></Cell><Cell><Data>Machine</Data></Cell><Cell/>
<Cell><Data>Minutes</Data></Cell></Row><Row ss:Index="3"><Cell ss:MergeDown="1"><Data>A&amp;B</Data></Cell>
<Cell><Data>Säge</Data></Cell><Cell ss:Index="4"><Data ss:Type="Number">1.500</Data></Cell></Row>
<Row><Cell ss:Index="2"><Data>Mill</Data></Cell><Cell ss:Index="4"><Data ss:Type="Number">2</Data></Cell></Row>
</Table></Worksheet></Workbook>"""
ARCHIVE = "MIME-Version: 1.0\nContent-Type: text/html; charset=utf-8\nContent-Transfer-Encoding: quoted-printable\n\n"


@pytest.mark.parametrize(
    "content",
    [
        PAGE.encode(),
        PAGE.encode("cp1252"),
        XML.encode(),
        ARCHIVE.encode() + quopri.encodestring(PAGE.encode()),
        "------\n|Order|Machine|Minutes|\n------\n|A&B|Säge|1,5|\n|A&B|Mill|2|\n|A&B Total||3,5|".encode(),
    ],
    ids=["page", "legacy page", "xml", "archive", "ruled text"],
)
def test_what_is_only_named_xls_is_read_as_what_it_is(tmp_path, content):
    (tmp_path / "a.xls").write_bytes(content)
    assert routes(read(tmp_path / "a.xls")) == {"A&B": "Säge 1.5, Mill 2"}


def formatted(path, sheet, address, value, number_format, epoch=WINDOWS_EPOCH):
    workbook = openpyxl.load_workbook(CASES / "sheet-metal-4.xlsx")
    workbook.epoch = epoch
    workbook[sheet][address].value, workbook[sheet][address].number_format = value, number_format
    workbook.save(path / "a.xlsx")
    return read(path / "a.xlsx")


def test_midnight_ends_a_shift_in_a_workbook_that_counts_from_1904(tmp_path):
    assert (
        formatted(tmp_path, "Shifts", "D3", 1, "h:mm", MAC_EPOCH).book.sheet("Shifts").cell(2, 3) == "24:00"
    )


@pytest.mark.parametrize("value", [45, 2.5])
@pytest.mark.parametrize("number_format", ["mm-dd-yy", "d-mmm", "yyyy-mm-dd hh:mm"])
def test_a_time_with_a_dates_format_is_its_number(tmp_path, value, number_format):
    result = formatted(tmp_path, "Times", "B2", value, number_format)
    assert (result.book.sheet("Times").cell(1, 1), "Times!B2: warning" in said(result)) == (str(value), True)


@pytest.mark.parametrize("number_format", [20, 32, 33, 'h"時"mm"分"'])
def test_a_time_in_an_east_asian_format_is_a_time(tmp_path, number_format):
    formatted(tmp_path, "Shifts", "D3", 0.75, number_format if isinstance(number_format, str) else "mm:ss")
    with ZipFile(tmp_path / "a.xlsx") as source, ZipFile(tmp_path / "b.xlsx", "w") as target:
        for name in source.namelist():
            target.writestr(
                name, source.read(name).replace(b'numFmtId="45"', f'numFmtId="{number_format}"'.encode())
            )
    assert read(tmp_path / "b.xlsx").book.sheet("Shifts").cell(2, 3) == "18:00"


def test_hidden_rows_of_an_ods_file_are_told_of(tmp_path):
    cell = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell></table:table-row>'
    lines = (
        "<table:table-row>" + cell.format("Job"),
        '<table:table-row table:visibility="filter">' + cell.format("A"),
    )
    assert "Jobs!A2: warning: Read although they are hidden" in said(read(ods(tmp_path / "a.ods", *lines)))
