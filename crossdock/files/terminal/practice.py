"""How the site works: the crew and its times in `[handling]`, the `[yard]` table, and `[calibration]`."""

import datetime
from collections.abc import Mapping
from typing import Any

from crossdock.files.section import Section
from crossdock.files.terminal.handling import MOST_MINUTES
from crossdock.files.terminal.shift import parse_moment
from crossdock.problems.dock.policies import POLICIES
from crossdock.problems.dock.terminal import MOST_CREW, Break, Terminal

PRACTICE_KEYS = (
    *("crew", "setup_minutes", "shipment_minutes", "hours", "break_at", "break_minutes"),
    *("interference", "interference_lengthens_service"),
)
YARD_KEYS = ("changeover_minutes", "fetch_minutes", "spot_minutes", "policy")
_MOST_HOURS = 24 * 7


def read_practice(handling: Section, yard: Section) -> dict[str, Any]:
    """Fields of a Terminal, by name. A setting that is simply off is not listed among the defaults."""
    return {
        "changeover_minutes": yard.number(
            "changeover_minutes", Terminal.changeover_minutes, most=MOST_MINUTES
        ),
        "fetch_minutes": yard.number("fetch_minutes", Terminal.fetch_minutes, most=MOST_MINUTES),
        "spot_minutes": _minutes_if_given(yard, "spot_minutes"),
        "policy": yard.choice("policy", list(POLICIES)) if "policy" in yard else None,
        "crew": handling.whole("crew", least=1, most=MOST_CREW) if "crew" in handling else None,
        "setup_minutes": handling.number("setup_minutes", Terminal.setup_minutes, most=MOST_MINUTES),
        "shipment_minutes": _minutes_if_given(handling, "shipment_minutes"),
        "interference": handling.number("interference", Terminal.interference, most=1000),
        "interference_lengthens_service": handling.flag("interference_lengthens_service"),
        "hours": handling.positive("hours", most=_MOST_HOURS) if "hours" in handling else None,
        "meal_break": _meal_break(handling),
    }


def read_fitted(table: Mapping[str, Any]) -> frozenset[str]:
    """The keys that `crossdock calibrate` says it has fitted."""
    section = Section(table, "calibration", ["fitted"])
    if not all(isinstance(key, str) for key in section.items("fitted")):
        raise section.wrong("fitted", 'Give keys in quotes, such as ["handling.speed"].')
    return frozenset(section.items("fitted"))


def _minutes_if_given(section: Section, key: str) -> float:
    return section.number(key, most=MOST_MINUTES) if key in section else 0.0


def _meal_break(handling: Section) -> Break | None:
    if "break_at" not in handling and "break_minutes" not in handling:
        return None
    at = parse_moment(handling.value("break_at"), handling.place("break_at"))
    if isinstance(at, datetime.datetime):
        raise handling.wrong("break_at", 'Give a time of day without a date, such as "20:00".')
    return Break(at, handling.number("break_minutes", most=MOST_MINUTES))
