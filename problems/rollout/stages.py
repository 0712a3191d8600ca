"""Putting the chains of moves into stages, with those first that save most for each door changed."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import NamedTuple, TypeAlias

import numpy as np

from crossdock.problems.errors import InfeasibleError
from crossdock.problems.rollout.chains import Chain, chains_of, cuts_needed
from crossdock.problems.rollout.change import Change
from crossdock.problems.rollout.detours import detour


class Merit(NamedTuple):
    hours: float  # saved against today
    overrun: float  # above 0 where service is clearly worse than under both today's layout and the plan


Judge: TypeAlias = Callable[[np.ndarray], Merit]

_MOST_RESCORED = 64  # On a large dock, a move that was poor when it was last scored is not scored again.
_MOST_COMPANIONS = 12  # chains that are tried beside one that breaks a rule by itself


def stages_of(change: Change, step: int, judge: Judge) -> list[np.ndarray]:
    """The roles after each stage. The last are the plan's.

    Raises InfeasibleError if no path is found on which every stage is free of faults.
    """
    if faults := change.faults(change.plan):
        raise InfeasibleError("\n  ".join(["The layout to roll out breaks these:", *faults]))
    try:
        return _path(change, step, judge)
    except InfeasibleError as error:
        enough = _larger_step(change, step, judge)
        raise InfeasibleError(f"{error}\nRaise --step: there is a path in stages of {enough}.") from None


def _larger_step(change: Change, step: int, judge: Judge) -> int:
    """One that has a path, though perhaps not the least. Changing every door at once always is one."""
    direct = len(change.left(change.today))
    while (step := 2 * step) < direct:
        with suppress(InfeasibleError):
            _path(change, step, judge)
            return step
    return direct


def _path(change: Change, step: int, judge: Judge) -> list[np.ndarray]:
    filler, path = _Filler(change, step, judge), [change.today]
    while len(change.left(path[-1])) > step:
        stage = path[-1] if change.faults(path[-1]) else filler.filled(path[-1], path[-1])
        if stage is path[-1]:
            *before, stage = detour(change, stage, step)
            path += before
            stage = filler.filled(path[-1], stage)
        path.append(stage)
    if len(change.left(path[-1])):
        path.append(change.plan)
    return _without_needless_stages(path, step)[1:]


def _without_needless_stages(path: list[np.ndarray], step: int) -> list[np.ndarray]:
    """A detour can leave stages so small that one does the work of several."""
    kept = [0]
    while kept[-1] < len(path) - 1:
        kept.append(max(place for place, roles in enumerate(path) if (roles != path[kept[-1]]).sum() <= step))
    return [path[place] for place in kept]


class _Filler:
    def __init__(self, change: Change, step: int, judge: Judge) -> None:
        self.change, self.step, self.judge = change, step, judge
        self._rates: dict[bytes, float] = {}  # by the doors of a move: its latest hours saved for each

    def filled(self, before: np.ndarray, roles: np.ndarray) -> np.ndarray:
        """`roles` with the best further moves, until the stage that follows `before` has no room for any."""
        while moves := list(self._moves(before, roles)):
            best = self._best(before, roles, moves)
            if best is None:
                break
            roles = best
        return roles

    def _best(self, before: np.ndarray, roles: np.ndarray, moves: list[np.ndarray]) -> np.ndarray | None:
        """A move that spoils service waits for a later stage, unless this one would otherwise be empty."""
        now = self.judge(roles)
        ranked: list[tuple[float, float, int, np.ndarray]] = []
        keys = [np.flatnonzero(move != roles).tobytes() for move in moves]
        by_rate = sorted(zip(keys, moves, strict=True), key=lambda pair: -self._rates.get(pair[0], np.inf))
        for key, move in by_rate:
            if key in self._rates and len(ranked) >= _MOST_RESCORED:
                break
            merit = self.judge(move)
            self._rates[key] = (merit.hours - now.hours) / (move != roles).sum()
            ranked.append((max(merit.overrun - now.overrun, 0), -self._rates[key], len(ranked), move))
        worsening, _, _, best = min(ranked)
        return None if worsening and roles is not before else best

    def _moves(self, before: np.ndarray, roles: np.ndarray) -> Iterator[np.ndarray]:
        """The sound layouts that one more chain gives, each nearer to the plan and within the stage."""
        change, room = self.change, self.step - int((roles != before).sum())
        for chain in chains_of(change, roles) if room else ():
            for move in self._whole_or_cut(chain, roles, room):
                if (sound := self._with_companions(before, move)) is not None:
                    yield sound

    def _whole_or_cut(self, chain: Chain, roles: np.ndarray, room: int) -> Iterator[np.ndarray]:
        """Only a chain that is longer than a stage is cut, and only where that takes no needless cut."""
        length, plan = len(chain.doors), self.change.plan
        if length <= room:
            yield chain.made(roles, plan)
        elif room > 1 and cuts_needed(length - room + 1, self.step) < cuts_needed(length, self.step):
            for each in [chain] if chain.is_path else self._openings(chain, roles):
                yield each.made(roles, plan, room)

    def _openings(self, cycle: Chain, roles: np.ndarray) -> list[Chain]:
        """A cut displaces the cycle's first destination. If possible, that is one which has moved before."""
        displaced = [
            place for place, door in enumerate(cycle.doors) if roles[door] != self.change.today[door]
        ]
        return [cycle.starting_at(place) for place in displaced or range(len(cycle.doors))]

    def _with_companions(self, before: np.ndarray, roles: np.ndarray) -> np.ndarray | None:
        """Adds the chains that a rule ties to this move, such as those of a destination's other doors."""
        change, untried = self.change, [roles]
        for _ in range(_MOST_COMPANIONS):
            if not untried:
                break
            roles = untried.pop()
            if not (faults := change.faults(roles)):
                return roles
            doors = set(change.concerned_doors(roles, faults[0]).tolist())
            for chain in sorted(chains_of(change, roles), key=lambda chain: -len(chain.doors)):
                made = chain.made(roles, change.plan)
                if doors.intersection(chain.doors) and (made != before).sum() <= self.step:
                    untried.append(made)
        return None
