"""One night's freight with the limits that apply to it, in minutes from its midnight."""

import datetime
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from crossdock.problems.dock.pools import real_destinations
from crossdock.problems.dock.rules import name_key
from crossdock.problems.dock.shift import Moment, on_night
from crossdock.problems.dock.terminal import Terminal
from crossdock.problems.freight.shipments import Freight
from crossdock.problems.freight.trailer_costs import allowed_doors, by_destination

_DAY = 1440.0


@dataclass(frozen=True, eq=False)
class Revision:
    """The schedule being re-planned. Trailers that it lacks have door -1 and start NaN."""

    door: np.ndarray
    start: np.ndarray
    now: float
    max_changes: int | None = None


@dataclass(frozen=True, eq=False)
class Tonight:
    terminal: Terminal  # with any options in its `shift` and `crew`
    freight: Freight  # one night
    late_allowed: bool = False  # whether lateness is an objective, and so no limit
    revision: Revision | None = None

    @property
    def slot(self) -> float:
        return self.terminal.shift.slot

    @cached_property
    def units(self) -> np.ndarray:
        """(trailers, destinations)."""
        return by_destination(self.freight, self.freight.units)

    @cached_property
    def started(self) -> np.ndarray:
        """Per trailer. One that was to start before it arrived cannot have done so."""
        if self.revision is None:
            return np.zeros(len(self.units), dtype=bool)
        start = self.revision.start
        return (start < self.revision.now - 1e-6) & (start >= self.freight.arrival - 1e-6)

    @cached_property
    def real_destinations(self) -> list[str]:
        """The destinations of a shared door are listed singly here, since each keeps its own cut-off."""
        return real_destinations(self.freight.destinations)

    @cached_property
    def feeds(self) -> np.ndarray:
        """(trailers, real destinations): whether the trailer brings freight for it."""
        feeds, loaded = (
            np.zeros((len(self.units), len(self.real_destinations)), dtype=bool),
            self.freight.units > 0,
        )
        own = pd.Index(self.real_destinations).get_indexer(self.freight.own_destination)
        feeds[self.freight.trailer[loaded], own[loaded]] = True
        return feeds

    @cached_property
    def cutoffs(self) -> np.ndarray:
        """Per real destination; infinite where there is none."""
        given = {name_key(name): self.minutes(when) for name, when in self.terminal.shift.cutoffs.items()}
        return np.array([given.get(name_key(name), np.inf) for name in self.real_destinations])

    @cached_property
    def deadline(self) -> np.ndarray:
        """Per trailer, the earliest of its due time and its destinations' cut-offs."""
        return np.minimum(self.freight.due, np.where(self.feeds, self.cutoffs, np.inf).min(axis=1))

    @cached_property
    def outages(self) -> list[tuple[int, float, float]]:
        """Door, begin and end of each that ends after the first arrival."""
        return [outage for outage in self._outages() if outage[2] > self.freight.arrival[0]]

    @cached_property
    def allowed(self) -> np.ndarray:
        """(trailers, doors): where the house rules and the unloading buffers let a trailer dock."""
        allowed, rules = allowed_doors(self.terminal, self.freight), self.terminal.rules
        allowed[:, [*rules.closed, *rules.stack_only]] = False
        for buffer in self.terminal.shift.unloading_buffers:
            allowed[np.ix_(self.units.sum(axis=1) > buffer.capacity + 1e-9, buffer.doors)] = False
        return allowed

    def minutes(self, moment: Moment) -> float:
        when = on_night(moment, self.freight.table["arrival"].iloc[0].to_pydatetime())
        return float((np.datetime64(when) - self.freight.midnight[0]) / np.timedelta64(60, "s"))

    def times(self, minutes: np.ndarray) -> np.ndarray:
        return self.freight.midnight[0] + np.round(minutes * 60e6).astype("timedelta64[us]")

    def clock(self, minutes: float) -> str:
        """Such as 22:15, or 22:15:36."""
        return str(self.times(np.round(np.array(minutes) * 60) / 60))[11:19].removesuffix(":00")

    def _outages(self) -> Iterator[tuple[int, float, float]]:
        for outage in self.terminal.shift.outages:
            begin, end = self.minutes(outage.begin), self.minutes(outage.end)
            if isinstance(outage.begin, datetime.datetime):
                periods = [(begin, end)]
            else:
                last = self.freight.arrival[-1] + _DAY / 2
                begins = np.arange(begin - _DAY, max(last, begin + 1), _DAY).tolist()
                periods = [(each, each + (end - begin) % _DAY) for each in begins]
            yield from ((door, *period) for door in outage.doors for period in periods)
