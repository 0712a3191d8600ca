"""The times of a service: set-up, handling, driving and interference, as far as the stamps support them."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from crossdock.calibrating.findings import STANDARD_ERRORS, Finding, estimated, not_fitted, rounded
from crossdock.calibrating.other_loading import other_loading, remainder
from crossdock.calibrating.regression import regress, robust_minutes
from crossdock.calibrating.screening import Pause, find_pause, plausible
from crossdock.calibrating.stamps import UNKNOWN, Stamps
from crossdock.calibrating.terms import DELAY, DRIVING, FASTEST, SETUP, SHIPMENT, UNIT, ServiceTerms

# How many standard errors above 0 a term must stand to be kept. Terms are tried in this order.
# Every saving is proportional to the factor of driving, so that one has to be clearer than the others.
_NEEDED = {SHIPMENT: 2.0, DELAY: 2.0, DRIVING: 3.0}


class ServiceFit(NamedTuple):
    factors: dict[str, float]  # by term; that of DRIVING is 1 / speed
    errors: dict[str, float]  # of the terms that were fitted. The others are 0, or as the terminal gives them
    hours: float
    pause: Pause | None
    minutes: np.ndarray  # per trailer of the whole freight, the fitted service at its recorded door
    believed: np.ndarray  # per trailer of the fit, whether its stamps are complete and plausible


def fit_service(terms: ServiceTerms, stamps: Stamps, has_layout: bool) -> ServiceFit:
    """Without a layout, driving and interference are part of the minutes a unit."""
    names = [SETUP, UNIT, SHIPMENT, *([DRIVING, DELAY] if has_layout else [])]
    believed, pause, factors = _screened(terms, stamps, [name for name in names if name != DELAY])
    hours = _working_hours(stamps.only(believed))
    has_door = believed & (stamps.door != UNKNOWN)
    used = stamps.only(has_door if 2 * has_door.sum() > believed.sum() else believed)
    minutes, rows = _worked(used, pause), used.trailer
    expected = _total(terms, terms.linear, factors)[rows]
    met = other_loading(terms, used, expected)
    fixed: dict[str, float] = {}
    while True:
        # The delay depends on the minutes a unit, so the two are brought to agree in turns.
        for _ in range(3 if DELAY in names else 1):
            columns = terms.linear | {DELAY: terms.delay(factors[UNIT], hours)}
            controls = [remainder(met.queueing, columns[UNIT][rows])] if has_layout else []
            controls += [remainder(met.passing, columns[DELAY][rows])] if DELAY in names else []
            design = np.column_stack([*(columns[name][rows] for name in names), *controls])
            fit = regress(design, _total(terms, columns, fixed)[rows], minutes, used, expected)
            factors, expected = fixed | dict(zip(names, fit.factors, strict=False)), fit.minutes
        errors = dict(zip(names, fit.errors, strict=False))
        unsupported = _first_unsupported(factors, errors)
        if unsupported is None:
            return ServiceFit(factors, errors, hours, pause, _total(terms, columns, factors), believed)
        names.remove(unsupported)
        fixed[unsupported] = _fallback(terms, unsupported)


def service_findings(fit: ServiceFit, terms: ServiceTerms, has_layout: bool) -> list[Finding]:
    hours = "The usual time from a night's first start to its last end. Interference is spread over it."
    return [
        _speed(fit, terms, has_layout),
        *_handling(fit, terms, has_layout),
        _once(fit, SETUP, "handling.setup_minutes", "a trailer"),
        _once(fit, SHIPMENT, "handling.shipment_minutes", "a shipment, which is a row of the record"),
        *_interference(fit, has_layout),
        Finding("handling.hours", fit.hours, hours),
    ]


def _screened(
    terms: ServiceTerms, stamps: Stamps, names: list[str]
) -> tuple[np.ndarray, Pause | None, dict[str, float]]:
    """Which trailers can be believed, any break inside their services, and the robust fit's factors."""
    believed = stamps.in_order
    timed = stamps.only(believed)
    design = np.column_stack([terms.linear[name][timed.trailer] for name in names])
    known = terms.stated[timed.trailer]
    factors = robust_minutes(design, known, timed.minutes)
    pause = find_pause(timed, timed.minutes - known - design @ factors)
    if pause is not None:
        # The first fit took some of the break for work, so the break is measured again without it.
        clear = pause.within(timed.start, timed.end) == 0
        factors = robust_minutes(design[clear], known[clear], timed.minutes[clear])
        pause = find_pause(timed, timed.minutes - known - design @ factors)
    believed[believed] = plausible(timed, _worked(timed, pause), known + design @ factors)
    return believed, pause, dict(zip(names, factors, strict=True))


def _worked(stamps: Stamps, pause: Pause | None) -> np.ndarray:
    return stamps.minutes - (pause.within(stamps.start, stamps.end) if pause else 0.0)


def _total(terms: ServiceTerms, columns: dict[str, np.ndarray], factors: dict[str, float]) -> np.ndarray:
    return sum((factor * columns[name] for name, factor in factors.items()), terms.stated)


def _working_hours(stamps: Stamps) -> float:
    last = pd.Series(stamps.end).groupby(stamps.night).max()
    first = pd.Series(stamps.start).groupby(stamps.night).min()
    return float(np.clip(round((last - first).median() / 60, 1), 0.1, 24 * 7))


def _first_unsupported(factors: dict[str, float], errors: dict[str, float]) -> str | None:
    for name, needed in _NEEDED.items():
        if name in errors and factors[name] <= needed * errors[name]:
            return name
    if DRIVING in errors and factors[DRIVING] < 1 / FASTEST:
        return DRIVING
    # Where every trailer holds the same number of units, set-up and handling cannot be told apart.
    return SETUP if errors.get(SETUP) == np.inf else None


def _fallback(terms: ServiceTerms, name: str) -> float:
    return {DRIVING: 1 / terms.terminal.forklift.speed, SETUP: terms.terminal.setup_minutes}.get(name, 0.0)


def _speed(fit: ServiceFit, terms: ServiceTerms, has_layout: bool) -> Finding:
    if not has_layout:
        return not_fitted("handling.speed", "It needs the distances that were driven, and so --layout.")
    if DRIVING not in fit.errors:
        return not_fitted(
            "handling.speed",
            "The distances differ too little between trailers to show it through the noise of the stamps. "
            "Export more nights, or time some trips and set it.",
        )
    slowness, reach = fit.factors[DRIVING], STANDARD_ERRORS * fit.errors[DRIVING]
    share = slowness * terms.linear[DRIVING].sum() / fit.minutes.sum()
    remark = f"In {terms.terminal.dock.unit} a second. Driving is {share:.0%} of the time between the stamps."
    speeds = [max(rounded(1 / value), 0.001) for value in (slowness, slowness + reach, slowness - reach)]
    return Finding("handling.speed", speeds[0], remark, speeds[1], speeds[2])


def _handling(fit: ServiceFit, terms: ServiceTerms, has_layout: bool) -> list[Finding]:
    keys = "handling.unload_minutes", "handling.load_minutes"
    if fit.errors[UNIT] == np.inf:
        return [
            not_fitted(key, "No freight of the record is handled at the forklifts' times.") for key in keys
        ]
    both = estimated("", fit.factors[UNIT], fit.errors[UNIT], "")
    if not has_layout:
        remark = (
            f"A unit takes {both.value} minutes with its driving ({both.interval}). Only --layout can tell "
            "how much of that is handling."
        )
        return [not_fitted(keys[0], remark), not_fitted(keys[1], "As for unloading.")]
    remarks = (
        f"Unloading and loading together take {both.value} minutes a unit ({both.interval}).",
        "Stamps cannot tell loading from unloading, so the time a unit is divided in the given proportion.",
    )
    shares = 1 - terms.loading_share, terms.loading_share
    return [
        estimated(key, share * fit.factors[UNIT], share * fit.errors[UNIT], remark)
        for key, share, remark in zip(keys, shares, remarks, strict=True)
    ]


def _once(fit: ServiceFit, term: str, key: str, per: str) -> Finding:
    if term in fit.errors:
        return estimated(key, fit.factors[term], fit.errors[term], f"Once {per}.")
    if term == SETUP:
        return not_fitted(key, "The trailers are too alike in size to tell it from the minutes a unit.")
    return Finding(key, 0.0, "The stamps show no time per shipment beyond that of its units.")


def _interference(fit: ServiceFit, has_layout: bool) -> list[Finding]:
    key = "handling.interference"
    if not has_layout:
        return [not_fitted(key, "It needs the stack doors that were passed, and so --layout.")]
    if DELAY in fit.errors:
        remark = (
            "Trailers whose trips pass busy stack doors took longer, by this multiple of the formula. "
            "It holds only with these values of load_minutes and hours."
        )
        found = estimated(key, fit.factors[DELAY], fit.errors[DELAY], remark)
    else:
        found = Finding(key, 0.0, "The stamps show no clear delay at busy stack doors, so none is counted.")
    inside = "Any such delay lies between the stamps, so it is part of the service and counts once."
    return [found, Finding("handling.interference_lengthens_service", True, inside, fitted=False)]
