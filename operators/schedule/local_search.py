"""Improving one schedule under one weighting of the objectives."""

import numpy as np

from crossdock.evaluators.draws import new_stream
from crossdock.evaluators.schedule.pricing import price_all
from crossdock.evaluators.schedule.records import BREACH, SCORES, TRAVEL, WAITING, copy_of
from crossdock.operators.kernel_archive import new_archive
from crossdock.operators.schedule.arranging import move_tied, rearrange, role_mask, swap_size
from crossdock.operators.schedule.door_lists import Cooling, anneal_lists, new_door_lists
from crossdock.operators.schedule.walk import new_walker, walk
from crossdock.operators.search_task import Found, Origin, Plans, SearchTask
from crossdock.problems.schedule.problem import ScheduleProblem

# What one evaluation buys of each kind of work; they take about the same time.
LIST_MOVES, DOOR_SWAPS, DECODED_TRAILERS = 250, 1000, 500

_ROUGH = 0.65  # the share of the effort that comes before a walk
_ARCHIVE_ROWS = 96
_DOOR_TEMPERATURE = 0.25  # of a typical swap
_ROUNDS = 10  # of moving doors and moving trailers in turn
_PRECEDENCE = 1e4  # of a single objective over what breaks its ties, step for step


def _needs_walk(problem: ScheduleProblem) -> bool:
    """Whether the plan at one door changes what is possible, or what it costs, at another."""
    night = problem.night
    return bool(len(night.room) or night.soft_cutoffs or night.carts or problem.rules)


def improve(problem: ScheduleProblem, task: SearchTask) -> Found:
    search, budget = _Search(problem, task), task.budget
    # Lists that ignore what ties the doors are still a good beginning, and come far cheaper.
    rough = budget
    if _needs_walk(problem):
        rough = 0 if task.origin == Origin.ELITE and search.rng.random() < 0.5 else int(_ROUGH * budget)
    search.anneal(rough)
    search.walk(budget - rough, 0.3 if rough else 0.6)
    return Found(search.found(), budget)


def break_ties(problem: ScheduleProblem, genome: np.ndarray, budget: int, seed: int) -> Plans:
    """For a single objective: one plan that is no worse than `genome`, with as little waiting as is found,
    or as little travel if waiting is the objective."""
    (first,) = problem.columns
    second = TRAVEL if first == WAITING else WAITING
    weights = np.array([_PRECEDENCE / problem.steps[first]])
    search = _Search(problem, SearchTask(genome, weights, Origin.ELITE, budget, 0.0, seed))
    search.weights[second] = 1 / problem.steps[second]
    search.hot, search.cold, search.penalty = 10.0, 0.03, _PRECEDENCE
    walked, plan = budget // 2 * _needs_walk(problem), search.plan.copy()
    search.anneal_lists(Cooling(search.hot, search.cold, search.penalty, (budget - walked) * LIST_MOVES))
    search.plan = plan  # The lists ignore what ties the doors, so the walk does not go on from them.
    search.walk(walked, 0.5)
    genomes = np.concatenate([genome[None], search.found().genomes])
    scores = problem.decoded(genomes).scores
    best = np.lexsort(np.round(scores[:, [second, first, BREACH]], 7).T)[:1]
    return Plans(genomes, scores[:, problem.columns], scores[:, BREACH]).take(best)


def compile_search(problem: ScheduleProblem) -> None:
    """Call every kernel that `improve` may need for this problem."""
    search = _Search(
        problem, SearchTask(problem.starts()[0], np.ones(problem.n_obj), Origin.START, 1, 0.0, 0)
    )
    search.anneal(1)
    search.walk(int(_needs_walk(problem)), 1.0)
    search.found()


class _Search:
    def __init__(self, problem: ScheduleProblem, task: SearchTask) -> None:
        self.problem, self.workspace = problem, copy_of(problem.priced)
        self.rng, self.stream = np.random.default_rng(task.seed), new_stream(task.seed)
        self.plan = problem.decoded(task.genome[None], self.workspace).plans[0]
        self.weights = np.zeros(SCORES)
        self.weights[problem.columns] = np.maximum(task.weights, 1e-300)
        self.met: list[np.ndarray] = []
        steps = self.weights[:BREACH] * problem.steps
        self.hot = 0.35 * steps.sum()
        self.cold = float(np.clip(0.1 * steps[TRAVEL + 1 :].sum(), self.hot / 200, self.hot / 7))
        # Tight limits are met more often by way of plans that break them, so the penalty may begin mild.
        self.penalty = self.hot * np.exp(self.rng.uniform(-3.0, 1.0))
        if task.origin in (Origin.ELITE, Origin.CHILD):
            self.hot *= self.rng.uniform(0.25, 1.0)
            self.cold *= self.rng.uniform(0.2, 1.0)
        if task.origin == Origin.CHILD or self.rng.random() < 0.3:
            move_tied(problem, self.plan, self.rng)
        self.settled = task.origin == Origin.ELITE

    def anneal(self, budget: int) -> None:
        if budget == 0:
            return
        if self.problem.rules is None:
            self.anneal_lists(Cooling(self.hot, self.cold, self.penalty, budget * LIST_MOVES))
            return
        temperatures = np.geomspace(self.hot, self.cold, _ROUNDS + 1).tolist()
        # Doors are moved for travel, which is also what lengthens the unloading.
        hottest = _DOOR_TEMPERATURE * (self.rng.uniform(0.15, 1.0) if self.settled else 1.0)
        metres = np.geomspace(hottest, _DOOR_TEMPERATURE / 25, _ROUNDS + 1) * swap_size(
            self.problem, self.plan
        )
        for turn in range(_ROUNDS):
            swaps, moves = budget * DOOR_SWAPS // (2 * _ROUNDS), budget * LIST_MOVES // (2 * _ROUNDS)
            rearrange(self.problem, self.plan, (metres[turn], metres[turn + 1]), swaps, self.stream)
            penalty = self.penalty * self.hot / temperatures[turn]
            self.anneal_lists(Cooling(temperatures[turn], temperatures[turn + 1], penalty, moves))
        del self.met[:-3]  # What the hot rounds met is not worth scoring.

    def anneal_lists(self, cooling: Cooling) -> None:
        night, archive = self.problem.night, new_archive(_ARCHIVE_ROWS, len(self.plan), self.weights)
        price_all(night, self.workspace, self.plan)
        anneal_lists(
            night, self.workspace, new_door_lists(night, self.plan), self.plan, archive, cooling, self.stream
        )
        self.met.append(archive.kept)

    def walk(self, budget: int, temperature_share: float) -> None:
        if budget == 0:
            return
        archive = new_archive(_ARCHIVE_ROWS, len(self.plan), self.weights)
        walker = new_walker(self.plan, role_mask(self.problem, self.plan), self.stream)
        hot = temperature_share * self.hot
        cooling = Cooling(
            hot,
            min(self.cold, hot) / 2,
            self.penalty,
            max(budget * DECODED_TRAILERS // len(self.problem.source), 1),
        )
        walk(self.problem.night, self.workspace, walker, archive, cooling)
        self.met.append(archive.kept)

    def found(self) -> Plans:
        """All that was shelved, scored afresh, with the best plan first."""
        problem = self.problem
        genomes = problem.encoded(np.concatenate([self.plan[None], *self.met]))
        scores = problem.decoded(genomes, self.workspace).scores
        plans = Plans(genomes, scores[:, problem.columns], scores[:, BREACH])
        return plans.take(np.lexsort((scores @ self.weights, plans.violations)))
