"""The campaign's report."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from crossdock.campaigns.analysis.merging import front_folder
from crossdock.campaigns.analysis.outcome import CampaignResult
from crossdock.campaigns.design.description import ALL
from crossdock.campaigns.design.planning import Job
from crossdock.campaigns.wording import (
    LABELS,
    LEVEL,
    budget_sentence,
    budgets,
    fixed,
    has_unequal_budgets,
    mishaps,
    ranking,
    size_text,
    unsolved_cases,
    verdict,
)
from crossdock.reporting import shell
from crossdock.reporting.embedding import packed

_HERE = Path(__file__).parent

_SCALE = (
    "In each case, every objective runs from 0, the best of any run, to 1, the worst. Hypervolume is a share "
    "of the merged front's, so 1 is best; IGD+ and epsilon are distances from that front, so 0 is best. "
    "Figures are medians over the seeds, averaged over the cases."
)
_TESTS = (
    "A cell says how often a run of the row's variant has more hypervolume than one of the column's (A12; "
    f"0.50 is no difference). It is coloured and starred where the rank test gives p < {LEVEL} after Holm's "
    "correction. With few seeds, real differences stay unmarked."
)
_EFFECTS = (
    "Each level against the first, averaged over all else that varies and paired by instance and seed. "
    "The interval is a 95% t-interval; p is from the signed-rank test, after Holm's correction."
)


def campaign_html(outcome: CampaignResult, jobs: Sequence[Job], about: str) -> str:
    results, failures = outcome.results, mishaps(outcome.results)
    solved = results.loc[results["status"] == "done", "case"].unique().tolist()
    allowed = budgets(jobs)
    opening = [
        shell.paragraph(verdict(outcome), "answer"),
        shell.paragraph(budget_sentence(allowed), "caution" if has_unequal_budgets(allowed) else "detail"),
        shell.paragraph(about, "detail"),
    ]
    parts = [
        shell.masthead(f"Campaign: {outcome.name}", size_text(outcome.size)),
        f"<section>{''.join(opening)}</section>",
        shell.section("Warnings", shell.bullets(failures)) if failures else "",
        shell.section("Ranking", shell.table(*ranking(outcome)), shell.paragraph(_SCALE, "note")),
        _budgets_section(allowed) if allowed["budget"].nunique() > 1 else "",
        _box("Rank tests", "tests", _TESTS) if len(outcome.comparisons) else "",
        _effects_section(outcome.effects) if len(outcome.effects) else "",
        _cases_section(unsolved_cases(results), any_solved=bool(solved)),
        _box("One case", "case", "") if solved else "",
    ]
    data = {
        "all": ALL,
        "level": LEVEL,
        "labels": LABELS,
        "variants": outcome.summary.loc[outcome.summary["case"] == ALL, "variant"].tolist(),
        "cases": [
            {"name": case, "explorer": f"{front_folder(case).as_posix()}/report.html"} for case in solved
        ],
        "results": _columns(results[["case", "variant", *LABELS]]),
        **{
            name: _columns(getattr(outcome, name))
            for name in ("summary", "baselines", "comparisons", "effects", "convergence", "attainment")
        },
    }
    title = f"Campaign: {outcome.name}"
    scripts = [_HERE / "plots.js", _HERE / "page.js"]
    return shell.document(title, "".join(parts), data, scripts, [_HERE / "page.css"])


def _box(title: str, name: str, note: str) -> str:
    return shell.section(title, f'<div id="{name}"></div>', shell.paragraph(note, "note"))


def _budgets_section(allowed: pd.DataFrame) -> str:
    """Cases in which the same variants had a budget share a row."""
    variants = allowed.groupby(["case", "budget"], sort=False)["variant"].agg(", ".join).reset_index()
    rows = variants.groupby(["budget", "variant"], sort=False)["case"].agg("; ".join).reset_index()
    return shell.section(
        "Budgets", shell.table(["budget of a run", "variants", "cases"], rows.to_numpy().tolist())
    )


def _cases_section(unsolved: dict[str, str], any_solved: bool) -> str:
    return shell.section(
        "Cases",
        '<div id="cases"></div>' if any_solved else "",
        shell.table(["case that no run solved", "why"], unsolved.items()) if unsolved else "",
    )


def _effects_section(effects: pd.DataFrame) -> str:
    rows = []
    for row in effects.to_dict("records"):
        digits = 4 if row["measure"] == "hypervolume" else 1
        effect, low, high = (fixed(row[name], digits) for name in ("effect", "low", "high"))
        factor = row["factor"] if row["algorithm"] == ALL else f"{row['algorithm']}: {row['factor']}"
        change = f"{row['against']} → {row['level']}"
        p_value = "< 0.001" if row["p_holm"] < 0.001 else fixed(row["p_holm"], 3)
        rows.append([factor, change, row["measure"].replace("_", " "), effect, f"{low} to {high}", p_value])
    table = shell.table(["factor", "change", "of", "effect", "interval", "p"], rows)
    return shell.section("Main effects", '<div id="effects"></div>', table, shell.paragraph(_EFFECTS, "note"))


def _columns(table: pd.DataFrame) -> Any:
    return packed(
        {name: column.astype(object).where(column.notna(), None).tolist() for name, column in table.items()}
    )
