from collections import Counter
from itertools import pairwise

import numpy as np
import pandas as pd
import pytest

from crossdock.problems.freight.growth import grown, weekdays
from crossdock.problems.freight.shipments import Freight


def freight_of(starts, names=None):
    """Ten trailers a night, each with two shipments. Their units tell the night and the trailer."""
    rows = [
        (
            names[night] if names else start[:10],
            f"T{trailer}",
            pd.Timestamp(start) + pd.Timedelta(minutes=7 * trailer),
            destination,
            100 * night + trailer,
        )
        for night, start in enumerate(starts)
        for trailer in range(10)
        for destination in "AB"
    ]
    return Freight.from_table(
        pd.DataFrame(rows, columns=["date", "trailer", "arrival", "destination", "units"])
    )


FREIGHT = freight_of([f"2026-03-{day:02} 23:30" for day in (2, 3, 9, 10, 16, 17)])


def visits(freight):
    return Counter(zip(freight.night, freight.arrival, freight.per_trailer("units"), strict=True))


@pytest.mark.parametrize("volume", [0.5, 1, 1.05, 1.2, 4])
def test_the_volume_is_a_count_of_whole_trailers(volume):
    freight = grown(FREIGHT, volume, 0)
    assert len(freight.night) == round(60 * volume) and freight.nights == FREIGHT.nights
    assert (np.diff(freight.first_shipment) == 2).all()


def test_copies_come_from_other_nights_of_the_weekday_at_their_time_of_day():
    added, days = visits(grown(FREIGHT, 1.5, 0)) - visits(FREIGHT), weekdays(FREIGHT)
    assert added.total() == 30
    for night, arrival, units in added:
        source, trailer = divmod(units, 100)
        assert source != night and days[source] == days[night] and arrival == 23.5 * 60 + 7 * trailer


def test_a_seed_fixes_the_draw_and_larger_volumes_add_to_smaller_ones():
    draws = [visits(grown(FREIGHT, volume, 3)) for volume in (0.5, 0.8, 1, 1.1, 1.15, 1.17, 1.3)]
    assert all(smaller < larger for smaller, larger in pairwise(draws))
    assert draws[-1] == visits(grown(FREIGHT, 1.3, 3)) != visits(grown(FREIGHT, 1.3, 4))


def test_copies_stay_within_their_shift_also_across_midnight():
    starts = ["2026-03-02 23:50", "2026-03-10 00:10", "2026-03-16 08:00"]
    freight = grown(freight_of(starts, ["late", "later", "morning"]), 2, 0)
    spans = freight.table.groupby("date")["arrival"].agg(np.ptp)
    assert (spans < pd.Timedelta(hours=2)).all()
