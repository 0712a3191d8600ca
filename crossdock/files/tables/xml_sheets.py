"""Workbooks that are one XML document: OpenDocument's, and Excel's "XML Spreadsheet 2003".

calamine reads ods too, but it drops errors and merged cells, and both change what the freight is.
"""

import io
import re
from collections.abc import Iterator
from datetime import date, datetime, timedelta
from typing import Any
from xml.etree.ElementTree import Element, iterparse

from crossdock.files.limits import MAX_SHEET_CELLS, within
from crossdock.files.tables.lost_cells import UNSAVED, is_error
from crossdock.files.tables.sheets import Sheet, shows_clock
from crossdock.problems.errors import InputError

_DURATION = re.compile(r"P(?:(\d+)D)?T(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")
_NAMED_DATE_FORMATS = {"Short Date", "Medium Date", "Long Date"}


def open_document_sheets(xml: bytes | str, file_name: str) -> list[Sheet]:
    sheets, hidden_styles = [], set()
    sheet, row = Sheet(""), 0
    for tag, element in _elements(xml):
        if tag == "style" and any(_attributes(part).get("display") == "false" for part in element):
            hidden_styles.add(_attributes(element).get("name"))
        elif tag == "table-row":
            repeats = int(_attributes(element).get("number-rows-repeated", 1))
            _put_open_document_row(sheet, element, range(row, row + repeats), file_name)
            row += repeats
            element.clear()
        elif tag == "table":
            own = _attributes(element)
            sheet.name, sheet.visible = own.get("name", ""), own.get("style-name", "") not in hidden_styles
            sheets.append(sheet)
            sheet, row = Sheet(""), 0
    if not sheets:
        raise InputError(f"{file_name} is an OpenDocument file without a table. Export the table as CSV.")
    return sheets


def excel_xml_sheets(xml: str) -> list[Sheet]:
    sheets, date_styles = [], set()
    sheet, row = Sheet(""), 0
    for tag, element in _elements(xml):
        if tag == "Style" and (number_format := element.find("{*}NumberFormat")) is not None:
            code = _attributes(number_format).get("Format", "")
            if code in _NAMED_DATE_FORMATS or ("yy" in code.lower() and not shows_clock(code)):
                date_styles.add(_attributes(element).get("ID", ""))
        elif tag == "Row":
            own = _attributes(element)
            row = int(own.get("Index", row + 1)) - 1
            _put_excel_row(sheet, element, row, date_styles)
            row += 1 + int(own.get("Span", 0))
            element.clear()
        elif tag == "Worksheet":
            sheet.name = _attributes(element).get("Name", "")
            sheet.visible = "Hidden" not in element.findtext("{*}WorksheetOptions/{*}Visible", "")
            sheets.append(sheet)
            sheet, row = Sheet(""), 0
    return sheets


def _put_open_document_row(sheet: Sheet, element: Element, rows: range, file_name: str) -> None:
    column = 0
    for cell in element:
        own = _attributes(cell)
        repeats = int(own.get("number-columns-repeated", 1))
        spans = int(own.get("number-rows-spanned", 1)), int(own.get("number-columns-spanned", 1))
        value = "" if cell.tag.endswith("covered-table-cell") else _open_document_value(cell, own)
        if value != "":
            count = len(sheet.cells) + len(rows) * repeats
            within(count, MAX_SHEET_CELLS, "filled cells in one sheet", file_name, "Save the sheet as CSV.")
            for row in rows:
                for place in range(column, column + repeats):
                    sheet.put(row, place, value, *spans)
        column += repeats


def _open_document_value(cell: Element, own: dict[str, str]) -> Any:
    shown = " ".join(_shown_text(paragraph) for paragraph in cell.findall("{*}p"))
    if is_error(shown):
        return shown
    if own.get("value-type") == "error":  # LibreOffice's own attribute, which follows the standard one
        return "#ERROR!"
    if "date-value" in own:
        return _moment(own["date-value"], with_clock=":" in shown if shown else "T" in own["date-value"])
    if duration := _DURATION.fullmatch(own.get("time-value", "")):
        days, hours, minutes, seconds = (float(part or 0) for part in duration.groups())
        return timedelta(days=days, hours=hours, minutes=minutes, seconds=seconds)
    if own.get("value"):
        return float(own["value"])
    if "formula" in own and "value-type" not in own and cell.find("{*}p") is None:
        return UNSAVED
    return own.get("string-value") or shown


def _shown_text(element: Element) -> str:
    """Runs of spaces, tabs and line breaks are elements of their own."""
    inner = (
        (" " if _local(part.tag) in ("s", "tab", "line-break") else _shown_text(part)) + (part.tail or "")
        for part in element
    )
    return (element.text or "") + "".join(inner)


def _put_excel_row(sheet: Sheet, element: Element, row: int, date_styles: set[str]) -> None:
    column = 0
    for cell in element.findall("{*}Cell"):
        own = _attributes(cell)
        column = int(own.get("Index", column + 1)) - 1
        spans = int(own.get("MergeDown", 0)) + 1, int(own.get("MergeAcross", 0)) + 1
        sheet.put(row, column, _excel_value(cell, own, date_styles), *spans)
        column += spans[1]


def _excel_value(cell: Element, own: dict[str, str], date_styles: set[str]) -> Any:
    data = cell.find("{*}Data")
    kind, text = ("", "") if data is None else (_attributes(data).get("Type", ""), "".join(data.itertext()))
    if not text.strip():
        return UNSAVED if "Formula" in own and kind != "String" else ""
    if kind == "Error":
        return text if is_error(text) else "#ERROR!"
    try:
        if kind == "DateTime":
            return _moment(text, with_clock="T" in text and own.get("StyleID") not in date_styles)
        return float(text) if kind == "Number" else text
    except ValueError:  # The cell is then refused, with its row, if its column is read.
        return text


def _moment(iso: str, with_clock: bool) -> date:
    moment = datetime.fromisoformat(iso)
    return moment if with_clock or moment.time() != datetime.min.time() else moment.date()


def _elements(xml: bytes | str) -> Iterator[tuple[str, Element]]:
    """Each element once it is complete, with its tag. Namespaces differ between writers, and are dropped."""
    for _, element in iterparse(io.BytesIO(xml) if isinstance(xml, bytes) else io.StringIO(xml)):
        yield _local(element.tag), element


def _attributes(element: Element) -> dict[str, str]:
    return {_local(name): value for name, value in element.attrib.items()}


def _local(name: str) -> str:
    return name.rpartition("}")[2]
