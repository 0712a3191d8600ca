import json

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import crossdock
from crossdock.files.plans.layouts import read_layout
from crossdock.files.plans.reconciling import reconcile
from crossdock.results.simulated import simulated_saving

AS_PLANNED = {"randomness": False, "blocking": False, "replications": 1}


def files(case):
    return case / "shipments.csv", case / "terminal.toml"


def simulated(*inputs, **options):
    return crossdock.simulate(*inputs, **options, **AS_PLANNED).replications


def assert_as_planned(played, planned, names):
    assert played[names].to_numpy(float) == pytest.approx(planned[names].to_numpy(float), rel=1e-8, abs=1e-6)


@settings(max_examples=15)
@given(
    loads=st.lists(
        st.tuples(st.integers(0, 7), st.sampled_from("AB"), st.sampled_from([1, 2, 2.5, 6])), min_size=1
    ),
    policy=st.sampled_from(["best-door", "fcfs"]),
    crew=st.integers(1, 3),
    jacks=st.sampled_from([{}, {"pallet_jack": {"speed": 0.5, "load": 2, "share": 0.25}}]),
    reefer_doors=st.sampled_from([[1], [2, 6], [1, 2, 6]]),
    minutes=st.sampled_from([0, 1.5]),
)
def test_a_layout_plays_as_it_is_scored(loads, policy, crew, jacks, reefer_doors, minutes):
    shipments = pd.DataFrame(loads, columns=["trailer", "destination", "units"]).assign(date="2026-03-02")
    shipments["arrival"] = pd.Timestamp("2026-03-02 20:00") + pd.to_timedelta(
        shipments["trailer"] // 2 * 3, "min"
    )
    shipments["kind"] = ["dry" if trailer % 3 else "reefer" for trailer in shipments["trailer"]]
    terminal = {
        "dock": {"doors": 6},
        "handling": {"speed": 0.8, "unload_minutes": 0.5, "load_minutes": 0.5, "crew": crew, **jacks},
        "rules": {"trailer_doors": {"reefer": reefer_doors}},
        "yard": {"spot_minutes": minutes},
        "schedule": {"cutoffs": {"A": "20:12", "B": "20:30"}},
    }
    terminal["handling"] |= {"setup_minutes": 2 * minutes, "shipment_minutes": minutes / 3}
    terminal["handling"] |= {"break_at": "20:10", "break_minutes": 10 * minutes}
    roles = ["strip", "strip", "stack", "stack", "stack", "strip"]
    layout = pd.DataFrame({"door": range(1, 7), "role": roles, "destination": ["", "", "A", "B", "A", ""]})
    planned = pd.Series(crossdock.evaluate(shipments, terminal, layout=layout, policy=policy))
    planned["labour"] -= planned["congestion"] / 60
    played = simulated(shipments, terminal, layout=layout, policy=policy).iloc[0]
    assert_as_planned(played, planned, ["travel", "waiting", "labour", "finish", "missed"])


@pytest.mark.parametrize("policy", ["best-door", "fcfs"])
def test_a_history_plays_as_an_independent_program_scores_it(cases, policy):
    planned = pd.Series(json.loads((cases / "tiny/expected.json").read_text())["current"][policy])
    played = simulated(*files(cases / "tiny"), layout=cases / "tiny/current.csv", policy=policy).iloc[0]
    assert_as_planned(played, planned, ["travel", "waiting"])


def test_an_assignment_plays_as_an_independent_program_scores_it(cases):
    played = simulated(*files(cases / "floor96"), layout=cases / "floor96/doors.csv").iloc[0]
    assert played["travel"] == pytest.approx(
        json.loads((cases / "floor96/expected.json").read_text())["round_trip_travel"]
    )


@pytest.fixture(scope="module")
def schedules(cases):
    case = cases / "night14"
    return crossdock.schedule(*files(case), layout=case / "current.csv", evaluations=2000, jobs=1)


def test_schedules_and_their_baselines_play_as_planned(schedules):
    baselines = schedules.run["baselines"]
    played = simulated(schedules, id=[*schedules.front["id"], *baselines])
    planned = pd.concat([schedules.front, pd.DataFrame(list(baselines.values()))])
    assert_as_planned(played, planned, ["travel", "waiting"])


def test_lateness_plays_as_planned(cases):
    case = cases / "night14"
    shipments = pd.read_csv(case / "shipments.csv", parse_dates=["arrival"])
    shipments["due"] = shipments["arrival"] + pd.Timedelta(minutes=40)
    cutoffs = {shipments["destination"][0]: f"{shipments['arrival'].max():%H:%M}"}
    terminal = {**crossdock.read_terminal(case / "terminal.toml").document, "schedule": {"cutoffs": cutoffs}}
    search = {"objectives": "travel,lateness", "evaluations": 500, "jobs": 1}
    run = crossdock.schedule(shipments, terminal, layout=case / "current.csv", **search)
    assert run.front["lateness"].min() > 0
    assert_as_planned(simulated(run, id=run.front["id"]), run.front, ["lateness"])


@pytest.mark.parametrize("any_order", [False, True])
def test_work_lists_play_as_planned(cases, schedules, any_order):
    case = cases / "night14"
    where = {"layout": case / "current.csv", "schedule": schedules.pick()}
    run = crossdock.sequence(*files(case), **where, workers=3, any_order=any_order, evaluations=50, jobs=1)
    assert_as_planned(simulated(run, id=run.front["id"]), run.front, ["travel", "makespan"])


def test_plans_share_random_numbers_and_intervals_are_paired(cases):
    case = cases / "night60"
    layouts = {"a": case / "current.csv", "b": case / "shared_doors.csv", "a again": case / "current.csv"}
    outcome = crossdock.simulate(*files(case), layout=layouts, replications=5, late_share=0.2)
    times = outcome.replications.pivot(index="replication", columns="plan", values="makespan")
    assert times["a"].nunique() == 5
    assert (times["a"] == times["a again"]).all()
    pair = outcome.pairs.set_index(["plan", "other", "measure"]).loc["b", "a", "makespan"]
    assert [pair.low, pair.high] == pytest.approx(
        stats.ttest_rel(times["b"], times["a"]).confidence_interval()
    )
    alone = outcome.summary.set_index(["plan", "measure"]).loc["b", "makespan"]
    assert [alone.low, alone.high] == pytest.approx(stats.ttest_1samp(times["b"], 0).confidence_interval())


def test_the_seed_decides_the_outcome_and_the_cores_do_not(cases):
    def outcome(**options):
        case = cases / "tiny"
        return crossdock.simulate(*files(case), layout=case / "current.csv", replications=3, **options)

    assert outcome(jobs=1).replications.equals(outcome(jobs=2).replications)
    assert not outcome().replications.equals(outcome(seed=1).replications)


def test_the_command_compares_a_runs_plans_with_a_file(cli, schedules, tmp_path):
    folder = schedules.save(tmp_path / "run")
    schedules.pick(1).to_csv("edited.csv", index=False)
    words = ["simulate", folder, "--id", 1, "--schedule", "edited.csv", "--replications", 3]
    assert "Differences from plan 1" in cli(*words).out
    pairs = json.loads(cli(*words, "--json").out)["pairs"]
    assert {(pair["plan"], pair["other"], pair["difference"]) for pair in pairs} == {("edited", "plan 1", 0)}
    assert "no plan 99" in cli("simulate", folder, "--id", 99).err


def test_volume_scales_the_work_as_it_does_for_evaluate(cases):
    inputs, layout = files(cases / "tiny"), cases / "tiny/current.csv"
    planned = pd.Series(crossdock.evaluate(*inputs, layout=layout, volume=1.3))
    assert_as_planned(simulated(*inputs, layout=layout, volume=1.3).iloc[0], planned, ["travel", "waiting"])


def test_the_terminals_own_policy_is_the_default(cases):
    shipments, terminal = files(cases / "tiny")
    site = crossdock.read_terminal(terminal).document
    site = {**site, "yard": {**site["yard"], "policy": "fcfs"}}
    outcome = crossdock.simulate(shipments, site, layout=cases / "tiny/current.csv", **AS_PLANNED)
    planned = json.loads((cases / "tiny/expected.json").read_text())["current"]["fcfs"]
    assert outcome.replications["travel"][0] == pytest.approx(planned["travel"])
    assert any("`evaluate` adds congestion" in note for note in outcome.notes)


def test_a_run_with_two_operations_plays_as_it_was_scored(cases):
    shipments, terminal = files(cases / "tiny")
    second = pd.read_csv(shipments)
    second = second[second["destination"] != second["destination"][0]]
    search = {"current": cases / "tiny/current.csv", "evaluations": 100, "jobs": 1}
    run = crossdock.layout(shipments, terminal, second=second, **search)
    planned = pd.concat([run.front.iloc[:1], pd.DataFrame([run.run["baselines"]["today"]])])
    assert_as_planned(simulated(run, id=[1, "today"]), planned, ["travel", "waiting"])


def test_the_quick_saving_is_the_paired_difference_that_simulate_finds(cases):
    case = cases / "night60"
    site, freight = crossdock.read_terminal(case / "terminal.toml"), crossdock.read_shipments(files(case)[0])
    paths = [case / "current.csv", case / "shared_doors.csv"]
    today, new = (reconcile(freight, read_layout(path, site.dock), site).layout for path in paths)
    quick = simulated_saving(site, freight, new, "any-door", today, "any-door")
    outcome = crossdock.simulate(
        freight, site, layout=paths, policy="any-door", replications=quick.replications
    )
    pair = outcome.pairs.set_index("measure").loc["labour"]
    assert quick[:3] == pytest.approx((-pair.difference, -pair.high, -pair.low))


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["--replications", 0], "--replications is 0"),
        (["--speed-spread", 1], "--speed-spread is 1"),
        (["--late-share", "nan"], "--late-share is nan"),
        (["--workers", 1, "--worker-starts", "0,5"], "2 times for 1 workers"),
        (["--date", "1999-01-01"], "Unknown night"),
        (["--policy", "fifo"], "Unknown policy"),
        (["--id", 1], "--id"),
        (["--volume", 0], "--volume is 0"),
    ],
)
def test_bad_options_are_refused(cli, cases, words, message):
    shipments, terminal = files(cases / "tiny")
    done = cli("simulate", shipments, "--terminal", terminal, "--layout", cases / "tiny/current.csv", *words)
    assert done.status == 2
    assert message in done.err
