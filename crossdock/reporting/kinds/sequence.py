"""Work lists: what they save, a timeline per worker, their routes, and a sheet for each."""

from crossdock.evaluators.costs import driving_minutes
from crossdock.files.plans.layouts import read_layout
from crossdock.files.terminal.reader import read_terminal
from crossdock.reporting.embedding import packed_array
from crossdock.reporting.measures import Figures, Measure, figure, length_unit
from crossdock.reporting.view import View, by_plan
from crossdock.results.choosing import reference
from crossdock.results.result import Result, stored_input


def view(result: Result) -> View:
    terminal = read_terminal(stored_input(result, "terminal.toml"))
    dock, unit = terminal.dock, length_unit(result)
    data = {
        "layout": read_layout(stored_input(result, "layout.csv"), dock).table(dock).to_dict("records"),
        "distance": packed_array(dock.distance, 0.01),
        "pace": driving_minutes(1.0, terminal.systems[0].speed),
    }
    measures = {
        "lower_bound": Measure("Lower bound on travel", unit),
        "gap": Measure("Above the bound", "%"),
        "empty_travel": Measure("Empty travel", unit),
        "even_share": Measure("Even share", "min"),
        "sharing": Measure("Most to a trailer", "workers"),
    }
    answers = by_plan(result, lambda row: _sentences(result, row, unit))
    return View("Work lists", answers, data, terminal, measures)


def _sentences(result: Result, row: Figures, unit: str) -> tuple[str, str]:
    answer = (
        f"Plan {row['id']} clears the night in {figure(row['makespan'])} minutes "
        f"with {figure(row['travel'])} {unit} of driving"
    )
    if (name := reference(result)) and (usual := result.run["baselines"][name]["travel"]):
        change = row["travel"] / usual - 1
        if abs(change) >= 0.0005:
            answer += f", {abs(change):.1%} {'less' if change < 0 else 'more'} than {name}"
    detail = (
        f"No lists for these doors can drive less than {figure(row['lower_bound'])} {unit}; this plan is "
        f"{row['gap']:.2f}% above that. Shared out evenly, its handling and driving would take each worker "
        f"{figure(row['even_share'])} minutes. The times assume that forklifts never queue at a stack door; "
        "crossdock simulate tests that."
    )
    return f"{answer}.", detail
