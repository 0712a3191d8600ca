"""The record that a dock system would keep of nights worked on the simulated floor."""

import numpy as np
import pandas as pd

from crossdock.evaluators.simulation.records import Conditions
from crossdock.evaluators.simulation.replicate import play
from crossdock.problems.dock.roles import Layout
from crossdock.problems.dock.terminal import Terminal
from crossdock.problems.freight.shipments import Freight
from crossdock.problems.simulation.trips import layout_night


def floor_record(
    terminal: Terminal, freight: Freight, layout: Layout, policy: str, conditions: Conditions, seed: int
) -> pd.DataFrame:
    """For each row of the freight's table, its trailer's `door`, `start`, `end` and `worker`.

    `layout` is indexed by the freight's destinations. The stamps are rounded to whole minutes.
    """
    played = []
    for name in freight.nights:
        floor = play(layout_night(terminal, freight.only([name]), layout, policy), conditions, seed)
        played.append((floor.door, floor.started, floor.emptied, floor.worked_by))
    door, start, end, worker = (np.concatenate(column) for column in zip(*played, strict=True))
    midnight = freight.midnight[freight.night]
    trailers = {
        "door": np.array(terminal.dock.labels, dtype=object)[door],
        "start": midnight + start.round().astype("timedelta64[m]"),
        "end": midnight + end.round().astype("timedelta64[m]"),
        "worker": [f"W{number + 1:02}" for number in worker],
    }
    return pd.DataFrame(trailers).iloc[freight.trailer].reset_index(drop=True)
