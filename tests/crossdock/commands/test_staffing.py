import json
from html import escape

import pandas as pd
import pytest

import crossdock

# Four strip doors face the stack door of A. Nobody drives for long, so a unit takes one minute.
DOORS = pd.DataFrame(
    {"door": [1, 2, 3, 4, 5], "role": ["strip"] * 4 + ["stack"], "destination": [""] * 4 + ["A"]}
)
HANDLING = {"speed": 1000, "unload_minutes": 0.5, "load_minutes": 0.5}


def terminal(cutoff="21:05"):
    tables = {
        "dock": {"doors": 8},
        "handling": HANDLING,
        "yard": {"changeover_minutes": 0, "fetch_minutes": 0},
    }
    return tables | ({"schedule": {"cutoffs": {"A": cutoff}}} if cutoff else {})


def shipments(*nights):
    """Each night is a list of arrival times, of trailers that take half an hour. The first is a Monday."""
    rows = [
        (f"2026-03-{2 + night:02}", f"T{number}", f"2026-03-{2 + night:02} {time}", "A", 30)
        for night, times in enumerate(nights)
        for number, time in enumerate(times)
    ]
    return pd.DataFrame(rows, columns=["date", "trailer", "arrival", "destination", "units"])


# By 21:05 a worker empties two trailers, so these nights need one, two and three workers.
NIGHTS = shipments(["20:00"] * 2, ["20:00"] * 4, ["20:00"] * 6)


def study(freight=NIGHTS, site=None, **options):
    return crossdock.staffing(freight, site or terminal(), **{"layout": DOORS, "crew": "1:5", **options})


@pytest.mark.parametrize("policy", ["best-door", "any-door"])
def test_at_todays_volume_it_agrees_with_evaluate(cases, policy):
    case = cases / "night60"
    night = pd.read_csv(case / "shipments.csv", parse_dates=["arrival"])
    later = night.iloc[::2].assign(date="2026-12-01")
    later["arrival"] += pd.Timestamp("2026-12-01") - pd.Timestamp(night["date"][0])
    inputs = (
        crossdock.read_shipments(pd.concat([night, later])),
        crossdock.read_terminal(case / "crewed.toml"),
    )
    options = {"layout": case / "shared_doors.csv", "policy": policy}
    rows = crossdock.staffing(*inputs, crew="8:10", volume=[1.2, 1], **options).rows.set_index(
        ["volume", "crew"]
    )
    for crew in (8, 10):
        scores, row = crossdock.evaluate(*inputs, crew=crew, **options), rows.loc[1, crew]
        for name in ("finish", "waiting", "missed", "labour"):
            assert 0 < row[name] == pytest.approx(scores[name])
        assert row["paid_hours"] == pytest.approx(crew * scores["finish"] / 60)
        assert row["too_late"] + row["avoidable"] == pytest.approx(scores["missed"])
        assert rows.loc[1.2, crew]["waiting"] > row["waiting"]


@pytest.mark.parametrize(
    ("options", "crew"), [({}, 3), ({"share": 0.6}, 2), ({"share": 0.3}, 1), ({"tolerance": 0.34}, 2)]
)
def test_the_least_crew_follows_the_share_and_the_tolerance(options, crew):
    assert study(**options).least["crew"].tolist() == [crew]


def test_each_weekday_has_its_own_least_crew():
    least = study().least_by_weekday.set_index("weekday")["crew"]
    assert least.to_dict() == {"Monday": 1, "Tuesday": 2, "Wednesday": 3}


def test_freight_that_comes_too_late_is_missed_but_needs_no_workers():
    least = study(shipments(["20:00"] * 4 + ["20:50"])).least.iloc[0]
    assert (least["crew"], least["missed"], least["too_late"], least["avoidable"]) == (2, 30, 30, 0)


def test_a_shift_is_paid_whole_and_is_the_goal_where_there_are_no_cutoffs():
    assert study(site=terminal(None)).least["crew"].isna().all()
    found = study(site=terminal(None), shift=1.25, overtime_rate=1.5)
    # Two workers finish after half an hour, an hour, and an hour and a half.
    row = found.rows.set_index("crew").loc[2]
    assert row["overtime_hours"] == pytest.approx(2 * 0.25 / 3, abs=0.01)
    assert row["paid_hours"] == pytest.approx(2 * 1.25 + 1.5 * 2 * 0.25 / 3, abs=0.01)
    assert found.least["crew"].tolist() == [3]


def test_a_saving_is_stated_in_workers_and_in_minutes():
    # On this long dock a unit takes two minutes to the far end, and hardly over one to the next doors.
    site = terminal("21:15") | {"dock": {"doors": 200, "width": 2, "door_spacing": 1}}
    site["handling"] = HANDLING | {"speed": 3.3}
    near, far = (DOORS.assign(door=[1, 2, 3, 4, door]) for door in (102, 200))
    found = study(shipments(["20:00"] * 4), site, layout=near, current=far)
    assert found.least.set_index("layout")["crew"].to_dict() == {"plan": 2, "today": 4}
    saved = found.savings.iloc[0]
    assert (saved["workers"], saved["crew"]) == (2, 4)
    assert saved["finish"] == pytest.approx(29.4, abs=0.1)
    assert saved["paid_hours"] == pytest.approx(4 * saved["finish"] / 60)


def test_the_command_prints_the_answer_and_writes_the_page(cli, tmp_path):
    name = "<b>A</b>"
    NIGHTS.assign(destination=name).to_csv("nights.csv", index=False)
    DOORS.replace("A", name).assign(cut="21:05").to_csv("doors.csv", index=False)
    (tmp_path / "t.toml").write_text(
        "[dock]\nname = 'Akron'\ndoors = 8\n[handling]\nspeed = 1000\nhours = 0.1\n"
    )
    command = ["staffing", "nights.csv", "--terminal", "t.toml", "--layout", "doors.csv", "--crew", "3:5"]
    rows = json.loads(cli(*command, "--volume", "1,1.5", "--json").out)["rows"]
    assert [(row["volume"], row["crew"]) for row in rows] == [(v, c) for v in (1, 1.5) for c in (3, 4, 5)]
    assert rows[1]["finish"] == rows[2]["finish"] and rows[1]["paid_hours"] < rows[2]["paid_hours"]
    printed, page = cli(*command, "--out", "page.html").out, (tmp_path / "page.html").read_text("utf-8")
    for words in ("no crew makes the cuts on 90% of nights", "a crew above 4 adds only paid hours"):
        assert words in printed and words in page
    assert escape(name) in page and name not in page and page.count("<figure") == 6
    assert "<h1>Akron: Staffing" in page
    assert "is there already" in cli(*command, "--out", "page.html").err


@pytest.mark.parametrize(
    "options",
    [
        *({"crew": crew} for crew in ("5:3", "0:4", "many", "1:999")),
        *({"volume": volume} for volume in ("1,x", "120", [], float("nan"))),
        *({"share": 90}, {"tolerance": -1}, {"shift": 480}, {"overtime_rate": 1.5}, {"seed": -1}),
        *({"out": "page.csv"}, {"current_policy": "fcfs"}),
    ],
)
def test_a_bad_option_is_named(options):
    (name,) = options
    with pytest.raises(crossdock.InputError, match=f"--{name.replace('_', '-')}"):
        study(**options)
