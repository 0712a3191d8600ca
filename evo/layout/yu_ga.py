"""The steady-state genetic algorithm of Yu, Sharma and Murty (2008, section 5.4), on DEAP."""

from dataclasses import dataclass
from functools import partial

import numpy as np
from deap import tools

from crossdock.evo.run import Algorithm, Run, State
from crossdock.operators.crossover import insert_path
from crossdock.operators.for_deap import Individual, deap_toolbox, penalised, seeded_deap
from crossdock.operators.immigration import Immigration
from crossdock.operators.mutation import two_exchange
from crossdock.operators.sampling import first_genomes
from crossdock.problems.base import DockProblem
from crossdock.problems.layout.problem import LayoutProblem


@dataclass(frozen=True)
class YuGa(Algorithm):
    """It minimises the first objective; the front is what it meets on the way."""

    population: int = 10
    immigration: bool = True
    exchange_every: int = 100  # trials between two-exchange passes; the paper says only "some iterations"

    def prepare(self, problem: DockProblem) -> None:
        rng = np.random.default_rng(0)
        insert_path(problem, problem.random(rng), problem.random(rng), lambda rows: np.zeros(len(rows)), rng)

    def step(self, run: Run[LayoutProblem], state: State) -> State | None:
        """One trial."""
        problem, rng, judge = run.problem, run.rng, partial(_judge, run)
        if not state:
            genomes = first_genomes(problem, self.population, rng)
            return {"genomes": genomes, "values": judge(genomes), "trials": np.array(0)}
        trials = int(state["trials"])
        members = [_member(*pair) for pair in zip(state["genomes"], state["values"], strict=True)]

        def replace(member: Individual, genome: np.ndarray, value: float) -> None:
            member[:], member.fitness.values = genome.tolist(), (value,)

        with seeded_deap(rng):
            (first,) = tools.selRandom(members, 1)
            (second,) = tools.selRandom([member for member in members if member is not first], 1)
        child = insert_path(problem, first.genome, second.genome, judge, rng)
        value, (loser,) = judge(child[None])[0], tools.selWorst([first, second], 1)
        if value >= loser.fitness.values[0]:
            loser = max(first, second, key=lambda parent: (parent.genome == child).sum())
        replace(loser, child, value)
        if self.immigration and Immigration().arrivals(trials, 1):
            newcomer = deap_toolbox(problem, rng).individual().genome
            replace(tools.selWorst(members, 1)[0], newcomer, judge(newcomer[None])[0])
        if (trials + 1) % self.exchange_every == 0:
            for member in tools.selBest(members, max(len(members) // 5, 1)):
                improved = two_exchange(problem, member.genome, judge, rng, run.done)
                replace(member, improved, judge(improved[None])[0])
        values = np.array([member.fitness.values[0] for member in members])
        return {
            "genomes": np.array([m.genome for m in members]),
            "values": values,
            "trials": np.array(trials + 1),
        }


def _judge(run: Run[LayoutProblem], genomes: np.ndarray) -> np.ndarray:
    """The first objective; infinite for genomes that the budget no longer covers."""
    values, count = np.full(len(genomes), np.inf), min(len(genomes), run.evaluations_left)
    if count and not (run.evaluations and run.done()):
        plans = run.evaluate(genomes[:count])
        values[:count] = penalised(plans.scores, plans.violations)[:, 0]
    return values


def _member(genome: np.ndarray, value: float) -> Individual:
    member = Individual(genome, 1)
    member.fitness.values = (value,)
    return member
