"""The most that the readers take. Each limit lies well above real use."""

from crossdock.problems.errors import InputError

MAX_DESTINATIONS = 5_000
MAX_TRAILERS = 5_000  # in one night
MAX_ROWS = 5_000_000
MAX_COLUMNS = 6_000
MAX_CELLS = 100_000_000
MAX_SHEET_CELLS = 30_000_000  # a workbook's cells take far more memory than a text file's
MAX_BYTES = 1_000_000_000
MAX_UNPACKED = 500_000_000  # bytes in a workbook
MAX_UNITS = 1_000_000  # in one row
MAX_NUMBER = 1e12
MAX_NAME = 200  # characters
FIRST_YEAR, LAST_YEAR = 1970, 2199


def within(count: int, limit: int, what: str, where: str, advice: str = "Export less at a time.") -> None:
    if count > limit:
        raise InputError(f"{where} has {count:,} {what}; the limit is {limit:,}. {advice}")


def check_size(rows: int, columns: int, where: str) -> None:
    """`rows` counts the header too."""
    within(rows - 1, MAX_ROWS, "rows", where)
    within(columns, MAX_COLUMNS, "columns", where, "Delete those that are not needed.")
    within(rows * columns, MAX_CELLS, "cells", where, "Delete the columns that are not needed.")
