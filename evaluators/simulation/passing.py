"""Forklifts held up on their way by others that are loading at the stack doors they pass."""

from bisect import bisect_left, bisect_right

import numpy as np

from crossdock.evaluators.door_choice import TIME_TIE
from crossdock.evaluators.simulation.routes import Route


class LoadingLog:
    """When forklifts load at each stack door, and the waits that follow from it.

    A forklift that passes holds nobody up. So a drive needs no event at every door: once it should be over,
    the log tells exactly what it met on the way.
    """

    def __init__(self, doors: int) -> None:
        self._clear_at = [-np.inf] * doors
        self._came: list[list[float]] = [[] for _ in range(doors)]
        self._began: list[list[float]] = [[] for _ in range(doors)]
        self._ended: list[list[float]] = [[] for _ in range(doors)]

    def add(self, door: int, came: float, began: float, ended: float) -> None:
        """Record one loading. A door's loadings must be added in the order in which the forklifts came."""
        self._came[door].append(came)
        self._began[door].append(began)
        self._ended[door].append(ended)
        self._clear_at[door] = ended

    def held_up(self, route: Route, leaves: float, minutes: float, factor: float, known: float) -> float:
        """The minutes lost on a drive that would take `minutes` with a clear way.

        `factor` multiplies each wait. The log is complete up to the time `known`, so doors that are reached
        later than that are left out.
        """
        clear_at, held = self._clear_at, 0.0
        for door, share in route:
            if clear_at[door] > leaves:
                time = leaves + minutes * share + held
                if time > known + TIME_TIE:
                    break
                if clear_at[door] > time + TIME_TIE:
                    turn = bisect_right(self._ended[door], time + TIME_TIE)
                    if self._began[door][turn] <= time + TIME_TIE:
                        held += factor * self._wait(door, turn, time)
        return held

    def _wait(self, door: int, turn: int, time: float) -> float:
        """Until the loading `turn` is done, and those of the forklifts that already queue behind it."""
        began, ended = self._began[door], self._ended[door]
        present = bisect_left(self._came[door], time - TIME_TIE)
        if turn >= present:  # The passing forklift goes before one that comes at the very same moment.
            return 0.0
        # The way is clear during a pause, such as while a full outbound trailer is replaced.
        while turn + 1 < present and began[turn + 1] <= ended[turn] + TIME_TIE:
            turn += 1
        return ended[turn] - time
