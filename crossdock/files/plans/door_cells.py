"""A door chart's cells that name several doors, such as `3-20` or `5, 6`."""

import re
from collections import Counter
from contextlib import suppress

import numpy as np
import pandas as pd

from crossdock.files.names import door_spellings, listed, text_of
from crossdock.files.tables.grid import Cells
from crossdock.files.tables.opening import Table
from crossdock.problems.dock.building import Dock
from crossdock.problems.dock.door_ranges import parse_doors
from crossdock.problems.errors import InputError

_THROUGH = re.compile(r" (?:to|thru|through|bis) |\N{EM DASH}", re.I)
_AND = re.compile(r"[,;/&+]| and | und ", re.I)
_DASH = re.compile("[-\N{EN DASH}]")


def spread_door_cells(table: Table, dock: Dock) -> None:
    """Give each door of such a cell a row of its own. The rows keep the number that they have in the file."""
    cells = table.cells["door"]
    texts = [text_of(value) for value in cells.values]
    spelling = door_spellings(texts, dock.labels)
    doors = [[spelling[text]] if spelling[text] in dock.index_of else _doors_in(text, dock) for text in texts]
    if all(len(own) == 1 for own in doors):
        return
    ranges = [len(own) > 1 and _is_range(text) for text, own in zip(texts, doors, strict=True)]
    _refuse_overlaps(table, doors, ranges)
    if named := [text for text, is_range in zip(texts, ranges, strict=True) if is_range]:
        table.notes.append(f"{table.name}: a range of doors takes every number in it: {listed(named)}.")
    codes, labels = pd.factorize(pd.Series([label for code in cells.codes for label in doors[code]]))
    table.narrow(np.repeat(np.arange(len(table.rows)), cells.spread([len(own) for own in doors], int)))
    table.cells["door"] = Cells(codes, labels.tolist())
    table.frame = pd.DataFrame(index=pd.RangeIndex(len(table.rows)))


def _is_range(text: str) -> bool:
    return bool(_THROUGH.search(text) or _DASH.search(text))


def _doors_in(text: str, dock: Dock) -> list[str]:
    """Text that names no doors stays as it is, to be refused along with the table's other faults."""
    parts = [part.strip() for part in _AND.split(_THROUGH.sub("-", text))]
    with suppress(InputError):
        doors = [dock.labels[door] for door in parse_doors(parts, dock, "")]
        if len(doors) > 1:
            return doors
    return [text]


def _refuse_overlaps(table: Table, doors: list[list[str]], ranges: list[bool]) -> None:
    """Where odd and even doors face each other, `3-9` may mean one side, and must not share the other's."""
    uses = Counter(label for own in doors for label in own)
    overlaps = [
        is_range and any(uses[label] > 1 for label in own)
        for own, is_range in zip(doors, ranges, strict=True)
    ]
    advice = "takes in a door that another row names too. List its doors one by one, as in 3, 5, 7."
    table.refuse(table.cells["door"].spread(overlaps, bool), "door", advice)
