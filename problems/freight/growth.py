"""Growth as more trailers, each a copy of one that came on a like night."""

import numpy as np
import pandas as pd

from crossdock.problems.errors import InputError
from crossdock.problems.freight.shipments import Freight

WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")

_DAY = 1440.0
_SAME_SHIFT = 240.0  # the most minutes between the middle arrivals of two like nights, on the clock
_MOST_SHIPMENTS = 20_000_000


def weekdays(freight: Freight) -> np.ndarray:
    """Per night, an index into WEEKDAYS."""
    return np.asarray(pd.DatetimeIndex(freight.midnight).day_of_week)


def grown(freight: Freight, volume: float, seed: int) -> Freight:
    """The same nights with `volume` times as many trailers. Below 1, trailers are left out at random.

    A copy keeps its load and its time of day. With one seed, each volume has all the trailers of every
    smaller volume, so that the steps between volumes are not blurred by different draws.
    """
    if volume == 1:
        return freight
    if volume * len(freight.table) > _MOST_SHIPMENTS:
        raise InputError(
            f"--volume {volume:g} makes more than {_MOST_SHIPMENTS:,} shipments. Give less, or fewer nights."
        )
    changes = _shared_out(np.diff(freight.first_trailer), abs(volume - 1), seed)
    days, middles = weekdays(freight), _middle_arrivals(freight)
    kept, copied = [], []
    for night, change in enumerate(changes):
        rng = np.random.default_rng([seed, night])
        own = np.arange(*freight.first_trailer[night : night + 2])
        if volume < 1:
            kept.append(np.sort(rng.permutation(own)[: max(len(own) - change, 1)]))
            continue
        pool = np.flatnonzero(_like_nights(night, days, middles)[freight.night])
        copied.append(np.resize(rng.permutation(pool), change))
    if volume < 1:
        table = freight.table[np.isin(freight.trailer, np.concatenate(kept))]
    else:
        hosts = np.repeat(np.arange(len(changes)), changes)
        table = pd.concat([freight.table, _copies(freight, np.concatenate(copied), hosts, middles)])
    return Freight.from_table(table, freight.destinations, freight.notes)


def _shared_out(counts: np.ndarray, share: float, seed: int) -> np.ndarray:
    """That share of each night's count, in whole trailers, and right in total however small the counts are.

    This is Webster's method of apportionment, under which no night's number falls as the share grows.
    """
    most = np.ceil(counts * share).astype(int) + 1
    night = np.repeat(np.arange(len(counts)), most)
    rank = np.arange(len(night)) - (np.cumsum(most) - most)[night]
    tie_break = np.random.default_rng(seed).random(len(counts))[night]
    order = np.lexsort((tie_break, (rank + 0.5) / counts[night]))
    return np.bincount(night[order[: round(counts.sum() * share)]], minlength=len(counts))


def _middle_arrivals(freight: Freight) -> np.ndarray:
    first = freight.first_trailer
    return np.asarray(freight.arrival[(first[:-1] + first[1:]) // 2])


def _like_nights(night: int, days: np.ndarray, middles: np.ndarray) -> np.ndarray:
    """The other nights of this weekday and time of day; else of any weekday; else the night itself."""
    itself = np.arange(len(days)) == night
    apart = np.abs((middles - middles[night] + _DAY / 2) % _DAY - _DAY / 2)
    same_shift = (apart <= _SAME_SHIFT) & ~itself
    return next(like for like in (same_shift & (days == days[night]), same_shift, itself) if like.any())


def _copies(freight: Freight, trailers: np.ndarray, hosts: np.ndarray, middles: np.ndarray) -> pd.DataFrame:
    """The shipments of these trailers, each trailer moved to its night among `hosts` under a new name."""
    sizes, sources = np.diff(freight.first_shipment)[trailers], freight.night[trailers]
    copy = np.repeat(np.arange(len(trailers)), sizes)
    rows = freight.first_shipment[trailers][copy] + np.arange(len(copy)) - (np.cumsum(sizes) - sizes)[copy]
    # Like nights that begin on either side of midnight count their minutes from different days.
    extra_days = np.rint((middles[hosts] - middles[sources]) / _DAY).astype("timedelta64[D]")
    moved = (freight.midnight[hosts] - freight.midnight[sources] + extra_days)[copy]
    table = freight.table.iloc[rows]
    names = [f"{freight.trailers[trailer]} (copy {number})" for number, trailer in enumerate(trailers, 1)]
    return table.assign(
        date=np.array(freight.nights, dtype=object)[hosts[copy]],
        trailer=np.array(names, dtype=object)[copy],
        **{name: table[name] + moved for name in ("arrival", "due") if name in table},
    )
