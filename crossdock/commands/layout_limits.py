"""The limits of a layout search: the user's own, and today's service and workers."""

import math
from collections.abc import Mapping

import numpy as np

from crossdock.problems.errors import InputError, unknown_name
from crossdock.problems.objectives import OBJECTIVES, objectives_of
from crossdock.problems.rules.pressure import peak_pressure
from crossdock.problems.wording import and_list
from crossdock.results.advice import TODAY, guarded_figures
from crossdock.results.choosing import Limits, finite_number
from crossdock.results.comparison import Comparison, Sample

# Objectives that rise as soon as strip doors are too few. `missed` may stay 0 long after that.
_AGAINST_FEW_DOORS = frozenset({"waiting", "finish"})


def given_limits(comparison: Comparison, given: Limits) -> dict[str, float]:
    """Each limit as a number. "today" stands for today's figure on the searched nights."""
    limits = {}
    for name, value in given.items():
        if name not in objectives_of("layout"):
            raise unknown_name("figure", name, objectives_of("layout"))
        limits[name] = _todays(comparison, name) if value == TODAY else finite_number(value)
        if not limits[name] >= 0:
            raise InputError(f"--limit {name} is {value!r}. Give a number of 0 or more, or `today`.")
    return limits


def service_limits(comparison: Comparison, given: Mapping[str, float]) -> tuple[dict[str, float], list[str]]:
    """Today's figures as limits, with notes, so that the front holds plans that can be recommended.

    Plans with more workers than today would otherwise dominate them. So would plans that close all but the
    nearest strip doors, unless an objective counts against that.
    """
    problem = comparison.problem
    if problem.current is None or problem.is_averaged:
        return {}, []
    names = [
        name for name in guarded_figures(problem.terminal.crew) if name not in (*given, *problem.objectives)
    ]
    if _AGAINST_FEW_DOORS.intersection(problem.objectives):
        names = [name for name in names if not OBJECTIVES[name].service]
    # This is today's layout, changed as little as the rules demand. It proves that the limits can be met.
    start = problem.starts()[0]
    if not names:
        return {}, []
    _, violations = problem.score(start[None])
    if violations[0] > 0:
        return {}, []
    layouts = [comparison.operations.layouts(problem.roles(start)), comparison.today]
    sample = Sample(comparison, comparison.operations.freights, layouts, today=1)
    figures = sample.as_searched().iloc[0]
    if len(problem.policies) == 1:
        figures = np.maximum(figures, sample.figures().iloc[1])
    limits, notes = {name: float(figures[name]) for name in names}, []
    if service := [name for name in names if OBJECTIVES[name].service]:
        notes.append(
            f"The search keeps to today's {and_list(service)}, since no objective guards them. To trade "
            "service for work, add waiting to the objectives, or give --strip-doors."
        )
    if "workers" in limits:
        notes.append(
            f"No crew is stated, so the search keeps to today's {limits['workers']:.0f} workers at once. To "
            "allow more, state [handling] crew, or give --limit workers=N or --strip-doors."
        )
    return limits, notes


def _todays(comparison: Comparison, name: str) -> float:
    problem = comparison.problem
    if problem.current is None:
        raise InputError(f"--limit {name}=today needs today's layout. Give it with --current.")
    if OBJECTIVES[name].departure:
        return 0.0
    if not OBJECTIVES[name].nightly:
        return peak_pressure(problem.terminal, *comparison.standing_today(problem.freight))
    sample = Sample(comparison, comparison.operations.freights, [comparison.today], today=0)
    # Where average trailers lack the figure, the problem itself refuses the limit and says why.
    return float(sample.figures().iloc[0].get(name, math.inf))
