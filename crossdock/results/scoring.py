"""Scoring single layouts that may each group the destinations in their own way."""

from crossdock.evo.workers import Threads
from crossdock.problems.dock.roles import Layout
from crossdock.problems.dock.terminal import Terminal
from crossdock.problems.freight.pooling import pooled_for
from crossdock.problems.freight.shipments import Freight
from crossdock.results.nights import NightlyScores, score_nights
from crossdock.results.split import hours_saved


def scores_of(terminal: Terminal, freight: Freight, policy: str, layout: Layout) -> NightlyScores:
    freight, layout = pooled_for(freight, layout)
    return score_nights(terminal, [freight], policy, [[layout.roles]], Threads())


def saving_of(terminal: Terminal, before: NightlyScores, after: NightlyScores) -> dict[str, float]:
    """The headline's `hours`, `low` and `high`, for one layout against another."""
    interval = hours_saved(terminal, before, 0, after)
    return {name: float(values[0]) for name, values in zip(("hours", "low", "high"), interval, strict=True)}
