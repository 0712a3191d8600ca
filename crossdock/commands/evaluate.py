"""Scoring one plan."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from crossdock.files.plans.layouts import LayoutColumns
from crossdock.files.plans.reconciling import read_reconciled
from crossdock.files.shipments.one_night import one_night
from crossdock.files.shipments.reader import read_shipments
from crossdock.files.source import Source
from crossdock.files.terminal.outbound import Capacity, given_capacity
from crossdock.files.terminal.reader import TerminalSource, read_terminal
from crossdock.problems.dock.roles import Layout
from crossdock.problems.dock.terminal import Terminal
from crossdock.problems.errors import InputError
from crossdock.problems.freight import averages
from crossdock.problems.freight.outbound import capacity_warnings
from crossdock.problems.freight.shipments import Freight
from crossdock.problems.freight.what_if import what_if
from crossdock.problems.layout.scorer import LayoutScorer, over_nights
from crossdock.problems.remarks import plain_notes, warnings_among
from crossdock.problems.rules.check import broken_rules, overfull_doors
from crossdock.problems.rules.pressure import has_floor, peak_pressure
from crossdock.results.departures import departures


def evaluate(
    shipments: Source | Freight,
    terminal: TerminalSource,
    *,
    layout: Source,
    schedule: Source | None = None,
    policy: str | None = None,
    average_trailers: bool = False,
    current: Source | None = None,
    date: str | None = None,
    slot: float | None = None,
    max_wait: float | None = None,
    volume: float = 1.0,
    close: str | Sequence[str | int] = (),
    crew: int | None = None,
    layout_column: LayoutColumns = None,
    outbound_capacity: Capacity | None = None,
) -> dict[str, Any]:
    """`travel`, `waiting`, `congestion`, `labour` and more, as means per night, with any `broken_rules`.

    A layout also has `finish`, `missed` and `workers`, which is the most over all nights. Its `policy` is
    the one asked for, else the terminal's; `policy_stated` is false where neither names one and best-door is
    assumed. `dates` names the nights that the means cover. A layout that names trailers is scored as a
    static assignment.

    With cut-offs, `missed_by` breaks the missed freight down. With an `outbound_capacity`, which replaces the
    terminal's `[outbound]`, `outbound` describes the outbound trailers.
    """
    site = read_terminal(terminal)
    if outbound_capacity is not None:
        site = replace(site, outbound_capacity=given_capacity(outbound_capacity))
    freight = read_shipments(shipments, terminal=site)
    site, freight, plan, notes = read_reconciled(layout, site, freight, layout_column)
    today = None
    if current is not None:
        night = freight if date is None else one_night(freight, date)
        site, _, today, remarks = read_reconciled(current, site, night, layout_column, spare_doors=True)
        notes += tuple(
            f"For counting moves from --current: {remark}" for remark in remarks if remark not in notes
        )
    site, freight, changed = what_if(site, freight, plan, volume=volume, close=close, crew=crew)
    plan = changed or plan
    if schedule is not None:
        from crossdock.commands.schedule_check import score_schedule

        scores = score_schedule(site, freight, plan, schedule, date=date, slot=slot, max_wait=max_wait)
    else:
        if slot is not None or max_wait is not None:
            raise InputError("--slot and --max-wait are rules for a schedule. Give --schedule too.")
        if date is not None:
            freight = one_night(freight, date)
        dates = [] if freight.is_averaged else list(freight.nights)
        if average_trailers:
            freight = averages.average_trailers(site, freight)
        if plan.trailers:
            from crossdock.commands.assignment_check import score_assignment

            scores = score_assignment(site, freight, plan)
        else:
            scores = _score_layout(site, freight, plan, policy) | {"dates": dates}
    if outbound_capacity is not None and "policy" not in scores:
        raise InputError(
            "--outbound-capacity needs a layout whose nights are played under a door policy. It does not "
            "apply to a schedule, an assignment or average trailers."
        )
    if today is not None:
        scores["moves"] = plan.moves_from(today)
    notes = tuple(dict.fromkeys([*freight.notes, *notes, *scores.get("notes", ())]))
    defaults = {
        key: value for key, value in site.defaults.items() if schedule is not None or "slot" not in key
    }
    return {
        **scores,
        "unit": site.dock.unit,
        "warnings": [*warnings_among(notes), *scores.get("warnings", [])],
        "notes": plain_notes(notes),
        "defaults": defaults,
    }


def _score_layout(terminal: Terminal, freight: Freight, layout: Layout, policy: str | None) -> dict[str, Any]:
    scorer, roles = LayoutScorer(terminal, freight, policy), layout.roles
    scores: dict[str, Any] = over_nights(scorer.nights(roles)).to_dict()
    if has_floor(terminal.dock):
        scores["pressure"] = peak_pressure(terminal, freight, roles)
    warnings = scorer.warnings(roles) + overfull_doors(roles, terminal, freight)
    if not freight.is_averaged:  # Average trailers are spread over the doors, whatever the policy.
        scores["workers"] = round(scores["workers"])
        scores |= {"policy": scorer.policy, "policy_stated": bool(policy or terminal.policy)}
        scores |= departures(scorer, roles)
        warnings += capacity_warnings(terminal, freight)
    return {
        **scores,
        "nights": len(freight.nights),
        "broken_rules": broken_rules(roles, terminal, freight) + scorer.broken_rules(roles),
        "warnings": warnings,
    }
