"""The memetic algorithm behind every decision's default; each decision supplies the local search.

A generation draws one weighting of the objectives per child. The child is the archive's best plan under
that weighting, a cross of it with a member of the population, or an immigrant, and a compiled local
search improves it. All plans met on the way are offered to the archive.
"""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from pymoo.algorithms.base.genetic import GeneticAlgorithm
from pymoo.core.population import Population
from pymoo.core.survival import Survival
from pymoo.core.termination import NoTermination

from crossdock.evo.archive import non_dominated
from crossdock.evo.from_pymoo import as_plans, as_population
from crossdock.evo.run import Algorithm, Run, State, plans_in, scored
from crossdock.evo.workers import Threads
from crossdock.operators.crossover import insert_walk
from crossdock.operators.immigration import Immigration
from crossdock.operators.mutation import mutate
from crossdock.operators.search_task import Found, Origin, Plans, SearchTask, joined
from crossdock.problems.base import DockProblem


@dataclass(frozen=True)
class Memetic(Algorithm):
    population: int = 24
    brood: int = 8  # children a generation; never the number of cores, or results would depend on it
    crossover: float = 0.5
    immigration: bool = True
    local_search: bool = True

    def improve(self, problem: Any, task: SearchTask) -> Found:
        """The local search. It runs on a worker, so it touches nothing but its arguments."""
        raise TypeError(f"{type(self).__name__} must define improve")

    def effort(self, run: Run, origin: Origin) -> int:
        """The evaluations that one child's local search may spend."""
        return 200

    def seconds(self, run: Run, origin: Origin) -> float:
        """The time that it may take. Under an evaluation budget there must be no such limit."""
        return math.inf

    def weights(self, run: Run, trial: int) -> np.ndarray:
        """A weighting for child number `trial`: each objective alone at first, then mixtures."""
        count = run.problem.n_obj
        shares = np.eye(count)[trial] if trial < count else run.rng.dirichlet(np.full(count, 0.7))
        return (shares + 1e-4) / run.archive.spread()

    def breed(self, run: Run, members: Plans, weights: np.ndarray) -> tuple[np.ndarray, Origin]:
        """A genome to improve, and its origin."""
        elite = run.archive.plans.genomes[run.archive.plans.best(weights)]
        if run.rng.random() >= self.crossover:
            return elite, Origin.ELITE
        rivals = members.take(run.rng.integers(len(members.genomes), size=2))
        mate = rivals.genomes[rivals.best(weights)]
        return insert_walk(run.problem, elite, mate, run.rng.uniform(0.1, 0.6), run.rng), Origin.CHILD

    def prepare(self, problem: DockProblem) -> None:
        rng = np.random.default_rng(0)
        genome = insert_walk(problem, problem.random(rng), problem.random(rng), 0.5, rng)
        self.run_task(problem, SearchTask(genome, np.ones(problem.n_obj), Origin.START, 2, 0.0, 0))

    def step(self, run: Run, state: State) -> State | None:
        if not state:
            known = [*run.problem.starts(), *(run.problem.random(run.rng) for _ in range(2))]
            members = run.evaluate(np.array(known[: max(run.evaluations_left, 1)]))
            return {**members._asdict(), "trials": np.array(0)}
        generation = _Generation(self, run, int(state["trials"]))
        generation.setup(run.problem, termination=NoTermination(), seed=run.new_seed())
        generation.tell(infills=as_population(plans_in(state)))
        generation.tell(infills=generation.ask())
        return {**as_plans(generation.pop)._asdict(), "trials": np.array(generation.trials)}

    def run_task(self, problem: DockProblem, task: SearchTask) -> Found:
        if not self.local_search:
            rng = np.random.default_rng(task.seed)
            return Found(scored(problem, mutate(problem, task.genome, rng)[None]), 1)
        if problem.inner is problem:
            return self.improve(problem, task)
        # Kernels cannot see a user's objective: it acts through selection, and through plain mutations.
        rng, inner = np.random.default_rng(task.seed), problem.inner
        found = self.improve(inner, task._replace(weights=task.weights[: inner.n_obj]))
        mutants = [mutate(problem, task.genome, rng) for _ in range(min(task.budget, 16))]
        plans = scored(problem, np.array([*found.plans.genomes[:16], *mutants]))
        return Found(plans, found.evaluations + len(mutants))


class _Generation(GeneticAlgorithm):
    """One generation as a pymoo algorithm, rebuilt from arrays at each step so that it can be resumed."""

    def __init__(self, settings: Memetic, run: Run, trials: int) -> None:
        super().__init__(pop_size=settings.population, survival=_SpreadSurvival(), eliminate_duplicates=False)
        self.settings, self.search, self.trials = settings, run, trials

    def _infill(self) -> Population:
        settings, run, members = self.settings, self.search, as_plans(self.pop)
        tasks: list[SearchTask] = []
        origin: Origin
        left = run.evaluations_left
        while len(tasks) < settings.brood and (left > 0 or not tasks):
            weights = settings.weights(run, self.trials)
            if self.trials < settings.brood:
                genome, origin = members.genomes[self.trials % len(members.genomes)], Origin.START
            elif settings.immigration and Immigration().arrivals(self.trials, 1):
                genome, origin = run.problem.random(run.rng), Origin.IMMIGRANT
            else:
                genome, origin = settings.breed(run, members, weights)
            budget = max(min(settings.effort(run, origin), left), 1) if settings.local_search else 1
            task = SearchTask(genome, weights, origin, budget, run.progress, run.new_seed())
            if isinstance(run.workers, Threads):
                task = task._replace(interrupted=run.interrupt.is_set)
            tasks.append(task._replace(seconds=settings.seconds(run, origin)))
            left -= budget
            self.trials += 1
        # The longest go first, so that no core idles at the end of the generation.
        tasks.sort(key=lambda task: (task.seconds, task.budget), reverse=True)
        results = run.map(settings.run_task, tasks)
        run.record(joined([found.plans for found in results]), sum(found.evaluations for found in results))
        return as_population(joined([found.plans.take([0]) for found in results]))

    def _set_optimum(self) -> None:
        """The run's archive holds the optimum."""
        self.opt = self.pop


class _SpreadSurvival(Survival):
    """Whole fronts in turn, without repeats; of the last that fits, the plans farthest from those kept."""

    def __init__(self) -> None:
        super().__init__(filter_infeasible=False)

    def _do(self, problem: DockProblem, pop: Population, *_: Any, n_survive: int, **__: Any) -> Population:
        scores, violations = as_plans(pop)[1:]
        distinct = np.sort(np.unique(np.column_stack([scores, violations]), axis=0, return_index=True)[1])
        rest = distinct[violations[distinct] <= 0]
        broken = distinct[violations[distinct] > 0]
        kept: list[int] = []
        while len(rest) and len(kept) < n_survive:
            front = rest[non_dominated(scores[rest])]
            rest = rest[~np.isin(rest, front)]
            kept += front[_farthest_apart(scores[front], n_survive - len(kept))].tolist()
        kept += broken[np.argsort(violations[broken], kind="stable")][: n_survive - len(kept)].tolist()
        return pop[kept]


def _farthest_apart(scores: np.ndarray, count: int) -> list[int]:
    if len(scores) <= count:
        return list(range(len(scores)))
    points = scores / (np.ptp(scores, axis=0) + 1e-12)
    apart = np.abs(points[:, None] - points).sum(axis=2)
    chosen = list(dict.fromkeys(points.argmin(axis=0).tolist()))[:count]
    while len(chosen) < count:
        chosen.append(int(apart[chosen].min(axis=0).argmax()))
    return chosen
