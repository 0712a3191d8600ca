"""Where the fitted model should not be trusted, and what to do about it."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from crossdock.calibrating.backtest import Backtest
from crossdock.calibrating.findings import STANDARD_ERRORS
from crossdock.calibrating.fitting import Fit
from crossdock.calibrating.policy import least_door_gap
from crossdock.calibrating.site import Site
from crossdock.calibrating.stamps import UNKNOWN
from crossdock.calibrating.terms import DRIVING
from crossdock.files.names import listed
from crossdock.problems.dock.policies import ANY_DOOR

# How far the model may be from the record: as a share, and in the figure's own unit for each trailer.
_TOLERATED = {"labour": (0.03, 0.0), "waiting": (0.20, 1.0), "finish": (0.05, 0.0)}
_WIDE_SPEED = 0.25  # of the estimate, to either side
_MANY_LEFT_OUT = 0.2
_LATE_OPENING = 20.0  # minutes


def cautions(site: Site, fit: Fit, test: Backtest) -> list[str]:
    return [
        *_about_driving(site, fit),
        *fit.choice.warnings,
        *_about_doors(site, fit),
        *_about_test(site, test),
    ]


def _about_driving(site: Site, fit: Fit) -> Iterator[str]:
    factors, errors = fit.service.factors, fit.service.errors
    if not site.has_layout:
        yield (
            "Without --layout the distances are unknown, so speed, handling times and interference are not "
            "fitted, and a saving from this file rests on assumed values. Give the layout that was in use: a "
            "table of door, role and destination, or the dock's door chart."
        )
    elif DRIVING not in errors:
        yield (
            f"The record cannot tell the speed, so it stays at {site.terminal.forklift.speed:.3g} "
            f"{site.terminal.dock.unit} a second. Every saving in hours rests on that assumption."
        )
    elif (reach := STANDARD_ERRORS * errors[DRIVING] / factors[DRIVING]) > _WIDE_SPEED:
        yield (
            f"The time spent driving is known only to within {reach:.0%}, and so is any saving in hours. "
            "Four times as many nights would halve that."
        )
    if site.has_layout and site.terminal.dragline:
        yield (
            "The stamps hold any wait for dragline carts, and the fit cannot tell it from handling. "
            "The estimate of dragline waiting then counts it a second time."
        )


def _about_doors(site: Site, fit: Fit) -> Iterator[str]:
    stamps, strip, dock = site.stamps, site.terms.strip, site.terminal.dock
    known = stamps.door != UNKNOWN
    if known.mean() <= 0.5:
        yield (
            f"Only {known.sum():,} of {len(known):,} trailers have a recorded door. The others are taken to "
            "have stood at any strip door alike. If doors are chosen to suit the freight, the fit "
            "overstates the driving."
        )
    unused = np.setdiff1d(strip, stamps.door)
    if len(unused) and fit.choice.finding.value == ANY_DOOR and known.sum() > 10 * len(strip):
        yield (
            "These strip doors of the layout were never used: "
            f"{listed((dock.labels[door] for door in unused), 10)}. The model sends trailers there too. If "
            "they are not in use, close them in the layout."
        )
    gap, modelled = least_door_gap(stamps), fit.yard.changeover + fit.yard.fetch
    if gap > modelled + stamps.rounding + 1 and fit.yard.was_limit:
        yield (
            f"A worker starts the next trailer after {modelled:.3g} minutes, but a door nearly always stood "
            f"empty for {gap:.3g} or more. The model has one time for both, so it understates the waiting "
            "of a layout with hardly more strip doors than workers."
        )


def _about_test(site: Site, test: Backtest) -> Iterator[str]:
    stamps, believed = site.stamps, test.trailers["believed"]
    if 1 - believed.mean() > _MANY_LEFT_OUT:
        yield (
            f"{1 - believed.mean():.0%} of the trailers have missing or implausible stamps. If they differ "
            "from the others, so does the fit."
        )
    first = pd.DataFrame({"start": stamps.start, "arrival": stamps.arrival})[believed].groupby(
        stamps.night[believed]
    )
    if not stamps.arrival.any():
        yield (
            "The record has no arrival times, so its waiting and finish count from midnight and say nothing "
            "about the model. Add the time at the gate, or name its column with --column arrival=HEADER."
        )
    elif (opening := (first["start"].min() - first["arrival"].min()).median()) > _LATE_OPENING:
        yield (
            f"Work usually begins {opening:.0f} minutes after the first arrival, and the model begins at "
            "once. For its waiting and finish to hold, give earlier trailers the start of the shift as "
            "their arrival."
        )
    for name, sides in test.means().items():
        share, each = _TOLERATED[name]
        allowed = max(share * sides["recorded"], each * test.nights["trailers"].mean())
        if abs(sides["predicted"] - sides["recorded"]) > allowed:
            yield (
                f"On nights that the fit did not see, the model's {name} is {sides['predicted']:,.1f} a "
                f"night where the record has {sides['recorded']:,.1f}. Treat its figures for {name} with "
                "care."
            )
