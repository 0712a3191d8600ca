"""Dates, clocks and nights."""

from datetime import date, datetime, time

import pytest

from crossdock import read_shipments
from tests.crossdock.files.samples import noted, refusal, text, workbook


def arriving(header, *cells):
    return text(f"trailer;dest;units;{header}", *(f"T{n};A;1;{cell}" for n, cell in enumerate(cells)))


def arrivals(source, **options):
    """(night, arrival) of each trailer, in the file's order."""
    table = read_shipments(source, **options).table.sort_values("trailer")
    return [(night, f"{when:%Y-%m-%d %H:%M:%S}") for night, when in table[["date", "arrival"]].to_numpy()]


@pytest.mark.parametrize(
    "cell",
    [
        *("2026-03-16 22:46", "2026-03-16T22:46:00.000", "2026-03-16T22:46:00-05:00", "2026/3/16 22:46Z"),
        *("16.03.26 22:46", "16/03/2026, 22:46", "3/16/2026 10:46 PM", "3-16-26 10:46:00\u202fp.m."),
        *("16-Mar-2026 22:46", "Monday, March 16, 2026 at 10:46pm", "Mo, 16. März 2026 22.46 Uhr"),
        *("46097,948611", "202603162246", "20260316T224600", "1773701160"),
    ],
)
def test_ways_to_write_one_moment(cell):
    assert arrivals(arriving("arrival", cell)) == [("2026-03-16", "2026-03-16 22:46:00")]


@pytest.mark.parametrize(
    "cell", ["2026-02-30 10:00", "24:61", "13:00 PM", "22:00-06:00", "0001-01-01 00:00", "-5", "1e300"]
)
def test_what_is_no_time(cell):
    assert f"row 2: arrival {cell!r} is not a date or a time" in refusal(arriving("arrival", cell))


def test_twelve_o_clock():
    found = arrivals(arriving("arrival", "3/16/2026 12:05 AM", "3/16/2026 12:05 PM"))
    assert [when[11:16] for _, when in found] == ["00:05", "12:05"]


def test_excel_cells():
    rows = [
        ["Trailer", "Dest", "Units", "Arrival Date", "Arrival Time"],
        ["T1", "A", 1, date(2026, 3, 16), time(22, 45, 59, 999_000)],
        ["T2", "A", 1, datetime(2026, 3, 17), time(0, 0)],
        ["T3", "A", 1, 46098, 0.0625],
    ]
    times = ["2026-03-16 22:46:00", "2026-03-17 00:00:00", "2026-03-17 01:30:00"]
    assert arrivals(workbook(Data=rows)) == [("2026-03-16", when) for when in times]


def test_day_and_month_in_doubt():
    source = arriving("arrival", "3/4/2026 22:00")
    assert "may be 2026-04-03 or 2026-03-04. Give --dates" in refusal(source)
    assert arrivals(source, dates="day-first")[0][0] == "2026-04-03"
    assert arrivals(source, dates="month-first")[0][0] == "2026-03-04"
    assert arrivals(arriving("arrival", "3/4/2026 22:00", "13/4/2026 22:00"))[0][0] == "2026-04-03"
    assert arrivals(arriving("date;arrival", "2026-03-03;3/4/2026 01:00"))[0][1] == "2026-03-04 01:00:00"
    assert "row 3" in refusal(arriving("arrival", "13/4/2026 22:00", "4/13/2026 22:00", "14/4/2026 22:00"))


def test_date_names_the_night_and_arrival_date_is_the_calendar():
    night = [("2026-03-16", "2026-03-16 23:00:00"), ("2026-03-16", "2026-03-17 01:00:00")]
    assert arrivals(arriving("date;arrival", "2026-03-16;23:00", "2026-03-16;01:00")) == night
    assert arrivals(arriving("date;arrival", "2026-03-16;23:00", "2026-03-16;25:00")) == night
    assert arrivals(arriving("date;arrival", "2026-03-16;2300", "2026-03-16;0100")) == night
    assert arrivals(arriving("date;arrival (min)", "2026-03-16;1380", "2026-03-16;1500")) == night
    assert arrivals(arriving("arrival date;arrival time", "2026-03-16;23:00", "2026-03-17;01:00")) == night
    assert arrivals(arriving("date", "2026-03-16 23:00", "2026-03-17 01:00")) == night


def test_a_day_shift_does_not_wrap():
    assert read_shipments(arriving("date;eta", "2026-03-16;06:00", "2026-03-16;20:00")).arrival.tolist() == [
        360,
        1200,
    ]


def test_round_the_clock():
    hours = [hour % 24 for hour in range(18, 42)]
    source = arriving("date;eta", *(f"2026-03-16;{hour}:{(hour == 5) * 20:02}" for hour in hours))
    assert "--day-starts" in refusal(source)
    assert read_shipments(source, day_starts="18:00").arrival[[0, -1]].tolist() == [18 * 60, 41 * 60]
    assert "--day-starts got" in refusal(source, day_starts="late")


def test_nights_split_at_the_quietest_hour_or_where_told():
    times = [
        f"2026-03-{day} {hour}:{minute}" for day in (16, 17) for hour in range(24) for minute in (10, 40)
    ]
    source = arriving(
        "arrival", *(when for when in times if " 9:40" not in when and " 9:10" not in when), "2026-03-16 9:25"
    )
    freight = read_shipments(source)
    assert freight.nights == ("2026-03-15", "2026-03-16", "2026-03-17") and noted(freight, "split at 09:00")
    assert read_shipments(source, day_starts=0).nights == ("2026-03-16", "2026-03-17")


def test_minutes_from_a_start():
    freight = read_shipments(arriving("arrival", "0", "12,5", "1439"))
    assert freight.arrival.tolist() == [0, 12.5, 1439] and noted(freight, "minutes")
    unclear = [str(number) for number in (2200, 2215, 2230, 2245, 2300, 2310, 2330, 115)]
    assert "(hhmm)" in refusal(arriving("arrival", *unclear))
    assert read_shipments(arriving("arrival (hhmm)", *unclear)).arrival[-1] == 25 * 60 + 15


def test_a_change_of_clocks_keeps_the_minutes_between_arrivals():
    source = arriving("eta", "2026-03-29T01:50+01:00", "2026-03-29T03:10+02:00", "2026-03-30T01:50+02:00")
    assert read_shipments(source).arrival.tolist() == [110, 130, 110]
    assert "no UTC offset" in refusal(arriving("eta", "2026-03-29T01:50+01:00", "2026-03-29 02:00"))


def test_a_trailer_that_returns_is_a_new_visit():
    rows = "T1,A,1,2026-03-16 23:30", "T1,A,2,2026-03-16 20:00", "T1,B,3,2026-03-16 20:00"
    freight = read_shipments(text("trailer,dest,units,arrival", *rows))
    assert freight.trailers == ("T1", "T1 (2)") and freight.first_shipment.tolist() == [0, 2, 3]
    assert noted(freight, "new visit")


def test_a_mistyped_year_is_found():
    cells = [f"2026-03-16;{year}-03-16 22:00" for year in (2026, 2062, 2026)]
    assert "row 3: the arrival is more than three days" in refusal(arriving("date;arrival", *cells))


@pytest.mark.parametrize("header", ["date", "date;arrival"])
def test_no_arrival_times(header):
    cells = [day + ";" * header.count(";") for day in ("2026-03-16", "2026-03-17")]
    freight = read_shipments(arriving(header, *cells))
    assert len(freight.nights) == 2 and freight.arrival.tolist() == [0, 0]
    assert noted(freight, "no arrival times")
