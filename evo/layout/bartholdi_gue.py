"""Bartholdi and Gue's annealing (2000), with Connolly's cooling (1990) as Taillard's program has it."""

from dataclasses import dataclass

import numpy as np

from crossdock.evaluators.draws import new_stream
from crossdock.evaluators.layout.records import LABOUR, SCORES, VIOLATION, new_workspace
from crossdock.evaluators.roles import STRIP
from crossdock.evo.run import Algorithm, Run, State
from crossdock.operators.kernel_archive import KernelArchive, new_archive
from crossdock.operators.layout.bartholdi_gue import (
    BEST,
    HELD,
    Chain,
    Stage,
    alternating_layout,
    swap_in_turn,
)
from crossdock.operators.layout.refine import ARCHIVE_ROWS, lots_played
from crossdock.operators.search_task import Plans
from crossdock.problems.errors import InputError
from crossdock.problems.layout.problem import LayoutProblem

_SAMPLES = 200  # swaps that set the temperatures
_LOTS_PER_STEP = 2_000_000  # keeps a step to a few hundredths of a second
_LEAST_STEPS = 100  # the temperature changes only between steps


@dataclass(frozen=True)
class BartholdiGue(Algorithm):
    """One chain of swaps. It minimises the only objective, or else labour, and keeps the front it meets."""

    def prepare(self, problem: LayoutProblem) -> None:
        if not isinstance(problem, LayoutProblem):
            raise InputError("bartholdi-gue anneals one layout on built-in objectives. Use memetic for this.")
        chain = _new_chain(problem, _start(problem, np.random.default_rng(0)))
        _advance(problem, chain, Stage(_weights(problem), 1.0, 1, new_stream(0)))

    def step(self, run: Run[LayoutProblem], state: State) -> State | None:
        problem = run.problem
        if not state:
            return _begin(run)
        chain = Chain(*(state[name].copy() for name in Chain._fields))
        if chain.scores.shape[1] != SCORES:  # A checkpoint of version 1.0.0 has fewer columns.
            chain = chain._replace(scores=_new_chain(problem, chain.roles[0]).scores)
        (hot, cold), fruitful, settled = state["range"], float(state["fruitful"]), bool(state["settled"])
        # T <- T / (1 + beta * T) makes 1 / T rise evenly, here over the whole budget.
        temperature = fruitful if settled else 1 / (1 / hot + run.progress * (1 / cold - 1 / hot))
        stage = Stage(_weights(problem), float(temperature), _step_size(run), new_stream(run.new_seed()))
        archive, spent, improved, forced = _advance(problem, chain, stage)
        if not spent:
            return None
        roles = np.vstack([chain.roles, archive.kept])
        scores = np.vstack([chain.scores[HELD], archive.kept_scores])
        run.record(Plans(problem.genome(roles), scores[:, problem.columns], scores[:, VIOLATION]), spent)
        fruitful = temperature if improved else fruitful
        return (
            state | chain._asdict() | {"fruitful": np.array(fruitful), "settled": np.array(settled or forced)}
        )


def _weights(problem: LayoutProblem) -> np.ndarray:
    return np.eye(SCORES)[problem.columns[0] if problem.n_obj == 1 else LABOUR]


def _start(problem: LayoutProblem, rng: np.random.Generator) -> np.ndarray:
    """With today's number of strip doors, or else the most that are allowed; swaps never change it."""
    strips = problem.strip_doors[1] if problem.home is None else int((problem.home == STRIP).sum())
    return problem.roles(problem.repair(problem.genome(alternating_layout(problem, strips)), rng))


def _new_chain(problem: LayoutProblem, roles: np.ndarray) -> Chain:
    scores = np.repeat(problem.measure(roles[None]), BEST + 1, axis=0)
    return Chain(np.array([roles], np.int32), scores, np.zeros(2, np.int64), np.zeros(1, np.int64))


def _begin(run: Run[LayoutProblem]) -> State:
    """The start, and the first and last temperature from the cost changes of a sample of swaps."""
    problem, roles = run.problem, _start(run.problem, run.rng)
    known = [problem.genome(roles), *problem.starts()]
    run.evaluate(np.array(known[: max(run.evaluations_left, 1)]))
    chain = _new_chain(problem, roles)
    swapped = np.repeat(chain.roles, min(_SAMPLES, run.evaluations_left // 10), axis=0)
    for row in swapped:
        doors = run.rng.choice(problem.doors, 2, replace=False)
        row[doors] = row[doors[::-1]]
    run.evaluations += len(swapped)
    cost, scores = chain.scores[HELD] @ _weights(problem), problem.measure(swapped)
    changes = np.abs(scores @ _weights(problem) - cost)
    changes = changes[changes > 1e-9 * cost]
    # Among real-valued costs the least change is next to nothing, so a low quantile stands in for it.
    least, most = np.quantile(changes, [0.03, 1.0]) if len(changes) else (1e-9, 1e-9)
    hot = least + (most - least) / 10
    return chain._asdict() | {
        "range": np.array([hot, least]),
        "fruitful": np.array(hot),
        "settled": np.array(False),
    }


def _step_size(run: Run[LayoutProblem]) -> int:
    lots = lots_played(run.problem)
    size = min(_LOTS_PER_STEP // lots, (run.stop.evaluations or 10**6) // _LEAST_STEPS, run.evaluations_left)
    return max(size, 1)


def _advance(problem: LayoutProblem, chain: Chain, stage: Stage) -> tuple[KernelArchive, int, bool, bool]:
    model, archive = problem.model, new_archive(ARCHIVE_ROWS, problem.doors, stage.weights, problem.columns)
    spent, improved, forced = swap_in_turn(
        model, new_workspace(model), problem.constraints, problem.rules, chain, archive, stage
    )
    return archive, spent, improved, forced
