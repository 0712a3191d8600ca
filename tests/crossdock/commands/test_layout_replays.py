"""Replays of the held-out nights: what they keep, and that the headline and a roll-out rest on them."""

import numpy as np
import pandas as pd
import pytest

import crossdock
from crossdock.problems.freight.shipments import Freight
from crossdock.reporting.headline import assumptions
from crossdock.results.replays import REPLAYS, replayed

MADE = crossdock.generate(doors=16, nights=12, seed=4)
DATES = sorted(set(MADE.shipments["date"]))
FITTED = {**MADE.terminal, "calibration": {"fitted": ["handling.speed"]}}


def labelled(dates):
    """Each trailer's origin names it, so that it can be recognised in a replay. Some nights are thin."""
    rows = MADE.shipments[MADE.shipments["date"].isin(dates)]
    rows = rows[~rows["date"].isin([DATES[0], DATES[-1]]) | (rows["trailer"] < "T005")]
    return Freight.from_table(rows.assign(origin=rows["date"] + rows["trailer"]))


def patterns(freight):
    units = np.bincount(freight.night[freight.trailer], freight.units).round(6)
    return [(tuple(freight.arrival[freight.night == night]), units[night]) for night in range(len(units))]


def test_every_night_lends_its_arrivals_and_volume_equally_often():
    searched, held_out = labelled(DATES[:9]), labelled(DATES[9:])
    expected = (patterns(searched) + patterns(held_out)) * (3 * REPLAYS // len(DATES))
    assert sorted(patterns(replayed(searched, held_out))) == sorted(expected)


def test_a_replay_holds_whole_held_out_loads_once_each_and_its_own_nights_first():
    held_out = labelled(DATES[9:])
    again = replayed(labelled(DATES[:9]), held_out)
    loads = held_out.table.groupby("origin")["destination"].agg(list)
    for number, (_, night) in enumerate(again.table.groupby("date")):
        dealt = night.groupby("origin")["destination"].agg(list)
        assert dealt.to_dict() == loads[dealt.index].to_dict()
        date = DATES[9 + number // REPLAYS]
        assert dealt.index.str.startswith(date).sum() == min(
            len(dealt), loads.index.str.startswith(date).sum()
        )


def test_trailers_are_shuffled_but_stay_near_their_own_time():
    held_out = labelled(DATES[8:11])
    again = replayed(labelled(DATES[1:8]), held_out)
    own = pd.Series(held_out.arrival, held_out.per_trailer("origin"))[again.per_trailer("origin")]
    assert np.corrcoef(own, again.arrival)[0, 1] > 0.7
    assert len({tuple(night["origin"]) for _, night in again.table.groupby("date")}) > REPLAYS


def test_only_a_calibrated_headline_is_measured_on_replays():
    options = {"current": MADE.current, "evaluations": 600, "jobs": 1}
    plain, result = (crossdock.layout(MADE.shipments, site, **options) for site in (MADE.terminal, FITTED))
    assert not plain.run["saving"]["replayed"] and "Nights" not in assumptions(plain)
    assert "replayed" in assumptions(result)["Nights"]
    pd.testing.assert_frame_equal(result.tables["nights"], plain.tables["nights"])
    pd.testing.assert_series_equal(result.front["saved_hours"], plain.front["saved_hours"])

    record = Freight.from_table(MADE.shipments)
    again = replayed(record.only(DATES[:9]), record.only(DATES[9:]))
    today, plan = (crossdock.evaluate(again, FITTED, layout=own) for own in (MADE.current, result.pick()))
    hours = today["labour"] - plan["labour"] - (today["congestion"] - plan["congestion"]) / 60
    saving = result.run["saving"]
    assert saving["nights"] == 3 and saving["low"] < hours < saving["high"]
    assert saving["hours"] == pytest.approx(hours) != plain.run["saving"]["hours"]
    assert crossdock.rollout(result, step=16).stages["hours"].iloc[-1] == pytest.approx(hours)
