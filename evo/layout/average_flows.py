"""The baseline of common planning practice: a layout that is best if every trailer is the average one."""

import math

import numpy as np

from crossdock.operators.layout.refine import Stage, refine
from crossdock.operators.search_task import Origin, SearchTask
from crossdock.problems.freight.averages import average_strip_doors, average_trailers
from crossdock.problems.layout.problem import LayoutProblem

AVERAGE_FLOWS = "average flows"

_ROUNDS, _WORK = 500, 40_000_000  # fewer rounds on a very large dock, where each is long


def fitted_to_average_flows(problem: LayoutProblem) -> np.ndarray:
    """The roles with least travel on the mean night. They keep the house rules, but may move any door."""
    if AVERAGE_FLOWS not in problem.baselines:
        problem.baselines[AVERAGE_FLOWS] = _annealed(problem)
    return problem.baselines[AVERAGE_FLOWS]


def _annealed(problem: LayoutProblem) -> np.ndarray:
    terminal, current = problem.terminal, problem.current
    freight = average_trailers(terminal, problem.freight)
    strips = int(np.clip(average_strip_doors(terminal, freight, current), *problem.strip_doors))
    averaged = LayoutProblem(terminal, freight, "travel", current=current, strip_doors=strips)
    rounds = min(_ROUNDS, _WORK // problem.doors**2 + 20)
    task = SearchTask(averaged.random(np.random.default_rng(0)), np.ones(1), Origin.START, rounds, 0.0, 0)
    found = refine(averaged, task, [Stage(rounds, math.inf, 10.0, 0.02)], problem.doors)
    return averaged.roles(found.plans.genomes[0])
