"""The way on where every chain of moves breaks a rule, or where today's layout itself does."""

import heapq
from collections import Counter
from itertools import count
from typing import NamedTuple

import numpy as np

from crossdock.evaluators.roles import CLOSED, STRIP
from crossdock.problems.errors import InfeasibleError
from crossdock.problems.rollout.chains import chains_of
from crossdock.problems.rollout.change import Change
from crossdock.problems.wording import counted

_MOST_CHECKS = 10_000  # of a layout against the rules, before the search gives up
_MOST_WAITING = 100_000  # layouts that wait for their check
_MOST_SWAPS = 5000  # of one layout

# The search takes the layout first that has the least sum of doors left, faults and these prices.
_PRICE_OF_DISPLACING = 1  # A destination gives up its door before its own is ready.
_PRICE_OF_STEPPING_ASIDE = 3  # A change brings no door its role in the plan.


class _Attempt(NamedTuple):
    roles: np.ndarray
    stages: tuple[np.ndarray, ...]  # the start, and the sound layouts that were passed since
    price: int


def detour(change: Change, start: np.ndarray, step: int) -> list[np.ndarray]:
    """Stages that end nearer to the plan than `start`, or that mend its faults. A best-first search."""
    goal = len(start) + 1 if change.faults(start) else len(change.left(start))
    queue, obstacles = _Queue(), Counter[str]()
    queue.add(0, _Attempt(start, (start,), 0))
    while queue.waiting and queue.checks < _MOST_CHECKS:
        rank, attempt = queue.take()
        roles, stages, price = attempt
        faults, left = change.faults(roles), len(change.left(roles))
        if faults and left < goal:
            obstacles[faults[0]] += 1
        if rank < (true_rank := left + len(faults) + price):
            queue.put(true_rank, attempt)
        elif not faults and left < goal:
            return [*stages[1:], roles]
        elif not faults and roles is not stages[-1]:
            queue.add(rank, _Attempt(roles, (*stages, roles), price))
        elif len(queue.waiting) < _MOST_WAITING:
            others, prices = _neighbours(change, roles, faults)
            within = (others != stages[-1]).sum(axis=1) <= step
            others, prices = others[within], prices[within] + price
            # Checking a layout is slow, so it is ranked as if it mended one fault until its turn comes.
            ranks = (others != change.plan).sum(axis=1) + max(len(faults) - 1, 0) + prices
            for other, own_rank, own_price in zip(others, ranks.tolist(), prices.tolist(), strict=True):
                queue.add(own_rank, _Attempt(other, stages, own_price))
    raise InfeasibleError(_refusal(change, start, step, obstacles))


class _Queue:
    """Attempts by rank, the lowest first."""

    def __init__(self) -> None:
        self.waiting: list[tuple[int, int, _Attempt]] = []
        self.checks = 0
        self._order = count()
        self._known: set[bytes] = set()

    def add(self, rank: int, attempt: _Attempt) -> None:
        """Unless the same layout was reached from the same stage before."""
        if (key := attempt.roles.tobytes() + attempt.stages[-1].tobytes()) not in self._known:
            self._known.add(key)
            self.put(rank, attempt)

    def put(self, rank: int, attempt: _Attempt) -> None:
        heapq.heappush(self.waiting, (rank, next(self._order), attempt))

    def take(self) -> tuple[int, _Attempt]:
        self.checks += 1
        rank, _, attempt = heapq.heappop(self.waiting)
        return rank, attempt


def _neighbours(change: Change, roles: np.ndarray, faults: list[str]) -> tuple[np.ndarray, np.ndarray]:
    """Rows of roles, with their prices. Every fault must be mended, so only the first is worked on."""
    plan = change.plan
    doors = change.concerned_doors(roles, faults[0]) if faults else change.left(roles)
    wanted = set(doors.tolist())
    chains = [
        chain.made(roles, plan) for chain in chains_of(change, roles) if wanted.intersection(chain.doors)
    ]
    others = np.vstack([*chains, _switched(roles), _swapped(roles, doors, plan)])
    nearer = (others != plan).sum(axis=1) < (roles != plan).sum()
    displacing = ((others != roles) & (others != plan) & (others >= 0)).any(axis=1)
    return others, np.where(nearer, _PRICE_OF_DISPLACING * displacing, _PRICE_OF_STEPPING_ASIDE)


def _switched(roles: np.ndarray) -> np.ndarray:
    """A row for each strip door that could close, and for each closed one that could open."""
    doors = np.flatnonzero(roles < 0)
    rows = np.tile(roles, (len(doors), 1))
    rows[np.arange(len(doors)), doors] = np.where(roles[doors] == STRIP, CLOSED, STRIP)
    return rows


def _swapped(roles: np.ndarray, doors: np.ndarray, plan: np.ndarray) -> np.ndarray:
    """A row for each swap of one of these doors with any other. If those are too many, only direct ones."""
    useful = roles[doors, None] != roles
    if useful.sum() > _MOST_SWAPS:
        useful &= (plan[doors, None] == roles) | (roles[doors, None] == plan)
    places, others = (each[:_MOST_SWAPS] for each in np.nonzero(useful))
    rows, row = np.tile(roles, (len(others), 1)), np.arange(len(others))
    rows[row, doors[places]], rows[row, others] = roles[others], roles[doors[places]]
    return rows


def _refusal(change: Change, start: np.ndarray, step: int, obstacles: Counter[str]) -> str:
    doors = counted(step, "door")
    left = len(change.left(start))
    if faults := change.faults(start):
        problem = (
            f"Today's layout breaks these rules, and no first stage of {doors} was found that mends them:"
        )
    elif faults := [fault for fault, _ in obstacles.most_common(3)]:
        problem = (
            f"No path was found in stages of {doors}. With {left} doors left to change, each further "
            "stage that was tried has a fault, such as:"
        )
    else:
        problem = f"No path was found in stages of {doors}. A destination's move changes at least two doors."
    return "\n  ".join([problem, *faults])
