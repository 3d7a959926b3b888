"""From the sheets about jobs to each job, with the reason if it has no route."""

from collections.abc import Sequence
from dataclasses import replace

from planner_gui.plans.shop.building.calendars import Upkeep
from planner_gui.plans.shop.building.links import Links
from planner_gui.plans.shop.building.lookup import Lookup
from planner_gui.plans.shop.building.needs import Needs
from planner_gui.plans.shop.building.operations import Route, RoutesSheet, TimesSheet
from planner_gui.plans.shop.building.pins import Pins
from planner_gui.plans.shop.building.setups import job_scopes
from planner_gui.plans.shop.building.skips import Skips
from planner_gui.plans.shop.building.stages import Stages
from planner_gui.plans.shop.schema.routes import has_routes
from planner_gui.sheets.form import MOST_SUGGESTIONS, Form, Record, Reference
from planner_gui.sheets.problems import Severity
from planner_gui.sheets.progress import tracked
from planner_gui.words import _, listed
from solvers.shop import Job, Machine, Operation, Option
from solvers.shop.routes import has_route, misfit

MOST_STOPS_IN_A_RUN = 1000


class JobBuilder:
    """`routes_taken` are those that some job follows, by name."""

    def __init__(
        self, form: Form, stages: Stages, machines: Sequence[Machine], upkeep: Sequence[Upkeep], needs: Needs
    ) -> None:
        self.form, self.stages, self.machines, self.upkeep = form, stages, machines, upkeep
        self.times, self.routes = TimesSheet(form, stages), RoutesSheet(form, stages)
        self.allowed, self.costs = (Lookup(form, name, stages.targets) for name in ("Eligibility", "Costs"))
        self.pins, self.skips, self.needs = Pins(form, stages, machines), Skips(form, stages), needs
        self.routes_taken: dict[str, Route] = {}
        self._rates: dict[int, list[float]] = {}
        self._timed_twice: list[Record] = []
        self._overserviced: set[int] = set()
        self._limited = {
            m
            for m, each in enumerate(machines)
            if each.usage_stops or not stages.all[each.stage].interruptible
        }

    def jobs(self) -> list[Job]:
        built = [self._job(row) for row in tracked(self.form.records("Jobs"), _("Finding routes"))]
        links, jobs = Links(self.form, self.pins.completed), []
        for job, route in built:
            left = [] if job.name in self.pins.completed else [*map(self.stages.step_name, job.operations)]
            after = links.of(job.name, route, left)
            jobs.append(replace(job, after=after) if after else job)
        self.pins.check_finished(jobs)
        self.form.problems += self.times.notes()
        for first in self._timed_twice[:1]:
            message = _("Both Times and Routes have rows for {}. Times is used; clear it to use the route.")
            names = listed([row["Job"] for row in self._timed_twice])
            self.form.complain(first, "Job", message.format(names), Severity.WARNING)
        return jobs

    def _job(self, record: Record) -> tuple[Job, list[str]]:
        """With the names of all its steps, of which pins may leave some out."""
        names = job_scopes(self.form, record)
        rates, allowed = self._cost_rates(names), self.allowed.of(names)
        timed, route = self.times.operations(record, names, rates), self.routes.of(record)
        if timed and route:
            self._timed_twice.append(record)
            route = None
        elif route:
            timed = self.routes_taken.setdefault(route.name, route).operations(record["Quantity"], rates)
        timed, operations = self.needs.applied(record, self.skips.applied(names, timed)), []
        for operation in timed:
            usable = tuple(
                o
                for o in operation.options
                if allowed[o.machine] is not False
                and (not (o.needs or o.machine in self._limited) or self._fits(record, o))
            )
            is_whole = len(usable) == len(operation.options)
            operations.append(operation if is_whole else replace(operation, options=usable))
        job = Job(
            record["Job"], tuple(operations), names[1][1], 0, max(0.0, record["Release"]), record["Due"],
            record["Weight"], record["Early cost"], record["Deterioration"], route=route.name if route else "",
        )  # fmt: skip
        if not timed:
            self._complain_of_no_operation(record)
        elif job.name in self.pins.rows:
            job = self.pins.applied(job, timed, rates)
        elif not all(each.options for each in operations) and not has_route(self.machines, job):
            skipped = frozenset().union(*(self.machines[m].skips_for(o) for m, o in job.options.items()))
            barred = (whole for whole, each in zip(timed, operations, strict=True) if not each.options)
            cause = self._obstacle(min(barred, key=lambda each: each.stage in skipped), allowed)
            self.form.complain(record, "Job", _("{} has no route: {}").format(job.name, cause))
        return job, [*map(self.stages.step_name, timed)]

    def _cost_rates(self, names: Sequence[Reference]) -> list[float]:
        """By machine. Jobs with the same rows in Costs share one list."""
        own = self.costs.of(names)
        if id(own) not in self._rates:
            rows = self.form.records("Machines")
            self._rates[id(own)] = [
                row["Cost rate"] if rate is None else rate for row, rate in zip(rows, own, strict=False)
            ]
        return self._rates[id(own)]

    def _fits(self, job: Record, option: Option) -> bool:
        machine = self.machines[option.machine]
        if not self.stages.all[machine.stage].interruptible:
            return not misfit(machine, option) and self.needs.allow(job, option)
        for stop, row in zip(machine.usage_stops, self.upkeep[option.machine].usage_rows, strict=True):
            if max(option.run) > MOST_STOPS_IN_A_RUN * stop.every and row.row not in self._overserviced:
                self._overserviced.add(row.row)
                message = _("{} would stop more than {} times in the run of {}. Enter a longer Every.")
                self.form.complain(
                    row, "Every", message.format(machine.name, MOST_STOPS_IN_A_RUN, job["Job"])
                )
        return self.needs.allow(job, option)

    def _obstacle(self, operation: Operation, allowed: Sequence[bool | None]) -> str:
        name, length = self.stages.all[operation.stage].name, self.form.clock.show_length
        if not operation.options:
            return _("it has a time in {}, which has no machine. Add one to Machines.").format(name)
        name = self.stages.step_label(operation)
        misfits = [
            (found, option.machine)
            for option in operation.options
            if allowed[option.machine] is not False
            and (found := misfit(self.machines[option.machine], option))
        ]
        lacks = (self.needs.obstacle(o) for o in operation.options if allowed[o.machine] is not False)
        if not misfits and (lack := next(filter(None, lacks), "")):
            return lack
        if not misfits:
            return _("it may use no machine in {}. Allow one in Eligibility.").format(name)
        (needed, most), machine = min(misfits, key=lambda each: each[0][0] - each[0][1])
        return _(
            "its run in {} takes {} and may not be interrupted, but {} works at most {} without a stop. "
            "Split the job, lengthen the shift, or make the stage interruptible."
        ).format(name, length(needed), self.machines[machine].name, length(most))

    def _complain_of_no_operation(self, job: Record) -> None:
        if not has_routes(self.form.book):
            message = _("{} has no operation. Enter a time for it, or for its family, in Times.")
            self.form.complain(job, "Job", message.format(job["Job"]))
        elif not self.routes.is_listed(job):
            message = _("{} has no operation. Enter steps for {} in Routes.").format(
                job["Job"], job["Product"] or _("it, its product or its family")
            )
            if len(self.form.problems) < MOST_SUGGESTIONS and (meant := self.routes.likely_meant(job)):
                message += " " + _("Did you mean “{}”?").format(meant)
            self.form.complain(job, "Product" if job["Product"] else "Job", message)
