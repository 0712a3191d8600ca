"""A table whose header and data rows are found, with the faults and notes gathered so far."""

import copy
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from crossdock.files.names import listed, text_of
from crossdock.files.tables.faults import Fault, TableError, row_ranges
from crossdock.files.tables.grid import Cells, Grid
from crossdock.files.tables.headers import Column, Fit, Header, find_header, missing_column
from crossdock.files.tables.rows import data_rows
from crossdock.problems.errors import InputError
from crossdock.problems.remarks import Caution
from crossdock.problems.wording import capitalised

_DISTINCT_FAULTS = 3  # of one kind; further values share one line


@dataclass(frozen=True)
class Hints:
    """What the user has said about a file that its content leaves open."""

    column: Mapping[str, str] = field(default_factory=dict)
    dates: str | None = None
    decimal: str | None = None
    option: str = "--column"  # the one that sets `column`, for advice


class Table:
    """`hints` is None for a table that the reading options do not reach: no message then offers them."""

    def __init__(self, grid: Grid, header: Header, columns: Sequence[Column], hints: Hints | None) -> None:
        self.grid, self.header, self.hints, self.name = grid, header, hints, grid.name
        self.columns = {column.name: column for column in columns if column.name in header.places}
        kept, self.skipped = data_rows(grid, header, columns)
        self.rows = kept + 1
        self.cells = {name: self._cells_of(name) for name in header.places}
        self.frame = pd.DataFrame(index=self.rows)  # the typed columns, by row number
        self.faults: list[Fault] = []
        self.notes = list(grid.notes)
        for reason in ("a total", "a footer", "a comment", "nothing in the columns read"):
            self._note_skipped(reason)
        self.kept_by: set[int] = set()  # the places of the columns whose values chose the rows
        self.dropped_by: set[int] = set()  # and of those whose values left rows out
        self._note_guesses()
        self._check_rivals()
        self._check_overflow()

    def __contains__(self, column: str) -> bool:
        return column in self.columns

    def title(self, column: str) -> str:
        """The column's header as the file has it."""
        return self.header.texts[self.header.places[column]]

    def unused(self) -> dict[int, str]:
        """The headers that were given no meaning, by place."""
        taken = set(self.header.places.values())
        return {place: text for place, text in enumerate(self.header.texts) if text and place not in taken}

    def cells_at(self, place: int) -> Cells:
        return self.grid.columns[place].only(self.rows - 1)

    def shown_at(self, place: int) -> Cells:
        """Like `cells_at`, but a merged cell holds in all its rows."""
        rows = self.rows - 1
        if place in self.grid.merged:
            tops = self.grid.merged[place][rows]
            rows = np.where(tops > self.header.row, tops, rows)
        return self.grid.columns[place].only(rows)

    def on_trial(self) -> "Table":
        """The same table with faults and notes of its own, for reading a column that can be done without."""
        trial = copy.copy(self)
        trial.faults, trial.notes = [], []
        return trial

    def if_readable(self, name: str, read: Callable[["Table", str], np.ndarray]) -> np.ndarray | None:
        """A column that no result needs. Where it has a fault, it is left out with a note."""
        trial = self.on_trial()
        found = read(trial, name)
        if trial.faults:
            self.notes.append(f"{self.title(name)} is not used. {trial.faults[0].line()}")
            return None
        self.notes += trial.notes
        return found

    def set_aside(self, name: str) -> None:
        """Treat the file as one without this column."""
        earlier = self._worded_note()
        header = self.header
        self.header = header._replace(
            places={other: place for other, place in header.places.items() if other != name},
            fits={other: fit for other, fit in header.fits.items() if other != name},
        )
        del self.columns[name], self.cells[name]
        notes = (self._worded_note() if note == earlier else note for note in self.notes)
        self.notes[:] = filter(None, notes)

    def warn(self, text: str) -> None:
        self.notes.append(Caution(f"{self.name}: {text}"))

    def advice(self, option: str, otherwise: str) -> str:
        return f"Give {option}, or {otherwise}." if self.hints else f"{capitalised(otherwise)}."

    def fault(self, text: str, where: np.ndarray | pd.Series | None = None) -> None:
        """Record a fault of the rows in the mask `where`, if there are any, or of the whole table."""
        rows = [] if where is None else self.rows[np.asarray(where, dtype=bool)].tolist()
        if where is None or rows:
            self.faults.append(Fault(self.name, rows, text))

    def refuse(self, where: np.ndarray | pd.Series, column: str, text: str) -> None:
        """Record a fault for each distinct value in the mask `where`: header, value, then `text`."""
        cells, rows = self.cells[column], np.flatnonzero(where)
        if not len(rows):
            return
        group = np.minimum(pd.factorize(cells.codes[rows])[0], _DISTINCT_FAULTS)
        for number, alike in pd.Series(rows).groupby(group):
            value = text_of(cells.at(alike.iloc[0]))
            shown = repr(value if len(value) <= 60 else f"{value[:57]}...") + " " if value else ""
            shown = "(further values) " if number == _DISTINCT_FAULTS else shown
            said = f"{self.title(column) or column} {shown}{text}"
            self.faults.append(Fault(self.name, self.rows[alike.to_numpy()].tolist(), said))

    def skip(self, where: np.ndarray, reason: str) -> None:
        """Record that the caller leaves out the rows in the mask `where`."""
        if where.any():
            self.skipped[reason] = np.append(self.skipped.get(reason, self.rows[:0]), self.rows[where])
            self._note_skipped(reason)

    def keep_sound(self) -> np.ndarray:
        """Narrow to the rows without a fault, so that further checks can run. Returns their places."""
        sound = np.flatnonzero(~np.isin(self.rows, [row for fault in self.faults for row in fault.rows]))
        if not len(sound) or not all(fault.rows for fault in self.faults):
            self.check()
        self.narrow(sound)
        return sound

    def narrow(self, places: np.ndarray) -> None:
        """Keep only these of the rows."""
        self.rows = self.rows[places]
        self.cells = {name: cells.only(places) for name, cells in self.cells.items()}

    def check(self) -> None:
        """Raise all the faults recorded so far."""
        if self.faults:
            raise TableError(self.faults)

    @property
    def _option(self) -> str:
        return (self.hints or Hints()).option

    def _cells_of(self, name: str) -> Cells:
        """A merged name or time holds in all its rows. A merged amount would be counted several times."""
        place = self.header.places[name]
        return self.cells_at(place) if self.columns[name].kind == "number" else self.shown_at(place)

    def _note_skipped(self, reason: str) -> None:
        if reason in self.skipped:
            start, end = f"{self.name}: left out ", f" ({reason})."
            self.notes[:] = [
                note for note in self.notes if not (note.startswith(start) and note.endswith(end))
            ]
            self.notes.append(start + row_ranges(self.skipped[reason].tolist()) + end)

    def _check_rivals(self) -> None:
        for name, places in self.header.rivals.items():
            if any(self._differ(places[0], place) for place in places[1:]):
                titles = [self.header.texts[place] for place in places]
                advice = self.advice(f'{self._option} "{name}={titles[0]}"', "rename the other")
                if len(set(titles)) == 1:
                    advice = "If two parts of the table stand side by side, put one under the other."
                    advice += " Otherwise rename one."
                self.fault(f"{' and '.join(map(repr, titles))} could each be the column {name}. {advice}")

    def _differ(self, place: int, other: int) -> bool:
        first, second = self.cells_at(place), self.cells_at(other)
        return first.values != second.values or bool((first.codes != second.codes).any())

    def _disagrees(self, name: str, other: int) -> bool:
        """A code and the name that it stands for divide the rows alike, so either will do."""
        place = self.header.places[name]
        if self.columns[name].kind == "name":
            return bool((self.cells_at(place).codes != self.cells_at(other).codes).any())
        return self._differ(place, other)

    def _check_overflow(self) -> None:
        """A row longer than the header has a value split by a separator, unless most rows end in one."""
        if self.grid.widths is None or not len(self.rows):
            return
        widths, headed = self.grid.widths[self.rows - 1], self.grid.widths[self.header.row]
        beyond = [cells.filled()[self.rows - 1] for cells in self.grid.columns[headed:]]
        longer = widths > max(headed, np.bincount(widths).argmax())
        advice = f"Put values that contain {self.grid.separator!r} in quotes, or add a header."
        self.fault(f"more cells than the header has. {advice}", np.logical_or.reduce([longer, *beyond]))

    def _worded_note(self) -> str:
        """Lists the headers that were recognised by their words. It is empty if there are none."""
        fits = self.header.fits
        worded = [f"{self.title(name)!r} as {name}" for name in fits if fits[name] == Fit.WORDS]
        return f"{self.name}: read {', '.join(worded)}." if worded else ""

    def _note_guesses(self) -> None:
        if note := self._worded_note():
            self.notes.append(note)
        for name, fit in self.header.fits.items():
            reading = f"{self.title(name)!r} was read as the column {name}"
            doubts = self.header.runners_up.get(name, [])
            others = [self.header.texts[other] for other in doubts if self._disagrees(name, other)]
            if others and self.title(name) != name:
                advice = self.advice(f'{self._option} "{name}=HEADER" to choose', "rename one of them")
                self.warn(f"{reading}, but {listed(map(repr, others))} could be it too. {advice}")
            elif fit == Fit.GUESSED:
                advice = self.advice(f'{self._option} "{name}=HEADER" to settle it', f"rename it {name}")
                self.warn(f"{reading}, which is a guess. {advice}")
            elif fit == Fit.FALLBACK:
                self.notes.append(f"{self.name}: {reading}.")


def fitting(
    grids: Sequence[Grid], columns: Sequence[Column], hints: Hints | None = None
) -> list[tuple[Grid, Header]]:
    """The grids that have every required column, and every column that the user named."""
    chosen = _chosen(columns, hints)
    headers = [(grid, find_header(grid, columns, chosen)) for grid in grids]
    return [(grid, header) for grid, header in headers if not _lacking(columns, header, chosen)]


def open_table(grids: Sequence[Grid], columns: Sequence[Column], hints: Hints | None = None) -> Table:
    """The table in the one grid that has the columns."""
    found = fitting(grids, columns, hints)
    if len(found) > 1:
        advice = "Give --sheet NAME." if hints else "Keep one of them."
        raise InputError(f"Several sheets fit: {listed(repr(grid.name) for grid, _ in found)}. {advice}")
    if not found:
        raise _no_fit(grids, columns, hints)
    table = Table(*found[0], columns, hints)
    if not len(table.rows):
        raise InputError(f"{table.name} has a header but no rows of data. Fill it in.")
    return table


def _chosen(columns: Sequence[Column], hints: Hints | None) -> dict[str, str]:
    given = hints.column if hints else {}
    return {column.name: given[column.name] for column in columns if column.name in given}


def _lacking(columns: Sequence[Column], header: Header, chosen: Mapping[str, str]) -> list[Column]:
    needed = [column for column in columns if column.required or chosen.get(column.name)]
    return [column for column in needed if column.name not in header.places]


def _no_fit(grids: Sequence[Grid], columns: Sequence[Column], hints: Hints | None) -> InputError:
    chosen = _chosen(columns, hints)
    headers = [(grid, find_header(grid, columns, chosen)) for grid in grids]
    headers = [(grid, header) for grid, header in headers if header.texts]
    if not headers:
        wanted = ", ".join(column.name for column in columns if column.required)
        return InputError(
            f"{grids[0].name if grids else 'The workbook'} is empty. It needs the columns {wanted}."
        )
    grid, header = max(headers, key=lambda pair: len(pair[1].places))
    option = hints.option if hints else ""
    texts = [missing_column(column, header, chosen, option) for column in _lacking(columns, header, chosen)]
    return TableError([Fault(grid.name, [header.row + 1], text) for text in texts])
