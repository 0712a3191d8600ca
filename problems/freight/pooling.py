"""Freight as shared stack doors see it: each pool of destinations becomes one destination."""

from collections import defaultdict
from collections.abc import Mapping

import numpy as np
import pandas as pd

from crossdock.problems.dock.pools import Pool, members_of, real_destinations
from crossdock.problems.dock.roles import Layout
from crossdock.problems.errors import InputError
from crossdock.problems.freight.shipments import Freight
from crossdock.problems.freight.workload import shipment_counts

_AMOUNTS = ("units", "weight", "cube", "setups", "shipments")


def pooled_for(freight: Freight, layout: Layout, *, whole_units: bool = False) -> tuple[Freight, Layout]:
    """The two over one list of destinations, in which each shared door's destinations are one."""
    freight = pooled(freight, layout.door_counts(), whole_units=whole_units)
    return freight, layout.loading(layout.loads()).indexed_by(freight.destinations)


def pooled(freight: Freight, doors: Mapping[str, int], *, whole_units: bool = False) -> Freight:
    """The freight sent to these destinations and pools, which have so many doors each.

    A destination's doors get equal shares. If they are in several pools, its rows are therefore divided
    among those pools; with `whole_units`, by dealing its units to its doors in turn. Each row keeps its real
    destination in the column `own_destination`.
    """
    freight = unpooled(freight)
    if not any(isinstance(name, Pool) for name in doors):
        return freight.including(list(doors))
    homes: dict[str, list[str]] = defaultdict(list)
    for name in doors:
        for member in members_of(name):
            homes[member].append(name)
    _require_distinct_names(freight, doors)
    rows, targets, shares = [], [], []
    for place, own in enumerate(freight.destinations):
        own_rows, names = np.flatnonzero(freight.destination == place), homes.get(own, [own])
        counts = np.array([doors.get(name, 1) for name in names])
        parts = _shares(freight.units[own_rows], counts, whole_units)
        for name, part in zip(names, parts.T, strict=True):
            rows.append(own_rows[part > 0])
            shares.append(part[part > 0])
            targets += [str(name)] * len(rows[-1])
    order = np.argsort(np.concatenate(rows), kind="stable")
    row, share = np.concatenate(rows)[order], np.concatenate(shares)[order]
    table = freight.table.assign(own_destination=freight.table["destination"])
    if (share < 1).any():
        table = table.assign(shipments=shipment_counts(freight)).iloc[row]
        table = table.assign(**{name: table[name] * share for name in _AMOUNTS if name in table})
    table = table.assign(destination=pd.array(targets, dtype="str")[order])
    others = [name for name in freight.destinations if name not in homes]
    return Freight.from_table(table, [*doors, *others], freight.notes)


def unpooled(freight: Freight) -> Freight:
    """The freight under its real destinations again. Rows that were divided stay divided."""
    if not any(isinstance(name, Pool) for name in freight.destinations):
        return freight
    table = freight.table.assign(destination=freight.own_destination)
    table = table.drop(columns="own_destination", errors="ignore")
    return Freight.from_table(table, real_destinations(freight.destinations), freight.notes)


def _shares(units: np.ndarray, doors: np.ndarray, whole_units: bool) -> np.ndarray:
    """(rows, pools): the part of each of one destination's rows that goes to each of its pools."""
    if len(doors) == 1 or not whole_units:
        return np.tile(doors / doors.sum(), (len(units), 1))
    trips = np.maximum(np.ceil(units - 1e-9), 1).astype(int)
    row = np.repeat(np.arange(len(units)), trips)
    size = np.ones(len(row))
    # A row's last trip may carry only part of a unit.
    size[np.cumsum(trips) - 1] = np.where(units > 0, units - (trips - 1), 1.0)
    pool_of_door = np.repeat(np.arange(len(doors)), doors)
    pool_of_trip = np.resize(pool_of_door, len(row))  # The trips go to the doors in turn.
    dealt = np.zeros((len(units), len(doors)))
    np.add.at(dealt, (row, pool_of_trip), size)
    return np.asarray(dealt / dealt.sum(axis=1, keepdims=True))


def _require_distinct_names(freight: Freight, doors: Mapping[str, int]) -> None:
    for name in doors:
        if isinstance(name, Pool) and name in freight.destinations:
            raise InputError(
                f"{name!r} is a destination, and also what the door that {' and '.join(name.members)} "
                "share would be called. Rename that destination."
            )
