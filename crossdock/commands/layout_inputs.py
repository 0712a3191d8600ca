"""Reading what a layout search starts from, for one operation or several."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

from crossdock.files.names import listed
from crossdock.files.plans.cut_times import with_cut_times
from crossdock.files.plans.layouts import LayoutColumns, chart_columns, read_layout
from crossdock.files.plans.operations import operation_for
from crossdock.files.plans.reconciling import NoDoorError, reconcile, spelt_like
from crossdock.files.shipments.reader import read_shipments, read_test_shipments
from crossdock.files.source import Source
from crossdock.files.terminal.reader import TerminalSource, read_terminal, terminal_bytes
from crossdock.files.writing import csv_bytes
from crossdock.problems.dock.pools import members_of, real_destinations
from crossdock.problems.dock.roles import Layout
from crossdock.problems.dock.terminal import Terminal
from crossdock.problems.freight import averages
from crossdock.problems.freight.cutoffs import cutoff_warnings
from crossdock.problems.freight.pooling import pooled
from crossdock.problems.freight.shipments import Freight
from crossdock.problems.layout.operations import layouts_table, standing_layout, whole_night
from crossdock.problems.rules.contradictions import TooFewDoorsError
from crossdock.problems.rules.door_groups import door_groups, regrouped
from crossdock.problems.rules.house_rules import house_rules
from crossdock.results.holdout import HELD_OUT_FILES, SEARCHED_FILES, searched_and_held_out
from crossdock.results.replays import can_replay


@dataclass(frozen=True)
class LayoutInputs:
    """Each list has one entry for each operation. `held_out` and today's layouts may be empty instead.

    In the freight, destinations that share doors in the search are pooled.
    """

    terminal: Terminal
    searched: list[Freight]
    held_out: list[Freight]
    today: list[Layout]  # over one list of destinations, grouped as the search groups them
    before_regrouping: list[Layout]  # today's layout with its own groups, if those are others
    replays: bool  # whether the headline is measured on replays of the held-out nights
    notes: list[str]
    files: dict[str, bytes]  # of the run folder's inputs/


def read_layout_inputs(
    shipments: Sequence[Source | Freight],
    tests: Sequence[Source | Freight],
    terminal: TerminalSource,
    current: Source | None,
    holdout: float | None,
    average_trailers: bool,
    layout_column: LayoutColumns = None,
    stack_doors: int | None = None,
) -> LayoutInputs:
    """`shipments` has a source for each operation, and so has `tests` unless it is empty."""
    site = read_terminal(terminal)
    freights = [read_shipments(source, terminal=site) for source in shipments]
    freights = _spelt_alike([*freights, *(read_test_shipments(source, terminal=site) for source in tests)])
    count = len(shipments)
    searched, held_out = searched_and_held_out(freights[:count], freights[count:], holdout)
    if average_trailers:
        searched = [averages.average_trailers(site, freight) for freight in searched]
    notes = [note for freight in (*searched, *held_out) for note in freight.notes]
    if len(searched) > 1:
        notes.append(_handover(*searched))
    standing: list[Layout] = []
    with _advising_two_layouts(searched):
        if current is not None:
            given = read_layout(current, site.dock, column=chart_columns(site, layout_column))
            standing = _today(given, site, searched, held_out, notes)
        for layout in standing:
            site, remarks = with_cut_times(site, layout)
            notes += remarks
        night = whole_night(site, searched).including(real_destinations(_destinations(standing)))
        groups, remarks = door_groups(
            site, night, standing_layout(standing) if standing else None, stack_doors
        )
        today = [regrouped(layout, groups, night).indexed_by(sorted(groups)) for layout in standing]
        if len(searched) > 1:  # The search would refuse as well, but without the advice.
            house_rules(
                site, pooled(night, groups), standing_layout(today) if today else None, (1, site.dock.doors)
            )
    notes += [*remarks, *(warning for own in searched for warning in cutoff_warnings(site, own))]
    files = _files(site, searched, held_out, standing)
    searched, held_out = ([_pooled(freight, groups) for freight in own] for own in (searched, held_out))
    before = standing if any(layout.regrouped for layout in today) else []
    # Nights given with --test may differ from the others on purpose, so they are measured as they are.
    replays = not tests and can_replay(site, searched, held_out)
    return LayoutInputs(site, searched, held_out, today, before, replays, notes, files)


def _files(
    site: Terminal, searched: list[Freight], held_out: list[Freight], today: list[Layout]
) -> dict[str, bytes]:
    named = [*zip(SEARCHED_FILES, searched, strict=False), *zip(HELD_OUT_FILES, held_out, strict=False)]
    files = {name: csv_bytes(freight.table) for name, freight in named}
    files["terminal.toml"] = terminal_bytes(site)
    if today:
        files["current.csv"] = csv_bytes(layouts_table(today, site.dock))
    return files


def _pooled(freight: Freight, groups: Mapping[str, int]) -> Freight:
    """An operation's freight names only the groups that it loads, since the other doors unload meanwhile."""
    own = set(freight.destinations)
    return pooled(
        freight, {name: doors for name, doors in groups.items() if own.intersection(members_of(name))}
    )


@contextmanager
def _advising_two_layouts(searched: Sequence[Freight]) -> Iterator[None]:
    """Adds to a refusal for too few doors, if most of the second operation's destinations are its own."""
    try:
        yield
    except (TooFewDoorsError, NoDoorError) as error:
        first, second = set(searched[0].destinations), set(searched[-1].destinations)
        if 2 * len(second - first) <= len(second):
            raise
        raise type(error)(
            f"{error}\nWith --second, every destination of either operation has doors of its own, and "
            f"{len(second - first):,} of the second's {len(second):,} are not in the first. "
            "Shifts whose doors serve unrelated destinations are simply two layouts: "
            "run `crossdock layout` once for each, without --second. "
            "--where chooses a shift's rows, and --layout-column its column of the door chart."
        ) from None


def _spelt_alike(given: Sequence[Freight]) -> list[Freight]:
    """Every file's freight, with each destination spelt as in the first file that names it."""
    freights: list[Freight] = []
    for freight in given:
        freights.append(spelt_like(freight, _destinations(freights)))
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
