import re
from pathlib import Path

import pytest

from planner_gui.plans.registry import PLAN_TYPES
from planner_gui.sheets.reference import reference

DOCS = Path(__file__).parents[1] / "docs"


@pytest.mark.parametrize("name", PLAN_TYPES)
def test_the_sheet_reference_is_that_of_the_schema(name):
    page = DOCS / f"{name.replace('shop', 'sheets')}.md"
    assert page.read_text(encoding="utf-8").endswith(reference(PLAN_TYPES[name].schema))


def test_the_library_example_prints_what_the_page_says(capsys):
    code, output = re.findall(
        r"```(?:python|text)\n(.*?)```", (DOCS / "library.md").read_text("utf-8"), re.DOTALL
    )
    exec(code, {})
    assert capsys.readouterr().out == output
