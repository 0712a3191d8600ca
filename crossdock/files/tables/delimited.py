"""Text files with a separator between the cells."""

import csv
import io
import itertools
import re
from array import array
from collections import Counter
from collections.abc import Iterator

import numpy as np
import pyarrow as pa
import pyarrow.csv

from crossdock.files.limits import check_size
from crossdock.files.source import FileCopy
from crossdock.files.tables.decoding import decode
from crossdock.files.tables.grid import Cells, Grid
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
    return Grid(file.name, form, list(map(_cells, columns)), separator, widths, notes=(note,) if note else ())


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
    records, widths = _records(utf8, separator, name), array("i")
    chunks: list[list[pa.Array]] = []
    while batch := list(itertools.islice(records, _BATCH)):
        height, width = len(widths), max(len(chunks), 1, *map(len, batch))
        check_size(height + len(batch), width, name)
        chunks += [[pa.repeat("", height)] for _ in range(width - len(chunks))]
        across = list(itertools.zip_longest(*batch, fillvalue=""))
        for place, column in enumerate(chunks):
            column.append(pa.array(across[place] if place < len(across) else [""] * len(batch), pa.string()))
        widths.extend(map(len, batch))
    return [pa.chunked_array(column) for column in chunks], np.array(widths)


def _records(utf8: bytes, separator: str, name: str) -> Iterator[list[str]]:
    # The strict reader finds open quotes, but would also stop at harmless spaces after a closing one.
    if separator != " ":
        utf8 = re.sub(rb'" +(?=[\r\n%s]|\Z)' % re.escape(separator.encode()), b'"', utf8)
    text = io.TextIOWrapper(io.BytesIO(utf8), encoding="utf-8", newline="")
    done = 0
    try:
        for record in csv.reader(text, delimiter=separator, skipinitialspace=True, strict=True):
            yield record
            done += 1
    except csv.Error:
        fault = 'a quotation mark (") is not closed at the end of its cell, or the cell is far too long'
        raise InputError(f"{name}, row {done + 1}: {fault}. Mend that cell.") from None


def _cells(column: pa.ChunkedArray) -> Cells:
    encoded = column.combine_chunks().dictionary_encode()
    return Cells(encoded.indices.to_numpy(), [text.strip() for text in encoded.dictionary.to_pylist()])
