import argparse
from pathlib import Path
from typing import TYPE_CHECKING, Any

from crossdock.cli.options import add_json, add_layout_column, add_terminal, given_options, layout_column
from crossdock.cli.reading import add_reading, shipments_from
from crossdock.problems.dock.policies import POLICIES
from crossdock.problems.objectives import OBJECTIVES

if TYPE_CHECKING:
    import pandas as pd

    from crossdock.simulating.outcome import Simulation

_PLANS = {
    "layout": ("FILE", "a layout or assignment; with --schedule, the layout that it is for"),
    "schedule": ("FILE", "each trailer's door and start"),
    "work_lists": ("FILE", "each worker's trips, as `pick` writes them from a `sequence` run"),
    "id": ("ID", "of a run: a plan's id or a baseline's name (default: the shortlist and baselines)"),
}


def minutes(text: str) -> list[float]:
    return [float(part) for part in text.split(",")]


_FLOOR: dict[str, tuple[Any, str, str]] = {
    "date": (str, "NIGHT", "simulate only this night"),
    "policy": (str, "NAME", f"{', '.join(POLICIES)} (default: the run's, [yard] policy, or best-door)"),
    "volume": (float, "FACTOR", "scale every shipment, such as 1.2 for 20%% more"),
    "workers": (int, "K", "for layouts and schedules (default: the crew, or one for each strip door)"),
    "worker_starts": (minutes, "A,B", "minutes after the first arrival at which workers 1, 2, ... begin"),
    "handling_spread": (float, "SHARE", "how far handling times vary about their mean (default: 0.054)"),
    "speed_spread": (float, "SHARE", "how far speeds vary about their mean (default: 0.103)"),
    "late_share": (float, "SHARE", "the chance that a trailer is late (default: 0)"),
    "late_minutes": (float, "MINUTES", "the longest delay of a late trailer (default: 30)"),
    "outbound_capacity": (
        float,
        "UNITS",
        "that fill an outbound trailer (default: [outbound], else the fullest inbound)",
    ),
    "replications": (int, "N", "how often each plan is played (default: 20)"),
    "seed": (int, "N", "of the random numbers (default: 0)"),
    "jobs": (int, "N", "cores to use (default: all, if the work is worth it)"),
}
_MOST_PLANS_PAIRED = 4  # With more plans, a table for every pair would bury the one that matters.
_SWITCHES = {
    "randomness": "mean times and speeds, and no late trailers",
    "blocking": "no hold-up at a busy door, no queue at a trailer, and no pause to replace a full one",
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("shipments", metavar="SHIPMENTS|RUN", help="a table of shipments, or a run folder")
    add_terminal(parser, required=False)
    add_layout_column(parser)
    add_json(parser)
    group = parser.add_argument_group("the plans (repeat an option to compare several)")
    for name, (metavar, text) in _PLANS.items():
        group.add_argument(f"--{name.replace('_', '-')}", action="append", metavar=metavar, help=text)
    group = parser.add_argument_group("the floor")
    for name, (kind, metavar, text) in _FLOOR.items():
        group.add_argument(f"--{name.replace('_', '-')}", type=kind, metavar=metavar, help=text)
    for name, text in _SWITCHES.items():
        group.add_argument(f"--no-{name}", dest=name, action="store_false", help=text)
    add_reading(parser)


def run(args: argparse.Namespace) -> int:
    from crossdock.cli.closing import print_remarks
    from crossdock.commands.simulate import simulate
    from crossdock.files.writing import json_text
    from crossdock.results.result import load

    given = given_options(args, (*_PLANS, *_FLOOR, *_SWITCHES))
    source = load(args.shipments) if Path(args.shipments).is_dir() else shipments_from(args)
    outcome = simulate(source, args.terminal, layout_column=layout_column(args), **given)
    print_remarks(outcome.notes, outcome.warnings, outcome.defaults)
    if args.json:
        tables = {
            name: getattr(outcome, name).to_dict("records") for name in ("summary", "pairs", "replications")
        }
        print(json_text(vars(outcome) | tables))
    else:
        _print(outcome)
    return 0


def _print(outcome: "Simulation") -> None:
    settings = outcome.settings
    nights = f"{len(settings['nights'])} nights" if len(settings["nights"]) > 1 else settings["nights"][0]
    print(f"Means a night with 95% intervals. Replications: {settings['replications']}, of {nights}.\n")
    _print_intervals(outcome.summary, "mean", settings["unit"])
    pairs = list(outcome.pairs.groupby("other", sort=False))
    shown = pairs if len(pairs) < _MOST_PLANS_PAIRED else pairs[:1]
    for other, rows in shown:
        print(f"\nDifferences from {other} (* where the interval leaves out 0):\n")
        _print_intervals(rows, "difference", settings["unit"])
    if len(shown) < len(pairs):
        print("\n--json gives the differences of every other pair too.")


def _print_intervals(table: "pd.DataFrame", column: str, length: str) -> None:
    from crossdock.cli.closing import print_table

    units = {name: each.unit.format(length=length) for name, each in OBJECTIVES.items()}
    units["balance"] = "share"
    rows = [
        [
            f"{measure} ({units.get(measure, 'minutes')})",
            *(_cell(row, column) for row in plans.to_dict("records")),
        ]
        for measure, plans in table.groupby("measure", sort=False)
    ]
    print_table(["", *table["plan"].unique()], rows)


def _cell(row: dict[str, Any], column: str) -> str:
    digits = {"balance": 3, "labour": 2, "travel": 0}.get(row["measure"], 1)
    margin, sign = row["high"] - row[column], "+" * (column == "difference")
    text = f"{row[column]:{sign}z,.{digits}f}" + (f" +/- {margin:,.{digits}f}" if margin >= 0 else "")
    return text + (" *" if abs(row[column]) > margin + 1e-6 else "  ") * bool(sign)
