"""The limits of a layout search: the user's own, and today's service where nothing else would guard it."""

import math
from collections.abc import Mapping

import numpy as np

from crossdock.files.names import listed
from crossdock.problems.errors import InputError, unknown_name
from crossdock.problems.objectives import OBJECTIVES, objectives_of
from crossdock.problems.rules.pressure import peak_pressure
from crossdock.results.advice import TODAY, guarded_figures
from crossdock.results.choosing import Limits, finite_number
from crossdock.results.comparison import Comparison, Sample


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
    """Today's service as limits, with a note, where no objective measures service.

    Such a search would otherwise close all but the nearest strip doors, however long the night then lasts.
    """
    problem = comparison.problem
    if (
        problem.current is None
        or problem.is_averaged
        or any(OBJECTIVES[n].service for n in problem.objectives)
    ):
        return {}, []
    # Only today's layout proves that these limits can be met, so it has to be one of the possible plans.
    if comparison.broken_today or not np.array_equal(
        problem.starts()[0], problem.genome(problem.current.roles)
    ):
        return {}, []
    layouts = [comparison.operations.layouts(problem.current.roles), comparison.today]
    sample = Sample(comparison, comparison.operations.freights, layouts, today=1)
    figures = sample.as_searched().iloc[0]
    if len(problem.policies) == 1:
        figures = np.maximum(figures, sample.figures().iloc[1])
    names = [name for name in guarded_figures(problem.terminal.crew) if name in figures and name not in given]
    names = [name for name in names if name not in problem.objectives]
    note = (
        f"No objective measures service, so the search keeps to today's {listed(names)}. "
        "To trade service for work, add waiting to the objectives, or give --strip-doors."
    )
    return {name: float(figures[name]) for name in names}, [note] if names else []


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
