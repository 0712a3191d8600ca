"""Which rows and nights of an export count, and the options that stand in the terminal file."""

import datetime
import json
from hashlib import sha256
from pathlib import Path

import pandas as pd
import pytest

import crossdock
from crossdock import InputError, read_shipments
from crossdock.files.runs.earlier_inputs import are_same_inputs
from crossdock.files.writing import csv_bytes
from crossdock.problems.freight.overrun import overrun_warnings
from tests.crossdock.files.samples import noted, refusal, text

ACTIVITY = (
    "Truck,ETA,Dest,Skids,Appt Stat,Flow,Crew",
    "T1,2026-05-04 21:00,A,3,Closed,IN,PM",
    'T2,2026-05-04 21:30,"Portland, OR",5,Closed,IN,pm',
    "T3,,A,7,Cancelled,IN,PM",
    "T4,2026-05-04 23:00,B,11,Closed,OUT,PM",
    "T5,2026-05-04 09:00,B,13,Open,IN,AM",
)
WEEK = ("date,trailer,destination,units", *(f"2026-05-0{day},T1,A,{100 + day}" for day in (4, 5, 6, 7)))


@pytest.mark.parametrize(
    ("where", "units"),
    [
        ("Appt Stat!=cancelled", 32),
        (["appt_stat=Closed, Open", "Flow=in"], 21),
        ({"Crew": "PM", "Appt Stat": ["Closed"], "Flow": "IN"}, 8),
        ("destination=Portland, OR", 5),
        ("ETA!=", 32),
    ],
)
def test_where_keeps_or_drops_rows_before_their_faults_count(where, units):
    assert read_shipments(text(*ACTIVITY), where=where).units.sum() == units


def test_a_slip_in_where_is_named():
    source = text(*ACTIVITY)
    assert "Did you mean 'Crew'" in refusal(source, where="Crow=PM")
    assert "It holds 'PM'" in refusal(source, where="Crew=Night")
    assert "HEADER=VALUE" in refusal(source, where="PM")
    assert "No row" in refusal(source, where=["Crew=AM", "Flow=OUT"])
    assert (
        "'P.M.'"
        in read_shipments(text("truck,dest,Crew", "T1,A,PM", "T2,A,P.M."), where="Crew=PM").warnings[0]
    )
    assert "'Opne'" in read_shipments(source, where="Appt Stat=Closed,Opne").warnings[0]


def test_mixed_rows_earn_a_warning_until_they_are_chosen_from():
    warnings = read_shipments(text(*ACTIVITY), where="Truck!=T3").warnings
    assert [
        title for title in ("Appt Stat", "Flow", "Crew") for w in warnings if f'--where "{title}=' in w
    ] == [
        "Appt Stat",
        "Flow",
        "Crew",
    ]
    assert not read_shipments(text(*ACTIVITY), where=["Appt Stat!=Cancelled", "Flow=IN", "Crew=PM"]).warnings
    outcomes = text("truck,dest,Outcome,State", "T1,A,Done,IN", "T2,A,Void,OH", "T3,A,No-show,OH")
    (warning,) = read_shipments(outcomes, where="Outcome!=Void").warnings
    assert "No-show (1)" in warning


def test_where_reaches_the_second_table():
    goods = text("truck,dest,pallets", "T1,A,3", "T2,A,5")
    gate = text("truck,eta,Status", "T1,22:00,Done", "T2,,Cancelled")
    freight = read_shipments(goods, trailers=gate, where="Status=Done")
    assert freight.trailers == ("T1",) and noted(freight, "row 3 (its trailer is not chosen")


def test_a_range_of_dates_and_single_nights():
    def nights(**options):
        return [int(name[-1]) for name in read_shipments(text(*WEEK), **options).nights]

    assert nights(from_date="2026-05-05", to_date=datetime.date(2026, 5, 6)) == [5, 6]
    assert nights(drop_nights="2026-05-04,6 May 2026") == [5, 7]
    assert nights(to_date="5/6/2026", dates="month-first") == [4, 5, 6]
    assert "two ways" in refusal(text(*WEEK), to_date="5/6/2026")
    assert "leave no night" in refusal(text(*WEEK), from_date="2026-06-01")
    assert "no dates" in refusal(text("night,truck,dest", "Mon,T1,A"), from_date="2026-06-01")


def test_a_range_takes_whole_nights():
    times = ("2026-05-04 22:00", "2026-05-05 01:00", "2026-05-05 22:00")
    source = text("truck,dest,eta", *(f"T{number},A,{time}" for number, time in enumerate(times)))
    assert read_shipments(source, to_date="2026-05-04").trailers == ("T0", "T1")


@pytest.mark.parametrize("column", [{}, {"trailer": ""}])
def test_near_empty_dates_are_named(column):
    source = text(*WEEK, "2026-05-09,T1,A,2", "2026-05-10,T1,A,1")
    (warning,) = read_shipments(source, column=column).warnings
    assert '--drop-nights "2026-05-09,2026-05-10"' in warning and "33%" in warning
    freight = read_shipments(source, column=column, drop_nights=["2026-05-09", "2026-05-10"])
    assert freight.volume.tolist() == [105.5] and not freight.warnings


def test_options_stand_in_the_terminal_file_and_given_ones_go_first():
    reading = {
        "where": ["Crew=PM", "Appt Stat!=Cancelled"],
        "column": {"destination": "Flow"},
        "sheet": "Data",
    }
    site = {"dock": {"doors": 4}, "reading": reading}
    freight = read_shipments(text(*ACTIVITY), terminal=site)
    assert freight.volume.tolist() == [8, 11] and noted(freight, "[reading]")
    assert read_shipments(text(*ACTIVITY), terminal=site, where="crew=AM").units.tolist() == [13]
    assert "[reading] in the terminal file" in refusal(text("truck,Flow", "T1,A"), terminal=site)
    assert read_shipments(text("truck,Flow", "T1,A"), terminal=site, where="").trailers == ("T1",)
    with pytest.raises(InputError, match="Did you mean 'where'"):
        crossdock.read_terminal({**site, "reading": {"were": "Crew=PM"}})
    assert "[reading]" in crossdock.check(terminal={**site, "reading": {"where": "PM"}}).faults[0].text


def test_every_command_honours_them_and_warns_but_stored_inputs_are_literal(cli):
    Path("in.csv").write_text("\n".join(ACTIVITY))
    Path("site.toml").write_text('[dock]\ndoors = 6\n[reading]\nwhere = ["Appt Stat=Closed", "Crew=PM"]\n')
    site, search = ["--terminal", "site.toml"], ["--evaluations", 20, "--jobs", 1]
    assert "Warning: in.csv: Flow" in cli("layout", "in.csv", *site, *search, "--out", "run").err
    record = json.loads(Path("run/run.json").read_text())
    assert any("Flow has" in each for each in record["warnings"]) and "Flow has" not in str(record["notes"])
    assert "Flow has several values" in Path("run/report.html").read_text(encoding="utf-8")
    assert cli("pick", "run", "--out", "plan.csv").status == 0
    for command in (["check"], ["evaluate"], ["dispatch", "--state", "state.json"]):
        assert "Warning: in.csv: Flow" in cli(*command, "in.csv", *site, "--layout", "plan.csv").err, command
    export, stored = (
        crossdock.evaluate(path, "site.toml", layout="plan.csv")
        for path in ("in.csv", "run/inputs/shipments.csv")
    )
    assert export["travel"] == stored["travel"] and "Flow has" in export["warnings"][0]
    for command in (crossdock.layout, crossdock.assign, crossdock.schedule):
        stored = command("in.csv", "site.toml", dry_run=True)
        assert stored.inputs["shipments.csv"].count(b"\n") == 4 and "Flow has" in stored.run["warnings"][0]


def test_a_run_begun_without_the_descriptive_columns_is_the_same_run():
    table = read_shipments(text("truck,dest,pallets,cube,Svc Lvl", "=T,Köln,1.5,40,STD")).table
    earlier = {"shipments.csv": sha256(csv_bytes(table.drop(columns=["cube", "service"]))).hexdigest()}
    assert are_same_inputs(earlier, {"shipments.csv": csv_bytes(table)})
    assert not are_same_inputs(earlier, {"shipments.csv": csv_bytes(table.assign(units=2.0))})


def test_work_that_runs_into_the_next_night():
    times = pd.date_range("2026-05-04", periods=8, freq="6h")
    freight = read_shipments(
        pd.DataFrame({"trailer": range(8), "arrival": times, "destination": "A"}), day_starts="00:00"
    )
    assert overrun_warnings(freight, freight.arrival + 360) == []
    (warning,) = overrun_warnings(freight, freight.arrival + 400)
    assert "after 1 of 2 nights, first after 2026-05-04, by up to 40 minutes" in warning
