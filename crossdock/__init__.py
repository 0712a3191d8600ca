"""Door layouts, schedules and work lists for cross-dock terminals, as Pareto fronts."""

import importlib
from pathlib import Path
from typing import TYPE_CHECKING

from crossdock.results import presenting as _presenting
from crossdock.version import __version__ as __version__

# A clone made without symbolic links, or an unpacked sdist, has no links to the inner packages.
# They are then found where they really are, at the top of the repository. Import none above this.
if not Path(__file__).with_name("evo").is_dir():
    __path__.append(str(Path(__file__).parents[1]))

from crossdock.problems.decisions import DECISIONS as _DECISIONS


def _reporting() -> _presenting.Presenter:
    from crossdock.reporting.notebook import front_figure, summary_html
    from crossdock.reporting.page import report_html

    return _presenting.Presenter(report_html, summary_html, front_figure)


_presenting.present_with(_reporting)

# Imported on first use, so that the command line answers at once. No module of this package may
# take one of these names: importing it would replace the function.
_HOMES = {
    "Algorithm": "crossdock.evo.run",
    "CampaignResult": "crossdock.campaigns.analysis.outcome",
    "InfeasibleError": "crossdock.problems.errors",
    "InputError": "crossdock.problems.errors",
    "PymooAlgorithm": "crossdock.evo.from_pymoo",
    "Result": "crossdock.results.result",
    "Run": "crossdock.evo.run",
    "deap_toolbox": "crossdock.operators.for_deap",
    "load": "crossdock.results.result",
    "problem": "crossdock.toolkit",
    "pymoo_operators": "crossdock.toolkit",
    "read_record": "crossdock.files.shipments.reader",
    "read_shipments": "crossdock.files.shipments.reader",
    "read_terminal": "crossdock.files.terminal.reader",
    "serve": "crossdock.app.serving",
    **{
        name: f"crossdock.commands.{name}"
        for name in (
            *_DECISIONS,
            *("calibrate", "campaign", "check", "demo", "dispatch", "evaluate", "generate", "init"),
            *("pick", "report", "review", "rollout", "simulate", "staffing"),
        )
    },
}

if TYPE_CHECKING:
    from crossdock.app.serving import serve as serve
    from crossdock.campaigns.analysis.outcome import CampaignResult as CampaignResult
    from crossdock.commands.assign import assign as assign
    from crossdock.commands.calibrate import calibrate as calibrate
    from crossdock.commands.campaign import campaign as campaign
    from crossdock.commands.check import check as check
    from crossdock.commands.demo import demo as demo
    from crossdock.commands.dispatch import dispatch as dispatch
    from crossdock.commands.evaluate import evaluate as evaluate
    from crossdock.commands.generate import generate as generate
    from crossdock.commands.init import init as init
    from crossdock.commands.layout import layout as layout
    from crossdock.commands.pick import pick as pick
    from crossdock.commands.report import report as report
    from crossdock.commands.review import review as review
    from crossdock.commands.rollout import rollout as rollout
    from crossdock.commands.schedule import schedule as schedule
    from crossdock.commands.sequence import sequence as sequence
    from crossdock.commands.simulate import simulate as simulate
    from crossdock.commands.staffing import staffing as staffing
    from crossdock.evo.from_pymoo import PymooAlgorithm as PymooAlgorithm
    from crossdock.evo.run import Algorithm as Algorithm
    from crossdock.evo.run import Run as Run
    from crossdock.files.shipments.reader import read_record as read_record
    from crossdock.files.shipments.reader import read_shipments as read_shipments
    from crossdock.files.terminal.reader import read_terminal as read_terminal
    from crossdock.operators.for_deap import deap_toolbox as deap_toolbox
    from crossdock.problems.errors import InfeasibleError as InfeasibleError
    from crossdock.problems.errors import InputError as InputError
    from crossdock.results.result import Result as Result
    from crossdock.results.result import load as load
    from crossdock.toolkit import problem as problem
    from crossdock.toolkit import pymoo_operators as pymoo_operators
else:
    # Out of a type checker's sight, or it would accept every misspelt name.
    __all__ = ["__version__", *sorted(_HOMES)]

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'crossdock' has no attribute {name!r}")
        return getattr(importlib.import_module(_HOMES[name]), name)

    def __dir__() -> list[str]:
        return __all__
