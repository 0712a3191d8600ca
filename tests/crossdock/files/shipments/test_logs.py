"""Scan logs, yard logs, calendar dates, a site's record, and rows without trailers."""

import pandas as pd
import pytest

from crossdock import read_shipments
from crossdock.files.shipments.reader import read_record
from tests.crossdock.files.samples import noted, refusal, text, workbook

NIGHTS = [
    ("04", "21:00"),
    ("04", "23:40"),
    ("05", "00:30"),
    ("05", "22:00"),
    ("06", "01:10"),
    ("06", "02:00"),
]


def log(header, moments, form="2026-05-{0},{1}"):
    rows = (f"{form.format(*moment)},T{moment[0]}{moment[1][:2]},A" for moment in moments)
    return text(f"{header},truck,dest", *rows)


@pytest.mark.parametrize("order", [range(6), range(5, -1, -1), [3, 0, 5, 2, 1, 4]])
@pytest.mark.parametrize("form", ["2026-05-{0},{1}", "2026-05-{0},2026-05-{0} {1}"])
def test_a_calendar_date_beside_the_time(order, form):
    freight = read_shipments(log("Datum,Ankunft", [NIGHTS[place] for place in order], form))
    assert freight.nights == ("2026-05-04", "2026-05-05") and "calendar date" in freight.warnings[0]
    assert (freight.arrival / 10).tolist() == [126, 142, 147, 132, 151, 156]


def test_a_date_that_names_the_night_still_does():
    named = [("04", "21:00"), ("04", "00:30"), ("05", "22:00"), ("05", "01:10")]
    freight = read_shipments(log("Date,Time", named))
    assert (freight.arrival / 10).tolist() == [126, 147, 132, 151] and not freight.warnings
    by_clock = read_shipments(log("date,arrival", sorted(named)))
    assert by_clock.table.equals(freight.table) and "name of the night" in by_clock.warnings[0]
    assert "name of the night" in read_shipments(log("Date,Time", [*named[1:], named[0]])).warnings[0]
    assert len(read_shipments(log("Sort Date,Time", NIGHTS)).nights) == 3
    assert len(read_shipments(log("Date,Time", NIGHTS), column={"date": "Date"}).nights) == 3


@pytest.mark.parametrize("step", [1, 12])
def test_a_scan_log_gives_each_trailer_its_first_scan(step):
    visits = [("T1", "2026-05-04 18:00"), ("T2", "2026-05-04 23:58"), ("T1", "2026-05-05 01:00")]
    scans = [
        f"{trailer},{pd.Timestamp(first) + pd.Timedelta(minutes=step * scan)},A"
        for trailer, first in visits
        for scan in (2, 0, 1)
    ]
    freight = read_shipments(text("truck,Timestamp,dest", *scans))
    assert freight.trailers == ("T1", "T2", "T1 (2)") and freight.units.sum() == 9
    assert freight.arrival.tolist() == [1080, 1438, 1500] and "scans" in freight.warnings[0]


def test_slow_scans_do_not_make_each_pallet_a_trailer():
    source = text("truck,Scan Time,dest,SSCC", "T1,21:00,A,P1", "T1,21:45,A,P2", "T2,22:00,A,P3")
    assert read_shipments(source).trailers == ("T1", "T2")


def test_a_shuttle_that_returns_every_hour_is_no_scan_log():
    freight = read_shipments(text("truck,eta,dest,pallets", *(f"S,{hour}:00,A,20" for hour in range(18, 22))))
    assert len(freight.trailers) == 4


def test_a_yard_log_as_the_trailers():
    goods = text("truck,dest,pallets", "T1,A,3", "T2,A,5")
    events = [
        "T1,21:00,in",
        "t1,21:00,spot",
        "T1,,wash",
        "T2,22:00,in",
        "X,soon,in",
        "Y,20:00,in",
        "Y,23:00,in",
    ]
    assert read_shipments(goods, trailers=text("truck,eta,Event", *events)).arrival.tolist() == [1260, 1320]
    terse = text("truck,eta,origin", "T1,21:00,", "T1,9:00 PM,X", "T2,22:00,Y")
    assert read_shipments(goods, trailers=terse).table["origin"].tolist() == ["X", "Y"]
    moved = text("truck,eta,Event", *events, "T2,22:40,spot")
    assert "--where" in refusal(goods, trailers=moved)
    assert read_shipments(goods, trailers=moved, where="Event=in").arrival.tolist() == [1260, 1320]


def test_a_named_sheet_does_not_hide_the_arrivals():
    book = workbook(
        loads=[("truck", "dest"), ("T1", "A")], yard=[("Id truck", "Arrival of truck (min)"), ("T1", 9)]
    )
    assert noted(read_shipments(book, sheet="loads"), '--trailers "yard"')
    assert read_shipments(book, sheet="loads", trailers="yard").arrival.tolist() == [9]


def test_a_record_has_each_trailers_door_stamps_and_worker():
    source = text(
        "Truck,Gate In,Dest,Unload Dr,Strip Begin,Strip Finish,Operator ID",
        "T1,5/13/2026 23:30,A,,23:50,5/14/2026 00:40,",
        "T1,5/13/2026 23:30,B,7.0,23:45,5/14/2026 00:45,E1",
        "T2,5/13/2026 23:55,A,8,00:10,??,NULL",
    )
    trailers = read_record(source).table.drop_duplicates("trailer")
    assert trailers[["door", "worker"]].to_numpy().tolist() == [["7", "E1"], ["8", ""]]
    assert trailers["start"].astype(str).tolist() == ["2026-05-13 23:45:00", "2026-05-14 00:10:00"]
    assert trailers["end"].tolist() == [pd.Timestamp("2026-05-14 00:45"), pd.NaT]
    assert list(read_shipments(source).table) == ["date", "trailer", "arrival", "destination", "units"]


def test_stamps_keep_to_the_clock_of_their_night():
    source = text(
        "truck,dest,eta,start",
        "T1,A,2026-03-29T01:30+01:00,2026-03-29T00:40Z",
        "T2,A,2026-03-29T03:30+02:00,2026-03-29T03:45+02:00",
    )
    table = read_record(source).table
    assert (table["start"] - table["arrival"]).dt.total_seconds().tolist() == [600, 900]


def test_rows_without_trailers_are_summed_when_the_user_says_so():
    rows = ["13.5.2026,A,1,90", "13.5.2026,A,2,30", "14.5.2026,A,3,60", "14.5.2026,B,4,120"]
    source = text("Pickup Dt,dest,pallets,cube", *rows)
    assert "--column trailer= to sum" in refusal(source)
    freight = read_shipments(source, column={"trailer": ""})
    assert freight.is_averaged and freight.volume.tolist() == [3, 2] and noted(freight, "2026-05-14 (7)")
    assert read_shipments(source, column={"trailer": ""}, per_trip={"cube": 60}).volume.tolist() == [1.5, 1]
    serials = text("Pickup Dt,dest,pallets", "46155,A,1", "46156,A,3")
    assert read_shipments(serials, column={"trailer": ""}).volume.tolist() == [2]
    one_night = read_shipments(source, column={"trailer": "", "date": ""})
    assert one_night.volume.tolist() == [6, 4]


def test_summed_rows_find_their_nights_from_arrivals_and_ask_between_two_dates():
    times = ("2026-05-04 22:00", "2026-05-05 01:00", "2026-05-05 22:00")
    source = text("dest,eta,pallets", *(f"A,{time},2" for time in times))
    assert read_shipments(source, column={"trailer": ""}).volume.tolist() == [3]
    two = text("dest,Booked,Billed,pallets", "A,2026-05-04,2026-05-06,1", "A,2026-05-05,2026-05-08,1")
    assert "'Booked', 'Billed' could each" in refusal(two, column={"trailer": ""})


def test_volumes_by_weight_or_cube():
    source = text("Dest,Volume,Weight (kg)", "A,120,500", "B,30,1000")
    assert read_shipments(source, per_trip={"cube": 60}).volume.tolist() == [2, 0.5]
    assert read_shipments(source, per_trip={"cube": 60, "weight": 500}).volume.tolist() == [2, 2]
    assert "--per-trip cube=" in refusal(text("dest,cube", "A,120", "B,30"))
    copies = text("dest,Seq,cube", "A,1,18.95", "A,2,18.95", "B,1,7.5")
    assert (
        "1 of 3 rows repeat"
        in read_shipments(copies, column={"trailer": ""}, per_trip={"cube": 6}).warnings[0]
    )


def test_a_pallet_that_is_scanned_twice_in_a_night_earns_a_warning():
    header, first = "date,trailer,SSCC,destination", "2026-05-04,T1,P1,A"
    assert not read_shipments(text(header, first, "2026-05-05,T1,P1,A", "2026-05-05,T1,P2,A")).warnings
    (warning,) = read_shipments(text(header, first, first, "2026-05-04,T1,P2,A")).warnings
    assert "repeats a pallet of the same night in row 3" in warning
