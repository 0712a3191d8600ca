"""The report page of a run: a frame that every kind of plan shares, round that kind's view."""

import importlib
import os
import shlex
from collections.abc import Mapping
from pathlib import Path
from string import Template
from typing import Any

from crossdock.problems.decisions import kinds
from crossdock.reporting import shell
from crossdock.reporting.drawing import dock_drawing
from crossdock.reporting.embedding import packed, packed_plans
from crossdock.reporting.measures import Measure, measures
from crossdock.reporting.overview import main_columns, opening_axes, shortlist_html
from crossdock.reporting.record import convergence, record_html
from crossdock.reporting.view import View
from crossdock.results import choosing
from crossdock.results.advice import TODAY
from crossdock.results.front import TOLERANCE
from crossdock.results.result import Result

_FRAME = ("plans", "choosing", "controls", "front_plot", "plan_table", "chosen")
_MAP = ("map_geometry", "dock_map", "door_lists", "floor")


def report_html(result: Result) -> str:
    kind, folder = _view_of(result.kind), shell.HERE / "kinds"
    view: View = importlib.import_module(f"crossdock.reporting.kinds.{kind}").view(
        result, choosing.choose(result)
    )
    named = {**measures(result), **view.measures}
    scripts = [shell.HERE / "scripts" / f"{name}.js" for name in (*_FRAME, *_MAP)]
    # In a scope of its own, a view's names cannot clash with the frame's.
    own = f"const view = (() => {{\n{(folder / f'{kind}.js').read_text('utf-8')}\nreturn view;\n}})();"
    return shell.document(
        view.title,
        _body(result, view, named),
        _data(result, view, named),
        [*scripts, own, shell.HERE / "scripts/explorer.js"],
        [shell.HERE / "explorer.css", *folder.glob(f"{kind}.css")],
    )


def _view_of(kind: str) -> str:
    """A kind of plan without a view of its own, or from a later version, is shown as plain tables."""
    return kind if kind in kinds() and (shell.HERE / "kinds" / f"{kind}.js").is_file() else "plain"


def _body(result: Result, view: View, named: Mapping[str, Measure]) -> str:
    run, count = result.run, len(result.front)
    plans = "1 plan" if count == 1 else f"{count:,} plans, none better than another on every objective"
    cautions = list(run.get("warnings", []))
    if run.get("stopped") == "interrupted":
        cautions.insert(0, "The search was interrupted, so better plans may exist.")
    more = f" ({len(cautions) - 1} more under “About this run”.)" if len(cautions) > 1 else ""
    return Template((shell.HERE / "explorer.html").read_text("utf-8")).substitute(
        masthead=shell.masthead(view.title, plans),
        answer=view.opening
        or shell.paragraph(view.answer, "answer") + shell.paragraph(view.detail, "detail"),
        caution=shell.paragraph(cautions[0] + more, "caution") if cautions else "",
        shortlist=shortlist_html(result, named, choosing.reference(result)),
        basis=shell.paragraph(_basis(result), "note"),
        record=record_html(result),
    )


def _basis(result: Result) -> str:
    """What the shortlist's figures and percentages rest on."""
    against = choosing.reference(result)
    nightly = "Figures are means over the nights searched, unless marked as held out. "
    if "operation" in result.solutions:
        nightly += "They cover both operations. "
    return (nightly if "nights" in result.tables else "") + (
        f"Percentages are against {against}." if against else ""
    )


def _data(result: Result, view: View, named: Mapping[str, Measure]) -> dict[str, Any]:
    front, tables = result.front, result.tables
    keyed = {"layouts": "id", "baselines": "plan"}
    return {
        "kind": result.kind,
        "folder": _folder_word(result.folder),
        "recommended": str(choosing.recommended(result) or TODAY),
        "openings": packed(dict(view.opening_texts)),
        "objectives": result.objectives,
        "criteria": choosing.criteria(result),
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
        "dock": view.dock and dock_drawing(view.dock),
        "view": view.data,
    }


def _folder_word(folder: Path | None) -> str:
    """The run folder as a word of the `pick` command."""
    if folder is None:
        return "RUN"
    return f'"{folder}"' if os.name == "nt" else shlex.quote(str(folder))
