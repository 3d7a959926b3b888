import re
from pathlib import Path

from planner_gui.plans.shop import SHOP
from planner_gui.sheets.reference import reference

DOCS = Path(__file__).parents[1] / "docs"


def test_the_sheet_reference_is_that_of_the_schema():
    assert (DOCS / "sheets.md").read_text(encoding="utf-8").endswith(reference(SHOP.schema))


def test_the_library_example_prints_what_the_page_says(capsys):
    code, output = re.findall(
        r"```(?:python|text)\n(.*?)```", (DOCS / "library.md").read_text("utf-8"), re.DOTALL
    )
    exec(code, {})
    assert capsys.readouterr().out == output
