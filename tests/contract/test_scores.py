"""One plan has the same scores as a layout, a layout with given doors, a schedule and an assignment."""

import numpy as np
import pytest
from pytest import approx

import crossdock
from tests.contract.nights import PRACTICES, as_assignment, as_schedule, minutes, night, simulated

SHARED = ("travel", "congestion", "labour")


def roomy_night(seed):
    """Each trailer finds a door of its own, so the policy's plan is an assignment too. Two stay idle."""
    return night(seed, trailers=5, strips=7, spread=4)


def dragline(carts):
    line = {"share": 0.6, "carts": carts, "missed": 0.1, "direction": "clockwise"}
    return {"handling": {"dragline": line}}


def every_score(night):
    """By scorer, the scores and broken rules of the plan that the policy makes."""
    played, (scorer, roles) = night.played(), night.scorer()
    doors = played["door"].to_numpy() - 1
    return {
        "layout": night.evaluate(),
        "given doors": {
            **scorer.nights(roles, doors).iloc[0],
            "broken_rules": scorer.broken_rules(roles, doors),
        },
        "schedule": night.evaluate(schedule=as_schedule(played), slot=1),
        "assignment": night.evaluate(layout=as_assignment(night, played)),
    }


def assert_agree(scores):
    expected = scores["layout"]
    for scorer, own in scores.items():
        assert [own[name] for name in SHARED] == approx([expected[name] for name in SHARED]), scorer
        assert own["broken_rules"] == expected["broken_rules"], scorer
    assert scores["schedule"]["waiting"] == approx(expected["waiting"])


@pytest.mark.parametrize("practice", PRACTICES)
def test_every_scorer_agrees_under_each_practice(practice):
    scores = every_score(roomy_night(len(practice)).with_tables(**PRACTICES[practice]))
    assert (scores["layout"]["congestion"] > 0) == (practice != "no interference")
    assert_agree(scores)


def test_set_ups_and_shipments_add_their_minutes_and_a_lengthened_service_adds_no_labour():
    given = roomy_night(0).with_tables(yard={"policy": "fcfs"})
    plain = given.evaluate()["labour"]
    added = (6 * 5 + 1.5 * len(given.shipments)) / 60
    assert given.with_tables(**PRACTICES["paperwork"]).evaluate()["labour"] == approx(plain + added)
    lengthened = given.with_tables(handling={"interference_lengthens_service": True})
    assert lengthened.evaluate()["labour"] == approx(plain)


@pytest.mark.parametrize("practice", ["paperwork", "lengthened"])
def test_a_searched_schedule_ends_its_trailers_when_the_layout_kernel_does(practice):
    given = roomy_night(2).with_tables(**PRACTICES[practice])
    problem = crossdock.schedule(
        given.shipments, given.terminal, layout=given.layout, slot=1, dry_run=True
    ).problem
    assert problem.timetable(problem.policies["best-door"]).end == approx(given.played()["end"].to_numpy())


@pytest.mark.parametrize("practice", ["plain", "paperwork", "lengthened", "spotting"])
def test_one_worker_empties_one_trailer_in_its_service_time_less_the_last_drive_back(practice):
    given = night(3, trailers=1, strips=1, spread=0, doubled=()).with_tables(**PRACTICES[practice])
    played = given.played()
    problem = crossdock.sequence(
        given.shipments, given.terminal, layout=as_assignment(given, played), workers=1, dry_run=True
    ).problem
    last = problem.plan(problem.heuristic("trailer-at-a-time")).iloc[-1]
    distance = problem.floor.terminal.dock.distance[int(last["to_door"]) - 1, int(last["from_door"]) - 1]
    assert minutes(last["end"]) + distance / 16 == approx(played["end"].item())


@pytest.mark.parametrize("practice", ["plain", "paperwork"])
def test_the_simulation_without_randomness_works_the_same_plan_in_the_same_time(practice):
    given = roomy_night(4).with_tables(**PRACTICES[practice]).with_tables(handling={"interference": 0})
    played, expected = given.played(), given.evaluate()
    for plan in ({}, {"schedule": as_schedule(played)}, {"layout": as_assignment(given, played)}):
        floor = simulated(given, **plan)
        assert (floor["travel"], floor["labour"]) == approx((expected["travel"], expected["labour"]))


@pytest.mark.parametrize(("carts", "jammed"), [(2.0, False), (0.1, False), (0.02, True)])
def test_every_scorer_agrees_on_a_dragline_and_on_its_jam(carts, jammed):
    scores = every_score(roomy_night(5).with_tables(**dragline(carts)))
    assert any("fill the dragline" in rule for rule in scores["layout"]["broken_rules"]) == jammed
    assert_agree(scores)


def test_a_worse_dragline_never_lowers_a_schedules_labour():
    given = roomy_night(5)
    schedule = as_schedule(given.played())
    labours = [
        given.with_tables(**dragline(carts)).evaluate(schedule=schedule)["labour"]
        for carts in (2.0, 0.5, 0.1, 0.02)
    ]
    assert (np.diff(labours) > 0).all()


def test_a_jam_counts_at_an_open_strip_door_that_no_trailer_uses():
    given = night(0, trailers=1, strips=0, spread=0, doubled=()).with_tables(yard={"policy": "fcfs"})
    layout = given.layout.assign(role="closed", destination="")
    # The trailer is at door 1. Whichever way the carts circle, all of them pass door 2 or door 9.
    layout.loc[layout["door"].isin([1, 2, 9]), "role"] = "strip"
    layout.loc[layout["door"].between(3, 7), ["role", "destination"]] = [["stack", name] for name in "ABCDE"]
    given = given._replace(layout=layout).with_tables(**dragline(0.02))
    scores = every_score(given)
    assert "fill the dragline" in scores["layout"]["broken_rules"][0]
    assert_agree(scores)
    layout.loc[layout["door"].isin([2, 9]), "role"] = "closed"
    scores = every_score(given)
    assert scores["layout"]["broken_rules"] == []
    assert_agree(scores)
