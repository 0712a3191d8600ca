"""When to look again: a layout in use, held against new shipments."""

import dataclasses
import os
from typing import Any

import pandas as pd

from crossdock.commands.layout import layout as search_layouts
from crossdock.commands.unused_settings import layout_defaults
from crossdock.files.atomic import new_page, require_new, write_atomically
from crossdock.files.plans.cut_times import with_cut_times
from crossdock.files.plans.layouts import LayoutColumns, chart_columns, read_layout
from crossdock.files.plans.operations import operation_for
from crossdock.files.plans.reconciling import NoDoorError, Reconciled, in_names_of, reconcile
from crossdock.files.plans.vocabulary import is_catch_all
from crossdock.files.section import is_whole
from crossdock.files.shipments.reader import read_shipments
from crossdock.files.source import Source
from crossdock.files.terminal.reader import TerminalSource, read_terminal
from crossdock.files.writing import csv_bytes
from crossdock.problems.dock.pools import real_destinations
from crossdock.problems.dock.roles import Layout
from crossdock.problems.dock.terminal import Terminal
from crossdock.problems.errors import InfeasibleError, InputError
from crossdock.problems.freight.shipments import Freight
from crossdock.problems.freight.weeks import destination_changes, nights_by_week
from crossdock.problems.layout.scorer import LayoutScorer
from crossdock.problems.remarks import Caution, plain_notes, warnings_among
from crossdock.problems.rules.check import overfull_doors, rule_warnings
from crossdock.reporting.review import review_page
from crossdock.results.choosing import choose
from crossdock.results.review import Review, saving_on, week_figures
from crossdock.results.rollout import changes_between
from crossdock.results.split import counts_congestion

_RECENT_WEEKS = 4  # The changes are to suit the freight as it is now, so older weeks are only scored.
_SECONDS = 5.0


def review(
    shipments: Source | Freight,
    terminal: TerminalSource,
    *,
    layout: Source,
    max_moves: int = 8,
    policy: str | None = None,
    layout_column: LayoutColumns = None,
    time: float | None = None,
    evaluations: int | None = None,
    seed: int = 0,
    jobs: int | None = None,
    out: str | os.PathLike[str] | None = None,
) -> Review:
    """Score the layout week by week, and search for up to `max_moves` door changes that would save hours.

    `out` receives a page, and the changed layout is written beside it as CSV. Neither may exist yet.
    """
    if not is_whole(max_moves) or max_moves < 0:
        raise InputError(f"--max-moves is {max_moves!r}. Give a whole number of 0 or more.")
    page = None if out is None else new_page(out, "review.html")
    if page is not None:
        require_new(page.with_suffix(".csv"))
    site = read_terminal(terminal)
    freight, policy = read_shipments(shipments, terminal=site), site.policy_or(policy)
    if freight.is_averaged:
        raise InputError("A table of volumes has no weeks. Give shipments with their dates and trailers.")
    given = read_layout(layout, site.dock, column=chart_columns(site, layout_column))
    chart, notes = operation_for(freight, given)
    chart = in_names_of(freight, chart, notes)
    pooled, today, remarks = _with_every_destination(freight, chart, site)
    site, cut_notes = with_cut_times(site, today)
    notes = [*freight.notes, *given.notes, *notes, *remarks, *cut_notes]
    scorer = LayoutScorer(site, pooled, policy)
    warnings = [*rule_warnings(today.roles, site, pooled), *scorer.broken_rules(today.roles)]
    warnings += [*scorer.warnings(today.roles), *overfull_doors(today.roles, site, pooled)]

    weeks = nights_by_week(freight)
    recent = [night for own in list(weeks.values())[-_RECENT_WEEKS:] for night in own]
    # Alternate nights leave every week some that the search did not see.
    unseen, searched = recent[::-2], recent[-2::-2]
    budget = {"time": _SECONDS} if time is None and evaluations is None else {"time": time}
    options = {**budget, "evaluations": evaluations, "seed": seed, "jobs": jobs, "max_moves": max_moves}
    plan, advised = None, False
    if not searched:
        notes.append("One night is too few to search on and then to measure on, so no changes are tried.")
    else:
        try:
            plan, advised = _best_changes(freight, searched, unseen, site, today, policy, options)
        except InfeasibleError as error:
            warnings.append(
                f"No layout within --max-moves {max_moves} was found that obeys the rules. {error}"
            )

    rows = []
    for monday, nights in weeks.items():
        week = freight.only(nights)
        figures = week_figures(site, week, policy, _with_every_destination(week, chart, site).layout)
        saving = saving_on(
            [night for night in nights if night not in searched], site, freight, policy, today, plan
        )
        rows.append({"week": monday, **figures, "unsearched_nights": saving.pop("nights"), **saving})
    listed = real_destinations(chart.destinations)
    expected = [each for each in listed if each in freight.destinations or not is_catch_all(each)]
    # Doors that only stand in for a new destination have yet to be changed, but a catch-all door has not.
    in_use = chart if expected == listed else today
    found = Review(
        weeks=pd.DataFrame(rows),
        destinations=destination_changes(freight, expected),
        changes=changes_between(in_use, plan or in_use, site.dock),
        layout=None if plan is None else plan.table(site.dock),
        saving=None if plan is None else saving_on(unseen, site, freight, policy, today, plan),
        advised=advised,
        max_moves=int(max_moves),
        policy=policy,
        unit=site.dock.unit,
        counts_congestion=counts_congestion(site),
        notes=plain_notes(list(dict.fromkeys(notes))),
        warnings=list(dict.fromkeys([*warnings_among(notes), *warnings])),
        defaults=layout_defaults(site),
        page=page,
    )
    if page is not None:
        files = {page: review_page(found, site.name).encode()}
        if found.layout is not None:
            files[page.with_suffix(".csv")] = csv_bytes(found.layout)
        write_atomically(files)
    return found


def _with_every_destination(freight: Freight, chart: Layout, site: Terminal) -> Reconciled:
    """A new destination gets a spare door. If those are too few, each shares the quietest stack door."""
    try:
        return reconcile(freight, chart, site, spare_doors=True)
    except NoDoorError:
        if not (loads := chart.loads()):
            raise
    volume = dict(zip(freight.destinations, freight.volume, strict=True))
    listed = real_destinations(chart.destinations)
    new = sorted(
        (name for name in volume if volume[name] and name not in listed), key=lambda name: -volume[name]
    )
    for name in new:
        quietest = min(loads, key=lambda door: sum(volume.get(each, 0) for each in loads[door]))
        loads[quietest] += (name,)
    freight, layout, notes = reconcile(freight, chart.loading(loads), site)
    remark = Caution(
        "Spare doors are too few for the new destinations, so each is scored at a quiet stack door."
    )
    return Reconciled(freight, layout, (remark, *notes))


def _best_changes(
    freight: Freight,
    searched: list[str],
    unseen: list[str],
    site: Terminal,
    today: Layout,
    policy: str,
    options: dict[str, Any],
) -> tuple[Layout, bool]:
    """The best layout of a short search, and whether the search recommends it.

    With the saving as its only objective, the search keeps to today's service and spends no time on a front.
    """
    result = search_layouts(
        freight.only(searched),
        dataclasses.replace(site, policy=policy),  # The changes get no credit for another policy.
        current=today.table(site.dock),
        objectives="labour" if counts_congestion(site) else "travel",
        test=freight.only(unseen),
        **options,
    )
    if result.run["stopped"] == "interrupted":
        raise KeyboardInterrupt
    return read_layout(result.pick(choose(result)), site.dock), result.run["recommended"] is not None
