"""The examples of the manual, as they are printed."""

import re
import shutil
from pathlib import Path

import pandas as pd
import pytest

import crossdock
from tests.crossdock.campaigns.studies import TINY

DOCS = Path(__file__).parents[2] / "docs"


def examples(page, language):
    return re.findall(
        rf"^```{language}\n(.*?)^```", (DOCS / page).read_text("utf-8"), re.DOTALL | re.MULTILINE
    )


def test_the_python_page(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {"__name__": __name__}
    for example in examples("python.md", "python"):
        exec(compile(example, "docs/python.md", "exec", dont_inherit=True), names)
    found, problem, inputs = names["found"], names["problem"], (names["shipments"], names["terminal"])
    by_deap = names["population"][0]
    for genome, travel in ((found.X[0], found.F[0, 0]), (by_deap.genome, by_deap.fitness.values[0])):
        assert crossdock.evaluate(*inputs, layout=problem.plan(genome))["travel"] == pytest.approx(travel)
    assert "<table" in names["study"]._repr_html_()


def test_the_campaigns_page(cli, tmp_path):
    for site in ("north", "south"):
        shutil.copytree(TINY, tmp_path / "sites" / site)
    for example in examples("campaigns.md", "toml"):
        (tmp_path / example.split()[1]).write_text(example)
    answers = [cli(*line.split()[1:]) for line in "".join(examples("campaigns.md", "sh")).splitlines()]
    assert [answer.status for answer in answers] == [0, 0, 0]
    assert "9 runs: 1 case × 3 variants × 3 seeds" in answers[0].out and "Expected time" in answers[0].out
    assert "nsga2 population=50" in answers[1].out
    travel = pd.read_csv(tmp_path / "runs/carrier/baselines.csv").query("baseline == 'today'")["travel"]
    assert len(travel) == 4 and travel.iloc[1] > travel.iloc[0]


@pytest.mark.parametrize("first", ["init", "generate"])
def test_the_walk_through(cli, first):
    lines = "".join(examples("walk-through.md", "sh")).replace("\\\n", "").splitlines()
    for line in lines:
        words = line.replace("crossdock init", f"crossdock {first}").split()[1:]
        done = cli(*words, *(["--evaluations", 200, "--jobs", 1] if words[0] == "layout" else []))
        assert done.status == 0, done.err
    assert "labour" in done.out


def test_the_lane_report(cli, tmp_path):
    shutil.copy(DOCS.parent / "runs/examples/lanes/lanes.csv", tmp_path)
    exec(examples("average-trailers.md", "python")[0], {})
    check, layout = (line.split()[1:] for line in examples("average-trailers.md", "sh")[1].splitlines())
    checked = cli(*check)
    assert "89 destinations" in checked.out and '--drop-nights "2026-03-21"' in checked.err
    assert cli(*layout, "--evaluations", 50, "--jobs", 1, "--out", "run").status == 0
    stacks = crossdock.load("run").pick(1).query("role == 'stack'")
    assert stacks["destination"].nunique() == 89 and stacks["door"].nunique() <= 50
