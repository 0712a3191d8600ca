"""Shared stack doors and door charts, through every command."""

import json
import re

import pandas as pd
import pytest

import crossdock
from crossdock.reporting.headline import headline_lines
from crossdock.reporting.page import report_html
from crossdock.reporting.sheet import sheet_facts
from crossdock.results.result import rows_of

QUICK = {"evaluations": 60, "jobs": 1}
PM = ("--layout-column", "destination=PM Load To")


@pytest.fixture(scope="module")
def night60(cases):
    return cases / "night60"


def groups(rows):
    stack = rows[rows["role"] == "stack"].groupby("door")["destination"].agg(frozenset)
    return {names for names in stack if len(names) > 1}


@pytest.mark.parametrize(
    ("file", "policy"),
    [("terminal", "best-door"), ("terminal", "fcfs"), ("crewed", "best-door"), ("crewed", "any-door")],
)
def test_the_pooled_layout_scores_as_the_independent_program_says(night60, file, policy):
    answers = json.loads((night60 / "expected.json").read_text())
    expected = answers.get(file, answers)["pooled"][policy]
    scores = crossdock.evaluate(
        night60 / "shipments.csv", night60 / f"{file}.toml", layout=night60 / "pooled.csv", policy=policy
    )
    assert {name: scores[name] for name in expected} == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize("stack_doors", [None, 17])
def test_a_search_keeps_todays_groups_and_its_figures_are_those_of_evaluate(night60, stack_doors):
    files, today = (night60 / "shipments.csv", night60 / "crewed.toml"), night60 / "pooled.csv"
    objectives = ("travel", "missed", "moves", "pressure")
    result = crossdock.layout(*files, current=today, stack_doors=stack_doors, objectives=objectives, **QUICK)
    for row in result.front.iloc[[0, -1]].itertuples():
        plan = rows_of(result.solutions, row.id)
        assert all(any(own <= group for group in groups(plan)) for own in groups(pd.read_csv(today)))
        assert plan.loc[plan["role"] == "stack", "door"].nunique() == (stack_doors or 21)
        scores = crossdock.evaluate(*files, layout=plan, current=today)
        assert [scores[name] for name in objectives] == pytest.approx(
            [getattr(row, name) for name in objectives]
        )
    scores, baseline = (
        crossdock.evaluate(*files, layout=today, current=today),
        result.run["baselines"]["today"],
    )
    assert [baseline[name] for name in objectives] == pytest.approx([scores[name] for name in objectives])
    assert any("load plan has to allow" in warning for warning in result.run["warnings"]) == bool(stack_doors)
    assert b"D002/" not in result.inputs["shipments.csv"] + result.inputs["current.csv"]


@pytest.fixture
def site(cli, tmp_path):
    """B and C share a door, and so do C and D. B's cut-off is missed whatever the schedule."""
    rows = ["T1,19:00,A,3", "T1,19:00,B,3", "T2,19:05,C,5", "T2,19:05,D,1", "T3,19:30,C,2"]
    lines = "".join(f"2026-03-02,{row}\n" for row in rows)
    (tmp_path / "in.csv").write_text(f"date,trailer,arrival,destination,units\n{lines}")
    chart = "1,STRIP,,\n2,STRIP,,\n3,LOAD,A,\n4,LOAD,B,19:05\n4,LOAD,C,23:00\n5,LOAD,C/D,23:00\n6,STRIP,,\n"
    (tmp_path / "chart.csv").write_text(f"Door,Use,PM Load To,Cut\n{chart}")
    return lambda command, *words: cli(command, "in.csv", "--doors", 8, *words)


def test_a_schedule_is_late_by_each_destinations_own_cutoff(site, cli, tmp_path):
    chart, quick = ("--layout", "chart.csv", *PM), ("--evaluations", 20, "--jobs", 1)
    assert "cut-off of B at 19:05" in site("schedule", *chart, *quick).err
    assert site("schedule", *chart, *quick, "--objectives", "lateness", "--out", "run").status == 0
    run = crossdock.load(tmp_path / "run")
    end = pd.Timestamp(run.solutions.set_index("trailer").loc["T1", "end"])
    late = (end - pd.Timestamp("2026-03-02 19:05")).total_seconds() / 60
    assert run.front["lateness"].tolist() == pytest.approx([late], abs=1)
    assert b'B = "19:05"' in run.inputs["terminal.toml"]


def test_the_nights_commands_take_a_chart(site, cli, tmp_path):
    chart, quick = ("--layout", "chart.csv", *PM), ("--evaluations", 20, "--jobs", 1)
    assert site("check", *chart).status == 0
    assert site("dispatch", *chart, "--arrive", "T1", "--at", "19:00").status == 0
    assert site("assign", *chart, *quick, "--out", "assigned").status == 0
    assert groups(crossdock.load(tmp_path / "assigned").solutions) == {frozenset("BC"), frozenset("CD")}
    assert site("sequence", *chart, *quick, "--workers", 2, "--out", "lists").status == 0
    assert cli("pick", "lists", "--out", "lists.csv").status == 0
    trips = pd.read_csv(tmp_path / "lists.csv").groupby(["destination", "to_door"]).size()
    assert trips.to_dict() == {("A", 3): 3, ("B", 4): 3, ("C", 4): 4, ("C", 5): 3, ("D", 5): 1}


@pytest.mark.parametrize("command", [crossdock.layout, crossdock.schedule, crossdock.assign])
def test_the_rules_groups_hold_wherever_stack_doors_are_chosen(site, tmp_path, command):
    terminal = {"dock": {"doors": 8}, "rules": {"shared_doors": [["b", "D"]], "pinned": {"D": [4]}}}
    result = command(tmp_path / "in.csv", terminal, **QUICK)
    plan = rows_of(result.tables.get("layouts", result.solutions), 1)
    assert plan.loc[plan["door"] == "4", "destination"].tolist() == ["B", "D"]


def test_refusals_for_too_few_doors_say_what_to_do(site, cli, tmp_path):
    refused = cli("layout", "in.csv", "--doors", 4)
    assert refused.status == 3 and "--stack-doors" in refused.err and "two layouts" not in refused.err
    routes = pd.read_csv(tmp_path / "in.csv").assign(destination=list("VWXYZ"))
    routes.to_csv(tmp_path / "am.csv", index=False)
    assert "simply two layouts" in site("layout", "--second", "am.csv").err
    assert "simply two layouts" in site("layout", "--second", "am.csv", "--current", "chart.csv", *PM).err


def test_two_operations_with_shared_doors(site, tmp_path):
    first = pd.read_csv(tmp_path / "in.csv")
    second = first[first["destination"].isin(["A", "D"])]
    chart = {"current": tmp_path / "chart.csv", "layout_column": {"destination": "PM Load To"}}
    result = crossdock.layout(first, 8, second=second, **chart, **QUICK, out=tmp_path / "run")
    plan = rows_of(result.solutions, 1)
    assert groups(plan[plan["operation"] == "first"]) == {frozenset("BC"), frozenset("CD")}
    travel = sum(crossdock.evaluate(own, 8, layout=plan)["travel"] for own in (first, second))
    assert result.front["travel"].iloc[0] == pytest.approx(travel)


def test_a_pooled_plan_warns_of_the_load_plan_and_of_the_cut_times_left_behind(site, cli, tmp_path):
    chart = "Door,Use,Dest,Cut\n1,STRIP,,\n2,LOAD,A,23:00\n3,LOAD,B,\n4,LOAD,C,\n5,LOAD,D,\n"
    (tmp_path / "own.csv").write_text(chart)
    quick = ("--evaluations", 20, "--jobs", 1, "--out", "run")
    assert site("layout", "--current", "own.csv", "--stack-doors", 3, *quick).status == 0
    run = crossdock.load(tmp_path / "run")
    assert "load plan has to allow" in sheet_facts(run, None)["caution"]
    run.run["warnings"][:0] = ["One.", "Two.", "Three."]
    assert re.search('class="caution">[^<]*load plan has to allow', report_html(run))
    assert "does not carry the door chart's cut times" in cli("pick", "run", "--id", 1).err


def test_pooled_volumes_without_todays_layout_claim_no_saving():
    volumes = pd.DataFrame({"destination": list("ABCD"), "units": [40, 9, 2, 1]})
    result = crossdock.layout(volumes, 6, stack_doors=3, objectives=("travel",), **QUICK)
    answer, evidence, remarks, *_ = headline_lines(result)
    assert "handles this freight in" in answer and "no saving to show" in evidence
    assert "--current" in remarks and "smaller saving" not in remarks
