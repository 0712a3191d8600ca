"""Nights small enough to work out by hand. Facing doors are a minute apart, and so is each handling."""

import pandas as pd
import pytest

from crossdock import InfeasibleError, simulate

TERMINAL = {
    "dock": {"doors": 4, "width": 60, "door_spacing": 30},
    "handling": {"speed": 1, "unload_minutes": 1, "load_minutes": 1},
    "yard": {"changeover_minutes": 10, "fetch_minutes": 5},
}
LAYOUT = pd.DataFrame(
    {"door": [1, 2, 3], "role": ["strip", "strip", "stack"], "destination": ["", "", "Reno"]}
)


def at(minutes):
    return pd.Timestamp("2026-03-02 20:00") + pd.Timedelta(minutes=minutes)


def night(*trailers):
    rows = [("2026-03-02", name, at(arrival), "Reno", units) for name, arrival, units in trailers]
    return pd.DataFrame(rows, columns=["date", "trailer", "arrival", "destination", "units"])


def means(shipments, terminal=TERMINAL, **options):
    options = {"randomness": False, "replications": 1, "outbound_capacity": 99, **options}
    return simulate(shipments, terminal, **options).summary.set_index("measure")["mean"].to_dict()


def test_the_six_measures_with_a_queue_at_the_stack_door():
    # A loads from minute 2 to 3 and is back at 4. B comes at 2.5, waits until 3, and is back at 5.5.
    assert means(night(("A", 0, 1), ("B", 0, 1)), layout=LAYOUT) == pytest.approx(
        {
            "worker_time": 9.5,
            "travel": 300,
            "makespan": 5.5,
            "driving_time": 5,
            "bottleneck_driving_time": 3,
            "balance": (4 / 5.5 + 1) / 2,
            "blocked_time": 0.5,
            "passing_time": 0,
            "labour": 9.5 / 60,
            "waiting": 0,
            "lateness": 0,
            "finish": 5.5,
            "missed": 0,
        }
    )


def test_a_full_outbound_trailer_stops_its_door_for_a_changeover():
    # The second unit is in at minute 7; the third comes at 10 and waits until 17.
    full = {"layout": LAYOUT, "outbound_capacity": 2}
    assert means(night(("A", 0, 3)), **full)["blocked_time"] == pytest.approx(7)
    assert means(night(("A", 0, 3)), **full, blocking=False)["makespan"] == pytest.approx(12)


def test_a_trailer_waits_in_the_yard_for_a_worker_who_starts_late():
    shipments = night(("A", 0, 9), ("B", 0, 1))
    assert means(shipments, layout=LAYOUT, worker_starts=[0, 20])["waiting"] == pytest.approx(20 + 5)
    assert means(shipments, layout=LAYOUT, workers=1)["waiting"] == pytest.approx(36 + 10 + 5)


def test_a_delay_in_a_schedule_passes_to_the_next_trailer_at_the_door():
    shipments = night(("A", 0, 1), ("B", 0, 1)).assign(due=at(20))
    schedule = pd.DataFrame({"trailer": ["A", "B"], "door": 1, "start": [at(0), at(15)]})
    plan = {"layout": LAYOUT, "schedule": schedule, "workers": 1}
    assert [means(shipments, **plan)[name] for name in ("waiting", "lateness")] == pytest.approx([15, 0])
    late = means(shipments, **plan, worker_starts=[6])
    assert [late["waiting"], late["lateness"]] == pytest.approx([6 + 20, 4])


def test_one_forklift_at_a_time_enters_an_inbound_trailer():
    trips = {"worker": [1, 2], "step": 1, "trailer": "A", "destination": "Reno", "from_door": 1, "to_door": 3}
    lists = pd.DataFrame(trips).assign(start=at(0))
    assert means(night(("A", 0, 2)), work_lists=lists, blocking=False)["makespan"] == pytest.approx(3)
    blocked = means(night(("A", 0, 2)), work_lists=lists)
    assert [blocked["makespan"], blocked["blocked_time"]] == pytest.approx([4, 1])


def test_random_times_have_the_moments_of_their_uniform_distributions():
    spreads = {"handling_spread": 0.3, "speed_spread": 0.5}
    runs = simulate(night(("A", 0, 1)), TERMINAL, layout=LAYOUT, replications=2000, **spreads).replications
    handling = runs["worker_time"] - runs["driving_time"]
    assert [handling.mean(), handling.var()] == pytest.approx([2, 2 * 0.6**2 / 12], rel=0.08)
    assert runs["driving_time"].mean() == pytest.approx(
        2 * 1.0986, rel=0.02
    )  # The mean of 1 / speed is ln 3.


def test_late_trailers_come_as_often_and_as_late_as_asked():
    schedule = pd.DataFrame({"trailer": ["A"], "door": 1, "start": at(0)})
    steady = {"handling_spread": 0, "speed_spread": 0, "replications": 2000}
    shipments = night(("A", 0, 1)).assign(due=at(4))
    late = simulate(shipments, TERMINAL, layout=LAYOUT, schedule=schedule, late_share=0.4, **steady)
    delays = late.replications["lateness"]
    assert [(delays > 1e-6).mean(), delays.mean(), delays.max()] == pytest.approx([0.4, 6, 30], rel=0.08)


def test_a_trailer_with_no_door_it_may_use_is_named():
    terminal = {**TERMINAL, "rules": {"trailer_doors": {"reefer": [4]}}}
    with pytest.raises(InfeasibleError, match="trailer A"):
        means(night(("A", 0, 1)).assign(kind="Reefer"), terminal, layout=LAYOUT)


def test_any_door_draws_each_free_door_equally_often_and_alike_in_every_plan():
    # The round trip is 120 long from door 1, and 180 from door 2.
    options = {"policy": "any-door", "randomness": False, "replications": 200}
    runs = simulate(night(("A", 0, 1)), TERMINAL, layout={"a": LAYOUT, "b": LAYOUT}, **options).replications
    travel = runs.pivot(index="replication", columns="plan", values="travel")
    assert travel["a"].value_counts(normalize=True).to_dict() == pytest.approx({120: 0.5, 180: 0.5}, abs=0.07)
    assert travel["a"].equals(travel["b"])


def test_any_door_calls_trailers_in_order_of_arrival():
    # With one strip door, a trip takes 4 minutes. A ends at 4, B runs from 19 to 31, and C starts at 46.
    shipments, one_door = night(("A", 0, 1), ("B", 1, 3), ("C", 2, 1)), LAYOUT.drop(index=1)
    assert means(shipments, layout=one_door, policy="any-door")["waiting"] == pytest.approx(18 + 44)


def test_spotting_set_up_and_a_meal_break_delay_the_finish_and_miss_a_cut_off():
    # A starts at 2 and ends at 2 + 3 + 1 + 4. After the break, changeover and fetch, B runs from 55 to 67.
    handling = {"setup_minutes": 3, "shipment_minutes": 1, "break_at": "20:05", "break_minutes": 30}
    terminal = {
        **TERMINAL,
        "handling": TERMINAL["handling"] | handling,
        "yard": TERMINAL["yard"] | {"spot_minutes": 2},
        "schedule": {"cutoffs": {"Reno": "21:00"}},
    }
    played = means(night(("A", 0, 1), ("B", 0, 2)), terminal, layout=LAYOUT, workers=1)
    expected = {"waiting": 2 + 55, "finish": 67, "labour": 20 / 60, "missed": 2, "lateness": 7}
    assert {name: played[name] for name in expected} == pytest.approx(expected)
