"""How the input files are understood, and what is wrong with them."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any, Unpack

import numpy as np

from crossdock.evaluators.roles import CLOSED, STRIP
from crossdock.files.plans.cut_times import with_cut_times
from crossdock.files.plans.layouts import LayoutColumns, chart_columns, layout_of, open_layout
from crossdock.files.plans.reconciling import reconcile
from crossdock.files.shipments.reader import freight_of, read_record
from crossdock.files.shipments.reading_options import ReadingOptions
from crossdock.files.shipments.shapes import open_shipments
from crossdock.files.shipments.standing import reading_of, standing_options
from crossdock.files.source import Source
from crossdock.files.tables.faults import Fault, TableError
from crossdock.files.tables.opening import Table
from crossdock.files.terminal.reader import TerminalSource, read_terminal
from crossdock.problems.dock.roles import Layout
from crossdock.problems.dock.terminal import Terminal
from crossdock.problems.errors import InfeasibleError, InputError
from crossdock.problems.freight.cutoffs import cutoff_warnings
from crossdock.problems.freight.pooling import pooled
from crossdock.problems.freight.shipments import Freight
from crossdock.problems.freight.workload import workload
from crossdock.problems.remarks import plain_notes, warnings_among
from crossdock.problems.rules.check import require_strip_door, rule_warnings
from crossdock.problems.rules.door_groups import door_groups
from crossdock.problems.rules.house_rules import house_rules


@dataclass
class Findings:
    """Plain values. A part is None where its file was not given or has faults."""

    tables: list[dict[str, Any]] = field(default_factory=list)
    freight: dict[str, Any] | None = None
    terminal: dict[str, Any] | None = None
    layout: dict[str, int] | None = None
    notes: list[str] = field(default_factory=list)
    faults: list[Fault] = field(default_factory=list)
    contradiction: str | None = None  # why no layout can satisfy the rules
    warnings: list[str] = field(default_factory=list)


def check(
    shipments: Source | None = None,
    terminal: TerminalSource | None = None,
    *,
    layout: Source | None = None,
    layout_column: LayoutColumns = None,
    **options: Unpack[ReadingOptions],
) -> Findings:
    """Read the files as any command would. Their faults are returned, not raised."""
    if layout is not None and terminal is None:
        raise InputError("A layout is checked against its dock. Give --terminal or --doors too.")
    if shipments is None and terminal is None:
        raise InputError("Nothing to check. Give a shipments file, --terminal, or both.")
    found = Findings()
    site = None if terminal is None else _terminal(found, terminal)
    freight = None if shipments is None else _freight(found, shipments, site, options)
    plan = _layout(found, layout, site, layout_column) if layout is not None and site else None
    if freight and site:
        _fit_together(found, freight, site, plan)
    notes = list(dict.fromkeys(found.notes))
    found.notes, found.warnings = plain_notes(notes), warnings_among(notes)
    return found


def _fit_together(found: Findings, freight: Freight, terminal: Terminal, layout: Layout | None) -> None:
    with _gathering(found):
        workload(terminal, freight)  # Refuses a handling system that the terminal lacks.
    today = None
    if layout:
        with _gathering(found):
            freight, today, notes = reconcile(freight, layout, terminal)
            terminal, remarks = with_cut_times(terminal, today)
            found.notes += [*notes, *remarks, *rule_warnings(today.roles, terminal, freight)]
            require_strip_door(today.roles)
    found.notes += cutoff_warnings(terminal, freight)
    if layout and today is None:
        return  # Without the layout's shared doors, the dock might seem to have too few.
    with _gathering(found):
        groups, remarks = door_groups(terminal, freight, today)
        found.notes += remarks
        house_rules(terminal, pooled(freight, groups), None, (1, terminal.dock.doors))


@contextmanager
def _gathering(found: Findings) -> Iterator[list[Table]]:
    """Turns errors into faults. The tables put in the list are described either way."""
    tables: list[Table] = []
    try:
        yield tables
    except TableError as error:
        found.faults += error.faults
    except InputError as error:
        found.faults.append(Fault("", [], str(error)))
    except InfeasibleError as error:
        found.contradiction = str(error)
    found.tables += map(_described, tables)
    found.notes += dict.fromkeys(note for table in tables for note in table.notes)


def _freight(
    found: Findings, source: Source, terminal: Terminal | None, options: ReadingOptions
) -> Freight | None:
    with _gathering(found) as tables, reading_of(source, terminal, options) as reading:
        opened = open_shipments(reading)
        tables += filter(None, [opened.shipments, opened.trailers])
        freight = freight_of(opened, reading)
        found.freight = {
            "nights": _nights(freight),
            "trailers": len(freight.night),
            "shipments": len(freight.table),
            "units": float(freight.units.sum()),
            "destinations": dict(zip(freight.destinations, freight.volume.tolist(), strict=True)),
        }
        if sum(len(table.unused()) for table in tables) >= 2:  # They may be a record's start and end.
            found.notes += _about_stamps(source, terminal, options)
        return freight
    return None


def _about_stamps(source: Source, terminal: Terminal | None, options: ReadingOptions) -> list[str]:
    """A note where the file is also a record. No command but `calibrate` reads stamps, so none is a fault."""
    try:
        record = read_record(source, terminal=terminal, **options)
    except InputError:
        return []
    if not {"start", "end"} <= set(record.table):
        return []
    usable = (record.per_trailer("end") > record.per_trailer("start")).sum()
    return [
        f"The file is also a record: {usable:,} of {len(record.night):,} trailers have a start and a later "
        "end of unloading. Only `crossdock calibrate` reads these, to fit the site's own times."
    ]


def _terminal(found: Findings, source: TerminalSource) -> Terminal | None:
    with _gathering(found):
        terminal = read_terminal(source)
        standing_options(terminal)  # Refuses an option in [reading] that makes no sense.
        found.terminal = {
            "doors": terminal.dock.doors,
            "unit": terminal.dock.unit,
            "handling": [system.name for system in terminal.systems],
            "defaults": dict(terminal.defaults),
        }
        return terminal
    return None


def _layout(found: Findings, source: Source, terminal: Terminal, column: LayoutColumns) -> Layout | None:
    with _gathering(found) as tables:
        tables.append(open_layout(source, terminal.dock, chart_columns(terminal, column)))
        layout = layout_of(tables[0], terminal.dock)
        roles = {"strip": layout.roles == STRIP, "stack": layout.roles >= 0, "closed": layout.roles == CLOSED}
        found.layout = {role: int(doors.sum()) for role, doors in roles.items()}
        return layout
    return None


def _described(table: Table) -> dict[str, Any]:
    return {
        "file": table.name,
        "form": table.grid.form,
        "header_row": table.header.row + 1,
        "columns": {name: table.title(name) for name in table.columns if not name.isdigit()},
        "unused": list(table.unused().values()),
        "skipped": {reason: rows.tolist() for reason, rows in table.skipped.items()},
    }


def _nights(freight: Freight) -> list[dict[str, Any]]:
    arrival, starts = freight.per_trailer("arrival"), freight.first_trailer
    units = np.bincount(freight.night[freight.trailer], freight.units)
    return [
        {
            "night": name,
            "trailers": int(starts[night + 1] - starts[night]),
            "units": float(units[night]),
            "first_arrival": f"{arrival.iloc[starts[night]]:%Y-%m-%d %H:%M}",
            "last_arrival": f"{arrival.iloc[starts[night + 1] - 1]:%Y-%m-%d %H:%M}",
        }
        for night, name in enumerate(freight.nights)
    ]
