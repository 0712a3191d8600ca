"""The sentences and tables of a staffing study, for its page and for the command line."""

from typing import Any, NamedTuple

import pandas as pd

from crossdock.problems.dock.policies import POLICIES
from crossdock.problems.wording import capitalised, counted
from crossdock.reporting.measures import figure
from crossdock.results.advice import TODAY
from crossdock.results.crews import CUTS
from crossdock.results.staffing import Staffing

# The last few units cost the most workers, so the least crew is also shown with this tolerance.
_USUAL_TOLERANCE = 0.01
_ENOUGH_NIGHTS = 10
_WITH_A_DECIMAL = ("missed", "paid_hours", "overtime_hours")
_MORE_DOORS = " Where the goal is out of reach, open more: `crossdock layout` takes --strip-doors."


class TextTable(NamedTuple):
    headers: list[str]
    rows: list[list[Any]]


def percent(share: float) -> str:
    return f"{100 * share:.4g}%"


def volume_name(volume: float) -> str:
    if volume == 1:
        return "today's volume"
    return f"{percent(abs(volume - 1))} {'more' if volume > 1 else 'fewer'} trailers"


def layout_name(found: Staffing, layout: str) -> str:
    if layout == TODAY:
        return "today's layout"
    return "the new layout" if TODAY in found.policies else "this layout"


def case_name(found: Staffing, layout: str, volume: float) -> str:
    name = volume_name(volume)
    return capitalised(f"{layout_name(found, layout)}, {name}" if TODAY in found.policies else name)


def goal(found: Staffing) -> str:
    """What the least crew does, such as "makes the cuts on 90% of nights"."""
    settings = found.settings
    deed = "makes the cuts" if settings.goal == CUTS else f"finishes within {settings.shift:g} hours"
    return f"{deed} on {percent(settings.share)} of nights"


def headings(found: Staffing) -> dict[str, str]:
    """By column of `rows`, for those that say something in this study."""
    settings = found.settings
    has_cuts = settings.goal == CUTS
    shown = {
        "good_nights": settings.goal and ("Nights on time (%)" if has_cuts else "Nights in shift (%)"),
        "missed": has_cuts and "Missed (units)",
        "finish": "Finish (min)",
        "late_finish": f"Finish on {percent(settings.share)} of nights",
        "waiting": "Waiting (trailer-min)",
        "paid_hours": "Paid hours",
        "overtime_hours": settings.shift is not None and "Overtime hours",
    }
    return {name: heading for name, heading in shown.items() if isinstance(heading, str)}


def as_shown(table: pd.DataFrame) -> pd.DataFrame:
    return table.assign(good_nights=100 * table["good_nights"])


def cells(found: Staffing, table: pd.DataFrame, keys: list[str]) -> list[list[Any]]:
    """The columns `keys`, then those of `headings`, each with a fixed number of decimals."""
    texts = table[keys].astype(str)
    for name in headings(found):
        texts[name] = as_shown(table)[name].map(("{:,.1f}" if name in _WITH_A_DECIMAL else "{:,.0f}").format)
    return list(texts.to_numpy().tolist())


def crew_tables(found: Staffing) -> dict[str, TextTable]:
    """A table for each volume and layout, by its title."""
    tables = {}
    for (volume, layout), rows in found.rows.groupby(["volume", "layout"]):
        title = f"{case_name(found, layout, volume)}: {figure(rows['trailers'].iloc[0])} trailers a night"
        tables[title] = TextTable(["Crew", *headings(found).values()], cells(found, rows, ["crew"]))
    return tables


def least_table(found: Staffing) -> TextTable:
    """The least crew over all nights, then with a usual tolerance, then by weekday."""
    keys = ["volume", "layout"]
    columns = {"All nights": found.least.set_index(keys)["crew"]}
    if found.settings.goal == CUTS and found.settings.tolerance < _USUAL_TOLERANCE:
        lenient = found.with_tolerance(_USUAL_TOLERANCE).least
        columns[f"If {percent(_USUAL_TOLERANCE)} may miss"] = lenient.set_index(keys)["crew"]
    if found.nights["weekday"].nunique() > 1:
        for day, rows in found.least_by_weekday.groupby("weekday", observed=True):
            columns[str(day)[:3]] = rows.set_index(keys)["crew"]
    table = pd.DataFrame(columns).sort_index()
    rows = [
        [case_name(found, layout, volume), *(_crew_cell(found, layout, crew) for crew in crews)]
        for (volume, layout), *crews in table.itertuples()
    ]
    return TextTable(["", *columns], rows)


def answer(found: Staffing) -> str:
    """The least crew of each layout, at the volume nearest to today's."""
    if found.settings.goal is None:
        return "No destination has a cut-off and no shift is stated, so no least crew can be named."
    volume = min(found.settings.volumes, key=lambda volume: abs(volume - 1))
    least = found.least.set_index(["layout", "volume"])["crew"]
    sentences: list[str] = []
    for layout in found.policies:
        crew, most, name = least[layout, volume], found.settings.crews[-1], layout_name(found, layout)
        none = "no crew" if most >= found.strip_doors[layout] else f"no crew up to {most}"
        if sentences:
            verdict = f"{none} does" if pd.isna(crew) else f"the least is {_crew_cell(found, layout, crew)}"
            sentences.append(f"With {name} {verdict}.")
        elif pd.isna(crew):
            sentences.append(f"With {name} and {volume_name(volume)}, {none} {goal(found)}.")
        else:
            size = _crew_cell(found, layout, crew)
            opening = f"With {name} and {volume_name(volume)}"
            sentences.append(f"{opening}, the least crew that {goal(found)} is {size}.")
    return " ".join(sentences)


def findings(found: Staffing) -> list[str]:
    """The saving, the freight that no crew can save, and where more workers stop helping."""
    settings, texts = found.settings, [_saving(row) for row in found.savings.itertuples()]
    if settings.goal is None:
        texts.append("Give [schedule.cutoffs] in the terminal file, or the hours of the shift as --shift.")
    late = found.rows.groupby("volume")[["too_late", "units"]].first()
    if late["too_late"].any():
        amounts = (
            f"{too_late:,.1f} units a night ({too_late / units:.1%}) with {volume_name(volume)}"
            for volume, too_late, units in late.itertuples()
        )
        texts.append(
            f"Some freight comes too late for its cut with any crew: {'; '.join(amounts)}. It counts as "
            "missed, but not against a crew. Only earlier arrivals or later cuts save it."
        )
    for layout, doors in found.strip_doors.items():
        name, unmet = layout_name(found, layout), found.least.query("layout == @layout")["crew"].isna().any()
        if settings.crews[-1] > doors or (settings.crews[-1] == doors and settings.goal and unmet):
            texts.append(
                f"{capitalised(name)} has {doors} strip doors, each worked by one person, so a crew above "
                f"{doors} adds only paid hours." + (_MORE_DOORS if settings.goal and unmet else "")
            )
        elif settings.goal and unmet:
            texts.append(f"Try larger crews: {name} has strip doors for {doors} workers.")
    if any(not found.is_exact(crew) for crew in found.least["crew"].dropna()):
        texts.append(f"{settings.crews[0]} is the smallest crew tried. Try smaller ones to find the least.")
    return texts


def assumptions(found: Staffing) -> list[str]:
    settings, nights = found.settings, found.nights.drop_duplicates("night")
    texts = [f"Figures are means over {counted(len(nights), 'night')}. {_pay(found)}"]
    if settings.goal == CUTS:
        allowed = f"at most {percent(settings.tolerance)}" if settings.tolerance else "none"
        texts.append(
            f"A night makes the cuts, and is on time, if {allowed} of its units miss their cut-off, apart "
            "from those that would miss it even if their trailer never waited."
        )
    fewest = int(found.weekdays["nights"].min())
    if settings.goal and fewest < _ENOUGH_NIGHTS:
        texts.append(
            f"A weekday has only {counted(fewest, 'night')} here, so one bad night can set its crew."
        )
    if settings.volumes[-1] > 1:
        texts.append(
            "More trailers are copies of those on other nights of the same weekday, where there are any, "
            f"at the same time of day. They are drawn with seed {settings.seed}; another may move a crew."
        )
    if settings.volumes[0] < 1:
        texts.append(f"Fewer trailers are left after some are dropped at random, with seed {settings.seed}.")
    for policy in dict.fromkeys(found.policies.values()):
        names = [layout_name(found, layout) for layout, own in found.policies.items() if own == policy]
        texts.append(f"The policy for {' and '.join(names)} is {policy}: {POLICIES[policy]}.")
    if TODAY in found.policies:
        texts.append("A new layout looks a little too good on the nights that it was searched on.")
    texts.append(
        "Every trailer takes its expected time here. On a real floor times vary and forklifts queue, so "
        "these figures are a little optimistic: test a crew with `crossdock simulate --workers N`. Only "
        "those who unload trailers are counted, with nobody absent."
    )
    return texts


def _pay(found: Staffing) -> str:
    shift, rate = found.settings.shift, found.settings.overtime_rate
    if shift is None:
        return "The finish counts from the first arrival, and the whole crew is paid for that time."
    return (
        f"The finish and the shift of {shift:g} hours count from the first arrival. The whole crew is paid "
        f"for the shift and for any overtime until the finish, of which an hour counts as {rate:g}."
    )


def _saving(saved: Any) -> str:
    people, minutes = "", counted(abs(round(saved.finish, 0)), "minute")
    if not pd.isna(saved.workers):
        count = abs(int(saved.workers))
        change = counted(count, "fewer worker" if saved.workers > 0 else "more worker")
        people = f"needs {change if count else 'as many workers'} to meet the goal; or it "
    return (
        f"With {volume_name(saved.volume)}, the new layout {people}finishes {minutes} "
        f"{'earlier' if saved.finish >= 0 else 'later'} with the same crew of {saved.crew}, which is "
        f"{abs(saved.paid_hours):,.1f} paid hours a night {'fewer' if saved.paid_hours >= 0 else 'more'}."
    )


def _crew_cell(found: Staffing, layout: str, crew: Any) -> str:
    """Once every strip door has a worker, no larger crew can do better."""
    if pd.isna(crew):
        most = found.settings.crews[-1]
        return f"over {most}" if most < found.strip_doors[layout] else "out of reach"
    return str(crew) if found.is_exact(crew) else f"{crew} or fewer"
