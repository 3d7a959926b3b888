"""From a book to a plant, with every problem found on the way."""

from collections.abc import Iterable
from math import inf

from planner_gui.plans.plan_type import Checked
from planner_gui.plans.shop.building.baseline import Baseline
from planner_gui.plans.shop.building.calendars import Calendars
from planner_gui.plans.shop.building.jobs import JobBuilder
from planner_gui.plans.shop.building.max_waits import check_max_waits
from planner_gui.plans.shop.building.needs import Needs
from planner_gui.plans.shop.building.operations import Route
from planner_gui.plans.shop.building.own_columns import own_columns
from planner_gui.plans.shop.building.pin_conflicts import check_pinned_times
from planner_gui.plans.shop.building.set_up import as_set_up
from planner_gui.plans.shop.building.spare_names import spare_names, warn_of_resting
from planner_gui.plans.shop.building.stages import Stages
from planner_gui.plans.shop.building.tariff import check_objectives, check_tariff, tariff_of
from planner_gui.plans.shop.report import ShopCase
from planner_gui.plans.shop.schema import SCHEMA
from planner_gui.plans.shop.schema.tariff import WHEN_IT_PAYS
from planner_gui.plans.shop.views.timed import Extras
from planner_gui.sheets.book import Book
from planner_gui.sheets.form import Form, Record
from planner_gui.words import _
from solvers.shop import Job, JobOrder, Machine, Plant
from solvers.shop.rules.crewing import refused

MOST_JOBS, MOST_MACHINES, MOST_PAIRS = 50_000, 1000, 3_000_000


def check(book: Book) -> Checked:
    spare = spare_names(book)
    form = Form(book, SCHEMA, spare)
    units = {"time": form.clock.symbol, "money": form.settings["Currency"] or ""}
    warn_of_resting(form, spare["family"])
    check_tariff(form)
    check_objectives(form)
    return Checked.of(form, _build(form, units), units)


def _build(form: Form, units: dict[str, str]) -> ShopCase | None:
    rows, job_rows = form.records("Machines"), form.records("Jobs")
    if not all(
        (
            form.fits("Jobs", len(job_rows), MOST_JOBS, _("jobs")),
            form.fits("Machines", len(rows), MOST_MACHINES, _("machines")),
            form.fits("Stages", len(form.records("Stages")), MOST_MACHINES, _("stages")),
            form.fits("Jobs", len(job_rows) * len(rows), MOST_PAIRS, _("pairs of a job and a machine")),
        )
    ):
        return None
    stages, calendars = Stages(form), Calendars(form)
    kept = calendars.upkeep(rows)
    # Routes through a plant that is missing a part would only repeat that problem for every job.
    if not stages.is_whole:
        return None
    machines = [
        Machine(
            row["Machine"], stages.of(("machine", row["Machine"])), row["Run power"], row["Setup power"],
            row["Idle power"], stages.skipped_by(row), None, own.calendar, own.usage_stops, own.breakdowns,
        )
        for row, own in zip(rows, kept, strict=True)
    ]  # fmt: skip
    if not (machines and (form.records("Times") or form.records("Routes"))):
        return None
    needs = Needs(form, stages, machines, calendars)
    builder = JobBuilder(form, stages, machines, kept, needs)
    jobs = builder.jobs()
    _check_line_rules(form, builder.routes_taken.values(), builder.skips.cells)
    if not (set_up := as_set_up(form, builder, jobs)):
        return None
    (machines, jobs), baseline = set_up, Baseline(form, stages)
    plant = _plant(form, stages, machines, baseline.applied(jobs, builder.pins.used), needs)
    _check_rules_with_needs(form, plant)
    if form.is_sound:
        check_pinned_times(form, plant, builder.pins.used)
        baseline.check_frozen(plant)
    if form.is_sound:
        check_max_waits(form, plant, builder.routes_taken, builder.pins.used)
    extras = Extras(
        form.clock,
        units["money"],
        [own.fixed_stops for own in kept],
        [[row.row for row in own.usage_rows] for own in kept],
        [row["Quantity"] for row in job_rows],
        [row.values.get("Product") or "" for row in job_rows],
        frozenset(builder.pins.used),
        baseline.places,
        needs.absences,
        own_columns(form),
    )
    return ShopCase(plant, form.settings["Objectives"], units, extras)


def _plant(form: Form, stages: Stages, machines: list[Machine], jobs: list[Job], needs: Needs) -> Plant:
    settings = form.settings
    return Plant(
        tuple(stages.all),
        tuple(machines),
        tuple(jobs),
        job_order=JobOrder(settings["Job order"]),
        setups_ahead=settings["Setup timing"] == "ahead",
        deteriorates_from_start=settings["Deterioration"] == "start",
        makespan_limit=inf if settings["Makespan limit"] is None else settings["Makespan limit"],
        now=max(0.0, settings["Now"] or 0.0),
        hours_per_unit=form.clock.seconds / 3600,
        frozen_until=-inf if settings["Frozen until"] is None else settings["Frozen until"],
        resources=needs.resources,
        tariff=tariff_of(form),
        may_hold=settings["Waiting"] == WHEN_IT_PAYS,
    )


def _check_rules_with_needs(form: Form, plant: Plant) -> None:
    for rule in refused(plant):
        if rule == JobOrder.FIRST_COME:
            row, column, what = form.setting_rows["Job order"], "Value", _("Job order “first come”")
        else:
            row = next(row for row in form.records("Stages") if row["Buffer"] is not None)
            column, what = "Buffer", _("A limited Buffer")
        message = _("{} cannot be planned together with crews and tools. Clear this, or the rows of Needs.")
        form.complain(row, column, message.format(what))


def _check_line_rules(form: Form, routes: Iterable[Route], skips: list[Record]) -> None:
    rules: list[tuple[Record, str, str]] = [
        *[(row, "Buffer", "Buffer") for row in form.records("Stages") if row["Buffer"] is not None][:1],
        *[(row, "Skips", "Skips") for row in form.records("Machines") if row["Skips"]][:1],
        *[(cell, "Skips", "Skips") for cell in skips[:1]],
    ]
    if form.settings["Job order"] != JobOrder.FREE:
        rules.append((form.setting_rows["Job order"], "Value", f"Job order “{form.settings['Job order']}”"))
    if rules and (route := next((each for each in routes if each.off_the_line), None)):
        message = _(
            "{} is a rule of a flow line, where routes follow the order of Stages and lots move whole. "
            "But the route of {} {}. Clear this, or change the route."
        )
        for row, column, rule in rules:
            form.complain(row, column, message.format(rule, route.name, route.off_the_line))
