"""What a layout saves, for runs without a headline: those of version 1.0.0, or with every baseline jammed.

Hours are total labour here; travel is named apart from them.
"""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from crossdock.reporting.measures import figure, measures, scores_phrase
from crossdock.results.choosing import reference
from crossdock.results.result import Result, rows_of

CALLED = {"today": "today’s layout", "average flows": "a layout planned on average flows"}
MONEY = "Hours of work become money saved only if the crew or the shift shrinks to match."


def saving_sentences(result: Result, plan: int) -> tuple[str, str]:
    """The answer, and the small print under it."""
    (figures,) = rows_of(result.front, plan).to_dict("records")
    saving = result.run.get("saving")
    if not saving or pd.isna(figures.get("saved_hours")):
        return f"Plan {plan} has, per night, {scores_phrase(result, plan)}.", _changes(result, figures, {})
    hours, wage = figures["saved_hours"], result.run.get("settings", {}).get("wage")
    called = CALLED.get(saving["against"], saving["against"])
    money = f" (worth {figure(round(abs(hours) * wage))} at {figure(wage)} an hour)" if wage else ""
    amount = f"{figure(abs(hours))} worker-hours a night{money}"
    claim = f"saves {amount} against {called}" if hours >= 0 else f"takes {amount} more than {called}"
    low, high = figures.get("saved_hours_low"), figures.get("saved_hours_high")
    nights = "night" if saving["nights"] == 1 else "nights"
    basis = (
        f"{saving['nights']} held-out {nights}"
        if saving["held_out"]
        else f"the {saving['nights']} {nights} searched"
    )
    doubts = (
        [] if saving["held_out"] else ["No nights were held out, so expect a smaller saving on new ones."]
    )
    doubts += [MONEY] if wage else []
    if low is None or high is None or pd.isna(low):
        evidence = f"measured on {basis}, too few for an interval"
    else:
        ends = (low, high) if hours >= 0 else (-high, -low)
        evidence = f"with a 95% interval of {' to '.join(map(figure, ends))} hours on {basis}"
        doubts += (
            ["The interval includes zero, so these nights prove no difference."] if low <= 0 <= high else []
        )
    return f"Plan {plan} {claim}, {evidence}.", " ".join([_changes(result, figures, saving), *doubts])


def _changes(result: Result, figures: Mapping[str, Any], saving: Mapping[str, Any]) -> str:
    """Each figure against the baseline's, on the nights that the saving is measured on."""
    baseline = result.run.get("baselines", {}).get(saving.get("against") or reference(result) or "", {})
    prefix, named, changes = "test_" if saving.get("held_out") else "", measures(result), []
    for name in ("labour", "travel", "waiting", "congestion"):
        before, after = baseline.get(prefix + name), figures.get(prefix + name)
        if before is not None and after is not None:
            share = f" ({(after - before) / before:+.1%})".replace("-", "−") if before else ""
            changes.append(
                f"{name} from {figure(before)} to {figure(after)} {named[prefix + name].unit}{share}"
            )
    sentences = ["Labour is handling, driving and congestion together; travel is only a part of it."]
    if changes:
        sentences.append(f"Per {'held-out ' if prefix else ''}night, the plan takes {', '.join(changes)}.")
    if "moves" in figures:
        sentences.append(
            f"It changes {figure(figures['moves'])} {'door' if figures['moves'] == 1 else 'doors'}."
        )
    return " ".join(sentences)
