"""The map and the worked steps of docs/contributing.md, as they are printed."""

import importlib
import re
import sys
from pathlib import Path

import pandas as pd
import pytest

import crossdock
from crossdock.cli import main
from crossdock.problems import decisions

ROOT = Path(__file__).parents[2]
PAGE = (ROOT / "docs/contributing.md").read_text("utf-8")
EXAMPLES = re.findall(r"^```python\n(.*?)^```", PAGE, re.DOTALL | re.MULTILINE)


def test_the_map_names_every_part_and_every_path_exists():
    paths = set(re.findall(r"`((?:crossdock|evo|operators|problems|evaluators)/[\w/.]*)`", PAGE))
    assert [path for path in paths if not (ROOT / path).exists()] == []
    inner = ("evo", "operators", "problems", "evaluators")
    for package in (ROOT / "crossdock").glob("*/__init__.py"):
        name = package.parent.name
        assert (f"{name}/" if name in inner else f"crossdock/{name}/") in paths


@pytest.fixture
def lineup(tmp_path):
    """The page's files as if they were in the package, and its line as if it were in the registry."""
    with pytest.MonkeyPatch.context() as patch:
        for example in EXAMPLES:
            if named := re.match(r"# (?:crossdock/)?((\w+)/lineup\S*)", example):
                path, package = (
                    tmp_path / "added" / named[1],
                    importlib.import_module(f"crossdock.{named[2]}"),
                )
                path.parent.mkdir(parents=True, exist_ok=True)
                path.write_text(example)
                patch.setattr(package, "__path__", [*package.__path__, str(tmp_path / "added" / named[2])])
            elif example.startswith("Decision("):
                patch.setitem(decisions.DECISIONS, "lineup", eval(example, vars(decisions)))
        _read_the_registry_again()
        yield
    _read_the_registry_again()
    for name in [name for name in sys.modules if name.startswith("crossdock.") and ".lineup" in name]:
        del sys.modules[name]


def _read_the_registry_again():
    importlib.invalidate_caches()
    importlib.reload(crossdock)
    importlib.reload(main)


def test_a_decision_takes_its_folders_and_one_line(lineup, cli, tmp_path):
    units = {"A": 30, "B": 10, "C": 40, "D": 20}
    rows = {"date": "2026-03-02", "trailer": list(units), "arrival": "20:00", "destination": "X"}
    pd.DataFrame({**rows, "units": units.values()}).to_csv(tmp_path / "night.csv", index=False)
    assert "order the trailers at one door" in cli("--help").out
    assert "nsga2" in cli("lineup", "--help").out

    # Shortest first is best, and the trailers then wait 0, 10, 30 and 60 minutes.
    assert cli("lineup", "night.csv", "--evaluations", 150, "--jobs", 1, "--out", "run").status == 0
    assert cli("pick", "run", "--out", "plan.csv").status == 0
    assert pd.read_csv("plan.csv")["trailer"].tolist() == ["B", "D", "A", "C"]
    assert "waiting 100 trailer-min" in (tmp_path / "run/report.html").read_text("utf-8")

    assert crossdock.lineup("night.csv", evaluations=5, jobs=1).kind == "lineup"
    assert crossdock.problem("lineup", "night.csv").n_var == 4
    tables = {
        "campaign": {"decision": "lineup", "evaluations": 60},
        "instances": {"night": {"shipments": "night.csv", "terminal": 4}},
        "algorithms": {"nsga2": {"population": 24}},
        "what_if": {"volume": [1, 2]},
    }
    study = crossdock.campaign(tables, out="study", jobs=1)
    assert study.results["best_waiting"].tolist() == [100, 200]
