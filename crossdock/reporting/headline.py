"""The headline of a layout run: one figure, its interval, where it comes from and what it assumes.

The command line, the report and a notebook all show these same words.
"""

from collections.abc import Mapping
from typing import Any, NamedTuple

import pandas as pd

from crossdock.problems.dock.policies import ANY_DOOR, BEST_DOOR, POLICIES
from crossdock.problems.wording import and_list, counted
from crossdock.reporting.measures import figure
from crossdock.reporting.saving import CALLED, MONEY, saving_sentences
from crossdock.results.advice import TODAY, guarded, is_advised, savings_of, service_columns
from crossdock.results.choosing import recommended
from crossdock.results.result import Result

KEEP_TODAY = "Keep today’s layout."

_NO_SAVING = 0.005  # worker-hours; less than this is shown as 0
_SOURCES = {"fitted": "Fitted to the site’s record", "set": "Set in the terminal file", "assumed": "Assumed"}


class Headline(NamedTuple):
    answer: str
    evidence: str  # the interval and the nights
    split: dict[str, str]  # worker-hours a night, by label; every plan of a run has the same labels
    remarks: str  # on this plan: what it changes, and what speaks against it


def headlines(result: Result, plans: list[int]) -> list[Headline]:
    saving, keys = result.run["saving"], list(map(str, plans))
    measured = savings_of(result, saving["held_out"]).loc[keys].to_dict("records")
    searched = savings_of(result, held_out=False).loc[keys].to_dict("records")
    figures = result.front.set_index("id").loc[plans].to_dict("records")
    # A figure that is 0 for every layout, such as `missed` without cut-offs, is not worth a mention.
    baseline = result.run["baselines"][saving["against"]]
    names = [name for name in guarded(result) if baseline.get(name) or name in service_columns(result)]
    found = []
    for plan, row, rises, own in zip(plans, measured, searched, figures, strict=True):
        if _only_matches_own_baseline(row, saving):
            answer, evidence = _without_saving(plan, own)
        else:
            answer, evidence = _answer(plan, row, saving), _evidence(result, plan, row)
        remarks = _remarks(result, plan, own, row, _service(names, rises, row, saving))
        found.append(Headline(answer, evidence, _split(row, saving), remarks))
    return found


def headline_lines(result: Result) -> list[str]:
    """The advice as plain text. The last line is empty."""
    plan = recommended(result)
    if plan is None:
        lines = [KEEP_TODAY, result.run["saving"]["reason"]]
    elif not is_advised(result):
        return [saving_sentences(result, plan)[0], *[MONEY] * bool(result.run["settings"].get("wage")), ""]
    else:
        (headline,) = headlines(result, [plan])
        width = max(map(len, headline.split))
        split = [f"  {label:<{width}}  {hours}" for label, hours in headline.split.items()]
        lines = [headline.answer, headline.evidence, headline.remarks, "", "Worker-hours a night:", *split]
    assumed = [f"  {label}: {text}" for label, text in assumptions(result).items()]
    return [*lines, "", "What savings assume:", *assumed, ""]


def assumptions(result: Result) -> dict[str, str]:
    """What every saving of the run rests on."""
    saving = result.run["saving"]
    sources, own, planned = saving["sources"], saving["today_policy"], saving["policy"]
    rows = {}
    if "as_today" in result.tables["savings"]:
        rows["Doors today"] = f"{_SOURCES[sources['policy']]}: {POLICIES[own]} ({own})."
        if sources["policy"] == "assumed":
            rows["Doors today"] += " State it as [yard] policy, or fit it with crossdock calibrate."
        if planned != own:
            rows["Doors with the plan"] = f"The office changes its habits: {POLICIES[planned]} ({planned})."
    if sources["speed"] == sources["handling"]:
        rows["Times"] = f"{_SOURCES[sources['speed']]}."
    else:
        rows["Times"] = (
            f"Driving speed: {_uncapitalised(_SOURCES[sources['speed']])}. "
            f"Handling: {_uncapitalised(_SOURCES[sources['handling']])}."
        )
    if "assumed" in (sources["speed"], sources["handling"]):
        rows["Times"] += " crossdock calibrate fits them to the site’s record."
    rows["Congestion"] = (
        f"{_SOURCES[sources['interference']]}, so it is counted."
        if saving["counts_congestion"]
        else "Only an estimate. It is not counted until [handling] interference is fitted or set."
    )
    if saving["counts_congestion"] and saving.get("counts_early_finish"):
        rows["Congestion"] += " A plan that finishes sooner has busier doors, which is taken off its saving."
    if saving.get("replayed"):
        rows["Nights"] = (
            "To lessen chance, the held-out nights’ loads are replayed at the arrival times and volumes of "
            "all the record’s nights. The saving therefore differs a little from the held-out nights’ own."
        )
    rows["Money"] = MONEY
    return rows


def _uncapitalised(text: str) -> str:
    return text[:1].lower() + text[1:]


def hours_text(value: float) -> str:
    """A model's hours deserve no more than two or three digits."""
    if pd.isna(value):
        return "–"
    if abs(value) < _NO_SAVING:
        return "0.0"
    return f"{value:,.{2 if abs(value) < 1 else 1}f}".replace("-", "−")


def _range(row: Mapping[Any, Any], low: str, high: str) -> str:
    return "" if pd.isna(row[low]) else f" ({hours_text(row[low])} to {hours_text(row[high])})"


def hours_with_range(row: Mapping[Any, Any], mean: str, low: str, high: str) -> str:
    return hours_text(row[mean]) + _range(row, low, high)


def _only_matches_own_baseline(row: Mapping[Any, Any], saving: Mapping[str, Any]) -> bool:
    """This is usual for volumes without today's layout: their best plan is the one for average flows."""
    return bool(saving["against"] != TODAY and abs(row["hours"]) < _NO_SAVING)


def _without_saving(plan: int, figures: Mapping[Any, Any]) -> tuple[str, str]:
    return (
        f"Plan {plan} handles this freight in {hours_text(figures['labour'])} worker-hours a night.",
        "There is no saving to show. The only baseline is a layout that this run planned on average flows, "
        "and it takes as many hours.",
    )


def _answer(plan: int, row: Mapping[Any, Any], saving: Mapping[str, Any]) -> str:
    hours, called = row["hours"], CALLED[saving["against"]]
    if pd.isna(hours):
        return f"Plan {plan} jams the dragline on some night, so it has no saving."
    if abs(hours) < _NO_SAVING:
        return f"Plan {plan} takes as many worker-hours as {called}."
    if hours < 0:
        return f"Plan {plan} takes {hours_text(-hours)} worker-hours a night more than {called}."
    return f"Plan {plan} saves {hours_text(hours)} worker-hours a night against {called}."


def _evidence(result: Result, plan: int, row: Mapping[Any, Any]) -> str:
    if pd.isna(row["hours"]):
        return ""
    saving, wage = result.run["saving"], result.run["settings"].get("wage")
    nights = counted(saving["nights"], "held-out night" if saving["held_out"] else "searched night")
    if saving.get("replayed"):
        nights = f"replays of {nights}"
    share = f"That is {abs(row['share']):.1%} of the hours"
    worth = f", worth {figure(round(abs(row['hours']) * wage))} at {figure(wage)} an hour" if wage else ""
    condition = " if the crew or the shift shrinks to match" if wage and row["hours"] > 0 else ""
    sentences = [
        "It rests on a single night or on the mean night, so it has no interval."
        if pd.isna(row["low"])
        else f"The 95% interval of the saving is {hours_text(row['low'])} to {hours_text(row['high'])}, "
        f"on {nights}.",
        f"{share}{worth}{condition}.",
    ]
    if (floor := saving.get("simulated")) and plan == result.run["recommended"]:
        interval = _range(floor, "low", "high")
        sentences.append(
            f"The floor simulation finds {hours_text(floor['hours'])}{interval}, with its own congestion."
        )
    return " ".join(sentences)


def _split(row: Mapping[Any, Any], saving: Mapping[str, Any]) -> dict[str, str]:
    congestion = "Estimated congestion" + ("" if saving["counts_congestion"] else ", not counted")
    rows = {
        "Choosing doors better": hours_text(row["choosing_doors"]),
        "The new layout": hours_text(row["layout"]),
        congestion: hours_text(row["congestion"]),
    }
    assumed = ", assumed" if saving["sources"]["policy"] == "assumed" else ""
    cases = {
        "as_today": f"In all, if doors go on being handed out as today ({saving['today_policy']}{assumed})",
        "any_door": f"In all, if nobody in fact looks at the freight ({ANY_DOOR})",
        "best_door": f"In all, if doors are also chosen to suit the freight ({BEST_DOOR})",
    }
    for name, label in cases.items():
        if name in row:
            rows[label] = hours_with_range(row, name, f"{name}_low", f"{name}_high")
    return rows


def _remarks(
    result: Result, plan: int, figures: Mapping[Any, Any], row: Mapping[Any, Any], service: list[str]
) -> str:
    sentences = [] if plan == result.run["recommended"] else ["This is not the recommended plan."]
    if "moves" in figures:
        sentences.append(f"It changes {counted(figures['moves'], 'door')}.")
    sentences += service
    if not result.run["saving"]["held_out"] and row["hours"] >= _NO_SAVING:
        sentences.append("No nights were held out, so expect a smaller saving on new ones.")
    if TODAY not in result.run["baselines"]:
        sentences.append("To see what it saves against today’s layout, give that with --current.")
    return " ".join(sentences)


def _service(
    names: list[str], searched: Mapping[Any, Any], measured: Mapping[Any, Any], saving: Mapping[str, Any]
) -> list[str]:
    """How a plan fares on the figures that the advice guards."""
    if not names or pd.isna(measured["hours"]):
        return []
    baseline = "today" if saving["against"] == TODAY else "that baseline"
    worse = [name for name in names if searched[f"more_{name}"] > 0]
    later = [name for name in names if measured[f"more_{name}"] > 0 and name not in worse]
    sentences = [f"It is worse than {baseline} on {and_list(worse)}."] if worse else []
    if later:
        sentences.append(f"On the held-out nights it is worse than {baseline} on {and_list(later)}.")
    return sentences or [f"It is no worse than {baseline} on {and_list(names)}."]
