import json
from itertools import combinations

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import crossdock
from crossdock.evaluators.roles import STRIP
from crossdock.problems.freight.averages import average_strip_doors
from crossdock.problems.layout.scorer import LayoutScorer
from crossdock.results.result import stored_input

VOLUMES = pd.DataFrame({"destination": list("ABCDEFG"), "units": [13, 90, 5, 41, 27, 66, 8]})


def test_a_table_of_volumes_is_all_that_layout_needs(cli):
    VOLUMES.to_csv("volumes.csv", index=False)
    done = cli("layout", "volumes.csv", "--doors", 12, "--evaluations", 300, "--out", "run", "--json")
    assert json.loads(done.out)["objectives"] == ["travel", "congestion"]
    assert "8 hours (assumed" in done.err
    run = crossdock.load("run")
    stored = crossdock.read_shipments(stored_input(run, "shipments.csv"))
    assert stored.is_averaged
    assert crossdock.evaluate(stored, 12, layout=run.pick(1))["travel"] == pytest.approx(
        run.front["travel"][0]
    )
    assert "volumes per destination" in cli("simulate", "run").err


def test_an_average_trailer_is_shared_equally_by_the_strip_doors():
    layout = pd.DataFrame({"door": [1, 2, 3, 4, 5], "role": ["strip", "strip", "closed", "stack", "stack"]})
    layout["destination"] = ["", "", "", "A", "B"]
    volumes = pd.DataFrame({"destination": ["A", "B"], "units": [10, 100], "hours": 2})
    scores = crossdock.evaluate(volumes, 6, layout=layout)
    assert scores["travel"] == pytest.approx(110 * 2 * (24 + 28) / 2)
    assert scores["waiting"] == 0
    # With A at door 6, the half of its units that come from door 1 pass B's door twice.
    busy = 100 * 0.74 / 120
    passing = crossdock.evaluate(volumes, 6, layout=layout.assign(door=[1, 2, 3, 6, 5]))
    assert passing["congestion"] == pytest.approx(10 * 0.74 * busy / (1 - busy))


def test_a_history_averages_to_its_mean_volumes(cases):
    case = cases / "tiny"
    history = pd.read_csv(case / "shipments.csv", parse_dates=["arrival"])
    span = history.groupby("date")["arrival"].agg(lambda times: times.max() - times.min()).mean()
    volumes = history.groupby(["date", "destination"], as_index=False)["units"].sum()
    volumes["hours"] = span / pd.Timedelta(hours=1) + 2
    site = {"terminal": case / "terminal.toml", "layout": case / "current.csv"}
    averaged, given = (
        crossdock.evaluate(history, **site, average_trailers=True),
        crossdock.evaluate(volumes, **site),
    )
    assert [averaged[name] for name in ("travel", "labour")] == pytest.approx(
        [given["travel"], given["labour"]]
    )


def test_strip_doors_are_enough_to_do_the_work_in_the_night():
    terminal = crossdock.read_terminal({"dock": {"doors": 40}, "handling": {"speed": 1000}})
    freight = crossdock.read_shipments(VOLUMES.assign(hours=1))
    assert average_strip_doors(terminal, freight, None) == 8  # 370 minutes, at 48 a door


@given(st.permutations([0, 1, 2, *[STRIP] * 6, -2]), st.lists(st.integers(1, 9), min_size=3, max_size=3))
def test_two_kinds_of_trailer_divide_the_strip_doors_at_least_travel(roles, mix):
    loads = {
        "east": np.array([*mix[:2], 0]) / sum(mix[:2]) * 60,
        "west": np.array([0, 9, mix[2]]) / (9 + mix[2]) * 30,
    }
    rows = [
        (kind, name, units) for kind, load in loads.items() for name, units in zip("ABC", load, strict=True)
    ]
    freight = crossdock.read_shipments(pd.DataFrame(rows, columns=["kind", "destination", "units"]))
    terminal, roles = crossdock.read_terminal(10), np.array(roles, dtype=np.int32)
    reach = 2 * terminal.dock.distance[roles == STRIP][:, [list(roles).index(role) for role in range(3)]]
    east, west = reach @ loads["east"] / 4, reach @ loads["west"] / 2
    least = min(east.sum() + (west - east)[list(pair)].sum() for pair in combinations(range(6), 2))
    assert LayoutScorer(terminal, freight).nights(roles)["travel"].item() == pytest.approx(least)


@pytest.mark.parametrize("algorithm", ["bartholdi-gue", "memetic"])
def test_the_layout_of_least_travel_is_unimodal_on_each_wall(algorithm):
    """Bartholdi and Gue's Theorem 1. An odd number of strip doors rules out the ties that it allows."""
    search = {"algorithm": algorithm, "evaluations": 4000, "jobs": 1}
    run = crossdock.layout(VOLUMES, 10, objectives="travel", strip_doors=3, **search)
    distance, falling = crossdock.read_terminal(10).dock.distance, np.sort(VOLUMES["units"])[::-1]
    least = min(
        2 * np.sort(np.delete(distance[list(strips)].mean(axis=0), strips)) @ falling
        for strips in combinations(range(10), 3)
    )
    assert run.front["travel"].item() == pytest.approx(least)
    flows = run.pick()["destination"].map(VOLUMES.set_index("destination")["units"])
    for wall in (flows[:5], flows[5:]):
        assert not any(a > b < c for a, b, c in combinations(wall.dropna(), 3))
