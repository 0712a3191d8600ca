"""crossdock assign"""

import argparse
from typing import TYPE_CHECKING

from crossdock.cli.options import (
    add_layout_column,
    add_search,
    add_terminal,
    layout_column,
    objectives_help,
    search_options,
)
from crossdock.cli.reading import add_reading, reading_options, shipments_from

if TYPE_CHECKING:
    from crossdock.results.result import Result

_KEYWORDS = ("format", "date", "objectives", "two_sided", "layout", "compare", "min_trailers")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("source", metavar="FILE", help="a from-to matrix, shipments, or a benchmark instance")
    add_terminal(parser, required=False)
    parser.add_argument(
        "--format", choices=["qaplib", "mqap", "cdap"], help="of a benchmark (default: detected)"
    )
    parser.add_argument("--date", metavar="NIGHT", help="the night to plan, if the shipments hold several")
    parser.add_argument(
        "--objectives",
        metavar="A,B",
        help=f"{objectives_help('assign')}; or pooled_travel, Gue's flow LP (default: travel)",
    )
    parser.add_argument(
        "--two-sided", action="store_true", help="trailers on one side, destinations on the other"
    )
    parser.add_argument("--layout", metavar="FILE", help="keep its stack doors, and assign only the trailers")
    add_layout_column(parser)
    parser.add_argument(
        "--compare", action="store_true", help="what re-assigning every night saves over fixed stack doors"
    )
    parser.add_argument(
        "--min-trailers",
        type=int,
        metavar="N",
        help="for pooled_travel: the fewest that feed a door (default: 1)",
    )
    add_reading(parser)
    add_search(parser, "assign")


def run(args: argparse.Namespace) -> int:
    from crossdock.cli.closing import close
    from crossdock.commands.assign import assign

    source = shipments_from(args, args.source) if reading_options(args) else args.source
    keywords = {name: getattr(args, name) for name in _KEYWORDS}
    keywords["layout_column"] = layout_column(args)
    result = assign(source, args.terminal, **keywords, **search_options(args))
    return close(result, args, [*_explanation(result), *_proof(result), *_comparison(result)])


def _explanation(result: "Result") -> list[str]:
    if "explanation" not in result.tables:
        return []
    return [
        f"Step {row.step}: {f'trailer {row.trailer}' if row.trailer else f'destination {row.destination}'} "
        f"gets door {row.door}. {row.reason}"
        for row in result.tables["explanation"].itertuples()
    ]


def _proof(result: "Result") -> list[str]:
    if "proven" not in result.run:
        return []
    if result.run["proven"]:
        return ["It is proven that no plan does better."]
    return [f"Not proven within the budget. No plan gets below {result.run['lower_bound']:,.1f}."]


def _comparison(result: "Result") -> list[str]:
    if not (found := result.run.get("comparison")):
        return []
    whose = "of your layout" if found["against"] == "your layout" else "that suit the average trailer"
    return [
        f"Travel a night, over {found['nights']}: {found['fixed']:,.0f} with the fixed stack doors {whose}, "
        f"{found['nightly']:,.0f} with every door assigned anew. That saves {found['saved_share']:.1%}."
    ]
