"""Two operations on one dock: the saving, and each plan's floor in either operation."""

from crossdock.files.terminal.reader import read_terminal
from crossdock.problems.layout.operations import OPERATIONS
from crossdock.reporting.departures import departures_html
from crossdock.reporting.floors import floors_of, keyed_plans
from crossdock.reporting.headline_page import with_headline
from crossdock.reporting.measures import Measure
from crossdock.reporting.view import View
from crossdock.results.holdout import SEARCHED_FILES
from crossdock.results.result import Result, stored_input


def view(result: Result) -> View:
    terminal = read_terminal(stored_input(result, "terminal.toml"))
    plans = keyed_plans(result.solutions, result.tables.get("baselines"))
    floors, sections = {}, ""
    for name, shipments in zip(OPERATIONS, SEARCHED_FILES, strict=True):
        rows = plans[plans["operation"] == name]
        floors[name] = floors_of(result, terminal, rows, shipments)
        sections += departures_html(result, terminal, rows, shipments, f", {name} operation")
    measures = {"strip_doors": Measure("Strip doors in both", "doors")}
    own = View(
        "Door layouts for two operations", {}, {"floors": floors}, terminal, measures, sections=sections
    )
    return with_headline(own, result)
