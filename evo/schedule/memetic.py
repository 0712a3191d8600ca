"""The default for schedules: the shared memetic algorithm with annealing as its local search."""

from dataclasses import dataclass

import numpy as np

from crossdock.evo.memetic import Memetic
from crossdock.evo.run import Run, State
from crossdock.evo.schedule.rescue import rescue
from crossdock.operators.schedule.local_search import break_ties, compile_search, improve
from crossdock.operators.search_task import Found, Origin, SearchTask
from crossdock.problems.schedule.problem import ScheduleProblem

# How much more than travel the other objectives count for the first children, step for step.
_LADDER = (2.0, 0.7, 0.2, 0.05, 6.0, 0.01, 1.0, 0.001)
_MOST_EFFORT = 2000
_FOR_ROLES = 40  # trailers' worth of further effort, so that the kernels outweigh setting them up
_MEASURED = 20  # evaluations, after which their pace is known
_SLOW_PACE = 1e-4  # seconds an evaluation, assumed until then
_PATIENCE = 0.15  # the share of the budget after which a search without a feasible plan gets help


@dataclass(frozen=True)
class ScheduleMemetic(Memetic):
    brood: int = 4
    depth: int = 8  # evaluations per trailer for each child

    def prepare(self, problem: ScheduleProblem) -> None:
        super().prepare(problem)
        if self.local_search:
            compile_search(problem.inner)

    def step(self, run: Run[ScheduleProblem], state: State) -> State | None:
        rescued = bool(state.get("rescued", False))
        if state and self.local_search and not (rescued or run.archive.feasible) and run.progress > _PATIENCE:
            rescue(run, run.problem.inner)
            return {**state, "rescued": np.array(True)}
        for_ties = 0
        if state and self.local_search and run.problem.n_obj == 1:
            for_ties = max(min(self.effort(run, Origin.ELITE) // 2, run.evaluations_left // 8), 0)
        run.evaluations += for_ties  # Set aside now, so that the last generation leaves some too.
        following = super().step(run, state) or {}
        if for_ties:
            best = run.archive.plans.genomes[0]
            run.archive.plans = break_ties(run.problem.inner, best, for_ties, run.new_seed())
        return {**following, "rescued": np.array(rescued)}

    def improve(self, problem: ScheduleProblem, task: SearchTask) -> Found:
        return improve(problem, task)

    def effort(self, run: Run[ScheduleProblem], origin: Origin) -> int:
        problem = run.problem.inner
        size = problem.night.movable + (_FOR_ROLES + len(problem.night.destinations) if problem.rules else 0)
        effort = min(self.depth * size, _MOST_EFFORT)
        if run.stop.seconds is None:
            return min(effort, (run.stop.evaluations or 0) // len(_LADDER))
        # A generation cannot be cut short, so it must fit into the time that is left.
        pace = run.seconds / run.evaluations if run.evaluations > _MEASURED else _SLOW_PACE
        seconds = min(run.stop.seconds - run.seconds, run.stop.seconds / 4, 1.0)
        return min(effort, int(seconds / (self.brood * pace)))

    def weights(self, run: Run[ScheduleProblem], trial: int) -> np.ndarray:
        """Half follow the front's extent. The rest go by the size of single moves, since a front's long
        tail of waiting would otherwise draw the search away from the plans that anyone would choose."""
        problem, weights = run.problem.inner, super().weights(run, trial)
        if trial >= len(_LADDER) and run.archive.feasible and run.rng.random() < 0.5:
            return weights
        low, high = np.log([min(_LADDER), max(_LADDER)])
        rates = np.exp(run.rng.triangular(low, 0.0, high + 1, len(problem.steps)))
        if trial < len(_LADDER):
            rates[:] = _LADDER[trial]
        elif not run.archive.feasible:  # Less waiting is what leads towards the limits on time.
            rates[:] = run.rng.uniform(1, 2 * max(_LADDER))
        rates[0] = 1.0
        weights[: problem.n_obj] = (rates / problem.steps)[problem.columns]
        return weights
