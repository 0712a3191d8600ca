import json
import shutil

import pytest
import tomli_w

import crossdock
from crossdock.campaigns.design.cases import read_cases
from crossdock.campaigns.design.description import read_description
from crossdock.campaigns.design.planning import planned
from crossdock.evo.catalogue import algorithm_named
from tests.crossdock.campaigns.studies import TINY, tiny_campaign

READY = sorted((TINY.parents[2] / "runs").glob("*.toml"))


def jobs_of(source):
    description = read_description(source)
    return planned(description, read_cases(description), {})


def weighted(weight):
    return lambda plan: weight * len(plan)


def keys_of(source):
    return [job.task.key for job in jobs_of(source)]


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        ({"campaign": {"format": 2, "novelty": 1}}, "Upgrade crossdock"),
        ({"campaign": {"decision": "layuot"}}, "Did you mean 'layout'"),
        ({"campaign": {"decision": "layout"}}, "no budget"),
        ({"campaign": {"decision": "layout", "time": 1, "evaluations": 5}}, "both time and evaluations"),
        ({"campaign": {"decision": "layout", "seeds": [1, 1]}}, "seeds is [1, 1]"),
        ({"campaign": {"decision": "layout", "seeds": 0}}, "seeds is 0"),
        ({"instance": {}}, "'instance' is no table"),
        ({"instances": {}}, "no instance"),
        ({"instances": {"a": {"terminal": 8}}}, "exactly one of"),
        ({"instances": {"a": {"shipments": "absent.csv", "terminal": 8}}}, "[instances.a]: Cannot read"),
        ({"instances": {"a": {"shipments": "{}", "each": "absent/*"}}}, "matches it"),
        ({"instances": {"a": {"generate": {"door": 8}}}}, "Did you mean 'doors'"),
        ({"options": {"objective": "travel"}}, "Did you mean 'objectives'"),
        ({"options": {"objectives": "speed"}}, "tiny: Unknown objective"),
        ({"options": {"wage": "high"}}, "wrong type"),
        ({"options": {"current": True}}, "name of a file"),
        ({"algorithms": {"nsga": {}}}, "[algorithms.nsga]: Unknown layout algorithm"),
        ({"algorithms": {"nsga2": {"crossover": [0.5, 2]}}}, "crossover is 2"),
        ({"algorithms": {"nsga2": {"crossover": []}}}, "crossover is []"),
        ({"what_if": {"volume": [1, -1]}}, "volume is -1"),
        ({"what_if": {"policy": ["fcfs", "lifo"]}}, "tiny policy=lifo"),
        ({"what_if": {"policy": "fcfs"}, "options": {"policy": "fcfs"}}, "Keep one"),
        ({"what_if": {"crew": 3}, "campaign": {"decision": "assign"}}, "no bearing on assign"),
    ],
)
def test_a_fault_is_named_before_anything_is_written(cli, tmp_path, tables, words):
    (tmp_path / "bad.toml").write_text(tomli_w.dumps(tiny_campaign(**tables)))
    answer = cli("campaign", "bad.toml")
    assert answer.status == 2 and words in answer.err
    assert not (tmp_path / "runs").exists()


def test_a_dry_run_tells_size_and_time_and_writes_nothing(cli, tmp_path):
    tables = tiny_campaign(5, what_if={"volume": [1, 2]}, algorithms={"nsga2": {"population": 10}})
    (tmp_path / "big.toml").write_text(tomli_w.dumps(tables))
    answer = json.loads(cli("campaign", "big.toml", "--dry-run", "--time", 3600, "--jobs", 2, "--json").out)
    assert (answer["cases"], answer["variants"], answer["runs"], answer["missing"]) == (2, 1, 10, 10)
    assert answer["expected_seconds"] == pytest.approx(5 * 3600, rel=0.01)
    assert not (tmp_path / "runs").exists()


def test_keys_follow_content_and_settings_but_not_names(tmp_path):
    keys = keys_of(tiny_campaign())
    shutil.copy(TINY / "shipments.csv", tmp_path / "copy.csv")
    moved = {"other": {"shipments": str(tmp_path / "copy.csv"), "terminal": str(TINY / "terminal.toml")}}
    spelt_out = {"renamed": {"algorithm": "nsga2", "population": 20, "crossover": 0.9}}
    same = tiny_campaign(instances=moved, algorithms=spelt_out, what_if={"volume": 1, "policy": "best-door"})
    assert keys_of(same) == keys
    (tmp_path / "copy.csv").write_text("".join((TINY / "shipments.csv").read_text().splitlines(True)[:-1]))
    changes = [
        {"instances": moved},
        {"algorithms": {"nsga2": {"population": 21}}},
        {"algorithms": {"nsga3": {"population": 20}}},
        {"algorithms": {"nsga2": {"population": 20, "evaluations": 41}}},
        {"options": {"current": str(TINY / "current.csv")}},
        {"options": {"extra_objectives": {"own": lambda plan: 1.0}}},
        {"options": {"extra_objectives": {"own": lambda plan: 2.0}}},
        *({"options": {"extra_objectives": {"own": weighted(weight)}}} for weight in (1, 2)),
        *({"what_if": factor} for factor in ({"volume": 2}, {"crew": 2}, {"policy": "fcfs"})),
    ]
    keys += [key for change in changes for key in keys_of(tiny_campaign(**change))]
    assert len(set(keys)) == 2 * (len(changes) + 1)


def test_one_entry_serves_a_folder_of_terminals(tmp_path):
    for site in ("north", "south"):
        shutil.copytree(TINY, tmp_path / "sites" / site)
    entry = {"each": "sites/*", "shipments": "{}/shipments.csv", "terminal": "{}/terminal.toml", "time": 2}
    (tmp_path / "all.toml").write_text(tomli_w.dumps(tiny_campaign(1, instances={"site": entry})))
    jobs = jobs_of(tmp_path / "all.toml")
    assert [(job.case.name, job.task.budget) for job in jobs] == [
        (f"site {name}", {"time": 2}) for name in ("north", "south")
    ]


def test_volume_scales_the_test_nights_too_and_crew_reaches_the_terminal():
    tables = tiny_campaign(
        1, options={"test": str(TINY / "shipments.csv")}, what_if={"volume": 1.5, "crew": 2}
    )
    (case, _), units = jobs_of(tables)[0], crossdock.read_shipments(TINY / "shipments.csv").units.sum()
    assert case.inputs[0].units.sum() == case.options["test"].units.sum() == 1.5 * units
    assert crossdock.read_terminal(case.inputs[1]).crew == 2


def test_the_ablation_starts_from_the_default_algorithm():
    first = read_description(READY[0].with_name("ablation.toml")).variants[0]
    assert first.built("layout") == algorithm_named("layout", "memetic")


@pytest.mark.parametrize("path", READY, ids=lambda path: path.stem)
def test_the_ready_campaigns_are_well_formed(path):
    jobs = jobs_of(path)
    assert len({job.task.variant.name for job in jobs}) > 1
    assert jobs[0].case.search(dry_run=True).kind == jobs[0].case.decision
