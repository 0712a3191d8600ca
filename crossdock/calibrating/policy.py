"""Which policy best explains the doors that were used."""

from typing import NamedTuple

import numpy as np
from scipy import stats

from crossdock.calibrating.findings import STANDARD_ERRORS, Finding, not_fitted
from crossdock.calibrating.stamps import UNKNOWN, Stamps
from crossdock.calibrating.terms import ServiceTerms
from crossdock.calibrating.yard import YardFit
from crossdock.problems.dock.policies import ANY_DOOR, BEST_DOOR, FCFS, POLICIES
from crossdock.problems.freight.shipments import Freight
from crossdock.problems.freight.trailer_costs import by_destination

_KEY = "yard.policy"
_LEAST_CHOICES = 20
_BETWEEN = 0.2, 0.8  # scores that belong to neither chance nor the policy


class Score(NamedTuple):
    """How closely the choices follow a policy: 0 is what chance gives, and 1 is the policy every time."""

    value: float
    error: float

    def __str__(self) -> str:
        return f"{round(100 * self.value)}% ± {STANDARD_ERRORS * self.error:.0%}"


class DoorChoice(NamedTuple):
    finding: Finding
    warnings: list[str]


def door_choice(
    terms: ServiceTerms,
    stamps: Stamps,
    expected_end: np.ndarray,
    yard: YardFit,
    unplaced_freight: Freight | None,
) -> DoorChoice:
    """`unplaced_freight` is given only where no layout places its destinations at doors."""
    waited = ~(stamps.start - stamps.arrival <= yard.spot + stamps.rounding + 1)
    free = _free_doors(terms, stamps, expected_end, yard, waited)
    has_choice = (stamps.door != UNKNOWN) & np.isfinite(stamps.start) & (free.sum(axis=1) > 1)
    # In the model a called trailer takes the door just freed, so only the others show a choice of door.
    if (has_choice & ~waited).sum() >= _LEAST_CHOICES:
        has_choice &= ~waited
    choices = int(has_choice.sum())
    if choices < _LEAST_CHOICES:
        remark = "Too few trailers have a recorded door and had several free doors to choose from."
        return DoorChoice(not_fitted(_KEY, remark), [])

    free, rows = free[has_choice], stamps.trailer[has_choice]
    taken = np.searchsorted(terms.strip, stamps.door[has_choice])
    scores = {FCFS: _score(np.cumsum(free, axis=1), free, taken)}
    evidence = f"towards the lowest-numbered one {scores[FCFS]}"
    if unplaced_freight is None:
        scores[BEST_DOOR] = _score(terms.travel[rows], free, taken)
        evidence = f"towards the one with the least driving {scores[BEST_DOOR]}, and {evidence}"
    evidence = (
        f"{choices:,} trailers had a choice of free doors. From chance (0%) to always (100%), the choice "
        f"leaned {evidence}."
    )
    likeliest = max(scores, key=lambda name: scores[name].value)
    score = scores[likeliest]
    policy = likeliest if score.value > 0.5 else ANY_DOOR
    if unplaced_freight is not None and policy == ANY_DOOR:
        follows = _follows_freight(unplaced_freight, rows, terms.terminal.dock.centres[terms.strip[taken]])
        policy = BEST_DOOR if follows else ANY_DOOR
        evidence += (
            f" A door's place {'depended' if follows else 'did not depend'} on the trailer's destinations. "
            "With --layout this can be measured against the best door."
        )
    warnings = []
    if _BETWEEN[0] < score.value < _BETWEEN[1] and score.value > STANDARD_ERRORS * score.error:
        warnings.append(
            f"The doors that were used lie between {ANY_DOOR} and {likeliest}: they follow {likeliest} by "
            f"{score}. The file says {policy}, which is nearer. Design for both with "
            f"`crossdock layout --policy {ANY_DOOR},{likeliest}`."
        )
    meaning = POLICIES[policy]
    return DoorChoice(Finding(_KEY, policy, f"{meaning.capitalize()}. {evidence}"), warnings)


def least_door_gap(stamps: Stamps) -> float:
    """The minutes for which a door nearly always stood empty between trailers; 0 if too few show it."""
    idle = stamps.idle_after(stamps.door)
    idle = idle[idle >= 0]
    return float(np.quantile(idle, 0.02)) if len(idle) >= 100 else 0.0


def _free_doors(
    terms: ServiceTerms, stamps: Stamps, end: np.ndarray, yard: YardFit, waited: np.ndarray
) -> np.ndarray:
    """(trailers, strip doors): the doors that a trailer could have had when it was given its own."""
    given = stamps.start - np.where(waited, yard.fetch, yard.spot)
    free_again = end + max(yard.changeover, least_door_gap(stamps) - max(yard.fetch, yard.spot))
    own = stamps.door[:, None] == terms.strip
    free = terms.allowed[stamps.trailer]
    for night in np.unique(stamps.night):
        rows = np.flatnonzero(stamps.night == night)
        holds = (given[rows] <= given[rows, None]) & (given[rows, None] < free_again[rows])
        free[rows] &= holds.astype(np.float32) @ own[rows].astype(np.float32) == 0
    return free | own


def _score(cost: np.ndarray, free: np.ndarray, taken: np.ndarray) -> Score:
    """What the choices gained over chance, as a share of what the cheapest free doors would have gained."""
    by_chance = np.mean(cost, axis=1, where=free)
    gained = by_chance - cost[np.arange(len(cost)), taken]
    possible = by_chance - np.where(free, cost, np.inf).min(axis=1)
    if possible.sum() <= 1e-9 * by_chance.sum():
        return Score(0.0, 0.0)
    share = gained.sum() / possible.sum()
    return Score(float(share), float(np.sqrt(((gained - share * possible) ** 2).sum()) / possible.sum()))


def _follows_freight(freight: Freight, rows: np.ndarray, places: np.ndarray) -> bool:
    """Whether the trailers' shares by destination predict where their doors were, by an F-test."""
    units = by_destination(freight, freight.units)[rows]
    largest = np.argsort(-units.sum(axis=0))[: len(rows) // 5]
    shares = units[:, largest] / np.maximum(units.sum(axis=1, keepdims=True), 1e-9)
    shares, places = shares - shares.mean(axis=0), places - places.mean(axis=0)
    factors, _, rank, _ = np.linalg.lstsq(shares, places)
    explained, left = ((shares @ factors) ** 2).sum(axis=0), ((places - shares @ factors) ** 2).sum(axis=0)
    spare = len(rows) - rank - 1
    ratio = explained / max(rank, 1) / np.maximum(left / spare, 1e-9)
    return bool(stats.f.sf(ratio.max(), max(rank, 1), spare) < 0.001)
