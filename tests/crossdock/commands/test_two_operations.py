import itertools

import numpy as np
import pandas as pd
import pytest

import crossdock
from crossdock.problems.errors import InputError

NIGHTLY = ["travel", "waiting", "congestion", "labour"]
DOCK = {"dock": {"doors": 6}}


def shipments(destinations, hour, seed, days=(2, 3, 4)):
    rng = np.random.default_rng(seed)
    rows = [
        (f"2026-03-0{day}", f"T{trailer}", f"2026-03-0{day} {hour}:{trailer}0", name, rng.integers(1, 12))
        for day, trailer, name in itertools.product(days, range(4), destinations)
    ]
    return pd.DataFrame(rows, columns=["date", "trailer", "arrival", "destination", "units"])


FIRST, SECOND = shipments(["Local", "Both"], 18, 1), shipments(["Both", "Late"], 22, 2)


def search(terminal=DOCK, second=SECOND, **options):
    return crossdock.layout(FIRST, terminal, second=second, **{"evaluations": 400, "jobs": 1, **options})


def layout_table(uses):
    roles = [use if use in ("strip", "closed") else "stack" for use in uses]
    names = [use if role == "stack" else "" for use, role in zip(uses, roles, strict=True)]
    return pd.DataFrame({"door": range(1, len(uses) + 1), "role": roles, "destination": names})


def uses_of(plan):
    uses = plan["destination"].where(plan["role"] == "stack", plan["role"])
    return list(zip(*(uses[plan["operation"] == name] for name in ("first", "second")), strict=True))


def scored(first_layout, second_layout, terminal=DOCK, second=SECOND):
    parts = ((FIRST, first_layout), (second, second_layout))
    scores = [crossdock.evaluate(freight, terminal, layout=layout) for freight, layout in parts]
    return [scores[0][name] + scores[1][name] for name in NIGHTLY]


@pytest.mark.parametrize("algorithm", ["memetic", "nsga2", "deap-nsga2"])
def test_every_plan_is_consistent_and_obeys_the_rules(algorithm):
    rules = {"stack_only": [1], "closed": [8], "pinned": {"Local": [1, 2]}, "apart": [["Both", "Late"]]}
    result = search({"dock": {"doors": 8}, "rules": rules}, algorithm=algorithm)
    for _, plan in result.solutions.groupby("id"):
        uses = uses_of(plan)
        assert [*uses[:2], uses[7]] == [("Local", "closed"), ("Local", "strip"), ("closed", "closed")]
        both, late = uses.index(("Both", "Both")), uses.index(("strip", "Late"))
        assert abs(both - late) > 1 or both // 4 != late // 4
        assert sum(first != second for first, second in uses) == 3


def test_the_search_finds_the_best_of_all_consistent_pairs():
    result = search(objectives="labour")
    problem = result.problem
    stacks = range(len(problem.freight.destinations))
    every = {
        order
        for strips in (1, 2, 3)
        for order in itertools.permutations([*stacks, *[-1] * strips, *[-2] * (3 - strips)])
    }
    scores = problem.score(problem.genome(np.array(sorted(every), np.int32)))[0]
    assert result.front["labour"].item() == pytest.approx(scores.min())


def test_a_picked_plan_is_scored_per_operation_and_taken_back_as_todays(cli, tmp_path):
    FIRST.to_csv("first.csv", index=False)
    SECOND.to_csv("second.csv", index=False)
    command = [
        "layout",
        "first.csv",
        "--second",
        "second.csv",
        "--doors",
        6,
        "--evaluations",
        200,
        "--jobs",
        1,
    ]
    assert cli(*command, "--out", "run").status == 0
    assert cli("pick", "run", "--id", 1, "--out", "plan.csv").status == 0
    figures = pd.read_csv("run/front.csv").loc[0, NIGHTLY].tolist()
    assert scored(tmp_path / "plan.csv", tmp_path / "plan.csv") == pytest.approx(figures)
    again = search(current=tmp_path / "plan.csv", max_moves=0)
    assert again.front.loc[0, NIGHTLY].tolist() == pytest.approx(figures)
    assert again.front[["moves", "saved_hours"]].to_numpy().tolist() == [[0, 0]]


@pytest.mark.parametrize("days", [(2, 3, 4), (5, 6, 7, 8)])
def test_savings_are_measured_on_held_out_nights_against_today_as_it_stands(days):
    today = layout_table(["Local", "strip", "Late", "Both", "closed", "closed"])
    second = shipments(["Both", "Late"], 22, 2, days)
    result = search(second=second, current=today, holdout=0.25, max_moves=2)
    baseline = result.run["baselines"]["today"]
    last = [freight[freight["date"] == freight["date"].max()] for freight in (FIRST, second)]
    labour = sum(crossdock.evaluate(night, DOCK, layout=today)["labour"] for night in last)
    assert baseline["test_labour"] == pytest.approx(labour)
    assert result.front["saved_hours"].tolist() == pytest.approx(list(labour - result.front["test_labour"]))
    assert result.front["moves"].max() <= 2


def test_volumes_alone_suffice():
    first, second = (
        freight.groupby("destination", as_index=False)["units"].sum() for freight in (FIRST, SECOND)
    )
    result = crossdock.layout(first, DOCK, second=second, evaluations=100, jobs=1)
    assert result.objectives == ("travel", "congestion")
    assert ("Local", "strip") in uses_of(result.pick())


def test_the_front_does_not_depend_on_the_number_of_workers():
    assert search(jobs=2).solutions.equals(search(jobs=1).solutions)


def test_each_operation_is_measured_on_its_own_test_file():
    today = layout_table(["Local", "strip", "Late", "Both", "closed", "closed"])
    tests = shipments(["LOCAL", "Both"], 18, 3, (8, 9)), shipments(["Both", "Late"], 22, 4, (8, 9))
    result = search(current=today, test=tests[0], second_test=tests[1], evaluations=100)

    def labour(layout):
        return sum(crossdock.evaluate(freight, DOCK, layout=layout)["labour"] for freight in tests)

    assert list(result.run["baselines"]) == ["today", "average flows"]
    assert result.front["saved_hours"][0] == pytest.approx(labour(today) - labour(result.pick(1)))
    with pytest.raises(InputError, match="--second-test"):
        search(test=tests[0])
    with pytest.raises(InputError, match="Give --second too"):
        search(second=None, test=tests[0], second_test=tests[1])


def test_no_saving_is_claimed_against_a_jammed_dragline():
    line = {"share": 1, "carts": 0.22, "direction": "clockwise", "missed": 0}
    terminal = {**DOCK, "handling": {"dragline": line}}
    today = layout_table(["Local", "Late", "closed", "Both", "strip", "strip"])
    result = search(terminal, current=today, policy="fcfs")
    assert result.run["saving"]["against"] == "average flows"
    assert any("operation: Full carts fill the dragline" in warning for warning in result.run["warnings"])
    assert result.front["saved_hours"].max() < result.front["labour"].min()
