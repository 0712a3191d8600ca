"""Scoring any layout on given freight. This is where roles are checked before they reach a kernel."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from crossdock.evaluators.costs import BUSY_CAP
from crossdock.evaluators.layout.driving import dragline_night
from crossdock.evaluators.layout.flows import sum_delays, sum_flows
from crossdock.evaluators.layout.records import (
    GIVEN,
    NIGHTLY,
    SCORES,
    VIOLATION,
    Model,
    Workspace,
    new_workspace,
)
from crossdock.evaluators.layout.score import Constraints, score_layouts
from crossdock.evaluators.roles import CLOSED, ROLE_OFFSET, STRIP
from crossdock.problems.dock.policies import ANY_DOOR
from crossdock.problems.dock.terminal import Terminal
from crossdock.problems.errors import InputError
from crossdock.problems.freight.overrun import overrun_warnings
from crossdock.problems.freight.shipments import Freight
from crossdock.problems.freight.workload import stray_arrival_warnings
from crossdock.problems.layout.model import pack
from crossdock.problems.objectives import OBJECTIVES
from crossdock.problems.rules.check import jam_sentence, require_strip_door

# Average trailers have no times, and so no finish, no missed freight and no count of workers.
UNTIMED = ("travel", "waiting", "congestion", "labour")


def over_nights(nights: pd.DataFrame) -> pd.Series:
    """A layout's figures from its nightly ones: the mean of each, or the highest where that counts."""
    return pd.Series({name: nights[name].agg(OBJECTIVES[name].over_nights) for name in nights})


class TrailerTimes(NamedTuple):
    """Per trailer. Times are minutes from the night's midnight."""

    door: np.ndarray  # -1 under any-door, which is an expectation over the doors
    start: np.ndarray
    end: np.ndarray


class DoorLoads(NamedTuple):
    """Means per night."""

    units: np.ndarray  # per door: unloaded at a strip door, loaded at a stack door
    congestion: np.ndarray  # per door: interference at a stack door, dragline waiting at a strip door
    flows: np.ndarray  # (doors, destinations): units from each strip door


class LayoutScorer:
    """`roles` index the freight's destinations. `doors`, one per trailer, take the place of the policy."""

    def __init__(self, terminal: Terminal, freight: Freight, policy: str | None = None) -> None:
        self.terminal, self.freight, self.policy = terminal, freight, terminal.policy_or(policy)
        self.model, self._units = pack(terminal, freight, [self.policy])
        self.names = UNTIMED if freight.is_averaged else NIGHTLY
        by_role = np.zeros((len(freight.destinations) + ROLE_OFFSET, terminal.dock.doors))
        self._constraints = Constraints(np.empty(0, np.int32), 0, by_role)

    def nightly(self, roles: np.ndarray, doors: np.ndarray | None = None) -> np.ndarray:
        """A row per night: `NIGHTLY`, then above 0 if the dragline is jammed or a trailer has no door."""
        return self._played(roles, doors)[1].nightly

    def nights(self, roles: np.ndarray, doors: np.ndarray | None = None) -> pd.DataFrame:
        """The figures in `names`. With `doors` no queue is played, so those that need times are left out."""
        index = pd.Index(self.freight.nights, name="night")
        table = pd.DataFrame(self.nightly(roles, doors)[:, :VIOLATION], index, list(NIGHTLY))
        return table[list(self.names if doors is None else UNTIMED)]

    def trailers(self, roles: np.ndarray) -> TrailerTimes:
        workspace = self._played(roles, None)[1]
        door = workspace.strip_door[workspace.slot[: len(workspace.start)]].astype(np.int64)
        return TrailerTimes(
            np.full_like(door, -1) if self.policy == ANY_DOOR else door, workspace.start, workspace.end
        )

    def door_loads(self, roles: np.ndarray, doors: np.ndarray | None = None) -> DoorLoads:
        model, workspace = self._played(roles, doors)
        strips, stacks = np.flatnonzero(roles == STRIP), np.flatnonzero(roles >= 0)
        flows = np.zeros((len(roles), len(self.freight.destinations)))
        by_slot, congestion = flows[strips], np.zeros(len(roles))
        sum_flows(model, workspace, self._units, by_slot)
        flows[strips] = by_slot
        units, served = flows.sum(axis=1), roles[stacks]
        units[stacks] = self.freight.volume[served] / np.bincount(served)[served]
        sum_delays(model, workspace, congestion)
        return DoorLoads(units, congestion, flows)

    def warnings(self, roles: np.ndarray) -> list[str]:
        counts = np.bincount(roles[roles >= 0], minlength=len(self.freight.destinations))
        capped = (self.model.busy >= BUSY_CAP * np.maximum(counts, 1)).sum(axis=0)
        doubts = stray_arrival_warnings(self.terminal, self.freight)
        if len(self.freight.nights) > 1:
            doubts += overrun_warnings(self.freight, self.trailers(roles).end)
        return doubts + [
            f"{name} keeps its {'doors' if doors > 1 else 'door'} {BUSY_CAP:.0%} busy or more on {nights} of "
            f"{len(self.freight.nights)} nights: it needs another door."
            for name, doors, nights in zip(self.freight.destinations, counts, capped, strict=True)
            if nights
        ]

    def broken_rules(self, roles: np.ndarray, doors: np.ndarray | None = None) -> list[str]:
        """What only playing the nights reveals."""
        model, workspace = self._played(roles, doors)
        nights = range(len(model.window)) if model.carts else ()
        jammed = [
            self.freight.nights[night] for night in nights if dragline_night(model, workspace, night)[1] > 0
        ]
        return [jam_sentence(jammed)] if jammed else []

    def _played(self, roles: np.ndarray, doors: np.ndarray | None) -> tuple[Model, Workspace]:
        roles = self._checked(roles)
        model, workspace = self.model, new_workspace(self.model)
        if doors is not None:
            if len(doors) != len(workspace.start) or (roles[doors] != STRIP).any():
                raise InputError("Give every trailer one door, and make each of those a strip door.")
            model = model._replace(policy=np.full_like(model.policy, GIVEN))
            workspace.slot[: len(doors)] = np.cumsum(roles == STRIP)[doors] - 1
        score_layouts(model, workspace, self._constraints, roles[None], np.empty((1, SCORES)))
        return model, workspace

    def _checked(self, roles: np.ndarray) -> np.ndarray:
        names, doors = self.freight.destinations, self.terminal.dock.doors
        if roles.shape != (doors,) or roles.min() < CLOSED or roles.max() >= len(names):
            raise InputError(f"A layout of this dock gives a role to each of its {doors} doors.")
        require_strip_door(roles)
        lacking = (np.bincount(roles[roles >= 0], minlength=len(names)) == 0) & (self.freight.volume > 0)
        if lacking.any():
            name = names[int(np.argmax(lacking))]
            raise InputError(f"The layout has no door for {name}. Give it a stack door.")
        return np.array(roles, dtype=np.int32)
