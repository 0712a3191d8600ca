"""The shipments of one or more nights, in the order the models take them."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from crossdock.problems.remarks import warnings_among

AVERAGE_NIGHT = "average"

_MINUTE = np.timedelta64(60, "s")


@dataclass(frozen=True, eq=False)
class Freight:
    """Nights by name, trailers by arrival then first appearance, shipments in unloading order.

    Night `n` has the trailers `first_trailer[n]:first_trailer[n + 1]`, and trailer `t` the rows
    `first_shipment[t]:first_shipment[t + 1]` of `table`. Times are minutes from the night's `midnight`.
    """

    table: pd.DataFrame
    nights: tuple[str, ...]
    destinations: tuple[str, ...]
    first_trailer: np.ndarray
    first_shipment: np.ndarray
    destination: np.ndarray  # per shipment, an index into `destinations`
    notes: tuple[str, ...] = ()  # what the reader assumed, for the result to repeat

    @classmethod
    def from_table(
        cls, table: pd.DataFrame, destinations: Sequence[str] = (), notes: Sequence[str] = ()
    ) -> "Freight":
        """Index a checked table; `destinations` adds names that have no freight in it.

        `date`, `trailer` and `destination` are text, `arrival` is a time, `units` a number. Optional:
        `origin`, `handling`, `kind` and `service` (text), `due` (a time), `weight`, `cube` and `position`.
        """
        night, nights = pd.factorize(table["date"], sort=True)
        visit = pd.factorize(night.astype(np.int64) * len(table) + pd.factorize(table["trailer"])[0])[0]
        position = table["position"].to_numpy(float) if "position" in table else np.zeros(len(table))
        order = np.lexsort((position, visit, table["arrival"].to_numpy(), night))
        table = table.iloc[order].reset_index(drop=True)
        starts = np.flatnonzero(np.diff(visit[order], prepend=-1))
        # The given names come first, so that a `Pool` is kept in place of the table's plain text for it.
        names = sorted({*destinations, *table["destination"].unique()})
        return cls(
            table=table,
            nights=tuple(nights),
            destinations=tuple(names),
            first_trailer=np.searchsorted(night[order][starts], np.arange(len(nights) + 1)),
            first_shipment=np.append(starts, len(table)),
            destination=pd.Index(names).get_indexer(table["destination"]).astype(np.int32),
            notes=tuple(notes),
        )

    def only(self, nights: Sequence[str]) -> "Freight":
        """These nights, with the same list of destinations."""
        return self.from_table(self.table[self.table["date"].isin(nights)], self.destinations, self.notes)

    def including(self, destinations: Sequence[str]) -> "Freight":
        """The same freight, with further destinations that it sends nothing to."""
        if set(destinations) <= set(self.destinations):
            return self
        return self.from_table(self.table, [*self.destinations, *destinations], self.notes)

    @cached_property
    def units(self) -> np.ndarray:
        return np.array(self.table["units"], dtype=float)

    @cached_property
    def trailer(self) -> np.ndarray:
        """Per shipment, its trailer."""
        return np.repeat(np.arange(len(self.first_shipment) - 1), np.diff(self.first_shipment))

    @cached_property
    def night(self) -> np.ndarray:
        """Per trailer, its night."""
        return np.repeat(np.arange(len(self.nights)), np.diff(self.first_trailer))

    @cached_property
    def trailers(self) -> tuple[str, ...]:
        return tuple(self.per_trailer("trailer"))

    @cached_property
    def midnight(self) -> np.ndarray:
        """Per night, the start of its date, or of its first arrival's where the name is no date."""
        first = self.per_trailer("arrival").to_numpy()[self.first_trailer[:-1]].astype("datetime64[D]")
        named = pd.to_datetime(list(self.nights), format="%Y-%m-%d", errors="coerce").to_numpy()
        near = np.abs(named - first) <= np.timedelta64(2, "D")
        return np.where(near, named.astype("datetime64[D]"), first).astype("datetime64[s]")

    @cached_property
    def arrival(self) -> np.ndarray:
        """Per trailer."""
        return self._minutes("arrival")

    @cached_property
    def due(self) -> np.ndarray:
        """Per trailer; infinite where there is none."""
        if "due" not in self.table:
            return np.full(len(self.night), np.inf)
        return np.nan_to_num(self._minutes("due"), nan=np.inf)

    @cached_property
    def volume(self) -> np.ndarray:
        """Per destination, its mean units a night."""
        return np.bincount(self.destination, self.units, len(self.destinations)) / len(self.nights)

    @property
    def warnings(self) -> list[str]:
        """Those of the notes that say why the figures may be wrong."""
        return warnings_among(self.notes)

    @property
    def own_destination(self) -> pd.Series:
        """Per shipment, where it goes. This differs from `destination` where that names a shared door."""
        return self.table["own_destination" if "own_destination" in self.table else "destination"]

    @cached_property
    def is_averaged(self) -> bool:
        """Whether this is one mean night of average trailers, as `averages.py` makes them."""
        return self.nights == (AVERAGE_NIGHT,) and bool(np.isfinite(self.due).all())

    def per_trailer(self, column: str) -> pd.Series:
        return self.table[column].iloc[self.first_shipment[:-1]]

    def _minutes(self, column: str) -> np.ndarray:
        return (self.per_trailer(column).to_numpy() - self.midnight[self.night]) / _MINUTE
