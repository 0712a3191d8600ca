"""Layouts worked by crews of several sizes at several volumes, night by night."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from crossdock.evaluators.roles import STRIP
from crossdock.problems.dock.terminal import Terminal
from crossdock.problems.freight.cutoffs import shipment_cutoffs
from crossdock.problems.freight.growth import WEEKDAYS, grown, weekdays
from crossdock.problems.freight.missed import end_without_waiting, is_missed, units_by_night
from crossdock.problems.freight.shipments import Freight
from crossdock.problems.layout.scorer import LayoutScorer

CUTS, SHIFT = "cuts", "shift"


@dataclass(frozen=True)
class StaffingSettings:
    crews: Sequence[int]
    volumes: Sequence[float]
    goal: str | None  # what a good night does: it makes the CUTS, or it ends within the SHIFT
    share: float  # of the nights, on which the least crew meets the goal
    tolerance: float  # the share of a night's units that may miss their cut for want of a door or a worker
    shift: float | None  # hours that are paid in any case
    overtime_rate: float
    seed: int


class WorkedLayout(NamedTuple):
    freight: Freight  # pooled as this layout shares its doors
    roles: np.ndarray
    policy: str

    @property
    def strip_doors(self) -> int:
        return int((self.roles == STRIP).sum())

    def scorer(self, terminal: Terminal, crew: int) -> LayoutScorer:
        return LayoutScorer(replace(terminal, crew=crew), self.freight, self.policy)


def crew_nights(
    terminal: Terminal, layouts: Mapping[str, WorkedLayout], settings: StaffingSettings
) -> pd.DataFrame:
    """A row per layout, volume, crew and night. Every layout meets the same trailers."""
    parts = []
    for volume in settings.volumes:
        at_volume = {
            name: own._replace(freight=grown(own.freight, volume, settings.seed))
            for name, own in layouts.items()
        }
        # Taking the later of two layouts' ends excuses the same freight in both. Otherwise the quicker
        # layout would be held to cuts from which the slower one is let off.
        earliest = np.max([earliest_ends(terminal, own) for own in at_volume.values()], axis=0)
        for name, own in at_volume.items():
            cutoffs = shipment_cutoffs(terminal, own.freight)
            too_late = is_missed(own.freight, cutoffs, earliest)
            keys = _night_keys(own.freight, too_late)
            for crew in settings.crews:
                scorer = own.scorer(terminal, crew)
                figures = scorer.nights(own.roles).reset_index(drop=True)
                missed = is_missed(own.freight, cutoffs, scorer.trailers(own.roles).end)
                figures["avoidable"] = units_by_night(own.freight, missed & ~too_late)
                labels = pd.DataFrame({"layout": name, "volume": volume, "crew": crew}, keys.index)
                parts.append(pd.concat([labels, keys, figures], axis=1))
    nights = pd.concat(parts, ignore_index=True)
    return nights.assign(**_pay(nights, settings), good=good_nights(nights, settings))


def earliest_ends(terminal: Terminal, layout: WorkedLayout) -> np.ndarray:
    """Per trailer, its end if it never waited, with the service that it gets when every door has a worker."""
    _, start, end = layout.scorer(terminal, layout.strip_doors).trailers(layout.roles)
    return end_without_waiting(terminal, layout.freight, start, end)


def good_nights(nights: pd.DataFrame, settings: StaffingSettings) -> pd.Series:
    """Per row, 1 if the night meets the goal and 0 if not; missing where there is no goal."""
    if settings.goal == CUTS:
        return (nights["avoidable"] <= settings.tolerance * nights["units"] + 1e-9).astype(float)
    if settings.goal == SHIFT and settings.shift is not None:
        return (nights["finish"] <= 60 * settings.shift + 1e-9).astype(float)
    return pd.Series(np.nan, nights.index)


def _night_keys(freight: Freight, too_late: np.ndarray) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "night": freight.nights,
            "weekday": pd.Categorical.from_codes(weekdays(freight), list(WEEKDAYS), ordered=True),
            "trailers": np.diff(freight.first_trailer),
            "units": units_by_night(freight),
            "too_late": units_by_night(freight, too_late),
        }
    )


def _pay(nights: pd.DataFrame, settings: StaffingSettings) -> dict[str, pd.Series]:
    """The whole crew comes at the first arrival and stays until the finish."""
    crew, hours = nights["crew"], nights["finish"] / 60
    if settings.shift is None:
        return {"paid_hours": crew * hours}
    overtime = crew * (hours - settings.shift).clip(lower=0)
    paid = crew * settings.shift + settings.overtime_rate * overtime
    return {"paid_hours": paid, "overtime_hours": overtime}
