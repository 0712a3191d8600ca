"""Finding the header row, and what each header means."""

import difflib
import re
from collections.abc import Mapping, Sequence
from enum import IntEnum
from typing import Literal, NamedTuple

from crossdock.files.names import listed, text_of
from crossdock.files.tables.contents import sample_below, suits
from crossdock.files.tables.grid import Grid
from crossdock.files.tables.header_words import (
    MEASURE_UNITS,
    bracketed_words,
    header_key,
    header_unit,
    header_words,
)

_SEARCHED_ROWS = 60
_TITLE_ROWS = 5
_AMOUNTS = ("units", "weight", "cube")
_NUMBER_WORD = re.compile(r"(?:number|nummer|name|code|num|no|nr|id)$")
_NAMING_WORDS = frozenset({"id", "number", "name", "code"})


class Column(NamedTuple):
    """A wanted column. `Fit` lists the ways in which a header can be its header.

    A "name" is text whose spellings in different case are merged; a "door" is a door's label.
    """

    name: str
    kind: Literal["text", "name", "door", "number", "time"] = "text"
    synonyms: Sequence[str] = ()
    required: bool = True  # the table must have the column
    blank: bool = False  # its cells may be empty: "", NaN or NaT
    signed: bool = False  # its numbers may be negative
    fallbacks: Sequence[str] = ()
    phrases: Sequence[str] = ()  # like synonyms, but only where the cells suit the column
    qualifiers: Sequence[str] = ()  # words that may stand beside a synonym without changing its meaning
    contrary: Sequence[str] = ()  # words that make it another column, as `outbound` does a trailer
    guessable: bool = False  # a header with unknown words is taken, with a warning, where nothing else fits
    minor: bool = False  # better left unread than asked about


class Fit(IntEnum):
    """How a header fits a column, best first."""

    NAMED = 0  # It is the column's name or a synonym, or the user chose it.
    WORDS = 1  # It has the words of one of those in any order, and otherwise only qualifiers.
    FALLBACK = 2  # It is a loose term, such as `Qty`.
    GUESSED = 3  # It alone has the words of a synonym, but it has unknown words too.


class Header(NamedTuple):
    row: int
    texts: list[str]
    places: dict[str, int]  # of the wanted columns that are there
    rivals: dict[str, list[int]]  # where several headers fit one column equally well
    fits: Mapping[str, Fit] = {}
    runners_up: Mapping[str, list[int]] = {}  # unread headers that also have the words of a column


def find_header(grid: Grid, columns: Sequence[Column], chosen: Mapping[str, str]) -> Header:
    """The first of the rows that name the most columns. `chosen` gives headers outright; "" means none."""
    wordings = [_Wording(column) for column in columns if column.name not in chosen]
    required = {column.name for column in columns if column.required}
    best = Header(0, [], {}, {})
    for row in range(min(grid.height, _SEARCHED_ROWS)):
        header = _matched(grid, row, columns, wordings, chosen)
        if _merit(header) > _merit(best):
            best = header
        # A title that happens to name the required columns lies just above the real header.
        if row > best.row + _TITLE_ROWS and best.places and required <= best.places.keys():
            break
    return best


def places_of(wanted: str, texts: Sequence[str]) -> list[int]:
    """Where a header that the user typed is: as typed, or else apart from spacing and punctuation."""
    filled = {place: text for place, text in enumerate(texts) if wanted and 0 < len(text) < 200}
    exact = [place for place, text in filled.items() if text.casefold() == text_of(wanted).casefold()]
    return exact or [place for place, text in filled.items() if header_key(text) == header_key(wanted)]


def missing_column(column: Column, header: Header, chosen: Mapping[str, str], option: str) -> str:
    """What to tell the user about a column that no header fits."""
    name, present = chosen.get(column.name) or column.name, [text for text in header.texts if text]
    free = [text for place, text in enumerate(header.texts) if text and place not in header.places.values()]
    near = difflib.get_close_matches(name, free, n=1)
    choice = f"{column.name}={near[0] if near else 'HEADER'}"
    choice = f'"{choice}"' if " " in choice else choice
    otherwise = f", or give {option} {choice}" if option else ""
    seen = listed([repr(text[:40]) for text in present], 12)
    return f"no column {name!r} among {seen}. Give a column that header{otherwise}."


def _merit(header: Header) -> tuple[int, int, int]:
    """Where nothing fits, the fullest row is the likeliest header to show in the message."""
    guessed = sum(fit == Fit.GUESSED for fit in header.fits.values())
    return len(header.places) - guessed, guessed, 0 if header.places else sum(map(bool, header.texts))


class _Wording:
    """A column's vocabulary, prepared for comparing with many headers."""

    def __init__(self, column: Column) -> None:
        self.column = column
        self.is_label = column.kind in ("text", "name", "door")
        self.synonyms = {header_key(word): 2 for word in column.synonyms} | {header_key(column.name): 0}
        self.fallbacks = {header_key(word): 0 for word in column.fallbacks}
        phrases = map(header_words, [column.name, *column.synonyms, *column.phrases])
        self.phrases = [phrase for phrase in phrases if phrase]
        self.qualifiers = frozenset(column.qualifiers) | (_NAMING_WORDS if self.is_label else frozenset())

    def places(self, fit: Fit, free: Mapping[int, str], grid: Grid, row: int) -> list[int]:
        """Those of the free headers that fit best in this way."""
        if fit in (Fit.NAMED, Fit.FALLBACK):
            return self._listed(self.synonyms if fit == Fit.NAMED else self.fallbacks, free)
        if fit == Fit.WORDS:
            return self._suitable([place for place in free if self._has_words(free[place])], grid, row, False)
        found = [place for place in free if self.column.guessable and self._may_be(free[place])]
        return self._suitable(found, grid, row, True) if len(found) == 1 else []

    def runners_up(self, fit: Fit, free: Mapping[int, str], grid: Grid, row: int) -> list[int]:
        """The free headers that cast doubt on one which fits in this way. A loose term is easily doubted."""
        casts_doubt = self._may_be if fit == Fit.FALLBACK else self._has_words
        doubts = [place for place in free if casts_doubt(free[place])]
        if fit == Fit.WORDS and self.column.guessable:
            doubts += self._listed(self.fallbacks, free)
        return self._suitable(doubts, grid, row, False)

    def _suitable(self, places: list[int], grid: Grid, row: int, strict: bool) -> list[int]:
        name, kind = self.column.name, self.column.kind
        return [place for place in places if suits(name, kind, sample_below(grid, row, place), strict)]

    def _listed(self, ranks: Mapping[str, int], free: Mapping[int, str]) -> list[int]:
        found = {}
        for place, text in free.items():
            key = header_key(text)
            if self.column.name in _AMOUNTS and (key in self.synonyms or key in self.fallbacks):
                key = MEASURE_UNITS.get(header_unit(text), key)  # `Quantity (kg)` is a weight.
            stem = _NUMBER_WORD.sub("", key)
            if key in ranks:
                found[place] = ranks[key]
            elif stem in ranks and self.is_label:  # `Truck No` is the truck.
                found[place] = ranks[stem] + 1
        return [place for place, rank in found.items() if rank == min(found.values())]

    def _has_words(self, text: str) -> bool:
        words = header_words(text)
        fitting = any(phrase <= words and words - phrase <= self.qualifiers for phrase in self.phrases)
        return fitting and bracketed_words(text).isdisjoint(self.column.contrary)

    def _may_be(self, text: str) -> bool:
        words = header_words(text)
        # `Truck 7` and `Dest B` are values or the headers of a matrix, and a long text is a title.
        if len(words) > 4 or not all(w.isalpha() and len(w) > 1 for w in words):
            return False
        fitting = any(phrase <= words for phrase in self.phrases)
        return fitting and (words | bracketed_words(text)).isdisjoint(self.column.contrary)


def _matched(
    grid: Grid, row: int, columns: Sequence[Column], wordings: Sequence[_Wording], chosen: Mapping[str, str]
) -> Header:
    texts = [text_of(cell) for cell in grid.row(row)]
    found = {name: places_of(wanted, texts) for name, wanted in chosen.items()}
    fits = {name: Fit.NAMED for name, places in found.items() if places}
    taken = {place for places in found.values() for place in places}
    free = {
        place: text
        for place, text in enumerate(texts)
        if place not in taken and len(text) < 200 and any(map(str.isalpha, text))
    }
    for fit in Fit:
        for wording in wordings:
            column = wording.column
            places = [] if column.name in fits else wording.places(fit, free, grid, row)
            if places and not (column.minor and len({header_key(texts[place]) for place in places}) > 1):
                found[column.name], fits[column.name] = places, fit
                free = {place: text for place, text in free.items() if place not in places}
    for name in [name for name in fits if name.endswith("_date") and fits[name] == Fit.WORDS]:
        timed = name.removesuffix("_date")
        if fits.get(timed, Fit.FALLBACK) != Fit.FALLBACK:
            found[name] = _dates_of(texts[found[timed][0]], found[name], texts)
            if not found[name]:
                del fits[name]
    runners_up = {
        wording.column.name: wording.runners_up(fits[wording.column.name], free, grid, row)
        for wording in wordings
        if wording.column.contrary and wording.column.name in fits
    }
    first = {column.name: found[column.name][0] for column in columns if column.name in fits}
    rivals = {name: found[name] for name in first if len(found[name]) > 1}
    return Header(row, texts, first, rivals, fits, runners_up)


def _dates_of(time_header: str, places: list[int], texts: list[str]) -> list[int]:
    """`Gate In Date` completes `Gate In Time`, but `Planned Arrival Date` is not the date of `Arrival`."""
    event = header_words(time_header) - {"time"}
    return [place for place in places if header_words(texts[place]) - {"date"} == event]
