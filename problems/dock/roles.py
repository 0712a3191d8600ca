"""A layout: every door's role."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from crossdock.evaluators.roles import CLOSED, STRIP
from crossdock.problems.dock.building import Dock


@dataclass(frozen=True, eq=False)
class Layout:
    roles: np.ndarray  # (doors,), int32: STRIP, CLOSED or an index into `destinations`
    destinations: tuple[str, ...]
    trailers: Mapping[str, int] = field(default_factory=dict)  # each one's door, in a static assignment

    def indexed_by(self, destinations: Sequence[str]) -> "Layout":
        """The same layout over a list of destinations that holds all of its own."""
        index = {name: place for place, name in enumerate(destinations)}
        renumber = np.array([*(index[name] for name in self.destinations), CLOSED, STRIP], dtype=np.int32)
        return Layout(renumber[self.roles], tuple(destinations), self.trailers)

    def table(self, dock: Dock) -> pd.DataFrame:
        """The rows of a layout file."""
        role = np.where(self.roles >= 0, "stack", np.where(self.roles == STRIP, "strip", "closed"))
        names = np.array([*self.destinations, "", ""], dtype=object)[self.roles]
        table = pd.DataFrame({"door": dock.labels, "role": role, "destination": names})
        if self.trailers:
            at_door = {door: trailer for trailer, door in self.trailers.items()}
            table["trailer"] = [at_door.get(door, "") for door in range(dock.doors)]
        return table
