"""Headers that no list holds, and headers that only look like ours."""

import pytest

from crossdock import check, read_shipments
from tests.crossdock.files.samples import noted, refusal, text

CELLS = {"trailer": ("T1", "T2"), "destination": ("A", "B"), "units": ("3", "5")}
CELLS |= {"arrival": ("2026-03-16 22:15", "2026-03-16 23:00"), "date": ("2026-03-16", "2026-03-16")}


def table(**headers):
    names = [headers.get(name, name) for name in CELLS]
    return text(",".join(names), *map(",".join, zip(*CELLS.values(), strict=True)))


@pytest.mark.parametrize(
    ("name", "headers"),
    [
        ("trailer", "Id truck|TRAILERNBR|I/B Trlr #|Nr. LKW|trailer_number_inbound"),
        ("destination", "Destination_Location|Next Term|NXT_TERM_CD|Terminal To|Dest Svc Ctr|NEXTTERMINAL"),
        ("units", "HU|H/U|H.U. Cnt|# of Skids|Total Plts|Pallets Loaded|HandlingUnitCount|Qty Pallets"),
        ("arrival", "CHECKIN DATE TIME|Time Arrived|ArrDttm|In Gate|Truck arrival time|GATEINTIME"),
        ("date", "Sort Date|Date of Sort|OPS_DT"),
    ],
)
def test_words_in_any_order(name, headers):
    plain = read_shipments(table()).table
    for header in headers.split("|"):
        freight = read_shipments(table(**{name: header}))
        assert freight.table.equals(plain), header
        assert noted(freight, f"{header!r} as {name}") and not freight.warnings


@pytest.mark.parametrize(
    ("name", "header"),
    [
        ("trailer", "Outbound Trailer"),
        ("trailer", "Trailer Length"),
        ("trailer", "No of Trucks"),
        ("destination", "Dest Zip"),
        ("destination", "Origin Terminal"),
        ("units", "Weight per Pallet"),
        ("units", "Pallet Height"),
        ("arrival", "Dest Arrival Time"),
        ("arrival", "Gate Out"),
    ],
)
def test_a_word_in_common_is_not_enough(name, header):
    found = check(table(**{name: header}))
    assert all(name not in each["columns"] for each in found.tables)


def test_an_unknown_word_makes_a_guess_and_a_warning():
    freight = read_shipments(table(destination="Routing Dest"))
    assert freight.destinations == ("A", "B") and "'Routing Dest'" in freight.warnings[0]
    assert not read_shipments(
        table(destination="Routing Dest"), column={"destination": "routing dest"}
    ).warnings


def test_handling_units_go_before_pieces_unless_they_are_ids():
    assert read_shipments(text("Truck,Dest,Pieces,H/U", "T1,A,40,2", "T2,B,7,1")).units.sum() == 3
    ids = read_shipments(text("Truck,Dest,HU", "T1,A,300012345", "T1,B,300012391"))
    assert ids.units.tolist() == [1, 1]
    for doubtful in ("Pallets On Board", "Plt", "Stellplätze"):
        freight = read_shipments(text(f"Truck,Dest,Pcs,{doubtful}", "T1,A,40,2", "T2,B,7,2"))
        assert doubtful in freight.warnings[0]


def test_two_headers_with_the_words_are_never_settled_in_silence():
    both = text("Truck,Dest,Sched Arrival Time,Actual Arrival Time", "T1,A,22:00,22:20")
    assert "could each be the column arrival" in refusal(both)
    assert (
        "'Next Term' could be it too"
        in read_shipments(text("Truck,Dest,Next Term", "T1,A,B", "T1,C,B")).warnings[0]
    )


def test_a_date_completes_only_the_time_of_its_own_event():
    source = text(
        "truck,dest,Gate In Time,Gate In Date,Planned Gate In Date", "T1,A,22:00,2026-05-04,2026-05-01"
    )
    assert read_shipments(source).nights == ("2026-05-04",)


def test_only_a_likely_column_is_offered_for_the_units():
    source = text("Truck,Dest,Price,Declared,Lifts Made", "T1,A,9,1200.75,4", "T1,B,9,310.10,2")
    assert "numbers in 'Lifts Made'. Give --column \"units=Lifts Made\"" in refusal(source)
    assert '"units=HEADER"' in refusal(text("Truck,Dest,Declared", "T1,A,1200.75", "T1,B,310.10"))


def test_service_and_cube_are_kept_but_never_a_fault():
    freight = read_shipments(text("Truck,Dest,Pallets,Svc Lvl,Cu Ft", "T1,A,1,STD,40.5", "T1,B,1,GTD,"))
    assert freight.table["service"].tolist() == ["STD", "GTD"] and freight.table["cube"][0] == 40.5
    freight = read_shipments(text("Truck,Dest,Pallets,Cube", "T1,A,1,large", "T1,B,1,3"))
    assert "cube" not in freight.table and noted(freight, "Cube is not used")


def test_a_matrix_may_have_destinations_that_sound_like_headers():
    assert read_shipments(text("Truck,AT,HU,Service", "T1,1,2,3", "T2,4,5,6")).volume.tolist() == [5, 7, 9]
    assert read_shipments(text("Truck,Dest North,South", "T1,1,2", "T2,4,5")).volume.tolist() == [5, 7]


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Sort Date", ("2026-03-16", "", "2026-03-16")),
        ("Production Date", ("2026-01-05", "2026-02-09", "2026-03-01")),
        ("Due Dt", ("2026-03-17", "ASAP", "2026-03-18")),
        ("Type of Trailer", ("pup", "van", "van")),
        ("Orig Term", ("CHI", "#N/A", "CHI")),
    ],
)
def test_a_column_that_the_file_can_do_without_does_not_spoil_it(header, cells):
    rows = ("T1,2026-03-16 22:00,A,2", "T1,2026-03-16 22:00,B,3", "T2,2026-03-17 01:00,A,4")
    plain = "trailer,arrival,destination,units"
    found = read_shipments(text(f"{plain},{header}", *map(",".join, zip(rows, cells, strict=True))))
    assert found.table.equals(read_shipments(text(plain, *rows)).table)
    assert noted(found, "not used") and not noted(found, f"read {header!r}")


def test_dates_that_alone_tell_the_nights_apart_must_be_mended():
    rows = ("T1,A,2,2026-03-16", "T1,A,3,2026-03-17", "T2,B,4,")
    assert "row 4: Sort Date has no value" in refusal(text("trailer,destination,units,Sort Date", *rows))
    assert len(read_shipments(text("trailer,destination,units,Sort Date", rows[0], rows[2])).nights) == 1
