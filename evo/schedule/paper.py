"""The two evolutionary algorithms of Chmielewski, Naujoks, Janas and Clausen. The mutations are ours."""

from dataclasses import dataclass

import moocore
import numpy as np

from crossdock.evaluators.draws import new_stream
from crossdock.evaluators.schedule.records import SCORES, copy_of
from crossdock.evo.run import Algorithm, Run, State, plans_in, scored
from crossdock.operators.kernel_archive import new_archive
from crossdock.operators.schedule.arranging import move_tied, role_mask
from crossdock.operators.schedule.door_lists import Cooling
from crossdock.operators.schedule.walk import mutate_plan, new_walker, walk
from crossdock.operators.search_task import Plans, joined
from crossdock.problems.base import DockProblem
from crossdock.problems.errors import InputError
from crossdock.problems.schedule.problem import ScheduleProblem

_TRAILERS_PER_STEP = 1_500_000  # decoded; this keeps a step of the (1+1) EA short
_MOST_PER_STEP = 25_000


@dataclass(frozen=True)
class OnePlusOne(Algorithm):
    """A mutant that no plan in the archive dominates joins it, and is the next parent."""

    def prepare(self, problem: DockProblem) -> None:
        if not isinstance(problem, ScheduleProblem):
            raise InputError("one-plus-one cannot see objectives of your own. Choose another algorithm.")
        walked(
            problem, np.empty((0, problem.n_var)), problem.decoded(problem.starts()[0][None]).plans[0], 1, 0
        )

    def step(self, run: Run[ScheduleProblem], state: State) -> State | None:
        problem: ScheduleProblem = run.problem
        if not state:
            return {"parent": problem.decoded(run.evaluate(problem.starts()[0][None]).genomes).plans[0]}
        parent = state["parent"].copy()
        if problem.rules and len(problem.rules.members):  # The kernel leaves tied destinations alone.
            mutant = parent.copy()
            move_tied(problem, mutant, run.rng)
            genome = run.evaluate(problem.encoded(mutant[None])).genomes
            if (run.archive.plans.genomes == genome).all(axis=1).any():
                parent = problem.decoded(genome).plans[0]
        tries = min(_TRAILERS_PER_STEP // len(problem.source), _MOST_PER_STEP, run.evaluations_left)
        known = run.archive.plans.genomes[run.archive.plans.violations <= 0]
        run.record(walked(problem, known, parent, tries, run.new_seed()), tries)
        return {"parent": parent}


def walked(problem: ScheduleProblem, known: np.ndarray, parent: np.ndarray, tries: int, seed: int) -> Plans:
    """What becomes of the archive `known` after so many mutants. The last parent is left in `parent`."""
    weights = np.zeros(SCORES)
    weights[problem.columns] = 1.0
    archive = new_archive(len(known) + tries + 1, problem.plan_size, weights)
    archive.plans[: len(known)], archive.scores[: len(known)] = problem.decoded(known)
    archive.state.filled = len(known)
    walker = new_walker(parent, role_mask(problem, parent), new_stream(seed))
    walk(problem.night, copy_of(problem.priced), walker, archive, Cooling(0.0, 0.0, 0.0, tries))
    return scored(problem, problem.encoded(archive.kept if len(archive.kept) else parent[None]))


@dataclass(frozen=True)
class MuPlusLambda(Algorithm):
    """Parents and mutants are sorted into non-dominated ranks; the last rank that fits is cut at random."""

    population: int = 20  # mu
    offspring: int = 140  # lambda

    def prepare(self, problem: DockProblem) -> None:
        _mutants(problem.inner, problem.starts()[0][None], np.random.default_rng(0))

    def step(self, run: Run[ScheduleProblem], state: State) -> State | None:
        problem, rng = run.problem.inner, run.rng
        if not state:
            known = [*problem.starts(), *(problem.random(rng) for _ in range(self.population))]
            return run.evaluate(np.array(known[: min(self.population, run.evaluations_left)]))._asdict()
        parents = plans_in(state)
        chosen = rng.integers(len(parents.genomes), size=min(self.offspring, run.evaluations_left))
        pool = joined([parents, run.evaluate(_mutants(problem, parents.genomes[chosen], rng))])
        ranks = moocore.pareto_rank(pool.scores) if pool.scores.shape[1] > 1 else pool.scores[:, 0]
        order = np.lexsort((rng.random(len(ranks)), ranks, pool.violations))
        return pool.take(order[: self.population])._asdict()


def _mutants(problem: ScheduleProblem, genomes: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    plans, stream = problem.decoded(genomes).plans, new_stream(int(rng.integers(2**63)))
    for plan in plans:
        mutate_plan(problem.night, plan, role_mask(problem, plan), stream)
    move_tied(problem, plans[-1], rng)
    return problem.encoded(plans)
