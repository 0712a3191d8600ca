"""Layouts and other tables that come back from a spreadsheet."""

import numpy as np
import pytest

from crossdock import InputError, read_shipments, read_terminal
from crossdock.evaluators.roles import CLOSED, STRIP
from crossdock.files.plans.layouts import read_layout
from crossdock.files.plans.reconciling import reconcile, spelt_like
from crossdock.files.tables.matrix import read_matrix
from crossdock.files.tables.table import Column, read_table
from tests.crossdock.files.samples import text

TERMINAL = read_terminal({"dock": {"doors": 6}, "rules": {"closed": [4]}})


def layout(*rows):
    return read_layout(text("door,role,destination,trailer", *rows), TERMINAL.dock)


def freight(*destinations):
    return read_shipments(text("trailer,destination,units", *(f"001,{name},2" for name in destinations)))


def test_a_layout_edited_in_a_spreadsheet():
    edited = text("id;Tor;Rolle;Ziel", "7;2,0;Stack;'=B", "7;Door 3;STRIP;-", "7;01;outbound;a ")
    found = read_layout(edited, TERMINAL.dock, ["A"])
    assert found.destinations == ("=B", "A")
    assert found.roles.tolist() == [1, 0, STRIP, CLOSED, CLOSED, CLOSED]


def test_a_layout_lists_all_its_faults():
    with pytest.raises(InputError) as caught:
        layout("9,strip,,", "1,stak,,", "2,stack,,", "3,strip,A,", "4,closed,,", "4,closed,,", "5,stack,A,T1")
    assert [fault.rows for fault in caught.value.faults] == [[2], [3], [4], [5], [6, 7], [8]]


def test_a_whole_front_is_no_layout():
    with pytest.raises(InputError, match="crossdock pick"):
        read_layout(text("id,door,role,destination", "1,1,strip,", "2,1,closed,"), TERMINAL.dock)


def test_names_are_matched_to_the_freight():
    plan = layout("1,strip,,1", "2,stack,7,", "3,stack,köln,", "5,stack,Idle,")
    both = reconcile(freight("007", "Köln"), plan, TERMINAL)
    assert both.freight.destinations == both.layout.destinations == ("007", "Idle", "Köln")
    assert both.layout.roles.tolist() == [STRIP, 0, 2, CLOSED, 1, CLOSED]
    assert both.layout.trailers == {"001": 0} and "'7' as '007'" in both.notes[0]
    assert spelt_like(freight("KÖLN", "New"), both.freight.destinations).destinations == ("Köln", "New")


def test_a_destination_without_a_door_is_never_dropped():
    plan = layout("1,strip,,", "2,stack,7,", "6,stack,A,")
    with pytest.raises(InputError, match=r"no stack door for '007' \(2 units a night\)"):
        reconcile(freight("7", "007"), plan, TERMINAL)
    spare = reconcile(freight("A", "New"), plan, TERMINAL, spare_doors=True)
    assert spare.layout.table(TERMINAL.dock)["destination"].tolist() == ["", "7", "New", "", "", "A"]
    assert "closed door 3" in spare.notes[0]
    with pytest.raises(InputError, match="too few other doors"):
        reconcile(freight("X", "Y", "Z"), plan, TERMINAL, spare_doors=True)


def test_a_strip_door_stands_in_where_none_is_closed():
    plan = layout("1,strip,,", "2,strip,,", "3,strip,,", "4,stack,A,", "5,stack,B,", "6,stack,C,")
    spare = reconcile(freight("A", "New"), plan, TERMINAL, spare_doors=True)
    assert spare.layout.table(TERMINAL.dock)["role"].tolist().count("strip") == 2
    assert "at the strip door" in spare.notes[0]


@pytest.mark.parametrize("start", ["3/2/2026 23:15", "02/03/2026 23:15", "02.03.26 23:15", "11:15 PM"])
def test_the_night_settles_a_local_date(start):
    near, columns = np.datetime64("2026-03-03T01:00"), [Column("start", "time")]
    frame = read_table(text("id,Start", f"1,{start}"), columns, near=near).frame
    assert frame["start"].to_dict() == {2: np.datetime64("2026-03-02T23:15")}


def test_other_tables_are_offered_no_option_that_they_lack():
    with pytest.raises(InputError, match=r"2026-03-02\. Write dates like"):
        read_table(text("id,start", "1,3/2/2026 23:15"), [Column("start", "time")])


def test_a_matrix():
    matrix = read_matrix(text("Distances", ";A1;A2", "A1;0;4,5", "A2;5;"))
    assert matrix.fillna(-1).to_dict("index") == {"A1": {"A1": 0, "A2": 4.5}, "A2": {"A1": 5, "A2": -1}}
    with pytest.raises(InputError, match="more than one row"):
        read_matrix(text(",1,2", "1,0,4", "1,4,0"))
