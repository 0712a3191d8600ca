"""From shipment history to a front of door layouts."""

import math
from collections.abc import Sequence
from functools import partial
from typing import Unpack

from crossdock.files.plans.layouts import read_layout
from crossdock.files.plans.reconciling import reconcile
from crossdock.files.shipments.reader import read_shipments
from crossdock.files.source import Source
from crossdock.files.terminal.reader import TerminalSource, read_terminal, terminal_bytes
from crossdock.files.writing import csv_bytes
from crossdock.problems.errors import InputError
from crossdock.problems.freight import averages
from crossdock.problems.freight.shipments import Freight
from crossdock.problems.layout.limits import StripDoors
from crossdock.problems.layout.problem import COLUMNS, LayoutProblem
from crossdock.problems.objectives import checked_objectives
from crossdock.results.holdout import fitted_and_held_out
from crossdock.results.result import Result
from crossdock.results.savings import add_savings
from crossdock.search import SearchOptions, Study, conduct

SECONDS = 30.0


def layout(
    shipments: Source | Freight,
    terminal: TerminalSource,
    *,
    current: Source | None = None,
    objectives: str | Sequence[str] = ("travel", "waiting", "congestion"),
    strip_doors: StripDoors | None = None,
    max_moves: int | None = None,
    policy: str = "best-door",
    average_trailers: bool = False,
    holdout: float | None = None,
    test: Source | Freight | None = None,
    wage: float | None = None,
    second: Source | Freight | None = None,
    cluster: str | None = None,
    **options: Unpack[SearchOptions],
) -> Result:
    """Find layouts that trade the objectives against each other. The keywords are the command's options."""
    if wage is not None and not 0 < wage < math.inf:
        raise InputError(f"--wage is {wage}. Give the cost of a worker-hour, above 0.")
    if second is not None:
        if test is not None:
            raise InputError("--test holds the nights of one operation. With --second, use --holdout.")
        from crossdock.commands.two_operations import two_operations_study

        study = two_operations_study(
            shipments,
            second,
            terminal,
            current=current,
            objectives=objectives,
            strip_doors=strip_doors,
            max_moves=max_moves,
            policy=policy,
            average_trailers=average_trailers,
            holdout=holdout,
            wage=wage,
        )
        return _searched(study, cluster, options)
    site = read_terminal(terminal)
    freight, held_out = fitted_and_held_out(
        read_shipments(shipments), None if test is None else read_shipments(test), holdout
    )
    if average_trailers:
        freight = averages.average_trailers(site, freight)
    names, notes = checked_objectives(objectives, list(COLUMNS)), list(freight.notes)
    if freight.is_averaged and "waiting" in names and len(names) > 1:
        names = tuple(name for name in names if name != "waiting")
        notes.append("Average trailers never wait, so waiting is not an objective here.")
    inputs = {"shipments.csv": csv_bytes(freight.table), "terminal.toml": terminal_bytes(site)}
    today = None
    if current is not None:
        today = read_layout(current, site.dock)
        # The held-out nights may bring a destination that today's layout lacks, too.
        for nights in filter(None, (freight, held_out)):
            _, today, remarks = reconcile(nights, today, site, spare_doors=True)
            notes += remarks
        inputs["current.csv"] = csv_bytes(today.table(site.dock))
    problem = LayoutProblem(
        site, freight, names, current=today, strip_doors=strip_doors, max_moves=max_moves, policy=policy
    )
    if held_out is not None:
        held_out = held_out.including(problem.freight.destinations)
        inputs["test.csv"] = csv_bytes(held_out.table)
        notes += held_out.notes
    settings = {"strip_doors": problem.strip_doors, "max_moves": max_moves, "policy": policy, "wage": wage}
    defaults = dict(site.defaults)
    defaults.pop("schedule.slot", None)
    if strip_doors is None:
        defaults["strip_doors"] = "{}:{}".format(*problem.strip_doors)
    annotate = partial(add_savings, problem, held_out)
    study = Study(problem, settings, inputs, SECONDS, list(dict.fromkeys(notes)), defaults, annotate)
    return _searched(study, cluster, options)


def _searched(study: Study, cluster: str | None, options: SearchOptions) -> Result:
    if cluster is None:
        return conduct(study, options)
    from crossdock.campaigns.execution.cluster import cluster_workers

    with cluster_workers(cluster) as workers:
        return conduct(study, {**options, "jobs": workers})
