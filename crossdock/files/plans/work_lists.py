"""Work-list files: one plan of a `sequence` run, as `pick` writes it."""

from dataclasses import replace

import numpy as np
import pandas as pd

from crossdock.files.names import listed, respelled
from crossdock.files.source import Source
from crossdock.files.tables.table import Column, Table, read_table
from crossdock.files.tables.vocabulary import DESTINATION, TRAILER
from crossdock.problems.dock.terminal import Terminal
from crossdock.problems.freight.shipments import Freight
from crossdock.problems.sequence.trips import trips_per_shipment
from crossdock.problems.sequence.work_lists import WorkLists, deadlocked, linked, order_kept

_COLUMNS = (
    Column("id", required=False, blank=True),
    Column("worker", "name"),
    Column("step", "number"),
    TRAILER._replace(fallbacks=()),
    DESTINATION._replace(fallbacks=()),
    Column("from_door", "door"),
    Column("to_door", "door"),
    Column("start", "time"),
)
_MINUTE = np.timedelta64(60, "s")


def read_work_lists(source: Source, terminal: Terminal, freight: Freight) -> WorkLists:
    """Lists that move every unit of one night's `freight` once, and cannot deadlock."""
    near = freight.midnight[0] + round(float(np.median(freight.arrival))) * _MINUTE
    table = read_table(source, _COLUMNS, doors=terminal.dock.labels, near=near)
    frame = table.frame
    if "id" in table and frame["id"].nunique() > 1:
        table.fault("it holds several plans. Write one of them to a file with `crossdock pick`.")
        table.check()
    worker, workers = pd.factorize(frame["worker"])
    trips = {
        "worker": worker,
        "trailer": _indices(table, "trailer", freight.trailers),
        "destination": _indices(table, "destination", freight.destinations),
        **{name: frame[name].map(terminal.dock.index_of).to_numpy(int) for name in ("from_door", "to_door")},
        "start": (frame["start"].to_numpy() - freight.midnight[0]) / _MINUTE,
    }
    table.check()
    table.refuse(frame.duplicated(["worker", "step"]), "step", "comes twice in one worker's list.")
    doors = frame["from_door"].groupby(trips["trailer"]).transform("nunique")
    table.refuse(doors > 1, "trailer", "is unloaded at more than one door. Give it one from_door.")
    _check_units(table, freight, trips)
    table.check()

    order = np.lexsort((frame["step"].to_numpy(), worker))
    trips = {name: column[order] for name, column in trips.items()}
    lists = linked(terminal, freight, tuple(workers), trips)
    ring = np.isin(np.arange(len(order)), order[deadlocked(lists)])
    table.fault(
        "these trips wait for each other. Put each worker's steps in the order of their starts.", ring
    )
    table.check()
    if not order_kept(terminal, freight, trips):
        table.notes.append(
            f"{table.name} takes units out of their order in the trailer, so any order is allowed."
        )
    return replace(lists, notes=tuple(table.notes))


def _indices(table: Table, column: str, known: tuple[str, ...]) -> np.ndarray:
    names = table.frame[column]
    indices = pd.Index(known).get_indexer(names.map(respelled(names, known)))
    table.refuse(indices < 0, column, "is not in this night's shipments.")
    return indices


def _check_units(table: Table, freight: Freight, trips: dict[str, np.ndarray]) -> None:
    wanted = np.zeros((len(freight.trailers), len(freight.destinations)), dtype=int)
    made = wanted.copy()
    np.add.at(wanted, (freight.trailer, freight.destination), trips_per_shipment(freight))
    np.add.at(made, (trips["trailer"], trips["destination"]), 1)
    wrong = [
        f"{freight.trailers[row]} to {freight.destinations[column]} has {made[row, column]} "
        f"in place of {wanted[row, column]}"
        for row, column in np.argwhere(made != wanted)
    ]
    if wrong:
        table.fault(f"the trips do not match the shipments: {listed(wrong)}. Give each unit one row.")
