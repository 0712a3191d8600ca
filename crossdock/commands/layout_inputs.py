"""Reading what a layout search starts from, for one operation or several."""

from collections.abc import Sequence
from dataclasses import dataclass

from crossdock.files.names import listed
from crossdock.files.plans.layouts import read_layout
from crossdock.files.plans.operations import operation_for
from crossdock.files.plans.reconciling import reconcile, spelt_like
from crossdock.files.shipments.reader import read_shipments
from crossdock.files.source import Source
from crossdock.files.terminal.reader import TerminalSource, read_terminal, terminal_bytes
from crossdock.files.writing import csv_bytes
from crossdock.problems.dock.roles import Layout
from crossdock.problems.dock.terminal import Terminal
from crossdock.problems.freight import averages
from crossdock.problems.freight.shipments import Freight
from crossdock.problems.layout.operations import Operations
from crossdock.results.holdout import HELD_OUT_FILES, SEARCHED_FILES, searched_and_held_out


@dataclass(frozen=True)
class LayoutInputs:
    """Each list has one entry for each operation. `held_out` and `today` may be empty instead."""

    terminal: Terminal
    searched: list[Freight]
    held_out: list[Freight]
    today: list[Layout]  # over one list of destinations
    notes: list[str]

    def files(self, operations: Operations) -> dict[str, bytes]:
        """The files of the run folder's inputs/."""
        named = [
            *zip(SEARCHED_FILES, self.searched, strict=False),
            *zip(HELD_OUT_FILES, self.held_out, strict=False),
        ]
        files = {name: csv_bytes(freight.table) for name, freight in named}
        files["terminal.toml"] = terminal_bytes(self.terminal)
        if self.today:
            files["current.csv"] = csv_bytes(operations.table([layout.roles for layout in self.today]))
        return files


def read_layout_inputs(
    shipments: Sequence[Source | Freight],
    tests: Sequence[Source | Freight],
    terminal: TerminalSource,
    current: Source | None,
    holdout: float | None,
    average_trailers: bool,
) -> LayoutInputs:
    """`shipments` has a source for each operation, and so has `tests` unless it is empty."""
    site = read_terminal(terminal)
    freights, count = _spelt_alike([*shipments, *tests]), len(shipments)
    searched, held_out = searched_and_held_out(freights[:count], freights[count:], holdout)
    if average_trailers:
        searched = [averages.average_trailers(site, freight) for freight in searched]
    notes = [note for freight in (*searched, *held_out) for note in freight.notes]
    if len(searched) > 1:
        notes.append(_handover(*searched))
    today = (
        [] if current is None else _today(read_layout(current, site.dock), site, searched, held_out, notes)
    )
    return LayoutInputs(site, searched, held_out, today, notes)


def _spelt_alike(sources: Sequence[Source | Freight]) -> list[Freight]:
    """Every file's freight, with each destination spelt as in the first file that names it."""
    freights: list[Freight] = []
    for source in sources:
        freights.append(spelt_like(read_shipments(source), _destinations(freights)))
    return freights


def _destinations(named: Sequence[Freight | Layout]) -> list[str]:
    return sorted({name for each in named for name in each.destinations})


def _handover(first: Freight, second: Freight) -> str:
    ending = [name for name in first.destinations if name not in second.destinations]
    if not ending:
        return "The second operation loads every destination of the first, so no stack door is handed over."
    return f"Only the first operation loads {listed(ending)}: these doors unload in the second."


def _today(
    given: Layout, site: Terminal, searched: list[Freight], held_out: list[Freight], notes: list[str]
) -> list[Layout]:
    """Each operation's layout. A file with a single layout serves every operation as it stands."""
    layouts, names = [], _destinations(searched)
    for place, freight in enumerate(searched):
        layout, remarks = operation_for(freight, given)
        notes += remarks if len(searched) == 1 else []
        # The held-out nights, too, may bring a destination that today's layout lacks.
        for nights in (freight, *held_out[place : place + 1]):
            _, layout, completions = reconcile(nights.including(names), layout, site, spare_doors=True)
            notes += completions
        layouts.append(layout)
    return [layout.indexed_by(_destinations(layouts)) for layout in layouts]
