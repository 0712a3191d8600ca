"""Setting up and running the stages of one local search."""

import math
import time
import weakref
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from crossdock.evaluators.draws import new_stream
from crossdock.evaluators.layout.records import BUSY_CAP, MOVES, PRESSURE, SCORES, VIOLATION, new_workspace
from crossdock.evaluators.roles import ROLE_OFFSET
from crossdock.operators.layout.finds import new_finds
from crossdock.operators.layout.local_search import Pace, new_trail, search_locally
from crossdock.operators.layout.steps import MoveSettings
from crossdock.operators.layout.surrogate import new_surrogate
from crossdock.operators.search_task import Found, Plans, SearchTask
from crossdock.problems.layout.problem import LayoutProblem

_TRIES_PER_DOOR = 5
_WORK_PER_STRETCH = 400_000  # lots played, or the like on the surrogate
_PRESSURE_POWER = 8  # a sum of high powers stands in for the maximum, which one swap seldom changes

_TABLES: "weakref.WeakKeyDictionary[LayoutProblem, tuple[np.ndarray, np.ndarray]]" = (
    weakref.WeakKeyDictionary()
)


class Stage(NamedTuple):
    """Part of a local search. It cools from `hot` to `cold` over its rounds or its time, the shorter."""

    rounds: int
    seconds: float
    hot: float
    cold: float
    tolerance: float = math.inf  # at the start; by default the true scores judge no round
    swaps: int = 0  # the most in a round; by default as many as the surrogate accepts
    toggling: float = 0.0


def refine(problem: LayoutProblem, task: SearchTask, stages: Sequence[Stage], max_moves: int) -> Found:
    """Each stage goes on from the best layout so far."""
    model, roles = problem.model, problem.roles(task.genome)
    if problem not in _TABLES:
        _TABLES[problem] = _mean_delays(problem), _nearest_doors(problem)
    delay, nearest = _TABLES[problem]
    weights = np.zeros(SCORES)
    weights[problem.columns] = task.weights
    # Objectives such as moves give the surrogate no slope by themselves.
    weights[0] += 1e-9 * weights.max()
    linear = _linear_prices(problem, roles, weights)
    settings = MoveSettings(weights, np.ones(3), linear, nearest, *problem.strip_doors, new_stream(task.seed))
    standing = problem.standing._replace(max_moves=max_moves)
    workspace, surrogate, finds = (
        new_workspace(model),
        new_surrogate(model, delay),
        new_finds(problem.columns, problem.doors),
    )
    tries, spent = _TRIES_PER_DOOR * problem.doors, 0
    for stage in stages:
        trail = new_trail(finds.roles[0] if finds.rows[0] else roles, stage.swaps or tries)
        for pace in _paces(stage, tries, len(model.destination)):
            if spent and task.interrupted():
                break
            search_locally(model, workspace, standing, problem.rules, settings, surrogate, trail, finds, pace)
            spent += pace.rounds
    found, scores = finds.roles[: finds.rows[0]], finds.scores[: finds.rows[0]]
    plans = Plans(problem.genome(found), scores[:, problem.columns], scores[:, VIOLATION])
    return Found(plans, spent)


def _paces(stage: Stage, tries: int, lots: int) -> Iterator[Pace]:
    """The stage in stretches of a few milliseconds, between which it cools and looks at the clock."""
    work = lots + (0 if stage.swaps else tries**2 // 8)
    stretch = max(min(_WORK_PER_STRETCH // work, stage.rounds // 12), 1)
    began, done, share = time.perf_counter(), 0, 0.0
    while share < 1 and done < stage.rounds:
        cooled, rounds = (stage.cold / stage.hot) ** share, min(stretch, stage.rounds - done)
        yield Pace(rounds, tries, stage.hot * cooled, stage.tolerance * cooled, stage.toggling)
        done += rounds
        share = max(done / stage.rounds, (time.perf_counter() - began) / stage.seconds)


def _mean_delays(problem: LayoutProblem) -> np.ndarray:
    busy = np.minimum(problem.model.busy / problem.rules.door_counts, BUSY_CAP)
    return np.append([0.0, 0.0], (2 * problem.model.load_minutes * busy / (1 - busy)).mean(axis=0))


def _nearest_doors(problem: LayoutProblem) -> np.ndarray:
    apart = problem.model.distance.copy()
    np.fill_diagonal(apart, -1.0)
    return np.argsort(apart, axis=1, kind="stable")[:, 1:].astype(np.uint16)


def _linear_prices(problem: LayoutProblem, roles: np.ndarray, weights: np.ndarray) -> np.ndarray:
    pressure, today = problem.standing.pressure, problem.standing.current
    linear = np.zeros(pressure.shape)
    if weights[MOVES] > 0:
        linear[today + ROLE_OFFSET, np.arange(len(today))] = -weights[MOVES]
    if weights[PRESSURE] > 0 and (peak := pressure[roles + ROLE_OFFSET, np.arange(len(roles))].max()) > 0:
        linear += weights[PRESSURE] * peak * (pressure / peak) ** _PRESSURE_POWER / _PRESSURE_POWER
    return linear
