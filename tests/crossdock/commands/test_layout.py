import itertools
import json

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import crossdock
from crossdock.results.choosing import shortlist

MADE = crossdock.generate(doors=16, nights=12, seed=4)
THREE = ["travel", "waiting", "congestion"]


def search(shipments=MADE.shipments, terminal=MADE.terminal, **options):
    return crossdock.layout(shipments, terminal, **{"current": MADE.current, "evaluations": 1500, **options})


@pytest.fixture(scope="module")
def result():
    return search()


@pytest.fixture
def tiny(cases):
    return [cases / "tiny/shipments.csv", "--terminal", cases / "tiny/terminal.toml"]


def test_the_whole_exact_front_of_the_tiny_case(cli, tiny, cases):
    done = cli("layout", *tiny, "--strip-doors", "1:5", "--evaluations", 30_000, "--out", "run")
    assert done.status == 0 and "run/report.html" in done.out
    exact = pd.read_csv(cases / "tiny/exact_front.csv")
    assert pd.read_csv("run/front.csv")[THREE].to_numpy() == pytest.approx(exact.to_numpy(), abs=1e-6)


def test_savings_are_paired_over_the_latest_quarter(result):
    nights = sorted(set(MADE.shipments["date"]))
    row = result.front.iloc[-1]
    plan, columns = result.pick(int(row["id"])), {"labour": "saved_hours", "travel": "saved_travel"}

    def scores(layout, night):
        return crossdock.evaluate(MADE.shipments, MADE.terminal, layout=layout, date=night)

    fitted = [scores(plan, night) for night in nights[:9]]
    ours, today = ([scores(layout, night) for night in nights[9:]] for layout in (plan, MADE.current))
    for name, column in columns.items():
        assert row[name] == pytest.approx(np.mean([night[name] for night in fitted]))
        assert row[f"test_{name}"] == pytest.approx(np.mean([night[name] for night in ours]))
        paired = stats.ttest_rel([night[name] for night in today], [night[name] for night in ours])
        assert (row[f"{column}_low"], row[f"{column}_high"]) == pytest.approx(paired.confidence_interval())
    assert result.run["saving"].items() >= {"against": "today", "held_out": True, "nights": 3}.items()


def test_the_search_never_sees_held_out_nights(result):
    later = MADE.shipments["date"] >= sorted(set(MADE.shipments["date"]))[9]
    changed = search(MADE.shipments.assign(units=MADE.shipments["units"] + 3 * later))
    assert changed.solutions.equals(result.solutions)
    assert (changed.front["test_travel"] > result.front["test_travel"]).all()


def test_average_flows_lie_between_today_and_the_search(result):
    today, average = (result.run["baselines"][name] for name in ("today", "average flows"))
    assert result.front["travel"].min() < average["travel"] < today["travel"]


def test_a_destination_seen_only_in_test_nights_gets_a_door():
    test = crossdock.generate(doors=16, nights=2, seed=5).shipments.replace({"D001": "Zürich"})
    found = search(test=test, evaluations=100)
    assert (found.solutions["destination"] == "Zürich").sum() == len(found.front)
    assert any("Only the held-out nights" in note and "Zürich" in note for note in found.run["notes"])


def test_each_further_move_buys_the_most_it_can(cases):
    files = cases / "tiny/shipments.csv", cases / "tiny/terminal.toml"
    options = {"current": cases / "tiny/current.csv", "objectives": "travel,moves", "strip_doors": "2:4"}
    found = crossdock.layout(*files, evaluations=20_000, **options)
    problem, best = found.problem, {}
    for stacks in itertools.permutations(range(8), 3):
        layouts = np.empty((32, 8), np.int32)
        layouts[:, stacks] = range(3)
        layouts[:, np.setdiff1d(range(8), stacks)] = list(itertools.product([-1, -2], repeat=5))
        layouts = layouts[np.isin((layouts == -1).sum(axis=1), [2, 3, 4])]
        for travel, moves in problem.score(problem.genome(layouts))[0]:
            best[moves] = min(best.get(moves, np.inf), travel)
    exact = {
        moves: travel for moves, travel in best.items() if all(travel < best[m] for m in best if m < moves)
    }
    assert dict(zip(found.front["moves"], found.front["travel"], strict=True)) == exact
    assert exact[0] == found.run["baselines"]["today"]["travel"]
    # Every change here takes another worker or more waiting, so the balanced plan is not recommended.
    assert found.front.set_index("id")["moves"][shortlist(found)["balanced"]] > 0
    assert found.run["recommended"] is None


@pytest.mark.parametrize("algorithm", ["memetic", "nsga2", "deap-nsga2", "yu-ga", "yu-local-search"])
def test_pins_and_the_limit_on_moves_hold(algorithm):
    terminal = {**MADE.terminal, "rules": {"pinned": {"D003": [4]}}}
    found = search(terminal=terminal, max_moves=4, algorithm=algorithm, evaluations=300)
    for _, plan in found.solutions.groupby("id"):
        rows = plan[["role", "destination"]].to_numpy()
        assert rows[3].tolist() == ["stack", "D003"]
        assert (rows != MADE.current[["role", "destination"]].to_numpy()).any(axis=1).sum() <= 4


def test_no_saving_is_claimed_against_a_jammed_dragline():
    def terminal(carts):
        return {
            **MADE.terminal,
            "handling": {"dragline": {"share": 1, "carts": carts, "direction": "clockwise", "missed": 0}},
        }

    def jams(carts):
        return crossdock.evaluate(MADE.shipments, terminal(carts), layout=MADE.current)["broken_rules"]

    carts = next(carts for carts in np.arange(3, 0, -0.05) if jams(carts))
    found = search(terminal=terminal(float(carts)), holdout=0, evaluations=500)
    assert found.run.get("saving", {}).get("against") != "today"
    assert any("Today's layout breaks a rule" in warning for warning in found.run["warnings"])


def test_a_single_objective_gives_one_plan():
    assert len(search(objectives="labour", evaluations=200).front) == 1


def test_demo_and_generate_say_that_they_are_synthetic(cli, tmp_path):
    done = cli("demo", "--evaluations", 100, "--json")
    record = json.loads(done.out)
    assert "synthetic" in done.err and (tmp_path / record["folder"] / "report.html").is_file()
    assert [cli("generate", "--doors", 12, "--out", name).status for name in ("a", "b", "a")] == [0, 0, 2]
    assert (tmp_path / "a/shipments.csv").read_bytes() == (tmp_path / "b/shipments.csv").read_bytes()
    assert "Synthetic" in (tmp_path / "a/terminal.toml").read_text()


@pytest.mark.parametrize(
    ("words", "status", "message"),
    [
        (["--objectives", "travle"], 2, "Did you mean 'travel'"),
        (["--objectives", "travel,moves"], 2, "--current"),
        (["--strip-doors", "5:2"], 2, "MIN must be"),
        (["--strip-doors", "few"], 2, "MIN:MAX"),
        (["--strip-doors", "6:8"], 3, "8 doors"),
        (["--holdout", "1"], 2, "--holdout"),
        (["--holdout", "0.9"], 2, "leaves none"),
        (["--time", "nan"], 2, "--time"),
        (["--seed", "-1"], 2, "--seed"),
        (["--jobs", "0"], 2, "--jobs"),
        (["--wage", "-3"], 2, "--wage"),
        (["--limit", "waiting"], 2, "--limit"),
        (["--limit", "travel=1", "--evaluations", "50"], 3, "The limit on travel"),
        (["--policy", "any-dor"], 2, "Did you mean 'any-door'"),
        (["--resume"], 2, "--out"),
        (["--test", "absent.csv"], 2, "absent.csv"),
    ],
)
def test_bad_options_get_one_message_and_leave_nothing(cli, tiny, tmp_path, words, status, message):
    done = cli("layout", *tiny, *words)
    assert (done.status, done.out) == (status, "") and message in done.err
    assert not list(tmp_path.glob("runs/*"))


def test_evaluate_says_when_it_completes_the_current_layout(cli, tmp_path):
    (tmp_path / "night.csv").write_text("trailer,destination,units\nT1,Reno,2\nT1,Omaha,1\n")
    (tmp_path / "old.csv").write_text("door,role,destination\n1,strip,\n2,stack,Reno\n")
    (tmp_path / "new.csv").write_text("door,role,destination\n1,strip,\n2,stack,Reno\n3,stack,Omaha\n")
    done = cli("evaluate", "night.csv", "--doors", 4, "--layout", "new.csv", "--current", "old.csv")
    assert done.status == 0 and "--current: The layout has no door for 'Omaha'" in done.err


def test_evaluate_warns_of_doors_over_their_capacity(cli, tmp_path):
    (tmp_path / "night.csv").write_text("trailer,destination,units\nT1,Reno,12\nT1,Omaha,10\n")
    (tmp_path / "doors.csv").write_text("door,role,destination\n1,strip,\n2,stack,Reno\n3,stack,Omaha\n")
    (tmp_path / "site.toml").write_text("[dock]\ndoors = 4\n[rules]\ndoor_capacity = 10\n")
    done = cli("evaluate", "night.csv", "--terminal", "site.toml", "--layout", "doors.csv")
    assert done.status == 0 and "Reno has 12.0 units" in done.err and "Omaha" not in done.err
