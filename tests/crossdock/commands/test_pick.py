import contextlib
import io
import json
from pathlib import Path
from types import SimpleNamespace

import pandas as pd
import pytest

import crossdock
from tests.crossdock.reporting.runs import made_result

FIGURES = {"travel": [100.0, 110.0, 200.0], "waiting": [90.0, 30.0, 0.0]}


@pytest.fixture
def run(cli):
    return made_result(FIGURES, baselines={"today": {"travel": 300.0, "waiting": 40.0}}).save("run")


@pytest.mark.parametrize(
    ("words", "plan"),
    [
        ("", 2),
        ("--id 3", 3),
        ("--weights 1,0", 1),
        ("--weights 0 1", 3),
        ("--weights travel=1,waiting=9", 3),
        ("--weights travel=1 --weights waiting=0", 1),
        ("--max waiting=10 travel=250", 3),
        ("--max waiting=today --weights travel=1", 2),
    ],
)
def test_pick_writes_the_chosen_plan(cli, run, words, plan):
    assert cli("pick", run, *words.split(), "--out", "plan.csv").status == 0
    assert Path("plan.csv").read_text() == f"item\n{plan}\n"


def test_without_a_file_the_plan_is_printed(cli, run):
    assert cli("pick", run).out == "item\n2\n"
    assert json.loads(cli("pick", run, "--json").out) == {
        "id": 2,
        "travel": 110,
        "waiting": 30,
        "plan": [{"item": 2}],
    }


@pytest.mark.parametrize(
    ("words", "status", "message"),
    [
        ("--max travel=50 --out plan.csv", 3, "the least in this run is 100"),
        ("--max travel --out plan.csv", 2, "NAME=VALUE"),
        ("--max travel=150 travel=300 --out plan.csv", 2, "twice"),
        ("--out plan.csv --layout-out layout.csv", 2, "no layouts.csv"),
        ("--out run/front.csv", 2, "part of the run"),
        ("--out run", 2, "not a file"),
        ("--out plan.xlsx", 2, "plan.csv"),
    ],
)
def test_a_refusal_writes_nothing(cli, run, words, status, message):
    before = {path: path.read_bytes() for path in Path().rglob("*.*")}
    done = cli("pick", run, *words.split())
    assert (done.status, done.out) == (status, "")
    assert message in done.err
    assert {path: path.read_bytes() for path in Path().rglob("*.*")} == before


def test_a_schedule_brings_its_layout(cli):
    layouts = pd.DataFrame({"id": [1, 2, 3], "door": ["4", "5", "6"]})
    run = made_result(FIGURES, layouts=layouts).save("run")
    assert "--layout-out" in cli("pick", run, "--out", "plan.csv").err
    assert cli("pick", run, "--out", "plan.csv", "--layout-out", "./plan.csv").status == 2
    assert cli("pick", run, "--id", 3, "--out", "plan.csv", "--layout-out", "layout.csv").status == 0
    assert Path("layout.csv").read_text() == "door\n6\n"


def test_python_offers_the_same_choices(run):
    plan = crossdock.pick(run, weights={"waiting": 1})
    assert plan.attrs["id"] == 3
    assert plan.equals(crossdock.load(run).pick(3))


def test_a_result_shows_itself_in_a_notebook():
    result = made_result(
        {"travel": [1.0, 2.0], "<b>mine": [4.0, 3.0]}, baselines={"today": {"travel": 5, "<b>mine": 6}}
    )
    assert repr(result) == "<Result: made, 2 plans on travel, <b>mine>"
    assert "Least &lt;b&gt;mine" in result._repr_html_()
    figure = result.plot()
    assert [(trace.name, list(trace.x)) for trace in figure.data] == [
        ("plans", [1, 2]),
        ("recommended", [1]),
        ("today", [5]),
    ]
    assert (figure.layout.xaxis.title.text, figure.layout.yaxis.title.text) == ("Travel (m)", "&lt;b&gt;mine")
    with pytest.raises(crossdock.InputError, match="Did you mean 'travel'"):
        result.plot(x="travle")


@pytest.mark.parametrize(("platform", "encoding"), [("linux", "utf-8"), ("win32", "utf-8-sig")])
def test_redirected_output_keeps_names_that_its_code_page_lacks(cli, monkeypatch, platform, encoding):
    result = made_result(FIGURES)
    result.solutions["item"] = "Łódź"
    folder, output = result.save("run"), io.TextIOWrapper(io.BytesIO(), encoding="cp1252", newline="\n")
    monkeypatch.setattr("crossdock.cli.pick.sys", SimpleNamespace(platform=platform, stdout=output))
    with contextlib.redirect_stdout(output):
        assert cli("pick", folder).status == 0
    output.flush()
    assert output.buffer.getvalue() == "item\nŁódź\n".encode(encoding)
