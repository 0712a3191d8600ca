"""A quick check of a saving by the floor simulation."""

import math
from typing import Any, NamedTuple

import numpy as np

from crossdock.evaluators.simulation.measures import MEASURES, measures
from crossdock.evaluators.simulation.records import PlannedNight
from crossdock.evaluators.simulation.replicate import play
from crossdock.problems.dock.roles import Layout
from crossdock.problems.dock.terminal import Terminal
from crossdock.problems.freight.pooling import pooled_for
from crossdock.problems.freight.shipments import Freight
from crossdock.problems.simulation.conditions import usual_conditions
from crossdock.problems.simulation.trips import layout_night
from crossdock.results.comparison import Sample
from crossdock.results.intervals import paired_interval

# The work is limited by counts and not by the clock, so that the figure is repeatable.
_TRIPS = 25_000  # for each layout; both together take about a second
_MOST_TRIPS_A_NIGHT = 2 * _TRIPS
_MOST_NIGHTS = 20
_MOST_REPLICATIONS = 10
_LABOUR = MEASURES.index("labour")


class SimulatedSaving(NamedTuple):
    """Worker-hours a night. The 95% interval is over the nights, or over the replications of a single night.

    `low` and `high` are NaN where one night was played once.
    """

    hours: float
    low: float
    high: float
    nights: int
    replications: int


def simulated_figures(sample: Sample, plan: int, against: int) -> dict[str, Any] | None:
    """The saving over all of a run's operations, for run.json. None where the floor cannot be played.

    `plan` and `against` are places among the sample's layouts.
    """
    comparison, parts = sample.comparison, []
    terminal, policy = comparison.problem.terminal, comparison.plan_policy
    before = comparison.today_policy if against == sample.today else policy
    for operation, freight in enumerate(sample.freights):
        new, old = (
            Layout(sample.layouts[place][operation], freight.destinations) for place in (plan, against)
        )
        if against == sample.today and comparison.before_regrouping:
            old = comparison.before_regrouping[operation]
        if (part := simulated_saving(terminal, freight, new, policy, old, before)) is None:
            return None
        parts.append(part)
    # Adding the operations' intervals errs on the wide side.
    hours, low, high = (sum(getattr(part, name) for part in parts) for name in ("hours", "low", "high"))
    return {
        "hours": hours,
        "low": None if math.isnan(low) else low,
        "high": None if math.isnan(high) else high,
        "nights": min(part.nights for part in parts),
        "replications": min(part.replications for part in parts),
    }


def simulated_saving(
    terminal: Terminal, freight: Freight, layout: Layout, policy: str, against: Layout, against_policy: str
) -> SimulatedSaving | None:
    """The labour that `layout` saves on the floor. Each layout may have shared doors of its own.

    Where the freight is too much to play, nights are taken evenly from it. There is no figure for average
    trailers, or where one night alone would take too long.
    """
    # A part of a trip takes as long to simulate as a whole one.
    trips = max(np.ceil(freight.units).sum() / len(freight.nights), 1)
    if freight.is_averaged or trips > _MOST_TRIPS_A_NIGHT:
        return None
    plays = max(int(_TRIPS / trips), 1)
    count = min(plays, len(freight.nights), _MOST_NIGHTS)
    replications = min(plays // count, _MOST_REPLICATIONS)
    conditions = usual_conditions(terminal, freight)

    def labour(night: PlannedNight) -> np.ndarray:
        floors = (play(night, conditions, 0, number) for number in range(replications))
        return np.array([measures(floor)[_LABOUR] for floor in floors])

    saved = np.empty((count, replications))
    for row in range(count):
        night = freight.only([freight.nights[row * len(freight.nights) // count]])
        before = labour(layout_night(terminal, *pooled_for(night, against), against_policy))
        saved[row] = before - labour(layout_night(terminal, *pooled_for(night, layout), policy))
    samples = saved.mean(axis=1) if count > 1 else saved[0]
    mean, margin = (float(values[0]) for values in paired_interval(samples[None]))
    return SimulatedSaving(mean, mean - margin, mean + margin, count, replications)
