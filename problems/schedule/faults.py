"""The rules that a schedule breaks, as sentences."""

from collections.abc import Iterator
from itertools import combinations

import numpy as np

from crossdock.evaluators.roles import STRIP
from crossdock.problems.dock.roles import Layout
from crossdock.problems.freight.trailer_costs import allowed_doors, trailer_costs
from crossdock.problems.schedule.packing import buffer_loads
from crossdock.problems.schedule.tonight import Tonight

_SLACK = 1e-6  # minutes; a file holds times to the microsecond


class Faults:
    """`door` and `start` are per trailer of the freight. Started trailers are facts, never at fault."""

    def __init__(self, tonight: Tonight, roles: np.ndarray, door: np.ndarray, start: np.ndarray) -> None:
        terminal, freight = tonight.terminal, tonight.freight
        service = trailer_costs(terminal, freight, Layout(roles, freight.destinations)).service
        self.tonight, self.roles, self.door, self.start = tonight, roles, door, start
        self.end = start + service[np.arange(len(door)), door]
        self.free = self.end + terminal.changeover_minutes
        self.names, self.labels, self.clock = freight.trailers, terminal.dock.labels, tonight.clock
        self.open = np.flatnonzero(~tonight.started)

    def sentences(self) -> list[str]:
        checks = (self._doors, self._starts, self._overlaps, self._ends, self._outages, self._resources)
        return [sentence for check in checks for sentence in check()]

    def _doors(self) -> Iterator[str]:
        terminal, revision = self.tonight.terminal, self.tonight.revision
        of_kind = allowed_doors(terminal, self.tonight.freight)
        for trailer in self.open:
            door = self.door[trailer]
            at = f"{self.names[trailer]} is at door {self.labels[door]}"
            if self.roles[door] != STRIP:
                yield f"{at}, which is not a strip door."
            elif door in terminal.rules.closed | terminal.rules.stack_only:
                yield f"{at}, where the rules allow no unloading."
            elif not of_kind[trailer, door]:
                yield f"{at}, which trailer_doors does not allow for its kind."
        if revision and revision.max_changes is not None:
            changes = int(((revision.door >= 0) & (revision.door != self.door)).sum())
            if changes > revision.max_changes:
                yield f"{changes} trailers change doors; --max-changes allows {revision.max_changes}."

    def _starts(self) -> Iterator[str]:
        slot, max_wait = self.tonight.slot, self.tonight.terminal.shift.max_wait
        for trailer in self.open:
            start, arrival = self.start[trailer], self.tonight.freight.arrival[trailer]
            starts = f"{self.names[trailer]} starts at {self.clock(start)}"
            if start < arrival - _SLACK:
                yield f"{starts}, before its arrival at {self.clock(arrival)}."
            if abs(start - round(start / slot) * slot) > _SLACK:
                yield f"{starts}, off the grid of {slot:g}-minute slots."
            if max_wait is not None and start - arrival > max_wait + _SLACK:
                yield f"{starts} and so waits {start - arrival:.4g} minutes; max-wait is {max_wait:g}."

    def _overlaps(self) -> Iterator[str]:
        for door in np.unique(self.door):
            here = np.flatnonzero(self.door == door)
            for first, second in combinations(here[np.argsort(self.start[here], kind="stable")], 2):
                if self.start[second] < self.free[first] - _SLACK and not self.tonight.started[second]:
                    yield (
                        f"{self.names[second]} overlaps {self.names[first]} at door {self.labels[door]}: "
                        f"it starts at {self.clock(self.start[second])}, "
                        f"and the door is free at {self.clock(self.free[first])}."
                    )

    def _ends(self) -> Iterator[str]:
        tonight, freight = self.tonight, self.tonight.freight
        for trailer in () if tonight.late_allowed else self.open:
            end = self.end[trailer]
            ends = f"{self.names[trailer]} is unloaded at {self.clock(end)}"
            if end > freight.due[trailer] + _SLACK:
                yield f"{ends}, after its due time {self.clock(freight.due[trailer])}."
            for missed in np.flatnonzero(tonight.feeds[trailer] & (end > tonight.cutoffs + _SLACK)):
                name, cutoff = tonight.real_destinations[missed], self.clock(tonight.cutoffs[missed])
                yield f"{ends}, after the cut-off of {name} at {cutoff}."

    def _outages(self) -> Iterator[str]:
        for door, begin, end in self.tonight.outages:
            period = f"from {self.clock(begin)} to {self.clock(end)}"
            out = f"door {self.labels[door]}, which is out of service {period}"
            role = self.roles[door]
            for trailer in self.open[self.start[self.open] < end - _SLACK]:
                if self.door[trailer] == door and self.free[trailer] > begin + _SLACK:
                    yield f"{self.names[trailer]} holds {out}."
                elif (
                    role >= 0 and self.tonight.units[trailer, role] > 0 and self.end[trailer] > begin + _SLACK
                ):
                    yield f"{self.names[trailer]} sends freight to {out}."

    def _resources(self) -> Iterator[str]:
        terminal, units = self.tonight.terminal, self.tonight.units.sum(axis=1)
        if terminal.crew is not None:
            yield from self._crowded(np.ones_like(units), terminal.crew, "trailers are unloaded", "the crew")
        for buffer in terminal.shift.unloading_buffers:
            place = f"the unloading buffer at door {self.labels[buffer.doors[0]]}"
            yield from self._crowded(
                units * np.isin(self.door, buffer.doors), buffer.capacity, "units come", place
            )
        loads = buffer_loads(self.tonight, self.roles).T
        for buffer, need in zip(terminal.shift.loading_buffers, loads, strict=True):
            place = f"the loading buffer at door {self.labels[buffer.doors[0]]}"
            yield from self._crowded(need, buffer.capacity, "units come", place)

    def _crowded(self, need: np.ndarray, capacity: float, what: str, resource: str) -> Iterator[str]:
        """The load on a resource peaks as a trailer starts."""
        for start in np.unique(self.start[self.open][need[self.open] > 0]):
            busy = np.flatnonzero((need > 0) & (self.start <= start + _SLACK) & (self.end > start + _SLACK))
            if need[busy].sum() > capacity + _SLACK:
                names = ", ".join(self.names[trailer] for trailer in busy)
                yield (
                    f"At {self.clock(start)}, {need[busy].sum():g} {what} at once "
                    f"({names}); {resource} can take {capacity:g}."
                )
