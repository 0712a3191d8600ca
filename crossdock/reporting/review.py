"""A review in words, and its page."""

import pandas as pd

from crossdock.problems.dock.policies import POLICIES
from crossdock.problems.wording import counted, defaults_line
from crossdock.reporting import shell
from crossdock.reporting.door_changes import STYLES, change_sheet, dated, service_headings
from crossdock.reporting.headline import hours_text, hours_with_range
from crossdock.reporting.line_plot import Line, line_plot, plots
from crossdock.reporting.measures import figure
from crossdock.results.review import Review


def answer(found: Review) -> str:
    if found.saving is None:
        return "The layout was scored, but there are no changes to compare it with."
    doors, hours = counted(len(found.changes), "door"), found.saving["hours"]
    saved = f"{hours_with_range(found.saving, 'hours', 'low', 'high')} worker-hours a night"
    if found.advised and hours > 0:
        return f"Changing {doors} would save {saved}."
    if found.advised and len(found.changes):
        return f"The rules call for changing {doors}, which saves no hours."
    verdict = f"No change of up to {counted(found.max_moves, 'door')} is worth making"
    if (found.destinations["change"] == "new").any():
        verdict += ", apart from finding doors for new destinations"
    if not hours > 0:
        return f"{verdict}."
    return f"{verdict}. The best found saves {saved}."


def basis(found: Review) -> list[str]:
    sentences = [f"Figures are means a night, when {POLICIES[found.policy]} ({found.policy})."]
    if found.saving is not None:
        nights = counted(int(found.saving["nights"]), "night")
        interval = ", with the 95% interval in brackets" if pd.notna(found.saving["low"]) else ""
        sentences += [
            f"Changes were sought on every second night of the latest weeks. The saving is that on the other "
            f"{nights}{interval}.",
            "A week’s saving, too, counts only nights that the search did not see.",
        ]
        if (found.destinations["change"] == "new").any():
            sentences.append("Savings are against the layout with new destinations placed as the notes say.")
        if not found.advised:
            sentences.append("Changes are advised only if they clearly save hours and keep today’s service.")
        if not found.counts_congestion:
            sentences.append("Savings leave out the estimated congestion.")
    return sentences


def destination_lines(found: Review) -> list[str]:
    lines = []
    for row in found.destinations.to_dict("records"):
        freight = f"{figure(row['units'])} units a night on {counted(row['nights'], 'night')}"
        if row["change"] == "new":
            lines.append(f"New: {row['destination']}, from {row['first']}, with {freight}.")
        elif row["nights"]:
            lines.append(f"Vanished: {row['destination']}, after {row['last']}. It had {freight}.")
        else:
            lines.append(f"Vanished: {row['destination']} has no freight in these shipments.")
    return lines or ["No destination is new, and none has vanished."]


def week_table(found: Review) -> tuple[list[str], list[list[object]]]:
    weeks = found.weeks.round({"units": 0})
    columns = {
        "week": "Week of",
        "nights": "Nights",
        "units": "Units",
        "travel_per_unit": f"Travel a unit ({found.unit})",
        "labour": "Labour (worker-h)",
        **service_headings(weeks),
    }
    if found.saving is not None:
        weeks["saving"] = [hours_text(hours) for hours in weeks["hours"]]
        columns["saving"] = "Changes save (worker-h)"
    return list(columns.values()), weeks[list(columns)].to_numpy(object).tolist()


def review_page(found: Review, terminal_name: str) -> str:
    weeks, heading = found.weeks, dated(terminal_name)
    figures = [
        line_plot(title, "Week of", unit, [Line(title, weeks.index, weeks[column])], list(weeks["week"]))
        for title, unit, column in (
            ("Travel for each unit", found.unit, "travel_per_unit"),
            ("What the changes would save", "Worker-hours a night", "hours"),
        )
    ]
    body = [
        shell.masthead("The layout, week by week", heading),
        shell.opening(
            answer(found), shell.paragraph(" ".join(basis(found)), "detail"), warnings=found.warnings
        ),
        shell.section(
            "By week", plots(*figures), f'<div class="figures">{shell.table(*week_table(found))}</div>'
        ),
        shell.section("Destinations", shell.bullets(destination_lines(found))),
    ]
    body.append(shell.section("Notes", shell.bullets([*found.notes, f"{defaults_line(found.defaults)}."])))
    if len(found.changes):
        title = "Changes to make" if found.advised else "The best changes that were found"
        body.append(change_sheet(title, heading, found.changes))
    return shell.document("The layout, week by week", "\n".join(body), styles=STYLES, plotly=False)
