import json
import tomllib
from pathlib import Path

import pandas as pd
import pytest
from pytest import approx

import crossdock
from crossdock.evo.catalogue import algorithms_for
from tests.problems.sequence.checker import Night, check
from tests.problems.sequence.nights import random_night, sequenced


def table(path):
    return pd.read_csv(path, dtype={"door": str, "from_door": str, "to_door": str}, keep_default_na=False)


def case_night(folder, layout, schedule=None):
    terminal = tomllib.loads((folder / "terminal.toml").read_text())
    dock, doors = terminal["dock"], range(terminal["dock"]["doors"])
    half = (len(doors) + 1) // 2

    def distance(a, b):
        across = 2 * dock["aisle"] if a // half == b // half else dock["width"]
        return dock["door_spacing"] * abs(a % half - b % half) + across

    distances = {(str(a + 1), str(b + 1)): distance(a, b) for a in doors for b in doors}
    return Night(table(folder / "shipments.csv"), terminal, table(folder / layout), schedule, distances)


def files(folder):
    return folder / "shipments.csv", "--terminal", folder / "terminal.toml"


@pytest.mark.parametrize(("flags", "most"), [(["--any-order"], 1.02), ([], 1.06)])
def test_floor96_meets_its_targets(cli, cases, flags, most):
    folder = cases / "floor96"
    bound = json.loads((folder / "expected.json").read_text())["travel_bound_10_workers"]
    options = "--layout", folder / "doors.csv", "--workers", 10, "--evaluations", 1000, "--out", "run"
    run = json.loads(cli("sequence", *files(folder), *options, *flags, "--json").out)
    front, plans = table("run/front.csv"), table("run/solutions.csv")
    assert ",".join(plans) == "id,worker,step,trailer,destination,from_door,to_door,start,end"
    best = front.iloc[-1]
    figures = check(case_night(folder, "doors.csv"), plans[plans["id"] == best["id"]], 10, bool(flags))
    assert figures == approx((best["travel"], best["makespan"]))
    assert run["lower_bound"] == bound <= best["travel"] <= most * bound
    assert best["even_share"] == approx((1240 + best["travel"] / 120) / 10)
    assert best["makespan"] <= 1.03 * best["even_share"]
    assert front["travel"].min() < run["baselines"]["balance-connect"]["travel"]
    assert best["makespan"] < run["baselines"]["balance-connect"]["makespan"]


@pytest.mark.parametrize("algorithm", algorithms_for("sequence"))
def test_every_algorithm_gives_valid_lists(algorithm):
    night = random_night(0, scheduled=True)
    result = sequenced(night, workers=3, algorithm=algorithm, evaluations=130)
    for row in result.front.itertuples():
        assert check(night, result.pick(row.id), 3) == approx((row.travel, row.makespan))


def test_a_seed_gives_the_same_front_on_any_number_of_cores(cases):
    folder = cases / "night14"
    inputs = folder / "shipments.csv", folder / "terminal.toml"
    one, two = (
        crossdock.sequence(*inputs, layout=folder / "current.csv", workers=3, evaluations=900, jobs=jobs)
        for jobs in (1, 2)
    )
    assert one.solutions.equals(two.solutions)
    assert one.run["evaluations"] == 900
    assert any("best-door policy" in note for note in one.run["notes"])


def test_own_objectives_join_the_front():
    extra = {"hands": lambda plan: plan["worker"].nunique()}
    result = sequenced(random_night(0), workers=3, evaluations=300, extra_objectives=extra)
    assert result.front["hands"].tolist() == result.solutions.groupby("id")["worker"].nunique().tolist()


def test_a_schedule_comes_as_a_run_folder_or_as_a_file_with_its_layout(cli, cases):
    folder, quick = cases / "night14", ("--workers", 3, "--algorithm", "nearest-neighbour")
    layout = "--layout", folder / "current.csv"
    assert cli("schedule", *files(folder), *layout, "--evaluations", 20, "--out", "planned").status == 0
    assert cli("pick", "planned", "--out", "schedule.csv").status == 0
    assert cli("sequence", *files(folder), "--schedule", "planned", *quick, "--out", "a").status == 0
    assert (
        cli("sequence", *files(folder), "--schedule", "schedule.csv", *layout, *quick, "--out", "b").status
        == 0
    )
    assert table("a/solutions.csv").equals(table("b/solutions.csv"))
    check(case_night(folder, "current.csv", table("schedule.csv")), table("a/solutions.csv"), 3)
    refused = cli("sequence", *files(folder), "--schedule", "a", *quick)
    assert refused.status == 2 and "a run of `crossdock sequence`" in refused.err

    alone = cli("sequence", *files(folder), "--schedule", "schedule.csv", *quick, "--out", "c")
    assert alone.status == 0 and "stack doors were chosen" in alone.err
    chosen = Path("c/inputs/layout.csv").resolve()
    check(case_night(folder, chosen, table("schedule.csv")), table("c/solutions.csv"), 3)


def test_assumptions_and_late_trailers_are_reported():
    night = random_night(0)
    late = night.shipments.assign(units=0.5, due=night.shipments["arrival"] + pd.Timedelta("1min"))
    result = sequenced(night._replace(shipments=late), workers=99, algorithm="offloading")
    assert len(result.solutions) == len(late)
    assert "takes a whole trip" in "".join(result.run["notes"])
    assert f"only {len(late)} of the 99 workers" in "".join(result.run["notes"])
    assert result.front["late_trailers"][0] == (late["trailer"].value_counts() > 1).sum() > 0
    assert "after its due time" in result.run["warnings"][-1]


def test_bad_input_says_what_to_do():
    night, planned = random_night(0), random_night(0, scheduled=True)
    stack = planned.layout["door"][planned.layout["role"] == "stack"].iloc[0]
    second = night.shipments.assign(
        date="2026-03-03", arrival=night.shipments["arrival"] + pd.Timedelta("1D")
    )
    for spoilt, workers, message in (
        (night, 0, "--workers is 0"),
        (night, 2.5, "--workers is 2.5"),
        (night._replace(layout=None), 2, "Give --layout"),
        (night._replace(layout=night.layout.replace("T1", "")), 2, "no door for T1"),
        (night._replace(shipments=night.shipments.assign(units=50_000)), 2, "counts trips"),
        (night._replace(shipments=pd.concat([night.shipments, second])), 2, "--date"),
        (planned._replace(schedule=planned.schedule.assign(door=stack)), 2, "not strip doors"),
        (
            planned._replace(schedule=planned.schedule.assign(start="2026-03-02 21:00")),
            2,
            "before they arrive",
        ),
    ):
        with pytest.raises(crossdock.InputError, match=message):
            sequenced(spoilt, workers=workers, evaluations=1)
