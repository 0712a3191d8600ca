"""The view of a kind of plan that has none of its own."""

from crossdock.reporting.measures import measures, scores_phrase
from crossdock.reporting.view import View, by_plan
from crossdock.results.result import Result


def view(result: Result) -> View:
    named = measures(result)
    answers = by_plan(
        result, lambda plan: (f"Plan {plan['id']} has {scores_phrase(result, plan, named)}.", "")
    )
    return View(f"Plans of a {result.kind} run", answers)
