"""Recognising a run's inputs although the version that began it read fewer of the export's columns."""

import hashlib
import io
from collections.abc import Mapping
from itertools import combinations

import pandas as pd

from crossdock.files.writing import csv_bytes, unguarded

# No search depends on these. Version 1.0.0 stored no cube or service, and knew fewer headers for the origin.
_DESCRIPTIVE_COLUMNS = ("origin", "cube", "service")


def are_same_inputs(digests: Mapping[str, str], inputs: Mapping[str, bytes]) -> bool:
    """Whether the stored SHA-256 `digests` are those of these files, apart from descriptive columns."""
    return digests.keys() == inputs.keys() and all(_fits(digests[name], inputs[name]) for name in inputs)


def _fits(digest: str, content: bytes) -> bool:
    if hashlib.sha256(content).hexdigest() == digest:
        return True
    if not content.removeprefix(b"\xef\xbb\xbf").startswith(b"date,trailer,"):
        return False
    table = pd.read_csv(io.BytesIO(content), dtype=str, keep_default_na=False)
    table = table.apply(lambda cells: cells.map({text: unguarded(text) for text in cells.unique()}))
    present = [name for name in _DESCRIPTIVE_COLUMNS if name in table]
    choices = (list(names) for count in range(len(present)) for names in combinations(present, count + 1))
    return any(
        hashlib.sha256(csv_bytes(table.drop(columns=names))).hexdigest() == digest for names in choices
    )
