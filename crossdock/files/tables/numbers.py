"""Numbers as people write them: `1,234.5`, `1.234,5`, `1 234,5`, `2,0`."""

import math
import re
from collections.abc import Iterable
from decimal import Decimal
from typing import Any

import numpy as np

from crossdock.files.names import text_of

MARKS = {"point": ".", "comma": ","}


def _written(decimal: str, grouping: str) -> re.Pattern[str]:
    whole = (
        rf"(?:\d+|[1-9]\d{{0,2}}(?:[{grouping} '’]\d{{3}})+|[1-9]\d?(?:[{grouping}]\d\d)+[{grouping}]\d{{3}})"
    )
    return re.compile(rf"[+-]?(?:{whole}(?:[{decimal}]\d*)?|[{decimal}]\d+)(?:[eE][+-]?\d+)?", re.ASCII)


_WRITTEN = {".": _written(".", ","), ",": _written(",", ".")}
# Short cuts for the usual cells, of which a distance table has a million.
_BARE = {mark: re.compile(rf"\d+(?:[{mark}]\d+)?", re.ASCII) for mark in _WRITTEN}
_TELLING = re.compile(r"\d+([.,])(?:\d\d?|\d{4,})", re.ASCII)
_WITHOUT_GROUPING = {".": str.maketrans("", "", ", '’"), ",": str.maketrans(",", ".", ". '’")}


def number_of(value: Any, mark: str = ".") -> float:
    """The cell as a number with that decimal mark; NaN if it is none."""
    if isinstance(value, str) and _BARE[mark].fullmatch(value):
        return float(value.replace(",", "."))
    if isinstance(value, int | float | Decimal):
        return float(Decimal(value))  # An integer too large for a float becomes infinite this way.
    text = text_of(value).removeprefix("'").replace("−", "-")
    if not _WRITTEN[mark].fullmatch(text):
        return math.nan
    return float(text.translate(_WITHOUT_GROUPING[mark]))


def is_number(value: Any) -> bool:
    return any(not math.isnan(number_of(value, mark)) for mark in _WRITTEN)


def mark_shown(values: Iterable[Any]) -> str | None:
    """The decimal mark of most of the cells that can be read in only one way."""
    votes = mark_votes(values)
    return max(votes, key=votes.__getitem__) if any(votes.values()) else None


def mark_votes(values: Iterable[Any]) -> dict[str, int]:
    """For each decimal mark, how many of the cells are a number with that mark only."""
    votes = dict.fromkeys(_WRITTEN, 0)
    for text in _marked(values):
        if telling := _TELLING.fullmatch(text):
            votes[telling[1]] += 1
            continue
        fits = [mark for mark in _WRITTEN if not math.isnan(number_of(text, mark))]
        if len(fits) == 1:
            votes[fits[0]] += 1
    return votes


def in_doubt(values: Iterable[Any]) -> list[str]:
    """The cells, like `1,234`, that are a different number with each mark."""
    return [text for text in _marked(values) if abs(number_of(text, ".") - number_of(text, ",")) > 0]


def groups_thousands(values: Iterable[Any]) -> bool:
    """Whether the cells without a mark are in the hundreds, so that `1.200` among them is no fraction.

    A few of them may be thousands without a mark, as in a row that was typed into an export.
    """
    plain = [number_of(value) for value in values if text_of(value).isdigit()]
    small = [number for number in plain if number < 1000]
    return len(small) >= 3 and len(small) > len(plain) / 2 and bool(np.median(small) >= 100)


def _marked(values: Iterable[Any]) -> list[str]:
    return [value for value in values if isinstance(value, str) and ("," in value or "." in value)]
