"""What `evaluate` says of a layout besides its scores."""

import json

import pandas as pd
import pytest

import crossdock
from tests.contract.nights import night

NIGHT = night(0, trailers=12, strips=4, spread=90)


@pytest.mark.parametrize(
    ("in_file", "options", "line"),
    [
        ("", [], "Policy: best-door is assumed"),
        ('policy = "any-door"', [], "Policy: any-door, from the terminal file"),
        ('policy = "fcfs"', ["--policy", "any-door"], "Policy: any-door, from --policy"),
    ],
)
def test_it_says_which_policy_it_used_and_who_stated_it(cli, tmp_path, in_file, options, line):
    NIGHT.shipments.to_csv("night.csv", index=False)
    NIGHT.layout.to_csv("layout.csv", index=False)
    (tmp_path / "terminal.toml").write_text(f"[dock]\ndoors = 16\n[handling]\ncrew = 3\n[yard]\n{in_file}\n")
    command = ["evaluate", "night.csv", "--terminal", "terminal.toml", "--layout", "layout.csv", *options]
    printed, scores = cli(*command).out, json.loads(cli(*command, "--json").out)
    assert line in printed and "finish (minutes)" in printed and "missed (units)" in printed
    assert (scores["workers"], scores["policy_stated"]) == (3, bool(in_file))
    assert f"Policy: {scores['policy']}" in printed


def test_workers_are_the_most_of_any_night():
    quiet = NIGHT.shipments[NIGHT.shipments["trailer"] == "T00"]
    quiet = quiet.assign(date="2026-03-03", arrival=quiet["arrival"] + pd.Timedelta(days=1))
    both = NIGHT._replace(shipments=pd.concat([NIGHT.shipments, quiet]))
    assert (both.evaluate(date="2026-03-03")["workers"], both.evaluate()["workers"]) == (1, 4)


@pytest.mark.parametrize("hours_apart", [4, -3])
def test_a_stray_arrival_earns_a_warning_unless_the_shift_has_hours(hours_apart):
    def with_stray(given):
        first = given.shipments.iloc[[0]]
        stray = first.assign(
            trailer="STRAY", units=1, arrival=first["arrival"] + pd.Timedelta(hours=hours_apart)
        )
        return given._replace(shipments=pd.concat([given.shipments, stray]))

    assert NIGHT.evaluate()["warnings"] == []
    (warning,) = with_stray(NIGHT).evaluate()["warnings"]
    assert "hangs on one arrival: trailer STRAY" in warning and "[handling] hours" in warning
    search = crossdock.layout(with_stray(NIGHT).shipments, NIGHT.terminal, evaluations=20, jobs=1)
    assert warning in search.run["warnings"]

    shift = NIGHT.with_tables(handling={"hours": 4}, yard={"policy": "any-door"})
    before, after = shift.evaluate(), with_stray(shift).evaluate()
    assert after["warnings"] == []
    assert 0 < after["labour"] - before["labour"] < 0.25
