"""The fit against floors whose true times are known."""

import dataclasses

import numpy as np
import pandas as pd
import pytest

from crossdock.calibrating.fitting import fit_nights
from crossdock.calibrating.other_loading import other_loading
from crossdock.calibrating.site import site_of
from crossdock.files.plans.reconciling import read_reconciled
from crossdock.files.terminal.reader import read_terminal
from crossdock.problems.freight.shipments import Freight
from crossdock.problems.layout.scorer import LayoutScorer
from tests.crossdock.calibrating.hidden_floor import HiddenFloor


def site_for(floor, without=(), terminal=None, laid_out=True):
    record = floor.record.astype({"door": str}).drop(columns=list(without))
    terminal, freight, layout, _ = read_reconciled(
        floor.layout, read_terminal(terminal or floor.terminal), Freight.from_table(record)
    )
    return site_of(terminal, freight, layout if laid_out else None)


def fitted(floor, **options):
    """The fit, and its values by their keys without the table."""
    site = site_for(floor, **options)
    fit = fit_nights(site, site.stamps.night)
    return fit, {finding.key.split(".")[1]: finding.value for finding in fit.findings}


def test_the_terms_add_up_to_what_the_scorer_counts():
    floor = HiddenFloor(nights=3)
    floor.layout.loc[floor.stack[0], "destination"] = "D1"  # A destination with two doors.
    floor.record["destination"] = floor.record["destination"].replace("D0", "D1")
    times = {
        "speed": 2,
        "unload_minutes": 0.3,
        "load_minutes": 0.9,
        "setup_minutes": 3,
        "shipment_minutes": 0.5,
    }
    handling = times | {"hours": 4, "pallet_jack": {"share": 0.2, "speed": 0.7}}
    site = site_for(floor, terminal={"dock": {"doors": 40, "shape": "L"}, "handling": handling})
    terms, linear = site.terms, site.terms.linear
    scores = LayoutScorer(site.terminal, site.freight).nights(terms.layout.roles, site.stamps.door)
    delay = terms.delay(1.2, 4)
    work = (
        terms.stated
        + 3 * linear["setup"]
        + 1.2 * linear["unit"]
        + linear["shipment"] / 2
        + linear["driving"] / 2
    )
    assert delay.sum() > 0 and terms.stated.sum() > 0
    assert np.bincount(site.stamps.night, delay) == pytest.approx(scores["congestion"].to_numpy())
    assert np.bincount(site.stamps.night, work + delay) / 60 == pytest.approx(scores["labour"].to_numpy())


@pytest.mark.parametrize("habit", ["any-door", "best-door", "fcfs"])
def test_the_times_the_crew_and_the_habit_are_found_without_the_workers_names(habit):
    floor = HiddenFloor(habit=habit, interference=1.5, pace=0.03, noise=0.03)
    fit, found = fitted(floor, without=["worker"])
    assert (found["policy"], found["crew"], found["shipment_minutes"]) == (habit, floor.crew, 0)
    assert found["speed"] == pytest.approx(floor.speed, rel=0.1)
    assert found["unload_minutes"] + found["load_minutes"] == pytest.approx(floor.unit_minutes, rel=0.1)
    assert found["setup_minutes"] == pytest.approx(floor.setup, abs=0.7)
    assert found["interference"] == pytest.approx(floor.interference, rel=0.3)
    assert found["changeover_minutes"] + found["fetch_minutes"] == pytest.approx(10, abs=0.5)
    assert found["break_minutes"] is None and not fit.choice.warnings


@pytest.mark.parametrize("stops_work", [False, True])
def test_a_break_is_found_and_is_taken_neither_for_work_nor_for_interference(stops_work):
    floor = HiddenFloor(break_at=1200, break_stops_work=stops_work, shipment=0.8, spot=4, noise=0.03)
    _, found = fitted(floor)
    assert found["break_at"] in ("19:55", "20:00", "20:05")
    assert found["break_minutes"] == pytest.approx(30, abs=2)
    assert found["interference"] == 0
    assert found["shipment_minutes"] == pytest.approx(0.8, abs=0.15)
    assert found["spot_minutes"] == pytest.approx(4, abs=0.5)
    assert found["speed"] == pytest.approx(floor.speed, rel=0.1)


def test_skewed_rounded_and_late_stamps_leave_the_mean_service_unbiased():
    floor = HiddenFloor(nights=20, noise=0.25, pace=0, rounding=5, late=0.1)
    site = site_for(floor)
    service = fit_nights(site, site.stamps.night).service
    linear = site.terms.linear
    true = floor.setup + floor.unit_minutes * linear["unit"] + linear["driving"] / floor.speed
    # The median trailer is 3% quicker than the mean one, and late stamps would add 60%.
    assert service.minutes.sum() == pytest.approx(true.sum(), rel=0.02)


def test_a_habit_between_two_policies_gets_a_warning():
    fit, found = fitted(HiddenFloor(habit="best-door", diligence=0.65))
    assert found["policy"] == "best-door" and "--policy any-door,best-door" in fit.choice.warnings[0]


@pytest.mark.parametrize("habit", ["any-door", "best-door"])
def test_without_a_layout_no_handling_time_is_written(habit):
    _, found = fitted(HiddenFloor(habit=habit, nights=20), laid_out=False)
    assert (found["policy"], found["crew"]) == (habit, 8)
    assert found["speed"] is found["load_minutes"] is found["interference"] is None


def test_what_the_record_cannot_tell_is_left_open():
    quiet = HiddenFloor(nights=5, trailers=12, crew=12, speed=30, noise=0.2)
    _, found = fitted(quiet, without=["worker"])
    assert found["speed"] is found["crew"] is found["fetch_minutes"] is found["changeover_minutes"] is None
    short_of_doors = dataclasses.replace(quiet, trailers=36, strip_doors=4)
    _, found = fitted(short_of_doors, without=["worker"])
    assert found["crew"] is None and found["fetch_minutes"] is not None


def test_workers_who_relieve_each_other_are_not_all_counted():
    floor = HiddenFloor()
    floor.record["worker"] += np.where(floor.record["arrival"].dt.hour < 19, " early", " late")
    assert fitted(floor)[1]["crew"] == floor.crew


def test_quiet_nights_that_name_few_workers_do_not_shrink_the_crew():
    floor = HiddenFloor(nights=9)
    number = floor.record["trailer"].str[1:].astype(int)
    floor.record = floor.record[(floor.record["date"] < "2026-03-05") | (number < 5)]
    assert fitted(floor)[1]["crew"] == floor.crew


def test_trailers_that_wait_for_the_shift_to_begin_do_not_count_as_slow_spotting():
    floor = HiddenFloor(nights=5, trailers=60)
    floor.record["arrival"] = pd.to_datetime(floor.record["date"]) + pd.Timedelta(hours=12)
    _, found = fitted(floor)
    assert found["spot_minutes"] is None and found["crew"] == floor.crew
    assert found["changeover_minutes"] + found["fetch_minutes"] == pytest.approx(10, abs=2)


def test_a_forklift_meets_only_the_loading_of_others_while_it_works():
    site = site_for(HiddenFloor(nights=3, missing=0))
    terms, stamps = site.terms, site.stamps.only(np.arange(3))
    stamps = dataclasses.replace(stamps, start=np.array([0.0, 10.0, 100.0]), worker=np.arange(3))
    met = other_loading(terms, stamps, np.array([20.0, 40.0, 20.0]))
    # The second trailer is worked during half of the first, and loads its units over 40 minutes.
    assert met.passing[0] == pytest.approx(terms.trips_past[0] @ terms.door_units[1] / 40 / 2)
    assert met.queueing[0] == pytest.approx(terms.trips_to[0] @ terms.door_units[1] / 40 / 2)
    assert met.passing[0] > 0 and met.passing[2] == met.queueing[2] == 0
