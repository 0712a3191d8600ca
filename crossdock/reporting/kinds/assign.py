"""Static assignments: on a dock, or of a benchmark instance that has none."""

from typing import Any

from crossdock.files.terminal.reader import read_terminal
from crossdock.reporting.embedding import packed_plans
from crossdock.reporting.measures import figure, length_unit, measures, scores_phrase
from crossdock.reporting.view import View, by_plan
from crossdock.results.result import Result, stored_input


def view(result: Result) -> View:
    named = measures(result)
    detail = " ".join(filter(None, [_proof(result), _comparison(result)]))
    answers = by_plan(
        result, lambda plan: (f"Plan {plan['id']} has {scores_phrase(result, plan, named)}.", detail)
    )
    if "role" not in result.solutions:
        return View("Benchmark assignment", answers)
    data: dict[str, Any] = {}
    for name, table in result.tables.items():
        if name in ("flows", "congestion"):
            data[name] = packed_plans(table, "id")
        elif name in ("explanation", "comparison"):
            data[name] = table.to_dict("records")
    return View("Door assignment", answers, data, read_terminal(stored_input(result, "terminal.toml")))


def _proof(result: Result) -> str:
    if result.run.get("proven"):
        return "It is proven that no plan does better."
    bound = result.run.get("lower_bound")
    return "" if bound is None else f"No plan can get below {figure(bound)}."


def _comparison(result: Result) -> str:
    if not (found := result.run.get("comparison")):
        return ""
    unit = length_unit(result)
    nightly, fixed = (f"{figure(found[name])} {unit}" for name in ("nightly", "fixed"))
    return (
        f"Over {found['nights']} nights, assigning every door anew each night takes {nightly} of travel a "
        f"night, against {fixed} with fixed stack doors: "
        f"a saving of {found['saved_share']:.1%} of travel, not of total labour."
    )
