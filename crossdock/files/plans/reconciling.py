"""Bringing freight and a layout, or two sets of freight, to the same names."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from crossdock.evaluators.roles import CLOSED, STRIP
from crossdock.files.names import listed, respelled
from crossdock.files.plans.cut_times import with_cut_times
from crossdock.files.plans.layouts import LayoutColumns, chart_columns, read_layout
from crossdock.files.plans.operations import operation_for
from crossdock.files.plans.shared_cells import split_cells
from crossdock.files.plans.vocabulary import is_catch_all
from crossdock.files.source import Source
from crossdock.problems.dock.pools import real_destinations
from crossdock.problems.dock.roles import Layout
from crossdock.problems.dock.shift import Moment, on_night
from crossdock.problems.dock.terminal import Terminal
from crossdock.problems.errors import InputError
from crossdock.problems.freight.cutoffs import cutoff_warnings
from crossdock.problems.freight.pooling import pooled_for, unpooled
from crossdock.problems.freight.shipments import Freight
from crossdock.problems.remarks import Caution


class NoDoorError(InputError):
    """A layout has no stack door for a destination that gets freight."""


class Reconciled(NamedTuple):
    freight: Freight
    layout: Layout  # over `freight.destinations`, with a door for each that gets freight
    notes: tuple[str, ...]  # for the result to repeat


class LaidOut(NamedTuple):
    terminal: Terminal  # with a door chart's cut times among its cut-offs
    freight: Freight
    layout: Layout
    notes: tuple[str, ...]


def read_reconciled(
    source: Source,
    terminal: Terminal,
    freight: Freight,
    column: LayoutColumns = None,
    *,
    spare_doors: bool = False,
    whole_units: bool = False,
) -> LaidOut:
    """Read a layout or a door chart for this freight: `read_layout`, `reconcile` and `with_cut_times`."""
    given = read_layout(source, terminal.dock, column=chart_columns(terminal, column))
    freight, layout, notes = reconcile(
        freight, given, terminal, spare_doors=spare_doors, whole_units=whole_units
    )
    terminal, remarks = with_cut_times(terminal, layout)
    return LaidOut(terminal, freight, layout, (*notes, *remarks, *cutoff_warnings(terminal, freight)))


def reconcile(
    freight: Freight,
    layout: Layout,
    terminal: Terminal,
    *,
    spare_doors: bool = False,
    whole_units: bool = False,
) -> Reconciled:
    """The two over one list of destinations, spelt as the freight spells them.

    The destinations of a shared door become one, as `pooled` describes along with `whole_units`. A run folder
    stores the freight as it was before that.

    Freight for a destination that the layout lacks goes to the catch-all door, and is otherwise an error.
    With `spare_doors` it gets a closed door instead, or else a strip door, and a note says which.
    """
    freight = unpooled(freight)
    layout, notes = operation_for(freight, layout)
    notes = [*layout.notes, *notes]
    layout = in_names_of(freight, layout, notes)
    layout = _with_unlisted_at_catch_all(freight, layout, notes)
    loads, listed_there = layout.loads(), set(real_destinations(layout.destinations))
    by_volume = np.argsort(-freight.volume, kind="stable")[: np.count_nonzero(freight.volume)]
    if lacking := [each for each in by_volume.tolist() if freight.destinations[each] not in listed_there]:
        spare = _spare_doors(layout, terminal)
        if not spare_doors or len(spare) < len(lacking):
            raise _no_door(freight, lacking, spare_doors)
        for destination, door in zip(lacking, spare.tolist(), strict=False):
            loads[door] = (freight.destinations[destination],)
            name, label = _with_volume(freight, destination), terminal.dock.labels[door]
            was = "closed" if layout.roles[door] == CLOSED else "strip"
            notes.append(f"The layout has no door for {name}, so it is scored at the {was} door {label}.")
    if shared := [terminal.dock.labels[door] for door, names in loads.items() if len(names) > 1]:
        notes.append(f"These stack doors are shared by several destinations: {listed(shared, 10)}.")
    freight, layout = pooled_for(freight, layout.loading(loads), whole_units=whole_units)
    return Reconciled(freight, layout, tuple(notes))


def in_names_of(freight: Freight, layout: Layout, notes: list[str]) -> Layout:
    """The layout with its cells split into destinations, and its names spelt as the freight spells them."""
    parts, doubtful = split_cells(real_destinations(layout.destinations), freight.destinations)
    if doubtful:
        notes.append(
            Caution(
                f"The layout's {listed(map(repr, doubtful))} was read as a destination that has no "
                "freight here. If another is meant, write its name alone; if several, give each a row."
            )
        )
    spelling = respelled((name for own in parts.values() for name in own), freight.destinations)
    trailer = respelled(layout.trailers, freight.trailers if layout.trailers else ())
    notes += _respelling_notes({**spelling, **trailer}, "The layout's")
    names = {cell: [spelling[name] for name in own] for cell, own in parts.items()}
    cutoffs = [(name, moment) for cell, moment in layout.cutoffs for name in names[cell]]
    layout = replace(
        layout,
        trailers={trailer[name]: door for name, door in layout.trailers.items()},
        cutoffs=_latest_of_each(cutoffs, freight, notes),
        notes=(),
    )
    loads = layout.loads()
    return layout.loading({door: [name for cell in loads[door] for name in names[cell]] for door in loads})


def _latest_of_each(
    cutoffs: list[tuple[str, Moment]], freight: Freight, notes: list[str]
) -> list[tuple[str, Moment]]:
    """Freight that misses the cut at one of its destination's doors can still leave by a later one."""
    first = freight.table["arrival"].iloc[0].to_pydatetime()
    latest = dict(sorted(cutoffs, key=lambda pair: on_night(pair[1], first)))
    if several := sorted({name for name, moment in cutoffs if moment != latest[name]}):
        notes.append(f"The chart has several cut times for {listed(several)}. The latest is the cut-off.")
    return sorted(latest.items())


def _with_unlisted_at_catch_all(freight: Freight, layout: Layout, notes: list[str]) -> Layout:
    """A word such as OTHER names a catch-all door only if no freight is addressed to it."""
    named = real_destinations(layout.destinations)
    addressed = {freight.destinations[place] for place in np.unique(freight.destination)}
    catching = {name for name in named if is_catch_all(name) and name not in addressed}
    unlisted = sorted(set(freight.destinations).difference(named))
    if not catching or not unlisted:
        return layout
    notes.append(f"The layout's catch-all door takes {listed(unlisted, 10)}.")
    loads = {
        door: [*own, *unlisted] if catching.intersection(own) else own for door, own in layout.loads().items()
    }
    times = [moment for name, moment in layout.cutoffs if name in catching]
    cutoffs = [*layout.cutoffs, *((name, times[0]) for name in unlisted if times)]
    return replace(layout, cutoffs=cutoffs).loading(loads)


def spelt_like(freight: Freight, destinations: Sequence[str]) -> Freight:
    """The freight of a second file, with its destinations in the spellings of the first."""
    spelling = respelled(freight.destinations, destinations)
    notes = _respelling_notes(spelling, "Destination")
    if not notes:
        return freight
    table = freight.table.assign(destination=freight.table["destination"].map(spelling))
    return Freight.from_table(table, list(spelling.values()), [*freight.notes, *notes])


def _respelling_notes(spelling: dict[str, str], whose: str) -> list[str]:
    changes = [f"{old!r} as {new!r}" for old, new in spelling.items() if old != new]
    return [f"{whose} names were matched to other spellings: {listed(changes)}."] if changes else []


def _spare_doors(layout: Layout, terminal: Terminal) -> np.ndarray:
    """Doors that the rules let load: closed ones, the nearest first; then outlying strip doors, bar one."""
    rules = terminal.rules
    barred = [*rules.closed, *rules.strip_only, *(door for doors in rules.pinned.values() for door in doors)]
    central = np.argsort(terminal.dock.distance[layout.roles == STRIP].sum(axis=0), kind="stable")
    closed, strips = (central[layout.roles[central] == role] for role in (CLOSED, STRIP))
    spare = np.append(closed, strips[:0:-1])
    return spare[~np.isin(spare, [*barred, *layout.trailers.values()])]


def _with_volume(freight: Freight, destination: int) -> str:
    return f"{freight.destinations[destination]!r} ({freight.volume[destination]:,.4g} units a night)"


def _no_door(freight: Freight, lacking: list[int], spare_doors: bool) -> InputError:
    names = listed((_with_volume(freight, destination) for destination in lacking), 10)
    reason = ", and too few other doors to stand in" if spare_doors else ""
    return NoDoorError(
        f"The layout has no stack door for {names}{reason}. Give each destination a door in the layout "
        "file, or correct its spelling. A door with the destination * takes whatever is not listed."
    )
