"""What there is to show of a solution, as plain data that the window draws and an export writes."""

from planner_gui.plans.views.charts import Axis, Chart, Charts, Curve, Levels, Series, Steps, Style
from planner_gui.plans.views.gantt import Activity, Bar, Gantt, Hands, Lane, Link, Story
from planner_gui.plans.views.load import Heat, HeatMap, HeatMaps, Period, Stacks, Work
from planner_gui.plans.views.tables import Cell, Handout, Table, Typed

View = Table | Gantt | HeatMaps | Levels | Charts

__all__ = [
    "Activity", "Axis", "Bar", "Cell", "Chart", "Charts", "Curve", "Gantt", "Handout", "Hands", "Heat",
    "HeatMap", "HeatMaps", "Lane", "Levels", "Link", "Period", "Series", "Stacks", "Steps", "Story", "Style",
    "Table", "Typed", "View", "Work",
]  # fmt: skip
