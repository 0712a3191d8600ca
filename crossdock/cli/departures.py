"""The tables of missed cut-offs and outbound trailers that `evaluate` prints."""

from collections.abc import Mapping
from typing import Any

from crossdock.cli.closing import print_table
from crossdock.reporting.departures import (
    MISSED_BY,
    OUTBOUND_HEADERS,
    TOO_LATE,
    outbound_rows,
    outbound_sentence,
)

_MOST_ROWS = 15


def print_departures(scores: Mapping[str, Any]) -> None:
    if "missed_by" in scores and scores["missed"] > 0:
        for key in filter(scores["missed_by"].__contains__, MISSED_BY):
            _print_missed(key, scores["missed_by"][key])
        print(TOO_LATE)
    if "outbound" in scores:
        print(f"\n{outbound_sentence(scores['outbound'])}")
        print_table(OUTBOUND_HEADERS, outbound_rows(scores["outbound"]))


def _print_missed(key: str, records: list[dict[str, Any]]) -> None:
    """The worst first. Every service level is shown, since one that misses nothing is worth knowing of."""
    rows = [row for row in records if row["missed"] > 0 or key == "service"]
    rows.sort(key=lambda row: -row["missed"])
    print(f"\nMissed cut-offs by {MISSED_BY[key].lower()}{'' if key == 'night' else ', mean a night'}:")
    print_table(
        [MISSED_BY[key], "Units", "Missed", "Too late"],
        ([row[name] for name in (key, "units", "missed", "too_late")] for row in rows[:_MOST_ROWS]),
    )
    if len(rows) > _MOST_ROWS:
        print(f"{len(rows) - _MOST_ROWS:,} more miss less; --json has them all.")
