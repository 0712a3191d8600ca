"""A layout: every door's role."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from crossdock.evaluators.roles import CLOSED, STRIP
from crossdock.problems.dock.building import Dock
from crossdock.problems.dock.pools import members_of, pool_of
from crossdock.problems.dock.shift import Moment


@dataclass(frozen=True, eq=False)
class Layout:
    roles: np.ndarray  # (doors,), int32: STRIP, CLOSED or an index into `destinations`
    destinations: tuple[str, ...]  # those of a shared door are one `Pool`
    trailers: Mapping[str, int] = field(default_factory=dict)  # each one's door, in a static assignment
    cutoffs: Sequence[tuple[str, Moment]] = ()  # a door chart's cut times, each with its destination
    notes: Sequence[str] = ()  # what the reader assumed
    regrouped: Sequence[int] = ()  # the doors of today's layout whose destinations a search groups otherwise

    def indexed_by(self, destinations: Sequence[str]) -> "Layout":
        """The same layout over a list of destinations that holds all of its own."""
        index = {name: place for place, name in enumerate(destinations)}
        renumber = np.array([*(index[name] for name in self.destinations), CLOSED, STRIP], dtype=np.int32)
        return replace(self, roles=renumber[self.roles], destinations=tuple(destinations))

    def loads(self) -> dict[int, tuple[str, ...]]:
        """The real destinations of each stack door."""
        roles = enumerate(self.roles.tolist())
        return {door: members_of(self.destinations[role]) for door, role in roles if role >= 0}

    def door_counts(self) -> dict[str, int]:
        """The number of doors of each destination or pool that has any."""
        counts = np.bincount(self.roles[self.roles >= 0], minlength=len(self.destinations)).tolist()
        return {name: count for name, count in zip(self.destinations, counts, strict=True) if count}

    def loading(self, loads: Mapping[int, Iterable[str]]) -> "Layout":
        """The layout with these stack doors in place of its own. A stack door that is left out closes."""
        at_door = {door: pool_of(names) for door, names in loads.items()}
        names = tuple(sorted(set(at_door.values())))
        index = {name: place for place, name in enumerate(names)}
        roles = np.where(self.roles == STRIP, STRIP, CLOSED).astype(np.int32)
        roles[list(at_door)] = [index[name] for name in at_door.values()]
        return replace(self, roles=roles, destinations=names)

    def moves_from(self, other: "Layout") -> int:
        """How many doors have another role, or another set of destinations."""
        return int((self._uses() != other._uses()).sum())

    def unmoved_roles(self) -> np.ndarray:
        """Per door, the role that is no move. A regrouped door always moves, so it has a role of no plan."""
        roles = self.roles.copy()
        roles[list(self.regrouped)] = len(self.destinations)
        return roles

    def table(self, dock: Dock) -> pd.DataFrame:
        """The rows of a layout file. A shared door has a row for each of its destinations."""
        loads = self.loads()
        rows = [(door, name) for door in range(dock.doors) for name in loads.get(door, ("",))]
        doors = np.array([door for door, _ in rows])
        role = np.where(self.roles >= 0, "stack", np.where(self.roles == STRIP, "strip", "closed"))
        table = pd.DataFrame(
            {
                "door": [dock.labels[door] for door in doors],
                "role": role[doors],
                "destination": np.array([name for _, name in rows], dtype=object),
            }
        )
        if self.trailers:
            at_door = {door: trailer for trailer, door in self.trailers.items()}
            table["trailer"] = [at_door.get(door, "") for door in doors]
        return table

    def _uses(self) -> np.ndarray:
        return np.array([*self.destinations, CLOSED, STRIP], dtype=object)[self.roles]
