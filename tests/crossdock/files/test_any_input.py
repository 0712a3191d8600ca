"""Whatever it is given, a reader returns sound data or an InputError."""

import contextlib
import csv
import datetime
import io

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from crossdock import InputError, read_shipments, read_terminal
from crossdock.files.plans.layouts import read_layout
from crossdock.files.source import FileCopy
from crossdock.files.tables.matrix import read_matrix
from crossdock.files.tables.table import Column, read_table
from crossdock.files.writing import csv_bytes
from tests.crossdock.files.samples import assert_same, text

pytestmark = pytest.mark.filterwarnings("error")

DOCK = read_terminal(8).dock
SOUND = {
    "trailer": ["T1", "t1", "7"],
    "destination": ["A", "NA", "=B"],
    "units": ["1", "2.5", "0"],
    "date": ["2026-03-02", "16.03.2026"],
    "arrival": ["22:00", "01:30", "2026-03-02 23:00"],
    "arrival date": ["2026-03-02", "3/16/2026"],
    "due": ["03:00", "", "2026-03-03"],
    "weight": ["100", ""],
    "position": ["1", ""],
    "kind": ["reefer", ""],
    "door": ["1", "2.0", "3", "4"],
    "role": ["stack"],
}
ODD = ["", "-1", "nan", "inf", "1e999", "9" * 400, "1,234", "3/4/2026", "0.5", "46097", "Total", "Mon", '"']
ODD += [
    "22:00Z",
    "9999-12-31 23:59",
    "20260316",
    "²",
    "'",
    "#",
    "a\nb",
    "units",
    "1e11",
    "47:59",
    "2199-12-31",
]
TYPED = st.one_of(
    *(st.none(), st.booleans(), st.floats(), st.integers(), st.decimals(), st.binary(max_size=3)),
    *(st.datetimes(), st.dates(), st.times(), st.timedeltas(), st.just([1]), st.just(pd.NaT)),
    st.just(datetime.datetime(2026, 3, 2, 22, tzinfo=datetime.UTC)),
)
TEXT = st.sampled_from(ODD) | st.text(max_size=6)


@st.composite
def tables(draw, odd):
    """A sound table in which a few cells, or a whole column, are replaced."""
    optional = draw(st.lists(st.sampled_from(list(SOUND)[2:]), unique=True))
    names = [
        *draw(st.sampled_from([["trailer", "destination"]] * 4 + [["destination"], ["trailer"]])),
        *optional,
    ]
    rows = [
        names,
        *([draw(st.sampled_from(SOUND[name])) for name in names] for _ in range(draw(st.integers(1, 4)))),
    ]
    for _ in range(draw(st.integers(0, 2))):
        place, cell = draw(st.integers(0, len(names) - 1)), draw(odd)
        for row in draw(st.sampled_from([rows[1:], *([row] for row in rows)])):
            row[place] = cell
    return rows


def read_every_way(source):
    with contextlib.suppress(InputError):
        assert len(read_layout(source, DOCK).roles) == DOCK.doors
    with contextlib.suppress(InputError):
        assert not (read_matrix(source).to_numpy() < 0).any()
    with contextlib.suppress(InputError):
        columns = [Column("arrival", "time"), Column("units", "number", required=False)]
        assert read_table(source, columns, near=np.datetime64("2026-03-02")).frame.notna().all(axis=None)
    with contextlib.suppress(InputError):
        assert_sound(read_shipments(text("trailer,destination", "T1,A", "7,B"), trailers=source))
    try:
        freight = read_shipments(source)
    except InputError as error:
        assert str(error).endswith((".", "?"))
    else:
        assert_sound(freight)
        assert_same(read_shipments(FileCopy("stored.csv", csv_bytes(freight.table))), freight)


def assert_sound(freight):
    assert ((freight.units > 0) & (freight.units <= 1e7)).all()
    assert np.isfinite(freight.arrival).all() and not np.isnan(freight.due).any()
    assert all(freight.trailers) and all(freight.destinations)
    assert np.isfinite(freight.table.get("weight", 0)).all()


@settings(max_examples=60)
@given(tables(TEXT), st.sampled_from(",;\t"), st.sampled_from(["utf-8", "utf-16", "cp1252"]))
def test_text_files(rows, separator, encoding):
    written = io.StringIO()
    csv.writer(written, delimiter=separator).writerows(rows)
    read_every_way(FileCopy("in.csv", written.getvalue().encode(encoding, "replace")))


@settings(max_examples=60)
@given(tables(TEXT | TYPED))
def test_dataframes(rows):
    read_every_way(pd.DataFrame(rows[1:], columns=list(map(str, rows[0])), dtype=object))


@given(st.binary(max_size=200))
def test_any_bytes(content):
    read_every_way(FileCopy("in", content))


@pytest.mark.parametrize("name", ["exports/yard-export.csv", "exports/two-sheets.xlsx", "parquet"])
@settings(max_examples=12)
@given(data=st.data())
def test_damaged_files(cases, name, data):
    if name == "parquet":
        content = pd.read_csv(cases / "tiny/shipments.csv").to_parquet()
    else:
        content = (cases / "tiny" / name).read_bytes()
    start, lost = data.draw(st.integers(0, len(content))), data.draw(st.sampled_from([0, 1, 9, len(content)]))
    read_every_way(
        FileCopy("in", content[:start] + data.draw(st.binary(max_size=9)) + content[start + lost :])
    )
