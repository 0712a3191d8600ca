from itertools import combinations

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import crossdock
from crossdock.evaluators.draws import new_stream
from crossdock.evaluators.layout.records import LABOUR, SCORES, new_workspace
from crossdock.operators.kernel_archive import new_archive
from crossdock.operators.layout.bartholdi_gue import Chain, Stage, alternating_layout, swap_in_turn
from crossdock.problems.layout.problem import LayoutProblem

VOLUMES = pd.DataFrame({"destination": list("ABCD"), "units": [10, 400, 30, 200]})
PROBLEM = LayoutProblem(
    crossdock.read_terminal(10), crossdock.read_shipments(VOLUMES), "labour", strip_doors=2
)


def test_the_start_alternates_busy_stack_doors_and_strip_doors_from_the_middle_out():
    # By centrality the doors are 3, 8, 2, 4, 7, 9, and then the corners.
    assert alternating_layout(PROBLEM, 2).tolist() == [-2, 3, 1, -1, -2, -2, 2, -1, 0, -2]


@given(st.permutations([0, 1, 2, 3, -1, -1, -2, -2, -2, -2]))
def test_a_cold_round_takes_each_better_swap_in_the_order_of_the_doors(start):
    def cost(roles):
        return PROBLEM.measure(np.array([roles], np.int32))[0, LABOUR]

    roles, tried = list(start), 0
    for one, other in combinations(range(10), 2):
        swapped = list(roles)
        swapped[one], swapped[other] = roles[other], roles[one]
        tried += swapped != roles
        roles = swapped if cost(swapped) < cost(roles) - 1e-9 else roles
    held = np.array([start], np.int32)
    chain = Chain(held, PROBLEM.measure(held).repeat(3, axis=0), np.zeros(2, np.int64), np.zeros(1, np.int64))
    stage = Stage(np.eye(SCORES)[LABOUR], -1e-9, tried, new_stream(0))  # below 0, so ties are refused
    archive, model = new_archive(8, 10, stage.weights), PROBLEM.model
    swap_in_turn(model, new_workspace(model), PROBLEM.constraints, PROBLEM.rules, chain, archive, stage)
    assert chain.roles[0].tolist() == roles


def test_it_runs_on_a_history_within_its_budget_and_reports_true_scores(cases):
    case = cases / "tiny"
    inputs = case / "shipments.csv", case / "terminal.toml"
    options = {
        "current": case / "current.csv",
        "algorithm": "bartholdi-gue",
        "evaluations": 1500,
        "max_moves": 4,
    }
    run = crossdock.layout(*inputs, **options)
    assert run.run["evaluations"] == 1500
    assert run.front["moves"].max() <= 4
    assert run.front["labour"].min() < run.run["baselines"]["today"]["labour"]
    assert crossdock.evaluate(*inputs, layout=run.pick(1))["travel"] == pytest.approx(run.front["travel"][0])
    assert crossdock.layout(*inputs, **options, jobs=1).front.equals(run.front)


def test_it_ends_when_the_rules_leave_no_swap():
    terminal = {"dock": {"doors": 5}, "rules": {"pinned": {"A": 1, "B": 2, "C": 3, "D": 4}}}
    run = crossdock.layout(VOLUMES, terminal, algorithm="bartholdi-gue", evaluations=500)
    assert run.run["stopped"] == "finished"
