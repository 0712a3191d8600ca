"""Preparing the sheets of an xlsx workbook, so that calamine loses nothing of them.

calamine returns errors and formulas without a saved value as empty cells, and midnight as a bare date.
Such cells are rewritten before it sees them.
"""

import re
from xml.etree import ElementTree

from crossdock.files.tables.faults import row_ranges
from crossdock.files.tables.lost_cells import UNSAVED
from crossdock.files.tables.packages import Package
from crossdock.files.tables.sheets import check_extent, chosen_sheets, clock_styles

# A tag may have a prefix, as in <x:c>.
_ERROR_TYPE = re.compile(rb""" t=["']e["'](?=[^<>]*>)""")
_ANY_FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")
_FORMULA_CELL = re.compile(
    rb"<(?P<prefix>(?:\w+:)?)c(?P<attributes>(?: [^<>]*)?)>\s*"
    rb"<(?P=prefix)f\b(?:[^<>]*/>|[^<>]*>[^<]*</(?P=prefix)f>)\s*"
    rb"(?P<saved><(?P=prefix)v\b(?:[^<>]*/>|[^<>]*>(?P<value>[^<]*)</(?P=prefix)v>))?\s*</(?P=prefix)c>"
)
_TYPE = re.compile(rb""" t=["'](\w+)["']""")
_WHOLE_NUMBER_IN_STYLES = (
    rb"""( s=["'](?:%s)["'][^<>]*(?<!/)>\s*"""
    rb"(?:<(?:\w+:)?f\b(?:[^<>]*/>|[^<>]*>[^<]*<[^<>]*>)\s*)?<(?:\w+:)?v>\d+)(?:\.0*)?(?=<)"
)
_HIDDEN_ROW = re.compile(rb"""row r=["'](\d+)["'][^<>]* hidden=["'](?:1|true)["'][^<>/]*>""")
_RECALCULATES = re.compile(rb"""fullCalcOnLoad=["'](?:1|true)""")


def prepare_xlsx(package: Package, wanted: str | None, file_name: str) -> dict[str, list[str]]:
    """Measures and rewrites only the sheets that will be read. Returns the notes on each."""
    workbook, parts = package.read("xl/workbook.xml"), package.related_parts("workbook.xml")
    listed = ElementTree.fromstring(workbook).findall("{*}sheets/{*}sheet")
    sheets = {sheet.attrib["name"]: sheet for sheet in listed}
    visible = {name: sheet.get("state", "visible") == "visible" for name, sheet in sheets.items()}
    styles, notes = _clock_styles(package), {}
    for name in chosen_sheets(visible, wanted, file_name):
        part = next(parts[value] for key, value in sheets[name].attrib.items() if key.endswith("}id"))
        xml = package.read(part)
        rewritten = _with_unsaved_formulas(xml, recalculates=bool(_RECALCULATES.search(workbook)))
        rewritten = _with_midnights(_ERROR_TYPE.sub(b' t="str"', rewritten), styles)
        check_extent(*_extent(rewritten), file_name, name)
        if rewritten != xml:
            package.replace(part, rewritten)
        if hidden := [int(number) for number in _HIDDEN_ROW.findall(xml)]:
            advice = "Delete them, or choose rows with --where, if they should not count."
            notes[name] = [f"hidden and filtered rows are read too ({row_ranges(hidden)}). {advice}"]
    return notes


def _extent(xml: bytes) -> tuple[int, int]:
    letters = set(re.findall(rb""" r=["']([A-Z]+)\d+["'][^>/]*>""", xml))
    rows = set(re.findall(rb""" r=["'][A-Z]+(\d+)["'][^>/]*>""", xml))
    return max(map(int, rows), default=0), max(map(_column_number, letters), default=0)


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters)))


def _with_unsaved_formulas(xml: bytes, recalculates: bool) -> bytes:
    if not _ANY_FORMULA.search(xml):
        return xml
    # Some libraries save 0 for every formula, and ask Excel to calculate them on opening.
    placeholders = recalculates and all(
        cell["value"] in (b"0", b"", None) for cell in _FORMULA_CELL.finditer(xml)
    )

    def marked(cell: re.Match[bytes]) -> bytes:
        empty_text = cell["saved"] and not cell["value"] and _TYPE.findall(cell["attributes"]) == [b"str"]
        if empty_text or (cell["value"] and not placeholders):
            return cell[0]
        prefix, attributes = cell["prefix"], _TYPE.sub(b"", cell["attributes"])
        value = b"<%sv>%s</%sv>" % (prefix, UNSAVED.encode(), prefix)
        return b'<%sc%s t="str">%s</%sc>' % (prefix, attributes, value, prefix)

    return _FORMULA_CELL.sub(marked, xml)


def _with_midnights(xml: bytes, styles: set[int]) -> bytes:
    """Adds a hundredth of a second to each midnight, which makes it a time. It is rounded off later."""
    if not styles:
        return xml

    def nudged(number: re.Match[bytes]) -> bytes:
        # A cell of shared text also holds a whole number: its place in the list of texts.
        tag = xml[xml.rfind(b"<", 0, number.start()) : xml.find(b">", number.start())]
        is_day = _TYPE.findall(tag) in ([], [b"n"]) and not number[1].endswith(b">0")
        return number[1] + b".0000001" if is_day else number[0]

    return re.sub(_WHOLE_NUMBER_IN_STYLES % b"|".join(b"%d" % style for style in styles), nudged, xml)


def _clock_styles(package: Package) -> set[int]:
    if "xl/styles.xml" not in package:
        return set()
    styles = ElementTree.fromstring(package.read("xl/styles.xml"))
    formats = styles.findall("{*}numFmts/{*}numFmt")
    custom = {int(entry.get("numFmtId", 0)): entry.get("formatCode", "") for entry in formats}
    used = [int(style.get("numFmtId", 0)) for style in styles.findall("{*}cellXfs/{*}xf")]
    return clock_styles(used, custom)
