"""The view of a kind of plan that has none of its own."""

from crossdock.reporting.measures import figure, measures
from crossdock.reporting.view import View
from crossdock.results.result import Result, rows_of


def view(result: Result, plan: int) -> View:
    return View(f"Plans of a {result.kind} run", f"Plan {plan} has {scores_phrase(result, plan)}.")


def scores_phrase(result: Result, plan: int) -> str:
    scores, named = rows_of(result.front, plan).iloc[0], measures(result)
    parts = (
        f"{named[name].label.lower()} {figure(scores[name])} {named[name].unit}" for name in result.objectives
    )
    return ", ".join(map(str.strip, parts))
