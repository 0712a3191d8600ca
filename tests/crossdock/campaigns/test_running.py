import json
import subprocess
import sys
import time

import moocore
import numpy as np
import pandas as pd
import pytest
import tomli_w

import crossdock
from crossdock.campaigns.execution.store import Store
from crossdock.results.advice import ranking
from tests.crossdock.campaigns.studies import TINY, Faulty, Guessing, stored_plans, tiny_campaign


def written_at(folder):
    return {path: path.stat().st_mtime_ns for path in folder.glob("runs/*/run.json")}


def test_a_second_time_only_what_is_missing_or_damaged_is_done(tmp_path):
    first = crossdock.campaign(tiny_campaign(3), out=tmp_path, jobs=1)
    before, plans = written_at(tmp_path), stored_plans(first)
    damaged = tmp_path / "runs" / first.results["key"][0]
    (damaged / "solutions.csv").unlink()
    second = crossdock.campaign(tiny_campaign(4), out=tmp_path, jobs=1)
    assert second.size["missing"] == 2 and second.results["seed"].tolist() == [0, 1, 2, 3]
    assert [path.parent for path, at in before.items() if written_at(tmp_path)[path] != at] == [damaged]
    assert plans.items() <= stored_plans(second).items()
    (damaged / "front.csv").write_text("id\n1\n")
    with pytest.raises(crossdock.InputError, match=r"front\.csv is damaged"):
        crossdock.campaign(tiny_campaign(4), out=tmp_path, jobs=1)


def test_a_failed_run_is_recorded_and_tried_again_next_time(tmp_path):
    (marker := tmp_path / "broken").touch()
    algorithms = {"faulty": {"algorithm": Faulty(str(marker))}, "sound": {"algorithm": Guessing()}}
    tables, folder = tiny_campaign(1, algorithms=algorithms), tmp_path / "out"
    results = crossdock.campaign(tables, out=folder, jobs=1).results
    assert results[["status", "message"]].to_numpy().tolist() == [
        ["failed", "ZeroDivisionError: on purpose"],
        ["done", ""],
    ]
    marker.unlink()
    again = crossdock.campaign(tables, out=folder, jobs=1)
    assert again.size["missing"] == 1 and set(again.results["status"]) == {"done"}


def test_rules_that_nothing_satisfies_are_an_answer(cli, tmp_path):
    shut = {
        "shipments": str(TINY / "shipments.csv"),
        "terminal": {"dock": {"doors": 8}, "rules": {"closed": ["1-6"]}},
    }
    (tmp_path / "shut.toml").write_text(tomli_w.dumps(tiny_campaign(instances={"shut": shut})))
    answer = cli("campaign", "shut.toml", "--jobs", 1)
    assert answer.status == 3 and "2 runs found no plan" in answer.err
    assert json.loads(cli("campaign", "shut.toml", "--json").out)["missing"] == 0


def test_a_folder_serves_one_campaign(tmp_path):
    with Store(tmp_path / "busy", "campaign").held(), pytest.raises(crossdock.InputError, match="is using"):
        crossdock.campaign(tiny_campaign(), out=tmp_path / "busy")
    other = tiny_campaign(campaign={"name": "other", "decision": "layout", "time": 1})
    with pytest.raises(crossdock.InputError, match="belongs to the campaign 'campaign'"):
        crossdock.campaign(other, out=tmp_path / "busy")
    with pytest.raises(crossdock.InputError, match="no campaign's"):
        crossdock.campaign(other, out=tmp_path)
    (tmp_path / "busy" / "campaign.json").write_text('{"format": 2, "name": "other"}')
    with pytest.raises(crossdock.InputError, match="Upgrade"):
        crossdock.campaign(other, out=tmp_path / "busy")


@pytest.mark.slow
def test_a_killed_campaign_resumes_to_the_same_fronts(cli, tmp_path):
    (tmp_path / "study.toml").write_text(tomli_w.dumps(tiny_campaign(12)))
    unbroken = crossdock.campaign(tmp_path / "study.toml", out=tmp_path / "unbroken", jobs=1)
    folder = tmp_path / "runs" / "study"
    with subprocess.Popen(
        [sys.executable, "-m", "crossdock", "campaign", "study.toml", "--jobs", "1"]
    ) as process:
        while len(written_at(folder)) < 2 and process.poll() is None:
            time.sleep(0.002)
        process.kill()
    before = written_at(folder)
    assert 2 <= len(before) < 12
    assert json.loads(cli("campaign", "study.toml", "--jobs", 1, "--json").out)["missing"] == 12 - len(before)
    assert before.items() <= written_at(folder).items()
    assert stored_plans(crossdock.campaign(tmp_path / "study.toml")) == stored_plans(unbroken)


@pytest.mark.slow
def test_two_processes_give_the_serial_fronts(tmp_path):
    algorithms = {"own": {"algorithm": Guessing()}, "memetic": {}, "deap-nsga2": {"population": 12}}
    serial = crossdock.campaign(tiny_campaign(algorithms=algorithms), out=tmp_path / "serial", jobs=1)
    parallel = crossdock.campaign(tiny_campaign(algorithms=algorithms), out=tmp_path / "parallel", jobs=2)
    assert len(stored_plans(serial)) == 6
    assert stored_plans(parallel) == stored_plans(serial)


def test_the_merged_front_holds_the_best_plans_of_all_runs(tmp_path):
    instance = {"generate": {"doors": 16, "nights": 20, "seed": 4}, "current": True}
    # Under a limit on moves, these short runs need not beat average flows to be recommended.
    study = tiny_campaign(3, instances={"made": instance}, options={"max_moves": 10})
    outcome = crossdock.campaign(study, out=tmp_path, jobs=1)
    runs = {key: crossdock.load(tmp_path / "runs" / key) for key in outcome.results["key"]}
    merged, names = outcome.merged("made"), ["travel", "waiting", "congestion"]
    best = moocore.filter_dominated(pd.concat([run.front for run in runs.values()])[names].to_numpy())
    assert merged.front[names].to_numpy() == pytest.approx(np.unique(best, axis=0))
    assert merged.front["run"].nunique() > 1
    advised = merged.front.set_index("id").loc[merged.run["recommended"]]
    assert merged.run["recommended"] == ranking(merged).idxmin()
    assert merged.run["saving"]["hours"] == pytest.approx(advised["headline_hours"])
    nights = merged.tables["nights"].query("not held_out").groupby("plan")["travel"].mean()
    assert nights["today"] == pytest.approx(outcome.baselines.set_index("baseline")["travel"]["today"])
    for plan in merged.front.itertuples():
        source = runs[plan.run]
        own_id = source.front.loc[
            (source.front[names] == [plan.travel, plan.waiting, plan.congestion]).all(axis=1), "id"
        ].item()
        assert merged.pick(plan.id).equals(source.pick(own_id))
        assert nights[str(plan.id)] == pytest.approx(plan.travel)
    for row in outcome.results.itertuples():
        chosen = runs[row.key].front.sort_values("travel").iloc[0]
        assert (row.best_travel, row.test_travel) == (chosen["travel"], chosen["test_travel"])
    last = outcome.convergence.groupby("axis")["median"].last()
    assert last.to_numpy() == pytest.approx(outcome.results["hypervolume"].median())
    assert (
        pd.read_csv(tmp_path / "results.csv")["hypervolume"].tolist()
        == outcome.results["hypervolume"].tolist()
    )
