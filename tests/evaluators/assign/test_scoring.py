import json

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import crossdock
from crossdock.evaluators.assign.records import FIGURES
from crossdock.problems.layout.scorer import LayoutScorer
from tests.problems.assign.cases import PAPER_DOCK, PAPER_FLOWS, door_problem, shipments, split_travel

SEEDS = st.integers(0, 9999)
PRACTICE = {"setup_minutes": 4, "shipment_minutes": 0.5, "interference": 2.5, "hours": 1}
MIXED = {
    "dock": {"shape": "L", "wings": [8, 8]},
    "handling": {
        "pallet_jack": {"speed": 0.8, "load": 0.5, "share": 0.2},
        "dragline": {"share": 0.3, "load": 2, "carts": 3, "direction": "clockwise", "missed": 0.2},
    },
    "rules": {"door_counts": {"D1": 2}},
}


def drawn(problem, seed):
    genome = problem.random(np.random.default_rng(seed))
    return genome, problem.plan(genome), problem.score(genome[None])[0][0]


@settings(max_examples=10)
@given(SEEDS, st.sampled_from([11, 14.5, 20, 40]))
def test_the_split_is_as_cheap_as_a_linear_program_makes_it(seed, capacity):
    table = shipments(seed, trailers=6, destinations=2)
    problem = door_problem(table, {"dock": {"doors": 24}, "rules": {"door_capacity": capacity}})
    genome, plan, (travel,) = drawn(problem, seed)
    assert travel == pytest.approx(split_travel(table, problem.terminal, plan))
    flows = problem.scorer.flows(problem.placing(genome))
    assert flows.groupby("to_door")["units"].sum().max() <= capacity + 1e-6
    sent, brought = (each.groupby(["trailer", "destination"])["units"].sum() for each in (flows, table))
    assert sent.to_dict() == pytest.approx(brought.to_dict())


@settings(max_examples=10)
@given(SEEDS, st.sampled_from([{}, PRACTICE]))
def test_congestion_and_labour_follow_the_model_door_by_door(seed, handling):
    table = shipments(seed, trailers=5, destinations=4)
    terminal = {"dock": {"doors": 14}, "handling": handling, "rules": {"door_capacity": 25}}
    problem, window = door_problem(table, terminal, FIGURES[:3]), 60 if handling else 40 + 120
    genome, _, (travel, congestion, labour) = drawn(problem, seed)
    flows, delay = problem.scorer.flows(problem.placing(genome)).astype({"from_door": int, "to_door": int}), 0
    for door, units in flows.groupby("to_door")["units"].sum().items():
        busy, (wall, column) = min(units * 0.74 / window, 0.95), divmod(door - 1, 7)
        for trip in flows.itertuples():
            low, high = sorted([(trip.from_door - 1) % 7, (trip.to_door - 1) % 7])
            if (trip.to_door - 1) // 7 == wall and low < column < high:
                delay += handling.get("interference", 1) * 2 * trip.units * 0.74 * busy / (1 - busy)
    assert congestion == pytest.approx(delay)
    worked = table["units"].sum() * 1.48 + travel / (60 * 1.18) + (5 * 4 + len(table) / 2 if handling else 0)
    assert labour == pytest.approx((worked + delay) / 60)


@settings(max_examples=10)
@given(SEEDS)
def test_mixed_handling_in_an_l_dock_scores_as_the_layout_kernels_score_it(seed):
    problem = door_problem(shipments(seed, trailers=5, destinations=4), MIXED, FIGURES[:3])
    genome, _, scores = drawn(problem, seed)
    place = problem.placing(genome)
    nights = LayoutScorer(problem.terminal, problem.freight).nights(problem.roles[genome], place[:5])
    assert scores == pytest.approx(nights[list(FIGURES[:3])].iloc[0].tolist())
    assert problem.scorer.congestion(place)["congestion"].sum() == pytest.approx(scores[1])


@settings(max_examples=10)
@given(SEEDS)
def test_a_swap_scores_as_the_swapped_plan_does(seed):
    problem = door_problem(shipments(seed, trailers=4), MIXED, FIGURES)
    place = problem.placing(drawn(problem, seed)[0])
    for (one, other), scores in zip(problem.pairs, problem.swap_scores(place[None])[0], strict=True):
        swapped = place.copy()
        swapped[[one, other]] = place[[other, one]]
        assert scores == pytest.approx(problem.score(problem.genome(swapped)[None])[0][0])


def test_the_papers_own_layout_costs_670_one_way():
    trailers, destinations = ["", *"6135724", "", ""], ["", *"27446513", ""]
    layout = pd.DataFrame(
        [(door, "strip", "", name) for door, name in enumerate(trailers, 1) if name]
        + [(door, "stack", name, "") for door, name in enumerate(destinations, 11) if name],
        columns=["door", "role", "destination", "trailer"],
    )
    scores = crossdock.evaluate(PAPER_FLOWS, PAPER_DOCK, layout=layout)
    assert (scores["travel"], scores["waiting"], scores["broken_rules"]) == (1340, 0, [])
    one_door = layout[layout["door"] != 15]
    (broken,) = crossdock.evaluate(PAPER_FLOWS, PAPER_DOCK, layout=one_door)["broken_rules"]
    assert broken.startswith("door_capacity: 4 gets 390 units")
    with pytest.raises(crossdock.InputError, match="no door for 6"):
        crossdock.evaluate(PAPER_FLOWS, PAPER_DOCK, layout=layout[layout["trailer"] != "6"])


def test_a_full_floor_has_the_travel_of_the_independent_program(cases):
    case = cases / "floor96"
    scores = crossdock.evaluate(case / "shipments.csv", case / "terminal.toml", layout=case / "doors.csv")
    assert scores["travel"] == json.loads((case / "expected.json").read_text())["round_trip_travel"]
