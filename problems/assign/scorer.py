"""Scoring any static assignment of one night, whatever the house rules say of it."""

import numpy as np
import pandas as pd

from crossdock.evaluators import costs
from crossdock.evaluators.assign.records import FIGURES, LEG, AssignNight, Workspace, new_workspace
from crossdock.evaluators.assign.scoring import ROUNDING, settle
from crossdock.evaluators.roles import CLOSED, STRIP
from crossdock.problems.dock.terminal import Terminal
from crossdock.problems.freight.shipments import Freight
from crossdock.problems.freight.trailer_costs import allowed_doors
from crossdock.problems.freight.workload import (
    Workload,
    night_windows,
    stray_arrival_warnings,
    trailer_handling,
    workload,
)
from crossdock.problems.rules.check import broken_rules, jam_sentence
from crossdock.problems.rules.pressure import floor_areas, shipment_loads


class AssignmentScorer:
    """Tokens are the trailers, `door_counts` stack doors a destination, idle strip doors and closed doors.

    A `place` has each token's door. `pressure` says whether floor pressure is wanted where no rule limits it.
    """

    def __init__(
        self,
        terminal: Terminal,
        freight: Freight,
        door_counts: np.ndarray,
        pressure: bool,
        idle_strips: int = 0,
    ) -> None:
        self.terminal, self.freight, self.door_counts = terminal, freight, door_counts
        self.night = _packed(terminal, freight, door_counts.astype(np.int64), pressure, idle_strips)
        trailers, first_idle = self.night.trailers, self.night.first_stack[-1]
        self.stacks = np.arange(trailers, first_idle)
        self.roles = np.full(terminal.dock.doors, CLOSED, np.int32)  # per token
        self.roles[:trailers] = self.roles[first_idle : first_idle + idle_strips] = STRIP
        self.roles[self.stacks] = np.repeat(np.arange(len(door_counts)), door_counts)

    def workspace(self, place: np.ndarray) -> Workspace:
        workspace = new_workspace(self.night, place)
        settle(self.night, workspace)
        return workspace

    def figures(self, place: np.ndarray) -> dict[str, float]:
        """Travel, congestion and labour, and pressure where it is worked out."""
        figures = dict(zip(FIGURES, self.workspace(place).scores.tolist(), strict=False))
        if not len(self.night.area):
            del figures["pressure"]
        return figures

    def between(self, workspace: Workspace, per_leg: np.ndarray) -> np.ndarray:
        """An amount of each lot, as it flows from token to token."""
        size, legs = len(self.roles), self.night.legs
        cell = legs["trailer"] * size + legs["stack"]
        return np.bincount(cell, per_leg * workspace.share, size**2).reshape(size, size)

    def flows(self, place: np.ndarray) -> pd.DataFrame:
        """The units that go from each trailer to each stack door."""
        units = self.between(self.workspace(place), self.night.legs["units"]).round(9)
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
        minutes = workspace.tokens["delay"] * workspace.traffic["passing"][night.wall_place[place]]
        for token, full in self._full_carts(workspace).items():
            minutes[token] = costs.cart_wait(workspace.tokens["cart_trips"][token], night.carts, full)
        doors, shown = np.array(self.terminal.dock.labels, dtype=object)[place], minutes > ROUNDING
        return pd.DataFrame({"door": doors[shown], "congestion": minutes[shown]})

    def warnings(self, place: np.ndarray) -> list[str]:
        """Reasons to doubt the estimate of congestion."""
        units, names = self.workspace(place).tokens["forklift_units"], self.freight.destinations
        busy = costs.busy_share(units, self.night.load_minutes, self.night.window)
        capped = [
            f"{names[role]} keeps a door {costs.BUSY_CAP:.0%} busy or more: it needs another."
            for role in np.unique(self.roles[busy >= costs.BUSY_CAP])
        ]
        return capped + stray_arrival_warnings(self.terminal, self.freight)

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
        """The layout's rules, with floor pressure as the split makes it; trailers' doors; and a jam."""
        night, workspace, token_at = self.night, self.workspace(place), np.argsort(place)
        pressures = workspace.tokens["load"][token_at] / night.area if len(night.area) else None
        broken = broken_rules(self.roles[token_at], self.terminal, self.freight, pressures)
        allowed, labels = allowed_doors(self.terminal, self.freight), self.terminal.dock.labels
        broken += [
            f"trailer_doors: trailer {name} may not use door {labels[place[trailer]]}."
            for trailer, name in enumerate(self.freight.trailers)
            if not allowed[trailer, place[trailer]]
        ]
        if any(costs.jam(night.carts, full) for full in self._full_carts(workspace).values()):
            broken.append(jam_sentence(self.freight.nights))
        return broken

    def _full_carts(self, workspace: Workspace) -> dict[int, float]:
        """By the token of each open strip door, the full carts that pass it in a minute."""
        night, (all_trips,) = self.night, workspace.totals["cart_trips"]
        riding = workspace.traffic["riding"][night.line_place[workspace.place]]
        return {
            token: costs.full_cart_rate(riding[token], all_trips, night.missed, night.window)
            for token in (np.flatnonzero(self.roles == STRIP).tolist() if night.carts else ())
        }


def _packed(
    terminal: Terminal, freight: Freight, door_counts: np.ndarray, pressure: bool, idle_strips: int
) -> AssignNight:
    dock, rules, line, work = terminal.dock, terminal.rules, terminal.dragline, workload(terminal, freight)
    first_stack = len(freight.trailers) + np.append(0, np.cumsum(door_counts))
    legs, destination = _legs(_lots(freight, work), first_stack)
    ends = np.column_stack([legs["trailer"], legs["stack"]]).ravel()
    # Doors that are too few share the excess equally.
    capacity = np.maximum(rules.door_capacity or 0, freight.volume / np.maximum(door_counts, 1))
    return AssignNight(
        trailers=len(freight.trailers),
        idle_strips=idle_strips,
        first_stack=first_stack,
        first_leg=np.searchsorted(destination, np.arange(len(door_counts) + 1)),
        capacity=capacity * ((door_counts > 1) & bool(rules.door_capacity)),
        legs=legs,
        first_touch=np.append(0, np.bincount(ends, minlength=dock.doors).cumsum()).astype(np.uint32),
        touching=(np.argsort(ends, kind="stable") // 2).astype(np.uint32),
        distance=np.array(dock.distance, dtype=float, order="C"),
        passed=dock.passed.reshape(dock.doors, dock.doors, -1).astype(np.uint16, order="C"),
        wall_place=dock.wall_place.astype(np.uint32),
        line_place=(line.place if line else dock.wall_place).astype(np.uint32),
        area=floor_areas(dock) if pressure or rules.max_pressure else np.empty(0),
        handling=float(trailer_handling(terminal, freight, work).sum()),
        window=float(night_windows(terminal, freight)[0]),
        load_minutes=float(terminal.forklift.load_minutes),
        interference=float(terminal.interference),
        carts=float(line.carts) if line else 0.0,
        missed=float(line.missed) if line else 0.0,
        max_pressure=float(rules.max_pressure or np.inf),
    )


def _lots(freight: Freight, work: Workload) -> pd.DataFrame:
    """A row of amounts for each lot, with its `destination` and `trailer`, in the order of the legs."""
    table = freight.table
    system = pd.factorize(table["handling"])[0] if "handling" in table else 0
    keys = {"destination": freight.destination, "trailer": freight.trailer, "system": system}
    rows = pd.DataFrame({**keys, **work._asdict(), "units": freight.units, "load": shipment_loads(freight)})
    lots = rows.groupby(list(keys), as_index=False).sum()
    return lots[lots["units"] > 0]


def _legs(lots: pd.DataFrame, first_stack: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """A leg from each lot to each door of its destination, and each leg's destination."""
    doors = np.diff(first_stack)[lots["destination"]]
    lot = np.repeat(np.arange(len(lots)), doors)
    destination = lots["destination"].to_numpy()[lot]
    legs = np.zeros(len(lot), LEG)
    for name in lots.columns.intersection(legs.dtype.names):
        legs[name] = lots[name].to_numpy()[lot]
    which_door = np.arange(len(lot)) - (np.cumsum(doors) - doors)[lot]
    legs["stack"] = first_stack[destination] + which_door
    return legs, destination
