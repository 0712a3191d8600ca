"""The page of a staffing study: the least crew, and every figure by crew, volume and weekday."""

import numpy as np
import pandas as pd

from crossdock.problems.wording import defaults_line
from crossdock.reporting import shell
from crossdock.reporting import staffing_text as text
from crossdock.reporting.line_plot import PLOT_STYLES, STYLES, Line, legend, line_plot, plots
from crossdock.results.advice import TODAY
from crossdock.results.staffing import Staffing


def staffing_page(found: Staffing, terminal_name: str) -> str:
    crews = found.settings.crews
    first, last = found.nights["night"].iloc[[0, -1]]
    scope = f"Crews of {crews[0]} to {crews[-1]}, on the nights {first} to {last}"
    by_crew = (shell.titled(title, shell.table(*table)) for title, table in text.crew_tables(found).items())
    body = [
        shell.masthead("Staffing", scope, terminal_name),
        shell.opening(
            text.answer(found),
            _least_crew(found),
            shell.bullets(text.findings(found)),
            warnings=found.warnings,
        ),
        _plots(found),
        shell.section("What the figures assume", shell.bullets(text.assumptions(found))),
        shell.section("By crew", *by_crew),
        _by_weekday(found),
        shell.section(
            "How the files were read",
            shell.bullets(found.notes),
            shell.paragraph(f"{defaults_line(found.defaults)}.", "detail"),
        ),
    ]
    styles = [PLOT_STYLES, shell.HERE / "staffing.css"]
    return shell.document("Staffing", "\n".join(body), styles=styles, plotly=False)


def _least_crew(found: Staffing) -> str:
    if not found.settings.goal:
        return ""
    return shell.titled(f"The least crew that {text.goal(found)}", shell.table(*text.least_table(found)))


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
        parts.append(shell.folded(text.case_name(found, layout, volume), table))
    return f'<div class="folded">{shell.section("By weekday and crew", *parts)}</div>'
