"""Shared stack doors, and door charts as supervisors keep them."""

import datetime
import pickle

import pytest

from crossdock import InputError, read_shipments, read_terminal
from crossdock.files.plans.reconciling import read_reconciled
from crossdock.files.source import FileCopy
from crossdock.files.terminal.reader import terminal_bytes
from crossdock.problems.freight.cutoffs import cutoff_warnings
from crossdock.problems.remarks import warnings_among
from tests.crossdock.files.samples import text, workbook

TERMINAL = read_terminal(8)
CHART = (
    "Door,Use,PM Load To,Cut,AM Route",
    "1,OUT OF SERVICE,,,",
    "2,STRIP,,,",
    "3,LOAD,ABQ/BOI,23:30,R1",
    "4,LOAD,CHI,00:30,",
    "5,LOAD,,,R2",
    "6,LOAD,STRIP,,n/a",
)
PM = {"destination": "PM Load To"}


def freight(*names, arrival="19:00"):
    rows = (f'T1,2026-03-02 {arrival},"{name}",2' for name in names)
    return read_shipments(text("trailer,arrival,destination,units", *rows))


def read(names, *cells):
    rows = (f'{door},stack,"{cell}"' for door, cell in enumerate(cells, 2))
    return read_reconciled(text("door,role,destination", "1,strip,", *rows), TERMINAL, freight(*names))


def uses(layout):
    return layout.table(TERMINAL.dock).drop_duplicates("door")["role"].tolist()[:6]


@pytest.mark.parametrize(
    ("cell", "names"),
    [
        ("abq / BOI/bil", ["ABQ", "BIL", "BOI"]),
        ("ABQ, BOI & BIL", ["ABQ", "BIL", "BOI"]),
        ("ABQ\nBOI", ["ABQ", "BOI"]),
        ("Dallas/Fort Worth", ["Dallas/Fort Worth"]),
        ("Waco/Dallas/Fort Worth", ["Dallas/Fort Worth", "Waco"]),
        ("Portland, OR/Reno, NV", ["Portland, OR", "Reno, NV"]),
        ("7/8", ["007", "008"]),
    ],
)
def test_a_cell_is_split_only_where_it_is_no_destination(cell, names):
    assert read(names, cell).layout.loads() == {1: tuple(names)}


def test_a_name_with_a_slash_survives_a_night_without_its_freight():
    found = read(["Dallas"], "Dallas", "Dallas/Fort Worth")
    assert found.layout.loads() == {1: ("Dallas",), 2: ("Dallas/Fort Worth",)}
    assert "'Dallas/Fort Worth'" in warnings_among(found.notes)[0]
    assert read(["ABQ"], "ABQ/BOI").layout.loads() == {1: ("ABQ", "BOI")}
    assert "'CHI overflow'" in warnings_among(read(["CHI"], "CHI", "CHI overflow").notes)[0]


def test_a_catch_all_door_takes_what_is_not_listed():
    assert read(["A", "B", "C"], "A", "*").layout.loads() == {1: ("A",), 2: ("*", "B", "C")}
    assert read(["A", "B"], "A/All other").layout.loads() == {1: ("A", "All other", "B")}
    with pytest.raises(InputError, match="no stack door for 'B'"):
        read(["MISC", "B"], "MISC")


def test_what_is_written_reads_back_and_travels_to_other_processes():
    names = ["A", "B", "C/D", "E"]
    first = read(names, "A/B", "B/C/D", "*")
    again = read_reconciled(first.layout.table(TERMINAL.dock), TERMINAL, freight(*names))
    assert pickle.loads(pickle.dumps(again.layout)).loads() == first.layout.loads()
    assert first.layout.loads() == {1: ("A", "B"), 2: ("B", "C/D"), 3: ("*", "E")}


@pytest.mark.parametrize("rows", [("2,stack,A", "2,stack,a"), ("2,stack,A", "2,strip,")])
def test_only_different_destinations_may_repeat_a_door(rows):
    with pytest.raises(InputError, match="more than one row"):
        read_reconciled(text("door,role,destination", *rows), TERMINAL, freight("A"))


def test_numbered_rows_and_remarks_do_not_make_a_shared_door_several_plans():
    rows = ("id,door,role,destination,operation", "1,1,strip,,in", "2,2,stack,A,out", "3,2,stack,B,out")
    assert read_reconciled(text(*rows), TERMINAL, freight("A", "B")).layout.loads() == {1: ("A", "B")}


def test_each_shift_reads_its_own_column():
    pm = read_reconciled(text(*CHART), TERMINAL, freight("ABQ", "BOI", "CHI"), PM)
    assert uses(pm.layout) == ["closed", "strip", "stack", "stack", "closed", "strip"]
    late, later = datetime.time(23, 30), datetime.time(0, 30)
    assert pm.terminal.shift.cutoffs == {"ABQ": late, "BOI": late, "CHI": later}
    stored = read_terminal(FileCopy("terminal.toml", terminal_bytes(pm.terminal)))
    assert stored.shift.cutoffs == pm.terminal.shift.cutoffs
    am = read_reconciled(
        text(*CHART), TERMINAL, freight("R1", "R2"), {"destination": "AM Route", "cutoff": ""}
    )
    assert uses(am.layout) == ["closed", "strip", "stack", "closed", "stack", "closed"]
    assert not am.terminal.shift.cutoffs


def test_a_chart_without_a_column_of_roles():
    chart = text("Door,Load to", "1,STRIP", "2,A", "3,Out of service", "4,")
    found = read_reconciled(chart, TERMINAL, freight("A"), {"role": ""})
    assert uses(found.layout)[:4] == ["strip", "stack", "closed", "closed"]


def test_a_charts_headers_do_not_apply_to_a_plan_but_a_mistyped_one_is_refused():
    plan = text("door,role,destination", "1,strip,", "2,stack,A")
    assert read_reconciled(plan, TERMINAL, freight("A"), PM).layout.loads() == {1: ("A",)}
    with pytest.raises(InputError, match='--layout-column "destination=PM Load To"'):
        read_reconciled(text(*CHART), TERMINAL, freight("CHI"), {"destination": "PM Lod To"})


@pytest.mark.parametrize(
    "cuts",
    [
        ("23:30", "0:30"),
        ("11:30 PM", "12:30 am"),
        ("2330", "0030"),
        (2330, 30),
        (23.5 / 24, 0.5 / 24),
        (datetime.time(23, 30), datetime.time(0, 30)),
        ("23:30", "24:30"),
    ],
)
def test_cut_times_as_they_are_typed_and_saved(cuts):
    rows = [("Door", "Use", "Dest", "Cut time"), (1, "LOAD", "A", cuts[0]), (2, "LOAD", "B", cuts[1])]
    found = read_reconciled(workbook(chart=rows), TERMINAL, freight("A", "B"))
    assert found.terminal.shift.cutoffs == {"A": datetime.time(23, 30), "B": datetime.time(0, 30)}


@pytest.mark.parametrize(
    "row", ["1,LOAD,A,23", "1,LOAD,A,0.30", "1,LOAD,A,2375", "1,LOAD,A,late", "1,LOAD,ditto,"]
)
def test_a_cell_in_doubt_is_refused(row):
    with pytest.raises(InputError, match=r"row 2: (Cut|Dest) '"):
        read_reconciled(text("Door,Use,Dest,Cut", row), TERMINAL, freight("A"))


def test_the_terminals_cutoffs_go_first_and_then_the_latest_cut():
    site = read_terminal({"dock": {"doors": 8}, "schedule": {"cutoffs": {"b": "21:00"}}})
    chart = text("Door,Use,Dest,Cut", "1,LOAD,A,00:30", "2,LOAD,A/B,23:30")
    found = read_reconciled(chart, site, freight("A", "B"))
    assert found.terminal.shift.cutoffs == {"b": datetime.time(21), "A": datetime.time(0, 30)}


@pytest.mark.parametrize(("arrival", "said"), [("19:00", None), ("02:00", "is late"), ("06:00", "next day")])
def test_another_shifts_cutoffs_earn_a_warning(arrival, said):
    found = read_reconciled(text(*CHART), TERMINAL, freight("ABQ", arrival=arrival), PM)
    warnings = cutoff_warnings(found.terminal, found.freight)
    assert said in warnings[0] and "cutoff=" in warnings[0] if said else not warnings


def chart(*rows, header="Door,Use,Load To", names=("A", "B")):
    return read_reconciled(text(header, *rows), TERMINAL, freight(*names))


@pytest.mark.parametrize("doors", ["3-5", "5\N{EN DASH}3", "3 to 5", '"3, 4 & 5"', "3/4-5"])
def test_a_cell_may_name_several_doors(doors):
    found = chart("1-2,STRIP,,", f"{doors},LOAD,A,2330", "6,LOAD,B,", "7-8,n/a,,", header="Door,Use,Dest,Cut")
    assert uses(found.layout) == ["strip", "strip", "stack", "stack", "stack", "stack"]
    assert found.layout.loads() == {2: ("A",), 3: ("A",), 4: ("A",), 5: ("B",)}
    assert found.terminal.shift.cutoffs == {"A": datetime.time(23, 30)}
    assert not warnings_among(found.notes)


@pytest.mark.parametrize(
    ("row", "said"),
    [("3-5,LOAD,A", "row 4: Door '3-5' takes in a door"), ("7-9,LOAD,A", "row 4: Door '7-9'")],
)
def test_a_range_that_overlaps_or_leaves_the_dock_is_refused_at_its_row(row, said):
    with pytest.raises(InputError, match=said):
        chart("1-2,STRIP,", "4,LOAD,B", row)


@pytest.mark.parametrize(
    "lines",
    [
        ("Door,Load To", "1,STRIP", "2,A", "3,Out of service"),
        ("Door,Assignment,Load To", "1,Unload,", "2,Load,A", "3,Maintenance,"),
    ],
)
def test_roles_are_found_by_their_words(lines):
    assert uses(chart(*lines[1:], header=lines[0], names=["A"]).layout)[:3] == ["strip", "stack", "closed"]


def test_a_door_that_is_out_loads_nothing_though_the_chart_keeps_its_destination():
    found = chart("1,STRIP,", "2,LOAD,A/B", "3,OUT OF SERVICE,A")
    assert found.layout.loads() == {1: ("A", "B")}
    assert "3 (A)" in warnings_among(found.notes)[0]


@pytest.mark.parametrize(("header", "cell"), [("Destination 2", "B"), ("Status", "Out of service")])
def test_an_unread_column_that_changes_a_door_earns_a_warning(header, cell):
    found = chart("1,STRIP,,", f"2,LOAD,A,{cell}", "3,LOAD,*,", header=f"Door,Use,Destination,{header}")
    assert f"{header!r} was not read" in warnings_among(found.notes)[0]


@pytest.mark.parametrize(("cell", "name"), [("Dallas / Fort Worth", "Dallas/Fort Worth"), ("a,b", "A, B")])
def test_spaces_round_a_slash_or_comma_do_not_send_freight_to_the_catch_all(cell, name):
    assert read([name, "C"], cell, "*").layout.loads() == {1: (name,), 2: ("*", "C")}


def test_a_misspelt_name_beside_a_catch_all_earns_a_warning():
    assert "'Chicgo'" in warnings_among(read(["Chicago", "Reno"], "Chicgo", "*").notes)[0]
    assert not warnings_among(read(["R1011", "Reno"], "R1012", "Boise", "*").notes)


def test_a_chart_in_two_halves_is_told_what_to_do():
    with pytest.raises(InputError, match="put one under the other"):
        chart("1,STRIP,,2,LOAD,A", header="Door,Use,Dest,Door,Use,Dest")
