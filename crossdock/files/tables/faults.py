"""Everything that is wrong with a table, gathered so that it can be mended in one go."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from crossdock.problems.errors import InputError

_SHOWN = 20


class Fault(NamedTuple):
    file: str
    rows: Sequence[int]  # as a spreadsheet numbers them; none where the whole file is meant
    text: str

    def line(self, most: int = 6) -> str:
        where = f", {row_ranges(self.rows, most)}" if len(self.rows) else ""
        return f"{self.file}{where}: {self.text}" if self.file else self.text


class TableError(InputError):
    """The message shows the first faults, and `faults` holds them all."""

    def __init__(self, faults: Sequence[Fault]) -> None:
        # A column that is read for two purposes reports its faults twice.
        faults = list({(fault.file, tuple(fault.rows), fault.text): fault for fault in faults}.values())
        self.faults = sorted(faults, key=lambda fault: (fault.file, list(fault.rows[:1])))
        lines = [fault.line() for fault in self.faults[:_SHOWN]]
        if len(faults) > _SHOWN:
            lines.append(f"And {len(faults) - _SHOWN:,} more. `crossdock check` lists them all.")
        super().__init__(lines[0] if len(lines) == 1 else "\n  ".join([f"{len(faults):,} faults.", *lines]))

    def __reduce__(self) -> tuple[type, tuple[list[Fault]]]:
        """Lets the error travel back from a worker process."""
        return TableError, (self.faults,)


def row_ranges(rows: Sequence[int], most: int = 6) -> str:
    """Such as `rows 4, 7-19 and 12 more`."""
    numbers = np.unique(rows)
    runs = np.split(numbers, np.flatnonzero(np.diff(numbers) > 1)[:most] + 1)
    texts = [f"{run[0]}-{run[-1]}" if len(run) > 2 else ", ".join(map(str, run)) for run in runs[:most]]
    more = f" and {len(runs[most]):,} more" if len(runs) > most else ""
    return f"{'row' if len(numbers) == 1 else 'rows'} {', '.join(texts)}{more}"
