"""Telling the kinds of file apart, by their content and never by their name."""

import re

import pandas as pd
import pyarrow as pa

from crossdock.files.limits import MAX_BYTES, check_size, within
from crossdock.files.source import FileCopy, Source, file_copy
from crossdock.files.tables.decoding import first_characters
from crossdock.files.tables.delimited import text_grid
from crossdock.files.tables.grid import Grid, frame_grid
from crossdock.problems.errors import InputError

_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_PACKED = (b"\x1f\x8b", b"BZh91", b"\xfd7zXZ", b"\x28\xb5\x2f\xfd", b"7z\xbc\xaf", b"Rar!\x1a")
# A tag must also be closed somewhere, since a header may well be written as <trailer>.
_MARKUP = re.compile(
    r"mime-version:|\s*<(?:[?!]|(?:html|head|meta|style|table)[\s>]|[a-z].*(?:</|/>))", re.I | re.S
)
# How the files start that people take for an export, but that hold no table that we can read.
_NOT_TABLES = {
    "an EDI message (X12)": r"\s*(?:ISA\W\d\d\W|GS\*[A-Z]{2}\*|ST[*|^]\d{3}[*|^])",
    "an EDI message (EDIFACT)": r"\s*(?:UNA:\+|UN[BH]\+\w+[:+])",
    "JSON": r'\s*(?:\[\s*[\[{]|\{\s*"[^"]*"\s*:)',
    "a PDF document": r"%PDF-",
    "an RTF document": r"\{\\rtf",
    "a picture": r"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\x00",
    "a database": r"SQLite format 3|.{4}Standard (?:Jet|ACE) DB",
    "an Arrow or Feather file": r"ARROW1",
    "a SYLK spreadsheet": r"ID;P.*[\r\n]+[A-Z];",
    "a DIF spreadsheet": r"TABLE\s+0,1\s",
}


def is_workbook(source: Source) -> bool:
    """Whether the source can have sheets."""
    if isinstance(source, pd.DataFrame):
        return False
    content = file_copy(source).content
    return content.startswith(_WORKBOOKS) or bool(_MARKUP.match(first_characters(content)))


def grids_of(source: Source, sheet: str | None = None, encoding: str | None = None) -> list[Grid]:
    """One grid, or for a workbook without `sheet` one for each sheet."""
    if isinstance(source, pd.DataFrame):
        return [frame_grid(source, "The DataFrame", "DataFrame", in_memory=True)]
    file = file_copy(source)
    if file.content.startswith(_WORKBOOKS):
        from crossdock.files.tables.workbooks import sheet_grids

        return sheet_grids(file, sheet)
    if is_workbook(file):
        from crossdock.files.tables.markup import markup_grids

        return markup_grids(file, sheet, encoding)
    for kind, start in _NOT_TABLES.items():
        if re.match(start, first_characters(file.content)):
            raise InputError(f"{file.name} is {kind}, not a table. Export the rows as CSV or xlsx.")
    if sheet is not None:
        raise InputError(f"{file.name} is not a workbook, so it has no sheet {sheet!r}. Leave out --sheet.")
    if file.content.startswith(_PACKED):
        raise InputError(f"{file.name} is compressed. Unpack it first.")
    return [_parquet_grid(file) if file.content.startswith(b"PAR1\x15") else text_grid(file, encoding)]


def _parquet_grid(file: FileCopy) -> Grid:
    import pyarrow.parquet

    try:
        parquet = pyarrow.parquet.ParquetFile(pa.BufferReader(file.content))
        about = parquet.metadata
        check_size(about.num_rows + 1, about.num_columns, file.name)
        size = sum(about.row_group(group).total_byte_size for group in range(about.num_row_groups))
        within(size, MAX_BYTES, "bytes when unpacked", file.name)
        return frame_grid(parquet.read(use_threads=False).to_pandas(), file.name, "Parquet")
    except InputError:
        raise
    except (pa.ArrowException, OSError, ValueError, KeyError, TypeError, OverflowError) as error:
        raise InputError(f"{file.name} is a damaged Parquet file ({error}). Export it again.") from None
