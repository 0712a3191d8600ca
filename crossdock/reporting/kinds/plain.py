"""The view of a kind of plan that has none of its own."""

from crossdock.reporting.measures import scores_phrase
from crossdock.reporting.view import View
from crossdock.results.result import Result


def view(result: Result, plan: int) -> View:
    return View(f"Plans of a {result.kind} run", f"Plan {plan} has {scores_phrase(result, plan)}.")
