import pandas as pd
import pytest
from hypothesis import given, settings
from pytest import approx

import crossdock
from crossdock.files.plans.work_lists import read_work_lists
from crossdock.files.source import FileCopy
from crossdock.files.writing import csv_bytes
from tests.problems.sequence.nights import nights, posed, rule_sets, seeds, terminal_of, written_night


@settings(max_examples=12)
@given(nights, rule_sets, seeds)
def test_simulating_a_file_without_randomness_gives_the_planned_figures(night, rules, seed):
    problem = posed(night, **rules)
    genome = problem.starts()[seed % 7]
    lists = FileCopy("lists.csv", csv_bytes(problem.plan(genome)))
    simulation = crossdock.simulate(
        night.shipments,
        terminal_of(night),
        work_lists=lists,
        randomness=False,
        blocking=False,
        replications=1,
    )
    means = simulation.summary.set_index("measure")["mean"]
    assert [means["travel"], means["makespan"]] == approx(problem.score(genome[None])[0][0], abs=1e-6)


@pytest.fixture(scope="module")
def problem():
    return posed(written_night({1: [3, 4], 2: [4]}, [3, 4], [0, 10, 20, 30]), workers=1)


def read(problem, edit):
    plan = edit(problem.plan(problem.heuristic("trailer-at-a-time")))
    return read_work_lists(plan, problem.floor.terminal, problem.floor.freight)


def test_rows_may_be_sorted_any_way(problem):
    lists = read(problem, lambda plan: plan.iloc[::-1])
    assert (lists.to_door.tolist(), lists.ahead.tolist(), lists.notes) == ([2, 3, 3], [-1, 0, -1], ())


def test_lists_out_of_order_are_read_as_any_order(problem):
    lists = read(problem, lambda plan: plan.assign(destination=["D4", "D3", "D4"], to_door=["4", "3", "4"]))
    assert lists.ahead.tolist() == [-1, -1, -1]
    assert "any order" in lists.notes[0]


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        (lambda plan: plan.iloc[:-1], "T2 to D4 has 0 in place of 1"),
        (lambda plan: plan.assign(trailer=["T1", "T1", "T9"]), "'T9' is not in this night's shipments"),
        (lambda plan: plan.assign(step=[1, 1, 2]), "comes twice"),
        (lambda plan: plan.assign(step=[2, 1, 3]), "wait for each other"),
        (lambda plan: plan.assign(from_door=["1", "2", "2"]), "more than one door"),
        (lambda plan: plan.assign(to_door="77"), "77"),
        (lambda plan: pd.concat([plan.assign(id=1), plan.assign(id=2)]), "several plans"),
    ],
)
def test_faults_are_named(problem, edit, message):
    with pytest.raises(crossdock.InputError, match=message):
        read(problem, edit)
