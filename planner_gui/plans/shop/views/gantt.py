"""A schedule as Gantt charts, by machine and by job."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from math import inf
from typing import cast

from planner_gui.plans.shop.views import holds
from planner_gui.plans.shop.views.lateness import story
from planner_gui.plans.shop.views.own_columns import notes, of_step
from planner_gui.plans.shop.views.timed import Timed
from planner_gui.plans.views import Activity, Bar, Gantt, Hands, Lane, Story
from planner_gui.plans.views.traits import Marking, Trait
from planner_gui.sheets.book import own_name
from planner_gui.sheets.clock import show
from planner_gui.words import _, listed
from solvers.shop import Calendar
from solvers.shop.rules.objectives import lateness
from solvers.shop.rules.station import Visit

MOST_NOTES = 8


def by_machine(timed: Timed, hands: Hands | None = None) -> Gantt:
    plant, end, bars = timed.plant, end_of(timed), []
    for lane, machine in enumerate(plant.flow):
        bars += [Bar(lane, *gap, Activity.CLOSED) for gap in plant.machines[machine].calendar.gaps(1.1 * end)]
        bars += [
            Bar(lane, *gap, Activity.MAINTENANCE)
            for gap in Calendar(None, timed.fixed_stops[machine]).gaps(end)
        ]
        for start, stop, activity, visit in timed.pieces(machine):
            job, name = (visit.job, plant.jobs[visit.job].name) if visit else (-1, "")
            bars.append(Bar(lane, start, stop, activity, job, name, subject=visit))
        for visit in timed.likely.visits[machine]:
            bars += holds.bars(timed, visit, lane)
            if timed.operation(visit) in timed.pinned:
                mark = Activity.DONE if timed.step(visit).is_done else Activity.PINNED
                bars.append(Bar(lane, visit.start, visit.start, mark, visit.job, subject=visit))
        for visit in timed.likely.visits[machine] if timed.uncertain else ():
            ends = timed.ends(visit)
            bars.append(Bar(lane, min(ends), max(ends), Activity.RANGE, visit.job, subject=visit))
    has_centres = any(plant.stages[machine.stage].name != machine.name for machine in plant.machines)
    lanes = [
        Lane(machine.name, plant.stages[machine.stage].name * has_centres)
        for machine in map(plant.machines.__getitem__, plant.flow)
    ]
    lane_of = {machine: lane for lane, machine in enumerate(plant.flow)}
    told = partial(story, timed, lane_of=lambda visit: lane_of[visit.machine])
    return replace(chart_of(timed, lanes, bars), story=told, hands=hands)


def by_job(timed: Timed) -> Gantt:
    """Jobs in the order in which they start, with a colour for each stage."""
    plant, routes, bars = timed.plant, timed.likely.by_job, []
    order = sorted(range(len(plant.jobs)), key=lambda job: routes[job][0].start)
    lane_of = {job: lane for lane, job in enumerate(order)}
    for index, machine in enumerate(plant.machines):
        for start, stop, activity, visit in timed.pieces(index):
            # A setup ahead is the machine's work, and would lie across the job's run elsewhere.
            if visit and not (activity is Activity.SETUP and plant.setups_ahead):
                bars.append(
                    Bar(lane_of[visit.job], start, stop, activity, visit.job, machine.name, subject=visit)
                )
    for job, ends in enumerate(timed.completions):
        bars += [bar for visit in routes[job] for bar in holds.bars(timed, visit, lane_of[job])]
        if timed.uncertain:
            low, middle, high = sorted(ends)
            bars.append(Bar(lane_of[job], low, high, Activity.COMPLETION, job, top=(middle, middle)))
        if due := plant.jobs[job].due:
            bars.append(Bar(lane_of[job], due[2], due[2], Activity.DUE, job))
            if due[0] < due[3]:
                bars.append(Bar(lane_of[job], due[0], due[3], Activity.WINDOW, job, top=due[1:3]))
    chart = chart_of(timed, [Lane(plant.jobs[job].name) for job in order], bars)

    def told(job: int) -> Story:
        """Only linked jobs stay bright, since a whole lane would for each job that is ahead in some queue."""
        whole = story(timed, job, lambda visit: lane_of[visit.job])
        linked = {lane for link in whole.links for lane in (link.from_lane, link.to_lane)}
        return whole._replace(others=frozenset(each for each in whole.others if each[1] in linked))

    end = max([chart.end, *(bar.end for bar in bars if bar.activity is Activity.WINDOW)])
    return replace(chart, end=end, story=told, marking=Marking(_("Machine"), _("Stage")))


def chart_of(timed: Timed, lanes: Sequence[Lane], bars: Sequence[Bar]) -> Gantt:
    marks = {
        _("Now"): timed.plant.now,
        _("Frozen until"): timed.plant.frozen_until,
        _("Limit"): timed.plant.makespan_limit,
    }
    marks = {name: moment for name, moment in marks.items() if 0 < moment < inf}
    traits = _traits(timed)
    marking = Marking(
        _("Job"), next(name for name in (_("Family"), _("Product"), _("Job")) if name in traits)
    )
    chart = Gantt(lanes, bars, timed.late, timed.clock, end_of(timed), partial(_describe, timed), marks)
    return replace(chart, traits=traits, marking=marking, names=holds.legend(timed))


def _traits(timed: Timed) -> dict[str, Trait[Bar]]:
    plant = timed.plant

    def of_job(values: Sequence[str]) -> Trait[Bar]:
        return Trait(values, lambda bar: values[bar.item])

    def of_machine(values: Sequence[str]) -> Trait[Bar]:
        return Trait(values, lambda bar: values[cast(Visit, bar.subject).machine])

    def of_route(heading: str) -> Trait[Bar]:
        values = [*timed.own.steps[heading].values()]
        return Trait(values, lambda bar: of_step(timed, cast(Visit, bar.subject), heading))

    traits = {
        _("Job"): of_job([job.name for job in plant.jobs]),
        _("Product"): of_job(timed.products),
        _("Family"): of_job([job.family for job in plant.jobs]),
        _("Stage"): of_machine([plant.stages[machine.stage].name for machine in plant.machines]),
        _("Machine"): of_machine([machine.name for machine in plant.machines]),
    }
    own = [(heading, of_job(cells)) for heading, cells in timed.own.jobs.items()]
    for heading, trait in own + [(heading, of_route(heading)) for heading in timed.own.steps]:
        traits[own_name(heading, traits) if heading in traits else heading] = trait
    return {name: trait for name, trait in traits.items() if any(trait.values)}


def end_of(timed: Timed) -> float:
    return max(map(max, timed.completions)) or 1.0


def _against_window(timed: Timed, index: int) -> Iterator[str]:
    at, length, job, ends = (
        timed.clock.show,
        timed.clock.show_length,
        timed.plant.jobs[index],
        timed.completions[index],
    )
    if timed.uncertain:
        yield _("Complete between {} and {}, most likely {}").format(
            at(min(ends)), at(max(ends)), at(ends[0])
        )
    if job.due:
        yield _("Wanted from {1} to {2}, at worst from {0} to {3}").format(*map(at, job.due))
        miss = lateness(job, ends)
        yield _("Counts as {} early and {} late").format(length(miss.earliness), length(miss.tardiness))


def _describe(timed: Timed, bar: Bar) -> list[str]:
    """A title, then details."""
    at, length, visit = timed.clock.show, timed.clock.show_length, bar.subject
    if bar.item < 0:
        title = _("Closed") if bar.activity is Activity.CLOSED else bar.label or _("Maintenance")
        return [title, f"{at(bar.start)} – {at(bar.end)} ({length(bar.end - bar.start)})"]
    job, done = timed.plant.jobs[bar.item], timed.completions[bar.item][0]
    lines = [" · ".join(filter(None, (job.name, timed.products[bar.item], job.family)))]
    lines += notes(timed, bar.item, visit if isinstance(visit, Visit) else None)[:MOST_NOTES]
    if isinstance(visit, Visit):
        step, option, (_job, stage, machine) = timed.step(visit), timed.option(visit), timed.names(visit)
        lines.append(
            _("{} on {}").format(_("Step {}").format(step.name) if timed.own_step(visit) else stage, machine)
        )
        if timed.operation(visit) in timed.pinned:
            timed_pin = _("Done") if step.is_done else _("Pinned at this time")
            lines.append(timed_pin if step.pin else _("Pinned to this machine"))
        elif step.baseline and step.baseline.start < timed.plant.frozen_until:
            lines.append(_("Frozen: it keeps its machine and its turn"))
        if step.links:
            lines.append(
                _("After {}").format(listed([timed.plant.jobs[link.job].name for link in step.links]))
            )
        if visit.uses:
            lines.append(_("With {}").format(", ".join(timed.who(visit))))
        lines += holds.described(timed, visit)
        if visit.setup:
            lines.append(_("Setup: {} from {}").format(length(visit.setup), at(visit.setup_start)))
        lines.append(_("Run: {}, {} – {}").format(length(visit.run), at(visit.start), at(visit.end)))
        if visit.allowance:
            lines.append(_("Allowance for repairs: {}").format(length(visit.allowance)))
        if timed.uncertain:
            lines.append(
                _("Ends between {} and {}").format(at(min(timed.ends(visit))), at(max(timed.ends(visit))))
            )
        if visit.leave > visit.end:
            lines.append(_("Blocks the machine until {}").format(at(visit.leave)))
        if 0 < option.batch < 1:
            lines.append(_("Moves on {} at a time").format(show(option.batch * timed.quantities[visit.job])))
        if option.wait:
            lines.append(_("Then waits {}, until {}").format(length(option.wait), at(visit.onward)))
    if bar.activity in (Activity.COMPLETION, Activity.WINDOW):
        lines += _against_window(timed, bar.item)
    if job.due:
        verdict = _("{} late").format(length(done - job.due[2])) if bar.item in timed.late else _("on time")
        lines.append(_("Due {}: {}").format(timed.clock.show_due(job.due[2]), verdict))
    return lines
