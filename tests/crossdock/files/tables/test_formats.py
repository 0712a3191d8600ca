"""A file that is no plain table is read, or the refusal says what it is."""

import io
import quopri
import zipfile

import pytest

from crossdock import read_shipments
from crossdock.files.source import FileCopy
from tests.crossdock.files.samples import assert_same, noted, refusal, text

HEAD = "<tr><th>Trailer</th><th>Destination</th><th>Pallets</th></tr>"
FIRST = "<tr><td>T1</td><td>K&ouml;ln &amp; Bonn</td><td>5</td></tr>"
REST = "<tr><td>T1</td><td>Łódź</td><td>2</td></tr><tr><td>T2</td><td>007</td><td>7</td></tr>"
PAGE = f"<html><body><table>{HEAD}{FIRST}{REST}</table></body></html>"
EXCEL_XML = """<?xml version="1.0"?><?mso-application progid="Excel.Sheet"?>
<Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet"
 xmlns:ss="urn:schemas-microsoft-com:office:spreadsheet">
<Styles><Style ss:ID="day"><NumberFormat ss:Format="Short Date"/></Style></Styles>
<Worksheet ss:Name="Rows"><Table>{}</Table></Worksheet></Workbook>"""


def cell(value, kind="String", more=""):
    return f'<Cell {more}><Data ss:Type="{kind}">{value}</Data></Cell>'


def excel_xml(*rows):
    return EXCEL_XML.format("".join(f"<Row>{''.join(row)}</Row>" for row in rows))


SPREADSHEET = excel_xml(
    [cell("Trailer"), cell("Destination"), cell("Pallets")],
    [cell("T1", more='ss:MergeDown="1"'), cell("Köln &amp; Bonn"), cell(5, "Number")],
    [cell("Łódź", more='ss:Index="2"'), cell(2, "Number")],
    [cell("T2"), cell("007"), cell(7, "Number")],
)
FORMS = {
    "page": PAGE.encode(),
    "bare table": f"\n <TABLE border=1>{HEAD}{FIRST}{REST}</TABLE>".encode("utf-8-sig"),
    "wide characters": PAGE.encode("utf-16"),
    "declared code page": f'<meta charset="windows-1250">{PAGE}'.encode("cp1250"),
    "no end tags": PAGE.replace("</td>", "").replace("</tr>", "").encode(),
    "markup in cells": PAGE.replace("ln &amp; ", "<b>ln</b>&nbsp;&amp;<br><script>1</script>").encode(),
    "spanning cell": PAGE.replace("<td>T1</td><td>K", "<td rowspan=2>T1</td><td>K")
    .replace("<td>T1</td>", "")
    .encode(),
    "a table a page": f"<table>{HEAD}{FIRST}</table><p>Page 2</p><table>{HEAD}{REST}</table>".encode(),
    "header apart": f"<table>{HEAD}</table><table>{FIRST}{REST}</table>".encode(),
    "inside a frame": f"<table><tr><td>Manifest<tr><td><table>{HEAD}{FIRST}{REST}</table></table>".encode(),
    "single file page": b"MIME-Version: 1.0\nContent-Type: text/html\n"
    b"Content-Transfer-Encoding: quoted-printable\n\n" + quopri.encodestring(PAGE.encode()),
    "xml": SPREADSHEET.encode(),
    "xml in utf-16": SPREADSHEET.replace('"1.0"', '"1.0" encoding="UTF-16"').encode("utf-16"),
}


@pytest.fixture(scope="module")
def plain():
    return read_shipments(text("trailer,destination,units", "T1,Köln & Bonn,5", "T1,Łódź,2", "T2,007,7"))


@pytest.mark.parametrize("form", FORMS)
def test_html_and_xml_under_the_name_xls(form, plain):
    assert_same(read_shipments(FileCopy("in.xls", FORMS[form])), plain)


def test_joined_tables_are_noted():
    assert noted(read_shipments(FileCopy("in.xls", FORMS["a table a page"])), "2 tables of equal width")


def test_times_and_errors_in_excel_xml():
    def saved(due):
        header = map(cell, ["trailer", "destination", "date", "arrival", "due"])
        day = cell("2026-03-16T00:00:00.000", "DateTime", 'ss:StyleID="day"')
        row = [cell("T1"), cell("A"), day, cell("1899-12-31T22:46:00.000", "DateTime"), due]
        return FileCopy("in.xls", excel_xml(header, row).encode())

    table = read_shipments(saved(cell("2026-03-17T00:00:00.000", "DateTime"))).table
    assert table[["arrival", "due"]].map(str).iloc[0].tolist() == [
        "2026-03-16 22:46:00",
        "2026-03-17 00:00:00",
    ]
    assert "'#REF!' in E2" in refusal(saved(cell("#REF!", "Error")))
    assert "E2 is a formula" in refusal(saved('<Cell ss:Formula="=RC[-1]"/>'))


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"ST*212*0001~\nATA*ABCD*M77*20260316~", "EDI message (X12)"),
        (b"ISA*00*          *00*          *ZZ*A~GS*TM*A*B~", "EDI message (X12)"),
        (b"UNA:+.? 'UNB+UNOA:2+A+B'", "EDI message (EDIFACT)"),
        (b'[{"trailer": "T1", "destination": "A"}]', "JSON"),
        (b'{"trailer": "T1", "destination": "A"}\n', "JSON"),
        (b"%PDF-1.7\n\xe2\xe3", "PDF"),
        (b"\x89PNG\r\n\x1a\n\0\0", "picture"),
        (b"<?xml version='1.0'?><rows><row trailer='T1'/></rows>", "XML, but not a spreadsheet"),
        (b"<!DOCTYPE html><html><body>Please sign in</body></html>", "(HTML) without a table"),
        (PAGE.encode()[:-40], "ends inside its table"),
        (SPREADSHEET.encode()[:-40], "damaged XML workbook"),
    ],
)
def test_the_refusal_says_what_the_file_is(content, words):
    assert words in refusal(FileCopy("in.xls", content))


@pytest.mark.parametrize(("part", "words"), [("word/document.xml", "Word"), ("rows.csv", "Unpack it")])
def test_archives_that_are_no_workbook(part, words):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        archive.writestr(part, "")
    assert words in refusal(FileCopy("in.xlsx", buffer.getvalue()))


@pytest.mark.parametrize("first", ["<id>", "[id]", "ST", "ISA", "ID"])
def test_a_header_may_start_like_another_format(first):
    assert read_shipments(text(f"{first}|trailer|destination|units", "a|T1|A|3")).units.tolist() == [3]
