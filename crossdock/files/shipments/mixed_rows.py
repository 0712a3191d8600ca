"""Warning of an export that mixes the freight with rows of another status, direction or shift."""

import re

import numpy as np

from crossdock.files.names import listed, text_of
from crossdock.files.tables.grid import Cells
from crossdock.files.tables.header_words import header_words
from crossdock.files.tables.opening import Table

_MOST_VALUES = 30  # A column with more holds names or remarks.
_STATUS_WORDS = {"status", "disposition", "cancelled", "canceled", "void", "voided", "deleted", "storno"}
_STATUS_WORDS |= {"statut", "estado", "stato"}
_FLOW_WORDS = {"direction", "io", "inout", "shift", "sort"}
_OTHER_FACTS = {"date", "time", "start", "end", "hours", "lead", "leader", "supervisor", "order", "door"}
_NEVER_CAME = re.compile(
    r"\b(?:cancel(?:l?ed)?|canx|cxld?|void(?:ed)?|no.?show|deleted|rejected|refused|aborted|storno|storniert)\b"
)
_STAGES = {"planned", "scheduled", "pending", "open", "arrived", "unloaded", "done", "completed", "closed"}
_INBOUND = {"i", "in", "ib", "i/b", "inb", "inbound", "unload", "receiving", "eingang", "wareneingang"}
_OUTBOUND = {"o", "out", "ob", "o/b", "outb", "outbound", "load", "shipping", "ausgang", "warenausgang"}
_SHIFT = re.compile(
    r"(?:am|pm|days?|nights?|morning|evening|twilight|1st|2nd|3rd|früh|spät|nacht) ?(?:s.*t)?"
)


def warn_of_mixed_rows(table: Table) -> None:
    for place, title in table.unused().items():
        if place in table.kept_by:
            continue
        cells = table.shown_at(place)
        if not 1 < len(cells.values) <= _MOST_VALUES:
            continue
        texts = [text_of(value) for value in cells.values]
        # After a `!=`, the user has seen the column, and only values that speak for themselves count.
        if _values_tell(texts) or (place not in table.dropped_by and _header_tells(title, texts)):
            table.warn(
                f"{title} has several values, and every row counts as freight: {_counted(cells, texts)}. "
                f'If some are not to be unloaded here, give --where "{title}=VALUE" or "{title}!=VALUE".'
            )


def _header_tells(title: str, texts: list[str]) -> bool:
    """An empty cell is a status of its own, but no shift or direction."""
    words, written = header_words(title), {text.casefold() for text in texts}
    values = written if words & _STATUS_WORDS else written - {""}
    return len(values) > 1 and bool(words & (_STATUS_WORDS | _FLOW_WORDS)) and not words & _OTHER_FACTS


def _values_tell(texts: list[str]) -> bool:
    written = {text.casefold() for text in texts if text}
    never_came = any(_NEVER_CAME.search(text.replace("_", " ")) for text in written if len(text) < 30)
    shifts = len(written) > 1 and all(map(_SHIFT.fullmatch, written))
    both_ways = bool(written & _INBOUND and written & _OUTBOUND)
    return never_came or shifts or both_ways or len(written & _STAGES) > 1


def _counted(cells: Cells, texts: list[str]) -> str:
    counts = np.bincount(cells.codes)
    commonest = np.argsort(-counts, kind="stable")
    return listed((f"{texts[code][:40] or 'empty'} ({counts[code]:,})" for code in commonest), 8)
