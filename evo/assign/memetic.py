"""The default search for assignments: a population whose every child is annealed.

With one objective, members must differ by a margin that shrinks to nothing as the budget runs out, so the
population converges just as the search ends. With several, weighted searches come first, and Pareto local
search then fills the front in.
"""

import math
from dataclasses import dataclass

import numpy as np

from crossdock.evo.assign.exploring import explore
from crossdock.evo.memetic import Memetic
from crossdock.evo.run import Run, State, plans_in, scored
from crossdock.operators.assign.annealers import Cooling, annealer_for
from crossdock.operators.assign.crossover import differences, region_crossover
from crossdock.operators.assign.pareto import Survey, better_neighbours
from crossdock.operators.search_task import Found, Origin, Plans, SearchTask, joined
from crossdock.problems.assign.base import AssignProblem, SwapProblem

_CHILDREN = 600  # that a whole search aims at; more of the budget then goes into each
_PASSES = 20, 1500  # over all moves: the least and the most for one child
_BRIEFEST = 10  # evaluations, below which breeding a child takes longer than annealing it
_LONGEST = 3000  # evaluations, which keeps a child under a tenth of a second
_ENDS = 4  # one weighted search in so many is for one objective alone
_WEIGHTED = 1.2  # over the number of objectives: the share of a search before Pareto local search begins
_WARMTH = 0.1, 1.0  # the range that a child's reheating is drawn from
_MARGIN = 0.5  # the share of the items in which members must differ at first
_CONVERGED = 0.9  # the share of the search after which they need not
_GENERATIONS = 20  # at least; a short search has a small population instead
_IMMIGRANT = 25  # one child in so many, in the first half


@dataclass(frozen=True)
class AssignMemetic(Memetic):
    population: int = 24
    brood: int = 12
    crossover: float = 0.8

    def prepare(self, problem: AssignProblem) -> None:
        inner = problem.inner
        genome = inner.random(np.random.default_rng(0))
        differences(inner, inner.placing(genome[None]))  # Finds the mirrors.
        if problem.n_obj > 1 or not self.local_search:
            super().prepare(problem)
        self.improve(inner, SearchTask(genome, np.ones(inner.n_obj), Origin.START, 2, 0.0, 0))
        if problem.n_obj > 1 and isinstance(problem, SwapProblem):
            better_neighbours(problem, Survey(genome[None], problem.score(genome[None])[0], np.empty(0)))

    def effort(self, run: Run[AssignProblem], origin: Origin) -> int:
        per_pass = annealer_for(run.problem.inner).per_pass
        # The first children are brief, so that a short search has something to show.
        least, most = (passes * per_pass for passes in _PASSES)
        share = min(_budget(run) / _CHILDREN, run.evaluations / self.brood)
        return math.ceil(min(max(share, least, _BRIEFEST), max(most, 2 * _BRIEFEST), _LONGEST))

    def weights(self, run: Run[AssignProblem], trial: int) -> np.ndarray:
        """The ends of a front are the hardest to reach, so they come up again and again."""
        count = run.problem.n_obj
        return super().weights(run, trial // _ENDS % count if trial % _ENDS == 0 else trial)

    def breed(
        self, run: Run[AssignProblem], members: Plans, weights: np.ndarray
    ) -> tuple[np.ndarray, Origin]:
        """The front's best plan under `weights`, crossed with one of the next best or with a member."""
        plans, rng = run.archive.plans, run.rng
        ranked = np.argsort(plans.scores @ weights, kind="stable")
        elite = plans.genomes[ranked[0]]
        if rng.random() >= self.crossover:
            return elite, Origin.ELITE
        mates = plans.genomes[ranked[: len(ranked) // 4 + 1]] if rng.random() < 0.5 else members.genomes
        return _crossed(run.problem.inner, elite, mates[rng.integers(len(mates))], rng), Origin.CHILD

    def improve(self, problem: AssignProblem, task: SearchTask) -> Found:
        rng = np.random.default_rng(task.seed)
        warmth = 1.0 if task.origin in (Origin.START, Origin.IMMIGRANT) else rng.uniform(*_WARMTH)
        cooling = Cooling(task.weights, warmth, task.budget, task.seed)
        place = annealer_for(problem).cool(problem, problem.placing(task.genome), cooling)
        return Found(scored(problem, problem.genome(place)[None]), task.budget)

    def step(self, run: Run[AssignProblem], state: State) -> State | None:
        if run.problem.n_obj == 1 and self.local_search and state:
            return self._converge(run, plans_in(state), int(state["trials"]))
        late = run.progress >= _WEIGHTED / run.problem.n_obj and run.archive.feasible
        if late and self.local_search and isinstance(run.problem, SwapProblem):
            explored, exhausted = explore(run, state.get("explored", np.empty(0, np.uint64)), self.brood)
            state = {**state, "explored": explored}
            if not exhausted or run.done():
                return state
        return {**state, **(super().step(run, state) or {})}

    def _converge(self, run: Run[AssignProblem], members: Plans, trials: int) -> State:
        effort, left, tasks = self.effort(run, Origin.CHILD), run.evaluations_left, []
        size = int(np.clip(_budget(run) / effort / _GENERATIONS, min(4, self.population), self.population))
        # Under a time limit no run repeats anyway, so every core gets its share.
        brood = (
            self.brood if run.stop.evaluations else -(-self.brood // run.workers.count) * run.workers.count
        )
        for trial in range(trials, trials + brood):
            if left > 0:
                fresh = trial < max(size, brood) or (
                    self.immigration and trial % _IMMIGRANT == 0 and run.progress < 0.5
                )
                genome, origin = (
                    (run.problem.random(run.rng), Origin.START) if fresh else self._bred(run, members)
                )
                tasks.append(
                    SearchTask(genome, np.ones(1), origin, min(effort, left), run.progress, run.new_seed())
                )
                left -= effort
        found = run.map(self.improve, tasks)
        children = joined([each.plans for each in found])
        run.record(children, sum(each.evaluations for each in found))
        margin = _MARGIN * run.problem.items * max(1 - run.progress / _CONVERGED, 0)
        pool = joined([members, children]) if trials else children
        return {
            **_apart(run.problem, pool, size, margin)._asdict(),
            "trials": np.array(trials + len(tasks)),
        }

    def _bred(self, run: Run[AssignProblem], members: Plans) -> tuple[np.ndarray, Origin]:
        # Members are in order of merit, so the lower of two rows wins a tournament.
        first, second = members.genomes[run.rng.integers(len(members.genomes), size=(2, 2)).min(axis=0)]
        if run.rng.random() >= self.crossover:
            return first, Origin.ELITE
        return _crossed(run.problem, first, second, run.rng), Origin.CHILD


def _crossed(
    problem: AssignProblem, first: np.ndarray, second: np.ndarray, rng: np.random.Generator
) -> np.ndarray:
    child = problem.genome(region_crossover(problem, problem.placing(first), problem.placing(second), rng))
    # Overfull shared doors are left to the annealer, which knows what each remedy costs.
    return problem.repair(child, rng) if isinstance(problem, SwapProblem) else child


def _budget(run: Run[AssignProblem]) -> float:
    """The evaluations of the whole search; under a time limit, at the pace so far."""
    return run.stop.evaluations or max(run.evaluations / max(run.progress, 1e-9), 1000)


def _apart(problem: AssignProblem, pool: Plans, size: int, margin: float) -> Plans:
    """The best plans that differ from all better ones in over `margin` items, then the most different."""
    pool = pool.take(np.lexsort((pool.scores[:, 0], pool.violations)))
    between = differences(problem, problem.placing(pool.genomes))
    kept, nearest = [0], between[0]
    while len(kept) < size and nearest.any():
        kept.append(int(np.argmax(nearest > margin if nearest.max() > margin else nearest)))
        nearest = np.minimum(nearest, between[kept[-1]])
    return pool.take(kept)
