"""The page of a staffing study: the least crew, and every figure by crew, volume and weekday."""

from html import escape

import numpy as np
import pandas as pd

from crossdock.reporting import shell
from crossdock.reporting import staffing_text as text
from crossdock.reporting.line_plot import PLOT_STYLES, STYLES, Line, legend, line_plot, plots
from crossdock.results.advice import TODAY
from crossdock.results.staffing import Staffing


def staffing_page(found: Staffing) -> str:
    crews, defaults = found.settings.crews, [f"{key} = {value}" for key, value in found.defaults.items()]
    first, last = found.nights["night"].iloc[[0, -1]]
    body = [
        shell.masthead("Staffing", f"Crews of {crews[0]} to {crews[-1]}, on the nights {first} to {last}"),
        "<section>",
        shell.paragraph(text.answer(found), "answer"),
        _titled(f"The least crew that {text.goal(found)}", text.least_table(found))
        if found.settings.goal
        else "",
        shell.bullets(text.findings(found)),
        *(shell.paragraph(warning, "caution") for warning in found.warnings),
        "</section>",
        _plots(found),
        shell.section("What the figures assume", shell.bullets(text.assumptions(found))),
        shell.section("By crew", *(_titled(*each) for each in text.crew_tables(found).items())),
        _by_weekday(found),
        shell.section(
            "How the files were read",
            shell.bullets(found.notes),
            shell.paragraph(f"Defaults assumed: {', '.join(defaults) or 'none'}.", "detail"),
        ),
    ]
    styles = [PLOT_STYLES, shell.HERE / "staffing.css"]
    return shell.document("Staffing", "\n".join(body), styles=styles, plotly=False)


def _titled(title: str, table: text.TextTable) -> str:
    return f'<div class="titled"><h3>{escape(title)}</h3>{shell.table(*table)}</div>'


def _plots(found: Staffing) -> str:
    settings = found.settings
    goals = {"good_nights": 100 * settings.share, "late_finish": settings.shift and 60 * settings.shift}
    figures = [
        line_plot(
            heading,
            "Crew",
            "",
            _lines(found, name),
            goal=goals.get(name),
            with_legend=False,
            from_zero="finish" not in name,
        )
        for name, heading in text.headings(found).items()
        if name != "overtime_hours"
    ]
    key = "A ring marks the least crew, and a dotted line the goal." if settings.goal else ""
    return shell.section(
        "What each worker adds",
        shell.paragraph(key, "note"),
        plots(legend(_lines(found, "finish")), *figures),
    )


def _lines(found: Staffing, name: str) -> list[Line]:
    """A colour for each volume. Where there are more volumes than colours, evenly spread ones are drawn."""
    volumes, least = found.settings.volumes, found.least.set_index(["volume", "layout"])["crew"]
    drawn = [
        volumes[place] for place in np.unique(np.linspace(0, len(volumes) - 1, STYLES).round().astype(int))
    ]
    return [
        Line(
            text.case_name(found, layout, volume),
            rows["crew"],
            rows[name],
            style=drawn.index(volume),
            dashed=layout == TODAY if TODAY in found.policies else None,
            ringed=None if pd.isna(least[volume, layout]) else least[volume, layout],
        )
        for (volume, layout), rows in text.as_shown(found.rows).groupby(["volume", "layout"])
        if volume in drawn
    ]


def _by_weekday(found: Staffing) -> str:
    """Each weekday's figures are too many for paper, so they are folded away."""
    if found.nights["weekday"].nunique() < 2:
        return ""
    named, parts = text.headings(found), []
    for (volume, layout), rows in found.weekdays.groupby(["volume", "layout"]):
        cells = text.cells(found, rows, ["weekday", "nights", "crew"])
        table = shell.table(["Weekday", "Nights", "Crew", *named.values()], cells)
        title = escape(text.case_name(found, layout, volume))
        parts.append(f"<details><summary>{title}</summary>{table}</details>")
    return f'<div class="folded">{shell.section("By weekday and crew", *parts)}</div>'
