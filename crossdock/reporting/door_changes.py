"""What the pages of a roll-out and of a review share: the sheet of door changes, and service columns."""

import datetime

import pandas as pd

from crossdock.problems.objectives import OBJECTIVES
from crossdock.reporting import shell
from crossdock.reporting.line_plot import PLOT_STYLES

STYLES = (PLOT_STYLES, shell.HERE / "door_changes.css")


def dated(*parts: str) -> str:
    """The parts that are not empty, and today's date. They tell one printed sheet from another."""
    return ", ".join(filter(None, [*parts, datetime.date.today().isoformat()]))


def change_sheet(title: str, heading: str, changes: pd.DataFrame, advice: str = "") -> str:
    """It prints on a page of its own, with a box to tick for each door."""
    rows = changes[["door", "before", "after", "from_door"]].assign(done="☐").itertuples(index=False)
    sheet = shell.section(
        title,
        shell.paragraph(heading, "note"),
        shell.paragraph(advice, "detail"),
        shell.table(["Door", "Before", "After", "Comes from door", "Done"], rows),
    )
    return f'<div class="sheet page-break">{sheet}</div>'


def service_headings(table: pd.DataFrame) -> dict[str, str]:
    """By name, the table's service figures. One that is 0 in every row is left out."""
    return {
        name: f"{each.label} ({each.short_unit})"
        for name, each in OBJECTIVES.items()
        if each.service and name in table and table[name].any()
    }
