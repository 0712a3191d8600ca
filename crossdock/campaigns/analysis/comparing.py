"""Which variant wins, and what each parameter and what-if factor does: all from the results table."""

import itertools
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import pandas as pd

from crossdock.campaigns.analysis.indicators import INDICATORS
from crossdock.campaigns.analysis.significance import a12, holm, paired_effect, rank_test
from crossdock.campaigns.design.description import ALL, FACTORS, level_text

_COMPARISONS = ["case", "first", "second", "a12", "p", "p_holm"]
_EFFECTS = [
    "algorithm",
    "factor",
    "level",
    "against",
    "measure",
    "pairs",
    "mean",
    "effect",
    "low",
    "high",
    "p",
]


def summary(results: pd.DataFrame) -> pd.DataFrame:
    """Per case and variant the medians over the seeds; and first, per variant, their means over the cases."""
    measures = [*INDICATORS, "seconds", *results.filter(regex="^(best|test)_")]
    # Each run's place among the runs of its case: 1 for the best, so that lower is better.
    places = results.groupby("case")["hypervolume"].rank(ascending=False)
    groups = results.assign(place=places, runs=results["status"] == "done").groupby(
        ["case", "variant"], sort=False
    )
    table = groups[measures].median()
    table.insert(0, "runs", groups["runs"].sum())
    table.insert(0, "rank", groups["place"].mean().groupby("case").rank())
    by_variant = table.groupby("variant", sort=False)
    several = results["case"].nunique() > 1
    # Objectives have another size in every case, so their mean would say nothing.
    overall = by_variant[["rank", *INDICATORS, "seconds"] if several else list(table)].mean()
    overall = overall.assign(case=ALL, runs=by_variant["runs"].sum()).sort_values("rank", kind="stable")
    return pd.concat([overall.reset_index(), table.reset_index()], ignore_index=True)[
        ["case", "variant", *table]
    ]


def comparisons(results: pd.DataFrame) -> pd.DataFrame:
    """Every pair of variants on hypervolume, the better one first. Each case is one family of tests."""
    ranked = results.dropna(subset="hypervolume")
    samples = {where: runs.to_numpy() for where, runs in ranked.groupby(["case", "variant"])["hypervolume"]}
    cases, variants = list(ranked["case"].unique()), ranked["variant"].unique()
    rows: list[dict[str, Any]] = []
    for name, members in {ALL: cases, **{case: [case] for case in cases}}.items():
        family = []
        for first, second in itertools.combinations(variants, 2):
            shared = [case for case in members if (case, first) in samples and (case, second) in samples]
            if strata := [(samples[case, first], samples[case, second]) for case in shared]:
                size = float(np.mean([a12(*pair) for pair in strata]))
                order = (
                    {"first": first, "second": second} if size >= 0.5 else {"first": second, "second": first}
                )
                family.append({"case": name, **order, "a12": max(size, 1 - size), "p": rank_test(strata)})
        adjusted = holm([row["p"] for row in family])
        rows += [{**row, "p_holm": value} for row, value in zip(family, adjusted, strict=True)]
    return pd.DataFrame(rows, columns=_COMPARISONS)


def effects(results: pd.DataFrame) -> pd.DataFrame:
    """Each level against the first: of parameters on hypervolume, of what-if factors on the objectives."""
    rows: list[dict[str, Any]] = []
    for algorithm, runs in results.groupby("algorithm", sort=False):
        for column in runs.filter(regex="^param_"):
            found = _levels_against_first(runs, column, ["hypervolume"])
            rows += [
                {"algorithm": algorithm, "factor": column.removeprefix("param_"), **row} for row in found
            ]
    for factor in results.columns.intersection(list(FACTORS)):
        found = _levels_against_first(results, factor, list(results.filter(regex="^best_")))
        rows += [{"algorithm": ALL, "factor": factor, **row} for row in found]
    table = pd.DataFrame(rows, columns=_EFFECTS)
    return table.assign(p_holm=table.groupby("algorithm")["p"].transform(holm))


def _levels_against_first(
    runs: pd.DataFrame, column: str, measures: Sequence[str]
) -> Iterator[dict[str, Any]]:
    """One pair per instance and seed: the mean over all else that varies, where both levels have a result."""
    if runs[column].isna().any() or len(levels := runs[column].unique().tolist()) < 2:
        return
    others = runs.filter(regex="^param_").columns.union(runs.columns.intersection(list(FACTORS))).drop(column)
    alike = runs[["instance", "seed", "algorithm", *others]].map(str)
    indexed = runs.set_index(pd.MultiIndex.from_frame(alike))
    first = indexed[indexed[column] == levels[0]]
    for level, measure in itertools.product(levels[1:], measures):
        both = {"level": indexed.loc[indexed[column] == level, measure], "first": first[measure]}
        pairs = pd.DataFrame(both).dropna().groupby(level=["instance", "seed"]).mean()
        if len(pairs):
            yield {
                **{"level": level_text(level), "against": level_text(levels[0]), "measure": measure},
                **{"pairs": len(pairs), "mean": pairs["level"].mean()},
                **paired_effect((pairs["level"] - pairs["first"]).round(10).to_numpy()),
            }
