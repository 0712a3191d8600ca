"""Choosing rows by the values in a column: `--where HEADER=VALUE[,VALUE]`, and `!=` to drop them."""

import difflib
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from crossdock.files.names import listed, respelled, text_of
from crossdock.files.tables.faults import row_ranges
from crossdock.files.tables.grid import Cells
from crossdock.files.tables.header_words import header_key
from crossdock.files.tables.headers import Header, places_of
from crossdock.files.tables.opening import Table
from crossdock.problems.errors import InputError, unknown_name

Where = str | Sequence[str] | Mapping[str, Any]

LEFT_BY_WHERE = "not chosen by --where"


class Condition(NamedTuple):
    header: str
    values: tuple[str, ...]
    keeps: bool = True

    def __str__(self) -> str:
        return f"{self.header}{'=' if self.keeps else '!='}{','.join(self.values)}"

    def places(self, header: Header) -> list[int]:
        """A column can be called by its header, or by the name that it is read under."""
        name = self.header.lower()
        read_as = [header.places[name]] if name in header.places else []
        return places_of(self.header, header.texts) or read_as


def conditions_of(where: Where | None) -> tuple[Condition, ...]:
    """From the command line's words, or from a mapping of headers to the value or values to keep."""
    if isinstance(where, Mapping):
        return tuple(Condition(str(header), _texts(values)) for header, values in where.items())
    items = where if isinstance(where, list | tuple) else [where]
    return tuple(item if isinstance(item, Condition) else _parsed(str(item)) for item in items if item)


def choose_rows(tables: Sequence[Table], conditions: Sequence[Condition]) -> None:
    """Narrow each table by the conditions on its columns. Values are looked for among all its rows."""
    for condition in conditions:
        if not any(condition.places(table.header) for table in tables):
            headers = [text for table in tables for text in table.header.texts if text]
            raise unknown_name(f"header for --where in {tables[0].name}:", condition.header, headers)
    for table in tables:
        own = [condition for condition in conditions if condition.places(table.header)]
        if not own:
            continue
        kept = np.logical_and.reduce([_kept(table, condition) for condition in own])
        option = " ".join(f'--where "{condition}"' for condition in own)
        if not kept.any():
            raise InputError(f"No row of {table.name} meets {option}. Each --where must hold; loosen one.")
        if not kept.all():
            table.skipped[LEFT_BY_WHERE] = table.rows[~kept]
            table.notes.append(f"{table.name}: {option} keeps {kept.sum():,} of {len(kept):,} rows.")
            table.narrow(np.flatnonzero(kept))


def _kept(table: Table, condition: Condition) -> np.ndarray:
    place, *others = condition.places(table.header)
    title, cells = table.header.texts[place], table.shown_at(place)
    if others:
        raise InputError(f"{table.name} has several columns {title!r}. Rename one, for --where to choose by.")
    (table.kept_by if condition.keeps else table.dropped_by).add(place)
    found, absent = _matching(condition, cells)
    lacking = f"no row has {title} {' or '.join(map(repr, absent))}. It holds {_values_listed(cells)}."
    if condition.keeps and not found.any():
        raise InputError(f"{table.name}: {lacking} Correct --where.")
    if any(_resembles_a_value(value, cells) for value in absent):
        table.warn(f"{lacking} Check the spelling in --where.")
    elif absent:
        table.notes.append(f"{table.name}: {lacking}")
    if near := _near_misses(cells, found):
        table.warn(
            f"{title} {listed(map(repr, near))} is not quite what --where names. Add it if it is meant."
        )
    if condition.keeps and (empty := ~found & ~cells.filled()).any():
        rows = row_ranges(table.rows[empty].tolist())
        table.warn(f"{title} is empty in {rows}, which --where leaves out. Fill it in if they count.")
    return found == condition.keeps


def _matching(condition: Condition, cells: Cells) -> tuple[np.ndarray, list[str]]:
    """The rows that hold one of the condition's values, and the values that no row holds."""
    written = [text_of(value).casefold() for value in cells.values]
    whole = text_of(",".join(condition.values)).casefold()  # A name such as `Portland, OR` stays whole.
    asked = [whole] if whole in written else [value.strip() for value in condition.values]
    spelling, present = respelled(asked, written), set(written)
    wanted = set(spelling.values())
    absent = [value for value, spelt in spelling.items() if spelt not in present]
    return cells.spread([text in wanted for text in written], bool), absent


def _near_misses(cells: Cells, found: np.ndarray) -> list[str]:
    """Values such as `PM.` that differ from a matching one only in punctuation or accents."""
    texts, matching = [text_of(value) for value in cells.values], set(np.unique(cells.codes[found]).tolist())
    keys = {header_key(texts[code]) for code in matching} - {""}
    return [text for code, text in enumerate(texts) if code not in matching and header_key(text) in keys]


def _resembles_a_value(text: str, cells: Cells) -> bool:
    """Whether this may be a slip for one of the column's values."""
    written = [text_of(value).casefold() for value in cells.values[:1000]]
    return bool(difflib.get_close_matches(text.casefold(), written, n=1, cutoff=0.75))


def _values_listed(cells: Cells) -> str:
    """The column's values, commonest first."""
    order = np.argsort(-np.bincount(cells.codes), kind="stable")
    return listed((repr(text_of(cells.values[code])[:40]) for code in order), 8)


def _texts(values: Any) -> tuple[str, ...]:
    several = isinstance(values, Iterable) and not isinstance(values, str)
    return tuple(map(text_of, values if several else [values]))


def _parsed(text: str) -> Condition:
    header, equals, values = text.partition("=")
    if not equals or not header.removesuffix("!").strip():
        raise InputError(f"--where got {text!r}. Write it as HEADER=VALUE[,VALUE] or HEADER!=VALUE[,VALUE].")
    return Condition(header.removesuffix("!").strip(), tuple(values.split(",")), not header.endswith("!"))
