"""Further runs that version 1.0.0 stored: two operations, and searches with a state of their own."""

import shutil
from pathlib import Path

import pandas as pd
import pytest

import crossdock

HERE = Path(__file__).parent
FILES = HERE / "1.0/shipments.csv", HERE / "1.0/terminal.toml"
TODAY, SECOND = HERE / "1.0/current.csv", HERE / "1.0-more/second.csv"


@pytest.fixture
def stored(tmp_path):
    return Path(shutil.copytree(HERE / "1.0-more", tmp_path, dirs_exist_ok=True))


def scores_of(plan, shipments):
    """The sums over the operations, each scored by `evaluate`."""
    each = [crossdock.evaluate(file, FILES[1], layout=plan) for file in shipments]
    return {name: sum(scores[name] for scores in each) for name in ("travel", "waiting", "congestion")}


def test_a_run_of_two_operations_opens_picks_and_reports(cli, stored):
    result = crossdock.load(stored / "two-operations")
    assert result.front["id"].tolist() == [1, 2, 3, 4]
    assert result.pick().attrs["id"] == 2
    assert cli("pick", "two-operations", "--out", "plan.csv").status == 0
    assert pd.read_csv(stored / "plan.csv").groupby("operation").size().tolist() == [12, 12]
    assert cli("report", "two-operations").status == 0
    page = (stored / "two-operations/report.html").read_text("utf-8")
    assert "two operations" in page and "0.24 worker-hours" in page


def test_a_stored_plan_for_two_operations_scores_as_it_did(stored):
    result, inputs = crossdock.load(stored / "two-operations"), stored / "two-operations/inputs"
    for prefix, files in (("", ("shipments.csv", "second.csv")), ("test_", ("test.csv", "second_test.csv"))):
        for name, score in scores_of(result.pick(1), [inputs / file for file in files]).items():
            assert score == pytest.approx(result.front[prefix + name][0])


@pytest.mark.parametrize(
    ("folder", "options"),
    [
        ("unfinished-two-operations", {"second": SECOND, "parameters": {"size": 20}}),
        ("unfinished-bartholdi-gue", {"algorithm": "bartholdi-gue"}),
    ],
)
def test_an_unfinished_run_resumes_to_plans_with_true_scores(stored, folder, options):
    result = crossdock.layout(*FILES, current=TODAY, out=stored / folder, resume=True, jobs=1, **options)
    assert (result.run["stopped"], result.run["evaluations"]) == ("evaluations", 600)
    searched = [name for name in ("shipments.csv", "second.csv") if name in result.inputs]
    for plan in result.front.iloc[[0, -1]].to_dict("records"):
        scores = scores_of(result.pick(plan["id"]), [stored / folder / "inputs" / name for name in searched])
        assert scores == pytest.approx({name: plan[name] for name in scores})
