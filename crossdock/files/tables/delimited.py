"""Text files with a separator between the cells."""

import csv
import io
import itertools
import re
from array import array
from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np
import pyarrow as pa
import pyarrow.csv

from crossdock.files.limits import check_size
from crossdock.files.source import FileCopy
from crossdock.files.tables.decoding import decode
from crossdock.files.tables.grid import Cells, Grid
from crossdock.files.tables.numbers import is_number
from crossdock.problems.errors import InputError

_SEPARATORS = "\t;|,"  # Of two that fit equally well, the comma is likelier to be part of a number.
_DECLARED = re.compile(rb'"?sep=([^\w\r\n"])"?[,;\t]*(?=[\r\n])', re.IGNORECASE)
_BATCH = 20_000


def text_grid(file: FileCopy, encoding: str | None = None) -> Grid:
    utf8, encoding, note = decode(file.content, file.name, encoding)
    declared = _DECLARED.match(utf8)
    separator = declared[1].decode("latin-1") if declared else _separator(utf8)
    check_size(utf8.rstrip().count(b"\n") + 1, 1, file.name)
    plain = _plain_columns(utf8, separator, file.name)
    columns, widths = (plain, None) if plain else _any_columns(utf8, separator, file.name)
    form = f"text, {encoding}, separated by {'tabs' if separator == chr(9) else repr(separator)}"
    cells, notes = list(map(_cells, columns)), (note,) if note else ()
    return Grid(file.name, form, cells, separator, widths, stored=file.stored, notes=notes)


def _separator(utf8: bytes) -> str:
    """The one that cuts the most lines, and then the most cells, evenly."""
    lines = re.sub(rb'"[^"]*"', b"x", utf8[:100_000]).splitlines()[:200]

    def fit(separator: str) -> tuple[int, int]:
        counts = [line.count(separator.encode()) for line in lines]
        usual = Counter(filter(None, counts)).most_common(1)
        # A mark that is only ever inside values is missing from the header.
        return (sum(map(bool, counts)) + usual[0][1], usual[0][0]) if usual else (0, 0)

    best = max(_SEPARATORS, key=fit)
    if fit(best)[0]:
        return best
    return " " if fit(" ")[0] else ","


def _plain_columns(utf8: bytes, separator: str, name: str) -> list[pa.ChunkedArray] | None:
    """The fast way, for a file without quotes whose rows are all equally long."""
    if b'"' in utf8 or separator == " ":
        return None
    width = re.split(rb"[\r\n]", utf8[:1_000_000], maxsplit=1)[0].count(separator.encode()) + 1
    check_size(utf8.rstrip().count(b"\n") + 1, width, name)
    names = [str(place) for place in range(width)]
    try:
        table = pyarrow.csv.read_csv(
            pa.BufferReader(utf8),
            pyarrow.csv.ReadOptions(column_names=names, use_threads=False),
            pyarrow.csv.ParseOptions(delimiter=separator, ignore_empty_lines=False),
            pyarrow.csv.ConvertOptions(column_types=dict.fromkeys(names, pa.string())),
        )
    except pa.ArrowInvalid:
        return None
    check_size(table.num_rows, width, name)
    return list(table.columns)


def _any_columns(utf8: bytes, separator: str, name: str) -> tuple[list[pa.ChunkedArray], np.ndarray]:
    """The columns, padded where rows are short, and the width that each row had."""
    several_lines: dict[int, list[str]] = {}
    records, widths = _records(utf8, separator, name, several_lines), array("i")
    chunks: list[list[pa.Array]] = []
    while batch := list(itertools.islice(records, _BATCH)):
        height, width = len(widths), max(len(chunks), 1, *map(len, batch))
        check_size(height + len(batch), width, name)
        chunks += [[pa.repeat("", height)] for _ in range(width - len(chunks))]
        across = list(itertools.zip_longest(*batch, fillvalue=""))
        for place, column in enumerate(chunks):
            column.append(pa.array(across[place] if place < len(across) else [""] * len(batch), pa.string()))
        widths.extend(map(len, batch))
    if several_lines:
        _check_swallowed_rows(several_lines, widths, utf8, separator, name)
    return [pa.chunked_array(column) for column in chunks], np.array(widths)


def _records(
    utf8: bytes, separator: str, name: str, several_lines: dict[int, list[str]]
) -> Iterator[list[str]]:
    """The records that take more than one line are also put in `several_lines`, by their row number."""
    # The strict reader finds open quotes, but would also stop at harmless spaces after a closing one.
    if separator != " ":
        utf8 = re.sub(rb'" +(?=[\r\n%s]|\Z)' % re.escape(separator.encode()), b'"', utf8)
    text = io.TextIOWrapper(io.BytesIO(utf8), encoding="utf-8", newline="")
    reader = csv.reader(text, delimiter=separator, skipinitialspace=True, strict=True)
    done = lines = 0
    try:
        for record in reader:
            done += 1
            if reader.line_num > lines + 1:
                several_lines[done] = record
            lines = reader.line_num
            yield record
    except csv.Error:
        fault = 'a quotation mark (") is not closed at the end of its cell, or the cell is far too long'
        raise InputError(f"{name}, row {done + 1}: {fault}. Mend that cell.") from None


def _check_swallowed_rows(
    several_lines: dict[int, list[str]], widths: Sequence[int], utf8: bytes, separator: str, name: str
) -> None:
    """Two stray quotation marks make one cell of all the rows between them, in whichever column."""
    others = Counter(width for row, width in enumerate(widths, 1) if width > 1 and row not in several_lines)
    usual = others.most_common(1)[0][0] if others else 2
    start = utf8[:100_000]
    spaced = start.count(f"{separator} ".encode()) > 0.9 * start.count(separator.encode())
    for row, record in several_lines.items():
        width = max(min(usual, len(record)), 2)  # Rows may leave out their last, empty cells.
        if any(_holds_rows(record, place, separator, width, spaced) for place in range(len(record))):
            raise InputError(
                f'{name}, row {row}: a cell starts with a quotation mark (") and runs over several rows, '
                "which would be lost. Delete that mark, or put a real remark on one line."
            )


def _holds_rows(record: list[str], place: int, separator: str, width: int, spaced: bool) -> bool:
    """Whether, without the quotation marks around this cell, its lines would be rows that look alike."""
    lines = [line.split(separator) for line in re.split(r"\r\n?|\n", record[place])]
    if len(lines) == 1:
        return False
    first = record[:place] + lines[0]
    later = [*lines[1:-1], lines[-1] + record[place + 1 :]]
    numeric = [column for column, cell in enumerate(first[:width]) if column != place and is_number(cell)]

    def is_like_first(row: list[str]) -> bool:
        if len(row) < width:
            return False
        if numeric and not any(is_number(row[column]) for column in numeric):
            return False
        # A space after the separator is the sign of a sentence, unless the file's rows have one too.
        return spaced or not row[1].startswith(" ")

    return len(first) >= width and any(map(is_like_first, later))


def _cells(column: pa.ChunkedArray) -> Cells:
    encoded = column.combine_chunks().dictionary_encode()
    return Cells(encoded.indices.to_numpy(), [text.strip() for text in encoded.dictionary.to_pylist()])
