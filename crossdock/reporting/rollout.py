"""A roll-out in words, and its page: the curve of the saving, and a sheet of changes for each stage."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from crossdock.problems.dock.policies import POLICIES
from crossdock.problems.wording import counted
from crossdock.reporting import shell
from crossdock.reporting.door_changes import STYLES, change_sheet, dated, service_headings
from crossdock.reporting.headline import KEEP_TODAY, assumptions, hours_with_range
from crossdock.reporting.line_plot import Line, line_plot, plots
from crossdock.results.advice import is_advised
from crossdock.results.result import Result
from crossdock.results.rollout import Rollout

PAGE_MARK = '<div class="rollout">'


def answer(found: Rollout) -> str:
    last = found.stages.iloc[-1]
    if not last["stage"]:
        return f"{KEEP_TODAY} There are no stages."
    target = f"Plan {found.id}" if found.id else "The layout"
    return (
        f"{target} takes {counted(int(last['stage']), 'stage')} of up to {counted(found.step, 'door')}: "
        f"{counted(int(last['doors_so_far']), 'change')} in all, against {found.direct:,} at once."
    )


def evidence(found: Rollout) -> list[str]:
    """Sentences on where to stop, and on what the figures rest. A roll-out without stages has none."""
    stages, last = found.stages.iloc[1:], found.stages.to_dict("records")[-1]
    if stages.empty:
        return []
    if pd.isna(last["hours"]):
        return ["Today’s layout or the plan jams the dragline on some night, so there is no saving to state."]
    sentences = [
        f"The last stage saves {hours_with_range(last, 'hours', 'low', 'high')} worker-hours a night."
    ]
    if last["hours"] > 0:
        half = stages[stages["hours"] >= last["hours"] / 2].iloc[0]
        if half["stage"] < last["stage"]:
            changes = counted(int(half["doors_so_far"]), "change")
            sentences.append(f"Half of that is reached by stage {half['stage']:.0f}, after {changes}.")
    if losing := [f"{stage}" for stage in stages["stage"][stages["hours"] < 0]]:
        sentences.append(f"Stopping after stage {' or '.join(losing)} would take more hours than today.")
    nights = counted(found.nights, "held-out night" if found.held_out else "searched night")
    intervals = ", with 95% intervals in brackets" if pd.notna(last["low"]) else ""
    return [
        *sentences,
        f"Savings are against today’s layout, on {nights}{intervals}.",
        "The stages were chosen on other nights."
        if found.held_out
        else "The stages were chosen on the same nights, so expect less on new ones.",
        *([f"Throughout, {POLICIES[found.policy]} ({found.policy})."] if "finish" in stages else []),
    ]


def stage_table(found: Rollout) -> tuple[list[str], list[list[object]]]:
    """The headers and the rows."""
    service = service_headings(found.stages)
    headers = [
        "Stage",
        "Doors",
        "So far",
        "It adds (worker-h)",
        "Saving (worker-h)",
        "Strip doors",
        *service.values(),
    ]
    rows = []
    for row in found.stages.to_dict("records"):
        change = [row["doors"], row["doors_so_far"], *_savings(row)] if row["stage"] else [""] * 4
        rows.append(
            [str(row["stage"] or "today"), *change, row["strip_doors"], *(row[name] for name in service)]
        )
    return headers, rows


def rollout_page(found: Rollout, result: Result, terminal_name: str) -> str:
    """The sheets of a terminal without a name carry the name of the run folder."""
    name = terminal_name or (result.folder.resolve().name if result.folder else "")
    heading = dated(name, f"plan {found.id}" if found.id else "")
    detail = " ".join([*evidence(found), *found.notes])
    body = [
        PAGE_MARK,
        shell.masthead("Roll-out in stages", heading),
        shell.opening(answer(found), shell.paragraph(detail, "detail"), warnings=found.warnings),
    ]
    if len(found.stages) > 1:
        body.append(_overview(found, result))
        body += [_sheet(found, row, heading) for row in found.stages.iloc[1:].to_dict("records")]
    return shell.document("Roll-out in stages", "\n".join([*body, "</div>"]), styles=STYLES, plotly=False)


def _savings(row: Mapping[Any, Any]) -> list[str]:
    return [
        hours_with_range(row, "added", "added_low", "added_high"),
        hours_with_range(row, "hours", "low", "high"),
    ]


def _overview(found: Rollout, result: Result) -> str:
    stages, doors = found.stages, found.stages["doors_so_far"]
    measured = "Held-out nights" if found.held_out else "Searched nights"
    lines = [
        Line(f"{measured}, with the 95% interval", doors, stages["hours"], stages["low"], stages["high"])
    ]
    if found.held_out:
        lines.append(Line("Searched nights", doors, stages["searched_hours"]))
    assumed = assumptions(result) if is_advised(result) else {}
    return shell.section(
        "What each stage saves",
        plots(line_plot("Saving against today’s layout", "Doors changed", "Worker-hours a night", lines)),
        f'<div class="figures">{shell.table(*stage_table(found))}</div>',
        shell.bullets(f"{label}: {text}" for label, text in assumed.items() if not label.startswith("Doors")),
    )


def _with_ends_of_stay(changes: pd.DataFrame, stage: int) -> pd.DataFrame:
    """One stage's changes. A door that will change again needs only a makeshift sign, so its row says so."""
    own = changes[changes["stage"] == stage]
    again = changes[changes["stage"] > stage].groupby("door")["stage"].min()
    ends = [f" (until stage {again[door]})" if door in again else "" for door in own["door"]]
    return own.assign(after=own["after"] + ends)


def _sheet(found: Rollout, row: Mapping[Any, Any], heading: str) -> str:
    stage = row["stage"]
    text = "Make these changes together, between two nights."
    if pd.notna(row["hours"]):
        text += " They add {} to the saving, which is then {} worker-hours a night.".format(*_savings(row))
    title = f"Stage {stage} of {len(found.stages) - 1}: {counted(row['doors'], 'door')}"
    return change_sheet(title, heading, _with_ends_of_stay(found.changes, stage), text)
