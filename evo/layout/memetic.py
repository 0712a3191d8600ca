"""The default search for layouts.

The order of the regions along the dock is settled early and hardly changes later, so the search first
anneals many random layouts. Then it spreads the best along the front and polishes them.
"""

import math
from dataclasses import dataclass
from typing import cast

import numpy as np

from crossdock.evaluators.roles import STRIP
from crossdock.evo.layout.average_flows import fitted_to_average_flows
from crossdock.evo.memetic import Memetic
from crossdock.evo.run import Run, State, plans_in
from crossdock.operators.layout.refine import Stage, refine
from crossdock.operators.layout.strips import with_strip_doors
from crossdock.operators.mutation import mutate
from crossdock.operators.search_task import Found, Origin, Plans, SearchTask, joined
from crossdock.problems.base import DockProblem
from crossdock.problems.dock.policies import ANY_DOOR
from crossdock.problems.layout.problem import LayoutProblem
from crossdock.problems.objectives import OBJECTIVES

_ROUND_COST = 4  # an annealing round takes about as long as this many evaluations in polishing
_FIRST_LOOK = 24  # evaluations for each child of the first generation, which is to give a front at once
_REHEATED, _JUMPED = 0.15, 0.45  # the shares of parents that are annealed again, or change their strip doors

# By origin: into how many such tasks a budget would divide, and the most evaluations per door.
_SIZES = {Origin.START: (70, 2), Origin.IMMIGRANT: (60, 20), Origin.RANDOM: (24, 24)}
_USUAL_SIZE = 200, 16


@dataclass(frozen=True)
class LayoutMemetic(Memetic):
    crossover: float = 0.2
    exploring: float = 0.3  # the share of the budget that goes to random layouts

    def prepare(self, problem: DockProblem) -> None:
        """Every result needs the baseline for average flows, so making it is no part of the search's time."""
        super().prepare(problem)
        if self.local_search:
            fitted_to_average_flows(cast(LayoutProblem, problem.inner))

    def step(self, run: Run[LayoutProblem], state: State) -> State | None:
        """The layout for average flows joins the first population, so the front is never worse than it."""
        following = super().step(run, state)
        if state or following is None or not self.local_search or not run.evaluations_left:
            return following
        problem = run.problem.inner
        seed = run.evaluate(problem.repair(problem.genome(fitted_to_average_flows(problem)), run.rng)[None])
        return following | joined([plans_in(following), seed])._asdict()

    def effort(self, run: Run[LayoutProblem], origin: Origin) -> int:
        parts, per_door = _SIZES.get(origin, _USUAL_SIZE)
        share = (run.stop.evaluations or math.inf) / parts
        return int(max(min(share, per_door * run.problem.inner.doors), _FIRST_LOOK))

    def seconds(self, run: Run[LayoutProblem], origin: Origin) -> float:
        if run.stop.seconds is None:
            return math.inf
        cores = min(run.workers.count, self.brood)
        left = (run.stop.seconds - run.seconds) / math.ceil(self.brood / cores)
        parts, _ = _SIZES.get(origin, _USUAL_SIZE)
        return max(min(cores * run.stop.seconds / parts, left), 1e-4)

    def weights(self, run: Run[LayoutProblem], trial: int) -> np.ndarray:
        """Mostly balanced, which is where people choose; one in five leans to an end of the front."""
        scores = run.archive.plans.scores
        shares = run.rng.dirichlet(np.full(run.problem.n_obj, 1.2 if run.rng.random() < 0.8 else 0.2))
        return (shares + 1e-4) / np.maximum(run.archive.spread(), 0.1 * np.abs(scores).max(axis=0))

    def breed(
        self, run: Run[LayoutProblem], members: Plans, weights: np.ndarray
    ) -> tuple[np.ndarray, Origin]:
        problem, plans, draw = run.problem.inner, run.archive.plans, run.rng.random()
        near_today = problem.constraints.max_moves < problem.doors / 2 or "moves" in problem.objectives
        exploring = run.progress < self.exploring / (2 if run.stop.evaluations else 1)
        if exploring and run.rng.random() < (0.3 if near_today else 1.0):
            return problem.random(run.rng), Origin.RANDOM
        if draw > 0.75 and not near_today and (parent := _near_todays_limits(problem, plans, run.rng)):
            return parent
        # No weighting favours a plan in a dent of the front, so some parents are drawn otherwise.
        if draw < (0.7 if "moves" in problem.objectives else 0.1):
            return plans.genomes[run.rng.integers(len(plans.genomes))], Origin.NEIGHBOUR
        if draw < 0.4:
            room = (plans.scores.max(axis=0) - plans.scores) / run.archive.spread() + 0.3
            direction = np.abs(run.rng.normal(size=len(weights)))
            return plans.genomes[(room / direction).min(axis=1).argmax()], Origin.ELITE
        return super().breed(run, members, weights)

    def improve(self, problem: LayoutProblem, task: SearchTask) -> Found:
        rng, most = np.random.default_rng(task.seed), problem.constraints.max_moves
        if task.origin == Origin.NEIGHBOUR and "moves" in problem.objectives:
            task, most = _within_a_few_moves(problem, task, rng)
        if task.origin in (Origin.BOUNDED, Origin.OVER):
            task = task._replace(weights=task.weights * np.append(1.0, np.full(problem.n_obj - 1, 0.1)))
        genome, share, temperature = self._perturbed(problem, task, rng)
        rounds, tight = int(share * task.budget / _ROUND_COST), most < problem.doors or problem.doors < 24
        annealing = Stage(rounds, share * task.seconds, temperature, 0.8)
        polishing = Stage(
            int((1 - share) * task.budget) if rounds else task.budget,
            (1 - share) * task.seconds,
            hot=10.0,
            cold=1.5,
            tolerance=2.0 * rng.random(),
            swaps=3 if tight else int(rng.choice([1, 1, 2])),
            toggling=0.1 if tight else 0.02,
        )
        return refine(problem, task._replace(genome=genome), [annealing, polishing], most)

    def _perturbed(
        self, problem: LayoutProblem, task: SearchTask, rng: np.random.Generator
    ) -> tuple[np.ndarray, float, float]:
        """The genome to go on from, the share of the task for annealing it, and the first temperature."""
        genome, (low, high), draw = task.genome, problem.strip_doors, rng.random()
        if task.origin in _SIZES:
            return with_strip_doors(problem, genome, _first_strips(problem, rng), rng), 0.7, 50.0
        if task.origin == Origin.NEIGHBOUR:
            return genome, 0.3 * (draw < 0.3), 3.0
        strips = int((problem.roles(genome) == STRIP).sum())
        if task.origin == Origin.OVER:
            more = int(rng.integers(1, 2 + math.ceil(strips / 15)))
            return with_strip_doors(problem, genome, min(strips + more, high), rng), 0.2, 3.0
        if task.origin == Origin.BOUNDED and draw < 0.3 and strips > low:
            return with_strip_doors(problem, genome, strips - 1, rng), 0.1, 2.5
        if task.origin == Origin.BOUNDED:
            return genome, 0.4 * (draw < 0.6), rng.uniform(3.0, 10.0)
        if task.origin == Origin.CHILD or draw < _REHEATED:
            if problem.rules.relational:  # One swap seldom moves a group of doors; repairing it does.
                genome = mutate(problem, genome, rng)
            return genome, 0.5, rng.uniform(3.0, 12.0)
        if draw < _REHEATED + _JUMPED:
            jump = round(rng.normal(0, 1 + (high - low) * 0.3 * (1.2 - task.progress) ** 2))
            genome = with_strip_doors(problem, genome, int(np.clip(strips + jump, low, high)), rng)
            return genome, min(0.08 * abs(jump), 0.4), min(2.0 + 0.5 * abs(jump), 8.0)
        return genome, 0.0, 1.0


def _near_todays_limits(
    problem: LayoutProblem, plans: Plans, rng: np.random.Generator
) -> tuple[np.ndarray, Origin] | None:
    """What managers ask for: the best on the first objective that is no worse than today on the others.

    It lies in a dent of the front, so it is also approached from plans a little over the limit.
    """
    if problem.home is None or problem.n_obj == 1:
        return None
    scores, _ = problem.score(problem.starts()[0][None])
    limits = scores[0, 1:]
    # A plan right at a limit may break it on other nights, so some parents keep a margin.
    slack = rng.choice([rng.uniform(0.6, 1.0), 1.0, rng.uniform(1.0, 1.8)])
    limits[0] *= slack
    within = np.flatnonzero((plans.scores[:, 1 : problem.n_obj] <= limits).all(axis=1))
    if problem.terminal.crew is None and rng.random() < 0.5:
        # Without a stated crew every strip door has its worker, and nobody has hired more than today's.
        strips = (problem.roles(plans.genomes[within]) == STRIP).sum(axis=1)
        within = within[strips <= (problem.home == STRIP).sum()]
    if not len(within):
        return None
    return plans.genomes[
        within[plans.scores[within, 0].argmin()]
    ], Origin.OVER if slack > 1 else Origin.BOUNDED


def _first_strips(problem: LayoutProblem, rng: np.random.Generator) -> int:
    """Few strip doors shorten travel, and many shorten waiting."""
    low, high = problem.strip_doors
    if problem.policies == (ANY_DOOR,) and problem.terminal.crew:
        high = int(
            np.clip(problem.terminal.crew, low, high)
        )  # No more doors than that are ever worked at once.
    minds_service = any(OBJECTIVES[name].service for name in (*problem.objectives, *problem.limits))
    share = rng.uniform(-0.2, 1.6) if minds_service else rng.uniform(-1.0, 1.0)
    return int(np.clip(round(low + (high - low) * share), low, high))


def _within_a_few_moves(
    problem: LayoutProblem, task: SearchTask, rng: np.random.Generator
) -> tuple[SearchTask, int]:
    """Moves as a limit in place of a weight, which finds the best plan for each number of them."""
    moves = int((problem.roles(task.genome) != problem.constraints.current).sum())
    weights = task.weights * [1e-3 if name == "moves" else 1.0 for name in problem.objectives]
    return task._replace(weights=weights), min(moves + int(rng.integers(4)), problem.constraints.max_moves)
