"""From shipment history to a front of door layouts."""

import math
from collections.abc import Sequence
from functools import partial
from typing import Any, Unpack

from crossdock.commands.layout_inputs import LayoutInputs, read_layout_inputs
from crossdock.commands.layout_limits import given_limits, service_limits
from crossdock.commands.unused_settings import layout_defaults
from crossdock.files.plans.layouts import LayoutColumns
from crossdock.files.source import Source
from crossdock.files.terminal.reader import TerminalSource
from crossdock.problems.decisions import DECISIONS
from crossdock.problems.errors import InputError
from crossdock.problems.freight.cutoffs import has_cutoffs
from crossdock.problems.freight.shipments import Freight
from crossdock.problems.layout.limits import StripDoors
from crossdock.problems.layout.operations import Operations, standing_layout
from crossdock.problems.layout.problem import LayoutProblem
from crossdock.problems.layout.two_operations import TwoOperationsProblem
from crossdock.problems.objectives import checked_objectives, objectives_of
from crossdock.problems.remarks import Caution
from crossdock.results.choosing import Limits
from crossdock.results.comparison import Comparison
from crossdock.results.result import Result
from crossdock.results.savings import add_savings
from crossdock.search import SearchOptions, Study, conduct


def layout(
    shipments: Source | Freight,
    terminal: TerminalSource,
    *,
    current: Source | None = None,
    objectives: str | Sequence[str] = ("travel", "waiting", "congestion"),
    strip_doors: StripDoors | None = None,
    max_moves: int | None = None,
    limits: Limits | None = None,
    policy: str | Sequence[str] | None = None,
    average_trailers: bool = False,
    holdout: float | None = None,
    test: Source | Freight | None = None,
    wage: float | None = None,
    second: Source | Freight | None = None,
    second_test: Source | Freight | None = None,
    cluster: str | None = None,
    stack_doors: int | None = None,
    layout_column: LayoutColumns = None,
    **options: Unpack[SearchOptions],
) -> Result:
    """Find layouts that trade the objectives against each other. The keywords are the command's options."""
    if wage is not None and not 0 < wage < math.inf:
        raise InputError(f"--wage is {wage}. Give the cost of a worker-hour, above 0.")
    sources = [source for source in (shipments, second) if source is not None]
    tests = [source for source in (test, second_test) if source is not None]
    if second is None and second_test is not None:
        raise InputError("--second-test holds the test nights of a second operation. Give --second too.")
    if tests and len(tests) < len(sources):
        raise InputError(
            "With --second, each operation needs its own test nights. Give both --test and --second-test, "
            "or use --holdout."
        )
    inputs = read_layout_inputs(
        sources, tests, terminal, current, holdout, average_trailers, layout_column, stack_doors
    )
    names, notes = checked_objectives(objectives, objectives_of("layout")), list(inputs.notes)
    if all(freight.is_averaged for freight in inputs.searched) and "waiting" in names and len(names) > 1:
        names = tuple(name for name in names if name != "waiting")
        notes.append("Average trailers never wait, so waiting is not an objective here.")
    pose = partial(_comparison, inputs, names, strip_doors=strip_doors, max_moves=max_moves, policy=policy)
    comparison = pose()
    if given := given_limits(comparison, limits or {}):
        comparison = pose(limits=given)
    guards, remarks = service_limits(comparison, given) if strip_doors is None else ({}, [])
    if guards:
        comparison = pose(limits=guards | given)
    problem = comparison.problem
    if "missed" in (*names, *given) and not any(has_cutoffs(inputs.terminal, own) for own in inputs.searched):
        remarks.append(
            Caution(
                "None of this freight has a cut-off, so `missed` is 0 in every plan and guards nothing. "
                "Give [schedule.cutoffs] in the terminal file."
            )
        )
    if len(problem.policies) > 1:
        remarks.append(
            f"A plan's figures are the mean of {' and '.join(problem.policies)}. Today's are those under "
            f"{comparison.today_policy}, and savings assume {comparison.plan_policy}."
        )
    settings = {
        "strip_doors": problem.strip_doors,
        "max_moves": max_moves,
        "policy": ",".join(problem.policies),
        "wage": wage,
        # A checkpoint resumes only under the same settings, and those of version 1.0.0 lack these keys.
        **({} if stack_doors is None else {"stack_doors": int(stack_doors)}),
        **({"limits": given} if given else {}),
    }
    defaults = layout_defaults(inputs.terminal)
    if strip_doors is None:
        defaults["strip_doors"] = "{}:{}".format(*problem.strip_doors)
    notes = list(dict.fromkeys([*notes, *remarks]))
    # The simulated figure is for the report, so a search without a run folder is spared the time.
    annotate = partial(add_savings, comparison, simulate=bool(options.get("out")))
    study = Study(problem, settings, inputs.files, DECISIONS["layout"].seconds, notes, defaults, annotate)
    return _searched(study, cluster, options)


def _comparison(inputs: LayoutInputs, objectives: Sequence[str], **options: Any) -> Comparison:
    """The problem, with what its plans will be held against."""
    terminal, current = inputs.terminal, standing_layout(inputs.today) if inputs.today else None
    if len(inputs.searched) == 1:
        problem = LayoutProblem(terminal, inputs.searched[0], objectives, current=current, **options)
    else:
        problem = TwoOperationsProblem(terminal, inputs.searched, objectives, current=current, **options)
    operations = Operations(terminal, inputs.searched, problem.freight.destinations)
    today = [layout.roles for layout in inputs.today]
    return Comparison(problem, operations, today, inputs.held_out, inputs.before_regrouping, inputs.replays)


def _searched(study: Study, cluster: str | None, options: SearchOptions) -> Result:
    if cluster is None:
        return conduct(study, options)
    from crossdock.campaigns.execution.cluster import cluster_workers

    with cluster_workers(cluster) as workers:
        return conduct(study, {**options, "jobs": workers})
