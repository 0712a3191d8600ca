"""What a layout saves, for runs without a headline: those of version 1.0.0, or with every baseline jammed.

Hours are total labour here; travel is named apart from them.
"""

from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd

from crossdock.problems.wording import counted
from crossdock.reporting.measures import Figures, Measure, figure, measures, percent_change, scores_phrase
from crossdock.reporting.overview import is_averaged
from crossdock.reporting.view import by_plan
from crossdock.results.choosing import reference
from crossdock.results.result import Result

CALLED = {"today": "today’s layout", "average flows": "a layout planned on average flows"}
MONEY = "Hours of work become money saved only if the crew or the shift shrinks to match."


def saving_sentences(result: Result, plan: int) -> tuple[str, str]:
    """The answer, and the small print under it."""
    (figures,) = result.front[result.front["id"] == plan].to_dict("records")
    return _sentences(result, figures, measures(result), is_averaged(result))


def saving_answers(result: Result) -> dict[str, Sequence[str]]:
    """The same for every plan."""
    named, averaged = measures(result), is_averaged(result)
    return by_plan(result, lambda figures: _sentences(result, figures, named, averaged))


def _sentences(
    result: Result, figures: Figures, named: Mapping[str, Measure], averaged: bool
) -> tuple[str, str]:
    plan, saving = figures["id"], result.run.get("saving")
    if not saving or pd.isna(figures.get("saved_hours")):
        scores = scores_phrase(result, figures, named)
        return f"Plan {plan} has, per night, {scores}.", _changes(result, figures, {}, named, averaged)
    hours, wage = figures["saved_hours"], result.run.get("settings", {}).get("wage")
    called = CALLED.get(saving["against"], saving["against"])
    money = f" (worth {figure(round(abs(hours) * wage))} at {figure(wage)} an hour)" if wage else ""
    amount = f"{figure(abs(hours))} worker-hours a night{money}"
    claim = f"saves {amount} against {called}" if hours >= 0 else f"takes {amount} more than {called}"
    low, high = figures.get("saved_hours_low"), figures.get("saved_hours_high")
    searched = "the mean night" if averaged else f"the {counted(saving['nights'], 'night')} searched"
    basis = counted(saving["nights"], "held-out night") if saving["held_out"] else searched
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
    changes = _changes(result, figures, saving, named, averaged)
    return f"Plan {plan} {claim}, {evidence}.", " ".join([changes, *doubts])


def _changes(
    result: Result, figures: Figures, saving: Mapping[str, Any], named: Mapping[str, Measure], averaged: bool
) -> str:
    """Each figure against the baseline's, on the nights that the saving is measured on."""
    baseline = result.run.get("baselines", {}).get(saving.get("against") or reference(result) or "", {})
    prefix, changes = "test_" if saving.get("held_out") else "", []
    for name in ("labour", "travel", "waiting", "congestion"):
        before, after = baseline.get(prefix + name), figures.get(prefix + name)
        if before is not None and after is not None and not (averaged and prefix + name == "waiting"):
            share = f" ({percent_change(after / before - 1, 1)})" if before else ""
            changes.append(
                f"{name} from {figure(before)} to {figure(after)} {named[prefix + name].unit}{share}"
            )
    sentences = ["Labour is handling, driving and congestion together; travel is only a part of it."]
    if changes:
        sentences.append(f"Per {'held-out ' if prefix else ''}night, the plan takes {', '.join(changes)}.")
    if "moves" in figures:
        sentences.append(f"It changes {counted(figures['moves'], 'door')}.")
    return " ".join(sentences)
