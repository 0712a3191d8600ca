"""What a record says happened to each trailer, and whether that is enough to fit anything."""

from dataclasses import dataclass, fields, replace
from functools import cached_property

import numpy as np
import pandas as pd

from crossdock.files.names import door_spellings, listed, name_key
from crossdock.problems.dock.building import Dock
from crossdock.problems.errors import InputError
from crossdock.problems.freight.shipments import Freight

UNKNOWN = -1  # a door or worker that was not recorded

LEAST_NIGHTS, LEAST_TRAILERS = 3, 40
_ROUNDINGS = (30, 15, 10, 6, 5)  # minutes
# Up to this share of trailers may stand at doors that the dock or the layout does not explain.
_STRAY_SHARE = 0.05
# Where loads vary by more than this share, the services must follow them with at least this correlation.
_VARIED_LOADS, _LEAST_CORRELATION = 0.2, 0.2


@dataclass(frozen=True, eq=False)
class Stamps:
    """One value per trailer. Times are minutes from the night's midnight, and NaN where there is none."""

    trailer: np.ndarray  # its index in the freight
    night: np.ndarray
    arrival: np.ndarray
    start: np.ndarray
    end: np.ndarray
    door: np.ndarray
    worker: np.ndarray

    def only(self, chosen: np.ndarray) -> "Stamps":
        return Stamps(*(getattr(self, field.name)[chosen] for field in fields(self)))

    @property
    def minutes(self) -> np.ndarray:
        return self.end - self.start

    @property
    def complete(self) -> np.ndarray:
        return np.isfinite(self.minutes)

    @cached_property
    def rounding(self) -> float:
        """The minutes to which the stamps are rounded."""
        times = np.concatenate([self.start[self.complete], self.end[self.complete]])
        return next((step for step in _ROUNDINGS if (times % step == 0).sum() > 0.9 * len(times)), 1)

    @property
    def in_order(self) -> np.ndarray:
        """Whether arrival, start and end are all there, and follow each other."""
        return (self.minutes > 0) & (self.start >= self.arrival - self.rounding)

    def idle_after(self, place: np.ndarray) -> np.ndarray:
        """Minutes from each end to the night's next start at the same `place`, which is a door or worker."""
        order = np.lexsort((self.start, place, self.night))
        this, following = order[:-1], order[1:]
        same = (self.night[this] == self.night[following]) & (place[this] == place[following])
        idle = np.full(len(place), np.nan)
        idle[this] = np.where(same & (place[this] != UNKNOWN), self.start[following] - self.end[this], np.nan)
        return idle


def stamps_of(freight: Freight, dock: Dock) -> tuple[Stamps, list[str]]:
    """The stamps of a record, with warnings about them."""
    lacking = [name for name in ("start", "end") if name not in freight.table]
    if lacking:
        raise InputError(
            f"The record has no column for each trailer's {' and '.join(lacking)} of unloading, so there is "
            "nothing to fit. Export the stamps with the shipments, or name their columns, such as "
            f'--column "{lacking[0]}=HEADER".'
        )
    door, warnings = _doors(freight, dock)
    workers = _texts(freight, "worker").map(name_key)
    stamps = Stamps(
        trailer=np.arange(len(freight.night)),
        night=freight.night,
        arrival=freight.arrival,
        start=_minutes(freight, "start"),
        end=_minutes(freight, "end"),
        door=door,
        worker=pd.factorize(workers.where(workers != ""))[0],
    )
    require_enough(stamps, stamps.in_order)
    return stamps, warnings


def require_enough(stamps: Stamps, usable: np.ndarray) -> None:
    nights = len(np.unique(stamps.night[usable]))
    if nights < LEAST_NIGHTS or usable.sum() < LEAST_TRAILERS:
        raise InputError(
            f"Of the record's {len(usable):,} trailers, {usable.sum():,} have a usable start and end, on "
            f"{nights} of its nights. A fit and its test need at least {LEAST_TRAILERS} trailers on "
            f"{LEAST_NIGHTS} nights, each with its arrival, start and end in that order. Export about "
            "four weeks, and see with `crossdock check` how many trailers have both stamps."
        )


def require_work(minutes: np.ndarray, units: np.ndarray) -> None:
    """Stamps that are planned slots, or are all closed at the end of the shift, do not follow the load."""
    if units.std() <= _VARIED_LOADS * units.mean():
        return
    if np.ptp(minutes) < 1e-6 or np.corrcoef(minutes, units)[0, 1] < _LEAST_CORRELATION:
        raise InputError(
            "The time between a trailer's start and end hardly grows with its units, so these stamps do not "
            "measure the unloading. Name the columns that do, with --column start=HEADER and --column "
            "end=HEADER, and check the column of the units with `crossdock check`."
        )


def at_strip_doors(stamps: Stamps, strip: np.ndarray, dock: Dock) -> tuple[Stamps, list[str]]:
    """Forget the few doors that are not among the layout's `strip` doors. Many such doors are an error."""
    known = stamps.door != UNKNOWN
    stray = known & ~np.isin(stamps.door, strip)
    if not stray.any():
        return stamps, []
    labels = listed((dock.labels[door] for door in np.unique(stamps.door[stray])), 10)
    fault = (
        f"{stray.sum():,} of {known.sum():,} trailers were unloaded at doors that are not strip doors in the "
        f"layout: {labels}."
    )
    advice = "Give the layout that was in use during the record, or keep only its nights with --where."
    warning = _stray_doors_warning(stray, known, fault, advice)
    return replace(stamps, door=np.where(stray, UNKNOWN, stamps.door)), [warning]


def _stray_doors_warning(stray: np.ndarray, recorded: np.ndarray, fault: str, advice: str) -> str:
    """The warning for a few trailers at doors that cannot be right. More of them are an error."""
    if stray.sum() > _STRAY_SHARE * recorded.sum():
        raise InputError(f"{fault} {advice}")
    return f"{fault} Their doors count as not recorded."


def _doors(freight: Freight, dock: Dock) -> tuple[np.ndarray, list[str]]:
    written = _texts(freight, "door")
    spelling = door_spellings(written.unique(), dock.labels)
    found = {text: dock.find(label) for text, label in spelling.items()}
    doors = np.array([UNKNOWN if found[text] is None else found[text] for text in written])
    named = (written != "").to_numpy()
    unknown = named & (doors == UNKNOWN)
    if not unknown.any():
        return doors, []
    fault = (
        f"{unknown.sum():,} of {named.sum():,} trailers were unloaded at doors that the terminal does not "
        f"have: {listed(map(repr, written[unknown].unique()))}."
    )
    advice = (
        f"Its doors run from {dock.labels[0]} to {dock.labels[-1]}. Correct `doors` or `labels` under "
        "[dock], or name the column of the strip doors with --column door=HEADER."
    )
    return doors, [_stray_doors_warning(unknown, named, fault, advice)]


def _texts(freight: Freight, column: str) -> pd.Series:
    if column not in freight.table:
        return pd.Series([""] * len(freight.night))
    return freight.per_trailer(column).fillna("").astype(str)


def _minutes(freight: Freight, column: str) -> np.ndarray:
    times = freight.per_trailer(column).to_numpy("datetime64[us]")
    return (times - freight.midnight[freight.night]) / np.timedelta64(60, "s")
