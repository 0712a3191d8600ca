"""Pointing out the columns of a door chart that were not read, but that may change its meaning."""

from crossdock.files.names import listed, text_of
from crossdock.files.plans.vocabulary import role_of
from crossdock.files.tables.header_words import header_words
from crossdock.files.tables.opening import Table

_CUT_WORDS = ("cut", "depart", "abfahrt", "dispatch")
_ORDINALS = {"second", "2nd", "third", "3rd", "secondary", "additional", "also", "extra", "overflow"}
_REMARK_WORDS = {"status", "state", "condition", "zustand", "note", "notes", "bemerkung"}
_REMARK_WORDS |= {"remark", "remarks", "comment", "comments"}


def remark_on_unread(table: Table) -> None:
    chosen = table.hints.column if table.hints else {}
    for place, header in table.unused().items():
        if "cutoff" not in table and "cutoff" not in chosen and _may_hold_cut_times(header):
            advice = f'If it holds the cut times, give --layout-column "cutoff={header}".'
            table.notes.append(f"{table.name}: {header!r} was not read. {advice}")
        elif "destination" not in chosen and _continues(header, table.title("destination")):
            if table.shown_at(place).filled().any():
                table.warn(
                    f"{header!r} was not read. If it names further destinations of a door, write them in "
                    f"{table.title('destination')!r}, as in ABQ/BOI."
                )
        elif header_words(header) & _REMARK_WORDS:
            _warn_of_doors_out(table, place, header)


def _may_hold_cut_times(header: str) -> bool:
    return any(word in header.casefold() for word in _CUT_WORDS)


def _continues(header: str, first: str) -> bool:
    """Whether the header is the first one again, as `Destination 2` is."""
    words = {word.rstrip("0123456789") for word in header_words(header) - _ORDINALS} - {"", "number"}
    return words in (header_words(first), {"destination"})


def _warn_of_doors_out(table: Table, place: int, header: str) -> None:
    cells = table.shown_at(place)
    texts = map(text_of, cells.values)
    out = [role_of(text) == "closed" for text in texts]
    in_use = table.frame["door"][cells.spread(out, bool) & (table.frame["role"] != "closed")]
    if len(in_use):
        table.warn(
            f"{header!r} was not read, but it seems to close doors that were read as in use: "
            f"{listed(in_use.unique(), 10)}. If they are out, write OUT OF SERVICE as their role."
        )
