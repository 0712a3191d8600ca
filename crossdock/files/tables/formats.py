"""Telling the kinds of file apart, by their content and never by their name."""

import pandas as pd
import pyarrow as pa

from crossdock.files.limits import MAX_BYTES, check_size, within
from crossdock.files.source import FileCopy, Source, file_copy
from crossdock.files.tables.delimited import text_grid
from crossdock.files.tables.grid import Grid, frame_grid
from crossdock.problems.errors import InputError

_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_PACKED = (b"\x1f\x8b", b"BZh91", b"\xfd7zXZ", b"\x28\xb5\x2f\xfd")


def is_workbook(source: Source) -> bool:
    return not isinstance(source, pd.DataFrame) and file_copy(source).content.startswith(_WORKBOOKS)


def grids_of(source: Source, sheet: str | None = None, encoding: str | None = None) -> list[Grid]:
    """One grid, or for a workbook without `sheet` one for each sheet."""
    if isinstance(source, pd.DataFrame):
        return [frame_grid(source, "The DataFrame", "DataFrame", in_memory=True)]
    file = file_copy(source)
    if is_workbook(file):
        from crossdock.files.tables.workbooks import sheet_grids

        return sheet_grids(file, sheet)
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
