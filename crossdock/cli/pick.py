"""crossdock pick"""

import argparse
import sys
from pathlib import Path
from typing import Any

from crossdock.cli.options import add_json, pairs
from crossdock.problems.errors import InputError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("run", metavar="RUN", help="a run folder")
    parser.add_argument("--out", metavar="FILE", help="the CSV file to write (default: print the plan)")
    parser.add_argument(
        "--layout-out", metavar="FILE", help="also write the layout, if the schedule chose its stack doors"
    )
    add_json(parser)
    group = parser.add_argument_group("choosing (default: the recommended plan)")
    group.add_argument("--id", type=int, metavar="ID", help="a plan's id in front.csv or the report")
    group.add_argument(
        "--weights",
        nargs="+",
        action="extend",
        metavar="WEIGHT",
        help="one for each objective, as 1,2,1, or by name, as travel=2 waiting=1",
    )
    group.add_argument(
        "--max",
        nargs="+",
        action="extend",
        default=[],
        metavar="NAME=VALUE",
        help="limits, as moves=10 or waiting=today; may be combined with --weights",
    )


def run(args: argparse.Namespace) -> int:
    from crossdock.cli.closing import print_table
    from crossdock.commands.pick import pick
    from crossdock.files.plans.cut_times import CUT_TIMES_USED
    from crossdock.files.writing import csv_bytes, json_text
    from crossdock.results.advice import TODAY
    from crossdock.results.choosing import criteria
    from crossdock.results.result import load, rows_of

    result, limits = load(args.run), _by_name(args.max, "--max")
    weights = None if args.weights is None else _weights(args.weights)
    plan = pick(result, args.id, weights=weights, max=limits, out=args.out, layout_out=args.layout_out)
    chosen = plan.attrs["id"]
    figures: dict[Any, Any]
    if chosen is None:
        figures = result.run["baselines"][TODAY]
        print(f"Note: {plan.attrs['note']} Give --id to take a plan all the same.", file=sys.stderr)
    else:
        (figures,) = rows_of(result.front, chosen).to_dict("records")
    if args.json:
        print(json_text({"id": chosen, **figures, "plan": plan.to_dict("records")}))
    elif args.out is None:
        # Excel on Windows needs the byte-order mark to show the names in a redirected file.
        keep_mark = sys.platform == "win32" and not sys.stdout.isatty()
        print(csv_bytes(plan).decode("utf-8" if keep_mark else "utf-8-sig"), end="")
    else:
        names = criteria(result)
        print_table(["id", *names], [[str(chosen or TODAY), *(figures.get(name) for name in names)]])
        print(f"\nWritten: {', '.join(filter(None, [args.out, args.layout_out]))}")
    if "layouts" in result.tables and args.layout_out is None:
        print("Note: this schedule has its own stack doors. --layout-out FILE writes them.", file=sys.stderr)
    if any(note.startswith(CUT_TIMES_USED) for note in result.run.get("notes", [])):
        print(
            "Note: the plan does not carry the door chart's cut times. To score it against them, give "
            f"--terminal {Path(args.run, 'inputs', 'terminal.toml')}.",
            file=sys.stderr,
        )
    return 0


def _weights(words: list[str]) -> list[str] | dict[str, str]:
    if any("=" in word for word in words):
        return _by_name(words, "--weights")
    return " ".join(words).replace(",", " ").split()


def _by_name(words: list[str], option: str) -> dict[str, str]:
    items = [item for word in words for item in word.split(",") if item.strip()]
    named = pairs(items, option)
    if len(named) < len(items):
        raise InputError(f"{option} names a figure twice. Give each once.")
    return named
