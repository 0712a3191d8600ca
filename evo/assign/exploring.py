"""One step of Pareto local search over a run's front."""

import math

import numpy as np

from crossdock.evo.run import Run
from crossdock.operators.assign.annealers import SLOW_MOVES, SWAPS
from crossdock.operators.assign.pareto import Survey, better_neighbours, swapped
from crossdock.operators.search_task import joined
from crossdock.problems.assign.base import SwapProblem
from crossdock.problems.assign.doors import DoorProblem

_TASK = 100  # evaluations
_SHAKES = 1.0, 1.0, 0.7, 0.5, 0.3  # the chance of each swap that shakes a plan
_WALK = 8  # steps from there
_CROWDED = 5000  # plans, beyond which a new one must beat the front by a growing margin


def explore(run: Run[SwapProblem], explored: np.ndarray, tasks: int) -> tuple[np.ndarray, bool]:
    """Try every swap of some plans. Returns the marks of those done, and whether that is the whole front.

    Spare effort goes to short walks from shaken plans, since some of a front is no single swap from the rest.
    """
    problem, plans = run.problem, run.archive.plans
    each = max(len(problem.pairs), 100) / (SLOW_MOVES if isinstance(problem, DoorProblem) else SWAPS)
    count = max(int(min(tasks * max(_TASK, each), run.evaluations_left) / each), 1)
    marks = _marks(plans.genomes)
    done = np.isin(marks, explored)
    waiting = run.rng.permutation(np.flatnonzero(~done))[:count]
    genomes, steps = plans.genomes[waiting], 1
    if not len(waiting):
        steps = min(_WALK, count)
        genomes = _shaken(run, plans.genomes[run.rng.integers(len(marks), size=count // steps)])
    spread, spent = run.archive.spread(), len(genomes) * steps * each
    margin = spread * (1e-3 * max(len(marks) / _CROWDED - 1, 0) ** 2 + 1e-12)
    front = plans.scores[np.argsort(plans.scores[:, 0], kind="stable")] - margin
    weights = (run.rng.dirichlet(np.ones(problem.n_obj), len(genomes)) + 1e-4) / spread
    parts = np.array_split(np.arange(len(genomes)), min(math.ceil(spent / _TASK), tasks, len(genomes)))
    found = run.map(better_neighbours, [Survey(genomes[part], front, weights[part], steps) for part in parts])
    run.record(joined(found), min(math.ceil(spent), run.evaluations_left))
    return np.append(marks[done], marks[waiting]), not len(waiting)


def _marks(genomes: np.ndarray) -> np.ndarray:
    return genomes.astype(np.uint64) @ np.random.default_rng(0).integers(
        2**63, size=genomes.shape[1], dtype=np.uint64
    )


def _shaken(run: Run[SwapProblem], genomes: np.ndarray) -> np.ndarray:
    """After a few random swaps, as far as the tokens may go there."""
    problem, places = run.problem, run.problem.placing(genomes)
    for chance in _SHAKES if len(problem.pairs) else ():
        moved = swapped(places, problem.pairs[run.rng.integers(len(problem.pairs), size=len(places))])
        may = problem.allowed[np.arange(problem.n_var), moved].all(axis=1)
        places = np.where((may & (run.rng.random(len(places)) < chance))[:, None], moved, places)
    return problem.placing(places)
