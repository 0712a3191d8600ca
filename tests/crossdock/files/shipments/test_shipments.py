"""Headers, amounts, names and the shapes that shipments come in."""

import pickle

import pytest

from crossdock import InputError, read_shipments
from crossdock.files.source import FileCopy
from crossdock.files.writing import csv_bytes
from tests.crossdock.files.samples import assert_same, noted, refusal, text

HEADER = "trailer,destination,units"


@pytest.mark.parametrize(
    "header",
    [
        "Trailer #,Dest,Handling Units,ETA",
        "TruckId,DESTINATION_CODE,Pallets (pcs),arrivalTime",
        "LKW-Nr.,Relation,Paletten [Stk],Ankunftszeit",
    ],
)
def test_headers_by_meaning(header):
    freight = read_shipments(text(header, "T1,A,3,22:15"))
    assert (freight.trailers, freight.destinations) == (("T1",), ("A",))
    assert (freight.units[0], freight.arrival[0]) == (3, 22 * 60 + 15)


def test_the_better_header_wins_and_equals_need_a_choice():
    assert read_shipments(text("Load,Trailer,Dest,Pieces,Pallets", "9,T1,A,40,2")).units[0] == 2
    both = text("trailer,dest,Pallets,Skids", "T1,A,2,3")
    assert '--column "units=Pallets"' in refusal(both)
    assert read_shipments(both, column={"units": "skids"}).units[0] == 3
    assert "no column 'HU'" in refusal(both, column={"units": "HU"})
    assert "Did you mean 'units'" in refusal(both, column={"unit": "HU"})


@pytest.mark.parametrize(
    ("header", "cells", "advice"),
    [
        ("Lifts", ["2", "3"], '--column "units=Lifts"'),
        ("Weight (kg)", ["200", "300"], "--per-trip weight="),
        ("Menge (kg)", ["200", "300"], "--per-trip weight="),
        ("Eingetroffen", ["22:10", "23:00"], '--column "arrival=Eingetroffen"'),
        ("Schicht", ["2026-03-02", "2026-03-03"], '--column "date=Schicht"'),
    ],
)
def test_a_column_that_may_matter_is_not_passed_over(header, cells, advice):
    source = text(f"trailer,destination,{header}", f"T1,A,{cells[0]}", f"T2,A,{cells[1]}")
    assert advice in refusal(source)
    assert read_shipments(source, column={"units": "", "arrival": "", "date": ""}).units.tolist() == [1, 1]


def test_one_row_per_pallet():
    freight = read_shipments(text("Pallet ID,Truck,Dest,Weight", "1,T1,A,300", "2,T1,A,200"))
    assert freight.table[["units", "weight"]].to_numpy().tolist() == [[1, 300], [1, 200]]
    assert noted(freight, "each row is one unit") and noted(freight, "there at the start")


def test_weight_or_cube_per_trip():
    source = text("trailer,dest,weight,cube", "T1,A,1000,1", "T1,B,250,6")
    assert read_shipments(source, per_trip={"weight": 500}).units.tolist() == [2, 0.5]
    assert read_shipments(source, per_trip={"weight": "500", "cube": 2}).units.tolist() == [2, 3]
    assert "above 0" in refusal(source, per_trip={"weight": 0})
    assert "trips" in refusal(source, per_trip={"weight": 1e-6})


@pytest.mark.parametrize(
    ("cells", "units"),
    [
        (["1.234,5", "1.234"], [1234.5, 1234]),
        (["1,234.5", "1,234"], [1234.5, 1234]),
        (["1\u00a0234,5", "1'234", "1,234"], [1234.5, 1234, 1.234]),
        (["850", "990", "700", "1.200"], [850, 990, 700, 1200]),
        (["'3", "1E+01", "0,125"], [3, 10, 0.125]),
    ],
)
def test_numbers(cells, units):
    source = text("trailer;dest;units", *(f"T1;A;{cell}" for cell in cells))
    assert read_shipments(source).units.tolist() == units


def test_a_mark_that_could_be_either():
    source = text("trailer;dest;units", "T1;A;2", "T1;B;1,250")
    assert "row 3: units '1,250' may be 1250 or 1.25. Give --decimal" in refusal(source)
    assert read_shipments(source, decimal="comma").units[1] == 1.25
    assert read_shipments(source, decimal="point").units[1] == 1250


def test_all_faults_come_at_once_with_their_rows():
    rows = ["T1,A,-1,22:00", "T1,,2,22:00", "", "T2,A,inf,22:00", "T2,A,1e400,22:00", "T3,A,1,soon"]
    with pytest.raises(InputError) as caught:
        read_shipments(text(f"{HEADER},arrival", *rows, "T4,A,1,23:00", "T4,A,1,23:02", "T5,#N/A,1,22:00"))
    assert [fault.rows for fault in caught.value.faults] == [[2], [3], [5], [6], [7], [9], [10]]
    assert str(pickle.loads(pickle.dumps(caught.value))) == str(caught.value)


def test_names():
    rows = ["007, d003,1", "7,D003,1", "7,D003,1", '="007",NA,1', "7,Ko\u0308ln,1", "7,Köln,1", "7,'=A1,1"]
    freight = read_shipments(text(HEADER, *rows))
    assert freight.trailers == ("007", "7")
    assert freight.destinations == ("=A1", "D003", "Köln", "NA")
    assert noted(freight, "'d003' as 'D003'")


def test_rows_without_units_and_gaps_in_weights_are_noted():
    freight = read_shipments(text(f"{HEADER},weight", "T1,A,0,0", "T1,B,2,", "T1,C,2,90"))
    assert freight.destinations == ("B", "C") and "weight" not in freight.table
    assert noted(freight, "row 2 (no units)") and noted(freight, "empty in row 3")


def test_optional_columns():
    header = f"{HEADER},date,arrival,due,position,Trailer Type,handling,origin"
    rows = "T1,A,1,2026-03-02,22:00,01:00,2,reefer,PJ,X", "T1,B,1,2026-03-02,22:00,00:30,1,,,X"
    freight = read_shipments(text(header, *rows))
    assert freight.table[["destination", "kind", "handling"]].to_numpy().tolist() == [
        ["B", "reefer", ""],
        ["A", "reefer", "PJ"],
    ]
    assert freight.due.tolist() == [24 * 60 + 30]


def test_arrivals_from_a_second_file():
    pallets = text("date,truck,dest", "2026-03-02,01,A", "2026-03-03,01,B", "2026-03-03,02,B")
    times = ["1,2026-03-02 23:00", "1,2026-03-04 00:30", "2,2026-03-03 22:00", "3,2026-03-03 22:10"]
    freight = read_shipments(pallets, trailers=text("Truck No,Gate", *times), column={"arrival": "Gate"})
    assert freight.trailers == ("01", "02", "01")
    assert freight.arrival.tolist() == [23 * 60, 22 * 60, 24 * 60 + 30]
    assert noted(freight, "row 5 (a trailer without freight)")
    assert "row 4: truck '02' is not in" in refusal(pallets, trailers=text("truck,eta", *times[:2]))
    assert "several rows" in refusal(text("truck,dest", "1,A"), trailers=text("truck,eta", *times))


def test_a_from_to_matrix():
    freight = read_shipments(text("Flows", ",A,007,Total", "T1,2,,2", "T2,0,3.5,3.5", "Total,2,3.5,5.5"))
    rows = freight.table[["trailer", "destination", "units"]].to_numpy().tolist()
    assert rows == [["T1", "A", 2], ["T2", "007", 3.5]]
    assert freight.arrival.tolist() == [0, 0] and noted(freight, "from-to matrix")
    assert "row 3: B '-1' is negative" in refusal(text("trailer,A,B", "T1,1,2", "T2,1,-1"))


@pytest.mark.parametrize(
    "lines",
    [
        ["trailer,zone,units", "T1,10,2", "T2,20,3"],
        ["trailer,zone,hu", "T1,10,2", "T1,20,3"],
        ["1,10,2", "2,20,3"],
        ["wagon,destination,units", "T1,A,2", "T2,A,3"],
    ],
)
def test_shipments_under_unknown_headers_are_no_other_shape(lines):
    assert "no column" in refusal(text(*lines))


def test_volumes_without_trailers():
    freight = read_shipments(text("Destination,Volume,Hours", "A,120,6", "B,30,6"))
    assert freight.is_averaged and freight.volume.tolist() == [120, 30]
    assert (freight.due - freight.arrival).tolist() == [360]


@pytest.mark.parametrize(
    "lines",
    [
        ["destination,units", "A,1.125"],
        ["trailer,A,B", "T1,1,2"],
        [
            f"night,{HEADER},eta",
            "Mon,=T,Köln,0.1,23:00:01.5",
            'Tue,=T,"a,b",1.125,00:10',
            "Tue,=T,NA,150,01:10",
        ],
        [f"{HEADER},eta,due", "T1,A,1,2026-03-29T01:30+01:00,", "T2,A,1,2026-03-29T03:30+02:00,05:00"],
    ],
)
def test_stored_freight_reads_back_the_same(lines):
    freight = read_shipments(text(*lines))
    assert_same(read_shipments(FileCopy("shipments.csv", csv_bytes(freight.table))), freight)
