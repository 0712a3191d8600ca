import json
import tomllib
from pathlib import Path

import pandas as pd
import pytest

import crossdock
from tests.crossdock.calibrating.hidden_floor import HiddenFloor

TERMINAL = """
[dock]
doors = 40
[handling]
speed = 9
load = 1
[handling.pallet_jack]
share = 0
[rules.pinned]
"D0" = [1]
"""
FILES = ("record.csv", "--terminal", "terminal.toml", "--layout", "current.csv", "--out", "fitted.toml")


@pytest.fixture(scope="module")
def floor():
    return HiddenFloor(nights=6, interference=1.0)


@pytest.fixture
def files(cli, floor):
    floor.record.to_csv("record.csv", index=False)
    floor.layout.to_csv("current.csv", index=False)
    Path("terminal.toml").write_text(TERMINAL)


def test_check_says_that_a_file_is_a_record(floor):
    trailers = floor.record.drop_duplicates(["date", "trailer"])
    usable = (trailers["end"] > trailers["start"]).sum()
    assert f"record: {usable} of {len(trailers)} trailers" in " ".join(crossdock.check(floor.record).notes)
    assert "record" not in " ".join(crossdock.check(floor.record.drop(columns="end")).notes)


def test_the_fitted_file_keeps_the_rest_and_predicts_the_record(cli, floor, files):
    floor.record.assign(trailer="<b>" + floor.record["trailer"]).to_csv("record.csv", index=False)
    floor.layout.assign(cutoff=floor.layout["destination"].map({"D0": "23:30"})).to_csv(
        "current.csv", index=False
    )
    done = cli("calibrate", *FILES, "--json")
    found = json.loads(done.out)
    assert (done.status, found["policy"], found["crew"]) == (0, "any-door", floor.crew)
    for name, within in {"labour": 0.03, "finish": 0.05, "waiting": 0.2}.items():
        sides = found["backtest"][name]
        assert sides["predicted"] == pytest.approx(sides["recorded"], rel=within)
    trailers = floor.record.drop_duplicates(["date", "trailer"])
    minutes = (trailers["end"] - trailers["start"]).dt.total_seconds() / 60
    assert found["trailers"]["missing"] == minutes.isna().sum()
    assert found["trailers"]["implausible"] == (minutes > 150).sum() > 0
    assert found["backtest"]["labour"]["recorded"] == pytest.approx(minutes[minutes <= 150].sum() / 60 / 6)

    written, given = tomllib.loads(Path("fitted.toml").read_text()), tomllib.loads(TERMINAL)
    assert written["rules"] == given["rules"] and written["schedule"]["cutoffs"] == {"D0": "23:30"}
    assert written["handling"]["pallet_jack"] == {"share": 0} and written["handling"]["load"] == 1
    terminal = crossdock.read_terminal("fitted.toml")
    assert terminal.forklift.speed == pytest.approx(floor.speed, rel=0.25)
    assert terminal.interference_lengthens_service
    assert {"handling.speed", "handling.interference", "yard.policy"} <= terminal.fitted
    page = Path("fitted.html").read_text("utf-8")
    assert page.count("<circle") == 3 * 6 + found["trailers"]["used"]
    assert "<b>T" not in page and "&lt;b&gt;T" in page


def test_a_night_is_predicted_without_its_own_stamps(floor):
    record = floor.record[floor.record["date"] < "2026-03-05"].copy()
    before = crossdock.calibrate(record, 40, layout=floor.layout).nights
    record.loc[record["date"] == "2026-03-02", "end"] += pd.Timedelta(minutes=2)
    change = crossdock.calibrate(record, 40, layout=floor.layout).nights - before
    assert change["labour_recorded"].iloc[0] > 0 and change["labour_predicted"].iloc[0] == 0
    assert (change["labour_predicted"].iloc[1:] > 0).all()


def test_without_a_layout_it_says_what_it_needs(cli, floor, files):
    done = cli("calibrate", "record.csv", "--doors", 40, "--out", "fitted.toml")
    assert done.status == 0 and "Without --layout" in done.err and "not fitted" in done.out
    assert ", ".join(map(str, floor.strip + 1)) in done.err
    terminal = crossdock.read_terminal("fitted.toml")
    assert terminal.crew == floor.crew and "handling.speed" not in terminal.fitted
    assert {"handling.speed", "handling.load_minutes"} <= terminal.defaults.keys()


@pytest.mark.parametrize("name", ["fitted.toml", "fitted.html"])
def test_nothing_is_overwritten(cli, files, name):
    Path(name).write_text("mine")
    done = cli("calibrate", *FILES)
    assert done.status == 2 and name in done.err and Path(name).read_text() == "mine"


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda record: record.drop(columns=["start", "end"]), "no column for each trailer's start and end"),
        (lambda record: record[record["date"] < "2026-03-04"], "at least 40 trailers on 3 nights"),
        (lambda record: record.assign(start=record["end"], end=record["start"]), "in that order"),
        (lambda record: record.assign(end=record["start"] + pd.Timedelta(hours=1)), "hardly grows"),
        (lambda record: record.assign(door=record["door"] + 100), "doors that the terminal does not have"),
        (
            lambda record: record.assign(door=record["door"] + 3),
            "not strip doors in the layout: 14, 15, 16, 34",
        ),
    ],
)
def test_a_record_that_cannot_be_fitted_is_refused(cli, floor, files, change, message):
    change(floor.record).to_csv("record.csv", index=False)
    done = cli("calibrate", *FILES)
    assert done.status == 2 and message in done.err and not Path("fitted.toml").exists()


@pytest.mark.parametrize(
    ("case", "record", "options"),
    [
        ("site72", "record.csv", ["current.csv"]),
        (
            "two-shifts",
            "export.csv",
            ["door_chart.csv", "--where", "Shift=PM", "--layout-column", "destination=PM Load To"],
        ),
    ],
)
def test_the_large_cases(cli, outside_data, case, record, options):
    folder = outside_data / "cases" / case
    inputs = folder / record, "--terminal", folder / "terminal.toml", "--layout", folder / options[0]
    found = json.loads(cli("calibrate", *inputs, *options[1:], "--out", "fitted.toml", "--json").out)
    assert (found["policy"], found["crew"]) == ("any-door", 14)
    for name, within in {"labour": 0.03, "finish": 0.05, "waiting": 0.2}.items():
        sides = found["backtest"][name]
        assert sides["predicted"] == pytest.approx(sides["recorded"], rel=within)
    terminal = crossdock.read_terminal("fitted.toml")
    if case == "site72":
        true, forklift = json.loads((folder / "expected.json").read_text())["true"], terminal.forklift
        assert forklift.speed == pytest.approx(true["speed"], rel=0.1)
        assert forklift.unload_minutes + forklift.load_minutes == pytest.approx(true["unit_minutes"], rel=0.1)
    else:
        assert terminal.interference == 0
