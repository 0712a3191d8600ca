"""What calamine leaves out of an xls or xlsb sheet: errors, which dates show a time, and merged cells.

Both formats are runs of records. Their names here are those of Microsoft's [MS-XLS] and [MS-XLSB].
"""

import struct
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date, datetime, time
from typing import Any

from crossdock.files.tables.packages import Package
from crossdock.files.tables.sheets import MergedRange, Place, check_extent, clock_styles

_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}

# The records of xls
_FORMULA, _EOF, _BOUND_SHEET, _MUL_RK, _XF = 0x06, 0x0A, 0x85, 0xBD, 0xE0
_NUMBER, _BOOL_ERR, _RK, _FORMAT, _BOF = 0x203, 0x205, 0x27E, 0x41E, 0x809
# The records of xlsb
_BRT_ROW_HDR, _BRT_CELL_ERROR, _BRT_FMLA_ERROR, _BRT_FMT, _BRT_XF = 0, 3, 11, 44, 47
_BRT_BUNDLE_SH, _BRT_MERGE_CELL, _BRT_BEGIN_CELL_XFS = 156, 176, 617
_BRT_CELL_BLANK, _BRT_SHORT_BLANK, _BRT_SHORT_ERROR = 1, 12, 14
_BRT_CELLS = range(1, 12)
_BRT_SHORT_CELLS = range(12, 19)  # These leave out their column, which is the one after the last cell's.

_LAST_SECTOR = 0xFFFFFFFA  # Higher numbers mark the end of a chain, or a free sector.


@dataclass
class Omissions:
    """Of one sheet."""

    errors: dict[Place, str] = field(default_factory=dict)
    with_clock: list[Place] = field(default_factory=list)
    merged: list[MergedRange] = field(default_factory=list)

    def restore(self, rows: list[list[Any]]) -> None:
        """Errors may lie beyond the cells that calamine returned, so `rows` can grow."""
        if self.errors:
            height = max(row for row, _ in self.errors) + 1
            width = max(len(rows[0]) if rows else 0, max(column for _, column in self.errors) + 1)
            rows.extend([] for _ in range(height - len(rows)))
            for cells in rows:
                cells.extend([""] * (width - len(cells)))
        for (row, column), error in self.errors.items():
            rows[row][column] = error
        for row, column in self.with_clock:
            if row < len(rows) and column < len(rows[row]) and type(rows[row][column]) is date:
                rows[row][column] = datetime.combine(rows[row][column], time())


def xls_omissions(content: bytes, sheet_number: int) -> Omissions:
    stream = _workbook_stream(content)
    starts, formats, custom = [], [], {}
    modern = stream[4:6] == b"\x00\x06"  # Before Excel 97, texts were single bytes with a shorter head.
    for kind, data in _xls_records(stream, 0):
        if kind == _BOUND_SHEET:
            starts.append(_integer(data[:4]))
        elif kind == _XF:
            formats.append(_integer(data[2:4]))
        elif kind == _FORMAT:
            encoding = "utf-16-le" if modern and data[4] & 1 else "latin-1"
            custom[_integer(data[:2])] = data[5 if modern else 3 :].decode(encoding, "replace")
    styles, found = clock_styles(formats, custom), Omissions()
    for kind, data in _xls_records(stream, starts[sheet_number]):
        if kind not in (_FORMULA, _MUL_RK, _NUMBER, _BOOL_ERR, _RK):
            continue
        row, column, style = struct.unpack_from("<3H", data)
        if kind == _BOOL_ERR and data[7]:
            found.errors[row, column] = _error(data[6])
        elif kind == _FORMULA and data[6] == 2 and data[12:14] == b"\xff\xff":
            found.errors[row, column] = _error(data[8])
        elif kind == _MUL_RK:
            run = enumerate(struct.iter_unpack("<HI", data[4:-2]), start=column)
            found.with_clock += [(row, place) for place, (own_style, _) in run if own_style in styles]
        elif style in styles:
            found.with_clock.append((row, column))
    return found


def xlsb_omissions(package: Package, sheet_number: int, file_name: str, sheet: str) -> Omissions:
    listed = [data for kind, data in _xlsb_records(package.read("xl/workbook.bin")) if kind == _BRT_BUNDLE_SH]
    part = package.related_parts("workbook.bin")[_xlsb_text(listed[sheet_number][8:])]
    styles, found = _xlsb_clock_styles(package), Omissions()
    row = column = height = width = 0
    for kind, data in _xlsb_records(package.read(part)):
        if kind == _BRT_ROW_HDR:
            row, column = _integer(data[:4]), -1
        elif kind == _BRT_MERGE_CELL:
            top, bottom, left, right = struct.unpack_from("<4I", data)
            found.merged.append(((top, left), (bottom, right)))
        elif kind in _BRT_CELLS or kind in _BRT_SHORT_CELLS:
            column, cell = (_integer(data[:4]), data[4:]) if kind in _BRT_CELLS else (column + 1, data)
            if kind in (_BRT_CELL_BLANK, _BRT_SHORT_BLANK):
                continue
            height, width = max(height, row + 1), max(width, column + 1)
            if kind in (_BRT_CELL_ERROR, _BRT_FMLA_ERROR, _BRT_SHORT_ERROR):
                found.errors[row, column] = _error(cell[4])
            elif _integer(cell[:3]) in styles:
                found.with_clock.append((row, column))
    check_extent(height, width, file_name, sheet)
    return found


def _xlsb_clock_styles(package: Package) -> set[int]:
    formats: list[int] = []
    custom = {}
    for kind, data in _xlsb_records(package.read("xl/styles.bin") if "xl/styles.bin" in package else b""):
        if kind == _BRT_FMT:
            custom[_integer(data[:2])] = _xlsb_text(data[2:])
        elif kind == _BRT_BEGIN_CELL_XFS:  # The styles before this are named ones, which no cell refers to.
            formats.clear()
        elif kind == _BRT_XF:
            formats.append(_integer(data[2:4]))
    return clock_styles(formats, custom)


def _xlsb_records(stream: bytes) -> Iterator[tuple[int, bytes]]:
    at = 0
    while at < len(stream):
        kind, at = _seven_bit_integer(stream, at)
        size, at = _seven_bit_integer(stream, at)
        yield kind, stream[at : at + size]
        at += size


def _seven_bit_integer(stream: bytes, at: int) -> tuple[int, int]:
    """The number and the place after it. The top bit of each byte says whether another follows."""
    number = 0
    for shift in (0, 7, 14, 21):
        number |= (stream[at] & 0x7F) << shift
        at += 1
        if stream[at - 1] < 0x80:
            break
    return number, at


def _xlsb_text(data: bytes) -> str:
    return data[4 : 4 + 2 * _integer(data[:4])].decode("utf-16-le", "replace")


def _xls_records(stream: bytes, at: int) -> Iterator[tuple[int, bytes]]:
    """The records of the sheet that starts here, without those of the charts inside it."""
    depth = 0
    while at + 4 <= len(stream):
        kind, size = struct.unpack_from("<2H", stream, at)
        depth += (kind == _BOF) - (kind == _EOF)
        if depth == 0:
            return
        if depth == 1:
            yield kind, stream[at + 4 : at + 4 + size]
        at += 4 + size


def _workbook_stream(content: bytes) -> bytes:
    """An xls file is a small file system ([MS-CFB]), in which each stream is a chain of sectors."""
    size = 1 << _integer(content[30:32])
    first_directory, _, small_below, first_small_table, _, more_tables = struct.unpack_from(
        "<6I", content, 48
    )
    sectors, table_sectors = content[size:], content[76:512]
    for _ in range(len(sectors) // size):
        if more_tables > _LAST_SECTOR:
            break
        sector = sectors[more_tables * size : (more_tables + 1) * size]
        table_sectors, more_tables = table_sectors + sector[:-4], _integer(sector[-4:])
    table = b"".join(
        sectors[at * size : (at + 1) * size] for (at,) in struct.iter_unpack("<I", table_sectors)
    )
    directory = _chain(sectors, size, table, first_directory)
    entries = [directory[at : at + 128] for at in range(0, len(directory), 128)]
    names = [entry[:64].decode("utf-16-le", "replace").split("\0")[0].lower() for entry in entries]
    start, length = struct.unpack_from(
        "<2I", entries[names.index("workbook" if "workbook" in names else "book")], 116
    )
    if length >= small_below:
        return _chain(sectors, size, table, start)
    # Short streams lie in sectors of 64 bytes, inside the stream of the first entry.
    small_sectors = _chain(sectors, size, table, _integer(entries[0][116:120]))
    return _chain(small_sectors, 64, _chain(sectors, size, table, first_small_table), start)


def _chain(sectors: bytes, size: int, table: bytes, at: int) -> bytes:
    """`table` gives each sector's successor. In a damaged file a chain may be a circle, so it is cut off."""
    pieces: list[bytes] = []
    while at <= _LAST_SECTOR and len(pieces) * size < len(sectors):
        pieces.append(sectors[at * size : (at + 1) * size])
        at = _integer(table[4 * at : 4 * at + 4])
    return b"".join(pieces)


def _integer(data: bytes) -> int:
    return int.from_bytes(data, "little")


def _error(code: int) -> str:
    return _ERRORS.get(code, "#ERROR!")
