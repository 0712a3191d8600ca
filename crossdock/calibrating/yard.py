"""The crew, the times between trailers and the meal break, from when the recorded trailers started."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from crossdock.calibrating.findings import Finding, estimated, not_fitted, rounded
from crossdock.calibrating.screening import Pause
from crossdock.calibrating.service import ServiceFit
from crossdock.calibrating.stamps import UNKNOWN, Stamps
from crossdock.calibrating.starts import Explained, Starts, Yard
from crossdock.problems.dock.terminal import Terminal

# Standard errors by which one explanation must lead another. Neighbouring starts are not independent,
# and many breaks are tried, so more than the usual two are asked before something is said to exist.
_CLEAR, _LIKELY = 4.0, 2.0
_MUCH_LESS = 0.8  # of the misses, before the starts overrule the workers' names
_LEAST_STARTS = 10  # for a mean lag
_MOST_LAG_SPREAD = 30.0  # minutes from the median; a longer lag counts as that long
_CREW, _CHANGEOVER, _FETCH = "handling.crew", "yard.changeover_minutes", "yard.fetch_minutes"


class YardFit(NamedTuple):
    findings: list[Finding]
    was_limit: bool  # whether trailers clearly waited for a door or a worker
    spot: float
    changeover: float
    fetch: float


def fit_yard(terminal: Terminal, stamps: Stamps, service: ServiceFit, strip_doors: int) -> YardFit:
    starts = Starts(stamps, service)
    peaks, workers = starts.most_at_once(), _workers(stamps, starts.nights)
    peak = int(np.median(peaks))
    # Trailers that arrive while under half of the usual peak is at work have surely found room.
    at_half_crew = starts.explained_by(Yard(np.full(len(peaks), max(peak // 2, 1)), 0.0))
    unlimited = Yard(
        np.full(len(peaks), starts.start.shape[1]),
        starts.usual(at_half_crew.lag[~at_half_crew.called & ~starts.came_early]),
    )

    # Workers who are between two trailers do not show in a peak, so the crew may be well above it.
    most = int(np.quantile(peaks, 0.9) * 1.3) + 2
    sizes = range(min(max(peak - 2, 1), strip_doors), min(most, strip_doors) + 1)
    yard = _best_yard(starts, unlimited, [np.full(len(peaks), size) for size in sizes])
    if workers is not None:
        named = _best_yard(starts, unlimited, [np.minimum(workers, strip_doors)])
        # The names overcount where workers relieve each other, and undercount where they share a login.
        by_starts, by_names = starts.explained_by(yard), starts.explained_by(named)
        if by_starts.lead_over(by_names) > _CLEAR and by_starts.miss.sum() < _MUCH_LESS * by_names.miss.sum():
            workers = None
        else:
            yard = named
    was_limit = starts.explained_by(yard).lead_over(starts.explained_by(unlimited)) > _CLEAR
    yard = yard if was_limit else unlimited
    spotting = _spot(starts, at_half_crew if was_limit else starts.explained_by(unlimited))
    turnaround = _turnaround(starts, yard, terminal) if was_limit else _no_turnaround()
    findings = [
        _unnamed_crew(yard, was_limit, peak, strip_doors)
        if workers is None
        else _named_crew(workers, starts.explained_by(yard), strip_doors),
        *_meal_break(yard, service.pause, was_limit, terminal),
        *turnaround,
        spotting,
    ]
    given = terminal.spot_minutes, terminal.changeover_minutes, terminal.fetch_minutes
    found = [finding.value for finding in (spotting, *turnaround)]
    return YardFit(
        findings,
        was_limit,
        *(old if new is None else float(new) for old, new in zip(given, found, strict=True)),
    )


def _workers(stamps: Stamps, nights: np.ndarray) -> np.ndarray | None:
    """Per night, how many different workers are named; None unless most trailers name one."""
    named = stamps.worker != UNKNOWN
    if named.mean() < 0.8:
        return None
    counts = pd.Series(stamps.worker[named]).groupby(stamps.night[named]).nunique()
    return counts.reindex(nights, fill_value=int(counts.median())).to_numpy()


def _best_yard(starts: Starts, yard: Yard, crews: list[np.ndarray]) -> Yard:
    """A break changes which crew fits best, so each crew gets its own rough search for one."""
    ends = starts.end[starts.recorded]
    if not len(ends):
        return yard
    hours = np.arange(np.quantile(ends, 0.05) // 30, np.quantile(ends, 0.95) // 30 + 1)[:48] * 30
    rough = [{}, *({"break_at": at, "break_minutes": 30.0} for at in hours)]
    yard = starts.best([yard._replace(crew=crew, **pause) for crew in crews for pause in rough])
    for _ in range(2):
        yard = starts.best(_changeovers(starts, yard))
        yard = _best_break(starts, yard, hours)
        yard = starts.best([yard._replace(crew=crew) for crew in crews])
    return starts.best(_changeovers(starts, yard))


def _best_break(starts: Starts, yard: Yard, hours: np.ndarray) -> Yard:
    """The yard with the break that fits best, or with none unless that one is clearly better."""
    without = yard._replace(break_at=np.inf, break_minutes=0.0)
    yard = starts.best(
        [yard._replace(break_at=at, break_minutes=long) for at in hours for long in (15, 30, 60)]
    )
    for _ in range(2):
        yard = starts.best([yard._replace(break_at=yard.break_at + step) for step in range(-20, 21, 5)])
        lengths = np.arange(max(yard.break_minutes - 15, 5), yard.break_minutes + 16)
        yard = starts.best([yard._replace(break_minutes=float(long)) for long in lengths])
    return yard if starts.explained_by(yard).lead_over(starts.explained_by(without)) > _CLEAR else without


def _changeovers(starts: Starts, yard: Yard) -> list[Yard]:
    """Every way to divide the time from one trailer's end to the next one's start."""
    whole = yard.changeover + starts.explained_by(yard).fetch
    steps = np.unique(np.round(np.linspace(0, whole, 41) * 2) / 2)
    return [yard._replace(changeover=float(minutes)) for minutes in steps]


def _mean_lag(explained: Explained, chosen: np.ndarray) -> tuple[float, float]:
    """The mean and its standard error, clustered by night. Queues follow the mean, and not the median."""
    lag = explained.lag[chosen]
    lag = np.clip(lag, np.median(lag) - _MOST_LAG_SPREAD, np.median(lag) + _MOST_LAG_SPREAD)
    by_night = np.bincount(explained.night[chosen], lag - lag.mean())
    return float(lag.mean()), float(
        max(np.sqrt((by_night**2).sum()) / len(lag), lag.std() / np.sqrt(len(lag)))
    )


def _spot(starts: Starts, explained: Explained) -> Finding:
    found_room = ~explained.called & ~starts.came_early
    if found_room.sum() < _LEAST_STARTS:
        return not_fitted("yard.spot_minutes", "Hardly any trailer found a door and a worker free.")
    remark = "From the gate to the start, for a trailer that finds a door and a worker free."
    return estimated("yard.spot_minutes", *_mean_lag(explained, found_room), remark)


def _no_turnaround() -> list[Finding]:
    remark = "Too few trailers waited for a door or a worker to show it."
    return [not_fitted(_CHANGEOVER, remark), not_fitted(_FETCH, remark)]


def _turnaround(starts: Starts, yard: Yard, terminal: Terminal) -> list[Finding]:
    """Changeover and fetch.

    Every called trailer shows their sum. Only trailers that arrived soon after an end show how it divides.
    """
    explained = starts.explained_by(yard)
    if explained.called.sum() < _LEAST_STARTS:
        return _no_turnaround()
    fetch, error = _mean_lag(explained, explained.called)
    whole = max(yard.changeover + fetch, 0.0)
    possible = [
        min(other.changeover, whole)
        for other in (yard, *_changeovers(starts, yard))
        if explained.lead_over(starts.explained_by(other)) < _LIKELY
    ]
    low, high = max(min(possible) - starts.rounding, 0.0), min(max(possible) + starts.rounding, whole)
    both = estimated("", whole, error, "")
    together = (
        f"While trailers wait, the next one starts {both.value} minutes after an end ({both.interval})."
    )
    changeover, is_settled = min(yard.changeover, whole), high - low <= max(whole / 2, 2.0)
    divided = "Trailers that arrived soon after an end show how that divides between changeover and fetch."
    if not is_settled:
        given = terminal.changeover_minutes + terminal.fetch_minutes
        changeover = float(np.clip(whole * terminal.changeover_minutes / (given or 1.0), low, high))
        divided = (
            "The record cannot tell how that divides between changeover and fetch, so the given proportion "
            "is kept as far as the record allows."
        )
    reach = float(both.high or 0.0) - whole
    return [
        Finding(_CHANGEOVER, rounded(changeover), together, rounded(low), rounded(high)),
        Finding(
            _FETCH,
            rounded(whole - changeover),
            divided,
            rounded(whole - high - reach),
            rounded(whole - low + reach),
        ),
    ]


def _named_crew(workers: np.ndarray, explained: Explained, strip_doors: int) -> Finding:
    """A quiet night need not name the whole crew, so nights count by how many of their trailers waited."""
    when_waiting = workers[explained.night[explained.called]]
    if len(when_waiting):
        crew = int(np.quantile(when_waiting, 0.5, method="higher"))
        remark = "The usual number of workers that the record names on a night when trailers wait."
    else:
        crew, remark = int(workers.max()), "The most workers that the record names on one night."
    if workers.min() < workers.max():
        remark += f" Its nights have {workers.min()} to {workers.max()}."
    if not len(when_waiting) or crew > strip_doors:
        remark += " Trailers hardly ever waited for a worker, so the crew may be larger."
    return Finding(_CREW, crew, remark)


def _unnamed_crew(yard: Yard, was_limit: bool, peak: int, strip_doors: int) -> Finding:
    if not was_limit:
        return not_fitted(
            _CREW,
            f"The crew was never clearly the limit. A usual night had {peak} trailers in work at once, so it "
            "is at least that. Set it yourself.",
        )
    if yard.crew[0] >= strip_doors:
        return not_fitted(
            _CREW,
            f"Trailers waited only when all {strip_doors} strip doors were held, so it is at least that. "
            "Set it yourself.",
        )
    return Finding(
        _CREW, int(yard.crew[0]), "Trailers waited when this many were in work, though doors were free."
    )


def _meal_break(yard: Yard, pause: Pause | None, was_limit: bool, terminal: Terminal) -> list[Finding]:
    """The model has one break, so where the record shows two, the longer one takes the minutes of both."""
    at, minutes = yard.break_at, yard.break_minutes
    remark = "Each worker pauses once, after the first trailer that they finish from this time on."
    if pause is not None:
        if pause.minutes > minutes:
            at = pause.at
            remark = "The work stops at this time, in the middle of trailers. That is not counted as labour."
        minutes += pause.minutes
    if not minutes and was_limit and terminal.meal_break:
        return [Finding("handling.break_minutes", 0, "The record does not show the break that was given.")]
    if not minutes:
        reason = "shows no break at a regular time" if was_limit else "has too few waits to show a break"
        return [not_fitted("handling.break_minutes", f"The record {reason}.")]
    clock = f"{int(at) // 60 % 24:02}:{int(at) % 60:02}"
    return [
        Finding("handling.break_at", clock, remark),
        Finding("handling.break_minutes", round(float(minutes)), "The length of that break."),
    ]
