"""DEAP's NSGA-II with our operators."""

from dataclasses import dataclass

import numpy as np
from deap import tools

from crossdock.evo.from_pymoo import PopulationAlgorithm
from crossdock.evo.run import Run
from crossdock.operators.for_deap import Individual, deap_toolbox, penalised, seeded_deap
from crossdock.operators.immigration import Immigration
from crossdock.operators.search_task import Plans, joined


@dataclass(frozen=True)
class DeapNsga2(PopulationAlgorithm):
    def evolve(self, run: Run, plans: Plans, trials: int) -> tuple[Plans, int]:
        toolbox = deap_toolbox(run.problem, run.rng)
        # The tournament wants crowding distances, which selection assigns, and a multiple of four.
        parents = toolbox.select(as_individuals(plans), len(plans.genomes))
        parents += parents[: -len(parents) % 4] if len(parents) >= 4 else parents * 3
        with seeded_deap(run.rng):
            chosen = tools.selTournamentDCD(parents, len(parents))
        children = [Individual(parent, run.problem.n_obj) for parent in chosen]
        for first, second in zip(children[::2], children[1::2], strict=True):
            if run.rng.random() < self.crossover:
                toolbox.mate(first, second)
        for child in children:
            if run.rng.random() < self.mutation:
                toolbox.mutate(child)
        immigrants = Immigration().arrivals(trials, len(children)) if self.immigration else 0
        genomes = np.array(children + toolbox.population(immigrants))[: max(run.evaluations_left, 1)]
        pool = joined([plans, run.evaluate(genomes)])
        pool = pool.take(np.sort(np.unique(pool.genomes, axis=0, return_index=True)[1]))
        members = as_individuals(pool)
        row_of = {id(member): row for row, member in enumerate(members)}
        survivors = toolbox.select(members, self.population)
        return pool.take([row_of[id(member)] for member in survivors]), trials + len(children)


def as_individuals(plans: Plans) -> list[Individual]:
    members = [Individual(genome, plans.scores.shape[1]) for genome in plans.genomes]
    for member, values in zip(members, penalised(plans.scores, plans.violations).tolist(), strict=True):
        member.fitness.values = values
    return members
