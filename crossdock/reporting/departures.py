"""Missed cut-offs and outbound trailers in words and tables, for `evaluate` and for a layout's report."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from crossdock.files.shipments.reader import read_shipments
from crossdock.problems.dock.terminal import Terminal
from crossdock.problems.freight.outbound import capacity_warnings
from crossdock.problems.freight.pooling import pooled
from crossdock.problems.layout.scorer import LayoutScorer
from crossdock.reporting import shell
from crossdock.reporting.floors import layouts_of, policy_of
from crossdock.results.advice import TODAY
from crossdock.results.choosing import choose
from crossdock.results.departures import departures
from crossdock.results.result import Result, stored_input

MISSED_BY = {"service": "Service level", "destination": "Destination", "night": "Night"}
TOO_LATE = "Freight is too late if it would miss its cut-off even if its trailer never waited."
OUTBOUND_HEADERS = (
    *("Destination", "Trailers a night", "At most", "Full (%)", "First closes", "Last closes"),
    "After the cut-off",
)


def outbound_sentence(outbound: Mapping[str, Any]) -> str:
    limits = (
        f"{amount:,g} units" if measure == "units" else f"a {measure} of {amount:,g}"
        for measure, amount in outbound["capacity"].items()
    )
    late = f" Of these, {outbound['late']:,.1f} close after their cut-off." if outbound["late"] else ""
    return (
        f"With {' or '.join(limits)} to a trailer, the freight needs {outbound['trailers']:,.1f} outbound "
        f"trailers a night, {outbound['fill']:.0%} full on average.{late} Each destination has its own, also "
        "at a shared door. A trailer closes when it is full or has the last freight; times are medians."
    )


def outbound_rows(outbound: Mapping[str, Any]) -> list[list[Any]]:
    return [
        [
            *(row["destination"], round(row["trailers"], 2), row["most"], round(100 * row["fill"])),
            *(row["first_closes"], row["last_closes"], round(row["late"], 2)),
        ]
        for row in outbound["by_destination"]
    ]


def departures_html(
    result: Result, terminal: Terminal, plans: pd.DataFrame, shipments: str, suffix: str = ""
) -> str:
    """Sections for today's layout and the leading plan of the keyed `plans`, on the input `shipments`.

    They are written out, and so do not follow the plan that the reader chooses. `suffix` ends their titles.
    """
    if not (terminal.shift.cutoffs or terminal.outbound_capacity):
        return ""
    freight = read_shipments(stored_input(result, shipments))
    shown = plans[plans["plan"].isin([TODAY, str(choose(result))])]
    layouts, found, policies = layouts_of(shown, terminal.dock), {}, []
    for key in sorted(layouts, key=lambda key: key != TODAY):
        name = "Today" if key == TODAY else f"Plan {key}"
        scorer = LayoutScorer(terminal, pooled(freight, layouts[key].door_counts()), policy_of(result, key))
        found[name] = departures(scorer, layouts[key].indexed_by(scorer.freight.destinations).roles)
        policies.append(f"{name.lower()} under {scorer.policy}")
    basis = (
        f"On the {len(freight.nights):,} nights searched: {' and '.join(policies)}. For another plan, "
        "download it and run `crossdock evaluate`."
    )
    doubts = [] if freight.is_averaged else capacity_warnings(terminal, freight)
    return _missed(found, basis, suffix) + _outbound(found, basis, suffix, doubts)


def _missed(found: Mapping[str, Mapping[str, Any]], basis: str, suffix: str) -> str:
    breakdowns = {name: own["missed_by"] for name, own in found.items() if "missed_by" in own}
    if not breakdowns:
        return ""
    parts = []
    for key, heading in MISSED_BY.items():
        tables = {
            name: pd.DataFrame(own[key]).set_index(key) for name, own in breakdowns.items() if key in own
        }
        if not tables:
            continue
        missed = pd.DataFrame({f"Missed, {name.lower()}": own["missed"] for name, own in tables.items()})
        name, last = list(tables.items())[-1]
        table = missed.assign(Units=last["units"], **{f"Too late, {name.lower()}": last["too_late"]})
        if key != "night":
            table = table.sort_values(list(missed), ascending=False, kind="stable")
        if key != "service":
            table = table[table[list(missed)].any(axis=1)]
        title = f"By {heading.lower()}" + ("" if key == "night" else ", mean a night")
        columns = ["Units", *table.columns.drop("Units")]
        if len(table):
            parts.append(shell.titled(title, shell.table([heading, *columns], table[columns].itertuples())))
    totals = (
        f"{sum(row['missed'] for row in own['destination']):,.1f} ({name.lower()})"
        for name, own in breakdowns.items()
    )
    return shell.section(
        f"Missed cut-offs{suffix}",
        shell.paragraph(f"Units a night that miss their cut-off: {' and '.join(totals)}."),
        shell.paragraph(f"{basis} Destinations and nights without a miss are left out. {TOO_LATE}", "note"),
        _side_by_side(parts),
    )


def _outbound(found: Mapping[str, Mapping[str, Any]], basis: str, suffix: str, doubts: list[str]) -> str:
    parts = [
        shell.titled(
            name,
            shell.paragraph(outbound_sentence(own["outbound"]), "detail"),
            shell.table(OUTBOUND_HEADERS, outbound_rows(own["outbound"])),
        )
        for name, own in found.items()
        if "outbound" in own
    ]
    if not parts and not doubts:
        return ""
    return shell.section(
        f"Outbound trailers{suffix}",
        *(shell.paragraph(doubt, "caution") for doubt in doubts),
        shell.paragraph(basis, "note"),
        _side_by_side(parts),
    )


def _side_by_side(parts: list[str]) -> str:
    return f'<div class="departures">{"".join(parts)}</div>'
