"""Options that several commands share."""

import argparse
import json
from collections.abc import Iterable
from typing import Any

from crossdock.cli.pairs import pairs
from crossdock.cli.reading import add_reading
from crossdock.evo.catalogue import DEFAULT, algorithms_for
from crossdock.problems.decisions import DECISIONS
from crossdock.problems.dock.policies import POLICIES
from crossdock.problems.objectives import objectives_of


def add_shipments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("shipments", metavar="SHIPMENTS", help="a table of shipments: CSV, xlsx or Parquet")
    add_reading(parser)


def add_terminal(parser: argparse.ArgumentParser, required: bool = True) -> None:
    """Either option ends up in `args.terminal`, as a path or a number of doors."""
    group = parser.add_mutually_exclusive_group(required=required)
    group.add_argument("--terminal", metavar="FILE", help="the terminal file; `crossdock init` writes one")
    group.add_argument(
        "--doors", dest="terminal", type=int, metavar="N", help="instead: an I-shaped dock with the defaults"
    )


def add_layout_column(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--layout-column",
        action="append",
        default=[],
        metavar="NAME=HEADER",
        help='the header of a door chart\'s column, such as "destination=PM Load To"; cutoff= leaves one out',
    )


def layout_column(args: argparse.Namespace) -> dict[str, str]:
    return pairs(args.layout_column, "--layout-column")


def add_json(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print one JSON object and nothing else")


def add_policy(parser: argparse.ArgumentParser, designing: bool = False) -> None:
    """A search can design for two policies at once. Every other command takes one."""
    usual = "(default: the terminal's [yard] policy, else best-door)"
    if designing:
        names = ", ".join(POLICIES)
        text = f"the door policy to design for: one or two of {names}, with a comma between {usual}"
        parser.add_argument("--policy", metavar="POLICY", help=text)
    else:
        parser.add_argument("--policy", choices=POLICIES, help=f"how arriving trailers get doors {usual}")


def add_average_trailers(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--average-trailers", action="store_true", help="take the mean night, in which nobody waits"
    )


def add_objectives(parser: argparse.ArgumentParser, decision: str, default: str) -> None:
    parser.add_argument(
        "--objectives",
        default=default,
        metavar="A,B",
        help=f"{objectives_help(decision)} (default: {default})",
    )


def objectives_help(decision: str) -> str:
    return f"any of {', '.join(objectives_of(decision))}"


def add_search(parser: argparse.ArgumentParser, decision: str, seconds: float | None = None) -> None:
    """`seconds` is for a command whose default budget is not that of its decision."""
    others = ", ".join(name for name in algorithms_for(decision) if name != DEFAULT)
    seconds = seconds or DECISIONS[decision].seconds
    add_json(parser)
    group = parser.add_argument_group("searching")
    group.add_argument("--algorithm", metavar="NAME", help=f"{DEFAULT} (the default), {others}")
    group.add_argument(
        "--parameter", action="append", default=[], metavar="NAME=VALUE", help="set one of the algorithm's"
    )
    add_budget(group, seconds)
    group.add_argument("--out", metavar="DIR", help="the run folder (default: a new one under runs/)")
    group.add_argument("--resume", action="store_true", help="go on with the unfinished run in --out")


def add_budget(group: argparse._ArgumentGroup, seconds: float) -> None:
    """How long a search runs, with what seed, and on how many cores."""
    budget = group.add_mutually_exclusive_group()
    budget.add_argument("--time", type=float, metavar="SECONDS", help=f"to search for (default: {seconds:g})")
    budget.add_argument("--evaluations", type=int, metavar="N", help="a budget that makes the run repeatable")
    group.add_argument("--seed", type=int, metavar="N", help="of the random numbers (default: 0)")
    group.add_argument("--jobs", type=int, metavar="N", help="cores to use (default: all)")


def given_options(args: argparse.Namespace, names: Iterable[str]) -> dict[str, Any]:
    """Those of the options that the user gave, so that the function's own defaults hold for the others."""
    return {name: getattr(args, name) for name in names if getattr(args, name) is not None}


def search_options(args: argparse.Namespace) -> dict[str, Any]:
    """The keywords that every searching function takes."""
    names = ("algorithm", "time", "evaluations", "seed", "jobs", "resume")
    given = given_options(args, names)
    parameters = {name: _literal(text) for name, text in pairs(args.parameter, "--parameter").items()}
    return {**given, "parameters": parameters, "out": args.out or True, "progress": True}


def _literal(text: str) -> Any:
    try:
        return json.loads(text)
    except ValueError:
        return text
