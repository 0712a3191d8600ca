"""One odd cell neither hides rows nor changes how the others read."""

import pytest

from crossdock import read_shipments, read_terminal
from crossdock.files.plans.layouts import read_layout
from tests.crossdock.files.samples import noted, refusal, text

HEADER = "trailer,destination,units"


@pytest.mark.parametrize("separator", [",", ";", "\t", ", "])
@pytest.mark.parametrize(
    "rows",
    [
        ['T1,B,7,"fragile', "T2,A,9,drums", 'T3,B,4,pipe 48"'],
        ['T1,B,7,"fragile', 'T3,B,4,pipe 48"'],
        ['T1,B,7,"', 'T3,B,4,"'],  # ditto marks
        ['T1,B,7,"fragile', "", "T2,A,9", 'T3,B,4,48"'],
    ],
)
def test_stray_quotation_marks_in_an_unread_column(rows, separator):
    lines = [
        line.replace(",", separator) for line in (f"{HEADER},goods", "T1,A,5,boxes", *rows, "T3,C,2,boxes")
    ]
    assert "row 3: a cell starts with a quotation mark" in refusal(text(*lines))


@pytest.mark.parametrize(
    "lines",
    [
        [f"goods,{HEADER}", '"fragile,T1,A,5', 'pipe 48",T2,B,4'],
        [f"{HEADER},goods,seal", 'T1,A,5,"fragile', 'T2,B,4,pipe 48"', "T3,A,1,rolls,991"],
        ["trailer,goods,destination", 'T1,"fragile,A', 'T2,pipe 48",B'],
        ["trailer,goods,destination,remark", 'T1,"fragile,A,late', 'T2,pipe,B,48"', "T3,rolls,C,none"],
    ],
)
def test_stray_quotation_marks_in_any_place(lines):
    assert "row 2: a cell starts with a quotation mark" in refusal(text(*lines))


@pytest.mark.parametrize(
    "remark", ["call first\nthen unload", "Acme\n12 Main St, Reno, 89501, USA", "mixed\nred,green,blue,white"]
)
def test_a_remark_of_two_lines_loads(remark):
    last = text(f"{HEADER},remark", f'T1,A,5,"{remark}"', "T2,B,7,")
    first = text(f"remark,{HEADER}", f'"{remark}",T1,A,5', ",T2,B,7")
    assert read_shipments(last).units.tolist() == read_shipments(first).units.tolist() == [5, 7]


@pytest.mark.parametrize("null", ["NULL", "null", "\\N", "(null)"])
def test_a_database_null_is_no_name(null):
    file = text(HEADER, "T1,NA,5", f"{null},B,9", f"T2,{null},9", f"{null},A,3")
    message = refusal(file)
    assert "rows 3, 5: trailer" in message and "row 4: destination" in message and "row 2" not in message
    assert null in read_shipments(file._replace(stored=True)).destinations


def test_a_placeholder_stays_a_name_with_a_warning():
    freight = read_shipments(text(HEADER, "T1,NA,5", "T1,NAN,1", "T2,None,9"))
    assert freight.units.sum() == 15 and noted(freight, "destination 'None' in row 4 was read as a name")


def test_a_null_is_empty_where_a_cell_may_be():
    freight = read_shipments(text(f"{HEADER},kind,weight", "T1,A,5,NULL,NULL", "T2,A,1,reefer,\\N"))
    assert freight.table["kind"].tolist() == ["", "reefer"]
    chart = text("door,role,destination", "1,strip,NULL", "2,stack,A")
    assert read_layout(chart, read_terminal(4).dock).destinations == ("A",)


@pytest.mark.parametrize("zone", [" - CST", " – CST", "-CST", " (CST)", ", CST", " CT", " - UTC-06:00"])
def test_a_zone_set_off_from_its_time(zone):
    freight = read_shipments(text("trailer;destination;arrival", f"T1;A;1/15/2026 9:05 PM{zone}"))
    assert str(freight.table["arrival"].iloc[0]) == "2026-01-15 21:05:00"


def test_faults_of_one_kind_share_a_few_lines():
    rows = [f"T{number},A,1,soon after {number}" for number in range(30)]
    message = refusal(text(f"{HEADER},arrival", *rows))
    assert len(message.splitlines()) <= 5 and "rows 5-31" in message


def weighed(*typed):
    rows = ["T1,A,1,212", "T1,A,1,876", "T1,A,1,425", 'T1,A,1,"3,092"', 'T1,A,1,"1,571"']
    return text(f"{HEADER},weight", *rows, *typed)


@pytest.mark.parametrize("weight", ["3000", "12000", "2500.5"])
def test_a_typed_weight_leaves_the_others_as_they_were(weight):
    weights = read_shipments(weighed(f"T2,A,6,{weight}")).table["weight"].tolist()
    assert weights == [212, 876, 425, 3092, 1571, float(weight)]


@pytest.mark.parametrize("typed", ['T2,A,6,"12,5"', 'T2,A,"2,5",300'])
def test_a_typed_decimal_comma_makes_no_fractions_of_thousands(typed):
    message = refusal(weighed(typed))
    assert "may be 3092 or 3.092, since the file also has" in message and "--decimal" in message


def test_a_typed_clock_without_its_zero():
    rows = [f"2026-03-16,T{clock},A,{clock}" for clock in ("2246", "0015", "130")]
    freight = read_shipments(text("date,trailer,destination,arrival", *rows))
    assert freight.table["arrival"].dt.strftime("%d %H:%M").tolist() == ["16 22:46", "17 00:15", "17 01:30"]


def test_a_lost_cell_offers_to_leave_out_only_a_column_that_can_be_left_out():
    assert "--column weight=" in refusal(text("trailer,destination,units,weight", "T1,A,2,#N/A"))
    in_matrix = refusal(text("trailer,A,B,C", "T1,1,#N/A,2", "T2,3,4,5"))
    assert "'#N/A' in C2" in in_matrix and "--column" not in in_matrix
