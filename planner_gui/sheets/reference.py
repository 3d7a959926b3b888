"""The manual's list of sheets and columns, written from a schema."""

from collections.abc import Iterable

from planner_gui.sheets.schema import SETTINGS, Column, Schema

_UNITS = {"time": "time units", "money": "currency"}


def reference(schema: Schema) -> str:
    """As Markdown. What is required is in bold."""
    lines = [f"## {SETTINGS.name}", "", f"{SETTINGS.help} Its columns are `Setting` and `Value`.", ""]
    lines += _table("Setting", schema.settings)
    for layout in schema.sheets:
        lines += [
            f"## {layout.name}" + " (required)" * layout.required,
            "",
            layout.help.replace("*", "`*`"),
            "",
        ]
        lines += _table("Column", layout.columns)
        if matrix := layout.matrix:
            text = f"{matrix.heading.help} {matrix.cell.advice}"
            lines += [text.replace("*", "`*`"), ""]
    return "\n".join(lines).replace("~", r"\~")  # Markdown would strike out what lies between two.


def _table(heading: str, columns: Iterable[Column]) -> list[str]:
    lines = [f"| {heading} | Meaning | Enter | Default |", "|---|---|---|---|"]
    for column in columns:
        name = f"**{column.name}**" if column.required else column.name
        unit = f" ({column.unit.format_map(_UNITS)})" if column.unit else ""
        meaning = column.help.replace("*", "`*`")
        if column.aliases:
            meaning += f" Also imported as: {', '.join(column.aliases)}."
        lines.append(f"| {name}{unit} | {meaning} | {column.kind.expects} | {column.default} |")
    return [*lines, ""]
