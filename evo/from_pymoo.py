"""pymoo's NSGA-II, NSGA-III and SMS-EMOA with our operators."""

from dataclasses import dataclass
from math import comb
from typing import Any

import numpy as np
from pymoo.core.population import Population
from pymoo.core.termination import NoTermination

from crossdock.evo.run import Algorithm, Run, State, plans_in
from crossdock.operators.crossover import insert_walk
from crossdock.operators.for_pymoo import InsertPathCrossover, PlanDuplicates, PlanMutation, with_immigrants
from crossdock.operators.sampling import first_genomes
from crossdock.operators.search_task import Plans
from crossdock.problems.base import DockProblem

_GENERATIONS_PER_STEP = 5


@dataclass(frozen=True)
class PopulationAlgorithm(Algorithm):
    population: int = 100
    crossover: float = 0.9
    mutation: float = 0.8
    immigration: bool = True

    def prepare(self, problem: DockProblem) -> None:
        rng = np.random.default_rng(0)
        insert_walk(problem, problem.random(rng), problem.random(rng), 0.5, rng)

    def step(self, run: Run, state: State) -> State | None:
        if not state:
            count = min(self.population, run.evaluations_left)
            return {
                **run.evaluate(first_genomes(run.problem, count, run.rng))._asdict(),
                "trials": np.array(0),
            }
        plans, trials = self.evolve(run, plans_in(state), int(state["trials"]))
        return {**plans._asdict(), "trials": np.array(trials)}

    def evolve(self, run: Run, plans: Plans, trials: int) -> tuple[Plans, int]:
        """A few generations: the population after them, and the count of children bred so far."""
        raise TypeError(f"{type(self).__name__} must define evolve")


@dataclass(frozen=True)
class PymooAlgorithm(PopulationAlgorithm):
    """Drives the pymoo algorithm that `build` returns, so that it is counted, archived and resumable."""

    def build(self, problem: DockProblem, operators: dict[str, Any]) -> Any:
        raise TypeError(f"{type(self).__name__} must define build")

    def prepare(self, problem: DockProblem) -> None:
        super().prepare(problem)
        self._built(problem)

    def evolve(self, run: Run, plans: Plans, trials: int) -> tuple[Plans, int]:
        algorithm = self._built(run.problem)
        algorithm.setup(run.problem, termination=NoTermination(), seed=run.new_seed())
        algorithm.tell(infills=as_population(plans))
        for _ in range(_GENERATIONS_PER_STEP):
            offspring = algorithm.mating.do(
                run.problem, algorithm.pop, self.population, algorithm=algorithm, random_state=run.rng
            )
            if 2 * len(offspring) < self.population:
                # Heavy pinning leaves little new to breed: pymoo would crawl, and then end silently.
                fill = [run.problem.random(run.rng) for _ in range(self.population - len(offspring))]
                offspring = Population.new(X=np.array([*offspring.get("X"), *fill]))
            bred = len(offspring)
            if self.immigration:
                offspring = with_immigrants(run.problem, offspring, trials, run.rng)
            trials += bred
            genomes = offspring.get("X")[: max(run.evaluations_left, 1)]
            algorithm.tell(infills=as_population(run.evaluate(genomes)))
            if run.done():
                break
        return as_plans(algorithm.pop), trials

    def _built(self, problem: DockProblem) -> Any:
        operators = {
            "pop_size": self.population,
            "crossover": InsertPathCrossover(self.crossover),
            "mutation": PlanMutation(self.mutation),
            "eliminate_duplicates": PlanDuplicates(),
        }
        algorithm = self.build(problem, operators)
        algorithm.mating.n_max_iterations = 5
        return algorithm


@dataclass(frozen=True)
class Nsga2(PymooAlgorithm):
    def build(self, problem: DockProblem, operators: dict[str, Any]) -> Any:
        from pymoo.algorithms.moo.nsga2 import NSGA2

        return NSGA2(**operators)


@dataclass(frozen=True)
class Nsga3(PymooAlgorithm):
    def build(self, problem: DockProblem, operators: dict[str, Any]) -> Any:
        from pymoo.algorithms.moo.nsga3 import NSGA3
        from pymoo.operators.selection.rnd import RandomSelection
        from pymoo.util.ref_dirs import get_reference_directions

        count = problem.n_obj
        fitting = [parts for parts in range(1, 200) if comb(parts + count - 1, count - 1) <= self.population]
        directions = get_reference_directions("das-dennis", count, n_partitions=max(fitting, default=0))
        # Its own tournament breaks ties between infeasible parents without a seed.
        return NSGA3(directions, selection=RandomSelection(), **operators)


@dataclass(frozen=True)
class SmsEmoa(PymooAlgorithm):
    def build(self, problem: DockProblem, operators: dict[str, Any]) -> Any:
        from pymoo.algorithms.moo.sms import SMSEMOA
        from pymoo.algorithms.soo.nonconvex.ga import GA

        # With one objective, hypervolume ranks plans as their scores do.
        return (SMSEMOA if problem.n_obj > 1 else GA)(**operators)


def as_population(plans: Plans) -> Population:
    return Population.new(X=plans.genomes, F=plans.scores, G=plans.violations[:, None])


def as_plans(population: Population) -> Plans:
    genomes, scores, violations = population.get("X", "F", "G")
    return Plans(genomes, scores, violations[:, 0])
