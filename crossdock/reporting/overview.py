"""What the report and a notebook both show first: the shortlist, and the plot's opening axes."""

from collections.abc import Mapping
from html import escape
from typing import Any, NamedTuple

from crossdock.problems.freight.shipments import AVERAGE_NIGHT
from crossdock.problems.wording import capitalised
from crossdock.reporting.measures import Measure, percent_change
from crossdock.reporting.shell import cell_text
from crossdock.results.advice import TODAY, is_advised, service_columns
from crossdock.results.choosing import criteria, recommended, reference, shortlist
from crossdock.results.result import Result, rows_of

_WORTH_SHOWING = 0.005  # of a figure; the shortlist shows a smaller change as ±0%
# Figures that are no objective vary by chance among plans that are alike, and the door moves vary most.
_BY_CHANCE, _MOVES_BY_CHANCE = 0.02, 0.05


class ShortlistRow(NamedTuple):
    label: str
    plan: int | None  # None for a baseline
    figures: Mapping[str, Any]


def shortlist_lines(result: Result) -> list[ShortlistRow]:
    """The baselines, then the shortlist."""
    baselines = [
        ShortlistRow(name, None, figures) for name, figures in result.run.get("baselines", {}).items()
    ]
    return baselines + [
        ShortlistRow(label, plan, rows_of(result.front, plan).to_dict("records")[0])
        for label, plan in shortlist(result).items()
    ]


def is_averaged(result: Result) -> bool:
    """Whether a layout was searched on average trailers."""
    nights = result.tables.get("nights")
    return nights is not None and bool((nights.loc[~nights["held_out"], "night"] == AVERAGE_NIGHT).all())


def unmeasured(result: Result) -> list[str]:
    """Columns of the front that mean nothing. Average trailers never wait, so their waiting is 0."""
    return ["waiting"] if is_averaged(result) and "waiting" not in result.objectives else []


def measured_criteria(result: Result) -> list[str]:
    left_out = unmeasured(result)
    return [name for name in criteria(result) if name not in left_out]


def cost_columns(result: Result) -> list[str]:
    """What the reader may limit, and what tells one plan from another."""
    return list(dict.fromkeys([*measured_criteria(result), *service_columns(result)]))


def main_columns(result: Result) -> list[str]:
    """The saving comes first, so that a phone shows it without scrolling."""
    saving = ["headline_hours"] if is_advised(result) else result.front.columns.intersection(["saved_hours"])
    return [*saving, *cost_columns(result)]


def twin_tolerances(result: Result) -> dict[str, float]:
    """By figure, the difference up to which the explorer's table counts two plans as near-twins."""
    baseline = result.run.get("baselines", {}).get(reference(result) or "", {})
    tolerances = {}
    for name in cost_columns(result):
        largest = float(result.front[name].abs().max())
        # A baseline that is far worse than every plan, as a jammed one is, must not blur them all.
        scale = min(abs(baseline.get(name) or largest), largest)
        by_chance = _MOVES_BY_CHANCE if name == "moves" else _BY_CHANCE
        tolerances[name] = scale * (_WORTH_SHOWING if name in result.objectives else by_chance)
    return tolerances


def opening_axes(result: Result) -> dict[str, str | None]:
    """Figures that vary come first. A lone objective is set against the plan's id."""
    names = sorted(measured_criteria(result), key=lambda name: result.front[name].nunique() == 1)
    if len(names) == 1:
        return {"x": "id", "y": names[0], "colour": None}
    third = [name for name in names[2:] if result.front[name].nunique() > 1]
    return {"x": names[0], "y": names[1], "colour": third[0] if third else None}


def shortlist_html(result: Result, measures: Mapping[str, Measure], against: str | None) -> str:
    """Written out here, so that it shows in a mail preview that runs no script."""
    names, lines = main_columns(result), shortlist_lines(result)
    baseline = result.run.get("baselines", {}).get(against or "", {})
    plan = recommended(result)
    advised = next(line for line in lines if (line.plan == plan if plan else line.label == TODAY))
    head = "".join(
        f'<th class="number">{escape(measures[name].label)}<small>{escape(measures[name].unit)}</small></th>'
        for name in names
    )
    rows = []
    for line in lines:
        label = escape(capitalised(line.label))
        if line is advised:
            badge = '<span class="badge">recommended</span>'
            label = badge if line.label == "recommended" else f"{label} {badge}"
        cells = "".join(
            _cell(measures[name], line.figures.get(name), baseline.get(name), line.label == against)
            for name in names
        )
        rows.append(
            f'<tr data-plan="{escape(str(line.plan or line.label))}">'
            f'<th scope="row">{label}</th>'
            f'<td class="number">{line.plan or ""}</td>{cells}</tr>'
        )
    return (
        f'<table><thead><tr><th>Shortlist</th><th class="number">Plan</th>{head}</tr></thead>'
        f"<tbody>{''.join(rows)}</tbody></table>"
    )


def _cell(measure: Measure, value: float | None, baseline: float | None, is_baseline: bool) -> str:
    change = ""
    if baseline:
        # An empty one keeps the column in line.
        text, verdict = ("", "") if is_baseline or value is None else _change(value / baseline - 1)
        change = f' <span class="change {verdict}">{text}</span>'
    return f'<td class="number">{cell_text(value, measure.digits)}{change}</td>'


def _change(share: float) -> tuple[str, str]:
    if abs(share) < _WORTH_SHOWING:
        return "±0%", ""
    if share < 0:
        return percent_change(share), "better"
    return (percent_change(share) if share < 9 else f"{share + 1:,.0f}-fold"), "worse"
