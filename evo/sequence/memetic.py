"""The default search for work lists: it starts from the heuristics, and anneals each child's successors."""

from dataclasses import dataclass

import numpy as np

from crossdock.evo.memetic import Memetic
from crossdock.evo.run import Run, scored
from crossdock.operators.search_task import Found, Origin, Plans, SearchTask
from crossdock.operators.sequence.crossover import cross
from crossdock.operators.sequence.sweep import sweep
from crossdock.problems.sequence.problem import SequenceProblem

JOBS_PER_EVALUATION = 10_000  # timed by the local search

# What a minute of makespan may be worth, against the whole crew's driving for a minute.
_PRICES = 0.02, 3.0
_SAFE_RATE = 400  # evaluations a second, until the run has measured its own


@dataclass(frozen=True)
class SequenceMemetic(Memetic):
    brood: int = 4
    crossover: float = 0.3
    immigration: bool = False  # a random plan is too far behind to catch up in one local search

    def improve(self, problem: SequenceProblem, task: SearchTask) -> Found:
        rng, price = np.random.default_rng(task.seed), task.weights[1] / task.weights[0]
        genomes = sweep(problem.jobs, task.genome, price, task.budget * JOBS_PER_EVALUATION, rng)
        plans = scored(problem, np.array(genomes))
        # The other stages' plans save a few metres at the cost of hours, and would only clutter the front.
        best = [plans.best(np.array([1.0, price * factor])) for factor in (1.0, 0.5, 4.0)]
        return Found(plans.take(best), task.budget)

    def effort(self, run: Run[SequenceProblem], origin: Origin) -> int:
        full = max(200, run.problem.n_var // 6)
        if run.stop.seconds is None:
            return full
        rate = run.evaluations / run.seconds if run.evaluations > full // 4 else _SAFE_RATE
        return int(np.clip(rate * (run.stop.seconds - run.seconds) / self.brood, 5, full))

    def weights(self, run: Run[SequenceProblem], trial: int) -> np.ndarray:
        jobs, weights = run.problem.inner.jobs, super().weights(run, trial)
        price = np.exp(run.rng.uniform(*np.log(_PRICES))) * jobs.workers / jobs.pace
        return np.append([1.0, price], weights[2:] / weights[:2].max())

    def breed(
        self, run: Run[SequenceProblem], members: Plans, weights: np.ndarray
    ) -> tuple[np.ndarray, Origin]:
        elite = run.archive.plans.genomes[run.archive.plans.best(weights)]
        if run.rng.random() >= self.crossover:
            return elite, Origin.ELITE
        rivals = members.take(run.rng.integers(len(members.genomes), size=2))
        return cross(
            run.problem.inner.jobs, elite, rivals.genomes[rivals.best(weights)], run.rng
        ), Origin.CHILD
