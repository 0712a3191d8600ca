"""What happens on the floor under each of many layouts, packed for the dock map."""

from collections.abc import Collection, Iterable, Sequence
from typing import Any

import numpy as np
import pandas as pd

from crossdock.evaluators.roles import CLOSED, STRIP
from crossdock.files.shipments.reader import read_shipments
from crossdock.problems.dock.building import Dock
from crossdock.problems.dock.terminal import Terminal
from crossdock.problems.layout.scorer import DoorLoads, LayoutScorer
from crossdock.reporting.embedding import packed_array
from crossdock.results.choosing import shortlist
from crossdock.results.result import Result, stored_input

# A flow takes about two bytes of the page. Past this many, only each destination's largest are kept.
_MOST_FLOWS = 700_000
_FEWEST_SOURCES = 3


def keyed_plans(solutions: pd.DataFrame, baselines: pd.DataFrame | None) -> pd.DataFrame:
    """The rows of the plans and baselines, with the page's name for each in the column `plan`."""
    plans = solutions.rename(columns={"id": "plan"})
    plans["plan"] = plans["plan"].map({plan: str(plan) for plan in plans["plan"].unique()})
    return plans if baselines is None else pd.concat([plans, baselines], ignore_index=True)


def _roles_of(plans: pd.DataFrame, dock: Dock, destinations: Sequence[str]) -> dict[str, np.ndarray]:
    plan, keys = pd.factorize(plans["plan"])
    stacked = pd.Index(destinations).get_indexer(plans["destination"])
    role = np.select([plans["role"] == "stack", plans["role"] == "strip"], [stacked, STRIP], CLOSED)
    roles = np.full((len(keys), dock.doors), CLOSED, dtype=np.int32)
    roles[plan, pd.Index(dock.labels).get_indexer(plans["door"])] = role
    return dict(zip(keys, roles, strict=True))


def floors_of(result: Result, terminal: Terminal, plans: pd.DataFrame, shipments: str) -> dict[str, Any]:
    """Plays the run's input `shipments` on each of the keyed `plans`. `addFloor` in floor.js reads this."""
    names = plans["destination"][plans["role"] == "stack"].unique()
    freight = read_shipments(stored_input(result, shipments)).including(list(names))
    scorer = LayoutScorer(terminal, freight, result.run.get("settings", {}).get("policy", "best-door"))
    roles = _roles_of(plans, terminal.dock, freight.destinations)
    shortlisted = {*map(str, shortlist(result).values()), *result.run.get("baselines", {})}
    return _packed_floors(
        list(roles), map(scorer.door_loads, roles.values()), freight.destinations, shortlisted
    )


def _packed_floors(
    keys: Sequence[str],
    floors: Iterable[DoorLoads],
    destinations: Sequence[str],
    shortlisted: Collection[str],
) -> dict[str, Any]:
    """Shortlisted plans keep every flow, however large the front."""
    limit = max(_FEWEST_SOURCES, _MOST_FLOWS // (len(keys) * len(destinations)))
    units, congestion = [], []
    groups: dict[bool, dict[str, tuple[np.ndarray, np.ndarray]]] = {True: {}, False: {}}
    for key, floor in zip(keys, floors, strict=True):
        units.append(floor.units)
        congestion.append(floor.congestion)
        sources = np.flatnonzero(floor.flows.any(axis=1))
        whole = key in shortlisted or len(sources) <= limit
        shares = (floor.flows[sources] / np.maximum(floor.flows.sum(axis=0), 1e-12)).T
        largest = np.argsort(-shares, axis=1, kind="stable")[:, : None if whole else limit]
        groups[whole][key] = sources[largest], np.take_along_axis(shares, largest, axis=1)
    return {
        "keys": list(keys),
        "destinations": destinations,
        "units": packed_array(np.array(units), 0.1),
        "congestion": packed_array(np.array(congestion), 0.01 if len(keys) < 500 else 0.1),
        "flows": [_packed_flows(group, whole) for whole, group in groups.items() if group],
    }


def _packed_flows(flows: dict[str, tuple[np.ndarray, np.ndarray]], whole: bool) -> dict[str, Any]:
    """Per plan and destination: the strip doors that send it most, and their shares."""
    width = max(sources.shape[1] for sources, _ in flows.values())

    destinations = len(next(iter(flows.values()))[0])
    sources, shares = np.zeros((2, len(flows), destinations, width))
    for plan, (doors, parts) in enumerate(flows.values()):
        sources[plan, :, : doors.shape[1]], shares[plan, :, : doors.shape[1]] = doors, parts
    return {
        "keys": list(flows),
        "whole": whole,
        "sources": packed_array(sources),
        "shares": packed_array(shares, 0.001 if whole else 0.01),
    }
