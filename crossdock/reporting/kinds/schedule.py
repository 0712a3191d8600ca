"""A schedule in the report: doors over time, the dock, and the sheet for the office."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from crossdock.files.plans.layouts import read_layout
from crossdock.files.plans.reconciling import reconcile
from crossdock.files.shipments.reader import read_shipments
from crossdock.files.terminal.reader import read_terminal
from crossdock.problems.rules.door_groups import pooled_by_rules
from crossdock.problems.schedule.tonight import Tonight
from crossdock.reporting.measures import Figures, Measure, figure, length_unit, measures, scores_phrase
from crossdock.reporting.view import View, by_plan
from crossdock.results.choosing import reference
from crossdock.results.result import Result, stored_input

_MEASURES = {"longest_wait": Measure("Longest wait", "min")}


def view(result: Result) -> View:
    terminal = read_terminal(stored_input(result, "terminal.toml"))
    freight, rows = read_shipments(stored_input(result, "shipments.csv")), None
    if "layout.csv" in result.inputs:
        given = read_layout(stored_input(result, "layout.csv"), terminal.dock)
        freight, layout, _ = reconcile(freight, given, terminal)
        rows = layout.table(terminal.dock).to_dict("records")
    else:
        freight = pooled_by_rules(terminal, freight)
    data = {
        "layout": rows,
        "now": result.run.get("settings", {}).get("now"),
        **_night(Tonight(terminal, freight)),
    }
    title = f"Schedule for {freight.nights[0]}"
    named, proof = measures(result), _proof(result)
    answers = by_plan(result, lambda own: (_answer(result, own, named), proof))
    return View(title, answers, data, terminal, _MEASURES)


def _night(tonight: Tonight) -> dict[str, Any]:
    """Times are minutes since 1970, as the page counts them."""
    freight = tonight.freight
    midnight = (freight.midnight[0] - np.datetime64("1970-01-01")) / np.timedelta64(60, "s")
    trailers = [
        {
            "name": name,
            "arrival": midnight + arrival,
            "deadline": midnight + deadline if np.isfinite(deadline) else None,
            "loads": [[freight.destinations[to], units[to]] for to in np.flatnonzero(units)],
        }
        for name, arrival, deadline, units in zip(
            freight.trailers, freight.arrival, tonight.deadline, tonight.units, strict=True
        )
    ]
    outages = [[door, midnight + begin, midnight + end] for door, begin, end in tonight.outages]
    return {"trailers": trailers, "outages": outages, "changeover": tonight.terminal.changeover_minutes}


def _answer(result: Result, own: Figures, named: Mapping[str, Measure]) -> str:
    sentence, name = f"Plan {own['id']} has {scores_phrase(result, own, named)}", reference(result)
    if name is None:
        return f"{sentence}."
    theirs = result.run["baselines"][name]
    travel, waiting = (
        _difference(own[key] - theirs[key], unit, key)
        for key, unit in (("travel", named["travel"].unit), ("waiting", "min"))
    )
    return f"{sentence}: {travel} and {waiting} against the {name} plan."


def _difference(change: float, unit: str, name: str) -> str:
    if abs(change) < 1e-6:
        return f"the same {name}"
    return f"{figure(abs(change))} {unit} {'less' if change < 0 else 'more'} {name}"


def _proof(result: Result) -> str:
    if result.run.get("front_proven"):
        return "This front is proven to be exact and complete."
    gaps = [
        f"{each['gap']:.2%} with a minute of waiting worth {each['wait_weight']:g} {length_unit(result)}"
        if each["travel_weight"]
        else f"{each['gap']:.2%} in waiting"
        for each in result.run.get("bounds", ())
    ]
    return f"No schedule beats this front by more than {'; '.join(gaps)}." if gaps else ""
