"""Chains of moves, in which each destination takes its door in the plan from the next one.

The doors that are left to change fall into cycles, in which destinations only trade doors among themselves,
and paths, which begin and end at doors that no destination needs: strip doors, closed doors, and those of a
destination that the plan gives fewer. Carrying out a whole chain moves each destination once.
"""

from collections import defaultdict, deque
from typing import NamedTuple

import numpy as np

from crossdock.problems.rollout.change import Change

# Strip and closed doors are alike to a chain: it can begin at one kind and end at the other.
_SPARE = -1


class Chain(NamedTuple):
    """The destination that the plan has at each door stands at the next door now."""

    doors: tuple[int, ...]
    is_path: bool  # If not, it is a cycle, and the first door's destination belongs at the last door.

    def made(self, roles: np.ndarray, plan: np.ndarray, length: int | None = None) -> np.ndarray:
        """The roles after the whole chain, or after cutting it short at `length` doors.

        After a cut, the last door stands in for the first. That door changes again later, which is the
        cut's one extra change. On a cycle it holds a destination meanwhile, which thus moves twice.
        """
        doors, made = list(self.doors[:length]), roles.copy()
        made[doors] = plan[doors]
        if len(doors) < len(self.doors):
            made[doors[-1]] = roles[doors[0]]
        return made

    def starting_at(self, place: int) -> "Chain":
        """The same cycle, from another door."""
        return Chain(self.doors[place:] + self.doors[:place], is_path=False)


def cuts_needed(length: int, step: int) -> int:
    """For a chain of so many doors, when a stage changes up to `step` of them, and `step` is 2 or more."""
    return max(-(-(length - 1) // (step - 1)) - 1, 0)


def chains_of(change: Change, roles: np.ndarray) -> list[Chain]:
    """The shortest chain through each door that is left. They overlap at destinations with several doors."""
    surplus, left = change.surplus(roles), change.left(roles).tolist()
    now, then = np.maximum(roles, _SPARE).tolist(), np.maximum(change.plan, _SPARE).tolist()
    # A graph of the destinations. Each door leads from the one that it has now to the one in the plan.
    ways: dict[int, list[tuple[int, int | None]]] = defaultdict(list)
    for door in left:
        ways[now[door]].append((then[door], door))
    for role in np.flatnonzero(surplus > 0).tolist():
        ways[_SPARE].append((role, None))
    for role in np.flatnonzero(surplus < 0).tolist():
        ways[role].append((_SPARE, None))
    chains: dict[frozenset[int], Chain] = {}
    for door in left:
        loop = [(now[door], door), *_shortest_way(ways, then[door], now[door])]
        spare = [place for place, (role, _) in enumerate(loop) if role == _SPARE]
        if spare:
            loop = loop[spare[0] :] + loop[: spare[0]]
        doors = tuple(each for _, each in loop if each is not None)
        chains.setdefault(frozenset(doors), Chain(doors, is_path=bool(spare)))
    return list(chains.values())


def _shortest_way(
    ways: dict[int, list[tuple[int, int | None]]], start: int, end: int
) -> list[tuple[int, int | None]]:
    """Each role on the way but the last, with the door by which it is left.

    There always is a way back, because every role is entered as often as it is left.
    """
    found: dict[int, list[tuple[int, int | None]]] = {start: []}
    waiting = deque([start])
    while end not in found:
        role = waiting.popleft()
        for following, door in ways[role]:
            if following not in found:
                found[following] = [*found[role], (role, door)]
                waiting.append(following)
    return found[end]
