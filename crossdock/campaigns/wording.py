"""A campaign's findings in words and rounded figures, for the screen and the page alike."""

from collections.abc import Mapping, Sequence

import pandas as pd

from crossdock.campaigns.analysis.outcome import CampaignResult
from crossdock.campaigns.design.description import ALL
from crossdock.campaigns.design.planning import Job
from crossdock.files.names import listed
from crossdock.problems.wording import counted

LEVEL = 0.05  # of significance
LABELS = {"hypervolume": "hypervolume", "igd_plus": "IGD+", "epsilon": "epsilon"}

_MOST_MISHAPS = 10
_OVERRUN = 1.25  # times the budget, beyond which a comparison is no longer fair


def size_text(size: Mapping[str, int]) -> str:
    factors = " × ".join(counted(size[f"{noun}s"], noun) for noun in ("case", "variant", "seed"))
    return f"{counted(size['runs'], 'run')}: {factors}"


def duration(seconds: float) -> str:
    if seconds < 90:
        return f"{max(seconds, 1):.0f} s"
    return f"{seconds / 60:.0f} min" if seconds < 5400 else f"{seconds / 3600:,.1f} h"


def budgets(jobs: Sequence[Job]) -> pd.DataFrame:
    """What one run may spend, in words, with a row for each case and variant."""
    rows = {(case.name, task.variant.name, _budget_text(task.budget)): None for case, task in jobs}
    return pd.DataFrame(list(rows), columns=["case", "variant", "budget"])


def _budget_text(budget: Mapping[str, float]) -> str:
    forms = {"time": "{:,g} s", "evaluations": "{:,.0f} evaluations"}
    return " or ".join(form.format(budget[name]) for name, form in forms.items() if name in budget)


def budget_sentence(allowed: pd.DataFrame) -> str:
    """`allowed` is the table of `budgets`."""
    if allowed["budget"].nunique() == 1:
        return f"Every run had a budget of {allowed['budget'].iloc[0]}."
    if not has_unequal_budgets(allowed):
        return "Budgets differ from case to case, but within a case every variant had the same."
    return "The variants had unequal budgets, so the ranking compares the budgets as well as the algorithms."


def has_unequal_budgets(allowed: pd.DataFrame) -> bool:
    return bool((allowed.groupby("case")["budget"].nunique() > 1).any())


def unsolved_cases(results: pd.DataFrame) -> dict[str, str]:
    """The cases in which no run found a plan, each with its first run's reason."""
    solved = results.loc[results["status"] == "done", "case"]
    first_runs = results[~results["case"].isin(solved)].drop_duplicates("case")
    return dict(zip(first_runs["case"], first_runs["message"], strict=True))


def verdict(outcome: CampaignResult) -> str:
    """Who leads, and over whom that lead passes the rank test."""
    overall = outcome.summary[outcome.summary["case"] == ALL]
    ranked = overall.loc[overall["runs"] > 0, "variant"].tolist()
    if not ranked:
        return "No run found a plan."
    if len(overall) == 1:
        solved = outcome.results.loc[outcome.results["status"] == "done", "case"].nunique()
        return f"{ranked[0]} found plans for {solved:,} of {counted(outcome.size['cases'], 'case')}."
    if len(ranked) == 1:
        return f"Only {ranked[0]} found plans."
    tests = outcome.comparisons
    wins = int(((tests["case"] == ALL) & (tests["first"] == ranked[0]) & (tests["p_holm"] < LEVEL)).sum())
    level = (overall["rank"] == overall["rank"].iloc[0]).sum() - 1
    place = f"shares first place with {counted(level, 'other')}" if level else "ranks first"
    others = counted(len(overall) - 1, "other variant")
    return f"{ranked[0]} {place} on hypervolume. Of {others}, it is significantly ahead of {wins or 'none'}."


def ranking(outcome: CampaignResult, case: str = ALL) -> tuple[list[str], list[list[str]]]:
    """Headers and rows, the best variant first."""
    table = outcome.summary[outcome.summary["case"] == case].sort_values("rank", kind="stable")
    rows = [
        [
            row["variant"],
            f"{row['runs']:,}",
            fixed(row["rank"], 1),
            *(fixed(row[name], 4) for name in LABELS),
            fixed(row["seconds"], 2),
        ]
        for row in table.to_dict("records")
    ]
    return ["variant", "runs", "rank", *LABELS.values(), "seconds"], rows


def fixed(value: float, digits: int) -> str:
    return "-" if pd.isna(value) else f"{value:z,.{digits}f}"


def mishaps(results: pd.DataFrame) -> list[str]:
    """One sentence for each way in which runs ended without a plan, or had more than their time."""
    sentences = []
    for (status, message), runs in results[results["status"] != "done"].groupby(["status", "message"]):
        first, what = runs.iloc[0], "failed" if status == "failed" else "found no plan"
        where = f"{first['variant']} on {first['case']}, seed {first['seed']}"
        sentences.append(f"{counted(len(runs), 'run')} {what} (the first: {where}). {message}")
    if len(sentences) > _MOST_MISHAPS:
        sentences[_MOST_MISHAPS:] = ["The column `message` of results.csv has the rest."]
    if unsolved := unsolved_cases(results):
        count = f"{len(unsolved):,} of {counted(results['case'].nunique(), 'case')}"
        sentences.insert(0, f"No run solved {count}: {listed(unsolved)}.")
    late = results[results["seconds"] > _OVERRUN * results["time"]]
    if len(late) and results["variant"].nunique() > 1:
        worst = late.loc[(late["seconds"] / late["time"]).idxmax()]
        sentences.append(
            f"{counted(len(late), 'run')} overran the time, which favours them: {worst['variant']} took "
            f"{worst['seconds']:.2f} s of {worst['time']:g} on {worst['case']}. Give the runs more time."
        )
    return sentences
