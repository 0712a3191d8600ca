"""How many workers a layout needs, at today's volume and at others."""

import os
from collections.abc import Sequence
from typing import Any

import numpy as np

from crossdock.commands.docking import require_door_for_each
from crossdock.commands.unused_settings import layout_defaults
from crossdock.files.atomic import new_page, write_atomically
from crossdock.files.plans.layouts import LayoutColumns
from crossdock.files.plans.reconciling import read_reconciled
from crossdock.files.section import is_number, is_whole
from crossdock.files.shipments.reader import read_shipments
from crossdock.files.source import Source
from crossdock.files.terminal.reader import TerminalSource, read_terminal
from crossdock.problems.dock.terminal import MOST_CREW, Terminal
from crossdock.problems.errors import InputError
from crossdock.problems.freight.cutoffs import has_cutoffs
from crossdock.problems.freight.growth import grown
from crossdock.problems.freight.shipments import Freight
from crossdock.problems.layout.limits import whole_range
from crossdock.problems.remarks import plain_notes, warnings_among
from crossdock.problems.rules.check import broken_rules
from crossdock.reporting.staffing import staffing_page
from crossdock.results.advice import TODAY
from crossdock.results.crews import CUTS, SHIFT, StaffingSettings, WorkedLayout, crew_nights
from crossdock.results.staffing import PLAN, Staffing

_MOST_CREWS, _MOST_VOLUMES, _VOLUMES = 200, 12, (0.1, 10)


def staffing(
    shipments: Source | Freight,
    terminal: TerminalSource,
    *,
    layout: Source,
    crew: str | int | tuple[int, int],
    volume: str | float | Sequence[float] = 1.0,
    current: Source | None = None,
    policy: str | None = None,
    current_policy: str | None = None,
    share: float = 0.9,
    tolerance: float = 0.0,
    shift: float | None = None,
    overtime_rate: float = 1.0,
    seed: int = 0,
    layout_column: LayoutColumns = None,
    out: str | os.PathLike[str] | None = None,
) -> Staffing:
    """Work the layout with each crew from MIN to MAX at each volume. The keywords are the command's options.

    `current` is today's layout, to set beside it. `out` receives the page, and must not exist yet.
    """
    page = None if out is None else new_page(out, "staffing.html")
    crews, volumes = _crews(crew), _volumes(volume)
    _check(share, tolerance, shift, overtime_rate, seed)
    if current is None and current_policy is not None:
        raise InputError("--current-policy is the policy of today's layout. Give --current too.")
    site = read_terminal(terminal)
    freight = read_shipments(shipments, terminal=site)
    if freight.is_averaged:
        raise InputError(
            "A table of volumes has no trailers and no arrival times, so it has no finish and needs no crew "
            "in particular. Give shipments with `trailer` and `arrival`."
        )
    layouts, notes = {}, list(freight.notes)
    for name, source, asked in ((PLAN, layout, policy), (TODAY, current, current_policy or policy)):
        if source is None:
            continue
        site, own, doors, remarks = read_reconciled(
            source, site, freight, layout_column, spare_doors=name == TODAY
        )
        if doors.trailers:
            raise InputError(
                "The layout names trailers, so it is one night's assignment. Clear its `trailer` column."
            )
        layouts[name] = WorkedLayout(own, doors.roles, site.policy_or(asked))
        require_door_for_each(site, own, doors)
        notes += remarks
    goal = CUTS if has_cutoffs(site, freight) else None if shift is None else SHIFT
    settings = StaffingSettings(crews, volumes, goal, share, tolerance, shift, overtime_rate, int(seed))
    found = Staffing(
        nights=crew_nights(site, layouts, settings),
        settings=settings,
        policies={name: own.policy for name, own in layouts.items()},
        strip_doors={name: own.strip_doors for name, own in layouts.items()},
        todays_crew=site.crew,
        notes=plain_notes(dict.fromkeys(notes)),
        warnings=list(dict.fromkeys([*warnings_among(notes), *_warnings(site, layouts, settings)])),
        defaults=layout_defaults(site),
        page=page,
    )
    if page is not None:
        write_atomically({page: staffing_page(found, site.name).encode()})
    return found


def _warnings(site: Terminal, layouts: dict[str, WorkedLayout], settings: StaffingSettings) -> list[str]:
    """The scorer's doubts and any broken rules, at the hardest point: the most volume and the least crew."""
    volume, crew, warnings = settings.volumes[-1], settings.crews[0], []
    for name, own in layouts.items():
        whose = "Today's layout" if name == TODAY else "The layout"
        warnings += [f"{whose} breaks a rule: {text}" for text in broken_rules(own.roles, site, own.freight)]
        scorer = own._replace(freight=grown(own.freight, volume, settings.seed)).scorer(site, crew)
        doubts = scorer.broken_rules(own.roles) + scorer.warnings(own.roles)
        warnings += [f"{whose}, at volume {volume:g} with a crew of {crew}: {text}" for text in doubts]
    return warnings


def _crews(given: str | int | tuple[int, int]) -> list[int]:
    low, high = whole_range(given, "--crew", "11:20")
    if high - low >= _MOST_CREWS or high > MOST_CREW:
        raise InputError(
            f"--crew is {low}:{high}. Give at most {_MOST_CREWS} sizes of crew, none above {MOST_CREW:,}."
        )
    return list(range(low, high + 1))


def _volumes(given: Any) -> list[float]:
    parts = given.split(",") if isinstance(given, str) else np.atleast_1d(given).tolist()
    try:
        volumes = sorted({float(part) for part in parts})
    except (TypeError, ValueError):
        volumes = []
    least, most = _VOLUMES
    if not 1 <= len(volumes) <= _MOST_VOLUMES or not all(least <= volume <= most for volume in volumes):
        raise InputError(
            f"--volume is {given!r}. Give up to {_MOST_VOLUMES} factors from {least} to {most}, such as "
            "1,1.2 for today's trailers and 20% more."
        )
    return volumes


def _check(share: Any, tolerance: Any, shift: Any, overtime_rate: Any, seed: Any) -> None:
    if not is_number(share) or not 0 < share <= 1:
        raise InputError(
            f"--share is {share!r}. Give a share of the nights above 0 and up to 1, such as 0.9."
        )
    if not is_number(tolerance) or not 0 <= tolerance < 1:
        raise InputError(
            f"--tolerance is {tolerance!r}. Give a share of a night's units from 0 to below 1, such as 0.01."
        )
    if shift is not None and (not is_number(shift) or not 0 < shift <= 24):
        raise InputError(f"--shift is {shift!r}. Give its hours, above 0 and up to 24, such as 8.")
    if not is_number(overtime_rate) or not 1 <= overtime_rate <= 10:
        raise InputError(f"--overtime-rate is {overtime_rate!r}. Give a factor from 1 to 10, such as 1.5.")
    if shift is None and overtime_rate != 1:
        raise InputError("--overtime-rate applies to the hours after a stated shift. Give --shift too.")
    if not is_whole(seed) or seed < 0:
        raise InputError(f"--seed is {seed!r}. Give a whole number of 0 or more.")
