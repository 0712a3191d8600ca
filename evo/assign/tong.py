"""Tong's (2009, chapter 5) four ways to assign trailers and destinations to doors."""

import math
from dataclasses import dataclass

import numpy as np
from deap import tools

from crossdock.evaluators.draws import new_stream
from crossdock.evo.assign.classic import Classic, offer
from crossdock.evo.from_deap import as_individuals
from crossdock.evo.run import Run, State, plans_in
from crossdock.operators.assign.annealers import SWAPS
from crossdock.operators.assign.crossover import window_crossover
from crossdock.operators.for_deap import seeded_deap
from crossdock.operators.mutation import swap
from crossdock.operators.quadratic import Quadratic, begin_walk, quadratic, try_pairs
from crossdock.operators.search_task import joined
from crossdock.problems.assign.base import SwapProblem
from crossdock.problems.assign.doors import DoorProblem
from crossdock.problems.assign.sides import dock_sides
from crossdock.problems.base import GENE, DockProblem
from crossdock.problems.errors import InputError

_NEAR_ZERO = 1e-6  # of the first temperature
_IDLE_STAGES = 5
_MOST_ATTEMPTS = 10**7  # in one stage, which cannot be interrupted


@dataclass(frozen=True)
class _Exchanging(Classic):
    def prepare(self, problem: DockProblem) -> None:
        super().prepare(problem)
        place = _first_placing(problem, np.random.default_rng(0))
        model = _modelled(problem, problem.flow(place, np.ones(1)))
        try_pairs(model, begin_walk(model, place), model.pairs, 0.0, 1, new_stream(0))


@dataclass(frozen=True)
class PairwiseExchange(_Exchanging):
    """Dynamic: any two of tonight's trailers and destinations swap doors while that saves travel."""

    def step(self, run: Run[SwapProblem], state: State) -> State | None:
        place, cost = (
            (state["place"], state["cost"]) if state else offer(run, _first_placing(run.problem, run.rng))
        )
        model = _modelled(run.problem, run.problem.flow(place, np.ones(1)))
        place, now = offer(run, _descend(run, model, place))
        return {"place": place, "cost": np.array(now)} if now < cost else None


@dataclass(frozen=True)
class SemiPermanent(_Exchanging):
    """Destinations are placed for the average trailer and stay; then only tonight's trailers swap."""

    suits = DoorProblem

    def step(self, run: Run[SwapProblem], state: State) -> State | None:
        problem, count = run.problem, run.problem.trailers
        place = problem.placing(problem.random(run.rng))
        place = _descend(run, _modelled(problem, problem.average_flow()), place)
        place = problem.placing(problem.repair(np.argsort(place), run.rng))
        allowed = problem.allowed.copy()
        allowed[count : problem.items] = False
        flow = problem.flow(place, np.ones(1))
        offer(run, _descend(run, quadratic(flow, problem.distance, None, allowed, problem.tokens), place))
        return None


@dataclass(frozen=True)
class Annealing(_Exchanging):
    """Dynamic: pairs are tried in cyclic order, at temperatures that fall by a constant factor."""

    divisor: float = 40.0  # the first temperature is the first cost over this
    cooling: float = 0.9
    acceptances: int = 500  # after so many of either, the temperature falls
    attempts: int = 3000

    def prepare(self, problem: DockProblem) -> None:
        if not (self.divisor > 0 and 0 < self.cooling < 1 and self.attempts <= _MOST_ATTEMPTS):
            raise InputError(
                f"Give a divisor above 0, a cooling between 0 and 1, and at most {_MOST_ATTEMPTS:,} attempts."
            )
        super().prepare(problem)

    def step(self, run: Run[SwapProblem], state: State) -> State | None:
        if not state:
            place, cost = offer(run, _first_placing(run.problem, run.rng))
            return {"place": place, "heats": np.full(2, abs(cost) / self.divisor), "counts": np.zeros(2, int)}
        (first_temperature, temperature), (pair, idle) = state["heats"], state["counts"]
        model = _modelled(run.problem, run.problem.flow(state["place"], np.ones(1)))
        walk, stream = begin_walk(model, state["place"]), new_stream(run.new_seed())
        attempts, tries, swaps = min(self.attempts, run.evaluations_left * SWAPS), 0, 0
        while len(model.pairs) and tries < attempts and swaps < self.acceptances:
            pairs = model.pairs[pair : pair + attempts - tries]
            tried, swapped = try_pairs(model, walk, pairs, temperature, self.acceptances - swaps, stream)
            tries, swaps, pair = tries + tried, swaps + swapped, (pair + tried) % len(model.pairs)
        _count(run, tries)
        offer(run, walk.best)
        temperature, idle = temperature * self.cooling, 0 if swaps else idle + 1
        if idle == _IDLE_STAGES or temperature <= _NEAR_ZERO * first_temperature:
            return None
        # Stored checkpoints hold the temperatures under the key "heats".
        return {
            "place": walk.place,
            "heats": np.array([first_temperature, temperature]),
            "counts": np.array([pair, idle]),
        }


@dataclass(frozen=True)
class WindowGa(Classic):
    """Dynamic: Tong's crossover. He leaves the rest to a solver; tournaments, swaps and elitism are ours."""

    population: int = 100
    crossover: float = 0.9
    mutation: float = 0.5

    def step(self, run: Run[SwapProblem], state: State) -> State | None:
        problem, rng, count = run.problem, run.rng, min(self.population, run.evaluations_left)
        if not state:
            return run.evaluate(np.array([problem.random(rng) for _ in range(count)]))._asdict()
        members = plans_in(state)
        with seeded_deap(rng):
            parents = tools.selTournament(as_individuals(members), count + count % 2, tournsize=2)
        children = []
        for first, second in problem.placing(np.array(parents)).reshape(-1, 2, problem.n_var):
            low, high = np.sort(rng.integers(problem.n_var + 1, size=2))
            for child in window_crossover(first, second, low, high if rng.random() < self.crossover else low):
                genome = np.argsort(child).astype(GENE)
                children.append(
                    swap(problem, genome, rng)
                    if rng.random() < self.mutation
                    else problem.repair(genome, rng)
                )
        pool = joined([members, run.evaluate(np.array(children[:count]))])
        pool = pool.take(np.unique(pool.genomes, axis=0, return_index=True)[1])
        return pool.take(np.lexsort((pool.scores[:, 0], pool.violations))[: self.population])._asdict()


def _first_placing(problem: SwapProblem, rng: np.random.Generator) -> np.ndarray:
    """At random; on a dock, with the trailers along one side and the destinations along the other."""
    if not isinstance(problem, DoorProblem):
        return problem.placing(problem.random(rng))
    counts = problem.trailers, problem.items - problem.trailers
    sides = dock_sides(problem.terminal, *counts)
    doors = np.concatenate([rng.permutation(side)[:count] for side, count in zip(sides, counts, strict=True)])
    place = np.append(doors, np.setdiff1d(np.arange(problem.n_var), doors))
    return problem.placing(problem.repair(np.argsort(place), rng))


def _modelled(problem: SwapProblem, flow: np.ndarray) -> Quadratic:
    return quadratic(flow, problem.distance, None, problem.allowed, problem.tokens)


def _descend(run: Run[SwapProblem], model: Quadratic, place: np.ndarray) -> np.ndarray:
    """Passes over all pairs, keeping each swap that helps, until one finds none."""
    walk, stream = begin_walk(model, place), new_stream(0)
    for _ in range(10 * len(place)):  # Rounding could otherwise swap two equal plans for ever.
        tries, swaps = try_pairs(model, walk, model.pairs, 0.0, len(model.pairs), stream)
        _count(run, tries)
        if not swaps or run.done():
            break
    return walk.place


def _count(run: Run[SwapProblem], tries: int) -> None:
    run.evaluations += min(math.ceil(tries / SWAPS), max(run.evaluations_left - 1, 0))
