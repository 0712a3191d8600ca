"""The change from today's layout to a plan: what a layout on the way must obey, and what it costs."""

import re

import numpy as np

from crossdock.evaluators.layout.records import COLUMNS
from crossdock.evaluators.roles import ROLE_OFFSET, STRIP
from crossdock.problems.dock.pools import Pool, members_of, real_destinations
from crossdock.problems.dock.roles import Layout
from crossdock.problems.dock.rules import name_key
from crossdock.problems.dock.terminal import Terminal
from crossdock.problems.freight.pooling import pooled
from crossdock.problems.freight.shipments import Freight
from crossdock.problems.layout.scorer import LayoutScorer
from crossdock.problems.rules.check import broken_rules

_MOST_SCORERS = 32  # Each holds its own copy of the freight.
_DOOR_LIST = re.compile(r"\bdoors? (.+?)(?= and \d+ more| \(|\)?\.$)")  # as `door_list` words it


class Change:
    """All roles index `destinations`, which holds the destinations and pools of both layouts."""

    def __init__(
        self, terminal: Terminal, freight: Freight, policy: str, today: Layout, plan: Layout
    ) -> None:
        self.terminal, self.freight, self.policy = terminal, freight, policy
        self.destinations = tuple(sorted({*today.destinations, *plan.destinations}))
        self.today, self.plan = (layout.indexed_by(self.destinations).roles for layout in (today, plan))
        self._plan_counts = self._counts(self.plan)
        self._fewest_strips = min(int((roles == STRIP).sum()) for roles in (self.today, self.plan))
        self._served = set(real_destinations(today.door_counts())) & set(
            real_destinations(plan.door_counts())
        )
        self._has_pools = any(isinstance(name, Pool) for name in self.destinations)
        self._member_words = [list(map(_words, members_of(name))) for name in self.destinations]
        self._scorers: dict[bytes, LayoutScorer] = {}
        self._faults: dict[bytes, list[str]] = {}

    def layout(self, roles: np.ndarray) -> Layout:
        """The layout over just the destinations and pools that have a door in it."""
        layout = Layout(roles, self.destinations)
        return layout.loading(layout.loads())

    def left(self, roles: np.ndarray) -> np.ndarray:
        """The doors that do not have the plan's role yet."""
        return np.flatnonzero(roles != self.plan)

    def surplus(self, roles: np.ndarray) -> np.ndarray:
        """Per destination, how many more doors it has than in the plan."""
        return self._counts(roles) - self._plan_counts

    def faults(self, roles: np.ndarray) -> list[str]:
        """One sentence for each reason why this layout cannot be a stage."""
        key = roles.tobytes()
        if key not in self._faults:
            self._faults[key] = self._unworkable(roles) or self._broken_rules(roles)
        return self._faults[key]

    def concerned_doors(self, roles: np.ndarray, fault: str) -> np.ndarray:
        """Where to look for a remedy: the doors that a fault names, or else all that are left.

        A destination's name stands for its doors, both in this layout and in the plan.
        """
        words = f" {_words(fault)} "
        named = [
            role
            for role, names in enumerate(self._member_words)
            if any(f" {name} " in words for name in names)
        ]
        labels = {label for part in _DOOR_LIST.findall(fault) for label in part.strip().split(", ")}
        listed = [label in labels for label in self.terminal.dock.labels]
        doors = np.flatnonzero(np.isin(roles, named) | np.isin(self.plan, named) | listed)
        return doors if len(doors) else self.left(roles)

    def nightly(self, roles: np.ndarray) -> dict[str, np.ndarray]:
        """Each figure's value on each night."""
        scorer, own = self._scoring(roles)
        scores = scorer.nightly(own)
        return {name: scores[:, COLUMNS[name]] for name in scorer.names}

    def _counts(self, roles: np.ndarray) -> np.ndarray:
        return np.bincount(roles + ROLE_OFFSET, minlength=len(self.destinations) + ROLE_OFFSET)[ROLE_OFFSET:]

    def _unworkable(self, roles: np.ndarray) -> list[str]:
        placed = real_destinations(self.destinations[role] for role in np.flatnonzero(self._counts(roles)))
        faults = [f"There is no door for {name}." for name in sorted(self._served.difference(placed))]
        if (roles == STRIP).sum() < self._fewest_strips:
            faults.append("It has fewer strip doors than both today's layout and the plan.")
        return faults

    def _broken_rules(self, roles: np.ndarray) -> list[str]:
        scorer, own = self._scoring(roles)
        jams = scorer.broken_rules(own) if self.terminal.dragline else []
        return broken_rules(own, self.terminal, scorer.freight) + jams

    def _scoring(self, roles: np.ndarray) -> tuple[LayoutScorer, np.ndarray]:
        """A scorer whose freight is pooled as this layout pools it, and the roles over its destinations."""
        layout = self.layout(roles) if self._has_pools else Layout(roles, self.destinations)
        key = self._counts(roles).tobytes() if self._has_pools else b""
        if key not in self._scorers:
            if len(self._scorers) == _MOST_SCORERS:
                del self._scorers[next(iter(self._scorers))]
            freight = pooled(self.freight, layout.door_counts()).including(layout.destinations)
            self._scorers[key] = LayoutScorer(self.terminal, freight, self.policy)
        scorer = self._scorers[key]
        return scorer, layout.indexed_by(scorer.freight.destinations).roles


def _words(text: str) -> str:
    return " ".join(re.findall(r"\w+", name_key(text)))
