"""Which freight misses its cut-off, and its breakdown by destination, night and service level."""

import numpy as np
import pandas as pd

from crossdock.evaluators.door_choice import TIME_TIE
from crossdock.problems.dock.terminal import Terminal
from crossdock.problems.freight.cutoffs import shipment_cutoffs
from crossdock.problems.freight.shipments import Freight

NO_SERVICE_LEVEL = "(none)"


def is_missed(freight: Freight, cutoffs: np.ndarray, end: np.ndarray) -> np.ndarray:
    """Per shipment, whether its trailer's service ends after its cut-off. `end` is per trailer."""
    return np.asarray(end[freight.trailer] > cutoffs + TIME_TIE)


def end_without_waiting(
    terminal: Terminal, freight: Freight, start: np.ndarray, end: np.ndarray
) -> np.ndarray:
    """Per trailer, when the same service would have ended if a door and a worker had been free on arrival."""
    return np.asarray(np.minimum(freight.arrival + terminal.spot_minutes + (end - start), end))


def units_by_night(freight: Freight, chosen: np.ndarray | bool = True) -> np.ndarray:
    """Per night, the units of the chosen shipments."""
    return np.bincount(freight.night[freight.trailer], freight.units * chosen, len(freight.nights))


def missed_breakdown(
    terminal: Terminal, freight: Freight, start: np.ndarray, end: np.ndarray
) -> dict[str, pd.DataFrame]:
    """Tables under `destination`, `night` and, if the shipments have one, `service`; none without cut-offs.

    Each has the `units`, those `missed`, and those among them that came `too_late`: they would have been
    missed even if their trailer had not waited. The rows of destinations and service levels are means a
    night, so they add up to the layout's `missed`.
    """
    cutoffs = shipment_cutoffs(terminal, freight)
    if np.isinf(cutoffs).all():
        return {}
    earliest = end_without_waiting(terminal, freight, start, end)
    shipments = pd.DataFrame(
        {
            "units": freight.units,
            "missed": freight.units * is_missed(freight, cutoffs, end),
            "too_late": freight.units * is_missed(freight, cutoffs, earliest),
        }
    )

    def sums(name: str, keys: pd.Series) -> pd.DataFrame:
        return shipments.groupby(keys.astype(str).to_numpy()).sum().rename_axis(name)

    def worst_first(name: str, keys: pd.Series) -> pd.DataFrame:
        return (sums(name, keys) / len(freight.nights)).sort_values("missed", ascending=False, kind="stable")

    tables = {
        "destination": worst_first("destination", freight.own_destination),
        "night": sums("night", freight.table["date"]),
    }
    if "service" in freight.table:
        levels = freight.table["service"].astype(object).fillna("").replace("", NO_SERVICE_LEVEL)
        tables["service"] = worst_first("service", levels)
    return tables
