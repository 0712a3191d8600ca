"""The decoder against the independent checker, and its congestion against the layout scorer's."""

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import crossdock
from crossdock.problems.freight.synthetic import synthetic_terminal
from crossdock.problems.layout.scorer import LayoutScorer
from tests.problems.schedule.nights import faults, nights, practised_nights, roles_of, scores, stays_of


@given(nights() | practised_nights(), st.integers(0, 99))
def test_any_genome_decodes_to_the_earliest_starts_with_true_scores(night, seed):
    try:
        problem = crossdock.schedule(
            night.shipments(), night.terminal(), layout=night.layout(), dry_run=True
        ).problem
    except crossdock.InfeasibleError:
        assume(False)
    genome = problem.random(np.random.default_rng(seed))
    problem.require_genomes(genome[None])
    (values,), (violation,) = problem.score(genome[None])
    roles, stays = night.roles or roles_of(problem.layout(genome)), stays_of(problem.plan(genome))
    expected = scores(night, roles, stays)
    assert values == pytest.approx([expected["travel"], expected["waiting"]])
    figures = problem.figures(genome)
    for name in ("congestion", "labour"):
        assert figures[name] == pytest.approx(expected[name])
    assert (violation > 0) == bool(faults(night, roles, stays)) == bool(problem.broken_rules(genome))
    for name, (door, start) in stays.items() if violation == 0 else ():
        assert faults(night, roles, {**stays, name: (door, start - night.slot)})
    again = problem.encoded(problem.decoded(genome[None])[0])[0]
    problem.require_genomes(again[None])
    assert stays_of(problem.plan(again)) == stays


@pytest.mark.parametrize("dock", [{"doors": 16}, {"shape": "L", "doors": 24}])
def test_congestion_and_labour_agree_with_the_layout_model(dock):
    shipments = synthetic_terminal(16, 5, 9, 1, 3).shipments
    shipments["handling"] = np.resize(["forklift", "dragline", "pallet_jack"], len(shipments))
    terminal = {
        "dock": dock,
        "handling": {
            "pallet_jack": {"speed": 0.8, "load": 2},
            "dragline": {"carts": 1.5, "missed": 0.2, "direction": "clockwise"},
        },
        "rules": {"door_counts": {"D001": 2}},
    }
    problem = crossdock.schedule(shipments, terminal, objectives="travel,congestion", dry_run=True).problem
    scorer, rng = LayoutScorer(problem.tonight.terminal, problem.tonight.freight), np.random.default_rng(0)
    for genome in (problem.random(rng) for _ in range(5)):
        timetable, figures = problem.timetable(genome), problem.figures(genome)
        expected = scorer.nights(timetable.roles, timetable.door).iloc[0]
        assert expected["congestion"] > 0
        for name in ("travel", "congestion", "labour"):
            assert figures[name] == pytest.approx(expected[name])
