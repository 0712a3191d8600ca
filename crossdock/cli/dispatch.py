"""crossdock dispatch"""

import argparse
import json
import sys
from collections.abc import Iterator
from typing import Any

from crossdock.cli.options import add_json, add_layout_column, add_shipments, add_terminal, layout_column
from crossdock.cli.reading import reading_options
from crossdock.problems.dock.policies import POLICIES

_KEYWORDS = ("layout", "state", "arrive", "free", "undo", "at", "date", "policy")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_shipments(parser)
    add_terminal(parser)
    parser.add_argument("--layout", required=True, metavar="FILE", help="the doors' roles")
    add_layout_column(parser)
    parser.add_argument(
        "--state",
        default="dispatch.json",
        metavar="FILE",
        help="where the night's events are kept (default: dispatch.json)",
    )
    parser.add_argument(
        "--date", metavar="NIGHT", help="the night, if the shipments hold several; needed once"
    )
    parser.add_argument(
        "--policy",
        choices=POLICIES,
        help="any-door offers the door that has been free longest (default: the last one given, else "
        "the terminal's, with best-door in place of any-door)",
    )
    group = parser.add_argument_group("the event (with none, the doors and the yard are shown)")
    event = group.add_mutually_exclusive_group()
    event.add_argument("--arrive", metavar="TRAILER", help="this trailer has arrived")
    event.add_argument("--free", metavar="DOOR", help="this door is free again")
    event.add_argument("--undo", action="store_true", help="take back the last event")
    group.add_argument("--at", metavar="TIME", help="when it happened, such as 22:15 (default: now)")
    add_json(parser)


def run(args: argparse.Namespace) -> int:
    from crossdock.commands.dispatch import dispatch

    keywords = {name: getattr(args, name) for name in _KEYWORDS}
    keywords["layout_column"] = layout_column(args)
    answer = dispatch(args.shipments, args.terminal, **keywords, reading=reading_options(args))
    for warning in answer["warnings"]:
        print(f"Warning: {warning}", file=sys.stderr)
    print(json.dumps(answer, indent=1) if args.json else "\n".join(_lines(answer)))
    return 0


def _lines(answer: dict[str, Any]) -> Iterator[str]:
    event = answer["event"]
    if answer["undone"]:
        what = f"{event['arrive']} arrived" if event["arrive"] else f"door {event['free']} was free"
        yield f"Taken back: {what} at {event['at'][11:16]}."
    elif event:
        yield _order(event)
        yield event["reason"]
    doors = answer["doors"]
    if event is None:
        yield from (f"Door {door}: {trailer or 'free'}" for door, trailer in doors.items())
    else:
        yield f"Free doors: {', '.join(door for door in doors if doors[door] is None) or 'none'}."
    yield f"Yard: {', '.join(answer['yard']) or 'empty'}. Trailers done: {len(answer['done'])}."


def _order(event: dict[str, Any]) -> str:
    if event["door"] is None:
        return f"Send {event['trailer']} to the yard."
    if event["trailer"] is None:
        return f"Door {event['door']} stays free."
    move = f"Send {event['trailer']}" if event["arrive"] else f"Fetch {event['trailer']} from the yard"
    free_again = event["free_at"][11:16] + (", after the meal break" if event.get("meal_break") else "")
    return f"{move} to door {event['door']}, which should be free again at {free_again}."
