"""What happens on the floor under each of many layouts, packed for the dock map."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import Any

import numpy as np
import pandas as pd

from crossdock.evaluators.roles import CLOSED, STRIP
from crossdock.files.shipments.reader import read_shipments
from crossdock.problems.dock.building import Dock
from crossdock.problems.dock.roles import Layout
from crossdock.problems.dock.terminal import Terminal
from crossdock.problems.freight.pooling import pooled
from crossdock.problems.freight.shipments import Freight
from crossdock.problems.layout.scorer import DoorLoads, LayoutScorer
from crossdock.reporting.embedding import packed_array
from crossdock.results.advice import TODAY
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


def floors_of(result: Result, terminal: Terminal, plans: pd.DataFrame, shipments: str) -> dict[str, Any]:
    """Plays the run's input `shipments` on each of the keyed `plans`. `addFloor` in floor.js reads this."""
    freight = read_shipments(stored_input(result, shipments))
    layouts = layouts_of(plans, terminal.dock)
    policies = [policy_of(result, key) for key in layouts]
    shortlisted = {*map(str, shortlist(result).values()), *result.run.get("baselines", {})}
    return _packed_floors(list(layouts), _floors(terminal, freight, policies, layouts.values()), shortlisted)


def policy_of(result: Result, plan: str) -> str | None:
    """A folder of version 1.0.0 names one policy for all its layouts, among its settings."""
    named: str | None = result.run.get("saving", {}).get("today_policy" if plan == TODAY else "policy")
    return named or result.run.get("settings", {}).get("policy")


def layouts_of(plans: pd.DataFrame, dock: Dock) -> dict[str, Layout]:
    plan, keys = pd.factorize(plans["plan"])
    door, role = pd.Index(dock.labels).get_indexer(plans["door"]), plans["role"].to_numpy()
    roles = np.full((len(keys), dock.doors), CLOSED, dtype=np.int32)
    roles[plan[role == "strip"], door[role == "strip"]] = STRIP
    loads: list[dict[int, list[str]]] = [{} for _ in keys]
    stack = role == "stack"
    for place, at, name in zip(
        plan[stack].tolist(), door[stack].tolist(), plans["destination"][stack], strict=True
    ):
        loads[place].setdefault(at, []).append(name)
    return {key: Layout(roles[place], ()).loading(loads[place]) for place, key in enumerate(keys)}


def _floors(
    terminal: Terminal, freight: Freight, policies: Iterable[str | None], layouts: Iterable[Layout]
) -> Iterator[tuple[DoorLoads, tuple[str, ...]]]:
    """Each with the destinations of its flows, since today's layout may have other groups than the plans."""
    scorer, groups = None, None
    for policy, layout in zip(policies, layouts, strict=True):
        if scorer is None or layout.door_counts() != groups or scorer.policy != terminal.policy_or(policy):
            groups = layout.door_counts()
            scorer = LayoutScorer(terminal, pooled(freight, groups), policy)
        names = scorer.freight.destinations
        yield scorer.door_loads(layout.indexed_by(names).roles), names


def _packed_floors(
    keys: Sequence[str], floors: Iterable[tuple[DoorLoads, tuple[str, ...]]], shortlisted: Collection[str]
) -> dict[str, Any]:
    """Shortlisted plans keep every flow, however large the front."""
    units, congestion = [], []
    groups: dict[tuple[bool, tuple[str, ...]], dict[str, tuple[np.ndarray, np.ndarray]]] = {}
    for key, (floor, destinations) in zip(keys, floors, strict=True):
        units.append(floor.units)
        congestion.append(floor.congestion)
        limit = max(_FEWEST_SOURCES, _MOST_FLOWS // (len(keys) * len(destinations)))
        sources = np.flatnonzero(floor.flows.any(axis=1))
        whole = key in shortlisted or len(sources) <= limit
        shares = (floor.flows[sources] / np.maximum(floor.flows.sum(axis=0), 1e-12)).T
        largest = np.argsort(-shares, axis=1, kind="stable")[:, : None if whole else limit]
        group = groups.setdefault((whole, destinations), {})
        group[key] = sources[largest], np.take_along_axis(shares, largest, axis=1)
    return {
        "keys": list(keys),
        "units": packed_array(np.array(units), 0.1),
        "congestion": packed_array(np.array(congestion), 0.01 if len(keys) < 500 else 0.1),
        "flows": [
            {**_packed_flows(group, whole), "destinations": names} for (whole, names), group in groups.items()
        ],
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
