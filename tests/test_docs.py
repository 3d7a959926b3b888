import re

import pytest

from planner_gui.cli.options import new_parser
from planner_gui.plans.registry import PLAN_TYPES
from planner_gui.sheets.reference import reference
from planner_gui.window.manual import FOLDER, anchor, contents

ROOT, PAGES = FOLDER.parent, sorted(FOLDER.glob("*.md"))


def text(page):
    return (FOLDER / page).read_text("utf-8")


def leads_somewhere(address, origin=FOLDER / "README.md"):
    name, _mark, wanted = address.partition("#")
    target = origin.parent / name if name else origin
    return target.exists() and (
        not wanted or wanted in map(anchor, re.findall(r"^#+ (.*?)(?: \(required\))?$", text(target), re.M))
    )


@pytest.mark.parametrize("plan_type", PLAN_TYPES.values(), ids=PLAN_TYPES)
def test_the_sheet_reference_is_that_of_the_schema(plan_type):
    assert text(plan_type.manual.sheets).endswith(reference(plan_type.schema))


@pytest.mark.parametrize("plan_type", PLAN_TYPES.values(), ids=PLAN_TYPES)
def test_help_has_a_place_for_every_sheet_and_view(plan_type):
    pages = plan_type.manual
    sheets = (f"{pages.sheets}#{anchor(layout.name)}" for layout in plan_type.schema.layouts)
    assert [
        each for each in (*sheets, pages.results, *pages.views.values()) if not leads_somewhere(each)
    ] == []


@pytest.mark.parametrize("page", [ROOT / "README.md", *PAGES], ids=lambda page: page.name)
def test_links_and_the_files_that_are_named_exist(page):
    assert [link for link in re.findall(r"\]\((.+?)\)", text(page)) if not leads_somewhere(link, page)] == []
    sources = [
        path.as_posix()
        for folder in ("solvers", "planner_gui", "tests")
        for path in (ROOT / folder).rglob("*.py")
    ]
    named = [name for name in re.findall(r"`([\w/]+\.py)`", text(page)) if not (ROOT / name).exists()]
    assert [name for name in named if not any(source.endswith(f"/{name}") for source in sources)] == []


def test_the_contents_list_every_page():
    assert {*contents().values(), "README.md"} == {page.name for page in PAGES}


@pytest.mark.parametrize("command", ["solve", "promise", "sweep", "generate", "model"])
def test_every_option_is_explained(command, capsys):
    with pytest.raises(SystemExit):
        new_parser().parse_args([command, "--help"])
    options = {*re.findall(r"--[a-z-]+", capsys.readouterr().out)} - {"--help"}
    assert options
    assert options <= {*re.findall(r"--[a-z-]+", text("command-line.md"))}


@pytest.mark.parametrize(
    ("code", "output"),
    re.findall(r"```python\n(.*?)```\s+```text\n(.*?)```", text("library.md"), re.DOTALL),
    ids=["line", "routes", "waiting"],
)
def test_each_library_example_prints_what_the_page_says(code, output, capsys):
    exec(code, {})
    assert capsys.readouterr().out == output
