"""Workbooks of every kind give what they show on the screen, or a refusal that names the cell."""

import io
import zipfile
from datetime import date, datetime
from pathlib import Path

import openpyxl
import pytest

from crossdock import InputError, read_shipments, read_terminal
from crossdock.files.plans.layouts import read_layout
from crossdock.files.source import FileCopy
from crossdock.files.tables.lost_cells import cell_address
from crossdock.files.tables.matrix import read_matrix
from tests.crossdock.files.samples import assert_same, noted, refusal, text, workbook

SAVED = Path(__file__).parent / "workbooks"
ENDINGS = ["xlsx", "xls", "sheetjs.xls", "xlsb", "ods"]
HEADER = ["trailer", "destination", "units"]
ROWS = [HEADER, ["T1", "Alder", 5], ["T2", "Birch", 7]]
MATRIX = [[None, "Alder", "Birch"], ["T1", 5, 2], ["T2", 3, 9]]


def rezipped(file, rename=lambda name: name, change=lambda xml: xml):
    buffer = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(file.content)) as old, zipfile.ZipFile(buffer, "w") as new:
        for name in old.namelist():
            part = zipfile.ZipInfo()
            part.filename = rename(name)  # The constructor would turn backslashes round on Windows.
            new.writestr(part, change(old.read(name)))
    return FileCopy(file.name, buffer.getvalue())


def edited(file, edit):
    book, buffer = openpyxl.load_workbook(io.BytesIO(file.content)), io.BytesIO()
    edit(book)
    book.save(buffer)
    return FileCopy(file.name, buffer.getvalue())


@pytest.mark.parametrize("ending", ENDINGS)
def test_a_saved_workbook_reads_as_its_text(ending):
    shown = text(
        "date,trailer,arrival,destination,units,due",
        "2026-03-16,T1,2026-03-16 22:46,Łódź Süd,5,2026-03-17 00:00",
        "2026-03-16,T1,2026-03-16 22:46,007,1234.5,2026-03-17 00:00",
        "2026-03-16,T2,2026-03-17 00:00,Birch,7,",
        "2026-03-16,T3,2026-03-17 00:30,Birch,2,2026-03-17 00:00",
    )
    assert_same(read_shipments(SAVED / f"sound.{ending}"), read_shipments(shown))
    assert read_shipments(SAVED / f"sound.{ending}", sheet="old").destinations == ("Y",)


@pytest.mark.parametrize("ending", ENDINGS)
def test_error_cells_are_named(ending):
    message = refusal(SAVED / f"errors.{ending}")
    assert "due '#N/A' in F4" in message and "units '#DIV/0!' in E5" in message


def test_an_error_at_the_end_of_a_longer_xls():
    assert "'#N/A' in C62" in refusal(SAVED / "long.xls")


@pytest.mark.parametrize("ending", ["xls", "xlsb", "ods"])
def test_a_cut_workbook_is_refused(ending):
    content = (SAVED / f"sound.{ending}").read_bytes()
    assert "damaged" in refusal(FileCopy("in", content[: len(content) // 2]))


def test_errors_and_unsaved_formulas_in_a_matrix():
    rows = [[None, "Alder", "Birch"], ["T1", 5, "#REF!"], ["T2", "#N/A", 9], ["T3", 4, "=20+6"]]
    message = refusal(workbook(Flows=rows))
    assert "'#REF!' in C2" in message and "'#N/A' in B3" in message and "in C4 is a formula" in message
    assert "'#REF!' in C1" in refusal(workbook(Flows=[[None, "Alder", "#REF!"], *MATRIX[1:]]))


def test_a_zero_saved_for_every_formula_is_no_value():
    def with_saved(value):
        book = workbook(Data=[*ROWS, ["T3", "Cedar", "=2*3"]])  # openpyxl asks for recalculation on opening.
        saved = b"</f><v>%d</v>" % value
        return rezipped(
            book, change=lambda xml: xml.replace(b"</f><v />", saved).replace(b"</f><v></v>", saved)
        )

    assert "C4 is a formula without a saved value" in refusal(with_saved(0))
    assert read_shipments(with_saved(6)).units.sum() == 18


def test_errors_outside_the_data_do_no_harm():
    rows = [[*HEADER, "price"], ["T1", "Alder", 5, "#N/A"], ["T2", "Birch", 7, "=C3*2"]]
    for total in (["Total", None, "=SUM(C2:C3)"], [None, None, "=SUM(C2:C3)"]):
        assert read_shipments(workbook(Data=[*rows, total])).units.tolist() == [5, 7]


def test_an_error_in_a_layout_is_no_empty_cell():
    chart = workbook(Doors=[["door", "role", "destination"], [1, "strip"], [2, "stack", "#N/A"]])
    with pytest.raises(InputError, match="'#N/A' in C3"):
        read_layout(chart, read_terminal(4).dock)


def test_cell_addresses():
    assert [cell_address(7, place) for place in (0, 25, 26, 701, 702)] == ["A7", "Z7", "AA7", "ZZ7", "AAA7"]


@pytest.mark.parametrize(("due", "meant"), [(datetime(2026, 3, 17), "17"), (date(2026, 3, 17), "18")])
def test_midnight_and_a_bare_date_differ(due, meant):
    rows = [[*HEADER, "arrival", "due"], ["T1", "Alder", 5, datetime(2026, 3, 16, 22), due]]
    assert str(read_shipments(workbook(Data=rows)).table["due"].iloc[0]) == f"2026-03-{meant} 00:00:00"


@pytest.mark.parametrize(
    "rename", [lambda name: name.replace("/", "\\"), str.upper, str.lower, str.title, "/{}".format]
)
@pytest.mark.parametrize("ending", ["xlsx", "xlsb"])
def test_part_names_in_any_spelling(rename, ending):
    sound = FileCopy("in", (SAVED / f"sound.{ending}").read_bytes())
    assert_same(read_shipments(rezipped(sound, rename)), read_shipments(sound))


def test_a_far_cell_counts_only_on_a_sheet_that_is_read():
    def stray(state):
        def edit(book):
            book["Old"]["XFD1048576"] = "x"
            book["Old"].sheet_state = state

        return edit

    book = workbook(Data=ROWS, Old=[])
    assert read_shipments(edited(book, stray("hidden"))).units.sum() == 12
    assert read_shipments(edited(book, stray("visible")), sheet="Data").units.sum() == 12
    message = refusal(edited(book, stray("visible")))
    assert "sheet Old" in message and "--sheet" in message


def test_hidden_rows_are_read_with_a_note():
    def hide(book):
        book["Data"].row_dimensions[3].hidden = True

    freight = read_shipments(edited(workbook(Data=ROWS), hide))
    assert freight.units.sum() == 12 and noted(freight, "hidden and filtered rows are read too (row 3)")


def test_a_matrix_among_other_sheets():
    remarks = [["Made on Monday"], ["by the day shift"]]
    for book in (workbook(About=remarks, Flows=MATRIX), workbook(Flows=MATRIX, About=remarks)):
        assert read_shipments(book).units.sum() == read_matrix(book).sum(axis=None) == 19
    two = workbook(Monday=MATRIX, Tuesday=MATRIX)
    assert "--sheet" in refusal(two)
    assert read_shipments(two, sheet="Tuesday").units.sum() == 19
    assert "--sheet" in refusal(workbook(Rows=[["x", "y", "z"], *ROWS[1:]], Subtotals=MATRIX))
