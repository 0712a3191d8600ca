"""Setting up and running the stages of one local search."""

import math
import time
import weakref
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from crossdock.evaluators.costs import delay_per_trip
from crossdock.evaluators.draws import new_stream
from crossdock.evaluators.layout.records import MOVES, PRESSURE, SCORES, TRAVEL, VIOLATION, new_workspace
from crossdock.evaluators.records import new_record
from crossdock.evaluators.roles import ROLE_OFFSET
from crossdock.operators.kernel_archive import new_archive
from crossdock.operators.layout.local_search import Stretch, new_state, search_locally
from crossdock.operators.layout.steps import PRICES, MoveSettings
from crossdock.operators.layout.surrogate import new_surrogate
from crossdock.operators.search_task import Found, Plans, SearchTask
from crossdock.problems.layout.problem import LayoutProblem

ARCHIVE_ROWS = 256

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
    weights[TRAVEL] += 1e-9 * weights.max()
    prices, linear = new_record(PRICES), _linear_prices(problem, roles, weights)
    prices.travel = prices.interference = prices.temperature_unit = 1.0
    settings = MoveSettings(weights, prices, linear, nearest, *problem.strip_doors, new_stream(task.seed))
    constraints = problem.constraints._replace(max_moves=max_moves)
    workspace, surrogate = new_workspace(model), new_surrogate(model, delay)
    archive = new_archive(ARCHIVE_ROWS, problem.doors, weights, problem.columns)
    tries, spent, state = _TRIES_PER_DOOR * problem.doors, 0, new_state(model, roles, 1)
    for stage in stages:
        fresh = new_state(model, state.best, stage.swaps or tries)
        state = fresh._replace(best_scores=state.best_scores)
        for stretch in _stretches(stage, tries, lots_played(problem)):
            if spent and task.interrupted():
                break
            search_locally(
                model, workspace, constraints, problem.rules, settings, surrogate, state, archive, stretch
            )
            spent += stretch.rounds
    found, scores = np.vstack([state.best, archive.kept]), np.vstack([state.best_scores, archive.kept_scores])
    return Found(Plans(problem.genome(found), scores[:, problem.columns], scores[:, VIOLATION]), spent)


def lots_played(problem: LayoutProblem) -> int:
    """The work of one evaluation. A lot of an average trailer is driven from every strip door."""
    model = problem.model
    average_lots = int(model.first_lot[model.first_average[-1]] - model.first_lot[model.first_average[0]])
    return len(model.destination) + average_lots * problem.strip_doors[0]


def _stretches(stage: Stage, tries: int, lots: int) -> Iterator[Stretch]:
    """The stage in stretches of a few milliseconds, between which it cools and looks at the clock."""
    work = lots + (0 if stage.swaps else tries**2 // 8)
    length = max(min(_WORK_PER_STRETCH // work, stage.rounds // 12), 1)
    began, done, share = time.perf_counter(), 0, 0.0
    while share < 1 and done < stage.rounds:
        cooled, rounds = (stage.cold / stage.hot) ** share, min(length, stage.rounds - done)
        yield Stretch(rounds, tries, stage.hot * cooled, stage.tolerance * cooled, stage.toggling)
        done += rounds
        share = max(done / stage.rounds, (time.perf_counter() - began) / stage.seconds)


def _mean_delays(problem: LayoutProblem) -> np.ndarray:
    """By role row, the delay of passing one of its doors on the mean night."""
    model = problem.model
    delays = np.vectorize(delay_per_trip)(
        model.busy / problem.rules.door_counts, model.load_minutes, model.interference
    )
    return np.append(np.zeros(ROLE_OFFSET), delays.mean(axis=0))


def _nearest_doors(problem: LayoutProblem) -> np.ndarray:
    apart = problem.model.distance.copy()
    np.fill_diagonal(apart, -1.0)
    return np.argsort(apart, axis=1, kind="stable")[:, 1:].astype(np.uint16)


def _linear_prices(problem: LayoutProblem, roles: np.ndarray, weights: np.ndarray) -> np.ndarray:
    pressure, today = problem.constraints.pressure, problem.constraints.current
    linear = np.zeros(pressure.shape)
    if weights[MOVES] > 0:
        linear -= weights[MOVES] * (np.arange(len(linear))[:, None] == today + ROLE_OFFSET)
    if weights[PRESSURE] > 0 and (peak := pressure[roles + ROLE_OFFSET, np.arange(len(roles))].max()) > 0:
        linear += weights[PRESSURE] * peak * (pressure / peak) ** _PRESSURE_POWER / _PRESSURE_POWER
    return linear
