"""The start and the steps of Bartholdi and Gue's annealing (2000, section 3.3)."""

from typing import NamedTuple

import numpy as np

from crossdock.evaluators.compiling import inner_kernel, lean_kernel
from crossdock.evaluators.draws import draw_fraction
from crossdock.evaluators.house_rules import HouseRules, breaches
from crossdock.evaluators.layout.records import VIOLATION, Model, Workspace
from crossdock.evaluators.layout.score import Constraints, count_moves, score_nights
from crossdock.evaluators.roles import CLOSED, ROLE_OFFSET, STRIP
from crossdock.operators.kernel_archive import KernelArchive
from crossdock.operators.layout.judging import offer, rise_between
from crossdock.problems.layout.problem import LayoutProblem

HELD, TRIAL, BEST = range(3)  # the rows of `Chain.scores`


class Chain(NamedTuple):
    """Where an annealing stands."""

    roles: np.ndarray  # (1, doors)
    scores: np.ndarray  # (3, SCORES): of those roles, of the swap on trial, and the best so far
    pair: np.ndarray  # the two doors last looked at
    failures: np.ndarray  # one number: pairs looked at since a swap was made


class Stage(NamedTuple):
    weights: np.ndarray
    temperature: float
    evaluations: int
    stream: np.ndarray


def alternating_layout(problem: LayoutProblem, strip_doors: int) -> np.ndarray:
    """The busiest stack door, a strip door, the next busiest, and so on, from the most central door out."""
    counts = problem.rules.door_counts
    stacks = np.repeat(np.arange(len(counts)), counts)
    stacks = stacks[np.argsort(-(problem.freight.volume / counts)[stacks], kind="stable")]
    turn = np.append(np.arange(len(stacks)), np.arange(strip_doors))
    queue = np.append(stacks, np.full(strip_doors, STRIP))[np.argsort(turn, kind="stable")]
    doors = np.argsort(problem.terminal.dock.distance.sum(axis=1).round(9), kind="stable")
    doors = doors[problem.rules.allowed[STRIP + ROLE_OFFSET :, doors].any(axis=0)]
    roles = np.full(problem.doors, CLOSED, dtype=np.int32)
    roles[doors[: len(queue)]] = queue
    return roles


@lean_kernel
def swap_in_turn(
    model: Model,
    workspace: Workspace,
    constraints: Constraints,
    rules: HouseRules,
    chain: Chain,
    archive: KernelArchive,
    stage: Stage,
) -> tuple[int, bool, bool]:
    """Try the pairs of doors in order. After a whole round without a swap, the next one is made regardless.

    Returns the evaluations spent, whether a new best was met, and whether a swap had to be forced.
    """
    roles, held, trial, best = chain.roles[0], chain.scores[HELD], chain.scores[TRIAL], chain.scores[BEST]
    pairs = len(roles) * (len(roles) - 1) // 2
    spent, improved, forced = 0, False, False
    while spent < stage.evaluations and chain.failures[0] <= 2 * pairs:
        one, other = _next_pair(chain.pair, len(roles))
        chain.failures[0] += 1
        if roles[one] == roles[other]:
            continue
        roles[one], roles[other] = roles[other], roles[one]
        breach = breaches(roles, rules)
        if (
            breach + max(count_moves(constraints.current, roles) - constraints.max_moves, 0)
            <= held[VIOLATION]
        ):
            score_nights(
                model,
                workspace,
                constraints,
                chain.roles,
                chain.scores[TRIAL:],
                np.int64(0),
                len(model.window),
            )
            trial[VIOLATION] += breach
            spent += 1
            offer(archive, roles, trial)
            rise, stuck = rise_between(held, trial, stage.weights), chain.failures[0] > pairs
            if rise < (np.inf if stuck else -stage.temperature * np.log(draw_fraction(stage.stream))):
                record = rise_between(best, trial, stage.weights) < 0
                for column in range(len(held)):
                    held[column], best[column] = trial[column], trial[column] if record else best[column]
                improved, forced, chain.failures[0] = improved or record, forced or stuck, 0
                continue
        roles[one], roles[other] = roles[other], roles[one]
    return spent, improved, forced


@inner_kernel
def _next_pair(pair: np.ndarray, doors: int) -> tuple[int, int]:
    pair[1] += 1
    if pair[1] >= doors:
        pair[0] = (pair[0] + 1) % (doors - 1)
        pair[1] = pair[0] + 1
    return pair[0], pair[1]
