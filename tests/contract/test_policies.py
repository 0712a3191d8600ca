"""Everything that hands out doors follows the layout kernel, trailer by trailer, ties included."""

import heapq

import pandas as pd
import pytest
from pytest import approx

import crossdock
from crossdock.files.terminal.reader import terminal_bytes
from tests.contract.nights import PRACTICES, minutes, night, simulated

POLICIES = ["best-door", "fcfs"]


def queueing_night(seed, **handling):
    return night(seed, trailers=12, strips=4, spread=90).with_tables(handling=handling)


def dispatched(night, folder, policy):
    """Each trailer's door and start, if the office hears of each arrival, and of each door when it said."""
    shipments, terminal, layout = folder / "night.csv", folder / "terminal.toml", folder / "layout.csv"
    night.shipments.to_csv(shipments, index=False)
    night.layout.to_csv(layout, index=False)
    terminal.write_bytes(terminal_bytes(crossdock.read_terminal(night.terminal)))
    arrivals = night.shipments.drop_duplicates("trailer")
    # At one moment, doors come before arrivals, and the lower number first.
    events = [(row.arrival, 1, row.trailer, {"arrive": row.trailer}) for row in arrivals.itertuples()]
    orders = {}
    while events:
        time, _, _, what = heapq.heappop(events)
        event = crossdock.dispatch(
            shipments,
            terminal,
            layout=layout,
            state=folder / "state.json",
            policy=policy,
            at=str(time),
            **what,
        )["event"]
        if event["start"]:
            door, free_at = int(event["door"]), pd.Timestamp(event["free_at"]).round("ms")
            orders[event["trailer"]] = {"door": door, "start": minutes(event["start"])}
            heapq.heappush(events, (free_at, 0, door, {"free": door}))
    return pd.DataFrame.from_dict(orders, orient="index").sort_index()


def assert_same_stays(stays, played):
    assert stays["door"].to_dict() == played["door"].to_dict()
    assert stays["start"].to_dict() == approx(played["start"].to_dict(), abs=1e-3)


def cases():
    """Every practice under best-door and some under fcfs, with a crew for every other one."""
    return [
        pytest.param(
            queueing_night(seed, **({"crew": 3} if (seed + turn) % 2 else {})).with_tables(**tables),
            policy,
            id=f"{name}, {policy}",
        )
        for seed, (name, tables) in enumerate(PRACTICES.items())
        for turn, policy in enumerate(POLICIES)
        if policy == "best-door" or name in ("plain", "meal break")
    ]


@pytest.mark.parametrize(("night", "policy"), cases())
def test_dispatch_gives_the_kernels_doors_and_starts(night, policy, tmp_path):
    played = night.played(policy)
    assert (played["start"] - night.scorer()[0].freight.arrival > 7).any(), "no trailer went to the yard"
    assert_same_stays(dispatched(night, tmp_path, policy), played)


@pytest.mark.parametrize(("night", "policy"), cases())
def test_the_simulation_without_randomness_has_the_kernels_travel_and_waiting(night, policy):
    if night.terminal["handling"].get("interference_lengthens_service"):
        # On the floor a forklift is held up by other forklifts, and not by the formula.
        night = night.with_tables(handling={"interference": 0})
    expected, floor = night.evaluate(policy=policy), simulated(night, policy=policy)
    assert (floor["travel"], floor["waiting"]) == approx((expected["travel"], expected["waiting"]))


@pytest.mark.parametrize("seed", range(2))
def test_cutoff_first_is_the_same_in_the_kernel_in_dispatch_and_on_the_floor(seed, tmp_path):
    cutoffs = {"A": "19:45", "B": "20:20", "D": "21:00"}
    given = queueing_night(seed, crew=2).with_tables(schedule={"cutoffs": cutoffs})
    assert_same_stays(dispatched(given, tmp_path, "cutoff-first"), given.played("cutoff-first"))
    expected, floor = given.evaluate(policy="cutoff-first"), simulated(given, policy="cutoff-first")
    assert (floor["travel"], floor["missed"]) == approx((expected["travel"], expected["missed"]))
    assert expected["missed"] < given.evaluate(policy="best-door")["missed"]


@pytest.mark.parametrize("policy", POLICIES)
@pytest.mark.parametrize("seed", range(3))
def test_a_schedules_baseline_is_the_policy_where_the_grid_costs_no_time(seed, policy):
    given = queueing_night(seed, setup_minutes=seed).with_tables(yard={"fetch_minutes": 0})
    problem = crossdock.schedule(
        given.shipments, given.terminal, layout=given.layout, slot=0.25, dry_run=True
    ).problem
    plan = problem.plan(problem.policies[policy]).set_index("trailer")
    stays = pd.DataFrame({"door": plan["door"].astype(int), "start": plan["start"].map(minutes)})
    assert_same_stays(stays, given.played(policy))


def test_any_door_is_first_come_first_served_where_there_is_one_strip_door(tmp_path):
    given = night(0, trailers=5, strips=1, spread=60).with_tables(**PRACTICES["spotting"])
    played = given.played("fcfs")
    assert given.played("any-door")["start"].tolist() == approx(played["start"].tolist())
    assert_same_stays(dispatched(given, tmp_path, "any-door"), played)
    assert simulated(given, policy="any-door")["waiting"] == approx(given.evaluate(policy="fcfs")["waiting"])


@pytest.mark.parametrize(("stated", "taken"), [("fcfs", "fcfs"), ("any-door", "best-door")])
def test_commands_that_name_doors_follow_the_terminals_policy_but_for_any_door(stated, taken, tmp_path):
    given = queueing_night(1).with_tables(yard={"policy": stated})
    played = given.played(taken)
    assert given.played("fcfs")["door"].tolist() != given.played("best-door")["door"].tolist()
    assert_same_stays(dispatched(given, tmp_path, None), played)
    lists = crossdock.sequence(given.shipments, given.terminal, layout=given.layout, workers=2, dry_run=True)
    assert (lists.problem.floor.door + 1).tolist() == played["door"].tolist()
    assert given.evaluate()["travel"] == given.evaluate(policy=stated)["travel"]
