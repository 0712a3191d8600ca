"""Annealing on a dock's true objectives, with its rules and its split."""

from typing import NamedTuple

import numpy as np

from crossdock.evaluators.assign.records import VIOLATION, AssignNight, Workspace
from crossdock.evaluators.assign.scoring import exchange, settle, take_back, tally
from crossdock.evaluators.compiling import inner_kernel, lean_kernel
from crossdock.evaluators.draws import draw_below, draw_fraction
from crossdock.evaluators.house_rules import HouseRules, breaches


class Moves(NamedTuple):
    """Which swaps there are."""

    items: int
    tokens: np.ndarray  # per token, its class
    roles: np.ndarray  # per token
    allowed: np.ndarray  # (token, door)
    near: np.ndarray  # (door, rank): the other doors, nearest first
    splits: bool
    rules: HouseRules


class Incumbent(NamedTuple):
    """The plan that an anneal stands at."""

    workspace: Workspace
    genome: np.ndarray  # (door,): tokens
    roles: np.ndarray  # (door,)
    best: np.ndarray  # (token,): the best placing so far


@lean_kernel
def anneal_doors(
    night: AssignNight,
    moves: Moves,
    incumbent: Incumbent,
    weights: np.ndarray,
    temperatures: tuple[float, float],
    tries: int,
    stream: np.ndarray,
) -> None:
    """Lessen the violation first, and then the weighted figures. The workspace must be settled."""
    workspace, genome, roles, best = incumbent
    place, related = workspace.place, len(moves.rules.relation) > 0
    breach = breaches(roles, moves.rules) if related else 0.0
    cost, excess = _weighted(workspace, weights), workspace.scores[VIOLATION]
    temperature, last_temperature = temperatures
    least, cooling = (breach + excess, cost), (last_temperature / temperature) ** (1 / tries)
    for _ in range(tries):
        temperature *= cooling
        one = draw_below(stream, moves.items)
        here = np.int64(place[one])
        there = moves.near[here, int(draw_fraction(stream) ** 2 * moves.near.shape[1])]
        other = np.int64(genome[there])
        if moves.tokens[one] == moves.tokens[other]:
            continue
        if not (moves.allowed[one, there] and moves.allowed[other, here]):
            continue
        exchange(night, workspace, one, other)
        tally(night, workspace)
        roles[here], roles[there] = roles[there], roles[here]
        wanted = _weighted(workspace, weights) < cost - temperature * np.log(draw_fraction(stream))
        if wanted or breach + excess > 0:
            then = breaches(roles, moves.rules) if related and roles[here] != roles[there] else breach
            worse = then + workspace.scores[VIOLATION] - (breach + excess)
            if worse < -1e-12 or (wanted and worse <= 1e-12):
                genome[here], genome[there] = other, one
                if moves.splits:
                    settle(night, workspace)
                breach, cost, excess = then, _weighted(workspace, weights), workspace.scores[VIOLATION]
                if (breach + excess, cost) < least:
                    least = breach + excess, cost
                    for token in range(len(place)):
                        best[token] = place[token]
                continue
        roles[here], roles[there] = roles[there], roles[here]
        take_back(night, workspace, one, other)


@inner_kernel
def _weighted(workspace: Workspace, weights: np.ndarray) -> float:
    total = 0.0
    for figure in range(len(weights)):
        total += weights[figure] * workspace.scores[figure]
    return total
