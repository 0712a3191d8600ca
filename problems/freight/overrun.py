"""Whether one night's work runs into the next. The models start every night with an empty yard."""

import numpy as np

from crossdock.problems.freight.shipments import Freight

_MINUTE = np.timedelta64(60, "s")


def overrun_warnings(freight: Freight, end: np.ndarray) -> list[str]:
    """`end` is when each trailer is done, in minutes from its night's midnight."""
    if len(freight.nights) < 2:
        return []
    midnight, firsts = (freight.midnight - freight.midnight[0]) / _MINUTE, freight.first_trailer[:-1]
    opens = midnight + freight.arrival[firsts]
    last_arrival = midnight + freight.arrival[freight.first_trailer[1:] - 1]
    done = midnight + np.maximum.reduceat(end, firsts)
    by_time = np.argsort(opens, kind="stable")
    night, following = by_time[:-1], by_time[1:]
    overrun = done[night] - opens[following]
    # Nights whose arrivals overlap are alternatives, such as scenarios, and do not follow each other.
    late = (overrun > 0) & np.isfinite(overrun) & (last_arrival[night] < opens[following])
    if not late.any():
        return []
    return [
        f"One night's work runs into the next after {late.sum()} of {len(freight.nights)} nights, first "
        f"after {freight.nights[night[late][0]]}, by up to {overrun[late].max():,.0f} minutes. Each night "
        "is scored from an empty yard, so the waiting is too low. To score such days as one stretch, give "
        "them the same name in the column `date`."
    ]
