"""Scoring any static assignment of one night, whatever the house rules say of it."""

import numpy as np
import pandas as pd

from crossdock.evaluators.assign.records import FORKLIFT_UNITS, UNITS, AssignNight, Workspace, new_workspace
from crossdock.evaluators.assign.scoring import settle
from crossdock.evaluators.layout.records import BUSY_CAP
from crossdock.evaluators.roles import CLOSED, STRIP
from crossdock.problems.dock.door_areas import door_areas
from crossdock.problems.dock.equipment import FORKLIFT
from crossdock.problems.dock.terminal import Terminal
from crossdock.problems.freight.shipments import Freight
from crossdock.problems.freight.workload import night_windows, workload


class AssignmentScorer:
    """Tokens are the trailers, then `door_counts` stack doors for each destination, then closed doors."""

    def __init__(self, terminal: Terminal, freight: Freight, door_counts: np.ndarray, pressure: bool) -> None:
        self.terminal, self.freight, self.door_counts = terminal, freight, door_counts
        self.night = _packed(terminal, freight, door_counts.astype(np.int64), pressure)
        self.roles = np.full(terminal.dock.doors, CLOSED, np.int32)  # per token
        self.roles[: self.night.trailers] = STRIP
        self.stacks = np.arange(self.night.trailers, self.night.first_stack[-1])
        self.roles[self.stacks] = np.repeat(np.arange(len(door_counts)), door_counts)

    def workspace(self, place: np.ndarray) -> Workspace:
        workspace = new_workspace(self.night, place)
        settle(self.night, workspace)
        return workspace

    def between(self, workspace: Workspace, per_leg: np.ndarray) -> np.ndarray:
        """An amount of each lot, as it flows from token to token."""
        size, (trailer, stack) = len(self.roles), self.night.ends.T
        return np.bincount(trailer * size + stack, per_leg * workspace.share, size**2).reshape(size, size)

    def flows(self, place: np.ndarray) -> pd.DataFrame:
        """The units that go from each trailer to each stack door."""
        units = self.between(self.workspace(place), self.night.amounts[:, UNITS]).round(9)
        (trailer, stack), labels = np.nonzero(units), np.array(self.terminal.dock.labels, dtype=object)
        columns = {
            "trailer": np.array(self.freight.trailers, dtype=object)[trailer],
            "destination": np.array(self.freight.destinations, dtype=object)[self.roles[stack]],
            "from_door": labels[place[trailer]],
            "to_door": labels[place[stack]],
        }
        return pd.DataFrame({**columns, "units": units[trailer, stack]})

    def congestion(self, place: np.ndarray) -> pd.DataFrame:
        """Where it builds: interference at stack doors, and the wait for carts at strip doors."""
        night, workspace = self.night, self.workspace(place)
        minutes = workspace.own[:, 0] * workspace.levels[0, night.wall_place[place]]
        if night.carts:
            minutes[: night.trailers] = workspace.own[: night.trailers, 2] / self._spare_carts(
                workspace
            ).clip(1e-9)
        doors = np.array(self.terminal.dock.labels, dtype=object)[place]
        return pd.DataFrame({"door": doors[minutes > 1e-9], "congestion": minutes[minutes > 1e-9]})

    def _spare_carts(self, workspace: Workspace) -> np.ndarray:
        """Per trailer, the empty carts that pass its door in a minute."""
        night = self.night
        riding = workspace.levels[1, night.line_place[workspace.place[: night.trailers]]]
        return night.carts - (night.missed * workspace.sums[2] + riding) / night.window

    def warnings(self, place: np.ndarray) -> list[str]:
        units = self.between(self.workspace(place), self.night.amounts[:, FORKLIFT_UNITS]).sum(axis=0)
        capped = np.unique(self.roles[units * self.night.load_minutes >= BUSY_CAP * self.night.window])
        return [
            f"{self.freight.destinations[role]} keeps a door {BUSY_CAP:.0%} busy or more: it needs another."
            for role in capped
        ]

    def overloads(self) -> list[str]:
        """A sentence for each destination whose doors cannot take its freight."""
        capacity = self.terminal.rules.door_capacity or np.inf
        return [
            f"door_capacity: {name} gets {volume:g} units, and its doors take {doors * capacity:g}."
            for name, volume, doors in zip(
                self.freight.destinations, self.freight.volume, self.door_counts, strict=True
            )
            if doors and volume > doors * capacity * (1 + 1e-9)
        ]

    def broken_rules(self, place: np.ndarray) -> list[str]:
        """What only the freight's flow reveals."""
        night, workspace, labels = self.night, self.workspace(place), self.terminal.dock.labels
        pressure = workspace.own[:, 1] / night.area[place]
        broken = [
            f"max_pressure is {night.max_pressure:g}, but {self.freight.destinations[self.roles[token]]} "
            f"has {pressure[token]:.4g} at door {labels[place[token]]}."
            for token in np.flatnonzero(pressure > night.max_pressure * (1 + 1e-12))
        ]
        if night.carts and self._spare_carts(workspace).min() <= 1e-12 * night.carts:
            broken.append("Full carts fill the dragline: raise its `carts`, or move freight off it.")
        return broken


def _packed(terminal: Terminal, freight: Freight, door_counts: np.ndarray, pressure: bool) -> AssignNight:
    dock, rules, line = terminal.dock, terminal.rules, terminal.dragline
    trailers, (trailer, destination, amounts) = len(freight.trailers), _lots(terminal, freight)
    first_stack = trailers + np.append(0, np.cumsum(door_counts))
    legs = door_counts[destination]
    lot = np.repeat(np.arange(len(legs)), legs)
    stack = first_stack[destination[lot]] + np.arange(len(lot)) - (np.cumsum(legs) - legs)[lot]
    ends = np.column_stack([trailer[lot], stack])
    # Doors that are too few share the excess equally.
    capacity = np.maximum(rules.door_capacity or 0, freight.volume / np.maximum(door_counts, 1))
    forklift = next((system for system in terminal.systems if system.name == FORKLIFT), terminal.systems[0])
    return AssignNight(
        trailers=trailers,
        first_stack=first_stack,
        first_leg=np.searchsorted(destination[lot], np.arange(len(door_counts) + 1)),
        capacity=capacity * ((door_counts > 1) & bool(rules.door_capacity)),
        ends=ends.astype(np.uint32),
        amounts=amounts[lot],
        first_touch=np.append(0, np.bincount(ends.ravel(), minlength=dock.doors).cumsum()).astype(np.uint32),
        touching=(np.argsort(ends.ravel(), kind="stable") // 2).astype(np.uint32),
        distance=np.array(dock.distance, dtype=float, order="C"),
        passed=dock.passed.reshape(dock.doors, dock.doors, -1).astype(np.uint16, order="C"),
        wall_place=dock.wall_place.astype(np.uint32),
        line_place=(line.place if line else dock.wall_place).astype(np.uint32),
        area=door_areas(dock).clip(1e-9) if pressure or rules.max_pressure else np.full(dock.doors, np.inf),
        handling=float(workload(terminal, freight).handling.sum()),
        window=float(night_windows(terminal, freight)[0]),
        load_minutes=float(forklift.load_minutes),
        carts=float(line.carts) if line else 0.0,
        missed=float(line.missed) if line else 0.0,
        max_pressure=float(rules.max_pressure or np.inf),
    )


def _lots(terminal: Terminal, freight: Freight) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Each lot's trailer, destination and amounts, by destination."""
    work, table = workload(terminal, freight), freight.table
    load = table["weight"].to_numpy(float) if "weight" in table else freight.units
    system = pd.factorize(table["handling"])[0] if "handling" in table else np.zeros(len(table), int)
    rows = np.column_stack(
        [
            freight.units,
            work.trips,
            work.driving,
            work.forklift_trips,
            work.forklift_units,
            work.cart_trips,
            load,
        ]
    )
    lots = pd.DataFrame(rows).groupby([freight.destination, freight.trailer, system]).sum()
    lots = lots[lots[UNITS] > 0]
    destination, trailer = (lots.index.get_level_values(level).to_numpy() for level in (0, 1))
    return trailer, destination, np.array(lots, dtype=float, order="C")
