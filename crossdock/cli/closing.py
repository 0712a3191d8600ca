"""What a command prints when it is done."""

import argparse
import sys
from collections.abc import Iterable, Sequence

from crossdock.files.writing import json_text
from crossdock.problems.remarks import plain_notes, warnings_among
from crossdock.problems.wording import defaults_line
from crossdock.results.advice import service_columns
from crossdock.results.choosing import shortlist
from crossdock.results.result import Result


def close(result: Result, args: argparse.Namespace, lines: Sequence[str] = ()) -> int:
    """Print the shortlist of a search, then `lines`, and return the exit status."""
    run, front, best = result.run, result.front.set_index("id"), shortlist(result)
    print_remarks(run["notes"], run["warnings"], run["defaults"])
    status = 130 if run["stopped"] == "interrupted" else 0
    if args.json:
        plans = [{"label": label, "id": plan, **front.loc[plan].to_dict()} for label, plan in best.items()]
        print(json_text({**run, "folder": str(result.folder), "plans": len(front), "shortlist": plans}))
        return status
    others = front.columns.intersection(["labour", "moves"])
    columns = list(dict.fromkeys([*result.objectives, *service_columns(result), *others]))
    rows = [[name, "", *(score.get(key) for key in columns)] for name, score in run["baselines"].items()]
    rows += [[label, str(plan), *front.loc[plan, columns]] for label, plan in best.items()]
    size = "1 plan" if len(front) == 1 else f"{len(front):,} plans"
    print(f"{size} from {run['evaluations']:,} evaluations in {run['seconds']:.1f} s.\n")
    print_table(["plan", "id", *columns], rows)
    print("", *lines, f"Report: {result.folder}/report.html", sep="\n")
    if status:
        print(f"Interrupted. To go on, repeat it with: --out {result.folder} --resume", file=sys.stderr)
    return status


def print_remarks(notes: Iterable[str], warnings: Iterable[str], defaults: dict[str, object]) -> None:
    notes = list(notes)
    notes, warnings = plain_notes(notes), dict.fromkeys([*warnings_among(notes), *warnings])
    remarks = [*(f"Note: {note}" for note in notes), *(f"Warning: {warning}" for warning in warnings)]
    if defaults:
        remarks.append(defaults_line(defaults))
    for remark in remarks:
        print(remark, file=sys.stderr)


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """The first column flush left and the others flush right, never wrapped or cut."""
    cells = [list(header), *([_cell(value) for value in row] for row in rows)]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    for first, *rest in cells:
        print("  ".join([first.ljust(widths[0]), *map(str.rjust, rest, widths[1:])]).rstrip())


def _cell(value: object) -> str:
    if value is None or isinstance(value, str):
        return value or ""
    number = float(str(value))
    if number.is_integer() or abs(number) >= 10_000:
        return f"{number:,.0f}"
    return f"{number:,.1f}" if abs(number) >= 10 else f"{number:.3g}"
