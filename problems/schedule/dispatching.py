"""The online door policies, one event at a time. Plain Python, which needs no time to load."""

from collections.abc import Container, Mapping, Sequence
from math import inf
from typing import NamedTuple

from crossdock.evaluators.door_choice import door_for, most_urgent, service_ratio, trailer_for
from crossdock.problems.dock.policies import ANY_DOOR, CUTOFF_FIRST, FCFS


class Order(NamedTuple):
    """The trailer goes to the door. With no door it goes to the yard; with no trailer, none moves."""

    trailer: str | None
    door: str | None
    reason: str


class Cutoffs(NamedTuple):
    """What cutoff-first needs to know when a door frees."""

    shipments: Mapping[str, Sequence[tuple[float, float]]]  # by trailer: (cut-off, units) pairs
    start: float  # of a trailer that is called now, in the same minutes as the cut-offs
    overhead: float  # the minutes of fetching and changeover


class Office:
    """`service` has each trailer's minutes at each strip door that it may use, in the order of the doors."""

    def __init__(self, service: Mapping[str, Mapping[str, float]], policy: str, crew: int | None) -> None:
        self.service, self.policy, self.crew = service, policy, crew
        self._first_come = policy in (FCFS, ANY_DOOR)
        self.at_door: dict[str, str] = {}
        self.yard: list[str] = []
        self.gone: list[str] = []
        self._gone_when_freed: dict[str, int] = {}  # by door; it orders the doors by when they came free

    def record(self, arrived: str | None, freed: str | None, order: Order) -> None:
        if arrived is not None:
            self.yard.append(arrived)
        if freed is not None:
            self.gone.append(self.at_door.pop(freed))
            self._gone_when_freed[freed] = len(self.gone)
        if order.trailer is not None and order.door is not None:
            self.yard.remove(order.trailer)
            self.at_door[order.door] = order.trailer

    def on_arrival(self, trailer: str) -> Order:
        free = self._free_doors(trailer, self.at_door)
        if not free:
            return Order(trailer, None, "No strip door that it may use is free.")
        if self.crew is not None and len(self.at_door) >= self.crew:
            return Order(trailer, None, f"The whole crew of {self.crew} is at work.")
        return self._to_a_door(trailer, free)

    def on_free(self, door: str, cutoffs: Cutoffs) -> Order:
        waiting = [self.service.get(trailer, {}) for trailer in self.yard]
        here = [minutes.get(door, inf) for minutes in waiting]
        if self.policy == CUTOFF_FIRST:
            shipments = [cutoffs.shipments.get(trailer, ()) for trailer in self.yard]
            if (place := most_urgent(here, shipments, cutoffs.start, cutoffs.overhead)) is not None:
                return Order(
                    self.yard[place], door, "It saves the most freight that is about to miss its cut-off."
                )
        least = [min(minutes.values(), default=inf) for minutes in waiting]
        if (place := trailer_for(here, least, self._first_come)) is not None:
            ratio, rivals = service_ratio(here[place], least[place]), sum(each < inf for each in here)
            return Order(self.yard[place], door, self._why_called(ratio, rivals))
        # Nobody may use this door, but its worker can take a trailer that waits only for want of one.
        for trailer in self.yard:
            if free := self._free_doors(trailer, self.at_door.keys() - {door}):
                return self._to_a_door(trailer, free)
        return Order(None, door, "No trailer in the yard may use it." if self.yard else "The yard is empty.")

    def _free_doors(self, trailer: str, taken: Container[str]) -> dict[str, float]:
        return {door: minutes for door, minutes in self.service.get(trailer, {}).items() if door not in taken}

    def _to_a_door(self, trailer: str, free: dict[str, float]) -> Order:
        door = self._choice(free)
        if len(free) == 1:
            reason = "It is the only free door that it may use."
        elif not self._first_come:
            second = self._choice({other: minutes for other, minutes in free.items() if other != door})
            reason = (
                f"Of {len(free)} free doors it is the quickest: {free[door]:.1f} minutes, "
                f"against {free[second]:.1f} at door {second}."
            )
        else:
            reason = "It has been free longest." if self.policy == ANY_DOOR else "It is the first free door."
        return Order(trailer, door, reason)

    def _choice(self, free: dict[str, float]) -> str:
        if self.policy == ANY_DOOR:
            return min(free, key=lambda door: self._gone_when_freed.get(door, 0))
        place = door_for(list(free.values()), self._first_come)
        assert place is not None
        return list(free)[place]

    def _why_called(self, ratio: float, rivals: int) -> str:
        if rivals == 1:
            return "It is the only trailer in the yard for this door."
        if self._first_come:
            return "It has waited longest."
        return (
            f"Of {rivals} trailers in the yard it loses least here: "
            f"{ratio - 1:.1%} longer than at its best door."
        )
