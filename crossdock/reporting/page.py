"""The report page of a run: a frame that every kind of plan shares, round that kind's view."""

import importlib
from collections.abc import Mapping
from dataclasses import replace
from html import escape
from string import Template
from typing import Any

from crossdock.problems.decisions import kinds
from crossdock.problems.rules.door_groups import LOAD_PLAN
from crossdock.reporting import shell
from crossdock.reporting.command_lines import command_lines
from crossdock.reporting.drawing import dock_drawing
from crossdock.reporting.embedding import packed, packed_plans
from crossdock.reporting.measures import Measure, measures
from crossdock.reporting.overview import (
    cost_columns,
    is_averaged,
    main_columns,
    measured_criteria,
    opening_axes,
    shortlist_html,
    twin_tolerances,
    unmeasured,
)
from crossdock.reporting.record import convergence, record_html, what_ifs
from crossdock.reporting.sheet import sheet_facts
from crossdock.reporting.view import View
from crossdock.results import choosing
from crossdock.results.advice import TODAY
from crossdock.results.front import TOLERANCE
from crossdock.results.result import Result

_FRAME = (
    "plans",
    "choosing",
    "controls",
    "unmet_limits",
    "front_plot",
    "near_twins",
    "plan_table",
    "chosen",
    "sheets",
)
_MAP = ("map_geometry", "dock_map", "door_lists", "floor")
_MOST_CAUTIONS = 3  # at the top of the page


def report_html(result: Result) -> str:
    kind, folder = _view_of(result.kind), shell.HERE / "kinds"
    view: View = importlib.import_module(f"crossdock.reporting.kinds.{kind}").view(result)
    if what_ifs(result):
        view = replace(view, title=f"{view.title} (what-if)")
    named = {**measures(result), **view.measures}
    scripts = [shell.HERE / "scripts" / f"{name}.js" for name in (*_FRAME, *_MAP)]
    # In a scope of its own, a view's names cannot clash with the frame's.
    own = f"const view = (() => {{\n{(folder / f'{kind}.js').read_text('utf-8')}\nreturn view;\n}})();"
    return shell.document(
        view.title,
        _body(result, view, named),
        _data(result, view, named),
        [*scripts, own, shell.HERE / "scripts/explorer.js"],
        [shell.HERE / "explorer.css", shell.HERE / "departures.css", *folder.glob(f"{kind}.css")],
    )


def _view_of(kind: str) -> str:
    """A kind of plan without a view of its own, or from a later version, is shown as plain tables."""
    return kind if kind in kinds() and (shell.HERE / "kinds" / f"{kind}.js").is_file() else "plain"


def _body(result: Result, view: View, named: Mapping[str, Measure]) -> str:
    run, count = result.run, len(result.front)
    plans = "1 plan" if count == 1 else f"{count:,} plans, none better than another on every objective"
    # A plan is of no use unless its groups can be loaded, so that warning is never among the hidden ones.
    cautions = sorted(run.get("warnings", []), key=lambda warning: LOAD_PLAN not in warning)
    if run.get("stopped") == "interrupted":
        cautions.insert(0, "The search was interrupted, so better plans may exist.")
    if (more := len(cautions) - _MOST_CAUTIONS) > 0:
        cautions[_MOST_CAUTIONS - 1 :] = [
            f"{cautions[_MOST_CAUTIONS - 1]} ({more} more under “About this run”.)"
        ]
    altered = what_ifs(result)
    what_if = " ".join(["These plans are for a what-if, not for the site as it was.", *altered])
    return Template((shell.HERE / "explorer.html").read_text("utf-8")).substitute(
        masthead=shell.masthead(view.title, plans, view.terminal.name if view.terminal else ""),
        what_if=shell.paragraph(what_if, "caution") if altered else "",
        answer=view.opening or _answer(*view.answers[str(choosing.choose(result))]),
        caution="".join(shell.paragraph(caution, "caution") for caution in cautions),
        shortlist=shortlist_html(result, named, choosing.reference(result)),
        basis=shell.paragraph(_basis(result), "note"),
        sections=view.sections,
        record=record_html(result),
    )


def _answer(sentence: str, small_print: str) -> str:
    return (
        f'<p class="answer" data-text>{escape(sentence)}</p>'
        f'<p class="detail" data-text>{escape(small_print)}</p>'
    )


def _basis(result: Result) -> str:
    """What the shortlist's figures and percentages rest on."""
    against = choosing.reference(result)
    nightly = "Figures are means over the nights searched, unless marked as held out. "
    if is_averaged(result):
        nightly = (
            "Figures are for the mean night of average trailers, unless marked as held out. "
            "Average trailers cannot show waiting. "
        )
    if "operation" in result.solutions:
        nightly += "Work and waiting are sums over the two operations. "
    return (nightly if "nights" in result.tables else "") + (
        f"Percentages are against {against}." if against else ""
    )


def _data(result: Result, view: View, named: Mapping[str, Measure]) -> dict[str, Any]:
    front, tables = result.front, result.tables
    keyed = {"layouts": "id", "baselines": "plan"}
    return {
        "kind": result.kind,
        "commands": command_lines(result),
        "sheet": sheet_facts(result, view.terminal),
        "recommended": str(choosing.recommended(result) or TODAY),
        "openings": packed(dict(view.answers)),
        "objectives": result.objectives,
        "criteria": measured_criteria(result),
        "costs": cost_columns(result),
        "unmeasured": unmeasured(result),
        "twins": twin_tolerances(result),
        "shortlist": list(map(str, choosing.shortlist(result).values())),
        "columns": [*main_columns(result), *front.select_dtypes(exclude=["number", "bool"]).columns],
        "measures": [{"name": name, **named[name]._asdict()} for name in front],
        "front": packed([front[name].tolist() for name in front]),
        "standing": packed(choosing.standing(result).tolist()),
        "tolerance": TOLERANCE,
        "baselines": list(result.run.get("baselines", {}).items()),
        "reference": choosing.reference(result),
        "axes": opening_axes(result),
        "rows": {
            "solutions": packed_plans(result.solutions, "id"),
            **{
                name: packed_plans(tables[name], key)
                for name, key in keyed.items()
                if key in tables.get(name, ())
            },
        },
        "convergence": convergence(result, named),
        "dock": view.terminal and dock_drawing(view.terminal.dock),
        "view": view.data,
    }
