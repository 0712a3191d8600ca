"""Finding the header row, and what each header means."""

import difflib
import re
import unicodedata
from collections.abc import Mapping, Sequence
from typing import Any, Literal, NamedTuple

from crossdock.files.names import listed, text_of
from crossdock.files.tables.grid import Grid

_SEARCHED_ROWS = 60
_TITLE_ROWS = 5
_BRACKETED = re.compile(r"[(\[{]([^)\]}]*)[)\]}]")
_UNIT_WORD = re.compile(
    r"[ _/](?:in[ _])?(kgs?|lbs?|t|m3|m³|cbm|m|ft|mins?|minutes|minuten|h|hours|s|seconds|hhmm|utc|local)$"
)
_NUMBER_WORD = re.compile(r"(?:number|nummer|name|code|num|no|nr|id)$")
_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue"})
_MEASURES = dict.fromkeys(["kg", "kgs", "lb", "lbs", "t"], "weight")
_MEASURES |= dict.fromkeys(["m3", "m³", "cbm", "ft3", "ft³", "cuft"], "cube")


class Column(NamedTuple):
    """A wanted column. Its name outranks its synonyms, and those outrank its fallbacks.

    A "name" is text whose spellings in different case are merged; a "door" is a door's label.
    """

    name: str
    kind: Literal["text", "name", "door", "number", "time"] = "text"
    synonyms: Sequence[str] = ()
    required: bool = True  # the table must have the column
    blank: bool = False  # its cells may be empty: "", NaN or NaT
    signed: bool = False  # its numbers may be negative
    fallbacks: Sequence[str] = ()


class Header(NamedTuple):
    row: int
    texts: list[str]
    places: dict[str, int]  # of the wanted columns that are there
    rivals: dict[str, list[int]]  # where several headers fit one column equally well


def header_key(header: str) -> str:
    """Equal for `Handling Units`, `handling_units` and `HandlingUnits (pcs)`."""
    text = _BRACKETED.sub("", header.casefold()).strip() or header.casefold()
    letters = unicodedata.normalize("NFKD", _UNIT_WORD.sub("", text).translate(_UMLAUTS))
    return "".join(filter(str.isalnum, letters))


def header_unit(header: str) -> str:
    """`kg` for `Weight (kg)` and `weight_kg`."""
    found = _BRACKETED.search(header.casefold()) or _UNIT_WORD.search(header.casefold())
    return found[1].strip(" .") if found else ""


def find_header(grid: Grid, columns: Sequence[Column], chosen: Mapping[str, str]) -> Header:
    """The first of the rows that name the most columns. `chosen` gives headers outright; "" means none."""
    ranks = {column.name: _ranks(column) for column in columns if column.name not in chosen}
    required = {column.name for column in columns if column.required}
    best = Header(0, [], {}, {})
    for row in range(min(grid.height, _SEARCHED_ROWS)):
        header = _matched(row, grid.row(row), columns, ranks, chosen)
        if _merit(header) > _merit(best):
            best = header
        # A title that happens to name the required columns lies just above the real header.
        if row > best.row + _TITLE_ROWS and best.places and required <= best.places.keys():
            break
    return best


def missing_column(column: Column, header: Header, chosen: Mapping[str, str], with_option: bool) -> str:
    """What to tell the user about a column that no header fits."""
    name, present = chosen.get(column.name) or column.name, [text for text in header.texts if text]
    free = [text for place, text in enumerate(header.texts) if text and place not in header.places.values()]
    near = difflib.get_close_matches(name, free, n=1)
    option = f", or give --column {column.name}={near[0] if near else 'HEADER'}" if with_option else ""
    seen = listed([repr(text[:40]) for text in present], 12)
    return f"no column {name!r} among {seen}. Give a column that header{option}."


def _merit(header: Header) -> tuple[int, int]:
    """Where nothing fits, the fullest row is the likeliest header to show in the message."""
    return len(header.places), 0 if header.places else sum(map(bool, header.texts))


def _ranks(column: Column) -> dict[str, int]:
    tiers = (column.fallbacks, 4), (column.synonyms, 2), ([column.name], 0)
    return {header_key(word): rank for words, rank in tiers for word in words}


def _matched(
    row: int,
    cells: list[Any],
    columns: Sequence[Column],
    ranks: Mapping[str, Mapping[str, int]],
    chosen: Mapping[str, str],
) -> Header:
    texts = [text_of(cell) for cell in cells]
    keys = {place: header_key(text) for place, text in enumerate(texts) if 0 < len(text) < 200}
    fits: dict[str, list[int]] = {}
    for name, wanted in chosen.items():
        exact = [place for place in keys if texts[place].casefold() == text_of(wanted).casefold()]
        fits[name] = exact or [place for place in keys if wanted and keys[place] == header_key(wanted)]
    taken = {place for places in fits.values() for place in places}
    for column in columns:
        if column.name not in chosen:
            free = {place: key for place, key in keys.items() if place not in taken}
            fits[column.name] = _best_places(column, ranks[column.name], free, texts)
            taken.update(fits[column.name])
    places = {column.name: fits[column.name][0] for column in columns if fits[column.name]}
    return Header(row, texts, places, {name: fits[name] for name in places if len(fits[name]) > 1})


def _best_places(
    column: Column, ranks: Mapping[str, int], keys: dict[int, str], texts: list[str]
) -> list[int]:
    found = {}
    for place, key in keys.items():
        if column.name in ("units", "weight", "cube"):
            key = _MEASURES.get(header_unit(texts[place]), key) if key in ranks else key
        stem = _NUMBER_WORD.sub("", key)
        if key in ranks:
            found[place] = ranks[key]
        elif stem in ranks and column.kind in ("text", "name", "door"):  # `Truck No` is the truck.
            found[place] = ranks[stem] + 1
    return [place for place, rank in found.items() if rank == min(found.values())]
