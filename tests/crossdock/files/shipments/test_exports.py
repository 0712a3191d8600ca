"""The same freight, saved in every way, reads the same."""

import io
import json
import zipfile

import openpyxl
import pandas as pd
import pytest

from crossdock import read_shipments
from crossdock.files import limits, source
from crossdock.files.source import FileCopy
from crossdock.files.tables import delimited, packages
from tests.crossdock.files.samples import assert_same, noted, refusal, text, workbook

HEADER = "trailer,destination,units"


@pytest.fixture(scope="module")
def rows(cases):
    table = pd.read_csv(cases / "tiny/shipments.csv", parse_dates=["arrival"])
    names = {"D001": "Köln Süd", "D002": "NA", "D003": "007"}
    return table.assign(destination=table["destination"].map(names), units=table["units"] * 250.5)


@pytest.fixture(scope="module")
def clean(rows):
    return read_shipments(rows)


@pytest.mark.parametrize(
    "export", ["german-excel.csv", "yard-export.csv", "two-sheets.xlsx --sheet Pallets --trailers Trucks"]
)
def test_each_export_scores_as_the_clean_file(cli, cases, export):
    def scores(file, *options):
        site = "--terminal", cases / "tiny/terminal.toml", "--layout", cases / "tiny/current.csv"
        answer = json.loads(cli("evaluate", cases / "tiny" / file, *options, *site, "--json").out)
        return [answer[name] for name in ("travel", "waiting", "congestion", "labour")]

    assert scores(*f"exports/{export}".split()) == pytest.approx(scores("shipments.csv"), rel=1e-12)


def test_a_dataframe_keeps_its_names_and_amounts(clean):
    assert clean.destinations == ("007", "Köln Süd", "NA")
    assert clean.units.sum() == 255 * 250.5
    assert clean.notes == ()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
@pytest.mark.parametrize(("sep", "decimal", "end"), [(",", ".", "\n"), (";", ",", "\r\n"), ("\t", ",", "\r")])
def test_encodings_and_separators(rows, clean, encoding, sep, decimal, end):
    content = rows.to_csv(index=False, sep=sep, decimal=decimal, lineterminator=end).encode(encoding)
    freight = read_shipments(FileCopy("in.txt", content))
    assert_same(freight, clean)
    assert noted(freight, "cp1252") == (encoding == "cp1252")


def test_quoted_thousands_in_batches(rows, clean, monkeypatch):
    monkeypatch.setattr(delimited, "_BATCH", 7)
    content = "Title\n" * 9 + rows.assign(units=rows["units"].map("{:,.2f}".format)).to_csv(quoting=1)
    assert_same(read_shipments(text(content)), clean)


def test_parquet_and_an_index(rows, clean):
    assert_same(read_shipments(FileCopy("in", rows.astype({"destination": "category"}).to_parquet())), clean)
    assert_same(read_shipments(rows.set_index(["date", "trailer"])), clean)


def test_a_workbook_with_a_title_margins_and_a_total(rows, clean):
    body = [[None, *row[:-1], str(row[-1])] for row in rows.itertuples(index=False)]
    sheet = [["Manifest"], [], [None, *rows.columns], *body, [], [None, "Total", None, None, None, None, 1]]
    assert_same(read_shipments(workbook(About=[["Made by the yard system"]], Data=sheet)), clean)


@pytest.mark.parametrize(
    "extra",
    [
        "Total,,5",
        ",Summe:,5",
        "T1 Total,,5",
        "Total,all,5",
        ",,5",
        "Printed on Monday",
        HEADER,
        "---,---,---",
    ],
)
def test_rows_that_are_no_data(extra):
    assert read_shipments(text(HEADER, "T1,A,2", "T1,B,3", extra)).units.tolist() == [2, 3]


def test_rows_that_only_look_like_no_data():
    assert read_shipments(text(HEADER, "T1,A,2", "T1,B,2", "T1,Total,4")).destinations == ("A", "B", "Total")
    assert "row 4: trailer is empty" in refusal(text(HEADER, "T1,A,2", "T1,B,3", ",,6"))
    assert "row 3: destination is empty" in refusal(text(HEADER, "T1,A,2", "T2"))


@pytest.mark.parametrize(
    ("lines", "words"),
    [
        ([HEADER, "T1,A,2", "T1,B,2,5"], "row 3: more cells than the header"),
        ([f"{HEADER},note", "T1,A,2,", "T1,A,2,", "T1,B,2,5,"], "row 4: more cells than the header"),
        ([HEADER, 'T1,"A,2', "T1,B,2"], "row 2: a quotation mark"),
        ([HEADER, 'T1,"A,2', 'T1,B",2'], "runs over several rows"),
        ([HEADER, "T1,A\0,2"], "row 2: a null byte"),
        ([HEADER], "no rows"),
        ([], "is empty"),
    ],
)
def test_damaged_text(lines, words):
    assert words in refusal(text(*lines))


def test_an_unheaded_column_of_remarks_is_ignored():
    assert read_shipments(text(f"{HEADER},", "T1,A,2,", "T1,B,3,ask the driver")).units.sum() == 5


def test_code_pages():
    lines = HEADER, "T1,Москва,1", "T1,Нижний Новгород,1"
    assert "Москва" in read_shipments(text(*lines, encoding="cp1251")).destinations
    polish = text(HEADER, "T1,Poznań,1", encoding="cp1250")
    assert noted(read_shipments(polish), "--encoding")
    assert read_shipments(polish, encoding="cp1250").destinations == ("Poznań",)
    assert "Unknown encoding" in refusal(polish, encoding="klingon")
    mixed = FileCopy("in.csv", f"{HEADER}\nT1,Köln,1\n".encode() + "T2,Köln,1".encode("cp1252"))
    assert "row 3: this is not UTF-8" in refusal(mixed)


def test_sheets_are_never_chosen_in_silence(cases):
    rows = [HEADER.split(","), ["T1", "A", 1]]
    assert "--sheet" in refusal(workbook(March=rows, April=rows))
    assert "Did you mean 'April'" in refusal(workbook(March=rows, April=rows), sheet="Aprill")
    assert '--trailers "Trucks"' in refusal(cases / "tiny/exports/two-sheets.xlsx")


def test_limits(monkeypatch, tmp_path):
    many = [f"T{number},A,1" for number in range(limits.MAX_TRAILERS + 1)]
    assert len(read_shipments(text(HEADER, *many[1:])).trailers) == limits.MAX_TRAILERS
    assert "5,001 trailers" in refusal(text(HEADER, *many))
    assert "the limit is 5,000,000" in refusal(text(HEADER, "a,b,1\n" * (limits.MAX_ROWS + 1)))
    monkeypatch.setattr(source, "MAX_BYTES", 5)
    (tmp_path / "big.csv").write_text(HEADER)
    assert "25 bytes" in refusal(tmp_path / "big.csv")


def test_a_workbook_is_measured_before_it_is_opened(monkeypatch):
    small, buffer = workbook(Data=[HEADER.split(","), ["T1", "A", 1]]), io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(small.content)) as old, zipfile.ZipFile(buffer, "w") as new:
        for name in old.namelist():
            new.writestr(name, old.read(name).replace(b'r="C2"', b'r="XFD1048576"'))
    assert "stray cells" in refusal(FileCopy("far.xlsx", buffer.getvalue()))
    monkeypatch.setattr(packages, "MAX_UNPACKED", 1000)
    assert "when unpacked" in refusal(small)


def merged(rows, *ranges):
    book, buffer = openpyxl.load_workbook(io.BytesIO(workbook(Data=rows).content)), io.BytesIO()
    for cells in ranges:
        book["Data"].merge_cells(cells)
    book.save(buffer)
    return FileCopy("in.xlsx", buffer.getvalue())


def test_merged_names_and_times_hold_in_every_row():
    header, time = ["trailer", "arrival", "destination"], "2026-03-02 22:15"
    rows = [["T1", time, "Reno"], ["T1", time, "Omaha"], ["T2", time, "Reno"], ["T2", time, "New York"]]
    found = read_shipments(merged([["Manifest"], header, *rows], "A1:C1", "A3:A4", "A5:A6", "B3:B6"))
    assert_same(found, read_shipments(workbook(Data=[header, *rows])))


def test_merged_cells_count_no_amount_twice():
    rows = [HEADER.split(","), ["T1", "Reno", 4], ["T1", "Omaha", 3], ["T1", "Total", 7], ["T2", "Reno", 1]]
    assert read_shipments(merged(rows, "A2:A4")).table["units"].sum() == 8
    assert "row 3" in refusal(merged(rows[:3], "C2:C3"))


def test_sheets_apply_to_the_workbook_among_the_files(cli, cases):
    book, plain = cases / "tiny/exports/two-sheets.xlsx", cases / "tiny/shipments.csv"
    options = "--sheet", "Pallets", "--trailers", "Trucks", "--doors", 8, "--evaluations", 20, "--jobs", 1
    assert cli("layout", book, "--test", plain, *options, "--out", "one").status == 0
    assert cli("layout", plain, "--test", book, *options, "--out", "other").status == 0
    assert "not a workbook" in cli("layout", plain, "--test", plain, *options).err
