"""Missed freight by destination, night and service level, and the outbound trailers."""

import json
from fractions import Fraction
from html import escape

import numpy as np
import pandas as pd
import pytest

import crossdock
from crossdock.problems.freight.outbound import outbound_trailers
from crossdock.problems.freight.shipments import Freight

B = "<i>B</i>"

# One worker and a minute a unit. On the first night T1 ends at 20:30, T2 at 20:50 and T3 at 21:10.
SHIPMENTS = pd.DataFrame(
    [
        ("2026-03-02", "T1", "2026-03-02 20:00", "A", 30, 3000, "Standard"),
        ("2026-03-02", "T2", "2026-03-02 20:01", "A", 12, 6000, "Express"),
        ("2026-03-02", "T2", "2026-03-02 20:01", B, 8, 800, "Standard"),
        ("2026-03-02", "T3", "2026-03-02 21:00", B, 10, 1000, ""),
        ("2026-03-03", "T1", "2026-03-03 20:00", "A", 20, 2000, "Express"),
    ],
    columns=["date", "trailer", "arrival", "destination", "units", "weight", "service"],
)
LAYOUT = pd.DataFrame({"door": [1, 3, 3], "role": ["strip", "stack", "stack"], "destination": ["", "A", B]})
TERMINAL = {
    "dock": {"doors": 4, "width": 1, "door_spacing": 1},
    "handling": {"speed": 1000, "unload_minutes": 0.499, "load_minutes": 0.5},
    "yard": {"changeover_minutes": 0, "fetch_minutes": 0},
    "schedule": {"cutoffs": {"A": "20:40", B: "21:05"}},
}


def test_missed_freight_by_destination_night_and_service_level():
    scores = crossdock.evaluate(SHIPMENTS, TERMINAL, layout=LAYOUT)
    found = {key: [tuple(row.values()) for row in rows] for key, rows in scores["missed_by"].items()}
    assert scores["missed"] == 11
    assert found == {
        "destination": [("A", 31, 6, 0), (B, 9, 5, 5)],
        "night": [("2026-03-02", 60, 22, 10), ("2026-03-03", 20, 0, 0)],
        "service": [("Express", 16, 6, 0), ("(none)", 5, 5, 5), ("Standard", 19, 0, 0)],
    }
    assert "missed_by" not in crossdock.evaluate(SHIPMENTS, TERMINAL | {"schedule": {}}, layout=LAYOUT)


def test_a_trailer_closes_at_its_first_capacity_or_with_the_last_freight():
    scores = crossdock.evaluate(SHIPMENTS, TERMINAL, layout=LAYOUT, outbound_capacity="units=20,weight=5000")
    each = pd.DataFrame(scores["outbound"]["each"])
    # A's second trailer has 10 light units, and reaches its weight with 8 heavy ones.
    assert each["units"].tolist() == pytest.approx([18, 20, 18, 4, 20])
    assert each["fill"].tolist() == pytest.approx([0.9, 1, 1, 0.4, 1])
    assert each["closes"].tolist() == ["21:10", "20:30", "20:50", "20:50", "20:20"]
    assert each["late"].tolist() == [True, False, True, True, False]
    first = scores["outbound"]["by_destination"][0]
    assert (first["destination"], first["trailers"], first["most"], first["late"]) == ("A", 2, 3, 1)


def slow_trailers(rows, capacity):
    """The units and the closing time of one destination's trailers, in exact arithmetic."""
    trailers, room = [], [0]
    for end, *amounts in sorted(rows, key=lambda row: row[0]):
        left = Fraction(1)
        while left:
            if min(room) == 0:
                trailers.append([0, end])
                room = list(capacity)
            part = min(
                left, *(Fraction(free) / amount for free, amount in zip(room, amounts, strict=True) if amount)
            )
            room = [free - part * amount for free, amount in zip(room, amounts, strict=True)]
            trailers[-1] = [trailers[-1][0] + part * amounts[0], end]
            left -= part
    return trailers


@pytest.mark.parametrize("seed", range(10))
def test_outbound_trailers_match_loading_one_shipment_at_a_time(seed):
    rng, count, capacity = np.random.default_rng(seed), 80, {"units": 7, "weight": 30}
    table = pd.DataFrame(
        {"date": rng.choice(["a", "b"], count), "trailer": rng.choice(list("PQRSTU"), count)}
    )
    table = table.assign(arrival=pd.Timestamp("2026-03-02"), destination=rng.choice(list("XYZ"), count))
    freight = Freight.from_table(
        table.assign(units=rng.integers(1, 9, count), weight=10 * rng.integers(0, 4, count))
    )
    end = rng.permutation(len(freight.night))
    found = outbound_trailers(
        crossdock.read_terminal({"dock": {"doors": 4}, "outbound": capacity}), freight, end
    )
    lanes = freight.table.assign(end=end[freight.trailer]).groupby(["date", "destination"])
    expected = [
        trailer
        for _, lane in lanes
        for trailer in slow_trailers(lane[["end", *capacity]].to_numpy().tolist(), list(capacity.values()))
    ]
    np.testing.assert_allclose(found[["units", "closes"]], np.array(expected, dtype=float), atol=1e-6)


def test_the_command_prints_both_and_warns_of_a_measure_that_is_missing(cli):
    SHIPMENTS.to_csv("nights.csv", index=False)
    LAYOUT.assign(cut=["", "20:40", "21:05"]).to_csv("doors.csv", index=False)
    command = ["evaluate", "nights.csv", "--doors", 4, "--layout", "doors.csv", "--outbound-capacity"]
    done = cli(*command, "units=20,cube=90")
    assert "by service level" in done.out and "2.5 outbound trailers a night" in done.out
    assert "The shipments have no cube" in done.err
    assert json.loads(cli(*command, 20, "--json").out)["outbound"]["trailers"] == 2.5
    for wrong in ("0", "pallets=26", "weight=20,000", "0.000001"):
        assert cli(*command, wrong).status == 2


def test_the_terminals_capacity_is_the_default_of_the_simulation():
    def capacity(**outbound):
        site = TERMINAL | {"outbound": outbound}
        return crossdock.simulate(SHIPMENTS, site, layout=LAYOUT, replications=1).settings[
            "outbound_capacity"
        ]

    assert (capacity(), capacity(units=26), capacity(units=26, weight=1600)) == (30, 26, 10)


def test_a_report_has_both_for_today_and_the_plan(tmp_path):
    site = TERMINAL | {"outbound": {"units": 20}}
    crossdock.layout(SHIPMENTS, site, current=LAYOUT, evaluations=20, jobs=1, out=tmp_path / "run")
    page = (tmp_path / "run/report.html").read_text("utf-8")
    assert "miss their cut-off: 11.0 (today) and " in page and "By service level" in page
    assert page.count("2.5 outbound trailers a night") == 2
    assert f"<td>{escape(B)}</td>" in page and B not in page
